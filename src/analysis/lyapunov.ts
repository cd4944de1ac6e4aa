import type { FlowState } from '../diagnostics/errors.js';
import { gridPoints, type Grid } from '../geometry/grid.js';
import { checkFinite, checkInteger, checkOptions, withGaps } from '../numerics/checks.js';
import { checkFlow, type AnyFlow } from './any-flow.js';
import { TracerGrid } from './tracer-grid.js';

/**
 * Options of {@link lyapunovExponents}, which say which tracers started on the grid. By default they are the last ones
 * of the set that the flow was given most recently.
 */
export interface LyapunovOptions {
  /** The index of the grid's first tracer among the flow's tracers. */
  first?: number;
  /** The time at which the grid's tracers started. */
  since?: number;
}

/** The steps along which differences are taken. The diagonals serve where walls leave no room along an axis. */
const DIRECTIONS = [
  [1, 0],
  [0, 1],
  [1, 1],
  [1, -1],
];

type Stencil = [cell: number, weight: number][];

/**
 * One-sided differences of order 1 to 4: the weights of the next cells, each against the cell itself. Paths part fastest
 * beside a wall, where it takes the last to be as good as the central differences farther out.
 */
const ONE_SIDED = [[1], [4, -1], [18, -9, 2], [48, -36, 16, -3]];

/** A difference along a step, to any scale. It is central if it can be, and of first order at the grid's edge. */
function stencilAt(cells: TracerGrid, cell: number, step: number[]): Stencil | undefined {
  const steps = [step, step.map((count) => -count)];
  const [forth, back] = steps.map((way) => cells.neighbor(cell, way));
  if (forth !== undefined && back !== undefined)
    return [
      [forth, 1],
      [back, -1],
    ];
  const [open, closed] = forth === undefined ? steps.toReversed() : steps;
  const most = cells.moved(cell, closed) === undefined ? 1 : ONE_SIDED.length;
  const row: number[] = [];
  for (let next = forth ?? back; next !== undefined && row.length < most; next = cells.neighbor(next, open))
    row.push(next);
  return ONE_SIDED[row.length - 1]?.map((weight, i) => [row[i], weight]);
}

/** The largest singular value of ∂x/∂x₀, which maps the differences of the starts to those of the ends. It is NaN without two of them. */
function stretchAt(cells: TracerGrid, cell: number, ends: ArrayLike<number>): number {
  const stencils: Stencil[] = [];
  for (const step of cells.hasTracer(cell) ? DIRECTIONS : []) {
    const stencil = stencils.length < 2 && stencilAt(cells, cell, step);
    if (stencil) stencils.push(stencil);
  }
  if (stencils.length < 2) return NaN;
  const differences = (at: (other: number, axis: number) => number): number[] =>
    stencils.flatMap((stencil) =>
      [0, 1].map((k) =>
        stencil.reduce((sum, [other, weight]) => sum + weight * (at(other, k) - at(cell, k)), 0),
      ),
    );
  const [px, py, qx, qy] = differences((other, k) => cells.starts[2 * other + k]);
  const [ux, uy, vx, vy] = differences((other, k) => ends[2 * cells.tracers[other] + k]);
  const [a, b, c, d] = [ux * qy - vx * py, vx * px - ux * qx, uy * qy - vy * py, vy * px - uy * qx];
  return (Math.hypot(a + d, b - c) + Math.hypot(a - d, b + c)) / (2 * Math.abs(px * qy - qx * py));
}

/**
 * The finite-time Lyapunov exponent at each point of a grid of tracers: σ = ln(largest singular value of ∂x/∂x₀)/T,
 * for a tracer that has gone from x₀ to x in the time T. The derivatives are differences between neighbours, so a
 * finer grid gives sharper ridges. A point in a solid gets NaN, as does one with no tracer or in a gap that is
 * narrower than the grid's cells. Pictures and `writeNpz` accept the NaNs.
 *
 * @param flow - Any plane flow with tracers that started as `gridPoints(grid)`. Those in solids and beside them may be left out.
 */
export function lyapunovExponents(
  flow: FlowState & { readonly tracers: ArrayLike<number> },
  grid: Grid,
  options: LyapunovOptions = {},
): Float64Array {
  checkFlow(flow);
  checkOptions('lyapunovExponents', options, ['first', 'since']);
  gridPoints(grid);
  const {
    unwrappedTracers: ends = flow.tracers,
    lastTracers = { first: 0, since: 0 },
    tracerOrigins,
  } = flow as AnyFlow;
  const takesLast = options.first === undefined;
  const first = takesLast ? lastTracers.first : checkInteger('first', options.first, 0, Infinity);
  const cells = new TracerGrid(grid, { first, end: ends.length / 2, takesLast }, tracerOrigins);
  if (first < lastTracers.first && options.since === undefined)
    throw new TypeError('Other tracers were added later, so give the time at which these started, as since.');
  if (Math.min(grid.columns, grid.rows) < 2)
    throw new RangeError('The grid needs at least two columns and two rows.');
  const { since = lastTracers.since } = options;
  const duration = flow.time - checkFinite('since', since);
  if (!(duration > 0))
    throw new RangeError(`The flow is at time ${flow.time}, and must first run past ${since}.`);

  // Areas are kept, so a stretch of less than 1 is the error of the differences.
  return withGaps(
    Float64Array.from(
      cells.tracers,
      (_, cell) => Math.log(Math.max(1, stretchAt(cells, cell, ends))) / duration,
    ),
  );
}
