// The walls' panels: of a chosen length, and shorter toward corners, where a viscous flow is singular, and in gaps.
import { firstHit } from '../geometry/facing.js';
import { crossings, limitedInSlope, loopsOf } from '../geometry/loops.js';
import {
  distance,
  perimeterOf,
  pointAlong,
  sideLengths,
  subdividedPolygon,
  turningAngles,
} from '../geometry/polygon.js';
import { CORNER_ANGLE, SMOOTH_TURN, type CheckedWall } from './checked-wall.js';
import { MOST_REFINED_NODES, refinedInGaps } from './gaps.js';
import { thinned, withoutShortSides, type OutlineSizes } from './outline.js';

/** A wall's sides are cut so that none is longer than its perimeter over this. The sheet's error goes as their square. */
export const FEWEST_PANELS = 100;
/** The panels at a corner that juts into the fluid are at most this fraction of the longest. */
export const AT_EDGE = 0.1;
/** Away from a corner or a short side, panels grow by this fraction of the distance. */
const GRADING = 0.25;
/** The longest panel over the width of its gap. The two sheets' errors at each other fall as exp(−2π·width/panel). */
const PANEL_IN_GAP = 1;
/**
 * An outline leaves its polygon by at most these fractions of the solid's thickness, which keeps its faces apart, and of
 * a gap's width, on whose cube the flow through it depends.
 */
const [OF_THICKNESS, OF_GAP] = [0.1, 0.01];

/** What a no-slip wall's boundary layer asks of its panels. */
export interface PanelSizes extends OutlineSizes {
  /** At corners that turn counter-clockwise, and clockwise. */
  atCorners: [left: number, right: number];
  /** How far the panels may leave a polygon that has more nodes than they need. */
  deviation: number;
}

/** A slip wall keeps its nodes, and gets more on long sides. */
const plainPanelsOf = ({ points }: CheckedWall): Float64Array =>
  subdividedPolygon(points, perimeterOf(points) / FEWEST_PANELS);

/** @param sizes For each wall; nothing for a slip wall. */
export function panelsOf(
  walls: readonly CheckedWall[],
  sizes: readonly (PanelSizes | undefined)[] = [],
): Float64Array[] {
  const outlines = outlinesOf(walls, sizes);
  const panelsBy = (sizeAt: SizeAtNode): Float64Array[] =>
    outlines.map((points, i) => (sizes[i] ? graded(points, sizes[i], sizeAt) : plainPanelsOf(walls[i])));
  const fine = panelsBy(fineSizeAt);
  const isAffordable = fine.reduce((sum, { length }) => sum + length / 2, 0) <= MOST_REFINED_NODES;
  return refinedInGaps(walls, isAffordable ? fine : panelsBy(coarseSizeAt), PANEL_IN_GAP);
}

/** The length of the panels at a node that turns counter-clockwise by an angle. */
type SizeAtNode = (turn: number, sizes: PanelSizes) => number;

const fineSizeAt: SizeAtNode = (turn, { longest, atCorners }) => {
  const sharpness = (Math.abs(turn) - SMOOTH_TURN) / (CORNER_ANGLE - SMOOTH_TURN);
  return longest * (atCorners[turn > 0 ? 0 : 1] / longest) ** Math.max(0, Math.min(1, sharpness));
};

/** A wall of very many corners, such as a gear's or a rough one, would take too many nodes otherwise. */
const coarseSizeAt: SizeAtNode = (turn, { longest, atCorners }) =>
  Math.abs(turn) > CORNER_ANGLE ? Math.max(AT_EDGE * longest, atCorners[turn > 0 ? 0 : 1]) : longest;

