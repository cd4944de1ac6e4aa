import type { RoundOptions } from '../../adapt/round.js';
import type { Boundary } from '../../bodies/geometry/boundary.js';
import { hasCirculation, hasNoSlipContainer } from '../../bodies/geometry/checked-wall.js';
import { FreeBodies } from '../../bodies/motion/free-bodies.js';
import type { Domain } from '../../domain/domain.js';
import type { WalledPlane } from '../../domain/walled-plane.js';
import type { Scales } from '../../mesh/scales.js';
import { isForced } from '../forcing/terms.js';
import { FreeNoSlipWalls } from '../moving/free-no-slip-walls.js';
import type { Operator } from '../operators/operator.js';
import type { ViscousStep } from '../operators/viscous-step.js';
import { isInWake } from '../scalars/resolution-targets.js';
import { vortexOf } from '../setup/flow-scales.js';
import type { LeftToAccuracy, Settings } from '../setup/settings.js';
import type { State } from '../state.js';
import { ConservativeRemap } from './conservative-remap.js';
import { NoSlipDiffusion } from './diffusion.js';
import { presentDisturbanceOf } from './disturbance.js';
import { FarWake } from './far-wake.js';
import { LayerCirculation } from './layer-circulation.js';
import { Outflow } from './outflow.js';
import { Rezoning } from './rezoning.js';
import { SlipCornerWatch } from './slip-corner-watch.js';
import { speedFractionOf } from './speed-watch.js';
import { WallFlux } from './wall-flux.js';
import type { WallResolution } from './wall-resolution.js';

/** A diffusion may leave a mean slip of this fraction of accuracy × speed, so that the loads hardly show where the iteration stops. Five times as much saves only a tenth of the iterations. */
const SLIP_FRACTION = 0.1;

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

/**
 * A boundary layer diffuses into coarse triangles all the time, and their cubics hold its circulation, undershoot and all. New
 * vertices that follow an exponential mend only the undershoot, and so add circulation, the more the coarser the mesh. Those that
 * follow the cubic keep its noise. The forces on random bodies err least with half the cubic at 1e-3, and all of it at 0.01.
 */
const cubicShareFor = (accuracy: number): number =>
  Math.max(0.5, Math.min(1, 1 + Math.log10(accuracy / 0.01) / 2));

/** What no-slip walls put into a flow's list of operators. */
export interface NoSlipParts {
  diffusion: Operator;
  /** These follow the motion, before remeshing. */
  atWalls: Operator[];
  /** These follow remeshing. */
  corrections: Operator[];
  /** The changes to the options of remeshing. */
  remeshingIn(state: State): Pick<RoundOptions, 'scales' | 'importanceAt' | 'cubicShare'>;
  wake?: FarWake;
}

/** A flow with no-slip walls always has an accuracy and remeshing. */
export function noSlipPartsOf(
  settings: Settings,
  { remaps }: LeftToAccuracy,
  domain: Domain,
  viscous: ViscousStep,
  resolution: WallResolution,
  threads?: number,
): NoSlipParts {
  const { viscosity, conserve, accuracy, walls } = settings as Required<Settings>;
  const boundary = domain.region.boundary as Boundary;
  const wake = FarWake.of(settings, resolution);
  const tolerance = SLIP_FRACTION * accuracy * resolution.speed;
  const bodies = FreeBodies.of(boundary, settings, 'noSlip');
  const flux = new WallFlux(
    viscous,
    domain as WalledPlane,
    tolerance,
    resolution,
    bodies && new FreeNoSlipWalls(bodies, settings.scalars),
  );
  // A container alone needs no correction, since its wall fixes the circulation.
  const corrects = conserve && walls.some(({ noSlip }, wall) => noSlip && hasCirculation(walls, wall));
  return {
    diffusion: new NoSlipDiffusion(flux, resolution, viscosity),
    atWalls: [
      wake &&
        new Outflow(
          wake,
          settings.scalars.flatMap((scalar) => (isInWake(scalar, settings) ? scalar.name : [])),
        ),
      new Rezoning(domain.region, resolution, { viscosity, accuracy }, threads),
      SlipCornerWatch.of(boundary, resolution),
    ].filter((operator) => !!operator),
    corrections: corrects
      ? [
          ...(remaps ? [new ConservativeRemap(wake)] : []),
          new LayerCirculation(boundary, isForced(settings), threads),
        ]
      : [],
    remeshingIn(state) {
      const [region, far] = [domain.region.at(state.poses), wake?.at(state.poses)];
      const scales = remeshScalesOf(
        { ...resolution, speed: speedFractionOf(state) * resolution.speed },
        accuracy,
        viscosity,
      );
      return {
        scales: { ...scales, vorticity: scales.vorticity * presentDisturbanceOf(state.mesh, resolution) },
        importanceAt: (x, y) => (region.isCovered(x, y) ? 0 : 1 / (far?.toleranceFactorAt(x, y) ?? 1)),
        // In a no-slip container the wall itself fixes the circulation, so there a tail takes the better guess.
        cubicShare: hasNoSlipContainer(walls) ? 0 : cubicShareFor(accuracy),
      };
    },
    wake,
  };
}
