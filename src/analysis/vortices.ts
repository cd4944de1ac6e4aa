// Vortices by a watershed of the vorticity on a grid. From the strongest cell down, each joins the basin of its strongest
// neighbour of the same sign. A peak that hardly rises above the pass to a higher one is part of that one's vortex.
import type { FlowState } from '../diagnostics/errors.js';
import { boundsOf, extentOf, padded, type Bounds } from '../geometry/bounds.js';
import { gridPoints, type Grid } from '../geometry/grid.js';
import { Periodicity } from '../geometry/periodicity.js';
import { largestMagnitude } from '../numerics/arrays.js';
import { checkBetween, checkOptions } from '../numerics/checks.js';
import { checkFlow, sampleFlow, type AnyFlow } from './quantities.js';

/** A vortex, with integrals over its basin. */
export interface Vortex {
  /** The centroid of the vorticity that is at least half its peak. */
  center: [x: number, y: number];
  /** Γ = ∫ ω dA */
  circulation: number;
  /** √(∫ r²·ω dA/Γ) about the centre, which is a Gaussian's radius. */
  radius: number;
  /** Its strongest vorticity, with its sign. */
  peak: number;
}

/** Options of {@link findVortices}. */
export interface VortexSearchOptions {
  /** Where to look, and how finely. Default: about 160,000 cells over all the vorticity. */
  grid?: Grid;
  /** Weaker peaks than this fraction of the largest |ω| are left out. Default 0.1. */
  threshold?: number;
}

const CELLS = 160_000;
/** Of the largest |ω|. Less belongs to no vortex. */
const FAINT = 1e-4;
/** Of a peak. With a higher pass to another, the two are one vortex. */
const HIGHEST_PASS = 0.8;
/** Times −ω²: a vortex's Okubo–Weiss parameter is below this at its centre. A filament's is about zero. */
const ROUNDNESS = 0.2;

function defaultGrid(flow: AnyFlow): Grid | undefined {
  const { points } = flow.nodes();
  const values = flow.vorticity(points);
  const limit = FAINT * largestMagnitude(values);
  // A contour's nodes may have the vorticity of either side.
  const carriers = boundsOf(points.filter((_, i) => Math.abs(values[i >> 1]) >= limit));
  const tight = 'patches' in flow && (flow.patches as unknown[]).length > 0 ? boundsOf(points) : carriers;
  if (!(extentOf(tight) > 0)) return undefined;
  const bounds = padded(tight, 0.03 * extentOf(tight)).map((bound, i) =>
    flow.period?.[i & 1] ? flow.bounds[i] : bound,
  ) as Bounds;
  const [width, height] = [bounds[2] - bounds[0], bounds[3] - bounds[1]];
  const spacing = Math.sqrt((width * height) / CELLS);
  return { bounds, columns: Math.ceil(width / spacing), rows: Math.ceil(height / spacing) };
}

/** The cells of each basin, by the cell of its peak. @param wraps Along which axes the grid closes on itself. */
function basinsOf(values: Float64Array, { columns, rows }: Grid, wraps: boolean[]): Map<number, number[]> {
  const limit = FAINT * largestMagnitude(values);
  const strength = (cell: number): number => Math.abs(values[cell]);
  const cells = [...values.keys()]
    .filter((cell) => strength(cell) > limit)
    .sort((a, b) => strength(b) - strength(a));
  const parents = new Int32Array(values.length).fill(-1);
  const peakOf = (cell: number): number => {
    while (parents[cell] !== cell) cell = parents[cell] = parents[parents[cell]];
    return cell;
  };
  const moved = (index: number, step: number, count: number, axis: number): number =>
    wraps[axis] ? (index + step + count) % count : Math.max(0, Math.min(count - 1, index + step));
  for (const cell of cells) {
    const higher: number[] = [];
    for (let k = 0; k < 9; k++) {
      const other =
        moved(Math.floor(cell / columns), Math.floor(k / 3) - 1, rows, 1) * columns +
        moved(cell % columns, (k % 3) - 1, columns, 0);
      if (parents[other] >= 0 && values[other] * values[cell] > 0) higher.push(other);
    }
    parents[cell] =
      higher.length > 0 ? peakOf(higher.reduce((a, b) => (strength(b) > strength(a) ? b : a))) : cell;
    for (const other of higher) {
      const [lower, upper] = [peakOf(cell), peakOf(other)].sort((a, b) => strength(a) - strength(b));
      if (strength(cell) > HIGHEST_PASS * strength(lower)) parents[lower] = upper;
    }
  }
  const basins = new Map<number, number[]>();
  for (const cell of cells) {
    if (!basins.has(peakOf(cell))) basins.set(peakOf(cell), []);
    basins.get(peakOf(cell))?.push(cell);
  }
  return basins;
}

/** The vortices of any plane flow, by falling |Γ|. A peak of vorticity counts if the fluid turns round it, and is not only sheared. */
export function findVortices(flow: FlowState, options: VortexSearchOptions = {}): Vortex[] {
  checkFlow(flow);
  checkOptions('findVortices', options, ['grid', 'threshold']);
  const { grid = defaultGrid(flow), threshold = 0.1 } = options;
  checkBetween('threshold', threshold, 0, 1);
  if (!grid) return [];
  const { period } = flow as AnyFlow;
  const points = gridPoints(grid);
  const values = flow.vorticity(points);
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
  const basins = [...basinsOf(values, grid, wraps)].filter(([top]) => Math.abs(values[top]) >= least);
  const vortices = basins.map(([top, cells]): Vortex => {
    const core = cells.filter((cell) => values[cell] / values[top] >= 0.5);
    const [x, y] = [0, 1].map(
      (k) => points[2 * top + k] + meanOver(core, (cell) => offset(cell, points[2 * top + k], k)),
    );
    return {
      center: [periodicity?.wrap(x, 0) ?? x, periodicity?.wrap(y, 1) ?? y],
      circulation: (cells.reduce((sum, cell) => sum + values[cell], 0) * sides[0] * sides[1]) / values.length,
      radius: Math.sqrt(meanOver(cells, (cell) => offset(cell, x, 0) ** 2 + offset(cell, y, 1) ** 2)),
      peak: values[top],
    };
  });
  const okuboWeiss = sampleFlow(
    flow,
    'okuboWeiss',
    vortices.flatMap(({ center }) => center),
  );
  return vortices
    .filter(({ peak }, i) => okuboWeiss[i] < -ROUNDNESS * peak ** 2)
    .sort((a, b) => Math.abs(b.circulation) - Math.abs(a.circulation));
}
