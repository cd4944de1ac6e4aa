// Both methods work on the unit cube, and split 1/r = erfc(αr)/r + erf(αr)/r into a sum over near images and one
// over wave vectors. Errors are root mean squares of the force, in units of q²/a², where a is the mean spacing.

/** The electrostatics of one cell of a periodic lattice, with conducting surroundings and no 4π. */
export interface Ewald {
  /** The energy of a cell. */
  energy: number;
  /** On each charge: x0, y0, z0, x1, … */
  forces: Float64Array;
  /** The tensor Σ r ⊗ F of the pairs, row by row. Its trace is the energy. */
  virial: Float64Array;
}

/** The histograms have up to 2 to this power boxes a side. */
const FINEST = 6;

/** Charges in [0, 1)³. */
export class Cell {
  readonly count: number;
  /** Σq² */
  readonly squares: number;
  readonly spacing: number;
  private readonly crowdings: number[] = [];

  constructor(
    readonly points: Float64Array,
    readonly charges: Float64Array,
  ) {
    this.count = charges.length;
    this.squares = charges.reduce((sum, charge) => sum + charge * charge, 0);
    this.spacing = this.count ** (-1 / 3);
  }

  /** How many times the mean density a charge has round it, out to about this distance. */
  crowdingAt(distance: number): number {
    const level = Math.max(0, Math.min(FINEST, Math.round(-Math.log2(1.6 * distance))));
    return (this.crowdings[level] ??= this.crowdingIn(2 ** level));
  }

  /** The number of pairs within a distance, images included. */
  pairsWithin(distance: number): number {
    return ((2 * Math.PI) / 3) * distance ** 3 * this.count ** 2 * this.crowdingAt(distance);
  }

  /** The value of α·cutoff at which either sum errs by this much: 2·√(ρa⁴/cutoff)·exp(−α²·cutoff²), by Kolafa & Perram 1992. */
  decayFor(error: number, cutoff: number): number {
    return Math.sqrt(Math.log((2 * Math.sqrt((this.crowdingAt(cutoff) * this.spacing) / cutoff)) / error));
  }

  private crowdingIn(side: number): number {
    const { points, count } = this;
    const counts = new Uint32Array(side ** 3);
    let pairs = 0;
    for (let i = 0; i < points.length; i += 3)
      pairs += counts[
        (Math.floor(side * points[i]) * side + Math.floor(side * points[i + 1])) * side +
          Math.floor(side * points[i + 2])
      ]++;
    return Math.max(1, (2 * pairs * side ** 3) / count ** 2);
  }
}

/** What a wave vector of this squared length adds to the energy, for each unit of |S(k)|², where S = Σ q·exp(ik·x). */
export const waveWeight = (squared: number, alpha: number): number =>
  squared > 0 ? (2 * Math.PI * Math.exp(-squared / (4 * alpha * alpha))) / squared : 0;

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
