import { indexSides, type Loops } from './loops.js';

/**
 * Returns a function that sums, over the polygons, weight × winding number at a point.
 * Points in a row, as a grid's are, share one search.
 */
export function windingSum(loops: Loops, weights: ArrayLike<number>): (x: number, y: number) => number {
  const { points, next, owner } = loops;
  const index = indexSides(loops);
  let rowY = NaN;
  let row: [x: number, sumToTheLeft: number][] = [];
  return (x, y) => {
    if (y !== rowY) {
      rowY = y;
      row = [];
      for (const a of index.meeting(-Infinity, y, Infinity, y)) {
        const from = points[2 * a + 1],
          to = points[2 * next[a] + 1];
        if (from > y === to > y) continue;
        row.push([
          points[2 * a] + ((y - from) / (to - from)) * (points[2 * next[a]] - points[2 * a]),
          Math.sign(to - from) * weights[owner[a]],
        ]);
      }
      let sum = 0;
      for (const crossing of row.sort((p, q) => q[0] - p[0])) {
        sum += crossing[1];
        if (Math.abs(sum) < 1e-13 * Math.abs(crossing[1])) sum = 0;
        crossing[1] = sum;
      }
    }
    let passed = 0;
    while (passed < row.length && row[passed][0] > x) passed++;
    return passed ? row[passed - 1][1] : 0;
  };
}
