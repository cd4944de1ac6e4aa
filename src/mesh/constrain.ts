import { orientation } from '../geometry/predicates.js';
import { next, previous } from './halfedges.js';
import type { Topology } from './topology.js';

export function hasEdge(topology: Topology, a: number, b: number): boolean {
  const first = topology.edgeFrom(a);
  for (let edge = first; edge >= 0;) {
    if (topology.end(edge) === b) return true;
    edge = topology.rotate(edge);
    if (edge === first) break;
  }
  return false;
}

/** Flips the edges that cross the way from a to b until a–b is an edge, by Sloan's method. It gives up if a vertex is in the way. */
export function forceEdge(topology: Topology, points: Float64Array, a: number, b: number): void {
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
