// The fast multipole method (FMM), as the host sees it: lay out the arrays, build both trees, go up, go down.
import { boundsOf, extentOf, unionOf } from '../geometry/bounds.js';
import type { CubicMesh } from '../mesh/cubic-mesh.js';
import { largestMagnitude } from '../numerics/arrays.js';
import { CellTree } from './cell-tree.js';
import { openFmmWorkspace, type FmmWorkspace } from './kernels.js';
import type { Pointer } from '../wasm/module.js';
import type { SumSettings } from '../wasm/sum-options.js';

/** What induces the field. */
export interface Sources {
  points: ArrayLike<number>;
  /** The points of one element: 3 for triangles, 2 for segments, 1 for vortices. */
  corners: 1 | 2 | 3;
  /** Point indices, `corners` an element; none for vortices. */
  elements: ArrayLike<number>;
  /** For triangles, ω at each point. For vortices, Γ. For segments, the complex density at both ends of each. */
  values: ArrayLike<number>;
  /** For triangles on which ω is cubic, as in a `CubicMesh`. They always count with their sign. */
  bubbles?: Float64Array;
  /** For blobs: the distance within which they differ from point vortices, and their radial table there. */
  core?: number;
  table?: Float64Array;
  /** The scale of 2π × speed to which the tolerance applies, if not that of these sources' own field. */
  scale?: number;
  /** Whether a clockwise triangle counts negatively, as one that a flow has folded over must. */
  signed?: boolean;
}

/** Larger leaves mean fewer series and more exact integrals. A vortex's costs less than a triangle's, so its leaves hold more. */
const SOURCE_LEAF = 16;
const VORTEX_LEAF = 32;
/** Targets at which the speed of vortices is sampled. */
const SAMPLES = 64;
/** Enough targets to share the cost of a cell's Taylor series. */
const TARGET_LEAF = 32;
/** The fraction of the tolerance that one interaction may use. The worst errors seen are below half the tolerance. */
const INTERACTION_FRACTION = 0.2;
/** Sources that fit in one leaf gain nothing from a loose tolerance, and are summed to rounding. */
const TIGHTEST = 1e-12;

export function triangleSources(
  { points, vorticity, triangles, bubbles }: CubicMesh,
  signed: boolean,
): Sources {
  return { points, corners: 3, values: vorticity, elements: triangles, bubbles, signed };
}

/**
 * The velocity at the targets, written into `out`.
 * @param strain Takes ∂u/∂x and (∂u/∂y + ∂v/∂x)/2 at each target. The sources must be cubic triangles or segments.
 */
export function fastVelocity(
  sources: Sources,
  targets: ArrayLike<number>,
  summation: SumSettings,
  out: Float64Array = new Float64Array(targets.length),
  strain?: Float64Array,
): Float64Array {
  return evaluate(sources, targets, summation, false, out, strain);
}

/** The stream function ψ = −(1/2π)∫ ω·ln r dA at the targets. */
export function fastStream(
  sources: Sources,
  targets: ArrayLike<number>,
  summation: SumSettings,
): Float64Array {
  return evaluate(sources, targets, summation, true, new Float64Array(targets.length / 2));
}

/** The number of moments. More of them let series reach closer, which shrinks the exact near field. */
function orderFor(tolerance: number): number {
  return 4 * Math.round(2 - Math.log10(tolerance));
}

