// Warnings of a field that jumps between the opposite edges of a periodic cell.
import type { Bounds } from '../geometry/bounds.js';
import type { Periodicity } from '../geometry/periodicity.js';
import { largestMagnitude } from '../numerics/arrays.js';
import { cutOffWarning } from './cut-off.js';
import { samplerOf, type Field, type Sampler } from './field.js';
import { repeated, repeatsOf, SAME_LENGTH, SAME_VALUE, SAMPLES, samplesOf } from './repeated.js';

/** A warning if a function jumps at the edges of this cell. @param subject Its name in the message. */
export function seamWarning(
  subject: string,
  sample: Sampler,
  cell: Bounds,
  { lengths }: Periodicity,
): string | undefined {
  const inside = samplesOf(sample, cell);
  for (const [k, length] of lengths.entries()) {
    if (length === 0) continue;
    const inset = SAME_LENGTH * length;
    const sides = [cell[k] + inset, cell[k] + length - inset].map((across) =>
      Array.from({ length: 4 * SAMPLES }, (_, i) => {
        const along = cell[1 - k] + ((i + 0.5) / (4 * SAMPLES)) * (cell[3 - k] - cell[1 - k]);
        return k ? sample(along, across) : sample(across, along);
      }),
    );
    const all = [...inside, ...sides.flat()];
    const jump =
      largestMagnitude(sides[0].map((value, i) => value - sides[1][i])) /
      (Math.max(...all) - Math.min(...all));
    if (jump > 3 * SAME_VALUE)
      return `${subject} does not match across the period: between ${'xy'[k]} = ${cell[k]} and ${cell[k] + length} it jumps by ${Number((100 * jump).toPrecision(2))}% of its range, and the flow keeps that jump. Check the period and the bounds.`;
  }
  return undefined;
}

/** A warning if the periodic field jumps at the seam, or is cut off elsewhere. */
export function mismatchWarning(field: Field, periodicity: Periodicity): string | undefined {
  const { bounds } = field;
  const repeats = repeatsOf(field, periodicity);
  const counts = (x: number, y: number): boolean =>
    [x, y].every((coordinate, k) => !repeats[k] || (coordinate >= bounds[k] && coordinate <= bounds[k + 2]));
  const cell = bounds.map((bound, i) =>
    i > 1 && periodicity.lengths[i - 2] ? bounds[i - 2] + periodicity.lengths[i - 2] : bound,
  );
  return (
    seamWarning('The field', samplerOf(repeated(field, periodicity)), cell as Bounds, periodicity) ??
    cutOffWarning(field, counts)
  );
}
