import type { Region } from '../../domain/domain.js';
import { MAX_POINTS } from '../../numerics/checks.js';
import type { Settings } from '../options.js';
import { CirculationCorrection, correctContour, correctNewVertices } from './circulation-correction.js';
import { ContourSurgery } from './contour-surgery.js';
import { DiffusionMargin } from './diffusion-margin.js';
import { Diffusion } from './diffusion.js';
import { MeshGrowth } from './mesh-growth.js';
import type { Operator } from './operator.js';
import { Remeshing } from './remeshing.js';

/** The operators that the settings ask for, in the order in which they act. */
export function operatorsOf(
  { accuracy, contours, viscosity, remesh, conserve }: Settings,
  region: Region,
): Operator[] {
  const isViscous = viscosity > 0;
  return [
    new ContourSurgery(contours, region, conserve ? correctContour : undefined),
    isViscous && new Diffusion(viscosity, region),
    isViscous && conserve && new CirculationCorrection(),
    remesh &&
      new Remeshing(
        { ...remesh, isViscous, isGraded: accuracy !== undefined },
        region,
        conserve && !isViscous ? correctNewVertices : undefined,
      ),
    isViscous && !remesh && new MeshGrowth(viscosity, region),
    isViscous &&
      !region.isBounded &&
      new DiffusionMargin(viscosity, remesh?.maxVertices ?? MAX_POINTS, region),
  ].filter((operator) => !!operator);
}
