// Narrow gaps between walls, or between two parts of one. A sheet resolves the flow through a gap only if its panels
// are no longer than the gap is wide.
import type { Loops } from '../../geometry/loops.js';
import type { Vector } from '../../geometry/placement.js';
import { perimeterOf, sideLengths } from '../../geometry/polygon.js';
import { Sides } from '../../geometry/sides.js';
import { concatenate, largestMagnitude } from '../../numerics/arrays.js';
import { isSpanning, loopsFor, signOf, type CheckedWall } from './checked-wall.js';

/**
 * Two parts of one wall make a gap if the way between them along it is this many times as long as the way across. In a
 * hollow corner that holds below 11°.
 */
const DETOUR = 10;
/** The width of a hollow corner falls to nothing, so its panels stop at this fraction of the wall's longest. */
const SHORTEST_IN_CORNER = 0.05;
/** Refinement stops short of this many nodes in all. Their equation then takes some seconds to factor. */
export const MOST_REFINED_NODES = 2400;
/** A wall has one value of ψ, so no fluid passes through a slot between two of its own parts. That is worth only so many nodes. */
const MOST_SLOT_NODES = 400;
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
  const sides = new Sides(loopsFor(walls, polygons));
  const {
    period,
    loops: { next, owner },
  } = sides;
  const ofPolygons = polygons.map((polygon) => sideLengths(polygon, period));
  const lengths = concatenate(ofPolygons);
  const perimeters = polygons.map((polygon) => perimeterOf(polygon, period));
  const longest = ofPolygons.map(largestMagnitude);
  let gone = 0;
  const starts = lengths.map((length) => (gone += length) - length);
  const isInFront = (panel: number, [x, y]: Vector): boolean =>
    sides.sideOf(panel, x, y) * signOf(walls[owner[panel]]) < 0;

  return Array.from(next, (_, a) => {
    const middle = sides.pointAt(a, 0.5);
    const [x, y, reach] = [...middle, lengths[a] / ratio];
    let gap: Gap | undefined;
    for (const other of sides.around(x, y, reach)) {
      const fraction = sides.nearestFraction(other, x, y);
      const foot = sides.pointNear(other, fraction, x);
      const width = Math.hypot(foot[0] - x, foot[1] - y);
      if (other === a || width >= (gap?.width ?? reach)) continue;
      if (!isInFront(a, foot) || !isInFront(other, middle)) continue;
      // A body and its image are two walls.
      if (owner[other] === owner[a] && (isSpanning(walls[owner[a]]) || sides.imageOf(other, x) === x)) {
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

export function halved(loops: Loops, isHalved: (panel: number) => boolean): Float64Array[] {
  const [{ points, owner }, sides] = [loops, new Sides(loops)];
  const polygons: number[][] = [];
  owner.forEach((wall, a) => {
    (polygons[wall] ??= []).push(points[2 * a], points[2 * a + 1]);
    if (isHalved(a)) polygons[wall].push(...sides.pointAt(a, 0.5));
  });
  return polygons.map((polygon) => Float64Array.from(polygon));
}

const pairOf = ({ walls }: Gap): string => String(walls.toSorted((a, b) => a - b));

/** The pairs of walls whose gaps there are nodes for, the cheapest first. One that is hopeless so costs nothing. */
function affordablePairs(
  gaps: readonly (Gap | undefined)[],
  lengths: Float64Array,
  ratio: number,
): Set<string> {
  const costs = new Map<string, { nodes: number; isSlot: boolean }>();
  gaps.forEach((gap, panel) => {
    if (!gap) return;
    const cost = costs.get(pairOf(gap)) ?? { nodes: 0, isSlot: gap.walls[0] === gap.walls[1] };
    cost.nodes += Math.max(1, lengths[panel] / (ratio * gap.width) - 1);
    costs.set(pairOf(gap), cost);
  });
  let count = gaps.length;
  const affordable = [...costs]
    .filter(([, { nodes, isSlot }]) => !isSlot || nodes <= MOST_SLOT_NODES)
    .sort(([, a], [, b]) => a.nodes - b.nodes)
    .filter(([, { nodes }]) => (count += nodes) <= MOST_REFINED_NODES);
  return new Set(affordable.map(([pair]) => pair));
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
    const pairs = affordablePairs(
      gaps,
      concatenate(polygons.map((polygon) => sideLengths(polygon, walls[0].period))),
      ratio,
    );
    if (pairs.size === 0) break;
    polygons = halved(
      loopsFor(walls, polygons),
      (panel) => gaps[panel] !== undefined && pairs.has(pairOf(gaps[panel])),
    );
  }
  return polygons;
}

/** A warning of the narrowest gap that the panels do not resolve. A slot in a slip wall does no harm. */
export function gapWarning(
  walls: readonly CheckedWall[],
  polygons: readonly Float64Array[],
): string | undefined {
  const [gap] = gapsOf(walls, polygons, TOLERATED)
    .filter((each) => each !== undefined)
    .filter(({ walls: [first, second] }) => first !== second || walls[first].noSlip || walls[first].period)
    .sort((a, b) => a.width - b.width);
  if (!gap) return undefined;
  const [first, second] = gap.walls.sort((a, b) => a - b);
  const between = first === second ? `in walls[${first}]` : `between walls[${first}] and walls[${second}]`;
  const place = gap.place.map((coordinate) => Number(coordinate.toPrecision(4))).join(', ');
  return `The gap ${between} at (${place}) is only ${Number(gap.width.toPrecision(2))} wide, and resolving it would take too many wall nodes. The flow through it and the loads may be wrong. Widen it, or close it by joining the walls into one polygon.`;
}
