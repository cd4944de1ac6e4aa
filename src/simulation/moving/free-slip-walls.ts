// Free walls along which the fluid slips. The motion integrates their momenta, and at each stage their velocities follow from those.
import { totalMomentumOf, type FreeBodies } from '../../bodies/motion/free-bodies.js';
import { plus, velocitiesIn, type Rigid } from '../../bodies/motion/rigid.js';
import { suctionOn } from '../../bodies/motion/wall-integrals.js';
import type { Sheet } from '../../bodies/sheet/sheet.js';
import type { WalledPlane } from '../../domain/walled-plane.js';
import { DenseSolver } from '../../numerics/dense-solver.js';
import type { BuoyantScalar } from '../../terms/body-force.js';
import type { Operator } from '../operators/operator.js';
import type { State } from '../state.js';
import { buoyantLoadIn } from './buoyant-loads.js';
import { withVelocities } from './momenta.js';

export class FreeSlipWalls implements Operator {
  constructor(
    private readonly bodies: FreeBodies,
    private readonly domain: WalledPlane,
    private readonly scalars: readonly BuoyantScalar[],
  ) {}

  /** The state with the velocities that its momenta and its vorticity give. */
  settled(state: State): State {
    const { bodies } = this;
    const { poses } = state;
    const { boundary, strengths, solver } = this.domain.sheetOf(state.sources);
    const unaccounted = bodies.gathered((wall) =>
      plus(
        poses[wall].momentum as Rigid,
        totalMomentumOf(boundary, wall, strengths, poses[wall].velocity),
        -1,
      ),
    );
    const changes = new DenseSolver(bodies.inertiaMatrix(solver)).solve(unaccounted);
    return withVelocities(state, bodies.changed(velocitiesIn(poses), changes));
  }

  /** Nothing for a wall that is not one of them. */
  momentumRateOf(wall: number, state: State, sheet: Sheet): Rigid | undefined {
    const { poses, time } = state;
    if (!this.bodies.walls.includes(wall)) return undefined;
    const rate = this.bodies.momentumRateOf(sheet.boundary, wall, sheet.strengths, poses[wall], time);
    return plus(
      plus(rate, buoyantLoadIn(state, this.scalars, sheet.boundary, wall)),
      suctionOn(sheet, wall, time),
    );
  }

  beforeMotion(state: State): State {
    return this.settled(state);
  }

  complete(state: State): State {
    return this.settled(state);
  }
}
