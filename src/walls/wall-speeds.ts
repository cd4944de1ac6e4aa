import { pointAlong, type Loops } from '../geometry/polygon.js';
import { checkFinite } from '../numerics/checks.js';
import type { CheckedWall } from './read-walls.js';

/**
 * The speed of each node's wall along itself: the mean of that a quarter of a panel to either side. So a function that
 * jumps at a corner, as a lid's does, is never asked at the jump.
 */
export function speedsAt({ points, next, owner }: Loops, walls: readonly CheckedWall[]): Float64Array {
  const speeds = new Float64Array(next.length);
  next.forEach((b, a) => {
    const { speed = 0 } = walls[owner[a]];
    for (const [node, other] of [
      [a, b],
      [b, a],
    ]) {
      const [x, y] = pointAlong(points, node, other, 1 / 4);
      const value =
        typeof speed === 'number'
          ? speed
          : checkFinite(`walls[${owner[a]}].speed at (${x}, ${y})`, speed(x, y));
      speeds[node] += value / 2;
    }
  });
  return speeds;
}

/** The function that gives the speed at the nearest node, for a wall whose own has not been kept. */
export function nearestSpeed(points: Float64Array, speeds: Float64Array): (x: number, y: number) => number {
  return (x, y) => {
    const distances = speeds.map((_, node) => Math.hypot(points[2 * node] - x, points[2 * node + 1] - y));
    return speeds[distances.indexOf(Math.min(...distances))];
  };
}
