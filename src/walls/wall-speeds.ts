import { loopsOf, type Loops } from '../geometry/loops.js';
import { perimeterOf, pointAlong, subdividedPolygon } from '../geometry/polygon.js';
import { largestMagnitude } from '../numerics/arrays.js';
import { checkFinite } from '../numerics/checks.js';
import type { CheckedWall } from './checked-wall.js';
import { speedOfTimeWarning } from './speed-of-time.js';
import { MAX_WALL_NODES } from './wall.js';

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

/** A function is searched as finely as any panels could follow it. */
export function fastestSpeedOf(wall: CheckedWall, index: number, walls: readonly CheckedWall[]): number {
  if (typeof wall.speed !== 'function') return Math.abs(wall.speed ?? 0);
  const loops = loopsOf([subdividedPolygon(wall.points, perimeterOf(wall.points) / MAX_WALL_NODES)]);
  return largestMagnitude(speedsAt({ ...loops, owner: loops.owner.fill(index) }, walls));
}

/** A warning if a wall's function is zero throughout, or if its panels miss most of it. */
export function missedSpeedWarning(
  walls: readonly CheckedWall[],
  polygons: readonly Float64Array[],
  speeds: Float64Array,
): string | undefined {
  let end = 0;
  for (const [i, wall] of walls.entries()) {
    const atNodes = largestMagnitude(speeds.subarray(end, (end += polygons[i].length / 2)));
    if (typeof wall.speed !== 'function') continue;
    const ofTime = speedOfTimeWarning(i, wall.speed);
    if (ofTime) return ofTime;
    const fastest = fastestSpeedOf(wall, i, walls);
    if (fastest === 0)
      return `walls[${i}].speed is zero all along that wall. The points at which it is asked are rounded, so test for y > 0.999999, not for y === 1.`;
    if (atNodes < 0.6 * fastest)
      return `walls[${i}] slides along a stretch that is shorter than its panels. Use a smaller value of accuracy, or give it more nodes there.`;
  }
  return undefined;
}

/** The function that gives the speed at the nearest node, for a wall whose own has not been kept. */
export function nearestSpeed(points: Float64Array, speeds: Float64Array): (x: number, y: number) => number {
  return (x, y) => {
    const distances = speeds.map((_, node) => Math.hypot(points[2 * node] - x, points[2 * node + 1] - y));
    return speeds[distances.indexOf(Math.min(...distances))];
  };
}
