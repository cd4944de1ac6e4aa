// Which sides to split and which vertices to remove, within the limit on vertices.
import { next } from '../mesh/halfedges.js';
import type { Triangulation } from '../mesh/triangulation/triangulation.js';
import type { Estimate } from './estimate.js';

export interface MarkingLimits {
  maxVertices: number;
  mayRemove: boolean;
}

export interface Marking {
  /** The half-edges to split. */
  edges: number[];
  removed: number[];
  /** Whether `maxVertices` left errors above the tolerance. */
  hitVertexLimit: boolean;
  /** The sum of the squared errors past the tolerance before the round, in tolerances, over the number of vertices. */
  excess: number;
  /** The median error of the triangles that are split, in tolerances. */
  medianError: number;
}

/** A vertex goes if that would leave this fraction of the tolerance. The margin keeps vertices from coming and going by turns. */
export const REMOVAL_FRACTION = 0.5;
/** When room has run out, a vertex is given up for a split that mends five times as much. */
const TRADE_FRACTION = 0.2;

/** The indices at which the values lie between two limits, which are left out, from the least value up. */
function sortedBetween(values: Float64Array, low: number, high: number): number[] {
  const indices: number[] = [];
  for (let i = 0; i < values.length; i++) if (values[i] > low && values[i] < high) indices.push(i);
  return indices.sort((i, k) => values[i] - values[k]);
}

export function choose(
  mesh: Triangulation,
  estimate: Estimate,
  { maxVertices, mayRemove }: MarkingLimits,
): Marking {
  const { triangles, count } = mesh;
  const { triangleErrors, longest, twins } = estimate;
  const isSplit = new Uint8Array(triangleErrors.length);
  const isBusy = new Uint8Array(count);
  const worstFirst: number[] = [];
  let excess = 0;
  for (const triangle of sortedBetween(triangleErrors, 1, Infinity).reverse()) {
    excess += triangleErrors[triangle] ** 2 / count;
    const twin = twins[longest[triangle]];
    const other = twin < 0 ? triangle : Math.floor(twin / 3);
    if (isSplit[triangle] || isSplit[other]) continue;
    isSplit[triangle] = isSplit[other] = 1;
    for (let k = 0; k < 3; k++) isBusy[triangles[3 * triangle + k]] = isBusy[triangles[3 * other + k]] = 1;
    worstFirst.push(triangle);
  }

  const room = Math.max(0, maxVertices - count);
  const limitAfter = (freed: number): number =>
    Math.max(REMOVAL_FRACTION, TRADE_FRACTION * (triangleErrors[worstFirst[room + freed]] ?? 0));
  const removed = mayRemove ? spareVertices(mesh, estimate, isBusy, limitAfter) : [];
  const edges = worstFirst.slice(0, room + removed.length).map((triangle) => longest[triangle]);
  const medianError = triangleErrors[worstFirst[worstFirst.length >> 1]] ?? 0;
  return { edges, removed, hitVertexLimit: edges.length < worstFirst.length, excess, medianError };
}

/** Vertices to remove, least needed first. No two are neighbours, since each estimate counts on the others' staying. */
function spareVertices(
  mesh: Triangulation,
  { removalErrors, starts, stars }: Estimate,
  isBusy: Uint8Array,
  limitAfter: (freed: number) => number,
): number[] {
  for (const [, representative] of mesh.duplicates) isBusy[representative] = 1;
  const removed: number[] = [];
  for (const vertex of sortedBetween(removalErrors, -1, limitAfter(0))) {
    if (removalErrors[vertex] > limitAfter(removed.length)) break;
    if (isBusy[vertex]) continue;
    removed.push(vertex);
    for (let n = starts[vertex]; n < starts[vertex + 1]; n++) isBusy[mesh.triangles[next(stars[n])]] = 1;
  }
  return removed;
}
