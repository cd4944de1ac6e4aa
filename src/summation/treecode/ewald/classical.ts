// Ewald's sum with the treecode in real space (Duan & Krasny 2000), and every wave vector by itself.
import { concatenate } from '../../../numerics/arrays.js';
import { erfc } from '../../../numerics/erfc.js';
import { normsOf, sumToTolerance } from '../accuracy.js';
import type { Pass } from '../kernel.js';
import { LEAST_SIZE, type Cell, type Ewald, type Plan } from './cell.js';
import { waveSum } from './wave-sum.js';

/** The costs in nanoseconds of a pair within the cutoff, of a charge and a wave, and of the trees and tables. */
const [PAIR_COST, WAVE_COST, FIXED_COST] = [130, 2.4, 5e6];
/** However crowded the charges are, the treecode's work on each is that of no more pairs than this for each digit. */
const PAIRS_PER_DIGIT = 700;
/** Forces below this fraction of their parts are summed again. */
const MOST_CANCELLATION = 1e-3;
/** The structure factors then take 270 MB. */
const MAX_MODE = 160;

const gaussian = (squared: number): number => Math.exp(-squared) / Math.sqrt(Math.PI);
const potential = (squared: number): number => erfc(Math.sqrt(squared)) / Math.sqrt(squared);

/** erfc(r)/r. Lengths are in units of 1/α, so that its tables serve every cell. */
const SCREENED: Pass = {
  form: 'scalar',
  potential,
  slope: (squared) => -(potential(squared) + 2 * gaussian(squared)) / squared,
  recurrence: { nu: 1, source: -2, fromB: -2, companion: gaussian },
  length: 1,
  cutoff: (tolerance) => Math.sqrt(Math.log(3 / tolerance)),
  widest: 1.5,
};

/** The images within the cutoff of the cell, in one of each two opposite neighbours, with the charge and the shift of each. */
function halfOfImages(
  { points, count }: Cell,
  cutoff: number,
): { places: number[]; owners: number[]; shifts: number[][] } {
  const images = { places: [] as number[], owners: [] as number[], shifts: [] as number[][] };
  for (let neighbor = 0; neighbor < 13; neighbor++) {
    const shift = [1, 3, 9].map((step) => (Math.floor(neighbor / step) % 3) - 1);
    for (let i = 0; i < count; i++) {
      let squared = 0;
      for (let k = 0; k < 3; k++) squared += Math.max(0, Math.abs(points[3 * i + k] + shift[k]) - 0.5) ** 2;
      if (squared >= cutoff ** 2) continue;
      for (let k = 0; k < 3; k++) images.places.push(points[3 * i + k] + shift[k]);
      images.owners.push(i);
      images.shifts.push(shift);
    }
  }
  return images;
}

/** Σq² over the places. Charges that coincide do not act on each other, so they count as one. */
function squaresByPlace(points: Float64Array, charges: Float64Array): number {
  const compare = (i: number, j: number): number =>
    points[3 * i] - points[3 * j] ||
    points[3 * i + 1] - points[3 * j + 1] ||
    points[3 * i + 2] - points[3 * j + 2];
  let [squares, charge] = [0, 0];
  Uint32Array.from(charges.keys())
    .sort(compare)
    .forEach((i, rank, order) => {
      charge += charges[i];
      if (rank + 1 === order.length || compare(i, order[rank + 1]) !== 0)
        [squares, charge] = [squares + charge * charge, 0];
    });
  return squares;
}

/**
 * Each pair is summed once in each direction: the cell acts on itself and on half of its images, and those on the cell.
 * Returns the root mean square of the first part's forces, which the tolerance is relative to.
 */
