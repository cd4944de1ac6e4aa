// Warnings of a field that jumps between the opposite edges of a periodic cell.
import type { Bounds } from '../geometry/bounds.js';
import type { Periodicity } from '../geometry/periodicity.js';
import { largestMagnitude } from '../numerics/arrays.js';
import { cutOffWarning } from './cut-off.js';
import { featuresOf, samplerOf, type Feature, type Field, type Sampler } from './field.js';
import { peakNear } from './peak-near.js';
import { repeated, repeatsOf, SAME_VALUE, SAMPLES, samplesOf } from './repeated.js';

/** A jump of less than this fraction of the range is none. */
const NOTABLE = 3 * SAME_VALUE;
/** The edges are sampled this fraction of a period inside the cell, which is just more than the rounding of a far one. */
const INSET = 1e-8;

/**
 * The jump between the two ends of a line across the cell, as a fraction of the function's range.
 *
 * @param range What a grid over the cell has found. Any small vortex beside the seam is added to it here.
 */
function jumpAcross(at: (distance: number) => number, length: number, range: number): number {
  const inset = INSET * length;
  const gapAt = (distance: number): number => at(distance) - at(length - distance);
  const gap = Math.abs(gapAt(inset));
  if (!(gap > NOTABLE * range)) return 0;
  // The part of the gap that grows with the distance from the seam is a slope.
  const jump = Math.min(gap, Math.abs(2 * gapAt(inset) - gapAt(2 * inset)));
  const rises = [
    (distance: number) => at(inset + distance) - at(inset),
    (distance: number) => at(length - inset - distance) - at(length - inset),
  ].map((rise) => peakNear(rise, length));
  return jump / Math.max(range, gap, ...rises);
}

/**
 * A warning if a function jumps at the edges of this cell.
 *
 * @param subject Its name in the message.
 * @param features The edges are also sampled level with these.
 */
export function seamWarning(
  subject: string,
  sample: Sampler,
  cell: Bounds,
  { lengths }: Periodicity,
  features: readonly Feature[] = [],
): string | undefined {
  const inside = samplesOf(sample, cell);
  const range = Math.max(...inside) - Math.min(...inside);
  for (const [k, length] of lengths.entries()) {
    if (length === 0) continue;
    const [start, end] = [cell[1 - k], cell[3 - k]];
    const places = Array.from(
      { length: 4 * SAMPLES },
      (_, i) => start + ((i + 0.5) / (4 * SAMPLES)) * (end - start),
    ).concat(
      features
        // A dipole is zero on its axis, so the line passes beside the centre.
        .map(({ center, radius }) => center[1 - k] + radius / 3)
        .filter((along) => along > start && along < end),
    );
    const jump = largestMagnitude(
      [...new Set(places)].map((along) =>
        jumpAcross(
          (distance) => (k ? sample(along, cell[k] + distance) : sample(cell[k] + distance, along)),
          length,
          range,
        ),
      ),
    );
    if (jump > NOTABLE)
      return `${subject} does not match across the period: between ${'xy'[k]} = ${cell[k]} and ${cell[k] + length} it jumps by ${Number((100 * jump).toPrecision(2))}% of its range, and the flow keeps that jump. Check the period and the bounds.`;
  }
  return undefined;
}

/** A warning if the periodic field jumps at the seam, or is cut off elsewhere. */
export function mismatchWarning(field: Field, periodicity: Periodicity): string | undefined {
  const { bounds } = field;
  const repeats = repeatsOf(field, periodicity);
  const counts = (x: number, y: number): boolean =>
    y > periodicity.heights[0] &&
    y < periodicity.heights[1] &&
    [x, y].every((coordinate, k) => !repeats[k] || (coordinate >= bounds[k] && coordinate <= bounds[k + 2]));
  const cell = bounds.map((bound, i) =>
    i > 1 && periodicity.lengths[i - 2] ? bounds[i - 2] + periodicity.lengths[i - 2] : bound,
  );
  const sample = samplerOf(repeated(field, periodicity));
  return (
    seamWarning('The field', sample, cell as Bounds, periodicity, featuresOf(field)) ??
    cutOffWarning(field, counts)
  );
}
