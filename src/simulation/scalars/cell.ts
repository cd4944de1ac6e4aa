// Which period of a scalar a periodic flow takes. It is the flow's own cell, unless the scalar is a spot, which may lie
// across the cell's edge or beside the cell. Then it is the period round that spot.
import { centerOf, type Bounds } from '../../geometry/bounds.js';
import { gridPoints } from '../../geometry/grid.js';
import { Periodicity } from '../../geometry/periodicity.js';
import { largestMagnitude } from '../../numerics/arrays.js';
import type { Scalar } from './scalars.js';

/** A spot is looked for this many periods to each side of the cell, on a grid of this side. */
const [REACH, SAMPLES] = [2, 320];
/** Of its height. A spot ends at the first of these at which it fits in a period. */
const EDGES = [1e-3, 0.1];

/** The middle of the spot along an axis, if the scalar is the same far to both sides. */
function middleOfSpot(
  values: Float64Array,
  bounds: Bounds,
  axis: number,
  period: number,
): number | undefined {
  const lineAt = (index: number): number[] =>
    Array.from({ length: SAMPLES }, (_, i) => values[axis ? index * SAMPLES + i : i * SAMPLES + index]);
  const far = lineAt(0);
  const heights = far.map((_, index) => largestMagnitude(lineAt(index).map((value, i) => value - far[i])));
  const spacing = (bounds[axis + 2] - bounds[axis]) / SAMPLES;
  for (const edge of EDGES) {
    const limit = edge * largestMagnitude(heights);
    const [first, last] = [heights.findIndex((h) => h > limit), heights.findLastIndex((h) => h > limit)];
    if (first > 1 && last < SAMPLES - 1 && (last - first) * spacing <= period)
      return bounds[axis] + ((first + last + 1) / 2) * spacing;
  }
  return undefined;
}

/** @param cell The flow's, which in a strip is as high as its vorticity. */
export function cellOf(scalar: Scalar, cell: Bounds, { lengths, isStrip }: Periodicity): Periodicity {
  const reach = cell.map((bound, i) => bound + (i < 2 ? -REACH : REACH) * lengths[i & 1]) as Bounds;
  const search = (): (number | undefined)[] => {
    const points = gridPoints({ bounds: reach, columns: SAMPLES, rows: SAMPLES });
    const values = new Float64Array(SAMPLES ** 2).map((_, i) =>
      scalar.initial(points[2 * i], points[2 * i + 1]),
    );
    return lengths.map((length, axis) => middleOfSpot(values, reach, axis, length));
  };
  const middles = scalar.bounds ? centerOf(scalar.bounds) : search();
  const origin = lengths.map((length, axis) => (middles[axis] ?? cell[axis] + length / 2) - length / 2);
  return new Periodicity(isStrip ? [lengths[0]] : [lengths[0], lengths[1]], origin);
}
