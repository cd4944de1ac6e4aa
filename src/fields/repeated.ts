// A field as a periodic flow sees it. Along an axis where its bounds are one period, or where it repeats by itself, one
// cell of it is taken. Along any other, it is added to its images.
import type { Bounds } from '../geometry/bounds.js';
import { gridPoints } from '../geometry/grid.js';
import type { Periodicity } from '../geometry/periodicity.js';
import { largestMagnitude } from '../numerics/arrays.js';
import {
  featuresOf,
  isSmooth,
  samplerOf,
  smoothIf,
  UNBOUNDED,
  type Feature,
  type Field,
  type PeriodicField,
  type Sampler,
} from './field.js';

export const SAMPLES = 64;
/** Bounds that differ from a period by less than this fraction of it count as one period. */
export const SAME_LENGTH = 1e-6;
/**
 * The images are summed this fraction of a period to one side. A term whose own bounds are one period would otherwise
 * count twice on them.
 */
const NUDGE = 1e-11 * Math.SQRT2;
/** Two values count as the same if they differ by less than this fraction of the peak. */
export const SAME_VALUE = 1e-3;
/** The most images of a field that are added up at a point. */
const MOST_IMAGES = 400;

export function samplesOf(sample: Sampler, bounds: Bounds): number[] {
  const grid = gridPoints({ bounds, columns: SAMPLES, rows: SAMPLES });
  return Array.from({ length: grid.length / 2 }, (_, i) => sample(grid[2 * i], grid[2 * i + 1]));
}

/** For each axis, whether one cell of the field is taken as it is. */
export function repeatsOf(field: Field, { lengths }: Periodicity): boolean[] {
  const { bounds } = field;
  const sample = samplerOf(field);
  return lengths.map((length, k) => {
    const excess = bounds[k + 2] - bounds[k] - length;
    if (length === 0 || excess < SAME_LENGTH * length) return length > 0 && excess > -SAME_LENGTH * length;
    const overlap = bounds.with(k + 2, bounds[k] + excess) as Bounds;
    const changes = samplesOf((x, y) => sample(x + (1 - k) * length, y + k * length) - sample(x, y), overlap);
    // Tails that are both faint are alike too, but must be added.
    return largestMagnitude(changes) < SAME_VALUE * largestMagnitude(samplesOf(sample, overlap));
  });
}

function featuresIn(field: Field, periodicity: Periodicity): Feature[] {
  const [columns, rows] = periodicity.lengths.map((length) => (length > 0 ? [-length, 0, length] : [0]));
  return featuresOf(field).flatMap(({ center, radius }) => {
    const [x, y] = periodicity.wrapped(center);
    return columns.flatMap((dx) => rows.map((dy): Feature => ({ center: [x + dx, y + dy], radius })));
  });
}

/** The period that a field says it has. */
export const ownPeriodOf = (field: Field): readonly number[] | undefined =>
  (field as Partial<PeriodicField>).period;

/** A field that has a period of its own, laid side by side to fill a cell that is a multiple of that. */
export function tiled(field: Field, { lengths }: Periodicity): Field {
  const { bounds } = field;
  const sides = [0, 1].map((k) => bounds[k + 2] - bounds[k]);
  const [columns, rows] = lengths.map((length, k) => {
    const count = Math.round(length / sides[k]);
    const fits = [ownPeriodOf(field)?.[k] ?? 0, length / count].every(
      (side) => Math.abs(side / sides[k] - 1) < SAME_LENGTH,
    );
    return fits ? count : 1;
  });
  if (columns * rows === 1) return field;
  if (columns * rows > MOST_IMAGES)
    throw new RangeError(
      `The cell holds ${columns * rows} periods of the field, past the limit of ${MOST_IMAGES}.`,
    );
  const inFirst = (coordinate: number, k: number): number =>
    coordinate > bounds[k + 2] ? bounds[k] + ((coordinate - bounds[k]) % sides[k]) : coordinate;
  return smoothIf(isSmooth(field), {
    vorticity: (x: number, y: number) => field.vorticity(inFirst(x, 0), inFirst(y, 1)),
    bounds: [bounds[0], bounds[1], bounds[2] + (columns - 1) * sides[0], bounds[3] + (rows - 1) * sides[1]],
    features: featuresOf(field).flatMap(({ center: [x, y], radius }) =>
      Array.from({ length: columns * rows }, (_, i): Feature => ({
        center: [x + (i % columns) * sides[0], y + Math.floor(i / columns) * sides[1]],
        radius,
      })),
    ),
  });
}

/** The periodic field, which has no bounds along its periods. */
export function repeated(field: Field, periodicity: Periodicity): Field {
  const { bounds } = field;
  const { lengths, inverses, isStrip } = periodicity;
  const sample = samplerOf(field);
  const repeats = repeatsOf(field, periodicity);
  const counts = lengths.map((_, k) =>
    repeats[k] ? 1 : Math.ceil((bounds[k + 2] - bounds[k]) * inverses[k]) || 1,
  );
  if (counts[0] * counts[1] > MOST_IMAGES) {
    throw new RangeError(
      `The field's bounds hold ${counts[0] * counts[1]} cells of the period, past the limit of ${MOST_IMAGES}.`,
    );
  }
  const firstImage = (coordinate: number, k: number): number => {
    if (lengths[k] === 0) return coordinate;
    const turns = (coordinate - bounds[k]) * inverses[k] + (repeats[k] ? 0 : NUDGE);
    return Math.min(
      bounds[k] + lengths[k] * (turns - Math.floor(turns)),
      repeats[k] ? bounds[k + 2] : Infinity,
    );
  };
  const vorticity = (x: number, y: number): number => {
    const [left, bottom] = [firstImage(x, 0), firstImage(y, 1)];
    let sum = 0;
    for (let row = 0; row < counts[1]; row++)
      for (let column = 0; column < counts[0]; column++)
        sum += sample(left + column * lengths[0], bottom + row * lengths[1]);
    return sum;
  };
  return smoothIf(isSmooth(field), {
    vorticity,
    bounds: isStrip ? [UNBOUNDED[0], bounds[1], UNBOUNDED[2], bounds[3]] : UNBOUNDED,
    features: featuresIn(field, periodicity),
  });
}
