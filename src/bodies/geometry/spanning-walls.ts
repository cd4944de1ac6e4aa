// Walls that span a period along x, and so bound the fluid below, above or both.
import { boundsOf } from '../../geometry/bounds.js';
import type { Vector } from '../../geometry/placement.js';
import { closedPolygon, distance, perimeterOf, reversed, subdividedPath } from '../../geometry/polygon.js';
import { concatenate } from '../../numerics/arrays.js';
import { checkPoints, rounded } from '../../numerics/checks.js';
import { isChannel, isSpanning, signOf, type CheckedWall } from './checked-wall.js';
import { MAX_WALL_NODES } from './wall.js';

/** With a period, no side of a wall is longer than this fraction of it. A point then has one image that is near a side. */
export const LONGEST_WALL_SIDE = 1 / 16;
/** The last point is the first one's image if it misses that by less than this fraction of the period, as single precision may. */
const CLOSING = 1e-6;
/** A wall of this many points may leave the image out, if the side that closes it is at most this many times as long as its neighbours. */
const [FEWEST_FOR_OPEN_END, LONGEST_CLOSING_SIDE] = [8, 1.5];

/** A wall whose height varies by less than this fraction of the period is flat but for rounding. */
const FLATNESS = 1e-12;

/** The period, and the x at which a flat wall starts. */
export interface Strip {
  period: number;
  start: number;
}

function closedPath(name: string, given: ArrayLike<number>, { period, start }: Strip): Float64Array {
  if (checkPoints(name, given) === 0) throw new RangeError(`${name} is empty.`);
  if (given.length === 2) return Float64Array.of(start, given[1], start + period, given[1]);
  const forward = given[given.length - 2] < given[0] ? reversed(given) : Float64Array.from(given);
  const points = forward.filter((_, i) => i < 2 || distance(forward, i >> 1, (i >> 1) - 1) > 0);
  const count = points.length / 2;
  const closed = concatenate([points, [points[0] + period, points[1]]]);
  const gap = distance(closed, count - 1, count);
  if (gap < CLOSING * period) return concatenate([points.subarray(0, -2), closed.subarray(-2)]);
  const neighbors = Math.max(distance(points, 0, 1), distance(points, count - 2, count - 1));
  if (
    count >= FEWEST_FOR_OPEN_END &&
    gap <= LONGEST_CLOSING_SIDE * neighbors &&
    points[2 * count - 2] < closed[2 * count]
  )
    return closed;
  throw new RangeError(
    `${name} does not close across the period of ${period}: it runs from (${points[0]}, ${points[1]}) to (${points.subarray(-2).join(', ')}), and must end at (${closed.subarray(-2).join(', ')}).`,
  );
}

/** The corners toward +x, without the first one's image. */
export function readSpanningPoints(name: string, given: ArrayLike<number>, strip: Strip): Float64Array {
  const path = closedPath(name, given, strip);
  checkSideCount(name, perimeterOf(path) - strip.period, strip.period);
  return subdividedPath(path, LONGEST_WALL_SIDE * strip.period);
}

export function checkSideCount(name: string, length: number, period: number): void {
  if (length > MAX_WALL_NODES * LONGEST_WALL_SIDE * period)
    throw new RangeError(
      `${name} is ${rounded(length / period)} periods long, past the limit of ${MAX_WALL_NODES * LONGEST_WALL_SIDE}. Check its units.`,
    );
}

/** ∫y dx along a wall, over the period. */
function meanHeightOf(points: Float64Array, period: number): number {
  const closed = closedPolygon(points, period);
  let sum = 0;
  for (let i = 0; i < points.length; i += 2)
    sum += ((closed[i + 1] + closed[i + 3]) / 2) * (closed[i + 2] - closed[i]);
  return sum / period;
}

/** The mean distance between a channel's walls; infinite in any other domain. */
export function channelHeightOf(
  walls: readonly CheckedWall[],
  polygons = walls.map(({ points }) => points),
): number {
  if (!isChannel(walls)) return Infinity;
  return walls.reduce(
    (sum, wall, i) =>
      sum + (isSpanning(wall) ? signOf(wall) * meanHeightOf(polygons[i], wall.period as number) : 0),
    0,
  );
}

/** The lowest and the highest y of the fluid. */
export function heightsBetween(walls: readonly CheckedWall[]): Vector {
  const [lower, upper] = ['above', 'below'].map((side) => walls.find(({ fluid }) => fluid === side));
  return [lower ? boundsOf(lower.points)[1] : -Infinity, upper ? boundsOf(upper.points)[3] : Infinity];
}

export function isFlat(wall: CheckedWall): boolean {
  const [, minY, , maxY] = boundsOf(wall.points);
  return isSpanning(wall) && maxY - minY <= FLATNESS * (wall.period as number);
}

/** The flow in a channel varies over half its height, and that along one wall over the period's radian. */
export function withRadii(walls: readonly CheckedWall[]): CheckedWall[] {
  const height = channelHeightOf(walls);
  return walls.map((wall) => {
    if (!isSpanning(wall)) return wall;
    const period = wall.period as number;
    return { ...wall, radius: height < Infinity ? Math.min(height, period) / 2 : period / (2 * Math.PI) };
  });
}
