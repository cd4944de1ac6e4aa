// The vorticity at a corner of a no-slip wall is singular, and within a diffusion length of it the two halves of the
// splitting pull it to and fro. The forces weigh it heavily, so there they take its mean over the last steps.
import { distance } from '../../geometry/polygon.js';
import type { Boundary } from '../../walls/boundary.js';
import type { State } from '../state.js';

/** Of the mean that a full step replaces. A half cancels what alternates from step to step. */
const RENEWAL = 0.5;
/** Diffusion relaxes a corner early in its step, so the values before it count only this much. */
const EARLY_WEIGHT = 0.3;

const onWallsOf = ({ mesh }: State): Float64Array => mesh.vorticity.subarray(...mesh.wallNodes);

export class CornerVorticity {
  /** From each node to the nearest corner. */
  private readonly distances: Float64Array;

  constructor(
    boundary: Boundary,
    private readonly viscosity: number,
  ) {
    const { points, next } = boundary.loops;
    const corners = [...next.keys()].filter((node) => boundary.isCorner(node) && boundary.isNoSlipAt(node));
    this.distances = Float64Array.from(next, (_, node) =>
      boundary.isNoSlipAt(node)
        ? Math.min(...corners.map((corner) => distance(points, node, corner)))
        : Infinity,
    );
  }

  /** The state after a diffusion, with that taken into the mean. */
  averaged(before: State, after: State, time: number): State {
    const [early, late] = [before, after].map(onWallsOf);
    const { meanVorticity = late } = before.onWalls;
    const renewal = (RENEWAL * time) / Math.max(time, after.stored.recentStep);
    return after.with({
      onWalls: {
        meanVorticity: meanVorticity.map(
          (mean, i) => mean + renewal * (late[i] + EARLY_WEIGHT * (early[i] - late[i]) - mean),
        ),
      },
    });
  }

  /** The state with the wall vorticity that its forces are to use. */
  blended(state: State): State {
    const present = onWallsOf(state);
    const { meanVorticity = present } = state.onWalls;
    const squaredReach = 4 * this.viscosity * state.stored.recentStep;
    const vorticity = present.map(
      (value, i) => value + Math.exp(-(this.distances[i] ** 2) / squaredReach) * (meanVorticity[i] - value),
    );
    return state.with({ onWalls: { vorticity } });
  }
}
