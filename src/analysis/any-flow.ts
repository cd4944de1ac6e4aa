import type { FlowState } from '../diagnostics/errors.js';
import type { Loops } from '../geometry/loops.js';
import type { Period } from '../geometry/periodicity.js';
import type { Mesh } from '../mesh/mesh.js';
import { show } from '../numerics/checks.js';
import type { Patch } from '../patches/patch.js';

/** Where a flow's tracers were given, and where its fluid is. */
export interface TracerOrigins {
  points: Float64Array;
  region: {
    readonly boundary?: { readonly loops: Loops };
    admits(x: number, y: number): boolean;
    cleared(points: ArrayLike<number>): Float64Array;
  };
}

/** A plane flow, with what only some have. */
export interface AnyFlow extends FlowState {
  readonly period?: Period;
  readonly kernel?: { readonly deformationRadius?: number };
  readonly mesh?: Mesh;
  readonly patches?: readonly Patch[];
  readonly unwrappedTracers?: ArrayLike<number>;
  readonly lastTracers?: { first: number; since: number };
  readonly tracerOrigins?: TracerOrigins;
  readonly scalarNames?: readonly string[];
  invariants?(): { circulation: number; energy: number };
  streamFunction?(targets: ArrayLike<number>): Float64Array;
  velocityGradient?(targets: ArrayLike<number>): Float64Array;
  pressure?(targets: ArrayLike<number>): Float64Array;
  scalar?(name: string, targets: ArrayLike<number>): Float64Array;
}

/** 1/R² under a deformation radius R, and otherwise 0. */
export const screeningOf = (flow: AnyFlow): number => (flow.kernel?.deformationRadius ?? Infinity) ** -2;

export function checkFlow(flow: FlowState): void {
  if (typeof flow?.velocity !== 'function' || typeof flow.nodes !== 'function')
    throw new TypeError(`flow must be a plane flow, such as a Simulation, but is ${show(flow)}.`);
}
