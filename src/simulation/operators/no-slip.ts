import type { Domain } from '../../domain/domain.js';
import type { Scales } from '../../mesh/scales.js';
import type { Boundary } from '../../walls/boundary.js';
import { hasNoSlipContainer } from '../../walls/checked-wall.js';
import { coverOf } from '../../walls/inflation.js';
import type { SumSettings } from '../../wasm/sum-options.js';
import { vortexOf } from '../flow-scales.js';
import { FarWake } from '../no-slip/far-wake.js';
import { WallFlux } from '../no-slip/wall-flux.js';
import type { WallResolution } from '../no-slip/wall-resolution.js';
import { scalarToleranceOf, demandsOf } from '../scalars/demands.js';
import type { Automatic, Settings } from '../settings.js';
import { ViscousStep } from '../viscous-step.js';
import { CirculationCorrection } from './circulation-correction.js';
import { withInflow } from './inflow.js';
import { LayerCirculation } from './layer-circulation.js';
import { marginsOf } from './margin.js';
import { NoSlipDiffusion } from './no-slip-diffusion.js';
import type { Operator } from './operator.js';
import { Outflow } from './outflow.js';
import { Remeshing } from './remeshing.js';
import { Rezoning } from './rezoning.js';
import { scalarDiffusions } from './scalar-diffusion.js';

/** Of accuracy × speed: the mean slip that a diffusion may leave. */
const SLIP_FRACTION = 0.5;

/** Up to this Uℓ/ν, or at this accuracy and finer, remeshing to the accuracy moves the impulse by under 1% of the force. */
const [THICK_LAYERS, FINE_ENOUGH] = [100, 3e-3];

/** The scales on which remeshing errs. Thin layers exert a small force, which a coarse accuracy would drown. */
function remeshScalesOf(resolution: WallResolution, accuracy: number, viscosity: number): Scales {
  const { vorticity, length } = vortexOf(resolution);
  const reynolds = (resolution.speed * resolution.length) / viscosity;
  return {
    vorticity: vorticity * Math.min(1, Math.max(THICK_LAYERS / reynolds, FINE_ENOUGH / accuracy)),
    length,
  };
}

/** The operators of a flow with no-slip walls, which always has an accuracy and remeshing. */
export function noSlipOperators(
  settings: Settings,
  automatic: Automatic,
  domain: Domain,
  summation: SumSettings,
  resolution: WallResolution,
): Operator[] {
  const { viscosity, conserve, order, accuracy, remesh, walls } = settings as Required<Settings>;
  const { region } = domain;
  const { threads } = summation;
  const boundary = region.boundary as Boundary;
  const covers = coverOf(resolution.layers);
  const wake = FarWake.of(settings, resolution);
  const importanceAt = (x: number, y: number): number =>
    covers(x, y) ? 0 : 1 / (wake?.toleranceFactorAt(x, y) ?? 1);
  const viscous = new ViscousStep(viscosity, boundary, summation);
  const flux = new WallFlux(
    viscous,
    domain,
    boundary,
    SLIP_FRACTION * accuracy * resolution.speed,
    resolution.firstRows,
  );
  const scalars = demandsOf(settings, scalarToleranceOf(settings, automatic.remeshing), covers);
  return [
    ...scalarDiffusions(settings, summation),
    // It goes before the flux, which then answers to the corrected flow.
    conserve && !hasNoSlipContainer(walls) && new CirculationCorrection(wake?.toleranceFactorAt),
    new NoSlipDiffusion(flux, resolution, viscosity),
    wake && new Outflow(wake),
    new Rezoning(resolution, { viscosity, accuracy }, threads),
    conserve && new LayerCirculation(boundary),
    new Remeshing(
      {
        ...remesh,
        order,
        threads,
        scales: remeshScalesOf(resolution, accuracy, viscosity),
        importanceAt,
        hasCubicTails: true,
        scalars,
      },
      region,
    ),
    ...withInflow(marginsOf(settings, { maxVertices: remesh.maxVertices, region, threads }, true), {
      settings,
      automatic,
      domain,
      summation,
      resolution,
    }),
  ].filter((operator) => !!operator);
}
