// Which tracer started at each point of a grid, and which neighbours have only fluid between them.
import { ON_GRID } from '../geometry/grid-runs.js';
import { gridPoints, type Grid } from '../geometry/grid.js';
import type { Loops } from '../geometry/loops.js';
import { distance } from '../geometry/polygon.js';
import { Sides } from '../geometry/sides.js';
import type { TracerOrigins } from './any-flow.js';

/** The tracers to choose from: the last of those from `first` to `end`, or the first of them. */
export interface TracerRange {
  first: number;
  end: number;
  takesLast: boolean;
}

const NONE = -1;
/** Tracers count as a grid if their spacing is within this fraction of its own. Those on the cells' corners then do. */
const MOST_UNEVEN = 0.5;

/** Tells whether the straight way between two of the points crosses a wall. */
function wallTest(points: Float64Array, walls?: Loops): (a: number, b: number) => boolean {
  if (!walls) return () => false;
  const sides = new Sides(walls);
  return (a, b) =>
    sides.crossedBy(points[2 * a], points[2 * a + 1], points[2 * b], points[2 * b + 1]).length > 0;
}

export class TracerGrid {
  /** The tracer of each cell, or NONE. */
  readonly tracers: Int32Array;
  /** Where each cell's tracer started. Beside a wall that is a little off the cell's centre. */
  readonly starts: Float64Array;
  private readonly spacings: number[];
  private readonly isParted: (a: number, b: number) => boolean;

  /** Without `origins`, the tracers are taken to be the whole grid. */
  constructor(
    private readonly grid: Grid,
    range: TracerRange,
    origins?: TracerOrigins,
  ) {
    const { bounds, columns, rows } = grid;
    const centers = gridPoints(grid);
    this.spacings = [columns, rows].map((count, k) => (bounds[k + 2] - bounds[k]) / count);
    const found = origins ? this.matched(origins.points, range) : undefined;
    const { region } = origins ?? {};
    const isSolid = (points: Float64Array, cell: number): boolean =>
      region?.admits(points[2 * cell], points[2 * cell + 1]) === false;
    const isWhole =
      found &&
      this.isAllButWalls(found, (cell) => isSolid(centers, cell), wallTest(centers, region?.boundary?.loops));
    this.tracers = isWhole ? found : this.inOrder(range, origins?.points);
    const given = centers.map((center, i) => origins?.points[2 * this.tracers[i >> 1] + (i & 1)] ?? center);
    this.tracers = this.tracers.map((tracer, cell) => (isSolid(given, cell) ? NONE : tracer));
    this.starts = region?.cleared(given) ?? given;
    this.isParted = wallTest(this.starts, region?.boundary?.loops);
  }

  /** The cell so many columns and rows from another, if the grid goes that far. */
  moved(cell: number, [right, up]: readonly number[]): number | undefined {
    const { columns, rows } = this.grid;
    const [column, row] = [(cell % columns) + right, Math.floor(cell / columns) + up];
    return column >= 0 && column < columns && row >= 0 && row < rows ? row * columns + column : undefined;
  }

  /** The same, if it has a tracer and no wall is in the way. */
  neighbor(cell: number, step: readonly number[]): number | undefined {
    const other = this.moved(cell, step);
    return other !== undefined && this.hasTracer(other) && !this.isParted(cell, other) ? other : undefined;
  }

  hasTracer(cell: number): boolean {
    return this.tracers[cell] !== NONE;
  }

  /** Gives cells their tracers, up to the first tracer that started on no free cell. */
  private matched(points: Float64Array, { first, end, takesLast }: TracerRange): Int32Array {
    const { bounds, columns, rows } = this.grid;
    const tracers = new Int32Array(columns * rows).fill(NONE);
    for (let i = takesLast ? end - 1 : first; i >= first && i < end; i += takesLast ? -1 : 1) {
      const places = this.spacings.map((spacing, k) => (points[2 * i + k] - bounds[k]) / spacing - 0.5);
      const cell = this.moved(0, places.map(Math.round));
      if (cell === undefined || tracers[cell] !== NONE) break;
      if (places.some((place) => Math.abs(place - Math.round(place)) > ON_GRID)) break;
      tracers[cell] = i;
    }
    return tracers;
  }

  /** Whether the tracers fill the grid but for gaps that adjoin walls, as solids and any margins round them do. */
  private isAllButWalls(
    tracers: Int32Array,
    isSolid: (cell: number) => boolean,
    isParted: (a: number, b: number) => boolean,
  ): boolean {
    const around = (cell: number): number[] =>
      [
        [1, 0],
        [0, 1],
        [-1, 0],
        [0, -1],
      ].flatMap((step) => this.moved(cell, step) ?? []);
    const gaps = new Set([...tracers.keys()].filter((cell) => tracers[cell] === NONE));
    const explained = new Set(
      [...gaps].filter((cell) => isSolid(cell) || around(cell).some((other) => isParted(cell, other))),
    );
    for (const cell of explained) for (const other of around(cell)) if (gaps.has(other)) explained.add(other);
    const hasPair = (cell: number): boolean =>
      !gaps.has(cell) && around(cell).some((other) => !gaps.has(other));
    return explained.size === gaps.size && tracers.some((_, cell) => hasPair(cell));
  }

  /** A tracer for each cell in turn. If their starts are known, those must be the grid, though it may be shifted or turned. */
  private inOrder({ first, end, takesLast }: TracerRange, points?: Float64Array): Int32Array {
    const count = this.grid.columns * this.grid.rows;
    const advice = 'Give it gridPoints(grid) as tracers, or name earlier ones by first and since.';
    if (end - first < count)
      throw new RangeError(
        `The grid has ${count} points, but the flow only ${Math.max(0, end - first)} tracers from index ${first} on. ${advice}`,
      );
    const tracers = new Int32Array(count).map((_, cell) => (takesLast ? end - count : first) + cell);
    const isSpaced = (cell: number, axis: number): boolean => {
      const other = this.moved(cell, [1 - axis, axis]);
      if (!points || other === undefined) return true;
      return (
        Math.abs(distance(points, tracers[cell], tracers[other]) / this.spacings[axis] - 1) < MOST_UNEVEN
      );
    };
    const stray = tracers.find((_, cell) => !isSpaced(cell, 0) || !isSpaced(cell, 1));
    if (stray !== undefined)
      throw new RangeError(
        `The tracers did not start on this grid: the neighbours of tracer ${stray} were not a cell away from it. ${advice}`,
      );
    return tracers;
  }
}
