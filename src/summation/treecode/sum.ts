import { largestMagnitude } from '../../numerics/arrays.js';
import {
  checkBetween,
  checkChoice,
  checkInteger,
  checkOptions,
  checkPoints,
  checkValues,
  show,
} from '../../numerics/checks.js';
import { readSumOptions, sumOptionNames, type SumOptions } from '../../wasm/sum-options.js';
import { sumToTolerance } from './accuracy.js';
import { directSum } from './direct.js';
import { runTreecode, traversals, type Traversal } from './engine.js';
import { kernelOfFunction } from './kernel-function.js';
import type { Kernel, KernelFunction } from './kernel.js';
import { outputsOf, type Problem } from './problem.js';

/** Settings that take the place of a tolerance, to repeat a paper's runs. */
export interface FixedSettings {
  /** The highest order of the moments, or the degree of the interpolation, from 1 to 20. */
  order: number;
  /** Clusters are approximated when their radii, together, are at most this fraction of their distance. */
  theta: number;
  /** The most points in a leaf. */
  leafSize: number;
}

/** Options of the treecode. Its `tolerance` is the relative error in the L2 norm over all targets. */
export interface TreecodeOptions extends SumOptions {
  /**
   * The kind of expansion that stands for a cluster. Default: `'taylor'` for kernels that have a recurrence, and
   * `'barycentric'` for the others.
   */
  expansion?: 'taylor' | 'barycentric';
  /**
   * Which targets share an expansion. Default: `'cluster-cluster'` with a tolerance and Taylor series, and otherwise
   * `'particle-cluster'`.
   */
  traversal?: Traversal;
  /** A fixed order, acceptance ratio and leaf size, in place of `tolerance`. */
  fixed?: FixedSettings;
  /** The dimension of a kernel function's points. Default 3. */
  dimension?: 2 | 3;
}

/** Values with their gradients. */
export interface Gradients {
  /** The sums, as {@link sum} gives them. */
  values: Float64Array;
  /** For each number of `values`, its derivatives along x, y and z. */
  gradients: Float64Array;
}

/**
 * The sum Σⱼ K(target − sourceⱼ)·weightⱼ at each target, which by default are the sources. A singular kernel leaves out
 * coincident points. Vector weights and results are interleaved like the points.
 *
 * @example
 * ```ts
 * import { coulomb, sum } from 'trivortex/treecode';
 *
 * const [points, charges] = [[0, 0, 0, 2, 0, 0], [1, -1]];
 * console.log(sum(coulomb(), points, charges, { targets: [-1, 0, 0] }));
 * ```
 */
export function sum(
  kernel: Kernel | KernelFunction,
  sources: ArrayLike<number>,
  weights: ArrayLike<number>,
  options: TreecodeOptions = {},
): Float64Array {
  return evaluate('sum', kernel, sources, weights, options).values;
}

/**
 * The sums of {@link sum}, with their gradients. Both meet the tolerance. It takes the potentials and the vortex
 * kernels.
 */
export function sumWithGradients(
  kernel: Kernel,
  sources: ArrayLike<number>,
  weights: ArrayLike<number>,
  options: TreecodeOptions = {},
): Gradients {
  return evaluate('sumWithGradients', kernel, sources, weights, options);
}

/** The total energy Σ qᵢ·qⱼ·K(rᵢⱼ) over all pairs i < j, from cluster–cluster expansions that meet each pair once. */
export function totalEnergy(
  kernel: Kernel,
  points: ArrayLike<number>,
  charges: ArrayLike<number>,
  options: Pick<TreecodeOptions, 'tolerance' | 'method' | 'threads' | 'fixed'> = {},
): number {
  checkOptions('totalEnergy', options, ['tolerance', 'method', 'threads', 'fixed']);
  if (kernel?.resultSize !== 1)
    throw new TypeError('totalEnergy takes a potential: coulomb, powerLaw or yukawa.');
  if (options.method === 'direct')
    return sum(kernel, points, charges, options).reduce(
      (total, value, i) => total + (value * charges[i]) / 2,
      0,
    );
  return (
    evaluate('totalEnergy', kernel, points, charges, { ...options, traversal: 'cluster-cluster' })
      .values[0] ?? 0
  );
}

