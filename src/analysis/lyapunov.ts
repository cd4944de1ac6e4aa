import type { FlowState } from '../diagnostics/errors.js';
import { gridPoints, type Grid } from '../geometry/grid.js';
import { checkFinite, checkInteger, checkOptions } from '../numerics/checks.js';
import { checkFlow, type AnyFlow } from './any-flow.js';

/** Which tracers started on the grid. By default they are the last of those that the flow was last given. */
export interface LyapunovOptions {
  /** The index of the first. */
  first?: number;
  /** The time at which they started. */
  since?: number;
}

/**
 * Finite-time Lyapunov exponents, σ = ln(largest singular value of ∂x/∂x₀)/T, where each tracer of a grid started. The
 * derivatives are differences between neighbours, so a finer grid gives sharper ridges.
 *
 * @param flow - Any plane flow with tracers that started as `gridPoints(grid)`.
 */
export function lyapunovExponents(
  flow: FlowState & { readonly tracers: ArrayLike<number> },
  grid: Grid,
  options: LyapunovOptions = {},
): Float64Array {
  checkFlow(flow);
  checkOptions('lyapunovExponents', options, ['first', 'since']);
  const { length } = gridPoints(grid);
  const { bounds, columns, rows } = grid;
  const { unwrappedTracers: all = flow.tracers, lastTracers = { first: 0, since: 0 } } = flow as AnyFlow;
  const start =
    options.first === undefined ? lastTracers.first : checkInteger('first', options.first, 0, Infinity);
  if (all.length - 2 * start < length)
    throw new RangeError(
      `The grid has ${length / 2} points, but the flow only ${Math.max(0, all.length / 2 - start)} tracers from index ${start} on. Give it gridPoints(grid) as tracers, or name earlier ones by first and since.`,
    );
  if (start < lastTracers.first && options.since === undefined)
    throw new TypeError('Other tracers were added later, so give the time at which these started, as since.');
  if (Math.min(columns, rows) < 2) throw new RangeError('The grid needs at least two columns and two rows.');
  const { since = lastTracers.since } = options;
  const duration = flow.time - checkFinite('since', since);
  if (!(duration > 0))
    throw new RangeError(`The flow is at time ${flow.time}, and must first run past ${since}.`);

  const first = options.first === undefined ? all.length - length : 2 * start;
  return new Float64Array(length / 2).map((_, i) => {
    const [[a, c], [b, d]] = [
      [i % columns, columns, 1],
      [Math.floor(i / columns), rows, columns],
    ].map(([index, count, stride], axis) => {
      const [back, forth] = [Number(index > 0), Number(index < count - 1)];
      const span = ((back + forth) * (bounds[axis + 2] - bounds[axis])) / count;
      return [0, 1].map(
        (k) => (all[first + 2 * (i + forth * stride) + k] - all[first + 2 * (i - back * stride) + k]) / span,
      );
    });
    const stretch = (Math.hypot(a + d, b - c) + Math.hypot(a - d, b + c)) / 2;
    // Areas are kept, so less than 1 is the error of the differences.
    return Math.log(Math.max(1, stretch)) / duration;
  });
}
