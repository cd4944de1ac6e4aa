import { microscaleOf, scalesOf, thinnestLayerOf } from '../../mesh/scales.js';
import type { Triangulation } from '../../mesh/triangulation.js';
import { largestMagnitude } from '../../numerics/arrays.js';
import { TWO_TURNS } from '../accuracy.js';
import type { State } from '../state.js';
import type { ViscousStep } from '../viscous-step.js';
import type { Operator, Step } from './operator.js';
import type { Remeshing } from './remeshing.js';

/** A vortex's radius² grows by 4ν·dt in a step. With dt = ½/rate, this many times ν/radius² keeps that within a tenth. */
export const SAFETY_FACTOR = 20;

/** The factors of the two errors in `diffusiveStep`, which keep each under a third of the accuracy on viscous mergers. */
const SPLITTING_ERROR = 0.004;
const STAGE_ERROR = 0.2;

/** Diffusion reaches a few times √(νt) past a layer, and the mesh only a few times the layer's thickness δ. So νt is kept to this times δ². */
const LAYER_GROWTH = 0.15;
/** The first substep is at least this fraction of the step, which bounds their number. */
const SHORTEST_SUBSTEP = 1e-6;

/** The vorticity or a scalar. */
export interface Diffusing {
  diffusivity: number;
  fieldOf(state: State): Triangulation;
  diffused(state: State, time: number): State;
}

/** A thin layer would outrun its mesh, so it diffuses in growing substeps, with remeshing between them. */
export function diffusedInSubsteps(
  start: State,
  time: number,
  diffusing: Diffusing,
  step: Step,
  remeshing?: Remeshing,
): State {
  let [state, left] = [start, time];
  let substep = SHORTEST_SUBSTEP * left;
  while (remeshing) {
    substep = Math.max(
      2 * substep,
      (LAYER_GROWTH * thinnestLayerOf(diffusing.fieldOf(state)) ** 2) / diffusing.diffusivity,
    );
    if (!(2 * substep <= left)) break;
    state = remeshing.afterMotion(diffusing.diffused(state, substep), step);
    left -= substep;
  }
  return diffusing.diffused(state, left);
}

/**
 * Over two turns, or until it has spread, a vortex loses the fraction `decay` of its enstrophy. The splitting errs by
 * that times the square of the angle that a step turns, and the implicit stages by the square of a step's decay.
 */
export function diffusiveStep(
  accuracy: number,
  decayRate: number,
  vorticity: number,
  ofCore: number,
): number {
  const decay = Math.min(1, (decayRate * TWO_TURNS) / vorticity || 0);
  return Math.sqrt(accuracy / (decay * (SPLITTING_ERROR * vorticity ** 2 + STAGE_ERROR * ofCore ** 2)));
}

/**
 * Viscous diffusion, by Strang splitting: half a step, the motion, half a step. The second half and the next step's
 * first are on the same mesh, so the second is left pending and they are taken together.
 */
export class Diffusion implements Operator {
  readonly stores = { pendingHalfStep: 0 };

  private readonly viscosity: number;

  constructor(
    private readonly viscous: ViscousStep,
    private readonly remeshing?: Remeshing,
  ) {
    this.viscosity = viscous.viscosity;
  }

  fastestRate({ mesh }: State): number {
    return SAFETY_FACTOR * (this.viscosity / (scalesOf(mesh)?.length ?? Infinity) ** 2);
  }

  longestStep({ mesh }: State, accuracy: number): number {
    const [decayRate, ofCore] = [microscaleOf(mesh), scalesOf(mesh)?.length].map(
      (length = Infinity) => (4 * this.viscosity) / length ** 2,
    );
    // Periodic vorticity may fill its cell with waves, whose length is far below that of one vortex of the same enstrophy.
    return diffusiveStep(
      accuracy,
      decayRate,
      largestMagnitude(mesh.vorticity),
      mesh.periodicity ? decayRate : ofCore,
    );
  }

  /** The splitting is of second order, and the mesh must follow the spreading: a step errs as the cube of the growth in area. */
  stepError({ mesh }: State, dt: number): number {
    return ((4 * this.viscosity * dt) / (scalesOf(mesh)?.length ?? Infinity) ** 2) ** 3 / 3;
  }

  beforeMotion(start: State, step: Step): State {
    const diffusing = {
      diffusivity: this.viscosity,
      fieldOf: (state: State) => state.mesh,
      diffused: this.viscous.diffused.bind(this.viscous),
    };
    const state = diffusedInSubsteps(
      start,
      start.stored.pendingHalfStep + step.dt / 2,
      diffusing,
      step,
      this.remeshing,
    );
    return state.with({ stored: { pendingHalfStep: step.dt / 2 } });
  }

  complete(state: State): State {
    return this.viscous
      .diffused(state, state.stored.pendingHalfStep)
      .with({ stored: { pendingHalfStep: 0 } });
  }
}
