// An edge or a thin nose starts a boundary layer of its own, and sheds vortices whose size is their distance r from it.
// Beside them the flow varies over r, and not over the wall's radius. A boundary layer's thickness goes as the root of that
// length, so the panels and the inflation layers shrink as √r.
import { limitedInSlope, loopsOf } from '../../geometry/loops.js';
import { sideLengths, turningAngles } from '../../geometry/polygon.js';
import { CORNER_ANGLE, signOf, SMOOTH_TURN, type CheckedWall } from './checked-wall.js';

/** An edge reaches this many radii of the wall. Its vortices are about twice as fast as the stream, so it is more than one. */
const REACH = 2.5;
/** A rounded nose counts as an edge that lies this many of its own radii away. Past `REACH`, a circle is left as it is. */
const NOSE_DEPTH = 1.3 * REACH;
/** A node that turns by less, in radians, only divides a straight side. */
const STRAIGHT = 1e-6;

/** What the panels and the layers of a wall do near its edges. */
export interface EdgeSizes {
  /** The length wanted at a distance from an edge, over the longest panel's. Where it is 1 or more, or without it, nothing shrinks. */
  scaleNearEdge?: (distance: number) => number;
}

/** The same sizes, with those near edges longer by a factor. An infinite one leaves them out. */
export function coarsenedAtEdges<Sizes extends EdgeSizes>(sizes: Sizes, factor: number): Sizes {
  const { scaleNearEdge } = sizes;
  return {
    ...sizes,
    scaleNearEdge:
      scaleNearEdge && factor < Infinity ? (distance: number) => factor * scaleNearEdge(distance) : undefined,
  };
}

/** The sharpness of a turn, from 0 for part of a smooth curve to 1 for a corner. */
export const sharpnessOf = (turn: number): number =>
  Math.max(0, Math.min(1, (Math.abs(turn) - SMOOTH_TURN) / (CORNER_ANGLE - SMOOTH_TURN)));

/** The distance along a wall from each node to the nearest edge or nose that juts into the fluid. */
export function edgeDistancesOf(
  points: Float64Array,
  fluid: CheckedWall['fluid'],
  period?: number,
): Float64Array {
  const [lengths, turns] = [sideLengths(points, period), turningAngles(points, period)];
  let perimeter = 0;
  const places = lengths.map((length) => (perimeter += length) - length);
  const bends = [...turns.keys()].filter((node) => Math.abs(turns[node]) > STRAIGHT);
  const distances = lengths.map(() => Infinity);
  bends.forEach((node, i) => {
    const opening = signOf({ fluid }) * turns[node];
    if (opening <= 0) return;
    const span = places[bends[(i + 1) % bends.length]] - places[bends.at(i - 1) as number];
    const radius = (span > 0 ? span : span + perimeter) / (2 * opening);
    distances[node] = NOSE_DEPTH * radius * (1 - sharpnessOf(opening));
  });
  return limitedInSlope(distances, loopsOf([points]).next, lengths, 1);
}

/** The factor by which sizes shrink at a distance from an edge, on a wall of this radius. */
export const edgeScaleAt = (distance: number, radius: number): number =>
  Math.min(1, Math.sqrt(distance / (REACH * radius)));
