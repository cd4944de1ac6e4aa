// Strain's local correction: near a target, a cell's weights are changed so that they integrate polynomials times
// the Biot–Savart kernel exactly.
import { centerOf } from '../../geometry/bounds.js';
import { leastNorm } from '../../numerics/least-norm.js';
import { basisRows, termCount } from './basis.js';
import { cauchyMomentsOf } from './cauchy-moments.js';
import { areaOf, type Cell } from './cells.js';

/** Adds the change in the velocity at (x, y) to `out`, from `offset` on. */
export type Corrector = (x: number, y: number, out: Float64Array, offset: number) => void;

/**
 * With σ = 1/(z − ζ), Σ|wσ|/∫|σ| dA multiplies a cell's error (Strain's Ω_σ). It is near 1 unless the flow has left
 * the cell's points almost on one curve. Past this value the next lower order errs less.
 */
const MAX_CONDITION = 6;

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
  const area = areaOf(cell);
  const [centerX, centerY] = centerOf(cell.bounds);

  /** The weights that are exact for σ times the first `terms` polynomials. */
  const solve = (moments: Float64Array, terms: number): Float64Array => {
    const load = new Float64Array(2 * terms);
    for (let k = 0; k < terms; k++) {
      load[k] = moments[k];
      load[terms + k] = moments[basis.length + k];
      for (let j = 0; j < members.length; j++) {
        rows[k][j] = basis[k][j] * real[j];
        rows[terms + k][j] = basis[k][j] * imaginary[j];
      }
    }
    return leastNorm(rows.slice(0, 2 * terms), load).solution;
  };
  const sizeOf = (rule: Float64Array): number =>
    rule.reduce((sum, weight, j) => sum + Math.abs(weight) * Math.sqrt(real[j] ** 2 + imaginary[j] ** 2), 0);

  return (x, y, out, offset) => {
    // The parts of σ, and 0 at z itself.
    for (let j = 0; j < members.length; j++) {
      const dx = x - points[2 * members[j]],
        dy = y - points[2 * members[j] + 1];
      real[j] = dx / (dx * dx + dy * dy) || 0;
      imaginary[j] = -dy / (dx * dx + dy * dy) || 0;
    }
    // ∫|σ| dA, exact from far away and at the centre of a disc.
    const integral = area / (Math.hypot(x - centerX, y - centerY) + Math.sqrt(area / (4 * Math.PI)));
    const moments = momentsAt(x, y);
    let rule = solve(moments, basis.length);
    for (let lower = order - 1; lower > 0 && sizeOf(rule) > MAX_CONDITION * integral; lower--)
      rule = solve(moments, termCount(lower));
    for (let j = 0; j < members.length; j++) {
      const change = ((rule[j] - weights[members[j]]) * vorticity[members[j]]) / (2 * Math.PI);
      out[offset] += change * imaginary[j];
      out[offset + 1] += change * real[j];
    }
  };
}
