import { haveMotion } from '../../bodies/geometry/checked-wall.js';
import { FreeBodies } from '../../bodies/motion/free-bodies.js';
import type { Domain } from '../../domain/domain.js';
import { WalledPlane } from '../../domain/walled-plane.js';
import type { Operator } from '../operators/operator.js';
import { convectiveTimeOf, type FlowScales } from '../setup/flow-scales.js';
import type { Settings } from '../setup/settings.js';
import { FreeSlipWalls } from './free-slip-walls.js';
import { KinkWatch } from './kink-watch.js';
import { MotionLimits } from './motion-limits.js';
import { MovingUnknowns } from './moving-unknowns.js';
import { WallWork } from './wall-work.js';

/** A no-slip wall drags at least the layer along that forms in this many times ℓ/U, which is about a step. */
const SHORT_TIME = 0.01;

/** What moving walls put into a flow's steps. */
export interface MovingParts {
  /** These come before all other operators. */
  first: Operator[];
  /** These come just before the motion. */
  last: Operator[];
  unknowns: MovingUnknowns;
}

/** Nothing if no wall moves. */
export function movingPartsOf(
  settings: Settings,
  domain: Domain,
  noSlip?: FlowScales,
): MovingParts | undefined {
  if (!(domain instanceof WalledPlane && haveMotion(settings.walls))) return undefined;
  const { viscosity } = settings;
  const bodies = FreeBodies.of(domain.region.boundary, settings, 'slip');
  const free = bodies && new FreeSlipWalls(bodies, domain, settings.scalars);
  const layer = noSlip ? Math.sqrt(viscosity * SHORT_TIME * convectiveTimeOf(noSlip, viscosity)) : 0;
  return {
    first: [new KinkWatch(settings), new MotionLimits(domain, layer)],
    last: [free, !noSlip && new WallWork(domain)].filter((operator) => !!operator),
    unknowns: new MovingUnknowns(domain.region, free),
  };
}
