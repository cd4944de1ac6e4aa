import { checkBetween, checkInteger, checkOptions, MAX_POINTS } from '../numerics/checks.js';
import type { Mesh } from '../mesh/mesh.js';
import type { Edit, MovingMesh } from '../mesh/moving-mesh.js';
import type { Neighbors } from '../mesh/neighbors.js';
import { RemeshErrors } from './errors.js';
import { verticesOn } from './new-vertices.js';
import type { Scales } from '../mesh/scales.js';
import { Slopes } from '../reconstruction/gradient-fit.js';
import { GHOST, type Topology } from '../mesh/topology.js';

/** How the mesh follows a flow that stretches it. */
export interface RemeshOptions {
  /** The interpolation error at which an edge is split, as a fraction of the largest |ω|. From 1e-8 to 0.5. */
  tolerance: number;
  /** The most vertices that the mesh may have. Default 500,000, or twice the first mesh's if that is more. */
  maxVertices?: number;
}

export function readRemeshOptions(options: RemeshOptions, vertexCount: number): Required<RemeshOptions> {
  checkOptions('remesh', options, ['tolerance', 'maxVertices']);
  const { tolerance, maxVertices = Math.min(Math.max(500_000, 2 * vertexCount), MAX_POINTS) } = options;
  if (checkInteger('remesh.maxVertices', maxVertices, 3, MAX_POINTS) < vertexCount) {
    throw new RangeError(
      `remesh.maxVertices is ${maxVertices}, but the mesh already has ${vertexCount} vertices.`,
    );
  }
  return { tolerance: checkBetween('remesh.tolerance', tolerance, 1e-8, 0.5), maxVertices };
}

/** A vertex goes when removing it makes this fraction of the error that a new one must mend. */
const REMOVAL_FRACTION = 0.1;
/** The same when room has run out, as a fraction of the worst error that is waiting. */
const TRADE_FRACTION = 0.2;
const LARGEST_DEGREE = 30;

/** An edge or a vertex, with its error in tolerances. */
type Candidate = [index: number, error: number];
type Split = [...Candidate, owner: Topology];

export interface Plan extends Edit {
  /** The largest error that there was no room to mend, in tolerances; 0 if there was room. */
  unmet: number;
}

export interface Situation extends Required<RemeshOptions> {
  moving: MovingMesh;
  /** The connectivity at the start of the step. */
  before: Topology;
  mesh: Mesh;
  scales: Scales;
  lostCirculation: number;
  isViscous: boolean;
  /** The range of vertices that must stay. */
  fixed: [first: number, end: number];
}

/** Plans one round of insertions and removals. */
export class Remesher {
  private readonly slopes: Slopes;

  constructor(threads?: number) {
    this.slopes = new Slopes(threads);
  }

  plan({
    tolerance,
    maxVertices,
    moving,
    before,
    mesh,
    scales,
    lostCirculation,
    fixed,
    isViscous,
  }: Situation): Plan {
    const { points } = mesh;
    const { topology } = moving.delaunay;
    const { vorticity } = moving;
    this.slopes.fit(mesh);
    const errors = new RemeshErrors(points, vorticity, this.slopes, scales.length, tolerance, isViscous);
    const unit = tolerance * scales.vorticity;
    const splits = chooseSplits(topology, before, this.slopes.neighbors, errors, unit);

    const busy = new Uint8Array(vorticity.length).fill(1, ...fixed);
    for (const spoke of topology.spokes(GHOST)) busy[topology.end(spoke)] = 1;
    for (const [, holder] of moving.delaunay.duplicates) busy[holder] = 1;
    const room = Math.max(0, maxVertices - vorticity.length);
    const worthOf = (freed: number): number =>
      splits[room + freed] ? TRADE_FRACTION * splits[room + freed][1] : REMOVAL_FRACTION;
    const spare = spareVertices(errors, busy, unit, worthOf(0));

    // When room runs out, a vertex is given up for each split that mends much more than the loss.
    const removed: number[] = [];
    const { starts, list } = this.slopes.neighbors;
    for (const [vertex, error] of spare) {
      if (error > worthOf(removed.length)) break;
      if (busy[vertex] || starts[vertex + 1] - starts[vertex] > LARGEST_DEGREE) continue;
      removed.push(vertex);
      for (let n = starts[vertex]; n < starts[vertex + 1]; n++) busy[list[n]] = 1;
    }
    const unmet = splits[room + removed.length]?.[1] ?? 0;
    const edges = splits
      .slice(0, room + removed.length)
      .map(([edge, , owner]): [Topology, number] => [owner, edge]);
    return { added: verticesOn(edges, points, vorticity, this.slopes, lostCirculation), removed, unmet };
  }
}

/** The edges past the tolerance, worst first: those just lost, and of the present ones at most one a triangle. */
function chooseSplits(
  now: Topology,
  before: Topology,
  neighbors: Neighbors,
  errors: RemeshErrors,
  unit: number,
): Split[] {
  const splits: Split[] = [];
  for (const topology of [now, before]) {
    const { corners, twins, size } = topology;
    for (let edge = 0; edge < size; edge++) {
      const a = corners[edge],
        b = corners[twins[edge]];
      if (twins[edge] < edge || (a | b) < 0) continue;
      if (topology === before && (neighbors.joins(a, b) || neighbors.joins(b, a))) continue;
      const error = (topology === now ? errors.ofEdge(now, edge) : errors.ofFlip(before, edge)) / unit;
      if (error > 1) splits.push([edge, error, topology]);
    }
  }
  // A present edge that crosses a lost one is mended by that one's vertex.
  const mended = new Set(
    splits.flatMap(([edge, , owner]) =>
      owner === before ? [before.apex(edge), before.apex(before.twins[edge])] : [],
    ),
  );
  const taken = new Uint8Array(now.size / 3);
  return splits
    .sort((p, q) => q[1] - p[1])
    .filter(([edge, , owner]) => {
      if (owner === before) return true;
      const [left, right] = [Math.floor(edge / 3), Math.floor(now.twins[edge] / 3)];
      if (taken[left] || taken[right] || (mended.has(now.corners[edge]) && mended.has(now.end(edge))))
        return false;
      taken[left] = taken[right] = 1;
      return true;
    });
}

/** The vertices whose removal makes an error below the limit, least first. */
function spareVertices(errors: RemeshErrors, busy: Uint8Array, unit: number, limit: number): Candidate[] {
  const candidates: Candidate[] = [];
  for (let vertex = 0; vertex < busy.length; vertex++) {
    const error = busy[vertex] ? Infinity : errors.ofRemoval(vertex) / unit;
    if (error < limit) candidates.push([vertex, error]);
  }
  return candidates.sort((p, q) => p[1] - q[1]);
}
