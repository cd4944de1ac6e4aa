// How far the sides of polygons are from those that they face: the thickness of a solid, or the width of a gap.
import type { Loops } from './loops.js';

/** Where a ray meets a side, which is named by the corner that it leaves. */
export interface Hit {
  side: number;
  /** How far along that side, from 0 to 1. */
  fraction: number;
  distance: number;
}

/** The first side that a ray of unit direction meets, other than those that it starts on. */
export function firstHit(
  { points, next }: Loops,
  [x, y]: readonly number[],
  [dx, dy]: readonly number[],
  ...own: number[]
): Hit | undefined {
  let hit: Hit | undefined;
  for (let side = 0; side < next.length; side++) {
    const ax = points[2 * side] - x,
      ay = points[2 * side + 1] - y;
    const bx = points[2 * next[side]] - x,
      by = points[2 * next[side] + 1] - y;
    const before = dx * ay - dy * ax,
      after = dx * by - dy * bx;
    if (before > 0 === after > 0 || own.includes(side)) continue;
    const fraction = before / (before - after);
    const distance = dx * (ax + fraction * (bx - ax)) + dy * (ay + fraction * (by - ay));
    if (distance > 0 && distance < (hit?.distance ?? Infinity)) hit = { side, fraction, distance };
  }
  return hit;
}
