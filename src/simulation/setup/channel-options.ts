// The options of walls with a period.
import { isChannel, isSpanning, type CheckedWall } from '../../bodies/geometry/checked-wall.js';
import type { Strip } from '../../bodies/geometry/spanning-walls.js';
import type { Wall } from '../../bodies/geometry/wall.js';
import { boundsOf } from '../../geometry/bounds.js';
import type { Period } from '../../geometry/periodicity.js';
import { checkFinite } from '../../numerics/checks.js';
import type { SimulationOptions } from './options.js';

/** What the walls need to know of the period. A flat wall starts where the cell does. */
export function stripOf({ walls, field, mesh }: SimulationOptions, period?: Period): Strip | undefined {
  if (!period || !Array.isArray(walls) || walls.length === 0) return undefined;
  if (period.length === 2)
    throw new RangeError(
      'A flow with walls can repeat along x alone. Give period one length, or remove the walls.',
    );
  const shaped = walls.find((wall?: Wall) => wall && isSpanning(wall) && wall.points?.length > 2);
  const start = [
    field?.bounds?.[0],
    ...[mesh, shaped].map((part) => part?.points && boundsOf(part.points)[0]),
  ].find(Number.isFinite);
  return { period: period[0], start: start ?? 0 };
}

/** A channel has a fixed flux if it is given a stream, and otherwise a pressure gradient. */
export function driveOf(
  { pressureGradient, freestream }: SimulationOptions,
  walls: readonly CheckedWall[],
): { pressureGradient?: number } {
  if (pressureGradient === undefined)
    return isChannel(walls) && freestream === undefined ? { pressureGradient: 0 } : {};
  checkFinite('pressureGradient', pressureGradient);
  if (!isChannel(walls) && pressureGradient === 0) return {};
  if (!isChannel(walls))
    throw new RangeError(
      "pressureGradient drives a channel, which needs a period and two walls that span it: one with fluid: 'above', and one with 'below'.",
    );
  if (freestream !== undefined)
    throw new RangeError(
      'In a channel freestream fixes the flux, and the pressure gradient follows from that. Remove freestream or pressureGradient.',
    );
  return { pressureGradient };
}
