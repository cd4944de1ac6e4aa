// The local moves that keep a triangulation Delaunay: flip, insert and remove.
import { orientationIn } from '../../geometry/periodic-predicates.js';
import { separationOf } from '../../geometry/periodicity.js';
import { coincide, orientation, precedes } from '../../geometry/predicates.js';
import { next, previous } from '../halfedges.js';
import { isIllegal } from './flip-test.js';
import { GHOST, UNUSED, type Topology } from './topology.js';

/** Removing a vertex takes time in the square of its degree. */
const LARGEST_DEGREE = 200;

/** In a metric that varies, flips can go round in a circle. So they end after this many, and three for each listed edge. */
const MOST_METRIC_FLIPS = 200;

/** Whether the hull bends inward at the finite end of an edge to the ghost. */
function isPocket(topology: Topology, points: Float64Array, edge: number): boolean {
  const outward = topology.corners[edge] === GHOST ? topology.twins[edge] : edge;
  const before = topology.apex(topology.twins[outward]);
  return orientation(points, before, topology.corners[outward], topology.apex(outward)) < 0;
}

function needsFlip(topology: Topology, points: Float64Array, edge: number): boolean {
  const a = topology.corners[edge];
  const b = topology.end(edge);
  if ((a | b) < 0) return a !== UNUSED && !topology.periodicity && isPocket(topology, points, edge);
  const c = topology.apex(edge);
  const d = topology.apex(topology.twins[edge]);
  return (c | d) >= 0 && isIllegal(topology, points, a, b, c, d);
}

/** Lawson's algorithm: flips until the listed edges, and all that the flips disturb, are Delaunay. */
export function legalize(topology: Topology, points: Float64Array, pending: number[]): void {
  let left = topology.metrics ? MOST_METRIC_FLIPS + 3 * pending.length : Infinity;
  for (let edge = pending.pop(); edge !== undefined; edge = pending.pop()) {
    if (!needsFlip(topology, points, edge) || left-- <= 0) continue;
    const twin = topology.twins[edge];
    topology.flip(edge);
    pending.push(edge, next(edge), twin, next(twin));
  }
}

/**
 * Fills the hull's pockets with triangles, and tells whether it is then convex and goes round once.
 * If so, and all triangles run counter-clockwise, they cover the hull exactly once.
 */
export function closeHull(topology: Topology, points: Float64Array): boolean {
  const onHull = new Map(topology.starOf(GHOST).map((edge) => [topology.end(edge), edge]));
  const pending = [...onHull.keys()];
  for (let vertex = pending.pop(); vertex !== undefined; vertex = pending.pop()) {
    const edge = onHull.get(vertex);
    if (edge === undefined || !isPocket(topology, points, edge)) continue;
    if (onHull.size <= 3) return false;
    const twin = topology.twins[edge];
    const [before, after] = [topology.apex(edge), topology.apex(twin)];
    topology.flip(edge);
    onHull.delete(vertex);
    onHull.set(before, topology.twins[twin]).set(after, next(twin));
    pending.push(before, after);
  }
  const hull = topology.starOf(GHOST).map((edge) => topology.end(edge));
  const rising = hull.map((vertex, i) => precedes(points, vertex, hull[(i + 1) % hull.length]));
  return rising.filter((rises, i) => rises !== rising.at(i - 1)).length === 2;
}

/** Steps to ever nearer neighbours of a vertex's place. From the last, it is clear which of its images is meant. */
function approach(topology: Topology, points: Float64Array, vertex: number, start: number): number {
  let [nearest, least] = [start, separationOf(points, start, vertex, topology.periodicity)];
  for (let from = -1; from !== nearest;) {
    from = nearest;
    for (const outgoing of topology.starOf(from)) {
      const other = topology.end(outgoing);
      const distance = other === GHOST ? Infinity : separationOf(points, other, vertex, topology.periodicity);
      if (distance < least) [nearest, least] = [other, distance];
    }
  }
  return nearest;
}

export class MeshTooSparse extends RangeError {
  constructor() {
    super(
      'The vertices leave a gap of about half the period, which no triangle can span. Use a shorter dt, or a larger remesh.maxVertices.',
    );
  }
}

