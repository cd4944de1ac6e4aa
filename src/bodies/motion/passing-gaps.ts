// The gaps that moving walls will come to have. Any part of a wall may then face one, so all its panels must be that short.
import { boundsOf, padded } from '../../geometry/bounds.js';
import { unlessFailing } from '../../numerics/user-function.js';
import { lengthOf, radiusOf, type CheckedWall } from '../geometry/checked-wall.js';
import { wallDistanceOf } from '../geometry/wall-distance.js';
import { mapOf } from './mobility.js';
import { RigidMap, ZERO } from './rigid.js';

/** Each path is followed for this many radii of its way, at so many times. A pass between two of those is missed by a thousandth of a radius. */
const [WAY, LOOKS] = [30, 200];

/** Panels shrink to at most this fraction of their own length. A step of a no-slip flow then costs as many times more. */
const NARROWEST = 1 / 8;
/** All walls together get up to this many nodes for their passes. */
const MOST_NODES = 2000;

/** The times at which a wall's path is looked at. */
function timesOf(wall: CheckedWall): number[] {
  const path = wall.mobility?.path;
  if (!path?.scales.speed) return [];
  const { speed, frequency } = path.scales;
  // A small oscillation has been everywhere after a few periods.
  const span = Math.min(radiusOf(wall) / speed, 1 / frequency) * WAY;
  return Array.from({ length: LOOKS }, (_, look) => path.start + (span * (look + 1)) / LOOKS);
}

/**
 * For each wall, its narrowest gap to any that moves against it, or `widest` if that is less. Free degrees are taken to stay.
 * Two walls that come nearer than `narrowest` are taken to collide, and ask for nothing.
 */
function passingGapsOf(walls: readonly CheckedWall[], [narrowest, widest]: [number, number]): number[] {
  const gaps = walls.map(() => widest);
  const mapAt = ({ mobility }: CheckedWall, time: number): RigidMap =>
    mobility?.path
      ? mapOf(mobility, { position: mobility.path.positionAt(time), velocity: ZERO })
      : RigidMap.IDENTITY;
  walls.forEach((wall, i) => {
    const others = [...walls.keys()].filter((k) => k !== i && (wall.mobility ?? walls[k].mobility));
    if (others.length === 0) return;
    const distanceTo = wallDistanceOf([wall.mobility ? { ...wall, period: undefined } : wall]);
    const [left, minY, right, maxY] = padded(boundsOf(wall.points), widest);
    // Only a wall that stays has its images in its own coordinates. A moving one meets the other's by that one's turn.
    const [minX, maxX] = wall.period && !wall.mobility ? [-Infinity, Infinity] : [left, right];
    for (const k of others) {
      let least = widest;
      for (const time of [0, ...timesOf(wall), ...timesOf(walls[k])]) {
        const points =
          unlessFailing(() => mapAt(wall, time).sources(mapAt(walls[k], time).points(walls[k].points))) ?? [];
        for (let p = 0; p < points.length && least >= narrowest; p += 2)
          if (points[p] > minX && points[p] < maxX && points[p + 1] > minY && points[p + 1] < maxY)
            least = distanceTo(points[p], points[p + 1], least);
      }
      if (least >= narrowest) for (const each of [i, k]) gaps[each] = Math.min(gaps[each], least);
    }
  });
  return gaps;
}

/**
 * The longest panel that each wall's passes allow; infinite if its own will do.
 * @param panels The longest that each would have otherwise.
 */
export function panelsForPasses(walls: readonly CheckedWall[], panels: readonly number[]): number[] {
  const gaps = passingGapsOf(walls, [NARROWEST * Math.min(...panels), Math.max(...panels)]);
  const wanted = gaps.map((gap, i) => (gap < panels[i] ? gap : Infinity));
  const nodes = wanted.reduce((sum, length, i) => sum + lengthOf(walls[i]) / length, 0);
  return wanted.map((length) => length * Math.max(1, nodes / MOST_NODES));
}
