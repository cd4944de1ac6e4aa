// A channel at a fixed flux Q. Its sheet takes whatever circulation along the walls gives that flux, so the step needs nothing.
// The pressure gradient that this stands for does the work Q·dΓ, which is booked here.
import { Boundary } from '../../bodies/geometry/boundary.js';
import { isSpanning, signOf } from '../../bodies/geometry/checked-wall.js';
import type { Domain } from '../../domain/domain.js';
import { WalledPlane } from '../../domain/walled-plane.js';
import { State } from '../state.js';
import type { Operator, Step } from './operator.js';

/** The circulation that the upper wall has beyond what its budget tells. */
export function unbookedCirculationOf({ sources, budget }: State, domain: Domain): number {
  const boundary = domain.region.boundary as Boundary;
  const upper = boundary.spanningWall('below');
  return (
    boundary.integrals(domain.wallSheet(sources))[upper] -
    boundary.walls[upper].circulation -
    budget.wallFlux[upper]
  );
}

/** The walls' circulations after the flow through a channel has gained this one. The two walls' sheets have opposite signs. */
export const withThroughFlow = (wallFlux: readonly number[], { walls }: Boundary, gain: number): number[] =>
  wallFlux.map((flux, wall) => flux + (isSpanning(walls[wall]) ? signOf(walls[wall]) * gain : 0));

export class FixedFlux implements Operator {
  /** @param isEager Whether each step is booked. Otherwise the flux is steady, and a query can book all at once. */
  constructor(
    private readonly domain: WalledPlane,
    private readonly isEager: boolean,
  ) {}

  afterMotion(state: State, { time }: Step): State {
    return this.isEager ? this.booked(state, time) : state;
  }

  complete(state: State): State {
    return this.booked(state, state.time);
  }

  private booked(state: State, since: number): State {
    const { domain } = this;
    const { boundary } = domain.region;
    const { wallFlux, energy } = state.budget;
    const gain = unbookedCirculationOf(state, domain);
    const speed = (domain.stream.at(since)[0] + domain.stream.at(state.time)[0]) / 2;
    const work = (gain * speed * domain.fixedFluxArea) / boundary.period;
    return state.with({
      budget: { wallFlux: withThroughFlow(wallFlux, boundary, gain), energy: energy + work },
    });
  }
}
