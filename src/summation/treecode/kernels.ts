import { checkBetween, checkChoice, checkPositive, MAX_MAGNITUDE } from '../../numerics/checks.js';
import { algebraic, kernelOf, type Kernel, type Pass } from './kernel.js';

const OVER_FOUR_PI = 1 / (4 * Math.PI);

/** The Coulomb potential 1/r, with no factor of 4π. */
export function coulomb(): Kernel {
  return kernelOf({ ...algebraic('scalar', 1, 0, 1), potential: (squared) => 1 / Math.sqrt(squared) });
}

/** The potential r^−ν, for ν from 0.1 to 12. ν = 6 is London's dispersion. */
export function powerLaw(nu: number): Kernel {
  return kernelOf(algebraic('scalar', checkBetween('nu', nu, 0.1, 12), 0, 1));
}

/** The screened Coulomb potential exp(−κr)/r, with no factor of 4π. */
export function yukawa(kappa: number): Kernel {
  if (checkBetween('kappa', kappa, 0, MAX_MAGNITUDE) === 0) return coulomb();
  const screen = (squared: number): number => Math.exp(-kappa * Math.sqrt(squared));
  return kernelOf({
    form: 'scalar',
    potential: (squared) => screen(squared) / Math.sqrt(squared),
    slope: (squared) => (-screen(squared) * (1 / Math.sqrt(squared) + kappa)) / squared,
    recurrence: { nu: 1, source: -kappa, fromA: -kappa, companion: screen },
    length: 1 / kappa,
  });
}

/** The velocity w × d/4π(r² + δ²)^(3/2) of vector weights w, with d = target − source. δ = 0 is the Biot–Savart law. */
export function rosenheadMoore(delta: number): Kernel {
  return kernelOf(algebraic('curl', 1, checkBetween('delta', delta, 0, MAX_MAGNITUDE) ** 2, OVER_FOUR_PI));
}

/** The forms of Beale & Majda's kernels in space, with s = (r/δ)³. */
export type BealeMajda3dForm = 'gaussian' | 'two-scale' | 'tanh';

/** f(s)/s and its derivative. Both are smooth in s, and are evaluated by series where they would cancel. */
function cubicProfile(order: 2 | 4, form: BealeMajda3dForm): (s: number) => [ratio: number, change: number] {
  const rise = (s: number): [number, number] =>
    s < 1e-3
      ? [1 - s / 2 + (s * s) / 6 - s ** 3 / 24 + s ** 4 / 120, -1 / 2 + s / 3 - (s * s) / 8 + s ** 3 / 30]
      : [-Math.expm1(-s) / s, (s * Math.exp(-s) + Math.expm1(-s)) / (s * s)];
  const more = order === 4 ? 1.5 : 0;
  if (form === 'gaussian') return (s) => [rise(s)[0] + more * Math.exp(-s), rise(s)[1] - more * Math.exp(-s)];
  if (form === 'two-scale') {
    // f = c₁(1 − e⁻ˢ) + c₂(1 − e⁻²ˢ), where c₁ + c₂ = 1 and c₁ + 2^(−2/3)·c₂ = 0 makes the second moment vanish.
    const second = 1 / (1 - 2 ** (-2 / 3));
    return (s) => [
      (1 - second) * rise(s)[0] + 2 * second * rise(2 * s)[0],
      (1 - second) * rise(s)[1] + 4 * second * rise(2 * s)[1],
    ];
  }
  return (s) => {
    const tanh = Math.tanh(s);
    const sechSquared = 1 / Math.cosh(s) ** 2;
    const change = s < 1e-3 ? (-2 * s) / 3 + (8 * s ** 3) / 15 : (s * sechSquared - tanh) / (s * s);
    return [(s > 0 ? tanh / s : 1) + more * sechSquared, change - 2 * more * tanh * sechSquared];
  };
}

