import { checkInteger, checkOptions, checkPointCount, MAX_POINTS } from '../numerics/checks.js';
import { checkBounds, type Bounds } from './bounds.js';

/** A rectangle cut into equal cells. Values stand at the cells' centres, row by row from the bottom. */
export interface Grid {
  /** The rectangle. */
  bounds: Bounds;
  /** The number of cells along x. */
  columns: number;
  /** The number of cells along y. */
  rows: number;
}

/** The centres of a grid's cells, row by row from the bottom: targets for sampling any flow. */
export function gridPoints(grid: Grid): Float64Array {
  checkOptions('The grid', grid, ['bounds', 'columns', 'rows']);
  const [minX, minY, maxX, maxY] = checkBounds('bounds', grid.bounds);
  const columns = checkInteger('columns', grid.columns, 1, MAX_POINTS);
  const rows = checkInteger('rows', grid.rows, 1, MAX_POINTS);
  checkPointCount('The grid', columns * rows);
  const points = new Float64Array(2 * columns * rows);
  for (let row = 0, i = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      points[i++] = minX + ((column + 0.5) / columns) * (maxX - minX);
      points[i++] = minY + ((row + 0.5) / rows) * (maxY - minY);
    }
  }
  return points;
}
