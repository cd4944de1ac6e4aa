import type { Radial } from '../../wasm/radial-table.js';

/** The constants of the one recurrence for Taylor coefficients, which assembly/taylor.ts gives. */
export interface Recurrence {
  nu: number;
  deltaSquared?: number;
  source?: number;
  fromA?: number;
  fromB?: number;
  companion?: Radial;
}

/**
 * One sum of a radial kernel. With d = target − source and functions of r² = |d|²:
 * - `scalar`: q·potential, with the gradient q·slope·d;
 * - `curl`: slope·d × w, which is the curl of potential·w;
 * - `tensor`: slope·w + secondDerivative·(w·d)·d.
 * In the first two, slope = 2·d(potential)/d(r²) and secondDerivative = 2·d(slope)/d(r²).
 */
export interface Pass {
  form: 'scalar' | 'curl' | 'tensor';
  potential?: Radial;
  slope?: Radial;
  secondDerivative?: Radial;
  /** Takes the place of the radial functions: a scalar function of d. */
  callback?: (dx: number, dy: number, dz: number) => number;
  /** Without a recurrence, clusters are interpolated. */
  recurrence?: Recurrence;
  /** Whether coincident points act on each other. */
  isSmooth?: boolean;
  /** The length on which it falls off or is smoothed. */
  length?: number;
  /** The distance within which it cannot be approximated to a tolerance. */
  core?: (tolerance: number) => number;
  /** The distance past which it is negligible to a tolerance, if it falls too fast for the octaves of its envelope. */
  cutoff?: (tolerance: number) => number;
  /** The widest cluster that can be expanded. */
  widest?: number;
  /** Where its weights start among a source's, and its results among a target's. */
  weightOffset?: number;
  resultOffset?: number;
  /** Makes its weights from the user's, where they differ. */
  weightsFrom?: (sources: ArrayLike<number>, weights: ArrayLike<number>) => Float64Array;
}

/** A built-in kernel, as the kernel functions return it. */
export interface Kernel {
  /** The number of coordinates of each point. */
  readonly dimension: 2 | 3;
  /** The number of components of each source's weight. */
  readonly weightSize: number;
  /** The number of components of each target's result. */
  readonly resultSize: number;
  /** @internal */
  readonly passes: readonly Pass[];
}

/**
 * A kernel of your own: a smooth function of target − source, or with one parameter, of the distance.
 * Parameters after those keep their defaults. Coincident points are left out if it is not finite there.
 */
export type KernelFunction = (dx: number, dy: number, dz: number) => number;

export function kernelOf(pass: Pass, dimension: 2 | 3 = 3): Kernel {
  const size = pass.form === 'scalar' ? 1 : 3;
  return { dimension, weightSize: pass.weightsFrom ? 1 : size, resultSize: size, passes: [pass] };
}

/** factor·ρ^−ν with ρ² = r² + δ², or for ν = 0, factor·ln ρ. */
export function algebraic(form: Pass['form'], nu: number, deltaSquared: number, factor: number): Pass {
  const power = (squared: number, lower: number): number => (squared + deltaSquared) ** (-nu / 2 - lower);
  const lead = nu === 0 ? factor : -nu * factor;
  return {
    form,
    potential:
      nu === 0
        ? (squared) => (factor / 2) * Math.log(squared + deltaSquared)
        : (squared) => factor * power(squared, 0),
    slope: (squared) => lead * power(squared, 1),
    secondDerivative: (squared) => -(nu + 2) * lead * power(squared, 2),
    recurrence: { nu, deltaSquared, ...(nu === 0 && { source: 1, companion: () => factor }) },
    isSmooth: deltaSquared > 0,
    length: Math.sqrt(deltaSquared) || undefined,
  };
}

/** Whether its expansions are those of 1/r. */
export const isHarmonic = ({ recurrence }: Pass): boolean =>
  recurrence?.nu === 1 && !recurrence.deltaSquared && !recurrence.source;
