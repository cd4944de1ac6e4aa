// Both methods work on the unit cube about the origin, and split 1/r = erfc(αr)/r + erf(αr)/r into a sum over near images and one
// over wave vectors. Errors are root mean squares of the force, in units of q²/a², where a is the mean spacing
// and q² the mean square charge.

/** The electrostatics of one cell of a periodic lattice, with conducting surroundings and no factor of 4π. */
export interface Ewald {
  /** The energy of a cell. */
  energy: number;
  /** The force on each charge: x0, y0, z0, x1, … */
  forces: Float64Array;
  /** The tensor Σ r ⊗ F of the pairs, row by row. Its trace is the energy. */
  virial: Float64Array;
}

/** How many times the mean density a charge has round it: of charges, and of their squares if that is more. */
interface RelativeDensity {
  ofPairs: number;
  ofErrors: number;
}

/** Results count as at least this fraction of their usual size. */
export const LEAST_SIZE = 0.01;

/** The histograms have up to 2 to this power boxes a side. */
const FINEST = 6;

/** Charges in [−½, ½)³. */
export class Cell {
  readonly count: number;
  /** Σq² */
  readonly squares: number;
  readonly spacing: number;
  /** The mean of q⁴ over the square of that of q². It is large if a few charges outweigh the rest. */
  readonly kurtosis: number;
  private readonly relativeDensities: RelativeDensity[] = [];

  constructor(
    readonly points: Float64Array,
    readonly charges: Float64Array,
  ) {
    this.count = charges.length;
    this.squares = charges.reduce((sum, charge) => sum + charge * charge, 0);
    this.spacing = this.count ** (-1 / 3);
    this.kurtosis =
      this.count * charges.reduce((sum, charge) => sum + ((charge * charge) / this.squares) ** 2, 0);
  }

  /** The number of a charge's box, if the cell is cut into `rows` along x and y, and `bins` along z. */
  boxOf(i: number, rows: number, bins = rows): number {
    const along = (axis: number, parts: number): number =>
      Math.floor(parts * (this.points[3 * i + axis] + 0.5));
    return (along(0, rows) * rows + along(1, rows)) * bins + along(2, bins);
  }

  /** Out to about this distance. */
  relativeDensityAt(distance: number): RelativeDensity {
    const level = Math.max(0, Math.min(FINEST, Math.round(-Math.log2(1.6 * distance))));
    return (this.relativeDensities[level] ??= this.relativeDensityIn(2 ** level));
  }

  /** The number of pairs within a distance, images included. */
  pairsWithin(distance: number): number {
    return ((2 * Math.PI) / 3) * distance ** 3 * this.count ** 2 * this.relativeDensityAt(distance).ofPairs;
  }

  /** The value of α·cutoff at which either sum errs by this much: 2·√(ρa⁴/cutoff)·exp(−α²·cutoff²), by Kolafa & Perram 1992. */
  decayFor(error: number, cutoff: number): number {
    return Math.sqrt(
      Math.log((2 * Math.sqrt((this.relativeDensityAt(cutoff).ofErrors * this.spacing) / cutoff)) / error),
    );
  }

  private relativeDensityIn(side: number): RelativeDensity {
    const [counts, fractions] = [new Uint32Array(side ** 3), new Float64Array(side ** 3)];
    let [pairs, products] = [0, 0];
    for (let i = 0; i < this.count; i++) {
      const box = this.boxOf(i, side),
        fraction = this.charges[i] ** 2 / this.squares;
      pairs += counts[box]++;
      products += fraction * fractions[box];
      fractions[box] += fraction;
    }
    const ofPairs = Math.max(1, (2 * pairs * side ** 3) / this.count ** 2);
    return { ofPairs, ofErrors: Math.max(ofPairs, 2 * products * side ** 3) };
  }
}

/** Adds a wave's energy to the total and to the virial. */
export function addWave(result: Ewald, energy: number, x: number, y: number, z: number, alpha: number): void {
  if (energy === 0) return;
  const { virial } = result;
  const strain = energy * (2 / (x * x + y * y + z * z) + 1 / (2 * alpha * alpha));
  result.energy += energy;
  virial[0] += energy - strain * x * x;
  virial[4] += energy - strain * y * y;
  virial[8] += energy - strain * z * z;
  virial[3] = virial[1] -= strain * x * y;
  virial[6] = virial[2] -= strain * x * z;
  virial[7] = virial[5] -= strain * y * z;
}

/** A way to sum a cell, with its parameters chosen. */
export interface Plan {
  /** An estimate for one thread, in nanoseconds. */
  cost: number;
  /** Without forces, only the energy is right. */
  run(withForces: boolean, threads?: number): Ewald;
}
