// Products of Legendre polynomials on a cell.
import type { Bounds } from '../../geometry/bounds.js';
import { checkInteger } from '../../numerics/checks.js';
import { legendre } from '../../numerics/legendre.js';
import type { Cell } from './cells.js';

const MAX_ORDER = 16;

/** The number of polynomials of degree below `order`. */
export function termCount(order: number): number {
  return (order * (order + 1)) / 2;
}

export function checkOrder(name: string, order: unknown): number {
  return checkInteger(name, order, 1, MAX_ORDER);
}

/** Returns what writes the products Pₖ(x)·Pₗ(y) with k + l < order, scaled to a cell, into a buffer that it reuses. */
export function basisOf(
  [minX, minY, maxX, maxY]: Bounds,
  order: number,
): (x: number, y: number) => Float64Array {
  const [alongX, alongY, products] = [order, order, termCount(order)].map(
    (length) => new Float64Array(length),
  );
  return (x, y) => {
    legendre((2 * x - minX - maxX) / (maxX - minX), alongX);
    legendre((2 * y - minY - maxY) / (maxY - minY), alongY);
    for (let degree = 0, term = 0; degree < order; degree++)
      for (let l = 0; l <= degree; l++) products[term++] = alongX[degree - l] * alongY[l];
    return products;
  };
}

/** For each basis function, its values at the cell's points. */
export function basisRows(cell: Cell, points: ArrayLike<number>, order: number): Float64Array[] {
  const basis = basisOf(cell.bounds, order);
  const rows = Array.from({ length: termCount(order) }, () => new Float64Array(cell.members.length));
  cell.members.forEach((point, j) =>
    basis(points[2 * point], points[2 * point + 1]).forEach((value, term) => (rows[term][j] = value)),
  );
  return rows;
}
