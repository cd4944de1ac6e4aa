// The slip that a changing stream, or a wall's changing speed or driven velocity, makes on no-slip walls. It is known before each step, so the walls'
// flux need not measure it and lag behind. A jump is an impulsive start.
import type { Boundary } from '../../bodies/geometry/boundary.js';
import { haveMotion } from '../../bodies/geometry/checked-wall.js';
import { drivenChangeOf } from '../../bodies/motion/mobility.js';
import type { Domain } from '../../domain/domain.js';
import type { Operator, Step } from '../operators/operator.js';
import { convectiveTimeOf } from '../setup/flow-scales.js';
import type { State } from '../state.js';
import type { WallResolution } from './wall-resolution.js';

/** Slip that grows this many times faster than by U in the time ℓ/U comes within a small part of a first step, and is a jump. */
const IMPULSIVE = 1000;
/** If the slip's rate changes within a step by this many times U in the time ℓ/U, the force then goes as √t, too steeply for its samples. */
const ABRUPT = 1;
/**
 * The rates that are measured in one step serve the next only if that is at most this many times as long. At just 2, RK4 would
 * never go farther for each velocity sum than the midpoint rule, and the steps would stay as short as that rule needs.
 */
const GROWTH = 2.2;

export class DrivenSlip implements Operator {
  private readonly boundary: Boundary;
  private readonly convectiveTime: number;

  constructor(
    private readonly domain: Domain,
    private readonly resolution: WallResolution,
    viscosity: number,
  ) {
    this.boundary = domain.region.boundary as Boundary;
    this.convectiveTime = convectiveTimeOf(resolution, viscosity);
  }

  longestStep({ stored }: State): number {
    return stored.lastStep > 0 ? GROWTH * stored.recentStep || Infinity : Infinity;
  }

  refine(state: State, step: Step): State {
    // The slip is to vanish in the very middle of the step. The mean rate of the whole step would miss that, and the shear stress would err as dt^(3/2).
    const [mean, rate] = [step.dt, step.dt / 2].map((dt) =>
      this.slipOver({ ...step, dt }).map((slip) => slip / dt),
    );
    const { drivenRate: last = mean } = state.onWalls;
    const isAbrupt = this.sizeOf(mean.map((value, node) => value - last[node])) > ABRUPT;
    return state.with({
      onWalls: { drivenRate: this.sizeOf(mean) > IMPULSIVE ? rate.fill(0) : rate },
      ...(isAbrupt && { stored: { lastAbruptChange: step.time }, budget: { forceHistory: undefined } }),
    });
  }

  /** The next diffusion releases a jump's sheet at once. Any other slip is added to the last one measured, so that it enters no measured rate. */
  afterMotion(state: State, step: Step): State {
    const slip = this.slipOver(step);
    if (this.sizeOf(slip) > IMPULSIVE * step.dt)
      return state.with({ stored: { lastStep: 0, layerAge: 0, hasOldLayers: 1 } });
    return state.with({
      onWalls: { sheet: state.onWalls.sheet.map((strength, node) => strength + slip[node]) },
    });
  }

  private slipOver({ time, dt, previous: { poses } }: Step): Float64Array {
    const { boundary, domain } = this;
    const changes = haveMotion(boundary.walls)
      ? poses.map(({ velocity }, wall) => drivenChangeOf(boundary.walls[wall].mobility, velocity, time + dt))
      : undefined;
    const [before, after] = [time, time + dt].map((at) => domain.stream.at(at));
    const first = boundary.spuriousPartOf(time, new Float64Array(boundary.count));
    const last = boundary.spuriousPartOf(
      time + dt,
      domain.potentialSheet(poses, [after[0] - before[0], after[1] - before[1]], changes),
    );
    return last.map((strength, node) => strength - first[node]);
  }

  /** The largest mean of a rate along a wall, in units of U in the time ℓ/U. */
  private sizeOf(rates: Float64Array): number {
    return (
      (Math.max(...this.boundary.means(rates.map(Math.abs))) * this.convectiveTime) / this.resolution.speed
    );
  }
}
