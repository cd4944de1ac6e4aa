// The vorticity leaves the flow through a channel open by a uniform velocity. Unless that is given, it is chosen for the least slip.
import { Boundary } from '../../bodies/geometry/boundary.js';
import type { Domain } from '../../domain/domain.js';
import { unbookedCirculationOf, withThroughFlow } from '../operators/fixed-flux.js';
import { State } from '../state.js';
import type { SimulationOptions } from './options.js';
import type { Settings } from './settings.js';

/** The share of the slip that new vorticity makes which goes to the upper wall: all if only the lower one is without slip, and none if only it is. */
function upperShareOf(boundary: Boundary): number {
  const [below, above] = (['above', 'below'] as const).map((side) =>
    Number(boundary.walls[boundary.spanningWall(side)].noSlip ?? false),
  );
  return (1 + below - above) / 2;
}

/** By Stokes' theorem the vorticity fixes the difference of ∫u·dl along the two walls. */
const lowerCirculationOf = ({ sources }: State, domain: Domain, boundary: Boundary): number =>
  boundary.integrals(domain.wallSheet(sources))[boundary.spanningWall('above')];

/** The circulation that the upper wall must gain, if it has none. */
function leastSlipCirculation(state: State, domain: Domain, boundary: Boundary): number {
  const [lower, upper] = [boundary.spanningWall('above'), boundary.spanningWall('below')];
  const difference = lowerCirculationOf(state, domain, boundary);
  if (upperShareOf(boundary) !== 1 / 2) return upperShareOf(boundary) * difference;
  // Fluid at rest stays so between sliding walls, and one with Couette's vorticity goes along with both.
  const sliding = boundary.integrals(boundary.speedsAt(state.time));
  const share = Math.max(0, Math.min(1, difference / (sliding[upper] - sliding[lower])));
  return (
    (difference + (sliding[upper] === sliding[lower] ? 0 : share * (sliding[upper] + sliding[lower]))) / 2
  );
}

/** The first state of any flow, with the circulation along a channel's walls in its budget. */
export function withFirstFlux(
  state: State,
  domain: Domain,
  { pressureGradient }: Settings,
  { walls = [] }: Pick<SimulationOptions, 'walls'>,
): State {
  const { boundary } = domain.region;
  if (!boundary?.isChannel) return state;
  const isGiven = walls[boundary.spanningWall('below')].circulation !== undefined;
  const gain =
    pressureGradient === undefined
      ? unbookedCirculationOf(state, domain)
      : isGiven
        ? 0
        : leastSlipCirculation(state, domain, boundary);
  return state.with({ budget: { wallFlux: withThroughFlow(state.budget.wallFlux, boundary, gain) } });
}

/** A state that has been given vorticity, whose slip a channel's walls share as they do that of a first field. */
export function withAddedFlux(
  state: State,
  before: State,
  domain: Domain,
  { pressureGradient }: Settings,
): State {
  const { boundary } = domain.region;
  if (!boundary?.isChannel || pressureGradient === undefined) return state;
  const [first, second] = [before, state].map((each) => lowerCirculationOf(each, domain, boundary));
  return state.with({
    budget: {
      wallFlux: withThroughFlow(state.budget.wallFlux, boundary, upperShareOf(boundary) * (second - first)),
    },
  });
}
