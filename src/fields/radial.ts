// Vortices that depend on the radius alone. Without viscosity each is steady.
import { checkBetween, checkFinite, checkOptions, checkPositive, MAX_MAGNITUDE } from '../numerics/checks.js';
import { featuresOf, place, smoothIf, type ExactField } from './field.js';

/** The place, size and strength of a round vortex. */
export interface VortexOptions {
  /** The vortex's centre. Default `[0, 0]`. */
  center?: ArrayLike<number>;
  /** The vortex's radius, which is the unit of r in its profile. Default 1. */
  radius?: number;
  /** The vorticity at the centre. Default 1. */
  peak?: number;
}

interface Profile {
  /** ω as a function of r². */
  vorticity(squared: number): number;
  /** The angular velocity, ∫ ω·r dr / r², as a function of r² > 0. */
  angularVelocity(squared: number): number;
  /** The radius of its support. */
  reach: number;
  /** Whether ω has two continuous derivatives, and its core is not much narrower than r = 1. */
  isSmooth: boolean;
}

/** ω = peak·profile(r²/radius²) about the centre. */
export interface RadialForm {
  centerX: number;
  centerY: number;
  radius: number;
  peak: number;
  profile: (squared: number) => number;
}

/** The formula behind each round vortex's `vorticity`, with which a sum of many saves the calls in between. */
export const radialForms = new WeakMap<object, RadialForm>();

function radialVortex(
  name: string,
  options: VortexOptions,
  { vorticity, angularVelocity, reach, isSmooth }: Profile,
): ExactField {
  checkOptions(name, options, ['center', 'radius', 'peak']);
  const { center, radius = 1, peak = 1 } = options;
  const unit: ExactField = {
    bounds: [-reach, -reach, reach, reach],
    features: [{ center: [0, 0], radius: 1 }],
    vorticity: (x, y) => vorticity(x * x + y * y),
    velocity(x, y) {
      const rate = angularVelocity(Math.max(x * x + y * y, 1e-200));
      return [-rate * y, rate * x];
    },
  };
  const placed = place(unit, {
    center,
    scale: checkPositive('radius', radius),
    strength: checkFinite('peak', peak),
  });
  const [centerX, centerY] = featuresOf(placed)[0].center;
  radialForms.set(placed.vorticity, { centerX, centerY, radius, peak, profile: vorticity });
  return smoothIf(isSmooth, placed);
}

function powerProfile(power: number): Profile {
  return {
    vorticity: (squared) => (squared <= 1 ? (1 - squared) ** power : 0),
    angularVelocity: (squared) =>
      -Math.expm1((power + 1) * Math.log1p(-Math.min(squared, 1))) / (2 * (power + 1) * squared),
    reach: 1,
    isSmooth: power >= 3 && power <= 8,
  };
}

/** The vortex ω = (1 − r²)ᵏ inside r = 1, where k is `power`. */
export function polynomialVortex(
  options: VortexOptions & { /** The exponent k. */ power: number },
): ExactField {
  checkOptions('polynomialVortex', options, ['power', 'center', 'radius', 'peak']);
  const { power, ...rest } = options;
  return radialVortex('polynomialVortex', rest, powerProfile(checkPositive('power', power)));
}

/** Perlman's vortex, ω = (1 − r²)⁷ inside r = 1. Its centre turns once in 4π and its edge in 32π. */
export function perlman(options: VortexOptions = {}): ExactField {
  return radialVortex('perlman', options, powerProfile(7));
}

/** Rankine's vortex: uniform vorticity inside r = 1. */
export function rankine(options: VortexOptions = {}): ExactField {
  return radialVortex('rankine', options, powerProfile(0));
}

const GAUSSIAN: Profile = {
  vorticity: (squared) => Math.exp(-squared),
  angularVelocity: (squared) => -Math.expm1(-squared) / (2 * squared),
  reach: 5,
  isSmooth: true,
};

/**
 * The Gaussian vortex, ω = exp(−r²). Its bounds end at r = 5, where ω is 1.4e-11.
 *
 * @example
 * ```ts
 * import { gaussian } from 'trivortex';
 *
 * const vortex = gaussian({ center: [1, 0], radius: 0.5, circulation: Math.PI });
 * console.log(vortex.vorticity(1, 0)); // 4
 * ```
 */
export function gaussian(
  options: VortexOptions & {
    /** The circulation Γ = π·radius²·peak, in place of `peak`. */ circulation?: number;
  } = {},
): ExactField {
  checkOptions('gaussian', options, ['center', 'radius', 'peak', 'circulation']);
  const { circulation, ...rest } = options;
  if (circulation === undefined) return radialVortex('gaussian', rest, GAUSSIAN);
  if (rest.peak !== undefined)
    throw new TypeError('Both peak and circulation give the strength of a gaussian. Remove one of them.');
  const area = Math.PI * checkPositive('radius', rest.radius ?? 1) ** 2;
  return radialVortex(
    'gaussian',
    { ...rest, peak: checkFinite('circulation', circulation) / area },
    GAUSSIAN,
  );
}

/**
 * The Lamb–Oseen vortex: a Gaussian that spreads under viscosity, with radius² growing by 4ν·t.
 * `radius` and `peak` are those at time 0.
 */
export function lambOseen(
  options: VortexOptions & { /** The kinematic viscosity ν. */ viscosity: number },
): ExactField {
  checkOptions('lambOseen', options, ['viscosity', 'center', 'radius', 'peak']);
  const { viscosity, center, radius = 1, peak = 1 } = options;
  checkBetween('viscosity', viscosity, 0, MAX_MAGNITUDE);
  let latest = { time: 0, vortex: gaussian({ center, radius, peak }) };
  const at = (time: number): ExactField => {
    const growth = 1 + (4 * viscosity * time) / radius ** 2;
    if (time !== latest.time)
      latest = {
        time,
        vortex: gaussian({ center, radius: radius * Math.sqrt(growth), peak: peak / growth }),
      };
    return latest.vortex;
  };
  return smoothIf(true, {
    ...at(0),
    vorticity: (x: number, y: number, time: number = 0) => at(time).vorticity(x, y),
    velocity: (x, y, time = 0) => at(time).velocity(x, y),
  });
}

/** Beale & Majda's sign-changing vortex, ω = (1 − r)²(1 − 2r)(1 + 4r) inside r = 1. */
export function signChangingVortex(options: VortexOptions = {}): ExactField {
  return radialVortex('signChangingVortex', options, {
    vorticity(squared) {
      const r = Math.min(Math.sqrt(squared), 1);
      return (1 - r) ** 2 * (1 - 2 * r) * (1 + 4 * r);
    },
    // ω = 1 − 11r² + 18r³ − 8r⁴
    angularVelocity(squared) {
      const s = Math.min(squared, 1);
      return (1 / 2 - (11 / 4) * s + (18 / 5) * s ** 1.5 - (4 / 3) * s * s) / Math.max(squared, 1);
    },
    reach: 1,
    isSmooth: false,
  });
}
