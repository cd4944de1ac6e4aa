import { checkBetween, checkChoice, checkOptions } from '../../numerics/checks.js';

/**
 * When the mesh is made Delaunay again: at every stage of every step, never, or when a triangle that
 * carries vorticity has an angle below `minAngle` (in radians) or any triangle inverts.
 */
export type Regrid =
  | 'always'
  | 'never'
  | {
      /** The smallest angle allowed, in radians, from 0 to π/3. */
      minAngle: number;
    };

/** How often the mesh has been made Delaunay again. */
export interface RegridCounts {
  /** The number of times that it was repaired by flips and local mending. */
  repairs: number;
  /** The number of times that it was built from scratch, because the vertices had moved too far for a repair. */
  rebuilds: number;
}

export function checkRegrid(regrid: Regrid): Regrid {
  if (typeof regrid !== 'object')
    return checkChoice('regrid (unless it is { minAngle })', regrid, ['always', 'never'] as const);
  checkOptions('regrid', regrid, ['minAngle']);
  return { minAngle: checkBetween('regrid.minAngle', regrid.minAngle, 0, Math.PI / 3) };
}
