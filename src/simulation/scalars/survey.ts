// A first look at a scalar: its range, and where it varies.
import { UNBOUNDED, type Field, type Sampler } from '../../fields/field.js';
import { centerOf, extentOf, padded, unionOf, type Bounds } from '../../geometry/bounds.js';
import { gridPoints } from '../../geometry/grid.js';
import type { Periodicity } from '../../geometry/periodicity.js';
import { checkFinite } from '../../numerics/checks.js';
import type { Scalar, ScalarSettings } from './scalars.js';

/** The search doubles its rectangle this many times, and samples each on a grid of this side. */
const [DOUBLINGS, SAMPLES] = [5, 160];
/** Of the range: a smaller change between samples is none. */
const FAINT = 1e-7;

/** A scalar at time 0. */
export interface ScalarSurvey extends Omit<ScalarSettings, 'length'> {
  /** Its difference from the level. */
  field: Field;
  /** The region to be meshed. */
  bounds: Bounds;
}

interface Samples {
  bounds: Bounds;
  points: Float64Array;
  values: Float64Array;
}

function samplesOf(sample: Sampler, bounds: Bounds): Samples {
  const points = gridPoints({ bounds, columns: SAMPLES, rows: SAMPLES });
  return {
    bounds,
    points,
    values: new Float64Array(SAMPLES ** 2).map((_, i) => sample(points[2 * i], points[2 * i + 1])),
  };
}

function extremesOf(all: Samples[]): [least: number, largest: number] {
  let [least, largest] = [Infinity, -Infinity];
  for (const { values } of all)
    for (const value of values)
      if (Number.isFinite(value)) [least, largest] = [Math.min(least, value), Math.max(largest, value)];
  return [least, largest];
}

/** The bounds of the samples that differ from a neighbour; not finite if there are none. */
function variationOf({ bounds, points, values }: Samples, threshold: number): Bounds {
  const found: Bounds = [Infinity, Infinity, -Infinity, -Infinity];
  values.forEach((value, i) => {
    const differs = (other: number): boolean => !(Math.abs(values[other] - value) <= threshold);
    if (!(((i + 1) % SAMPLES > 0 && differs(i + 1)) || (i + SAMPLES < values.length && differs(i + SAMPLES))))
      return;
    for (const k of [0, 1]) {
      const spacing = (bounds[k + 2] - bounds[k]) / SAMPLES;
      found[k] = Math.min(found[k], points[2 * i + k] - spacing);
      found[k + 2] = Math.max(found[k + 2], points[2 * i + k] + 2 * spacing);
    }
  });
  return found;
}

/** Where a flow is, and along which axes its fluid goes on for ever. */
export interface Extent {
  bounds: Bounds;
  isOpen: [x: boolean, y: boolean];
  /** With the scalar's own cell. */
  periodicity?: Periodicity;
}

function widened({ bounds, isOpen }: Extent, factor: number): Bounds {
  const [center, half] = [centerOf(bounds), (factor * extentOf(bounds)) / 2];
  return bounds.map((bound, i) => (isOpen[i & 1] ? center[i & 1] + (i < 2 ? -half : half) : bound)) as Bounds;
}

export function surveyScalar(name: string, scalar: Scalar, extent: Extent): ScalarSurvey {
  const { periodicity, isOpen } = extent;
  const raw: Sampler = (x, y) =>
    periodicity ? scalar.initial(periodicity.wrap(x, 0), periodicity.wrap(y, 1)) : scalar.initial(x, y);
  const checked: Sampler = (x, y) => {
    const value = raw(x, y);
    return Number.isFinite(value) ? value : checkFinite(`scalars.${name}.initial at (${x}, ${y})`, value);
  };
  const home = scalar.bounds ?? extent.bounds;
  const rounds = isOpen.includes(true) ? DOUBLINGS : 0;
  const all = [
    samplesOf(checked, home),
    ...Array.from({ length: rounds }, (_, k) => samplesOf(raw, widened({ bounds: home, isOpen }, 2 << k))),
  ];
  const [least, largest] = extremesOf(all);
  const variations = all.map((samples) => variationOf(samples, FAINT * (largest - least)));
  const [found, outermost] = [unionOf(variations), all[rounds]];
  const isLocal = isOpen.every(
    (open, k) => !open || (found[k] > outermost.bounds[k] && found[k + 2] < outermost.bounds[k + 2]),
  );
  const isFound = isLocal && found[0] < found[2];
  const [low, high] = isLocal ? [least, largest] : extremesOf([all[0]]);
  const level = isLocal && isOpen[0] ? outermost.values[0] : low;
  // Coarse samples overstate the bounds of what a finer rectangle holds whole.
  const tight = variations.filter(
    (box, k) =>
      !variations.slice(0, k).some((_, j) => holds(all[j].bounds, box, extentOf(all[k].bounds) / SAMPLES)),
  );
  const bounds = scalar.bounds ?? (isFound ? unionOf(tight) : home);
  const radius = extentOf(bounds) / 2;
  return {
    name,
    diffusivity: scalar.diffusivity ?? 0,
    level,
    range: high - low,
    isLocal,
    field: {
      vorticity: (x, y) => checked(x, y) - level,
      bounds: UNBOUNDED,
      features: [{ center: centerOf(bounds), radius }],
    },
    bounds,
  };
}

function holds(outer: Bounds, inner: Bounds, spacing: number): boolean {
  const [minX, minY, maxX, maxY] = padded(outer, 3 * spacing);
  return inner[0] >= minX && inner[1] >= minY && inner[2] <= maxX && inner[3] <= maxY;
}
