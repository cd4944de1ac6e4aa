import { checkArray, checkFunction, checkPositive } from '../numerics/checks.js';

/** The result of {@link convergenceStudy}. */
export interface Convergence {
  /** The spacings, steps or tolerances that were tried. */
  resolutions: number[];
  /** The error at each resolution. */
  errors: number[];
  /** The observed order between each resolution and the next. */
  orders: number[];
  /** The least-squares slope of log error against log resolution. */
  order: number;
}

/**
 * Measures an error at several resolutions, and finds the order p in error ∝ resolutionᵖ.
 *
 * @param resolutions - At least two different spacings, steps or tolerances.
 * @param errorAt - Runs the problem at one resolution and returns its error.
 *
 * @example
 * ```ts
 * import { convergenceStudy, perlman, Simulation, uniformMesh, velocityError } from 'trivortex';
 *
 * const vortex = perlman();
 * const { order } = convergenceStudy([0.1, 0.05, 0.025], (spacing) => {
 *   const flow = new Simulation({ mesh: uniformMesh(vortex, { spacing }) });
 *   return velocityError(flow, vortex).linf;
 * });
 * console.log(order); // About 2.
 * ```
 */
export function convergenceStudy(
  resolutions: ArrayLike<number>,
  errorAt: (resolution: number) => number,
): Convergence {
  checkArray('resolutions', resolutions);
  checkFunction('errorAt', errorAt);
  const sizes = Array.from(resolutions, (size, i) => checkPositive(`resolutions[${i}]`, size));
  if (sizes.length < 2 || new Set(sizes).size < sizes.length) {
    throw new RangeError(
      `resolutions needs at least two values, all different, but is [${sizes.join(', ')}].`,
    );
  }
  const errors = sizes.map((size) => checkPositive(`The error at resolution ${size}`, errorAt(size)));
  const x = sizes.map(Math.log);
  const y = errors.map(Math.log);
  const mean = x.reduce((sum, value) => sum + value) / x.length;
  const covariance = (values: number[]): number =>
    values.reduce((sum, value, i) => sum + value * (x[i] - mean), 0);
  const orders = x.slice(1).map((value, i) => (y[i + 1] - y[i]) / (value - x[i]));
  return { resolutions: sizes, errors, orders, order: covariance(y) / covariance(x) };
}
