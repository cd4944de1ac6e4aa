import type { FlowState } from '../diagnostics/errors.js';
import { boundsOf, extentOf, padded, type Bounds } from '../geometry/bounds.js';
import { gridPoints, type Grid } from '../geometry/grid.js';
import { Periodicity } from '../geometry/periodicity.js';
import { largestMagnitude } from '../numerics/arrays.js';
import { checkBetween, checkOptions } from '../numerics/checks.js';
import { checkFlow, screeningOf, type AnyFlow } from './any-flow.js';
import { sampleFlow } from './quantities.js';
import { basinsOf, FAINT } from './watershed.js';

/** A vortex, with integrals over its basin. */
export interface Vortex {
  /** The centroid of the vorticity that is at least half its peak. */
  center: [x: number, y: number];
  /** The circulation Γ = ∫ ω dA. */
  circulation: number;
  /** The radius √(∫ r²·ω dA/Γ), with r measured from the centre. For a Gaussian vortex this is its `radius`. */
  radius: number;
  /** Its strongest vorticity, with its sign. */
  peak: number;
}

/** Options of {@link findVortices}. */
export interface VortexSearchOptions {
  /** The grid on which to search. Default: about 160,000 cells that cover all the vorticity. */
  grid?: Grid;
  /** Peaks weaker than this fraction of the largest |ω| are left out. Default 0.1. */
  threshold?: number;
}

const CELLS = 160_000;
/** A core of fewer cells of the default grid is looked at again, out to this many cells from it. */
const [FEWEST_CELLS, CLOSE_UP] = [6, 5];
const CLOSE_UP_SIDE = 100;
/** A vortex's Okubo–Weiss parameter is below −ROUNDNESS·ω² at its centre. A filament's is about zero. */
const ROUNDNESS = 0.2;

/** Vorticity that differs from its mean by less than this fraction is uniform. */
const ROUNDING = 1e-10;

/** A doubly periodic flow moves as its vorticity less this mean. Any other has none, and under a deformation radius no mean is taken off. */
function meanVorticityOf(flow: AnyFlow): number {
  const [width, height] = flow.period ?? [];
  return width && height && flow.invariants && !screeningOf(flow)
    ? flow.invariants().circulation / (width * height)
    : 0;
}

function defaultGrid(flow: AnyFlow): Grid | undefined {
  const { points } = flow.nodes();
  const values = flow.vorticity(points);
  const limit = FAINT * largestMagnitude(values);
  // A contour's nodes may have the vorticity of either side.
  const carriers = boundsOf(points.filter((_, i) => Math.abs(values[i >> 1]) >= limit));
  const tight = flow.patches?.length ? boundsOf(points) : carriers;
  if (!(extentOf(tight) > 0)) return undefined;
  const bounds = padded(tight, 0.03 * extentOf(tight)).map((bound, i) =>
    flow.period?.[i & 1] ? flow.bounds[i] : bound,
  ) as Bounds;
  const [width, height] = [bounds[2] - bounds[0], bounds[3] - bounds[1]];
  const spacing = Math.sqrt((width * height) / CELLS);
  return { bounds, columns: Math.ceil(width / spacing), rows: Math.ceil(height / spacing) };
}

/**
 * The vortices of any plane flow, in order of decreasing |Γ|. A peak of vorticity counts if the fluid turns round it,
 * and is not only sheared. In a doubly periodic cell they are those of the vorticity less its mean, which is what
 * turns the fluid.
 *
 * @example
 * ```ts
 * import { findVortices, lambDipole, Simulation } from 'trivortex';
 *
 * const flow = new Simulation({ field: lambDipole(), accuracy: 0.01 });
 * for (const { center, circulation } of findVortices(flow)) console.log(center, circulation);
 * ```
 */
