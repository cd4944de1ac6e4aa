import { orientation } from '../geometry/predicates.js';
import { next, previous } from './halfedges.js';
import { Topology } from './topology.js';

function hasEdge(topology: Topology, a: number, b: number): boolean {
  const first = topology.edgeFrom(a);
  for (let edge = first; edge >= 0;) {
    if (topology.end(edge) === b) return true;
    edge = topology.rotate(edge);
    if (edge === first) break;
  }
  return false;
}

/** Flips the edges that cross the way from a to b until a–b is an edge, by Sloan's method. It gives up if a vertex is in the way. */
function forceEdge(topology: Topology, points: Float64Array, a: number, b: number): void {
  if (topology.edgeFrom(a) < 0 || topology.edgeFrom(b) < 0) return;
  const sideOf = (vertex: number): number => orientation(points, a, b, vertex);
  const opening = topology
    .spokes(a)
    .find(
      (spoke) =>
        topology.isFinite(spoke) && sideOf(topology.end(spoke)) < 0 && sideOf(topology.apex(spoke)) > 0,
    );
  if (opening === undefined) return;
  const queue: [number, number][] = [];
  for (let edge = next(opening); ;) {
    queue.push([topology.corners[edge], topology.end(edge)]);
    const twin = topology.twins[edge];
    const beyond = topology.apex(twin);
    if (beyond === b) break;
    if (sideOf(beyond) === 0) return;
    edge = sideOf(beyond) > 0 ? next(twin) : previous(twin);
  }
  for (const [from, to] of queue) {
    const edge = topology.spokes(from).find((spoke) => topology.end(spoke) === to) as number;
    const [c, d] = [topology.apex(edge), topology.apex(topology.twins[edge])];
    if (orientation(points, c, d, from) * orientation(points, c, d, to) >= 0) {
      queue.push([from, to]);
      continue;
    }
    topology.flip(edge);
    if (sideOf(c) * sideOf(d) < 0) queue.push([c, d]);
  }
}

/**
 * The triangles outside closed loops of vertices, whose sides are forced into a copy of the triangulation.
 * Vertex `first + a` is joined to `first + next[a]`. Triangles with all three corners on the loops are left out.
 */
export function constrainedTriangles(
  delaunay: Topology,
  points: Float64Array,
  first: number,
  next: Uint32Array,
): Uint32Array {
  const constrained = new Topology();
  constrained.copyFrom(delaunay);
  constrained.indexVertices(points.length / 2);
  next.forEach((b, a) => {
    if (!hasEdge(constrained, first + a, first + b)) forceEdge(constrained, points, first + a, first + b);
  });

  const triangles = constrained.finiteTriangles();
  const isOnLoop = (vertex: number): boolean => (vertex - first) >>> 0 < next.length;
  let length = 0;
  for (let e = 0; e < triangles.length; e += 3) {
    if (isOnLoop(triangles[e]) && isOnLoop(triangles[e + 1]) && isOnLoop(triangles[e + 2])) continue;
    for (let k = e; k < e + 3; k++) triangles[length++] = triangles[k];
  }
  return triangles.subarray(0, length);
}
