// The energy of a strip's waves. If f(y) is ω's coefficient of exp(ikx), the two modes ±k hold
// ∫∫ f(y)·f̄(y′)·exp(−k|y − y′|)/2k dy dy′. That equals ∫ |g|² dy, where g′ = f − k·g and g = 0 below the vorticity.
// Each slab advances g by Gauss collocation, whose equations are tridiagonal for g's Legendre coefficients.
// Under a deformation radius R, √(k² + 1/R²) takes the place of k.
import { legendre } from '../numerics/legendre.js';
import type { Slab } from './slices.js';

/** Follows g up through a strip, for the real and imaginary part of each mode. */
export class StripWaves {
  /** g at the top of the last slab. For k = 0 it is the circulation below, per unit of length. */
  private readonly ends: Float64Array;
  /** ∫ g² dy so far. */
  private readonly squares: Float64Array;
  /** ∫ g dy so far, for k = 0. */
  private ofMean = 0;

  /**
   * @param step The wavenumber of the first mode.
   * @param decayRate 1/R, or 0.
   */
  constructor(
    private readonly step: number,
    highest: number,
    private readonly decayRate: number,
  ) {
    this.ends = new Float64Array(2 * highest + 2);
    this.squares = new Float64Array(2 * highest + 2);
  }

  add({ height, rule: { nodes }, lines }: Slab): void {
    const count = nodes.length;
    const polynomials = nodes.map((node) => legendre(node, new Float64Array(count)));
    // moments[j + 1] = ½∫ f·Pⱼ dy, with a zero at each end.
    const moments = new Float64Array(count + 2);
    const [pivots, g] = [new Float64Array(count), new Float64Array(count + 1)];
    for (let i = 0; i < this.ends.length; i++) {
      moments.fill(0);
      lines.forEach(({ modes, weight }, line) => {
        for (let j = 0; j < count; j++) moments[j + 1] += (weight * modes[i] * polynomials[line][j]) / 2;
      });
      // With z = k·height/2, gⱼ + z·(gⱼ₋₁/(2j − 1) − gⱼ₊₁/(2j + 3)) is the coefficient of ∫ f dy, and g₀ stands for g₋₁/−1.
      const z = (this.decayOf(i >> 1) * height) / 2;
      pivots[0] = 1 + z;
      g[0] = this.ends[i] + moments[1] - moments[2];
      for (let j = 1; j < count; j++) {
        const factor = z / (2 * j - 1) / pivots[j - 1];
        pivots[j] = 1 + (factor * z) / (2 * j + 1);
        g[j] = moments[j] - moments[j + 2] - factor * g[j - 1];
      }
      for (let j = count - 1; j >= 0; j--) {
        g[j] = (g[j] + (z * g[j + 1]) / (2 * j + 3)) / pivots[j];
        this.squares[i] += (height * g[j] ** 2) / (2 * j + 1);
      }
      this.ends[i] += 2 * (moments[1] - z * g[0]);
      if (i === 0) this.ofMean += height * g[0];
    }
  }

  /** The energy per unit of length of the modes with this many waves a period. Above the vorticity g decays as exp(−ky). */
  energyOf(waves: number): number {
    const { squares, ends } = this;
    const i = 2 * waves;
    return squares[i] + squares[i + 1] + (ends[i] ** 2 + ends[i + 1] ** 2) / (2 * this.decayOf(waves));
  }

  /** The mean flow's part of ½∫ ψω dA per unit of length: −¼∫∫ f(y)·f(y′)·|y − y′| dy dy′ = −½∫ g·(Γ − g) dy. Under a deformation radius it is that of one mode. */
  get meanEnergy(): number {
    return this.decayRate ? this.energyOf(0) / 2 : (this.squares[0] - this.ends[0] * this.ofMean) / 2;
  }

  private decayOf(waves: number): number {
    return Math.hypot(waves * this.step, this.decayRate);
  }
}
