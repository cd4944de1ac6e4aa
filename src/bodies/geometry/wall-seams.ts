// A function on a wall that spans the period is asked within one period. One that is centred on the seam would lose its other half.
import { Sides } from '../../geometry/sides.js';
import { largestMagnitude } from '../../numerics/arrays.js';
import { rounded } from '../../numerics/checks.js';
import { isSpanning, loopsFor, type CheckedWall } from './checked-wall.js';
import { BESIDE_NODE } from './fixed-values.js';

/** A jump by this fraction of a function's variation earns the warning. */
const NOTABLE = 0.01;

export function wallSeamWarning(walls: readonly CheckedWall[]): string | undefined {
  for (const [i, wall] of walls.entries()) {
    if (!isSpanning(wall)) continue;
    const sides = new Sides(loopsFor([wall]));
    const count = sides.loops.next.length;
    const named = Object.entries(wall.scalars ?? {}).map(
      ([name, value]) => [`scalars.${name}`, value] as const,
    );
    for (const [name, given] of [['speed', wall.speed] as const, ...named]) {
      if (typeof given !== 'function') continue;
      const [first, last] = [
        given(...sides.pointAt(0, BESIDE_NODE)),
        given(...sides.pointAt(count - 1, 1 - BESIDE_NODE)),
      ];
      const others = Array.from(
        { length: count },
        (_, a) => (given(...sides.pointAt(a, 0.5)) ?? first ?? 0) - (first ?? 0),
      );
      const jump =
        first === undefined || last === undefined
          ? Number(first !== last) * Infinity
          : Math.abs(first - last);
      const [start, end] = [wall.points[0], wall.points[0] + sides.period].map(rounded);
      if (jump > NOTABLE * largestMagnitude(others))
        return `walls[${i}].${name} is asked from x = ${start} to ${end}, and jumps where those two meet. If it is meant to reach across, make it repeat, or give the wall points that start elsewhere.`;
    }
  }
  return undefined;
}
