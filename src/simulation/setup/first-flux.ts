// The vorticity leaves the flow through a channel open by a uniform velocity. Unless that is given, it is chosen for the least slip.
import { Boundary } from '../../bodies/geometry/boundary.js';
import type { Domain } from '../../domain/domain.js';
import { unbookedCirculationOf, withThroughFlow } from '../operators/fixed-flux.js';
import { State } from '../state.js';
import type { Settings } from './settings.js';

/** The circulation that the upper wall must gain, if it has none. */
function leastSlipCirculation(state: State, domain: Domain, boundary: Boundary): number {
  const [lower, upper] = [boundary.spanningWall('above'), boundary.spanningWall('below')];
  const [sticksBelow, sticksAbove] = [lower, upper].map((wall) => Boolean(boundary.walls[wall].noSlip));
  // By Stokes' theorem the vorticity fixes the difference of ∫u·dl along the two walls.
  const difference = boundary.integrals(domain.wallSheet(state.sources))[lower];
  if (sticksBelow !== sticksAbove) return sticksBelow ? difference : 0;
  // Fluid at rest stays so between sliding walls, and one with Couette's vorticity goes along with both.
  const sliding = boundary.integrals(boundary.speedsAt(state.time));
  const share = Math.max(0, Math.min(1, difference / (sliding[upper] - sliding[lower])));
  return (
    (difference + (sliding[upper] === sliding[lower] ? 0 : share * (sliding[upper] + sliding[lower]))) / 2
  );
}

/** The first state of any flow, with the circulation along a channel's walls in its budget. */
export function withFirstFlux(state: State, domain: Domain, { pressureGradient }: Settings): State {
  const { boundary } = domain.region;
  if (!boundary?.isChannel) return state;
  const isGiven = boundary.walls[boundary.spanningWall('below')].circulation !== 0;
  const gain =
    pressureGradient === undefined
      ? unbookedCirculationOf(state, domain)
      : isGiven
        ? 0
        : leastSlipCirculation(state, domain, boundary);
  return state.with({ budget: { wallFlux: withThroughFlow(state.budget.wallFlux, boundary, gain) } });
}
