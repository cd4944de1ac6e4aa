// The sources in the kernels' memory, with their tree and its moments.
import { boundsOf, extentOf } from '../../geometry/bounds.js';
import { largestMagnitude } from '../../numerics/arrays.js';
import type { Pointer } from '../../wasm/module.js';
import type { SumSettings } from '../../wasm/sum-options.js';
import type { Mark } from '../../wasm/workspace.js';
import { CellTree } from './cell-tree.js';
import type { Root } from './images.js';
import { openFmmWorkspace, type FmmWorkspace } from './kernels.js';
import { leafWidthFor, roundingToleranceOf, screenTree, startScreening } from './screening.js';
import type { FmmSources } from './sources.js';

/** Larger leaves mean fewer series and more exact integrals. A vortex's costs less than a triangle's, so its leaves hold more. */
const SOURCE_LEAF = 16;
const LARGE_LEAF = 32;
/** A compact leaf of triangles spreads less than this. Segments lie in a row, and some six to a leaf suit both walls and contours. */
const [TRIANGLE_SPREAD, SEGMENT_SPREAD] = [5, 11];
/**
 * From this many linear triangles on, the leaves hold twice as many and have four moments fewer. That more than halves the
 * moments, which take most of the memory, and costs about a fifth more time.
 */
const HUGE = 1_000_000;
/** Sources that fit in one leaf gain nothing from a loose tolerance, and are summed to rounding. */
const TIGHTEST = 1e-12;

/** The fraction of the tolerance that one interaction may use. The worst errors seen are below half the tolerance. */
export const INTERACTION_FRACTION = 0.2;
/** A cell's mean induces no velocity. With screening, which fixes its budget before any sum, the rest is taken to have this fraction of its share of the scale. */
const BESIDE_MEAN = 0.3;
/** A field that varies by less than this fraction of its mean is summed to rounding. */
const LEAST_VARIATION = 1e-6;

/** The largest difference of some values from a mean, over the largest of them. */
function variationOf(values: ArrayLike<number>, mean: number): number {
  const differences = Float64Array.from(values, (value) => value - mean);
  return Math.max(
    LEAST_VARIATION,
    Math.min(1, largestMagnitude(differences) / largestMagnitude(values) || 1),
  );
}

/** Whether a cell's circulation has so much of the sources' scale that the field may be much weaker than that. */
export const hasNotableMean = (circulation: number, scale: number, radius: number): boolean =>
  Math.abs(circulation) > 0.2 * scale * radius;

type GatheredRoot = Root & { scale: number; cellCount: number };

export interface SourceTree {
  space: FmmWorkspace;
  plan: Pointer;
  points: Pointer;
  /** The root, with the scale of the field. There is none if the sources have no field. */
  root?: GatheredRoot;
  tolerance: number;
}

/**
 * The tree of some cubics serves again for as long as nothing else has used the workspace. Their arrays are overwritten
 * only by a reconstruction, which does use it.
 */
const recentTrees = new WeakMap<Float64Array, { sources: FmmSources; tree: SourceTree; mark: Mark }>();

export const countOf = ({ corners, values, elements }: FmmSources): number =>
  corners === 1 ? values.length : elements.length / corners;

const areSame = (a: FmmSources, b: FmmSources): boolean =>
  a.points === b.points &&
  a.values === b.values &&
  a.elements === b.elements &&
  a.deformationRadius === b.deformationRadius;

/** The number of moments. More of them let series reach closer, which shrinks the exact near field. */
function orderFor(tolerance: number): number {
  return 4 * Math.round(2 - Math.log10(tolerance));
}

export function sourceTreeOf(sources: FmmSources, targetCount: number, summation: SumSettings): SourceTree {
  const count = countOf(sources);
  const tolerance = count <= SOURCE_LEAF && !sources.deformationRadius ? TIGHTEST : summation.tolerance;
  const recent = sources.bubbles && recentTrees.get(sources.bubbles);
  const known = recent?.tree.tolerance === tolerance && areSame(recent.sources, sources) ? recent : undefined;
  const space = openFmmWorkspace(count + targetCount, summation.threads, known?.mark);
  if (known && space.holds(known.mark)) return known.tree;

  const plan = space.allocate(space.kernels.planBytes.value);
  const points = space.copyReals(sources.points);
  const tree = {
    space,
    plan,
    points,
    tolerance,
    root: gatherSources(space, plan, sources, points, count, tolerance),
  };
  // In a periodic cell the budget may depend on the targets, and it decides for good which leaves get double precision.
  if (sources.bubbles && !sources.periodicity?.overArea)
    recentTrees.set(sources.bubbles, { sources, tree, mark: space.mark() });
  return tree;
}

function gatherSources(
  space: FmmWorkspace,
  plan: Pointer,
  sources: FmmSources,
  points: Pointer,
  count: number,
  tolerance: number,
): GatheredRoot | undefined {
  const { kernels } = space;
  const { deformationRadius, periodicity } = sources;
  const isHuge = sources.corners > 1 && count >= HUGE && !sources.bubbles;
  const order = Math.min(orderFor(tolerance), kernels.maxOrder.value) - (isHuge ? 4 : 0);
  const extent = extentOf(boundsOf(sources.points)) || 1;
  const leaf = {
    size: isHuge || sources.corners === 1 ? LARGE_LEAF : SOURCE_LEAF,
    spread: sources.corners === 2 ? SEGMENT_SPREAD : TRIANGLE_SPREAD,
    width: leafWidthFor(deformationRadius),
  };
  const tree = new CellTree(space, count, leaf, extent);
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
  if (!tree.build(describe)) return undefined;
  if (sources.corners > 1) tree.keepOnlyIndices();
  const moments = space.allocate(tree.cellCount * order * 16);
  const rounding = deformationRadius ? roundingToleranceOf(tolerance, extent, deformationRadius) : tolerance;
  kernels.setMoments(plan, moments, order, rounding, 2 ** Math.round(Math.log2(extent)));
  if (sources.bubbles) {
    const bytes = tree.cellCount * kernels.cubicLeafBytes.value + count * kernels.leafBytesPerTriangle.value;
    const [leaves, leafData, factors] = [4 * tree.cellCount, bytes, kernels.factorBytes.value].map((size) =>
      space.allocate(size),
    );
    kernels.setLeaves(plan, leaves, leafData, factors);
  }
  space.run('gatherCells', tree.subtreeCount, plan, tree.subtrees);
  for (const cell of tree.topCells) kernels.gatherMoments(plan, cell, space.scratchOf(0));
  let scale = kernels.fieldScale(tree.pointer);
  if (deformationRadius) {
    scale = Math.min(
      startScreening(space, plan, tree, deformationRadius, tolerance),
      sources.scale ?? Infinity,
    );
    if (periodicity?.overArea && hasNotableMean(space.reals(moments, 1)[0], scale, tree.disc.radius))
      scale *= BESIDE_MEAN * variationOf(sources.values, space.reals(moments, 1)[0] * periodicity.overArea);
    screenTree(space, plan, tree, INTERACTION_FRACTION * tolerance * scale);
  }
  return {
    ...tree.disc,
    moments: space.reals(moments, 2 * order).slice(),
    cellCount: tree.cellCount,
    scale,
  };
}
