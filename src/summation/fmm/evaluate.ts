// The fast multipole method (FMM), as the host sees it: lay out the arrays, build both trees, go up, go down.
import { boundsOf, extentOf, unionOf } from '../../geometry/bounds.js';
import type { Periodicity } from '../../geometry/periodicity.js';
import type { CubicMesh } from '../../mesh/cubics/cubic-mesh.js';
import { areEqual, largestMagnitude } from '../../numerics/arrays.js';
import type { Pointer } from '../../wasm/module.js';
import type { SumSettings } from '../../wasm/sum-options.js';
import { CellTree } from './cell-tree.js';
import { imagesOf, type Disc, type Images, type Root } from './images.js';
import type { FmmWorkspace } from './kernels.js';
import { completePeriodicSum, fadeBeyondStrip, targetsInCell } from './periodic-sum.js';
import { screenedImagesOf } from './screened-images.js';
import { leafWidthFor, MOST_RADII } from './screening.js';
import { countOf, hasNotableMean, INTERACTION_FRACTION, sourceTreeOf } from './source-tree.js';
import type { FmmSources } from './sources.js';

/** Targets at which the speed of vortices is sampled. */
const SAMPLES = 64;
/** Enough targets to share the cost of a cell's Taylor series. */
const TARGET_LEAF = 32;

/**
 * The velocity at the targets, written into `out`.
 * @param strain Takes ∂u/∂x and (∂u/∂y + ∂v/∂x)/2 at each target. The sources must be cubic triangles or segments.
 * @param stream Takes ψ at each. The sources must be cubic triangles under a deformation radius.
 */
export function fastVelocity(
  sources: FmmSources,
  targets: ArrayLike<number>,
  summation: SumSettings,
  out: Float64Array = new Float64Array(targets.length),
  strain?: Float64Array,
  stream?: Float64Array,
): Float64Array {
  return evaluate(sources, targets, summation, false, out, strain, stream);
}

/** The stream function ψ = −(1/2π)∫ ω·ln r dA at the targets. Under a deformation radius R, K₀(r/R) takes the place of −ln r. */
export function fastStream(
  sources: FmmSources,
  targets: ArrayLike<number>,
  summation: SumSettings,
): Float64Array {
  return evaluate(sources, targets, summation, true, new Float64Array(targets.length / 2));
}

