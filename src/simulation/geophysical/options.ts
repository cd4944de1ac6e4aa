// The options of the quasi-geostrophic model, and what they cannot be joined with.
import { haveMotion, isChannel, type CheckedWall } from '../../bodies/geometry/checked-wall.js';
import { boundsOf, extentOf, unionOf, type Bounds } from '../../geometry/bounds.js';
import { checkBetween, checkPositive, MAX_MAGNITUDE } from '../../numerics/checks.js';
import { readPatches } from '../../patches/contour.js';
import { checkRadiiAcross } from '../../summation/fmm/screening.js';
import type { SimulationOptions } from '../setup/options.js';

type Geophysics = Pick<SimulationOptions, 'deformationRadius' | 'beta'>;

/** Each option is left out where it has no effect. */
export function readGeophysics(options: SimulationOptions, walls: readonly CheckedWall[]): Geophysics {
  const { deformationRadius = Infinity, beta = 0, period, scalars } = options;
  const isScreened = deformationRadius !== Infinity;
  checkBetween('beta', beta, -MAX_MAGNITUDE, MAX_MAGNITUDE);
  if (isScreened) checkPositive('deformationRadius', deformationRadius);
  if (isScreened && walls.length > 0)
    throw new RangeError(
      "A flow with a deformationRadius cannot have walls: their vortex sheets are solved only for the plain Green's function. Remove one of them.",
    );
  const [buoyant] =
    Object.entries(scalars ?? {}).find(
      ([, { buoyancy }]) => buoyancy && Array.from(buoyancy).some(Boolean),
    ) ?? [];
  if (isScreened && buoyant !== undefined)
    throw new RangeError(
      `scalars.${buoyant}.buoyancy acts in a vertical plane, and a deformationRadius belongs to a horizontal one. Remove one of them.`,
    );
  if (beta !== 0 && walls.length > 0) checkBasin(walls);
  if (beta !== 0 && !isScreened && !period && walls.length === 0)
    throw new RangeError(
      'beta needs a deformationRadius in the open plane: without one the longest Rossby waves are infinitely fast. Give one, or a period, or a container.',
    );
  return { ...(isScreened && { deformationRadius }), ...(beta !== 0 && { beta }) };
}

/** Waves would leave a mesh that walls do not close, and the Coriolis force would change a moving wall's circulation. */
function checkBasin(walls: readonly CheckedWall[]): void {
  const isClosed = isChannel(walls) || walls.some((wall) => wall.fluid === 'inside');
  if (!isClosed)
    throw new RangeError(
      'With beta, walls must close the fluid in, as a container or a channel does. Add one, or remove beta.',
    );
  if (haveMotion(walls))
    throw new RangeError('With beta, walls cannot have a motion or be free. Fix them, or remove beta.');
}

export function checkHasPressure({ deformationRadius, beta }: Geophysics): void {
  if (deformationRadius ?? beta)
    throw new RangeError(
      `A flow with ${deformationRadius ? 'a deformationRadius' : 'beta'} has no pressure of its own. The geostrophic pressure is −f·ψ, with the Coriolis parameter f: use streamFunction.`,
    );
}

/** Refuses a radius that the sum would, before any time goes into meshing for it. */
export function checkExtent(
  { patches = [] }: Pick<SimulationOptions, 'patches'>,
  parts: (Bounds | undefined)[],
  { deformationRadius }: Geophysics,
): void {
  if (!deformationRadius) return;
  const all = [
    ...parts.filter((bounds) => !!bounds),
    ...readPatches(patches).map(({ points }) => boundsOf(points)),
  ];
  checkRadiiAcross(extentOf(unionOf(all)), deformationRadius);
}
