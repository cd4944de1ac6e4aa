// The images of periodic sources under a deformation radius. If the cell is wider than a few radii, all images that matter are near. Otherwise
// the far ones are one local series, from the root's moments and the lattice sums Σ Kₙ(λr)·cos nθ.
import type { Periodicity } from '../../geometry/periodicity.js';
import { erfc } from '../../numerics/erfc.js';
import { gaussRule } from '../../numerics/legendre.js';
import { besselK } from '../../numerics/modified-bessel.js';
import type { Disc, Images, Root } from './images.js';

/** A far image's disc and the targets' take up at most this fraction of their distance. */
const FAR_RATIO = 0.6;
/** Beyond this many radii K₀ is below 1e-17. */
const FARTHEST = 38;
/** A window of this width, in longer periods, is smooth enough that a sum over the lattice under it is an integral to 1e-13. */
const WINDOW = 1.8;
/** The window falls from 1 to 0 within this many widths of its middle. */
const HALF_FALL = 5.5;

/** erfc, for either sign. */
const falling = (x: number): number => (x < 0 ? 2 - erfc(-x) : erfc(x));

/** The lattice's points within a distance of a place. */
function pointsWithin(
  { lengths, inverses }: Periodicity,
  [x, y]: readonly number[],
  distance: number,
): number[][] {
  const points: number[][] = [];
  const [last, top] = [(x + distance) * inverses[0], (y + distance) * inverses[1]];
  for (let i = Math.ceil((x - distance) * inverses[0]); i <= last; i++)
    for (let j = Math.ceil((y - distance) * inverses[1]); j <= top; j++)
      if (Math.hypot(i * lengths[0] - x, j * lengths[1] - y) < distance)
        points.push([i * lengths[0], j * lengths[1]]);
  return points;
}

/** Σ Kₙ(λr)·(λ·near/2)ⁿ·cos nθ over the points from the distance `near` on. Those beyond a smooth window count as a continuum. */
function latticeSumsOf(periodicity: Periodicity, radius: number, near: number, count: number): Float64Array {
  const { lengths, isStrip, overArea } = periodicity;
  const sums = new Float64Array(count);
  const add = (r: number, weightOf: (n: number) => number): void => {
    const half = near / (2 * radius);
    let [before, now] = [besselK(0, r / radius), half * besselK(1, r / radius)];
    for (let n = 0; n < count; n++) {
      // The lattice is symmetric, so the odd sums vanish.
      if (n % 2 === 0) sums[n] += weightOf(n) * before;
      [before, now] = [now, half * half * before + (((n + 1) * near) / r) * now];
    }
  };
  const width = WINDOW * Math.max(...lengths);
  const [middle, end] = [near + HALF_FALL * width, FARTHEST * radius];
  for (const [x, y] of pointsWithin(periodicity, [0, 0], Math.min(end, middle + HALF_FALL * width))) {
    const [r, copies] = [Math.hypot(x, y), (x > 0 ? 2 : 1) * (y > 0 ? 2 : 1)];
    if (x < 0 || y < 0 || r < near) continue;
    const [weight, angle] = [(copies * falling((r - middle) / width)) / 2, Math.atan2(y, x)];
    add(r, (n) => weight * Math.cos(n * angle));
  }
  const { nodes, weights } = gaussRule(12);
  for (let from = near, step = 0; from < end; from += step) {
    step = Math.min(3 * radius, from < middle + HALF_FALL * width ? width : from / 3);
    nodes.forEach((node, k) => {
      const r = from + (step * (1 + node)) / 2;
      const weight = (step * weights[k] * falling((middle - r) / width)) / 4;
      add(r, (n) => weight * (isStrip ? 2 / lengths[0] : n === 0 ? 2 * Math.PI * r * overArea : 0));
    });
  }
  return sums;
}

let recent: { key: string; sums: Float64Array } | undefined;

/** The far images' series, in the scaling of assembly/screened-series.ts. */
function farSeriesOf(
  periodicity: Periodicity,
  radius: number,
  { moments, radius: ofSources }: Root,
  near: number,
  ofTargets: number,
): Float64Array {
  const order = moments.length / 2;
  const key = [...periodicity.lengths, radius, near, order].join();
  if (recent?.key !== key) recent = { key, sums: latticeSumsOf(periodicity, radius, near, 2 * order) };
  const [{ sums }, squared, series] = [recent, (near / (2 * radius)) ** 2, new Float64Array(2 * order)];
  for (let m = 0; m < order; m++)
    for (
      let n = 0, factor = (-ofTargets / near) ** m, weight = 1;
      n < order;
      n++, factor *= ofSources / (near * n)
    ) {
      if (n > 0 && n <= m) weight *= squared;
      const mirrored = n > 0 ? weight * sums[Math.abs(m - n)] : 0;
      series[2 * m] += factor * moments[2 * n] * (sums[m + n] + mirrored);
      series[2 * m + 1] += factor * moments[2 * n + 1] * (sums[m + n] - mirrored);
    }
  return series;
}

/** @param limits The widest cell that has a series, and the distance at which the sources' field is negligible, both in radii. */
export function screenedImagesOf(
  periodicity: Periodicity,
  radius: number,
  root: Root,
  targets: Disc,
  limits: { widest: number; cutoff: number },
): Images {
  const offset = [0, 1].map((k) => targets.center[k] - root.center[k]);
  const ofTargets = Math.max(root.radius, Math.hypot(...offset) + targets.radius);
  if (ofTargets > limits.widest * radius) {
    const shifts = pointsWithin(
      periodicity,
      offset,
      root.radius + targets.radius + limits.cutoff * radius,
    ).flat();
    return { shifts, radius: ofTargets, taylor: new Float64Array(0), potential: 0 };
  }
  // Rounding up keeps the lattice sums from stage to stage, and the odd factor keeps lattice points off the circle.
  const near =
    1.001 *
    periodicity.shortest *
    2 ** (Math.ceil(4 * Math.log2((root.radius + ofTargets) / (FAR_RATIO * periodicity.shortest))) / 4);
  return {
    shifts: pointsWithin(periodicity, [0, 0], near).flat(),
    radius: ofTargets,
    taylor: farSeriesOf(periodicity, radius, root, near, ofTargets),
    potential: 0,
  };
}
