// The ways to a first triangulation: given triangles, delaunator's, or one vertex at a time.
import Delaunator from 'delaunator';
import { boundsOf, centerOf, extentOf } from '../../geometry/bounds.js';
import { coincide, inCircle, orientation } from '../../geometry/predicates.js';
import { findTwins, next, previous } from '../halfedges.js';
import { pointsAt } from '../mesh.js';
import { closeHull } from './delaunay-moves.js';
import { GHOST, type Topology } from './topology.js';

/** Takes over counter-clockwise triangles and fills their hull. False unless they tile one piece without holes. */
export function adoptTriangles(topology: Topology, points: Float64Array, triangles: Uint32Array): boolean {
  for (let e = 0; e < triangles.length; e += 3) {
    if (orientation(points, triangles[e], triangles[e + 1], triangles[e + 2]) <= 0) return false;
  }
  const ghosts: number[] = [];
  findTwins(triangles, points.length / 2).forEach((twin, e) => {
    if (twin < 0) ghosts.push(triangles[next(e)], triangles[e], GHOST);
  });
  if (ghosts.length === 0) return false;
  const corners = new Int32Array(triangles.length + ghosts.length);
  corners.set(triangles);
  corners.set(ghosts, triangles.length);
  if (!topology.reset(corners, points.length / 2)) return false;
  return 3 * topology.starOf(GHOST).length === ghosts.length && closeHull(topology, points);
}

/** Delaunator's triangles, turned counter-clockwise. They may miss vertices and be slightly off Delaunay. */
export function inexactDelaunay(points: Float64Array): Uint32Array {
  // Delaunator skips points within an absolute 2⁻⁵² of another; a power of two rescales exactly.
  const exponent = 30 - Math.round(Math.log2(extentOf(boundsOf(points)) || 1));
  const scale = 2 ** Math.min(exponent, 500);
  return new Delaunator(points.map((coordinate) => coordinate * scale)).triangles.reverse();
}

/**
 * The same, if exact tests find no fault with them: every point is used, no triangle is inverted or flat, the hull is
 * convex and every edge is Delaunay. That costs a fraction of building a topology that could mend them.
 */
export function provenTriangles(given: Float64Array): Uint32Array | undefined {
  const order = outwardOrder(given);
  const points = pointsAt(given, order);
  const { triangles, halfedges, hull } = new Delaunator(points);
  // Euler's formula
  if (triangles.length / 3 !== points.length - 2 - hull.length) return undefined;
  if (
    hull.some((a, k) => orientation(points, a, hull[(k + 1) % hull.length], hull[(k + 2) % hull.length]) > 0)
  )
    return undefined;
  for (let first = 0; first < triangles.length; first += 3) {
    const a = triangles[first + 2],
      b = triangles[first + 1],
      c = triangles[first];
    if (orientation(points, a, b, c) <= 0) return undefined;
    for (let edge = first; edge < first + 3; edge++)
      if (halfedges[edge] > edge && inCircle(points, a, b, c, triangles[previous(halfedges[edge])]) > 0)
        return undefined;
  }
  for (let e = 0; e < triangles.length; e++) triangles[e] = order[triangles[e]];
  return triangles.reverse();
}

/** The points in rings round their middle. Delaunator takes them in such an order, and so finds them in the cache. */
function outwardOrder(points: Float64Array): Uint32Array {
  const count = points.length / 2;
  const bounds = boundsOf(points);
  const [x, y] = centerOf(bounds);
  const rings = count >> 10;
  const scale = (2 * rings) / extentOf(bounds) ** 2;
  const ringOf = (v: number): number =>
    Math.min(rings, ((points[2 * v] - x) ** 2 + (points[2 * v + 1] - y) ** 2) * scale) | 0;
  const starts = new Uint32Array(rings + 2);
  for (let v = 0; v < count; v++) starts[ringOf(v) + 1]++;
  for (let ring = 0; ring <= rings; ring++) starts[ring + 1] += starts[ring];
  const order = new Uint32Array(count);
  for (let v = 0; v < count; v++) order[starts[ringOf(v)]++] = v;
  return order;
}

/** Any counter-clockwise triangle of the points. */
export function seedTriangle(points: Float64Array): Uint32Array {
  const count = points.length / 2;
  if (count < 3) throw new RangeError(`A mesh needs at least 3 points, but got ${count}.`);
  let second = 1;
  while (second < count && coincide(points, 0, second)) second++;
  for (let third = second + 1; third < count; third++) {
    const turn = orientation(points, 0, second, third);
    if (turn !== 0) return turn > 0 ? Uint32Array.of(0, second, third) : Uint32Array.of(0, third, second);
  }
  throw new RangeError(`All ${count} points are collinear, so they span no triangle.`);
}

/** Puts a zero between each two of a number's lowest 16 bits. */
function spread(value: number): number {
  let bits = (value | (value << 8)) & 0x00ff00ff;
  bits = (bits | (bits << 4)) & 0x0f0f0f0f;
  bits = (bits | (bits << 2)) & 0x33333333;
  return (bits | (bits << 1)) & 0x55555555;
}

/** Sorts vertices in Morton order, so that the search for each starts near it. */
export function sortInMortonOrder(points: Float64Array, vertices: number[]): number[] {
  const bounds = boundsOf(points);
  const scale = 0x7fff / extentOf(bounds);
  const keyOf = (v: number): number =>
    spread((points[2 * v] - bounds[0]) * scale) + 2 * spread((points[2 * v + 1] - bounds[1]) * scale);
  return vertices
    .map((vertex) => [keyOf(vertex), vertex])
    .sort((a, b) => a[0] - b[0])
    .map(([, vertex]) => vertex);
}
