// The ways to a first triangulation: given triangles, delaunator's, or one vertex at a time.
import Delaunator from 'delaunator';
import { boundsOf, extentOf } from '../geometry/bounds.js';
import { coincide, orientation } from '../geometry/predicates.js';
import { closeHull } from './delaunay-moves.js';
import { findTwins, next } from './halfedges.js';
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
  return 3 * topology.spokes(GHOST).length === ghosts.length && closeHull(topology, points);
}

/** Delaunator's triangles, turned counter-clockwise. They may miss vertices and be slightly off Delaunay. */
export function roughTriangles(points: Float64Array): Uint32Array {
  // Delaunator skips points within an absolute 2⁻⁵² of another; a power of two rescales exactly.
  const exponent = 30 - Math.round(Math.log2(extentOf(boundsOf(points)) || 1));
  const scale = 2 ** Math.min(exponent, 500);
  return new Delaunator(points.map((coordinate) => coordinate * scale)).triangles.reverse();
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

/** Sorts vertices along a Z-shaped curve, so that the search for each starts near it. */
export function sortAlongCurve(points: Float64Array, vertices: number[]): number[] {
  const bounds = boundsOf(points);
  const scale = 0x7fff / extentOf(bounds);
  const spread = (bits: number): number => parseInt(Math.floor(bits).toString(2), 4);
  const keyOf = (v: number): number =>
    spread((points[2 * v] - bounds[0]) * scale) + 2 * spread((points[2 * v + 1] - bounds[1]) * scale);
  return vertices
    .map((vertex) => [keyOf(vertex), vertex])
    .sort((a, b) => a[0] - b[0])
    .map(([, vertex]) => vertex);
}