function addRealSpace(
  result: Ewald,
  cell: Cell,
  alpha: number,
  cutoff: number,
  withForces: boolean,
  options: { tolerance: number; threads?: number },
): number {
  const { charges, count } = cell;
  const { places, owners, shifts } = halfOfImages(cell, cutoff);
  const [points, images] = [cell.points, places].map((each) => Float64Array.from(each, (x) => alpha * x));
  const request = { ...options, traversal: 'cluster-cluster', barycentric: false } as const;
  const problem = { pass: SCREENED, dimension: 3, sources: points, weights: charges, gradient: withForces };
  const usual = [1, 2].map((power) => Math.sqrt(cell.squares / count) / (alpha * cell.spacing) ** power);
  const outward = sumToTolerance({ ...problem, targets: concatenate([points, images]) }, request, usual);
  const ownerOf = (target: number): number => (target < count ? target : owners[target - count]);
  for (let i = 0; i < count + owners.length; i++)
    result.energy += alpha * charges[ownerOf(i)] * outward[withForces ? 4 * i : i] * (i < count ? 0.5 : 1);
  result.energy -= (alpha / Math.sqrt(Math.PI)) * squaresByPlace(points, charges);
  if (!withForces) return 0;

  const ofImages = {
    ...problem,
    sources: images,
    weights: owners.map((owner) => charges[owner]),
    targets: points,
  };
  const floors = normsOf(outward, 4, 1).map((norm, k) => Math.max(norm, usual[k]));
  const inward = owners.length > 0 ? sumToTolerance(ofImages, request, floors) : new Float64Array(4 * count);
  for (let i = 0; i < count + owners.length; i++) {
    const owner = ownerOf(i);
    for (let axis = 0; axis < 3; axis++) {
      const force =
        -alpha *
        alpha *
        charges[owner] *
        (outward[4 * i + 1 + axis] + (i < count ? inward[4 * i + 1 + axis] : 0));
      result.forces[3 * owner + axis] += force;
      // Σ r ⊗ F over the pairs is Σ x ⊗ F over the charges and the images.
      for (let k = 0; k < 3; k++) {
        const part = (force * (cell.points[3 * owner + k] + (i < count ? 0 : shifts[i - count][k]))) / 2;
        result.virial[3 * k + axis] += part;
        result.virial[3 * axis + k] += part;
      }
    }
  }
  return alpha * alpha * Math.sqrt(cell.squares / count) * floors[1];
}

export function classicalPlan(cell: Cell, error: number): Plan {
  const { count } = cell;
  const plans = Array.from({ length: 40 }, (_, i): Plan => {
    const cutoff = 0.9 ** i;
    const decay = cell.decayFor(error, cutoff);
    const alpha = decay / cutoff;
    const highestMode = Math.ceil((alpha * decay) / Math.PI);
    const pairs = Math.min(cell.pairsWithin(cutoff), PAIRS_PER_DIGIT * Math.log10(1 / error) * count);
    return {
      cost:
        highestMode > MAX_MODE
          ? Infinity
          : FIXED_COST + PAIR_COST * pairs + WAVE_COST * count * ((2 * Math.PI) / 3) * highestMode ** 3,
      run(withForces, threads) {
        const waves = waveSum(cell, alpha, highestMode, withForces, threads);
        const sumTo = (tolerance: number): [Ewald, number] => {
          const result = structuredClone(waves);
          return [result, addRealSpace(result, cell, alpha, cutoff, withForces, { tolerance, threads })];
        };
        const tolerance = Math.max(1e-12, 3 * error);
        const [result, ofPart] = sumTo(tolerance);
        // Along a chain of charges the two parts may be far larger than their sum.
        const least = (LEAST_SIZE * cell.squares) / count / cell.spacing ** 2;
        const fraction = Math.max(least, normsOf(result.forces, 3, 3)[0]) / ofPart;
        return fraction < MOST_CANCELLATION ? sumTo(Math.max(1e-14, tolerance * fraction))[0] : result;
      },
    };
  });
  return plans.reduce((best, plan) => (plan.cost < best.cost ? plan : best));
}
