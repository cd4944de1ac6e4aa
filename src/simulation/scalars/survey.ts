// A first look at a scalar: its range, and where it varies.
import { UNBOUNDED, type Field, type Sampler } from '../../fields/field.js';
import { centerOf, extentOf, padded, unionOf, type Bounds } from '../../geometry/bounds.js';
import type { Periodicity } from '../../geometry/periodicity.js';
import { withoutRounding, type Vector } from '../../geometry/placement.js';
import { profileOf } from './profile.js';
import { closerLooks, extremesOf, featureOver, rangeOf, ROUNDING, Samples } from './samples.js';
import { initialSamplerOf, type Scalar, type ScalarSettings } from './scalars.js';

/** The search doubles its rectangle this many times, and samples each on a grid of this side. */
const [DOUBLINGS, SAMPLES] = [10, 160];
/** An outline is searched in at most this many steps a side, which costs as much as the grids do. */
const MOST_STEPS = 50_000;
/** A smaller change between samples than this fraction of the range is none. */
const FAINT = 1e-7;
/** A pattern is bounded if its range grows by less than this factor in the last doubling. That of c = x doubles. */
const BOUNDED_GROWTH = 1.2;
/** A pattern's length is at most this many radii of its narrowest spot or band, which remeshing would otherwise take for a detail. */
const SPOT_RADII = 3;

/** A scalar at time 0. Its `length` is only a limit, which its mesh may lower. */
export interface ScalarEstimate extends ScalarSettings {
  /** Its difference from the level. */
  field: Field;
  /** The region to be meshed. */
  bounds: Bounds;
  /** The least and the largest value that was found. */
  extremes: Vector;
  /** Whether it does so at the farthest heights that were searched. */
  variesAlongX: boolean;
}

/** The change of an endless pattern that the flow will meet: that over its own size, where the pattern is steepest if it is bounded. */
function endlessRangeOf(grids: readonly Samples[], looks: readonly Samples[]): number {
  const whole = rangeOf([...grids, ...looks]);
  if (whole > BOUNDED_GROWTH * rangeOf([...grids.slice(0, -1), ...looks]))
    return grids.map((grid) => rangeOf([grid])).find(Boolean) ?? whole;
  const slopes = [...grids, ...looks].map(
    (grid) => grid.values.reduce((most, _, i) => Math.max(most, grid.changeAt(i)), 0) / grid.spacing,
  );
  return Math.max(rangeOf([grids[0]]), Math.min(whole, Math.max(...slopes) * extentOf(grids[0].bounds)));
}

/** Where a flow is, and along which axes its fluid goes on for ever. */
export interface Extent {
  bounds: Bounds;
  isOpen: [x: boolean, y: boolean];
  /** The periodicity, with the scalar's own cell. */
  periodicity?: Periodicity;
  /** The heights between which a strip's fluid lies. */
  heights?: Vector;
}

function widened({ bounds, isOpen }: Extent, factor: number): Bounds {
  const [center, half] = [centerOf(bounds), (factor * extentOf(bounds)) / 2];
  return bounds.map((bound, i) => (isOpen[i & 1] ? center[i & 1] + (i < 2 ? -half : half) : bound)) as Bounds;
}

/** Whether a scalar varies along the open sides of these bounds, in this many steps along each. */
function variesRound(sample: Sampler, { bounds, isOpen }: Extent, steps: number, threshold: number): boolean {
  return bounds.some((bound, side) => {
    const along = 1 - (side & 1);
    const at = (step: number): number => {
      const place = bounds[along] + (step / steps) * (bounds[along + 2] - bounds[along]);
      return along ? sample(bound, place) : sample(place, bound);
    };
    const first = at(0);
    for (let step = 1; step <= steps && isOpen[side & 1]; step++)
      if (Math.abs(at(step) - first) > threshold) return true;
    return false;
  });
}

/** Whether the pattern leaves the outermost grid. A thin band is lost on the coarse ones, so it is sought again beyond the last that it leaves. */
function isEndless(
  sample: Sampler,
  grids: readonly Samples[],
  variations: Bounds[],
  isOpen: Extent['isOpen'],
  threshold: number,
): boolean {
  const leaves = grids.map(({ bounds }, k) =>
    isOpen.some(
      (open, axis) =>
        open && (variations[k][axis] <= bounds[axis] || variations[k][axis + 2] >= bounds[axis + 2]),
    ),
  );
  const [first, last] = [leaves.indexOf(true), leaves.lastIndexOf(true)];
  if (last < 0 || last === grids.length - 1) return last >= 0;
  // A far spot may lie on one outline by chance, but not on two.
  return [3, 5].every((factor) => {
    const bounds = widened({ bounds: grids[last].bounds, isOpen }, factor);
    const steps = Math.min(MOST_STEPS, Math.ceil(extentOf(bounds) / grids[first].spacing));
    return variesRound(sample, { bounds, isOpen }, steps, threshold);
  });
}

