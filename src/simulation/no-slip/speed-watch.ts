// No-slip walls are meshed for the fastest flow that a stream, a sliding or moving wall or a source is expected to bring. This follows the
// speed that it has really reached. Tolerances go with that, and a warning tells if it outgrows the mesh.
import type { Boundary } from '../../bodies/geometry/boundary.js';
import { haveMotion } from '../../bodies/geometry/checked-wall.js';
import type { Domain } from '../../domain/domain.js';
import { shortestImage } from '../../geometry/polygon.js';
import { dot, largestMagnitude } from '../../numerics/arrays.js';
import { rounded } from '../../numerics/checks.js';
import type { MovedStep, Operator, Step } from '../operators/operator.js';
import { vortexScalesOf } from '../setup/flow-scales.js';
import type { State } from '../state.js';
import type { WallResolution } from './wall-resolution.js';

/** The vertices' speed is averaged over a way of this many times the flow's length. */
const AVERAGED_WAY = 0.2;

/** A flow that starts from rest is held to the tolerances of this fraction of its expected speed. Less would only chase its first traces. */
const LEAST_FRACTION = 0.1;
/** Boundary layers that were meshed for this many times less speed have about twice the error. */
const NOTABLE_EXCESS = 1.5;
/** A stream that runs against its wake at this fraction of the flow's speed brings coarse and faded vorticity back. */
const NOTABLE_REVERSAL = 0.3;

/** The flow's own speed counts from this many times ℓ/U after an impulsive start. */
const SETTLED = 0.25;

/** The fastest speed so far, as a fraction of the one for which the walls are meshed. It is 1 if they are driven steadily. */
export const speedFractionOf = ({ stored }: State): number => stored.speedFraction ?? 1;

export class SpeedWatch implements Operator {
  readonly stores = { speedFraction: LEAST_FRACTION };

  constructor(
    private readonly domain: Domain,
    private readonly resolution: WallResolution,
    private readonly flow: { hasWake: boolean; hasSource: boolean; hasBodyForce: boolean; threads?: number },
  ) {}

  /** A body force's flow is measured by how far the vertices have gone. As a vortex's, its speed is half the largest. */
  afterMotion(state: State, { start, moved, dt }: MovedStep): State {
    if (!this.flow.hasBodyForce) return state;
    const [from, to, period] = [
      start.mesh.points,
      moved.mesh.points,
      this.domain.periodicity?.lengths[0] ?? 0,
    ];
    let squared = 0;
    for (let i = 0; i < from.length; i += 2)
      squared = Math.max(
        squared,
        shortestImage(to[i] - from[i], period) ** 2 + (to[i + 1] - from[i + 1]) ** 2,
      );
    const { speed, length } = this.resolution;
    const last = state.stored.vertexSpeed ?? 0;
    // In the very short steps of a start, the vertices' ways are mostly corrections of their places.
    const weight = Math.min(1, (dt * speed) / (AVERAGED_WAY * length));
    return state.with({ stored: { vertexSpeed: last + weight * (Math.sqrt(squared) / (2 * dt) - last) } });
  }

  refine(state: State, { warn }: Step): State {
    const { domain, resolution, flow } = this;
    const { time, mesh, poses } = state;
    const { stream } = domain;
    const boundary = domain.region.boundary as Boundary;
    const [u, v] = stream.at(time);
    const ofWalls = boundary.walls.map(({ mobility }, wall) => {
      const [x, y, spin] = poses[wall].velocity;
      return Math.hypot(u - x, v - y, spin * (mobility?.reach ?? 0));
    });
    // The flow that walls stir up by their motion is no faster than they are, and measuring it would cost a sum.
    const isMeasured = flow.hasSource || !(haveMotion(boundary.walls) || flow.hasBodyForce);
    const speed = Math.max(
      ...ofWalls,
      state.stored.vertexSpeed ?? 0,
      largestMagnitude(boundary.speedsAt(time)),
      // A boundary layer that has only begun lies within one row, where the estimate overstates its speed.
      isMeasured && state.stored.layerAge > SETTLED * (resolution.length / resolution.speed)
        ? (vortexScalesOf(mesh, flow.threads)?.speed ?? 0)
        : 0,
    );
    if (speed > NOTABLE_EXCESS * resolution.speed)
      warn(
        'fasterThanResolved',
        `At time ${rounded(time)} the flow has the speed ${rounded(speed)}, but the boundary layers were meshed for ${rounded(resolution.speed)}. The error may pass the accuracy from now on. Use a smaller value of accuracy.`,
      );
    if (
      flow.hasWake &&
      dot([u, v], stream.mean) < -NOTABLE_REVERSAL * resolution.speed * Math.hypot(...stream.mean)
    )
      warn(
        'returningWake',
        `At time ${rounded(time)} the stream runs against its earlier mean. The far wake that it may bring back has been coarsened.`,
      );
    return state.with({
      stored: { speedFraction: Math.max(speedFractionOf(state), Math.min(1, speed / resolution.speed)) },
    });
  }
}
