import { loopsOf, type Loops } from '../../geometry/loops.js';
import { pointAlong, subdividedPolygon } from '../../geometry/polygon.js';
import { Sides } from '../../geometry/sides.js';
import { largestMagnitude } from '../../numerics/arrays.js';
import { largest, scalesInTime, type SignalScales } from '../../numerics/signal.js';
import { numberFrom } from '../../numerics/user-function.js';
import { lengthOf, radiusOf, type CheckedWall } from './checked-wall.js';
import { speedOfTimeWarning } from './speed-of-time.js';
import { MAX_WALL_NODES } from './wall.js';

/** A wall's function of time is asked at this many places to find its scales, which takes some thousand times. */
const PLACES_IN_TIME = 48;

/**
 * A function of the place at each node: the mean of its values a quarter of a panel to either side. So one that jumps at a
 * corner, as a lid's speed does, is never asked at the jump.
 */
function nodalMeans(
  { ends, loops: { next, owner } }: Sides,
  valueAt: (wall: number, x: number, y: number) => number,
): Float64Array {
  const means = new Float64Array(next.length);
  next.forEach((b, a) => {
    means[a] += valueAt(owner[a], ...pointAlong(ends, 2 * a, 2 * a + 1, 1 / 4)) / 2;
    means[b] += valueAt(owner[a], ...pointAlong(ends, 2 * a + 1, 2 * a, 1 / 4)) / 2;
  });
  return means;
}

/** The walls' `speed` at their nodes. */
export function speedsAt(loops: Loops, walls: readonly CheckedWall[]): Float64Array {
  return nodalMeans(new Sides(loops), (wall, x, y) => {
    const { speed = 0 } = walls[wall];
    return typeof speed === 'number'
      ? speed
      : numberFrom(
          () => speed(x, y),
          () => `walls[${wall}].speed at (${x}, ${y})`,
        );
  });
}

/** The walls' `speedInTime` at their nodes. */
export function speedsInTimeAt(sides: Sides, walls: readonly CheckedWall[], time: number): Float64Array {
  return nodalMeans(sides, (wall, x, y) => {
    const { speedInTime } = walls[wall];
    if (!speedInTime) return 0;
    return numberFrom(
      () => speedInTime(time, x, y),
      () => `walls[${wall}].speedInTime at time ${time} and (${x}, ${y})`,
    );
  });
}

/** The scales of a wall's `speedInTime`. */
export function slidingScalesOf(
  wall: CheckedWall,
  index: number,
  walls: readonly CheckedWall[],
): SignalScales {
  if (!wall.speedInTime) return { speed: 0, frequency: 0 };
  const corners = subdividedPolygon(wall.points, lengthOf(wall) / PLACES_IN_TIME, wall.period);
  const stride = Math.ceil(corners.length / (4 * PLACES_IN_TIME));
  const loops = loopsOf([corners.filter((_, i) => (i >> 1) % stride === 0)], wall.period);
  loops.owner.fill(index);
  const sides = new Sides(loops);
  return scalesInTime((time) => speedsInTimeAt(sides, walls, time), largest, radiusOf(wall));
}

/** A function is searched as finely as any panels could follow it. */
export function fastestSpeedOf(wall: CheckedWall, index: number, walls: readonly CheckedWall[]): number {
  if (typeof wall.speed !== 'function') return Math.abs(wall.speed ?? 0);
  const loops = loopsOf(
    [subdividedPolygon(wall.points, lengthOf(wall) / MAX_WALL_NODES, wall.period)],
    wall.period,
  );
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