/**
 * Beale & Majda's velocity f·w × d/4πr³ of vector weights w. With s = (r/δ)³, f is 1 − e⁻ˢ or tanh s at order 2,
 * and that plus (3/2)·s·f′ at order 4. The two-scale form has order 4 only.
 */
export function bealeMajda3d(order: 2 | 4, delta: number, form: BealeMajda3dForm = 'gaussian'): Kernel {
  checkChoice('form', form, ['gaussian', 'two-scale', 'tanh']);
  const profile = cubicProfile(
    checkChoice('order', order, form === 'two-scale' ? ([4] as const) : ([2, 4] as const)),
    form,
  );
  const volume = checkPositive('delta', delta) ** 3;
  return kernelOf({
    ...algebraic('curl', 1, 0, OVER_FOUR_PI),
    slope: (squared) => (-OVER_FOUR_PI * profile(squared ** 1.5 / volume)[0]) / volume,
    secondDerivative: (squared) =>
      (-3 * OVER_FOUR_PI * Math.sqrt(squared) * profile(squared ** 1.5 / volume)[1]) / volume ** 2,
    isSmooth: true,
    length: delta,
    core: (tolerance) => delta * Math.cbrt(8 - Math.log(tolerance)),
  });
}

/** The passes of Cortez's regularized Stokes flow, at unit viscosity. */
function stokesPasses(epsilon: number): Record<'stokeslet' | 'rotlet' | 'dipole', Pass> {
  const e = checkPositive('epsilon', epsilon) ** 2;
  const over = (squared: number, power: number): number =>
    1 / (8 * Math.PI * (squared + e) ** power * Math.sqrt(squared + e));
  const common = { isSmooth: true, length: epsilon };
  return {
    stokeslet: {
      ...common,
      form: 'tensor',
      slope: (s) => (2 * e + s) * over(s, 1),
      secondDerivative: (s) => over(s, 1),
    },
    rotlet: { ...common, form: 'curl', slope: (s) => -0.5 * (5 * e + 2 * s) * over(s, 2) },
    dipole: {
      ...common,
      form: 'tensor',
      slope: (s) => 0.25 * (10 * e * e - 7 * e * s - 2 * s * s) * over(s, 3),
      secondDerivative: (s) => 0.25 * (21 * e + 6 * s) * over(s, 3),
    },
  };
}

/** The velocity of regularized point forces in Stokes flow of unit viscosity. */
export function stokeslet(epsilon: number): Kernel {
  return kernelOf(stokesPasses(epsilon).stokeslet);
}

/** The velocity of regularized point torques in Stokes flow of unit viscosity. */
export function rotlet(epsilon: number): Kernel {
  return kernelOf(stokesPasses(epsilon).rotlet);
}

/** Forces and torques together. Each weight is a force and then a torque; each result a velocity and then an angular velocity. */
export function stokesletAndRotlet(epsilon: number): Kernel {
  const { stokeslet: force, rotlet: torque, dipole } = stokesPasses(epsilon);
  const passes = [
    force,
    { ...torque, weightOffset: 3 },
    { ...torque, resultOffset: 3 },
    { ...dipole, weightOffset: 3, resultOffset: 3 },
  ];
  return { dimension: 3, weightSize: 6, resultSize: 6, passes };
}

/** The velocity −Γ·x × y/4πR(R² + σ² − x·y) of vortex blobs at y, for points on the sphere of radius R about the origin. */
export function sphereVortex(sigma: number, radius = 1): Kernel {
  // On the sphere the denominator is (r² + 2σ²)/2, and x × y = d × y.
  const deltaSquared = 2 * checkBetween('sigma', sigma, 0, MAX_MAGNITUDE) ** 2;
  return kernelOf({
    ...algebraic('curl', 0, deltaSquared, (-2 * OVER_FOUR_PI) / checkPositive('radius', radius)),
    weightsFrom: (sources, circulations) =>
      Float64Array.from(sources, (coordinate, i) => coordinate * circulations[Math.floor(i / 3)]),
  });
}
