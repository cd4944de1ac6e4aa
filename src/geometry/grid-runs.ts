// Finds the grids in a list of points: runs that are laid out row by row, as `gridPoints` gives them.

/** A point may miss its place by this fraction of the spacing, as it does in single precision. */
export const ON_GRID = 1e-2;

/** The sizes of the grid that starts at a point. One row, or one point, is the least. */
function gridFrom(points: ArrayLike<number>, first: number): { columns: number; rows: number } {
  const at = (index: number, axis: number): number => points[2 * (first + index) + axis];
  const dx = at(1, 0) - at(0, 0);
  const isStep = (from: number, to: number, x: number, y: number): boolean =>
    Math.hypot(at(to, 0) - at(from, 0) - x, at(to, 1) - at(from, 1) - y) < ON_GRID * (x + y);
  let columns = 1;
  while (isStep(columns - 1, columns, dx, 0)) columns++;
  const dy = at(columns, 1) - at(0, 1);
  let end = columns;
  while (columns > 1 && isStep(end - columns, end, 0, dy)) end++;
  return { columns, rows: Math.floor(end / columns) };
}

/** The index of the first point of each grid of at least two columns and two rows, and the index after its last. */
export function gridRunsIn(points: ArrayLike<number>): [first: number, end: number][] {
  const runs: [number, number][] = [];
  for (let first = 0; 2 * first < points.length;) {
    const { columns, rows } = gridFrom(points, first);
    if (rows > 1) runs.push([first, first + columns * rows]);
    first += rows > 1 ? columns * rows : Math.max(1, columns - 1);
  }
  return runs;
}