/** Where detail cannot go without making walls cross, they keep all of it. */
function outlinesOf(
  walls: readonly CheckedWall[],
  sizes: readonly (PanelSizes | undefined)[],
): Float64Array[] {
  const thinnedAll = (polygons: Float64Array[]): Float64Array[] =>
    polygons.map((points, i) =>
      sizes[i] ? thinned(points, sizes[i], deviationsOf(walls, polygons, i, sizes[i].deviation)) : points,
    );
  const given = walls.map(({ points }) => points);
  const fewer = thinnedAll(given);
  const merged = fewer.map((points, i) => (sizes[i] ? withoutShortSides(points, sizes[i]) : points));
  const fewest = merged.some((points, i) => points !== fewer[i]) ? thinnedAll(merged) : fewer;
  return [fewest, fewer].find((polygons) => crossings(loopsOf(polygons)).next().done) ?? given;
}

/** How far an outline may pass from each node of one of the polygons. */
function deviationsOf(
  walls: readonly CheckedWall[],
  polygons: Float64Array[],
  wall: number,
  deviation: number,
): Float64Array {
  const loops = loopsOf(polygons);
  const { points, next, owner } = loops;
  const first = owner.indexOf(wall);
  const toFluid = walls[wall].fluid === 'outside' ? 1 : -1;
  const ofSides = sideLengths(polygons[wall]).map((_, i) => {
    const [a, b] = [first + i, next[first + i]];
    const scale = toFluid / distance(points, a, b);
    const normal = [scale * (points[2 * b + 1] - points[2 * a + 1]), scale * (points[2 * a] - points[2 * b])];
    const [gap, thickness] = [normal, normal.map((part) => -part)].map(
      (direction) => firstHit(loops, pointAlong(points, a, b, 0.5), direction, a)?.distance ?? Infinity,
    );
    return Math.min(deviation, OF_GAP * gap, OF_THICKNESS * thickness);
  });
  return ofSides.map((after, i) => Math.min(after, ofSides.at(i - 1) as number));
}

/** Cuts an outline's sides, so that the panels grow gently from its corners and its short sides. */
function graded(points: Float64Array, sizes: PanelSizes, sizeAt: SizeAtNode): Float64Array {
  const lengths = sideLengths(points);
  const count = lengths.length;
  const atNodes = turningAngles(points).map((turn, i) =>
    Math.min(sizeAt(turn, sizes), (1 + 4 * GRADING) * Math.min(lengths[i], lengths[(i + count - 1) % count])),
  );
  const wanted = limitedInSlope(atNodes, loopsOf([points]).next, lengths, GRADING);
  return Float64Array.from(
    [...lengths].flatMap((length, a) =>
      cutsOf(length, wanted[a], wanted[(a + 1) % count], sizes.longest).flatMap((fraction) =>
        pointAlong(points, a, (a + 1) % count, fraction),
      ),
    ),
  );
}

/** The fractions of a side at which its panels start. Their sizes grow from those at the ends up to the longest. */
function cutsOf(length: number, atStart: number, atEnd: number, longest: number): number[] {
  // ∫ds/size over a distance from an end, and its inverse
  const rampFrom = (size: number): number => (longest - size) / GRADING;
  const panelsWithin = (size: number, reach: number): number =>
    Math.log1p((GRADING * Math.min(reach, rampFrom(size))) / size) / GRADING +
    Math.max(0, reach - rampFrom(size)) / longest;
  const reachOf = (size: number, panels: number): number => {
    const onRamp = Math.min(panels, panelsWithin(size, rampFrom(size)));
    return (size * Math.expm1(GRADING * onRamp)) / GRADING + (panels - onRamp) * longest;
  };
  const meeting = Math.max(0, Math.min(length, (length + (atEnd - atStart) / GRADING) / 2));
  const [first, second] = [panelsWithin(atStart, meeting), panelsWithin(atEnd, length - meeting)];
  const parts = Math.max(1, Math.ceil(first + second - 0.2));
  return Array.from({ length: parts }, (_, k) => {
    const panels = (k * (first + second)) / parts;
    return panels <= first
      ? reachOf(atStart, panels) / length
      : 1 - reachOf(atEnd, first + second - panels) / length;
  });
}