function evaluate(
  sources: Sources,
  targets: ArrayLike<number>,
  summation: SumSettings,
  potential: boolean,
  out: Float64Array,
  strain?: Float64Array,
): Float64Array {
  strain?.fill(0);
  const count = sources.corners === 1 ? sources.values.length : sources.elements.length / sources.corners;
  if (count === 0 || targets.length === 0) return out.fill(0);
  const tolerance = count <= SOURCE_LEAF ? TIGHTEST : summation.tolerance;
  const space = openFmmWorkspace(count + targets.length / 2, summation.threads);
  const plan = space.allocate(space.kernels.planBytes.value);
  const points = space.copyReals(sources.points);
  const order = Math.min(orderFor(tolerance), space.kernels.maxOrder.value);
  const ownScale = gatherSources(space, plan, sources, points, count, order);
  if (ownScale === 0) return out.fill(0);
  const table = sources.table ? space.copyReals(sources.table) : 0;
  // A vortex's moments say nothing of the speed at the targets, so its budget is set by them and holds wherever they are.
  space.kernels.setCore(plan, sources.core ?? 0, table, sources.corners === 1 ? Infinity : 0);
  const fieldAt = (places: ArrayLike<number>, budget: number): Float64Array => {
    const tree = targetTree(
      space,
      places === sources.points ? points : space.copyReals(places),
      places.length / 2,
    );
    const length = potential ? places.length / 2 : places.length;
    const output = space.allocate(8 * length);
    const strains = strain ? space.allocate(8 * length) : 0;
    space.kernels.setTargets(plan, tree.pointer, output, strains, potential, budget, ++space.stamp);
    space.run('evaluateCells', tree.subtreeCount, plan, tree.subtrees);
    strain?.set(space.reals(strains, length));
    return space.reals(output, length);
  };
  let scale = Math.min(ownScale, sources.scale ?? Infinity);
  if (sources.corners === 1) {
    const extent = extentOf(unionOf([boundsOf(sources.points), boundsOf(targets)])) || 1;
    const faint = (1e-13 * largestMagnitude(sources.values)) / extent;
    const samples = Array.from(
      { length: 2 * SAMPLES },
      (_, i) => targets[2 * Math.floor((((i >> 1) * Math.SQRT2) % 1) * (targets.length / 2)) + (i & 1)],
    );
    scale = Math.max((Math.PI * largestMagnitude(fieldAt(samples, faint))) / (potential ? extent : 1), faint);
  }
  out.set(fieldAt(targets, INTERACTION_FRACTION * tolerance * scale));
  return out;
}

/** Builds the source tree with its moments, and returns the scale of the field: 0 if there is none. */
function gatherSources(
  space: FmmWorkspace,
  plan: Pointer,
  sources: Sources,
  points: Pointer,
  count: number,
  order: number,
): number {
  const { kernels } = space;
  const tree = new CellTree(
    space,
    count,
    sources.corners === 1 ? VORTEX_LEAF : SOURCE_LEAF,
    extentOf(boundsOf(sources.points)) || 1,
  );
  kernels.setSources(
    plan,
    tree.pointer,
    points,
    space.copyReals(sources.values),
    space.copyIndices(sources.elements),
    sources.corners,
    sources.signed ?? true,
  );
  if (sources.bubbles) kernels.setBubbles(plan, space.copyReals(sources.bubbles));
  const dropped = space.copyIndices([0]);
  const describe = (): boolean => {
    space.run('describeSources', tree.chunks, plan, count, dropped);
    return space.indices(dropped, 1)[0] === 1;
  };
  if (!tree.build(describe)) return 0;
  kernels.setMoments(plan, space.allocate(tree.cellCount * order * 16), order);
  if (sources.bubbles) {
    const leaves = space.allocate(tree.cellCount * kernels.cubicLeafBytes.value);
    kernels.setLeaves(plan, leaves, space.allocate(count * kernels.leafBytesPerTriangle.value));
  }
  space.run('gatherCells', tree.subtreeCount, plan, tree.subtrees);
  for (const cell of tree.crown) kernels.gatherMoments(plan, cell, space.scratchOf(0));
  return kernels.fieldScale(tree.pointer);
}

function targetTree(space: FmmWorkspace, points: Pointer, count: number): CellTree {
  const tree = new CellTree(space, count, TARGET_LEAF, 1);
  tree.build(() => {
    space.run('describePoints', tree.chunks, tree.pointer, count, points);
    return false;
  });
  space.run('coverCells', tree.subtreeCount, tree.pointer, tree.subtrees);
  for (const cell of tree.crown) space.kernels.coverCell(tree.pointer, cell);
  return tree;
}
