// What a picture's colours show.
import { sampleFlow, type Quantity } from '../analysis/quantities.js';
import { gridPoints, type Grid } from '../geometry/grid.js';
import { largestMagnitude } from '../numerics/arrays.js';
import { checkArray, checkOptions, checkPositive, checkValues } from '../numerics/checks.js';
import { rangeOf, type ColorRange } from './colors.js';
import type { Contents } from './scene.js';

/** Values at `gridPoints(grid)`, such as Lyapunov exponents. */
export interface GridValues {
  /** The grid. */
  grid: Grid;
  /** The value in each cell, or NaN where there is none. */
  values: ArrayLike<number>;
  /** A label to write above the colour bar. */
  label?: string;
}

const SYMBOLS = new Map([
  ['vorticity', 'ω'],
  ['streamFunction', 'ψ'],
  ['pressure', 'p'],
  ['okuboWeiss', 's² − ω²'],
]);

export const labelOf = (quantity: Quantity | GridValues): string =>
  typeof quantity === 'string' ? (SYMBOLS.get(quantity) ?? quantity) : (quantity.label ?? '');

/** The value a fraction of the way from one to another, either of which may be missing. */
const between = (a: number, b: number, fraction: number): number =>
  Number.isNaN(a) ? b : Number.isNaN(b) ? a : a + fraction * (b - a);

/** Bilinear between the cells' centres that have values, so that colours reach up to a wall. It is 0 away from those. */
function interpolated(given: GridValues, targets: Float64Array): Float64Array {
  checkOptions('quantity', given, ['grid', 'values', 'label']);
  const { grid, values } = given;
  checkArray('quantity.values', values);
  const filled = Array.from(values, (value) => (Number.isNaN(value) ? 0 : value));
  checkValues('quantity.values', filled, gridPoints(grid).length / 2, 'one value a cell of its grid');
  const { bounds, columns, rows } = grid;
  return new Float64Array(targets.length / 2).map((_, i) => {
    const [s, t] = [0, 1].map((k) => (targets[2 * i + k] - bounds[k]) / (bounds[k + 2] - bounds[k]));
    if (Math.min(s, t) < 0 || Math.max(s, t) > 1) return 0;
    const [x, y] = [Math.max(0, s * columns - 0.5), Math.max(0, t * rows - 0.5)];
    const at = (right: number, up: number): number =>
      values[Math.min(rows - 1, Math.floor(y) + up) * columns + Math.min(columns - 1, Math.floor(x) + right)];
    const along = (up: number): number => between(at(0, up), at(1, up), x % 1);
    return between(along(0), along(1), y % 1) || 0;
  });
}

export function valuesOf(
  contents: Contents,
  quantity: Quantity | GridValues,
  targets: Float64Array,
): Float64Array {
  if (typeof quantity !== 'string') return interpolated(quantity, targets);
  if (quantity === 'vorticity' || quantity === 'streamFunction')
    return contents[quantity as 'vorticity'](targets);
  if (!contents.flow) throw new TypeError(`A picture of ${quantity} needs a flow.`);
  return sampleFlow(contents.flow, quantity, targets);
}

/** The user's range, or one for the values. */
export function colorRangeOf(
  contents: Contents,
  quantity: Quantity | GridValues,
  values: Float64Array,
  given?: number | ArrayLike<number>,
): ColorRange {
  if (given && typeof given === 'object') {
    checkValues('range', given, 2, 'the lowest and the highest value');
    if (given[0] < given[1]) return [given[0], given[1]];
    throw new RangeError(`range must rise, but is [${given[0]}, ${given[1]}].`);
  }
  if (given === undefined && quantity !== 'vorticity') return rangeOf(values);
  const size = checkPositive(
    'range',
    given ??
      contents.range ??
      (Math.max(largestMagnitude(values), largestMagnitude(contents.mesh?.vorticity ?? [])) || 1),
  );
  return [-size, size];
}
