// Strain's local correction: near a target, a cell's weights are changed so that they integrate polynomials times
// the Biot–Savart kernel exactly.
import { leastNorm } from '../../numerics/least-norm.js';
import { cauchyMomentsOf } from './cauchy-moments.js';
import { basisRows, type Cell } from './cells.js';

/** Adds the change in the velocity at (x, y) to `out`, from `offset` on. */
export type Corrector = (x: number, y: number, out: Float64Array, offset: number) => void;

/** Nothing, if the cell has no vorticity. */
export function correctorOf(
  cell: Cell,
  order: number,
  points: Float64Array,
  weights: Float64Array,
  vorticity: Float64Array,
): Corrector | undefined {
  const { members } = cell;
  if (members.every((point) => vorticity[point] === 0)) return undefined;
  const basis = basisRows(cell, points, order);
  const momentsAt = cauchyMomentsOf(cell.bounds, order);
  const [real, imaginary, ...rows] = Array.from(
    { length: 2 + 2 * basis.length },
    () => new Float64Array(members.length),
  );
  return (x, y, out, offset) => {
    // The parts of 1/(z − ζ), and 0 at z itself.
    for (let j = 0; j < members.length; j++) {
      const dx = x - points[2 * members[j]],
        dy = y - points[2 * members[j] + 1];
      real[j] = dx / (dx * dx + dy * dy) || 0;
      imaginary[j] = -dy / (dx * dx + dy * dy) || 0;
    }
    for (let k = 0; k < rows.length; k++) {
      const part = k < basis.length ? real : imaginary,
        polynomial = basis[k % basis.length];
      for (let j = 0; j < members.length; j++) rows[k][j] = polynomial[j] * part[j];
    }
    const { solution } = leastNorm(rows, momentsAt(x, y));
    for (let j = 0; j < members.length; j++) {
      const change = ((solution[j] - weights[members[j]]) * vorticity[members[j]]) / (2 * Math.PI);
      out[offset] += change * imaginary[j];
      out[offset + 1] += change * real[j];
    }
  };
}