export function estimateScalar(name: string, scalar: Scalar, extent: Extent): ScalarEstimate {
  const { periodicity, isOpen, heights: [floor, ceiling] = [-Infinity, Infinity] } = extent;
  const buoyancy = withoutRounding(Array.from(scalar.buoyancy ?? [0, 0]) as Vector);
  const raw: Sampler = (x, y) =>
    periodicity ? scalar.initial(periodicity.wrap(x, 0), periodicity.wrap(y, 1)) : scalar.initial(x, y);
  const checked = initialSamplerOf(name, { initial: raw });
  // A table or an image may end long before the search does.
  const tolerant: Sampler = (x, y) => {
    try {
      return raw(x, Math.max(floor, Math.min(ceiling, y)));
    } catch {
      return NaN;
    }
  };
  const home = scalar.bounds ?? extent.bounds;
  const rounds = isOpen.includes(true) ? DOUBLINGS : 0;
  const grids = [
    new Samples(checked, home, SAMPLES),
    ...Array.from(
      { length: rounds },
      (_, k) => new Samples(tolerant, widened({ bounds: home, isOpen }, 2 << k), SAMPLES),
    ),
  ];
  const looks = closerLooks(grids);
  const [least, largest] = extremesOf([...grids, ...looks]);
  const whole = largest - least > ROUNDING * Math.abs(largest) ? largest - least : 0;
  const threshold = whole > 0 ? FAINT * whole : Infinity;
  const variations = grids.map((grid) => grid.variation(threshold));
  const isLocal = !isEndless(tolerant, grids, variations, isOpen, threshold);
  const range = isLocal ? whole : endlessRangeOf(grids, looks);
  // A function may overflow far away, so the level is the outermost value that is finite.
  const far = grids.map(({ values }) => values[0]).findLast(Number.isFinite) as number;
  // The pressure holds the buoyancy of a strip's far fluid: that on its open side, or the mean of both.
  const sides = [
    far,
    grids.map(({ values }) => values[values.length - 1]).findLast(Number.isFinite) as number,
  ];
  const ofStrip = floor > -Infinity ? sides[1] : ceiling < Infinity ? sides[0] : (sides[0] + sides[1]) / 2;
  const isHeld = isOpen[1] && buoyancy.some(Boolean);
  const level = !isLocal ? grids[0].least : isOpen[0] ? far : isHeld ? ofStrip : least;
  // Coarse samples overstate the bounds of what a finer rectangle holds whole.
  const all = [...(isLocal ? grids : []), ...looks];
  const boxes = all.flatMap((samples, k) => {
    const box =
      isLocal && k <= rounds ? variations[k] : samples.variation(isLocal ? threshold : FAINT * range);
    const isFiner = (grid: Samples): boolean =>
      grid.spacing < samples.spacing && holds(grid.bounds, box, samples.spacing);
    return box[0] < box[2] && !grids.some(isFiner) ? [box] : [];
  });
  const bounds = isLocal && boxes.length > 0 ? unionOf([...boxes, ...(scalar.bounds ? [home] : [])]) : home;
  const field: Field = {
    vorticity: (x, y) => checked(x, y) - level,
    bounds: UNBOUNDED,
    features: [bounds, ...boxes.filter((box) => extentOf(box) < extentOf(bounds) / 2)].map(featureOver),
  };
  // Far grids see an unbounded pattern's waves out of all proportion.
  const radii = [...grids, ...looks].map(
    (grid) => grid.narrowestRadius(Math.max(range, rangeOf([grid]))) || Infinity,
  );
  const profile = isLocal ? undefined : profileOf(raw, { grids, looks }, level, range);
  return {
    name,
    diffusivity: scalar.diffusivity ?? 0,
    ...(buoyancy.some(Boolean) && { buoyancy }),
    level,
    range,
    length: SPOT_RADII * Math.min(...radii),
    isLocal,
    ...(!isLocal && (profile ? { profile } : { pattern: { ...field, features: boxes.map(featureOver) } })),
    field,
    bounds,
    extremes: [least, largest],
    variesAlongX:
      variesRound(
        tolerant,
        { bounds: grids[rounds].bounds, isOpen: [false, true] },
        SAMPLES,
        FAINT * range,
      ) &&
      floor === -Infinity &&
      ceiling === Infinity,
  };
}

function holds(outer: Bounds, inner: Bounds, spacing: number): boolean {
  const [minX, minY, maxX, maxY] = padded(outer, 3 * spacing);
  return inner[0] >= minX && inner[1] >= minY && inner[2] <= maxX && inner[3] <= maxY;
}
