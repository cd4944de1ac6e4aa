import { checkBetween, checkChoice, checkInteger, checkPoints } from '../numerics/checks.js';

const MAX_THREADS = 64;

/** How accurately, and on how many threads, sums are evaluated. */
export interface AccuracyOptions {
  /** The relative error allowed to the fast method, from 1e-12 to 1e-3. Default 1e-6. */
  tolerance?: number;
  /**
   * The number of threads, from 1 to 64. By default large problems use all cores, up to 16, and small ones a single thread.
   * The result is the same to the last bit for any number.
   */
  threads?: number;
}

/** Options of every sum over sources. */
export interface SumOptions extends AccuracyOptions {
  /** Where to evaluate, as interleaved coordinates. Default: at the sources' own points. */
  targets?: ArrayLike<number>;
  /** The method of summation. `'direct'` is the plain reference, whose time grows as sources × targets. Default `'fast'`. */
  method?: 'fast' | 'direct';
}

export const sumOptionNames = ['targets', 'tolerance', 'method', 'threads'] as const;

export interface SumSettings {
  tolerance: number;
  threads?: number;
}

export function readSumSettings({ tolerance = 1e-6, threads }: AccuracyOptions): SumSettings {
  if (threads !== undefined) checkInteger('threads', threads, 1, MAX_THREADS);
  return { tolerance: checkBetween('tolerance', tolerance, 1e-12, 1e-3), threads };
}

export function readSumOptions(
  options: SumOptions,
  sources: ArrayLike<number>,
  dimension = 2,
): SumSettings & Required<Pick<SumOptions, 'targets' | 'method'>> {
  const { targets = sources, method = 'fast' } = options;
  if (targets !== sources) checkPoints('targets', targets, dimension);
  return {
    ...readSumSettings(options),
    targets,
    method: checkChoice('method', method, ['fast', 'direct'] as const),
  };
}