/** Walks from `near` to the triangle that holds a vertex's place, or to a ghost triangle that faces it. */
function locate(topology: Topology, points: Float64Array, vertex: number, near: number): number {
  const { corners, twins, periodicity } = topology;
  let edge = topology.edgeFrom(periodicity ? approach(topology, points, vertex, near) : near);
  while (!topology.isFinite(edge)) edge = topology.rotate(edge);
  // Off Delaunay, a walk that always turns the same way can go round in a circle.
  const turned = (crossed: number): number =>
    topology.metrics && Math.imul(crossed * 0x9e37 + 1, Math.imul(crossed, 0x9e3779b1)) < 0
      ? previous(edge)
      : next(edge);
  for (let clear = 0, crossed = 0; clear < 3; edge = turned(crossed)) {
    clear++;
    if (orientationIn(periodicity, points, corners[edge], topology.end(edge), vertex) >= 0) continue;
    edge = twins[edge];
    crossed++;
    if (periodicity && (crossed > topology.size || topology.apex(edge) === GHOST)) throw new MeshTooSparse();
    if (topology.apex(edge) === GHOST) break;
    clear = 1;
  }
  return edge;
}

/**
 * Connects a vertex to a Delaunay triangulation, searching from the connected vertex `near`.
 * Returns the vertex itself, or the one that already stands in its place.
 */
export function insertVertex(topology: Topology, points: Float64Array, vertex: number, near: number): number {
  const found = locate(topology, points, vertex, near);
  let onEdge = -1;
  if (topology.isFinite(found)) {
    for (const edge of [found, next(found), previous(found)]) {
      const corner = topology.corners[edge];
      if (coincide(points, corner, vertex)) return corner;
      if (orientationIn(topology.periodicity, points, corner, topology.end(edge), vertex) === 0)
        onEdge = edge;
    }
  }
  const pending: number[] = topology.split(onEdge < 0 ? found : onEdge, vertex);
  if (onEdge >= 0) {
    pending.push(next(topology.twins[onEdge]));
    topology.flip(onEdge);
  }
  legalize(topology, points, pending);
  return vertex;
}

/**
 * Disconnects a vertex by flipping its edges away until three are left; the triangulation stays valid at
 * `points`. Where it can, it also keeps the new triangles upright at `preferred`. Adds the half-edges of
 * every triangle that changes to `touched`. False if the vertex cannot be removed.
 */
export function removeVertex(
  topology: Topology,
  points: Float64Array,
  vertex: number,
  touched: number[],
  preferred = points,
): boolean {
  const { periodicity } = topology;
  const touch = (edge: number): number => touched.push(edge, next(edge), previous(edge));
  const isEar = (at: Float64Array, outgoing: number): boolean => {
    const [a, b, c] = [
      topology.apex(topology.twins[outgoing]),
      topology.end(outgoing),
      topology.apex(outgoing),
    ];
    return (
      (a | b | c) >= 0 &&
      orientationIn(periodicity, at, a, b, c) > 0 &&
      orientationIn(periodicity, at, vertex, a, c) >= 0
    );
  };
  const flip = (outgoing: number): number[] => {
    touch(outgoing);
    touch(topology.twins[outgoing]);
    topology.flip(outgoing);
    return topology.starOf(vertex);
  };
  let stars = topology.starOf(vertex);
  if (stars.length > LARGEST_DEGREE) return false;
  while (stars.length > 3) {
    const ears = stars.filter((outgoing) => isEar(points, outgoing));
    if (ears.length === 0) break;
    stars = flip(ears.find((ear) => isEar(preferred, ear)) ?? ears[0]);
  }
  if (periodicity && stars.length > 3) return false;
  // With no ear left, a hull vertex's other neighbours form the new hull.
  const besideGhost = (outgoing: number): boolean => topology.apex(outgoing) === GHOST;
  if (stars.some(besideGhost) ? !isBacked(topology, stars) : stars.length > 3) return false;
  while (stars.length > 3) stars = flip(stars.find(besideGhost) as number);
  touch(topology.merge(vertex));
  return true;
}

/** Whether a finite triangle lies behind each of a hull vertex's triangles, so that an area is left without it. */
function isBacked(topology: Topology, stars: number[]): boolean {
  return stars.every(
    (outgoing) => !topology.isFinite(outgoing) || topology.isFinite(topology.twins[next(outgoing)]),
  );
}
