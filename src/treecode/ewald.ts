// Ewald's sum for a periodic cube: 1/r = erfc(αr)/r, summed over near images by the treecode, + erf(αr)/r, summed over wave vectors.
import { checkOptions, checkPoints, checkPositive, checkValues } from '../numerics/checks.js';
import { erfc } from '../numerics/erfc.js';
import { readSumSettings, type AccuracyOptions } from '../wasm/sum-options.js';
import { kernelOf, type Kernel } from './kernel.js';
import { reciprocalSum } from './reciprocal.js';
import { sum, sumWithGradients } from './sum.js';

/** The electrostatics of one cell of a periodic lattice, with conducting surroundings and no 4π. */
export interface Ewald {
  /** The energy of a cell. */
  energy: number;
  /** On each charge: x0, y0, z0, x1, … */
  forces: Float64Array;
  /** The tensor Σ r ⊗ F of the pairs, row by row. Its trace is the energy. */
  virial: Float64Array;
}

/** The cost grows as the power 3/2 of the number of charges. */
const MAX_CHARGES = 500_000;

function screened(alpha: number): Kernel {
  const bell = (squared: number): number => (alpha / Math.sqrt(Math.PI)) * Math.exp(-alpha * alpha * squared);
  const potential = (squared: number): number => erfc(alpha * Math.sqrt(squared)) / Math.sqrt(squared);
  const slope = (squared: number): number => -(potential(squared) + 2 * bell(squared)) / squared;
  return kernelOf({
    form: 'scalar',
    potential,
    slope,
    recurrence: { nu: 1, source: -2, fromB: -2 * alpha * alpha, companion: bell },
    length: 1 / alpha,
    widest: 1.5 / alpha,
  });
}

/** The charges, then their images within `cutoff` of the cell. */
function withImages(
  points: Float64Array,
  charges: ArrayLike<number>,
  side: number,
  cutoff: number,
): [Float64Array, Float64Array] {
  const [places, weights] = [Array.from(points), Array.from(charges)];
  for (let image = 0; image < 27; image++) {
    const shift = [1, 3, 9].map((step) => ((Math.floor(image / step) % 3) - 1) * side);
    for (let i = 0; shift.some(Boolean) && i < charges.length; i++) {
      const place = shift.map((offset, k) => points[3 * i + k] + offset);
      if (place.reduce((squared, x) => squared + Math.max(0, Math.abs(x) - side / 2) ** 2, 0) >= cutoff ** 2)
        continue;
      places.push(...place);
      weights.push(charges[i]);
    }
  }
  return [new Float64Array(places), new Float64Array(weights)];
}

function evaluate(
  given: ArrayLike<number>,
  charges: ArrayLike<number>,
  side: number,
  options: AccuracyOptions,
  withForces: boolean,
): Ewald {
  checkOptions('The Ewald sum', options, ['tolerance', 'threads']);
  const { tolerance, threads } = readSumSettings(options);
  const count = checkPoints('points', given, 3);
  checkValues('charges', charges, count, 'one a point');
  checkPositive('boxLength', side);
  if (count > MAX_CHARGES)
    throw new RangeError(`${count} charges are past the limit of ${MAX_CHARGES} for the Ewald sum.`);
  const total = (of: (charge: number) => number): number =>
    Array.from(charges).reduce((all, charge) => all + of(charge), 0);
  if (Math.abs(total(Number)) > 1e-9 * total(Math.abs)) {
    throw new RangeError(
      `The cell is not neutral: its charges add up to ${total(Number)}, so its periodic energy is infinite.`,
    );
  }

  // Both sums are cut where their terms have fallen by exp(−decay²). The cutoff balances their costs.
  const points = Float64Array.from(given, (x) => x - side * Math.round(x / side));
  const decay = Math.sqrt(6 - Math.log(tolerance));
  const cutoff = side * Math.min(1, (0.5 * decay) / count ** (1 / 6));
  const alpha = decay / cutoff;
  const [images, imageCharges] = withImages(points, charges, side, cutoff);
  const result = reciprocalSum(points, charges, side, alpha, 2 * alpha * decay, withForces);
  const [kernel, accuracy] = [screened(alpha), { tolerance: Math.max(1e-12, tolerance / 100), threads }];
  const near = withForces
    ? sumWithGradients(kernel, images, imageCharges, { ...accuracy, targets: points })
    : undefined;
  const potentials = near?.values ?? sum(kernel, images, imageCharges, { ...accuracy, targets: points });
  result.energy +=
    potentials.reduce((all, value, i) => all + (value * charges[i]) / 2, 0) -
    (alpha / Math.sqrt(Math.PI)) * total((charge) => charge * charge);
  if (!near) return result;

  // Σ (xᵢ − yⱼ) ⊗ Fᵢⱼ splits into the forces on the charges and their reactions on the images.
  const reactions = sumWithGradients(kernel, points, charges, { ...accuracy, targets: images }).gradients;
  near.gradients.forEach((slope, i) => (result.forces[i] -= charges[Math.floor(i / 3)] * slope));
  for (const gradients of [near.gradients, reactions]) {
    gradients.forEach((slope, i) => {
      for (let k = 0; k < 3; k++)
        result.virial[3 * k + (i % 3)] -=
          (imageCharges[Math.floor(i / 3)] * slope * images[i - (i % 3) + k]) / 2;
    });
  }
  return result;
}

/**
 * The energy of a neutral cubic cell of a periodic lattice. Points outside the cell are wrapped into it.
 * The error is at most `tolerance` times Σq² over the mean spacing of the charges, which is the energy's usual size.
 */
export function ewaldEnergy(
  points: ArrayLike<number>,
  charges: ArrayLike<number>,
  boxLength: number,
  options: AccuracyOptions = {},
): number {
  return evaluate(points, charges, boxLength, options, false).energy;
}

/** As {@link ewaldEnergy}, with the forces and the virial. */
export function ewald(
  points: ArrayLike<number>,
  charges: ArrayLike<number>,
  boxLength: number,
  options: AccuracyOptions = {},
): Ewald {
  return evaluate(points, charges, boxLength, options, true);
}
