import {
  checkChoice,
  checkOptions,
  checkPoints,
  checkPositive,
  checkValues,
} from '../../../numerics/checks.js';
import { readSumSettings, type AccuracyOptions } from '../../../wasm/sum-options.js';
import { Cell, LEAST_SIZE, type Ewald } from './cell.js';
import { classicalPlan } from './classical.js';
import { pmePlan } from './pme.js';
import { wrappedPoints } from './wrapping.js';

/** Options of {@link ewald}. */
export interface EwaldOptions extends AccuracyOptions {
  /**
   * The method of summation. `'pme'` is smooth particle-mesh Ewald. `'treecode'` is the classical sum, with the
   * treecode in real space. Default: whichever is expected to be faster.
   */
  method?: 'treecode' | 'pme';
}

const PLANS = { treecode: classicalPlan, pme: pmePlan };
const MAX_CHARGES = 2_000_000;
/** The error estimates are for random charges. Those of a lattice add up, so the sums aim this far below the tolerance. */
const MARGIN = 30;
/** Results below this fraction of their usual size are summed again, more tightly. */
const SMALL = 0.2;

/** The virial is a derivative of the energy, and errs by about this many times as much. */
const VIRIAL_GAIN = 10;

function cellOf(points: ArrayLike<number>, charges: ArrayLike<number>, side: number): Cell {
  const count = checkPoints('points', points, 3);
  checkValues('charges', charges, count, 'one a point');
  checkPositive('boxLength', side);
  if (count > MAX_CHARGES)
    throw new RangeError(`${count} charges are past the limit of ${MAX_CHARGES} for the Ewald sum.`);
  const own = Float64Array.from(charges);
  const [net, gross] = [Number, Math.abs].map((f) => own.reduce((sum, charge) => sum + f(charge), 0));
  if (Math.abs(net) > 1e-9 * gross)
    throw new RangeError(
      `The cell is not neutral: its charges add up to ${net}, so its periodic energy is infinite.`,
    );
  return new Cell(wrappedPoints(points, side), own);
}

function evaluate(cell: Cell, options: EwaldOptions, withForces: boolean): Ewald {
  checkOptions('The Ewald sum', options, ['method', 'tolerance', 'threads']);
  const { tolerance, threads } = readSumSettings(options);
  const methods = Object.keys(PLANS) as (keyof typeof PLANS)[];
  const allowed = options.method === undefined ? methods : [checkChoice('method', options.method, methods)];
  const { count, squares, spacing } = cell;
  if (squares === 0) return { energy: 0, forces: new Float64Array(3 * count), virial: new Float64Array(9) };
  const sumTo = (error: number): Ewald =>
    allowed
      .map((method) => PLANS[method](cell, Math.max(1e-14, error)))
      .reduce((best, plan) => (plan.cost < best.cost ? plan : best))
      .run(withForces, threads);

  const result = sumTo(tolerance / MARGIN);
  const unit = squares / Math.sqrt(count) / spacing;
  const force = Math.sqrt(result.forces.reduce((sum, component) => sum + component * component, 0));
  const derivatives = Math.min(force * spacing, Math.hypot(...result.virial) / VIRIAL_GAIN);
  const size = Math.min(Math.abs(result.energy), withForces ? derivatives : Infinity) / unit;
  return size < SMALL ? sumTo((tolerance * Math.max(size, LEAST_SIZE)) / MARGIN) : result;
}

/** The energy alone, as {@link ewald} gives it. */
export function ewaldEnergy(
  points: ArrayLike<number>,
  charges: ArrayLike<number>,
  boxLength: number,
  options: EwaldOptions = {},
): number {
  return checked(evaluate(cellOf(points, charges, boxLength), options, false).energy / boxLength);
}

/**
 * The energy, forces and virial of a neutral cubic cell of a periodic lattice. Points outside the cell are wrapped into
 * it, and charges that coincide do not act on each other. Nor do images that coincide but for rounding.
 *
 * `tolerance` is the relative error of the energy, and of the forces in the L2 norm. With the mean spacing a and
 * the mean square charge q², forces count as at least 0.01·q²/a² each, and the energy as at least 0.01·√N·q²/a.
 *
 * @example
 * ```ts
 * import { ewald } from 'trivortex/treecode';
 *
 * // Caesium chloride, in a cube of side 1.
 * const { energy } = ewald([0, 0, 0, 0.5, 0.5, 0.5], [1, -1], 1);
 * console.log((-energy * Math.sqrt(3)) / 2); // Its Madelung constant, 1.76267.
 * ```
 */
export function ewald(
  points: ArrayLike<number>,
  charges: ArrayLike<number>,
  boxLength: number,
  options: EwaldOptions = {},
): Ewald {
  const { energy, forces, virial } = evaluate(cellOf(points, charges, boxLength), options, true);
  return {
    energy: checked(energy / boxLength),
    forces: forces.map((force) => checked(force / boxLength ** 2)),
    virial: virial.map((entry) => entry / boxLength),
  };
}

function checked(value: number): number {
  if (Number.isFinite(value)) return value;
  throw new RangeError('The sum overflows: some charges are too close or too large. Rescale the problem.');
}