function readKernel(kernel: Kernel | KernelFunction, dimension: 2 | 3 | undefined): Kernel {
  if (typeof kernel === 'function')
    return kernelOfFunction(kernel, checkChoice('dimension', dimension ?? 3, [2, 3] as const));
  if (!kernel?.passes)
    throw new TypeError(
      `kernel must be a function or come from one such as coulomb(), but is ${show(kernel)}.`,
    );
  if ((dimension ?? kernel.dimension) !== kernel.dimension)
    throw new RangeError(
      `dimension is ${show(dimension)}, but this built-in kernel takes points of ${kernel.dimension} coordinates. For points in a plane, give each a z of 0 and leave dimension out, or pass a function of r as the kernel.`,
    );
  return kernel;
}

/** Returns what sums one pass as the options ask. */
function methodOf(
  options: TreecodeOptions,
  { passes }: Kernel,
  mutual: boolean,
  sources: ArrayLike<number>,
  dimension: number,
): (problem: Problem) => Float64Array {
  const { method, tolerance, threads } = readSumOptions(
    { ...options, targets: undefined },
    sources,
    dimension,
  );
  const { fixed } = options;
  const expansions = passes.every((pass) => pass.recurrence) ? ['taylor', 'barycentric'] : ['barycentric'];
  const barycentric =
    checkChoice('For this kernel, expansion', options.expansion ?? expansions[0], expansions) ===
    'barycentric';
  const usual = barycentric || fixed ? 'particle-cluster' : 'cluster-cluster';
  const traversal = checkChoice(
    barycentric ? 'With interpolation, traversal' : 'traversal',
    options.traversal ?? usual,
    barycentric ? ([usual] as const) : traversals,
  );
  const request = { traversal, barycentric, tolerance, threads, mutual };
  if (!fixed) return method === 'direct' ? directSum : (problem) => sumToTolerance(problem, request);

  checkOptions('fixed', fixed, ['order', 'theta', 'leafSize']);
  if (options.tolerance !== undefined || method === 'direct')
    throw new TypeError(
      "fixed takes the place of tolerance, and is for the 'fast' method. Give one or the other.",
    );
  checkInteger('fixed.order', fixed.order, 1, 20);
  checkBetween('fixed.theta', fixed.theta, 0, 0.99);
  checkInteger('fixed.leafSize', fixed.leafSize, 1, 1e6);
  return (problem) => runTreecode(problem, { ...request, ...fixed, tolerance: 1e-12 });
}

function evaluate(
  name: string,
  given: Kernel | KernelFunction,
  sources: ArrayLike<number>,
  weights: ArrayLike<number>,
  options: TreecodeOptions,
): Gradients {
  checkOptions(name, options, [...sumOptionNames, 'expansion', 'traversal', 'fixed', 'dimension']);
  const [gradient, mutual] = [name === 'sumWithGradients', name === 'totalEnergy'];
  const kernel = readKernel(given, options.dimension);
  const { dimension, weightSize, resultSize, passes } = kernel;
  const count = checkPoints('sources', sources, dimension);
  checkValues('weights', weights, weightSize * count, `${weightSize} a source`);
  const { targets = sources } = options;
  const targetCount = targets === sources ? count : checkPoints('targets', targets, dimension);
  if (gradient && !passes.every((pass) => pass.recurrence))
    throw new TypeError(
      'Gradients are given for the potentials and the vortex kernels, not for Stokes kernels or functions.',
    );
  const method = methodOf(options, kernel, mutual, sources, dimension);

  const values = new Float64Array(resultSize * targetCount);
  const gradients = new Float64Array(gradient ? 3 * values.length : 0);
  for (const pass of count > 0 && targetCount > 0 ? passes : []) {
    const { weightOffset = 0, resultOffset = 0 } = pass;
    const size = pass.form === 'scalar' ? 1 : 3;
    const own =
      pass.weightsFrom?.(sources, weights) ??
      new Float64Array(size * count).map(
        (_, i) => weights[Math.floor(i / size) * weightSize + weightOffset + (i % size)],
      );
    const problem = { pass, dimension, sources, weights: own, targets, gradient };
    const results = method(problem);
    if (!Number.isFinite(largestMagnitude(results)))
      throw new RangeError(
        'The sum overflows: some points are too close for this kernel. Rescale the problem.',
      );
    if (mutual) return { values: results, gradients };
    for (let i = 0, outputs = outputsOf(problem); i < targetCount; i++) {
      for (let k = 0; k < size; k++) values[resultSize * i + resultOffset + k] += results[outputs * i + k];
      for (let k = size; k < outputs; k++) gradients[3 * size * i + k - size] = results[outputs * i + k];
    }
  }
  return { values, gradients };
}
