import { orientationIn } from '../../geometry/periodic-predicates.js';
import { offsetOf, Periodicity } from '../../geometry/periodicity.js';
import { next, previous } from '../halfedges.js';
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
  const turnOf = (p: number, q: number, r: number): number =>
    orientationIn(topology.periodicity, points, p, q, r);
  const sideOf = (vertex: number): number => turnOf(a, b, vertex);
  const opening = topology
    .starOf(a)
    .find(
      (outgoing) =>
        topology.isFinite(outgoing) &&
        sideOf(topology.end(outgoing)) < 0 &&
        sideOf(topology.apex(outgoing)) > 0,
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
    const edge = topology.starOf(from).find((outgoing) => topology.end(outgoing) === to) as number;
    const [c, d] = [topology.apex(edge), topology.apex(topology.twins[edge])];
    if (turnOf(c, d, from) * turnOf(c, d, to) >= 0) {
      queue.push([from, to]);
      continue;
    }
    topology.flip(edge);
    if (sideOf(c) * sideOf(d) < 0) queue.push([c, d]);
  }
}

/** Closed loops of vertices, each counter-clockwise and numbered in a run. */
export interface Outlines {
  next: Uint32Array;
  owner: Uint32Array;
  /** For each loop, whether its inside is left out, or else its outside. */
  isHole: readonly boolean[];
  /** With a period: further vertices in what is left out, from the places of the loops' own. The triangulation has them before all others. */
  fillersAt?: (nodes: Float64Array) => Float64Array;
}

export const NO_OUTLINES: Outlines = { next: new Uint32Array(0), owner: new Uint32Array(0), isHole: [] };

/**
 * The triangles that the outlines leave, whose sides are forced into a copy of the triangulation.
 * Vertex `first + a` is joined to `first + next[a]`. No other vertex may be in what they leave out, but for the
 * first `fillers`, which the result does not count.
 */
export function constrainedTriangles(
  delaunay: Topology,
  points: Float64Array,
  first: number,
  outlines: Outlines,
  fillers: number,
): Uint32Array {
  const { next, owner, isHole } = outlines;
  const { periodicity } = delaunay;
  const constrained = new Topology(periodicity);
  constrained.copyFrom(delaunay);
  constrained.indexVertices(points.length / 2);
  next.forEach((b, a) => {
    if (!hasEdge(constrained, first + a, first + b)) forceEdge(constrained, points, first + a, first + b);
  });

  const rankOf = periodicity && rankingOf(points.subarray(2 * first), outlines, periodicity);
  // A triangle on one loop is inside it if its corners come in the loop's own order.
  const isLeftOut = (a: number, givenB: number, givenC: number): boolean => {
    if (a >>> 0 >= next.length || owner[a] !== owner[givenB] || owner[a] !== owner[givenC]) return false;
    const [b, c] = rankOf ? [rankOf(givenB, a), rankOf(givenC, a)] : [givenB, givenC];
    return !Number.isNaN(b + c) && isHole[owner[a]] === (Number(a < b) + Number(b < c) + Number(c < a) === 2);
  };
  const triangles = constrained.finiteTriangles();
  let length = 0;
  for (let e = 0; e < triangles.length; e += 3) {
    const a = triangles[e],
      b = triangles[e + 1],
      c = triangles[e + 2];
    if (Math.min(a, b, c) < fillers || isLeftOut(a - first, b - first, c - first)) continue;
    for (let k = e; k < e + 3; k++) triangles[length++] = triangles[k] - fillers;
  }
  return triangles.subarray(0, length);
}

/**
 * Gives the number of a node's image that is nearest to another node. A loop that spans the period counts on through its images. On a
 * closed one the result is NaN if that image belongs to another loop.
 */
function rankingOf(
  nodes: Float64Array,
  { next }: Outlines,
  periodicity: Periodicity,
): (node: number, beside: number) => number {
  const [unwrapped, counts] = [new Float64Array(next.length), new Float64Array(next.length)];
  next.forEach((b, a) => {
    const end = unwrapped[a] + offsetOf(nodes, a, b, 0, periodicity);
    if (b > a) unwrapped[b] = end;
    else counts.fill(end > periodicity.lengths[0] / 2 ? a + 1 - b : NaN, b, a + 1);
  });
  return (node, beside) => {
    const way = unwrapped[beside] + offsetOf(nodes, beside, node, 0, periodicity) - unwrapped[node];
    const turns = Math.round(way * periodicity.inverses[0]);
    return turns === 0 ? node : node + turns * counts[node];
  };
}