function evaluate(
  sources: FmmSources,
  targets: ArrayLike<number>,
  summation: SumSettings,
  potential: boolean,
  out: Float64Array,
  strain?: Float64Array,
  stream?: Float64Array,
): Float64Array {
  strain?.fill(0);
  stream?.fill(0);
  if (countOf(sources) === 0 || targets.length === 0) return out.fill(0);
  const { space, plan, points, root, tolerance } = sourceTreeOf(sources, targets.length / 2, summation);
  if (!root?.scale) return out.fill(0);
  const { periodicity, deformationRadius } = sources;
  const table = sources.table ? space.copyReals(sources.table) : 0;
  // A vortex's moments say nothing of the speed at the targets, so its budget is set by them and holds wherever they are.
  // The same goes for screened sources, whose field is far weaker than their moments say.
  space.kernels.setCore(
    plan,
    sources.core ?? 0,
    table,
    sources.corners === 1 || deformationRadius ? Infinity : 0,
  );
  const fieldAt = (
    given: ArrayLike<number>,
    budget: number,
    rates?: Float64Array,
    psi?: Float64Array,
  ): Float64Array => {
    const places =
      periodicity && !sources.isImagesAlone ? targetsInCell(periodicity, root, sources.points, given) : given;
    const tree = targetTree(
      space,
      areEqual(places, sources.points) ? points : space.copyReals(places),
      places.length / 2,
      leafWidthFor(deformationRadius),
    );
    setImages(space, plan, imagesFor(space, root, tree.disc, sources, tolerance), root);
    const length = potential ? places.length / 2 : places.length;
    const output = space.allocate(8 * length);
    const strains = rates ? space.allocate(8 * length) : 0;
    const streams = psi ? space.allocate(8 * psi.length) : 0;
    space.kernels.setTargets(plan, tree.pointer, output, strains, streams, potential, budget, ++space.stamp);
    if (sources.bubbles) space.runOver('sharpenLeaves', root.cellCount, plan);
    space.run('evaluateCells', tree.subtreeCount, plan, tree.subtrees);
    rates?.set(space.reals(strains, length));
    psi?.set(space.reals(streams, psi.length));
    const field = space.reals(output, length);
    if (periodicity && deformationRadius)
      fadeBeyondStrip(
        periodicity,
        deformationRadius,
        { targets: given, places },
        [field, rates, psi].filter((each) => !!each),
      );
    else if (periodicity)
      completePeriodicSum(
        meshOf(sources, periodicity),
        root,
        { targets: given, places },
        potential,
        field,
        rates,
      );
    return field;
  };
  const sampledScale = (faint: number, extent: number): number => {
    const samples = Array.from(
      { length: 2 * SAMPLES },
      (_, i) => targets[2 * Math.floor((((i >> 1) * Math.SQRT2) % 1) * (targets.length / 2)) + (i & 1)],
    );
    return Math.max((Math.PI * largestMagnitude(fieldAt(samples, faint))) / (potential ? extent : 1), faint);
  };
  let scale = Math.min(root.scale, sources.scale ?? Infinity);
  if (sources.corners === 1) {
    const extent = extentOf(unionOf([boundsOf(sources.points), boundsOf(targets)])) || 1;
    scale = sampledScale((1e-13 * largestMagnitude(sources.values)) / extent, extent);
  } else if (
    periodicity?.overArea &&
    !deformationRadius &&
    hasNotableMean(root.moments[0], root.scale, root.radius)
  ) {
    scale = Math.min(scale, sampledScale(1e-6 * tolerance * scale, root.radius));
  }
  out.set(fieldAt(targets, INTERACTION_FRACTION * tolerance * scale, strain, stream));
  return out;
}

function meshOf(
  { points, values, elements, bubbles }: FmmSources,
  periodicity: Periodicity,
): CubicMesh & { periodicity: Periodicity } {
  return { points, vorticity: values, triangles: elements, bubbles, periodicity } as ReturnType<
    typeof meshOf
  >;
}

function imagesFor(
  space: FmmWorkspace,
  root: Root,
  targets: Disc,
  { periodicity, isImagesAlone, deformationRadius }: FmmSources,
  tolerance: number,
): Images | undefined {
  if (!periodicity) return undefined;
  if (deformationRadius)
    return screenedImagesOf(periodicity, deformationRadius, root, targets, {
      widest: space.kernels.widestCell.value,
      cutoff: Math.log((100 * MOST_RADII) / tolerance),
    });
  const images = imagesOf(periodicity, root, targets);
  const { shifts } = images;
  return isImagesAlone
    ? { ...images, shifts: shifts.filter((_, i) => shifts[i & ~1] !== 0 || shifts[i | 1] !== 0) }
    : images;
}

function setImages(space: FmmWorkspace, plan: Pointer, images: Images | undefined, { center }: Root): void {
  const { shifts = [0, 0], taylor = [], radius = 0, potential = 0 } = images ?? {};
  const roots = space.copyIndices(Array.from(shifts, (_, i) => (i & 1 ? i >> 1 : 0)));
  const [near, series, disc] = [shifts, taylor, [...center, radius]].map((values) => space.copyReals(values));
  space.kernels.setImages(
    plan,
    near,
    roots,
    shifts.length / 2,
    taylor.length > 0 ? series : 0,
    disc,
    potential,
  );
}

function targetTree(space: FmmWorkspace, points: Pointer, count: number, width: number): CellTree {
  const tree = new CellTree(space, count, { size: TARGET_LEAF, width }, 1);
  tree.build(() => {
    space.run('describePoints', tree.chunks, tree.pointer, count, points);
    return false;
  });
  space.run('coverCells', tree.subtreeCount, tree.pointer, tree.subtrees);
  for (const cell of tree.topCells) space.kernels.coverCell(tree.pointer, cell);
  return tree;
}
