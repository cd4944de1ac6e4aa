// The watershed of |ω| on a grid. From the strongest cell down, each joins the basin of its strongest neighbour of the
// same sign. A peak that hardly rises above the saddle to a higher one is part of that one's basin.
import type { Grid } from '../geometry/grid.js';
import { largestMagnitude } from '../numerics/arrays.js';

export interface Basin {
  /** The cell of its peak. */
  top: number;
  cells: number[];
  /** The cells of small neighbours that hang on to it, as the beads of a filament do. */
  arms: number[];
}

/** Vorticity below this fraction of the largest |ω| belongs to no basin. */
export const FAINT = 1e-4;
/** Two basins are one if the saddle between them is higher than this fraction of the lower peak. */
const HIGHEST_PASS = 0.8;
/** A basin with less than this fraction of the largest circulation is an arm, if it has a saddle above this fraction of its peak. */
const [SMALL, ARM_SADDLE] = [0.1, 0.25];

/** Sets of cells, each known by its root. */
function rootIn(parents: Int32Array, start: number): number {
  let cell = start;
  while (parents[cell] !== cell) cell = parents[cell] = parents[parents[cell]];
  return cell;
}

/** @param wraps Along which axes the grid closes on itself. */
export function basinsOf(values: Float64Array, { columns, rows }: Grid, wraps: boolean[]): Basin[] {
  const limit = FAINT * largestMagnitude(values);
  const strength = (cell: number): number => Math.abs(values[cell]);
  const cells = [...values.keys()]
    .filter((cell) => strength(cell) > limit)
    .sort((a, b) => strength(b) - strength(a));
  const parents = new Int32Array(values.length).fill(-1);
  const moved = (index: number, step: number, count: number, axis: number): number =>
    wraps[axis] ? (index + step + count) % count : Math.max(0, Math.min(count - 1, index + step));
  const saddles: [cell: number, other: number][] = [];
  for (const cell of cells) {
    const higher: number[] = [];
    for (let k = 0; k < 9; k++) {
      const other =
        moved(Math.floor(cell / columns), Math.floor(k / 3) - 1, rows, 1) * columns +
        moved(cell % columns, (k % 3) - 1, columns, 0);
      if (parents[other] >= 0 && values[other] * values[cell] > 0) higher.push(other);
    }
    parents[cell] =
      higher.length > 0
        ? rootIn(
            parents,
            higher.reduce((a, b) => (strength(b) > strength(a) ? b : a)),
          )
        : cell;
    for (const other of higher) {
      const [lower, upper] = [rootIn(parents, cell), rootIn(parents, other)].sort(
        (a, b) => strength(a) - strength(b),
      );
      if (strength(cell) > HIGHEST_PASS * strength(lower)) parents[lower] = upper;
      else if (lower !== upper) saddles.push([cell, other]);
    }
  }

  const tops = cells.map((cell) => rootIn(parents, cell));
  const totals = new Float64Array(values.length);
  cells.forEach((cell, i) => (totals[tops[i]] += strength(cell)));
  const small = SMALL * largestMagnitude(totals);
  for (const saddle of saddles) {
    const [lesser, greater] = saddle
      .map((cell) => rootIn(parents, cell))
      .sort((a, b) => totals[a] - totals[b]);
    if (totals[lesser] < small && strength(saddle[0]) > ARM_SADDLE * strength(lesser))
      parents[lesser] = greater;
  }

  const basins = new Map<number, Basin>();
  cells.forEach((cell, i) => {
    const top = rootIn(parents, cell);
    const basin = basins.get(top) ?? { top, cells: [], arms: [] };
    basins.set(top, basin);
    if (tops[i] === top) basin.cells.push(cell);
    else basin.arms.push(cell);
  });
  return [...basins.values()];
}
