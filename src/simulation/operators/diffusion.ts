import { microscaleOf, scalesOf } from '../../mesh/scales.js';
import { largestMagnitude } from '../../numerics/arrays.js';
import type { State } from '../state.js';
import type { ViscousStep } from '../viscous-step.js';
import { diffusedInSubsteps, diffusiveStep } from './diffusion-steps.js';
import type { Operator, Step } from './operator.js';
import type { Remeshing } from './remeshing.js';

/** A vortex's radius² grows by 4ν·dt in a step. With dt = ½/rate, this many times ν/radius² keeps that within a tenth. */
export const SAFETY_FACTOR = 20;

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
