// The blob kernels as functions of q = r²/δ².
import { besselSeries, reducedBessel } from '../../numerics/bessel.js';
import { gaussRule } from '../../numerics/legendre.js';
import type { BlobKernel } from './kernels.js';

export interface Profile {
  /** f/q, without cancellation as q → 0. */
  ratio(q: number): number;
  /** df/dq, which is πδ² times the blob's vorticity. */
  density(q: number): number;
  /** The r/δ beyond which f is within a tolerance of 1. */
  reach(tolerance: number): number;
}

const polynomial = (coefficients: number[], x: number): number =>
  coefficients.reduceRight((sum, coefficient) => sum * x + coefficient);
const derivative = (coefficients: number[]): number[] => [
  ...coefficients.slice(1).map((coefficient, k) => (k + 1) * coefficient),
  0,
];
/** (1 − e^−q)/q */
const rise = (q: number): number => (q > 0 ? -Math.expm1(-q) / q : 1);

function laguerre(coefficients: number[]): Profile {
  const [slope, rest] = [derivative(coefficients), [...coefficients.slice(1), 0]];
  return {
    ratio: (q) => rise(q) - polynomial(rest, q) * Math.exp(-q),
    density: (q) => (polynomial(coefficients, q) - polynomial(slope, q)) * Math.exp(-q),
    reach: (tolerance) => Math.sqrt(3 * coefficients.length - Math.log(tolerance)),
  };
}

/** f = Σ coefficients[k]·(1 − exp(−q/2ᵏ)) */
function twoScale(coefficients: number[]): Profile {
  const sumOf = (term: (q: number) => number) => (q: number) =>
    coefficients.reduce((sum, coefficient, k) => sum + (coefficient / 2 ** k) * term(q / 2 ** k), 0);
  return {
    ratio: sumOf(rise),
    density: sumOf((q) => Math.exp(-q)),
    reach: (tolerance) => Math.sqrt(2 ** (coefficients.length - 1) * (3 - Math.log(tolerance))),
  };
}

function hyperbolic(more: 0 | 1): Profile {
  return {
    ratio: (q) => (q > 0 ? Math.tanh(q) / q : 1) + more / Math.cosh(q) ** 2,
    density: (q) => (1 + more * (1 - 2 * q * Math.tanh(q))) / Math.cosh(q) ** 2,
    reach: (tolerance) => Math.sqrt(4 - Math.log(tolerance) / 2),
  };
}

/** With p = 1 − q, f = 1 + p¹⁰·(286 − 1092p + 1365p² − 560p³), which is q times a polynomial in p. */
function compact(): Profile {
  const quotient = [...new Array<number>(10).fill(1), 287, -805, 560];
  return {
    ratio: (q) => (q < 1 ? polynomial(quotient, 1 - q) : 1 / q),
    density: (q) => (q < 1 ? -((1 - q) ** 9) * polynomial([2860, -12012, 16380, -7280], 1 - q) : 0),
    reach: () => 1,
  };
}

/** f = 1 − Σ c·Jₙ(a·s)/sⁿ over the pairs [a, c]. */
function bessel(n: number, factor: number, pairs: number[][]): Profile {
  const terms = pairs.map(([a, c]) => [a, factor * c * (a / 2) ** n]);
  const sumOf = (term: (a: number) => number): number =>
    terms.reduce((sum, [a, weight]) => sum + weight * term(a), 0);
  const amplitude = pairs.reduce((sum, [a, c]) => sum + Math.abs(factor * c) / Math.sqrt(a), 0);
  return {
    ratio: (q) =>
      q < 1
        ? -sumOf((a) => (a * a * besselSeries(n, a * Math.sqrt(q), 1)) / 4)
        : (1 - sumOf((a) => reducedBessel(n, a * Math.sqrt(q)))) / q,
    density: (q) => sumOf((a) => (a * a * reducedBessel(n + 1, a * Math.sqrt(q))) / 4),
    reach: (tolerance) => (amplitude / tolerance) ** (1 / (n + 0.5)),
  };
}

const profiles: Record<string, Profile> = {
  'gaussian 2': laguerre([1]),
  'gaussian 4': laguerre([1, -1]),
  'gaussian 6': laguerre([1, -2, 1 / 2]),
  'gaussian 8': laguerre([1, -3, 3 / 2, -1 / 6]),
  'two-scale 4': twoScale([2, -1]),
  'two-scale 6': twoScale([8 / 3, -2, 1 / 3]),
  'tanh 2': hyperbolic(0),
  'tanh 4': hyperbolic(1),
  'nordmark 8': compact(),
  'bessel 2': bessel(2, 8 / 45, [
    [4, 4],
    [2, -5],
    [1, 1],
  ]),
  'bessel 3': bessel(3, 2 / 105, [
    [4, 128],
    [3, -243],
    [2, 112],
    [1, -7],
  ]),
  'bessel 4': bessel(4, 1 / 945, [
    [5, 3125],
    [4, -8192],
    [3, 6561],
    [2, -1536],
    [1, 42],
  ]),
  'krasny 2': {
    ratio: (q) => 1 / (1 + q),
    density: (q) => 1 / (1 + q) ** 2,
    reach: (tolerance) => tolerance ** -0.5,
  },
};

export function profileOf({ type, order }: BlobKernel): Profile {
  return profiles[`${type} ${order}`];
}

/**
 * The length of a panel of the integral, in units of δ. It is short enough for one Gauss rule to follow a profile that
 * oscillates.
 */
const PANEL = 1 / 8;
/** The potential is integrated out to this r/δ, where even Hald's is ln r within 1e-9. */
const FAR = 400;
const integrals = new Map<Profile, Float64Array>();

/** The potential whose slope is f/s, and which tends to ln s. */
export function potentialOf(profile: Profile): (s: number) => number {
  const { nodes, weights } = gaussRule(8);
  const integral = (from: number, to: number): number =>
    nodes.reduce((sum, node, i) => {
      const s = from + ((node + 1) / 2) * (to - from);
      return sum + (weights[i] * (to - from) * s * profile.ratio(s * s)) / 2;
    }, 0);
  const end = Math.ceil(Math.min(FAR, profile.reach(1e-16)));
  const values = integrals.get(profile) ?? new Float64Array(end / PANEL + 1).fill(Math.log(end));
  for (let i = values.length - 2; i >= 0 && !integrals.has(profile); i--)
    values[i] = values[i + 1] - integral(i * PANEL, (i + 1) * PANEL);
  integrals.set(profile, values);
  return (s) =>
    s >= end ? Math.log(s) : values[Math.floor(s / PANEL)] + integral(Math.floor(s / PANEL) * PANEL, s);
}