export function findVortices(flow: FlowState, options: VortexSearchOptions = {}): Vortex[] {
  checkFlow(flow);
  checkOptions('findVortices', options, ['grid', 'threshold']);
  const { grid = defaultGrid(flow), threshold = 0.1 } = options;
  checkBetween('threshold', threshold, 0, 1);
  if (!grid) return [];
  const { period } = flow as AnyFlow;
  const points = gridPoints(grid);
  const mean = meanVorticityOf(flow);
  const values = flow.vorticity(points).map((value) => value - mean);
  if (largestMagnitude(values) <= ROUNDING * Math.abs(mean)) return [];
  const sides = [0, 1].map((k) => grid.bounds[k + 2] - grid.bounds[k]);
  const wraps = sides.map((side, k) => Math.abs(side / (period?.[k] ?? Infinity) - 1) < 1e-6);
  const periodicity = period && new Periodicity(period, flow.bounds);
  const offset = (cell: number, from: number, k: number): number =>
    wraps[k] && periodicity
      ? periodicity.nearest(points[2 * cell + k] - from, k)
      : points[2 * cell + k] - from;
  const meanOver = (cells: number[], f: (cell: number) => number): number =>
    cells.reduce((sum, cell) => sum + values[cell] * f(cell), 0) /
    cells.reduce((sum, cell) => sum + values[cell], 0);

  const least = threshold * largestMagnitude(values);
  // Round a vortex that the grid has missed, only the mean's opposite is left. It counts against that vortex's peak.
  const isBackground = (value: number): boolean =>
    Math.abs(value + mean) < threshold * Math.abs(mean) &&
    Math.abs(mean) <
      threshold * largestMagnitude(flow.vorticity(flow.nodes().points).map((each) => each - mean));
  const basins = basinsOf(values, grid, wraps).filter(
    ({ top }) => Math.abs(values[top]) >= least && !isBackground(values[top]),
  );
  const vortices = basins.map(({ top, cells: own, arms }): Vortex => {
    const cells = own.concat(arms);
    const core = own.filter((cell) => values[cell] / values[top] >= 0.5);
    const [x, y] = [0, 1].map(
      (k) => points[2 * top + k] + meanOver(core, (cell) => offset(cell, points[2 * top + k], k)),
    );
    if (!options.grid && core.length < FEWEST_CELLS) {
      const bounds = padded([x, y, x, y], (CLOSE_UP * sides[0]) / grid.columns);
      const distance = ({ center }: Vortex): number =>
        Math.hypot(
          ...[x, y].map((place, k) => periodicity?.nearest(center[k] - place, k) ?? center[k] - place),
        );
      const [closer] = findVortices(flow, { grid: { bounds, columns: CLOSE_UP_SIDE, rows: CLOSE_UP_SIDE } })
        .filter(({ peak }) => peak * values[top] > 0)
        .sort((a, b) => distance(a) - distance(b));
      if (closer) return closer;
    }
    return {
      center: [periodicity?.wrap(x, 0) ?? x, periodicity?.wrap(y, 1) ?? y],
      circulation: (cells.reduce((sum, cell) => sum + values[cell], 0) * sides[0] * sides[1]) / values.length,
      radius: Math.sqrt(meanOver(cells, (cell) => offset(cell, x, 0) ** 2 + offset(cell, y, 1) ** 2)),
      peak: values[top],
    };
  });
  const centers = vortices.flatMap(({ center }) => center);
  const okuboWeiss = sampleFlow(flow, 'okuboWeiss', centers);
  const strains = screeningOf(flow) > 0 && sampleFlow(flow, 'strain', centers);
  // Under a deformation radius the fluid turns slower than the peak of the potential vorticity says.
  const squaredCurlOf = (i: number): number =>
    strains ? strains[i] ** 2 - okuboWeiss[i] : vortices[i].peak ** 2;
  return vortices
    .filter((_, i) => okuboWeiss[i] < -ROUNDNESS * squaredCurlOf(i))
    .sort((a, b) => Math.abs(b.circulation) - Math.abs(a.circulation));
}
