// Narrow gaps between walls, or between two parts of one. A sheet resolves the flow through a gap only if its panels
// are no longer than the gap is wide.
import { indexSides, loopsOf, type Loops } from '../geometry/loops.js';
import type { Vector } from '../geometry/placement.js';
import { nearestParameter, perimeterOf, pointAlong, sideLengths } from '../geometry/polygon.js';
import { side } from '../geometry/predicates.js';
import { concatenate } from '../numerics/arrays.js';
import type { CheckedWall } from './checked-wall.js';

/**
 * Two parts of one wall make a gap if the way between them along it is this many times as long as the way across. In a
 * hollow corner that holds below 11°.
 */
const DETOUR = 10;
/** The width of a hollow corner falls to nothing, so its panels stop at this fraction of the wall's longest. */
const SHORTEST_IN_CORNER = 0.05;
/** Refinement stops short of this many nodes in all. Their equation then takes some seconds to factor. */
export const MOST_REFINED_NODES = 2400;
/** Rounding of the coordinates would show in panels that have been halved more often. */
const MOST_HALVINGS = 20;
/** Panels that are up to this many times too long still give the loads to a few per cent. */
const TOLERATED = 2;

export interface Gap {
  /** The middle of the gap. */
  place: Vector;
  width: number;
  walls: [number, number];
}

/** For each panel that is longer than `ratio` times its distance from a wall that it faces, that gap. */
function gapsOf(
  walls: readonly CheckedWall[],
  polygons: readonly Float64Array[],
  ratio: number,
): (Gap | undefined)[] {
  const loops = loopsOf(polygons);
  const { points, next, owner } = loops;
  const sides = indexSides(loops);
  const lengths = concatenate(polygons.map(sideLengths));
  const perimeters = polygons.map(perimeterOf);
  const longest = polygons.map((polygon) => Math.max(...sideLengths(polygon)));
  let gone = 0;
  const starts = lengths.map((length) => (gone += length) - length);
  const isInFront = (panel: number, [x, y]: Vector): boolean =>
    side(points, panel, next[panel], x, y) * (walls[owner[panel]].fluid === 'outside' ? -1 : 1) > 0;

  return Array.from(next, (b, a) => {
    const middle = pointAlong(points, a, b, 0.5);
    const [x, y, reach] = [...middle, lengths[a] / ratio];
    let gap: Gap | undefined;
    for (const other of sides.meeting(x - reach, y - reach, x + reach, y + reach)) {
      const fraction = nearestParameter(points, other, next[other], x, y);
      const foot = pointAlong(points, other, next[other], fraction);
      const width = Math.hypot(foot[0] - x, foot[1] - y);
      if (other === a || width >= (gap?.width ?? reach)) continue;
      if (!isInFront(a, foot) || !isInFront(other, middle)) continue;
      if (owner[other] === owner[a]) {
        const along = Math.abs(starts[other] + fraction * lengths[other] - starts[a] - lengths[a] / 2);
        const detour = Math.min(along, perimeters[owner[a]] - along);
        const isInCorner =
          detour < 2 * longest[owner[a]] && lengths[a] < SHORTEST_IN_CORNER * longest[owner[a]];
        if (detour < DETOUR * width || isInCorner) continue;
      }
      gap = { place: [(x + foot[0]) / 2, (y + foot[1]) / 2], width, walls: [owner[a], owner[other]] };
    }
    return gap;
  });
}

function halved({ points, next, owner }: Loops, isHalved: (panel: number) => boolean): Float64Array[] {
  const polygons: number[][] = [];
  next.forEach((b, a) => {
    (polygons[owner[a]] ??= []).push(points[2 * a], points[2 * a + 1]);
    if (isHalved(a)) polygons[owner[a]].push(...pointAlong(points, a, b, 0.5));
  });
  return polygons.map((polygon) => Float64Array.from(polygon));
}

/** Halves the panels until none is longer than `ratio` times its gap, as far as the nodes allow. */
export function refinedInGaps(
  walls: readonly CheckedWall[],
  given: readonly Float64Array[],
  ratio: number,
): Float64Array[] {
  let polygons = [...given];
  for (let round = 0; round < MOST_HALVINGS; round++) {
    const gaps = gapsOf(walls, polygons, ratio);
    const more = gaps.filter(Boolean).length;
    if (more === 0 || gaps.length + more > MOST_REFINED_NODES) break;
    polygons = halved(loopsOf(polygons), (panel) => Boolean(gaps[panel]));
  }
  return polygons;
}

/** A warning of the narrowest gap that the panels do not resolve. */
export function gapWarning(
  walls: readonly CheckedWall[],
  polygons: readonly Float64Array[],
): string | undefined {
  const [gap] = gapsOf(walls, polygons, TOLERATED)
    .filter((each) => each !== undefined)
    .sort((a, b) => a.width - b.width);
  if (!gap) return undefined;
  const [first, second] = gap.walls.sort((a, b) => a - b);
  const between = first === second ? `in walls[${first}]` : `between walls[${first}] and walls[${second}]`;
  const place = gap.place.map((coordinate) => Number(coordinate.toPrecision(4))).join(', ');
  return `The gap ${between} at (${place}) is only ${Number(gap.width.toPrecision(2))} wide, and resolving it would take more than ${MOST_REFINED_NODES} wall nodes. The flow through it and the loads may be wrong. Widen it, or close it by joining the walls into one polygon.`;
}
