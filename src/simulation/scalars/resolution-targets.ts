// What scalars ask of remeshing.
import type { ScalarTarget } from '../../adapt/round.js';
import type { SizeLimit } from '../../adapt/size-limit.js';
import { haveMotion, isSpanning, type CheckedWall } from '../../bodies/geometry/checked-wall.js';
import { isFixedOnWalls } from '../../bodies/geometry/fixed-values.js';
import type { Region } from '../../domain/domain.js';
import { boundsOf } from '../../geometry/bounds.js';
import { shortestImage } from '../../geometry/polygon.js';
import { isForced } from '../forcing/terms.js';
import { FarWake } from '../no-slip/far-wake.js';
import { scalarToleranceFor } from '../setup/accuracy.js';
import type { Settings } from '../setup/settings.js';
import { insideTest, withBorder } from './channel.js';
import type { ScalarSettings } from './scalars.js';

/** Whether a scalar is anything but constant. One that is asks nothing of the mesh or the steps. */
export const varies = ({ name, range }: ScalarSettings, settings: Settings): boolean =>
  range > 0 || isForced(settings, name);

/** A scalar that comes from the walls goes on for ever, as their vorticity does. So it is coarsened and fades with that in the far wake. */
export const isInWake = ({ name, isLocal }: ScalarSettings, { walls, period }: Settings): boolean =>
  isLocal && !period && isFixedOnWalls(walls, name);

/**
 * A stream or a moving wall bends the fluid on the scale of its distance from a body, too suddenly for remeshing to follow triangles of
 * that size. Cubics err as the fourth power of a side over that distance. A local scalar needs this only where it varies.
 */
function sizeLimitOf(
  walls: readonly CheckedWall[],
  { freestream, pressureGradient, period }: Settings,
  { range, channel }: ScalarSettings,
  tolerance: number,
): SizeLimit | undefined {
  const boxes = walls.flatMap((wall) => (isSpanning(wall) ? [] : [boundsOf(wall.points)]));
  if (boxes.length === 0 || (freestream.speed === 0 && !pressureGradient && !haveMotion(walls)))
    return undefined;
  const isFollowed = channel && insideTest(channel.direction, withBorder(channel));
  return (x, y, change) => {
    if (isFollowed ? !isFollowed(x, y) : change <= tolerance * range) return Infinity;
    let least = Infinity;
    for (const [minX, minY, maxX, maxY] of boxes) {
      const near = period ? (minX + maxX) / 2 + shortestImage(x - (minX + maxX) / 2, period[0]) : x;
      const gap = Math.hypot(Math.max(0, minX - near, near - maxX), Math.max(0, minY - y, y - maxY));
      least = Math.min(least, gap + (maxX - minX + maxY - minY) / 4);
    }
    return tolerance ** (1 / 4) * least;
  };
}

/**
 * What remeshing asks of each scalar. Without a tolerance they are only interpolated.
 * @param region Where the walls and their inflation layers are now.
 */
export function scalarTargetsOf(
  settings: Settings,
  tolerance = Infinity,
  region?: Region,
  wake?: FarWake,
): ScalarTarget[] {
  const isCovered = region?.layers && ((x: number, y: number) => region.isCovered(x, y));
  return settings.scalars.map((scalar) => {
    const { name, diffusivity, range, length, channel } = scalar;
    const isFollowed = channel && insideTest(channel.direction, withBorder(channel));
    const far = isInWake(scalar, settings) ? wake : undefined;
    return {
      name,
      tolerance: varies(scalar, settings) ? tolerance : Infinity,
      scales: { vorticity: range, length },
      kind: diffusivity > 0 ? 'diffusing' : 'carried',
      isForced: isForced(settings, name),
      importanceAt:
        (isFollowed ?? isCovered) &&
        ((x, y) =>
          Number((isFollowed?.(x, y) ?? true) && !isCovered?.(x, y)) / (far?.toleranceFactorAt(x, y) ?? 1)),
      sizeLimit: sizeLimitOf(region?.boundary?.walls ?? settings.walls, settings, scalar, tolerance),
    };
  });
}

/** The tolerance to which scalars are remeshed; nothing without remeshing. */
export function scalarToleranceOf({ accuracy, remesh }: Settings, isAutomatic: boolean): number | undefined {
  return remesh && (accuracy && isAutomatic ? scalarToleranceFor(accuracy) : remesh.tolerance);
}
