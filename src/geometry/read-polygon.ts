import { checkPoints } from '../numerics/checks.js';
import { crossings, describePlace, loopsOf } from './loops.js';
import { distance, perimeterOf, polygonArea, reversed } from './polygon.js';

/** A counter-clockwise copy of a simple polygon, without repeated corners. Anything else is refused. */
export function readPolygon(name: string, given: ArrayLike<number>): Float64Array {
  const count = checkPoints(name, given);
  const closing = 1e-14 * perimeterOf(given);
  // A last corner that repeats the first up to rounding, as sin 2π does, is a repeat too.
  const isNew = (i: number): boolean =>
    (i === 0 || distance(given, i, i - 1) > 0) && (i < count - 1 || distance(given, i, 0) > closing);
  const kept = Array.from({ length: count }, (_, i) => i).filter(isNew);
  const points = Float64Array.from(kept.flatMap((i) => [given[2 * i], given[2 * i + 1]]));
  if (kept.length < 3)
    throw new RangeError(`${name} needs at least 3 different corners, but has ${kept.length}.`);
  const loops = loopsOf([points]);
  for (const crossing of crossings(loops)) {
    throw new RangeError(
      `${name} crosses itself at ${describePlace(loops, crossing)}, where the sides that leave corners ${kept[crossing[0]]} and ${kept[crossing[1]]} meet.`,
    );
  }
  const area = polygonArea(points);
  if (area === 0) throw new RangeError(`${name} encloses no area: its corners are collinear.`);
  return area > 0 ? points : reversed(points);
}
