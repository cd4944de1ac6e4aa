import type { Placement } from '../geometry/placement.js';
import { reducedBessel } from '../numerics/bessel.js';
import { checkFinite, checkOptions, checkPositive } from '../numerics/checks.js';
import { place, type ExactField } from './field.js';

/** Options of {@link lambDipole}. It travels in the direction `angle`. */
export interface DipoleOptions extends Placement {
  /** The radius of the disc that holds both vortices. Default 1. */
  radius?: number;
  /** The speed at which the dipole travels. Default 1. */
  speed?: number;
}

/** The first zero of J₁. */
const K = 3.8317059702075125;
const EDGE = reducedBessel(0, K);

// In the moving frame ψ = −2·J₁(Kr)·sin θ/(K·J₀(K)) = −y·f(r) inside r = 1, and ω = K²·ψ.
const f = (r: number): number => reducedBessel(1, K * r) / EDGE;
/** f′(r)/r */
const slope = (r: number): number => (-0.5 * K * K * reducedBessel(2, K * r)) / EDGE;

const unitDipole: ExactField = {
  bounds: [-1, -1, 1, 1],
  features: [{ center: [0, 0], radius: 1 }],
  vorticity(x, y, time = 0) {
    const r = Math.hypot(x - time, y);
    return r < 1 ? -K * K * y * f(r) : 0;
  },
  velocity(planeX, y, time = 0) {
    const x = planeX - time;
    const r = Math.hypot(x, y);
    if (r >= 1) return [(x * x - y * y) / r ** 4, (2 * x * y) / r ** 4];
    return [1 - f(r) - y * y * slope(r), x * y * slope(r)];
  },
};

/** The Lamb–Chaplygin dipole: a disc of two opposite vortices that travels without changing shape. */
export function lambDipole(options: DipoleOptions = {}): ExactField {
  checkOptions('lambDipole', options, ['radius', 'speed', 'center', 'angle']);
  const { center, angle, radius = 1, speed = 1 } = options;
  const scale = checkPositive('radius', radius);
  return place(unitDipole, { center, angle, scale, strength: checkFinite('speed', speed) / scale });
}
