import type { Domain, Region } from '../../domain/domain.js';
import { mostVertices } from '../../reconstruction/reconstruction.js';
import type { RemeshOptions } from '../../remeshing/options.js';
import type { SumSettings } from '../../wasm/sum-options.js';
import type { WallResolution } from '../no-slip/wall-resolution.js';
import { scalarToleranceOf, demandsOf } from '../scalars/demands.js';
import type { Automatic, Settings } from '../settings.js';
import { ViscousStep } from '../viscous-step.js';
import {
  CirculationCorrection,
  correctContour,
  correctNewValues,
  correctNewVertices,
} from './circulation-correction.js';
import { ContourSurgery } from './contour-surgery.js';
import { Diffusion } from './diffusion.js';
import { EdgeRemeshing } from './edge-remeshing.js';
import { withInflow } from './inflow.js';
import { marginsOf } from './margin.js';
import { MeshGrowth } from './mesh-growth.js';
import { noSlipOperators } from './no-slip.js';
import type { Operator } from './operator.js';
import { PeriodCover } from './period-cover.js';
import { Remeshing } from './remeshing.js';
import { scalarDiffusions } from './scalar-diffusion.js';

/** The operators that the settings ask for, in the order in which they act. */
export function operatorsOf(
  settings: Settings,
  automatic: Automatic,
  domain: Domain,
  summation: SumSettings,
  resolution?: WallResolution,
): Operator[] {
  if (resolution) return noSlipOperators(settings, automatic, domain, summation, resolution);
  const { region } = domain;
  const { contours, viscosity, remesh, conserve, order, period } = settings;
  const { threads } = summation;
  const interpolation = { order, threads, scalars: demandsOf(settings) };
  const isViscous = viscosity > 0;
  const remeshing = remesh && remeshingOf(remesh, settings, automatic, region, summation);
  const byEstimate = remeshing instanceof Remeshing ? remeshing : undefined;
  const maxVertices = remesh?.maxVertices ?? mostVertices(settings.order);
  return [
    new ContourSurgery(contours, region, conserve ? correctContour : undefined),
    ...scalarDiffusions(settings, summation, byEstimate),
    isViscous && new Diffusion(new ViscousStep(viscosity, region.boundary, summation), byEstimate),
    isViscous && conserve && new CirculationCorrection(),
    remeshing,
    isViscous && !remesh && new MeshGrowth(viscosity, region, interpolation),
    period && !remesh && new PeriodCover(interpolation),
    ...withInflow(marginsOf(settings, { maxVertices, region, threads }, Boolean(byEstimate)), {
      settings,
      automatic,
      domain,
      summation,
    }),
  ].filter((operator) => !!operator);
}

function remeshingOf(
  remesh: Required<RemeshOptions>,
  settings: Settings,
  automatic: Automatic,
  region: Region,
  { threads }: SumSettings,
): Operator {
  const { order, viscosity, conserve, period } = settings;
  const scalars = demandsOf(settings, scalarToleranceOf(settings, automatic.remeshing));
  const isViscous = viscosity > 0;
  const corrects = conserve && !isViscous;
  if (order < 4 && !automatic.remeshing && !period && scalars.length === 0)
    return new EdgeRemeshing({ ...remesh, isViscous }, region, corrects ? correctNewVertices : undefined);
  return new Remeshing(
    { ...remesh, order, threads, scalars },
    region,
    corrects ? correctNewValues : undefined,
  );
}
