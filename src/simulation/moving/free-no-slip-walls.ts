// Free no-slip walls, by the leapfrog scheme. A wall keeps its velocity during a motion, and gets the next within the diffusion
// between two motions, together with the flux that cancels its slip. The momentum is balanced in the middle of each motion, where the
// slip passes through zero. So both the added mass and the boundary layer's own inertia are implicit.
import { totalMomentumOf, type FreeBodies } from '../../bodies/motion/free-bodies.js';
import { drivenChangeOf } from '../../bodies/motion/mobility.js';
import { plus, velocitiesIn, type Rigid } from '../../bodies/motion/rigid.js';
import { slidingSuctionOn } from '../../bodies/motion/wall-integrals.js';
import type { Sheet } from '../../bodies/sheet/sheet.js';
import { addScaled } from '../../numerics/arrays.js';
import { DenseSolver } from '../../numerics/dense-solver.js';
import type { BuoyantScalar } from '../../terms/body-force.js';
import type { State } from '../state.js';
import { buoyantLoadIn } from './buoyant-loads.js';

/** A steady flux that cancels a slip in the time t drags a layer of this many times √(νt) along: 4/(3√π). */
const LAYER_DEPTH = 0.75;
/** The equations are linear but for the gyroscopic terms, which a second pass brings to second order. */
const PASSES = 2;

/** A diffusion that the walls' flux has been tried on. */
export interface Trial {
  after: State;
  /** Its sheet, with the walls at their old velocities. */
  sheet: Sheet;
  /** The spurious sheet that it should leave, and the rate at which the next motion will add to that. */
  target: Float64Array;
  growth: Float64Array;
  /** Leaves only the values of the walls that release their sheet now. */
  due(values: Float64Array): Float64Array;
  /** By how much the diffusion is then ahead of the motion. */
  lead: number;
  /** ν times the time in which the rest of the slip will be cancelled. */
  nuT: number;
}

/** The weight of the new velocity in a damper's impulse that makes a decay by e^(−z) exact. It is ½ for a weak one, and 1 for a stiff one. */
const implicitnessOf = (z: number): number => (z < 1e-3 ? 1 / 2 : 1 / (1 - Math.exp(-z)) - 1 / z);

export class FreeNoSlipWalls {
  /** The time up to which the momenta have been given the applied loads. */
  readonly stores = { momentumTime: 0 };

  constructor(
    private readonly bodies: FreeBodies,
    private readonly scalars: readonly BuoyantScalar[],
  ) {}

  /** The trial's state with the velocities that balance the momenta, and its sheet with those. A wall `isLight` if the layer that it drags along outweighs it. */
  balanced({ after, sheet, target, due, growth, lead, nuT }: Trial): {
    after: State;
    strengths: Float64Array;
    isLight?: boolean;
  } {
    const { bodies } = this;
    const { solver, boundary } = sheet;
    const { time, poses } = after;
    const interval = time + lead - after.stored.momentumTime;
    const layer = LAYER_DEPTH * Math.sqrt(nuT);
    const rows = bodies.inertiaMatrix(solver, layer);
    const isLight = bodies.degrees.some(
      ({ wall, degree }, i) =>
        2 * layer * bodies.frictionOf(solver, solver.unitSheetOf(wall, degree))[i] > rows[i][i],
    );
    const weights = Float64Array.from(bodies.degrees, ({ spring }, i) => {
      const weight = implicitnessOf((spring.damping * interval) / rows[i][i]);
      rows[i][i] += weight * spring.damping * interval;
      return weight;
    });
    const jacobian = new DenseSolver(rows);
    const old = velocitiesIn(poses);
    const ahead = boundary.at(
      poses.map(({ position, velocity }) => ({ position: plus(position, velocity, lead), velocity })),
    );
    const driven = old.map((velocity, wall) =>
      plus(velocity, drivenChangeOf(boundary.walls[wall].mobility, velocity, time + lead)),
    );

    const changes = new Float64Array(weights.length);
    const strengths = sheet.strengths.slice();
    const momenta = poses.map(({ momentum }) => momentum);
    for (let pass = 0; pass < PASSES; pass++) {
      const atMiddle = strengths.map((strength, node) => strength + lead * growth[node]);
      const mean = bodies.changed(
        old,
        changes.map((change, i) => weights[i] * change),
      );
      const last = bodies.changed(driven, changes);
      const unaccounted = bodies.gathered((wall) => {
        const rate = plus(
          bodies.momentumRateOf(boundary, wall, atMiddle, { ...poses[wall], velocity: mean[wall] }, time),
          plus(slidingSuctionOn(boundary, wall, time), buoyantLoadIn(after, this.scalars, boundary, wall)),
        );
        momenta[wall] = plus(poses[wall].momentum as Rigid, rate, interval);
        return plus(momenta[wall], totalMomentumOf(ahead, wall, atMiddle, last[wall]), -1);
      });
      const slip = boundary.spuriousPartOf(time, strengths).map((strength, node) => strength - target[node]);
      addScaled(unaccounted, unaccounted, -layer, bodies.frictionOf(solver, due(slip)));
      const corrections = jacobian.solve(unaccounted);
      addScaled(changes, changes, 1, corrections);
      bodies.degrees.forEach(({ wall, degree }, i) =>
        addScaled(strengths, strengths, corrections[i], solver.unitSheetOf(wall, degree)),
      );
    }
    const velocities = bodies.changed(old, changes);
    return {
      after: after.with({
        poses: poses.map(({ position }, wall) => ({
          position,
          velocity: velocities[wall],
          momentum: momenta[wall],
        })),
        stored: { momentumTime: time + lead },
      }),
      strengths,
      isLight,
    };
  }
}
