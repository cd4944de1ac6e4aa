// Panels for the values that a wall's functions fix. They are halved where a value ends, jumps or bends, since the nodes must hold it.
import { sideLengths, turningAngles } from '../../geometry/polygon.js';
import { Sides } from '../../geometry/sides.js';
import { concatenate, largestMagnitude } from '../../numerics/arrays.js';
import { CORNER_ANGLE, lengthOf, loopsFor, type CheckedWall } from './checked-wall.js';
import { BESIDE_NODE, fixedValueAt, fixedValuesAlong, SAMPLES } from './fixed-values.js';
import { halved, MOST_REFINED_NODES } from './gaps.js';

/** The flux is singular where a value ends or jumps. Panels there are this fraction of the wall's longest, or of the narrowest part between two such places. */
const [OF_LONGEST, OF_NARROWEST] = [1 / 12, 1 / 6];
/** A value may leave the straight line along a panel by this fraction of its range. */
const DEVIATION = 0.01;
/** A change by this fraction of the range between two samples is a jump. */
const JUMP = 0.2;

/** One wall's function for one scalar. */
interface Profile {
  wall: number;
  name: string;
  range: number;
  /** The distance between its samples, and the length below which no panel is halved for it. */
  spacing: number;
  shortest: number;
}

const differ = (a: number | undefined, b: number | undefined, limit: number): boolean =>
  a === undefined || b === undefined ? a !== b : Math.abs(a - b) > limit;

function profileOf(walls: readonly CheckedWall[], wall: number, name: string, panels: Float64Array): Profile {
  const samples = fixedValuesAlong(walls, wall, name);
  const values = samples.filter((value) => value !== undefined);
  // The floor keeps the rounding of a constant from counting.
  const range = Math.max(Math.max(...values) - Math.min(...values), 1e-9 * largestMagnitude(values));
  const breaks = samples.flatMap((value, i) => (differ(value, samples.at(i - 1), JUMP * range) ? i : []));
  const narrowest = Math.min(...breaks.map((at, k) => (breaks[k + 1] ?? breaks[0] + samples.length) - at));
  const spacing = lengthOf(walls[wall]) / SAMPLES;
  const longest = largestMagnitude(sideLengths(panels, walls[wall].period));
  return {
    wall,
    name,
    range,
    spacing,
    shortest: Math.min(OF_LONGEST * longest, OF_NARROWEST * Math.max(3, narrowest) * spacing),
  };
}

/** The panels that do not hold a profile. A jump in a corner needs none. */
function roughPanelsOf(
  walls: readonly CheckedWall[],
  sides: Sides,
  turns: Float64Array,
  { wall, name, range, spacing, shortest }: Profile,
): number[] {
  const { next, owner } = sides.loops;
  const valueAt = (panel: number, fraction: number): number | undefined =>
    fixedValueAt(walls, wall, name, sides.pointAt(panel, fraction));
  const lengthAt = (panel: number): number => Math.hypot(...sides.vectorOf(panel));
  const rough = Array.from(next).flatMap((b, a) => {
    if (owner[a] !== wall) return [];
    const [first, last] = [valueAt(a, BESIDE_NODE), valueAt(a, 1 - BESIDE_NODE)];
    if (Math.abs(turns[b]) < CORNER_ANGLE && differ(last, valueAt(b, BESIDE_NODE), DEVIATION * range))
      return [a, b];
    const count = Math.ceil(lengthAt(a) / spacing);
    const isRough = Array.from({ length: count }, (_, k) => (k + 0.5) / count).some((fraction) =>
      differ(
        valueAt(a, fraction),
        first === undefined || last === undefined ? first : first + fraction * (last - first),
        DEVIATION * range,
      ),
    );
    return isRough || (first === undefined) !== (last === undefined) ? [a] : [];
  });
  return rough.filter((panel) => lengthAt(panel) > shortest);
}

export function refinedForValues(walls: readonly CheckedWall[], given: Float64Array[]): Float64Array[] {
  const profiles = walls.flatMap(({ scalars = {} }, wall) =>
    Object.keys(scalars).flatMap((name) =>
      typeof scalars[name] === 'function' ? profileOf(walls, wall, name, given[wall]) : [],
    ),
  );
  let polygons = given;
  while (profiles.length > 0) {
    const sides = new Sides(loopsFor(walls, polygons));
    const { next } = sides.loops;
    const turns = concatenate(polygons.map((polygon) => turningAngles(polygon, sides.period)));
    const marked = new Set(profiles.flatMap((profile) => roughPanelsOf(walls, sides, turns, profile)));
    // Halving the neighbours too keeps each panel within twice the length of the next.
    const wider = new Set(Array.from(next).flatMap((b, a) => (marked.has(a) || marked.has(b) ? [a, b] : [])));
    if (marked.size === 0 || next.length + wider.size > MOST_REFINED_NODES) break;
    polygons = halved(sides.loops, (panel) => wider.has(panel));
  }
  return polygons;
}
