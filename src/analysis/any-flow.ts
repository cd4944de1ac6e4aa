import type { FlowState } from '../diagnostics/errors.js';
import type { Period } from '../geometry/periodicity.js';
import { show } from '../numerics/checks.js';

/** A plane flow, with what only some have. */
export interface AnyFlow extends FlowState {
  readonly period?: Period;
  readonly unwrappedTracers?: ArrayLike<number>;
  readonly lastTracers?: { first: number; since: number };
  readonly scalarNames?: readonly string[];
  streamFunction?(targets: ArrayLike<number>): Float64Array;
  velocityGradient?(targets: ArrayLike<number>): Float64Array;
  pressure?(targets: ArrayLike<number>): Float64Array;
  scalar?(name: string, targets: ArrayLike<number>): Float64Array;
}

export function checkFlow(flow: FlowState): void {
  if (typeof flow?.velocity !== 'function' || typeof flow.nodes !== 'function')
    throw new TypeError(`flow must be a plane flow, such as a Simulation, but is ${show(flow)}.`);
}
