import { checkField, samplerOf, type Field } from '../../fields/field.js';
import { checkBounds, type Bounds } from '../../geometry/bounds.js';
import { checkInteger, checkOptions, MAX_POINTS } from '../../numerics/checks.js';
import { seededRandom } from '../../numerics/random.js';

/** Options of {@link adaptiveRandomGrid}. */
export interface RandomGridOptions {
  /** The number of points. */
  count: number;
  /** The rectangle that the points fill. Default: the field's bounds. */
  bounds?: Bounds;
  /** The seed of the random numbers. The same seed gives the same points. Default 1. */
  seed?: number;
}

/** Strain's adaptive random grid: a quarter of the points go one to each cell of a square grid, and the rest to the cells in proportion to |ω|. */
export function adaptiveRandomGrid(field: Field, options: RandomGridOptions): Float64Array {
  checkField('field', field);
  checkOptions('adaptiveRandomGrid', options, ['count', 'bounds', 'seed']);
  const count = checkInteger('count', options.count, 4, MAX_POINTS);
  const [minX, minY, maxX, maxY] = checkBounds('bounds', options.bounds ?? field.bounds);
  const random = seededRandom(checkInteger('seed', options.seed ?? 1, 0, 2 ** 32 - 1));
  const side = Math.round(Math.sqrt(count / 4));
  const pointIn = (cell: number): [number, number] => [
    minX + (((cell % side) + random()) / side) * (maxX - minX),
    minY + ((Math.floor(cell / side) + random()) / side) * (maxY - minY),
  ];
  const points = Array.from({ length: side * side }, (_, cell) => pointIn(cell));
  const sample = samplerOf(field);
  const found = points.map(([x, y]) => Math.abs(sample(x, y)));
  const sizes = found.some(Boolean) ? found : found.map(() => 1);
  const total = sizes.reduce((sum, size) => sum + size);
  let passed = 0;
  sizes.forEach((size, cell) => {
    passed += size;
    while (points.length < Math.round(side * side + ((count - side * side) * passed) / total))
      points.push(pointIn(cell));
  });
  return Float64Array.from(points.flat());
}
