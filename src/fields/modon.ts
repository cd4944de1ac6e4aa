// The modon of Larichev & Reznik (1976). With a radius and a speed of 1, λ = 1/R and p² = λ² + β,
//   ψ = y·K₁(pr)/(r·K₁(p)),                   ω = −β·ψ                           outside r = 1,
//   ψ = y·(1 + (p² − g(r))/k²),               ω = λ²·ψ − y·g(r)                  inside,
// where g = p²·J₁(kr)/(r·J₁(k)). The velocity is continuous if p²·J₂(k) + k·J₁(k)·m = 0, with m = p·K₂(p)/K₁(p).
import { reducedBessel } from '../numerics/bessel.js';
import { checkFinite, checkOptions, checkPositive } from '../numerics/checks.js';
import { besselK } from '../numerics/modified-bessel.js';
import type { DipoleOptions } from './dipole.js';
import { place, type ExactField } from './field.js';

/** Options of {@link modon}. Give the `Simulation` the same `beta` and `deformationRadius`. */
export interface ModonOptions extends DipoleOptions {
  /**
   * The gradient of the Coriolis parameter along y. Default 0. If it is not 0, the modon travels along x, and takes no
   * `angle`.
   */
  beta?: number;
  /** The Rossby radius R. Default: none. */
  deformationRadius?: number;
}

/** The inner wavenumber lies between the first zeros of J₁ and J₂. */
const WAVENUMBERS = [3.8317059702075125, 5.135622301840683];
/** Below the first p the modon is Lamb's dipole to rounding. Past the second K₁(p) would underflow in the tail. */
const [LEAST_DECAY, MOST_DECAY] = [1e-9, 500];
/** The bounds end where the tail has fallen by exp(−16), to 1e-7. */
const TAIL = 16;

const besselJ = (n: number, x: number): number => reducedBessel(n, x) * (x / 2) ** n;

function innerWavenumberOf(decay: number, ratio: number): number {
  let [low, high] = WAVENUMBERS;
  while (high - low > 1e-15 * high) {
    const k = (low + high) / 2;
    if (decay ** 2 * besselJ(2, k) + k * besselJ(1, k) * ratio > 0) low = k;
    else high = k;
  }
  return low;
}

function unitModon(beta: number, screening: number): ExactField {
  const p = Math.max(LEAST_DECAY, Math.sqrt(screening + beta));
  const atEdge = besselK(1, p);
  const ratio = 2 + (p * besselK(0, p)) / atEdge;
  const k = innerWavenumberOf(p, ratio);
  // This is k·p²/2J₁(k), in a form that stays finite as p → 0.
  const amplitude = (-k * k * ratio) / (2 * besselJ(2, k));
  const g = (r: number): number => amplitude * reducedBessel(1, k * r);
  /** ψ/y */
  const profile = (r: number): number =>
    r < 1 ? 1 + (p * p - g(r)) / k ** 2 : besselK(1, p * r) / (r * atEdge);
  /** The profile's derivative over r. */
  const slope = (r: number): number =>
    r < 1
      ? (amplitude * reducedBessel(2, k * r)) / 2
      : -((p * besselK(0, p * r)) / atEdge + 2 * profile(r)) / (r * r);
  const reach = beta === 0 ? 1 : 1 + TAIL / p;
  return {
    bounds: [-reach, -reach, reach, reach],
    features: [{ center: [0, 0], radius: 1 }],
    vorticity(x, y, time = 0) {
      const r = Math.hypot(x - time, y);
      return r < 1 ? y * (screening * profile(r) - g(r)) : beta && -beta * y * profile(r);
    },
    velocity(x, y, time = 0) {
      const r = Math.hypot(x - time, y);
      return [profile(r) + y * y * slope(r), -(x - time) * y * slope(r)];
    },
  };
}

/**
 * The Larichev–Reznik modon: a dipole of the quasi-geostrophic model that travels without changing shape. Its `vorticity` is the
 * potential vorticity. With a positive beta it goes east at any speed, or west faster than the longest Rossby waves' beta·R².
 *
 * @example
 * ```ts
 * import { modon, Simulation } from 'trivortex';
 *
 * const model = { beta: 1, deformationRadius: 1 };
 * const field = modon(model);
 * const flow = new Simulation({ field, ...model, accuracy: 0.01 });
 * flow.advanceTo(0.5);
 * console.log(flow.velocity([0.5, 0]), 'is near', field.velocity(0.5, 0, 0.5));
 * ```
 */
export function modon(options: ModonOptions = {}): ExactField {
  checkOptions('modon', options, ['radius', 'speed', 'beta', 'deformationRadius', 'center', 'angle']);
  const { center, angle, radius = 1, speed = 1, beta = 0, deformationRadius = Infinity } = options;
  checkPositive('radius', radius);
  if (deformationRadius !== Infinity) checkPositive('deformationRadius', deformationRadius);
  if (checkFinite('speed', speed) === 0) throw new RangeError("A modon's speed cannot be 0.");
  if (checkFinite('beta', beta) !== 0 && angle)
    throw new RangeError(
      'With beta a modon travels along x. Remove angle, and give a negative speed for a westward one.',
    );
  const [ownBeta, screening] = [(beta * radius ** 2) / speed, (radius / deformationRadius) ** 2];
  if (beta !== 0 && !(ownBeta + screening > 0))
    throw new RangeError(
      `A modon cannot have the speed ${speed}, at which Rossby waves would take its energy. Theirs lie between 0 and ${-beta * deformationRadius ** 2}.`,
    );
  if (ownBeta + screening > MOST_DECAY ** 2)
    throw new RangeError(
      `A modon's radius × √(1/deformationRadius² + beta/speed) must be at most ${MOST_DECAY}. Check their units.`,
    );
  return place(unitModon(ownBeta, screening), { center, angle, scale: radius, strength: speed / radius });
}
