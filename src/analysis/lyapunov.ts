import { gridPoints, type Grid } from '../geometry/grid.js';
import { checkFinite, checkPoints, show } from '../numerics/checks.js';

/**
 * Finite-time Lyapunov exponents, σ = ln(largest singular value of ∂x/∂x₀)/T, where each tracer of a grid started. The
 * derivatives are differences between neighbours, so a finer grid gives sharper ridges.
 *
 * @param flow - Any plane flow whose last tracers started as `gridPoints(grid)`.
 * @param since - The time at which they did. Default: when tracers were last added, or else 0.
 */
export function lyapunovExponents(
  flow: { readonly time: number; readonly tracers: ArrayLike<number> },
  grid: Grid,
  since?: number,
): Float64Array {
  if (typeof flow?.time !== 'number')
    throw new TypeError(`flow must be a plane flow, such as a Simulation, but is ${show(flow)}.`);
  const { length } = gridPoints(grid);
  const { bounds, columns, rows } = grid;
  const all = 'unwrappedTracers' in flow ? (flow.unwrappedTracers as Float64Array) : flow.tracers;
  if (2 * checkPoints('tracers', all) < length)
    throw new RangeError(
      `The grid has ${length / 2} points, but the flow only ${all.length / 2} tracers. Give it gridPoints(grid) as tracers, and run it.`,
    );
  if (Math.min(columns, rows) < 2) throw new RangeError('The grid needs at least two columns and two rows.');
  since ??= 'tracersSince' in flow ? (flow.tracersSince as number) : 0;
  const duration = flow.time - checkFinite('since', since);
  if (!(duration > 0))
    throw new RangeError(`The flow is at time ${flow.time}, and must first run past ${since}.`);

  const first = all.length - length;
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
