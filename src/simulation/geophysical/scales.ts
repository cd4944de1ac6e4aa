import { freePeakOf, scalesOf, thinnestLayerOf, type Scales } from '../../mesh/scales.js';
import { VORTICITY } from '../../mesh/nodal-field.js';
import type { Triangulation } from '../../mesh/triangulation/triangulation.js';
import type { State } from '../state.js';

/** The scales of the mesh's vorticity or of a patch, whichever is the strongest. The waves that patches radiate are resolved by them. */
export function scalesWithPatches({ mesh, patches }: State): Scales | undefined {
  return patches.contours.reduce(
    (strongest, { jump, radius }) =>
      Math.abs(jump) > (strongest?.vorticity ?? 0)
        ? { vorticity: Math.abs(jump), length: radius }
        : strongest,
    scalesOf(mesh),
  );
}

/** A bound on the curl of the velocity off the walls. Under a deformation radius R that is ω less its mean over about R, and so at most πR/2 times its steepest slope. */
export function turningPeakOf(mesh: Triangulation, deformationRadius?: number): number {
  const peak = freePeakOf(mesh);
  return deformationRadius && peak
    ? peak * Math.min(1, (Math.PI * deformationRadius) / (2 * thinnestLayerOf(mesh, VORTICITY)))
    : peak;
}
