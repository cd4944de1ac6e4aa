// The diffusion of a field by Strang splitting: half a step, the motion, half a step.
import { VORTICITY } from '../../mesh/nodal-field.js';
import { thinnestLayerOf } from '../../mesh/scales.js';
import { TWO_TURNS } from '../setup/accuracy.js';
import type { State } from '../state.js';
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

/** The name under which the time is stored for which a field has yet to diffuse. */
export const pendingKeyOf = (field: string): string =>
  field === VORTICITY ? 'pendingHalfStep' : `pendingHalfStep:${field}`;

/** A step's second half and the next step's first are on the same mesh, so the second is left pending and they are taken together. */
export abstract class SplitDiffusion implements Operator {
  readonly stores: Record<string, number>;
  protected readonly pending: string;

  /** @param remeshing With it, a thin layer diffuses in substeps. */
  constructor(
    protected readonly field: string,
    protected readonly diffusivity: number,
    private readonly remeshing?: Remeshing,
  ) {
    this.pending = pendingKeyOf(field);
    this.stores = { [this.pending]: 0 };
  }

  beforeMotion(start: State, step: Step): State {
    const state = this.inSubsteps(start, start.stored[this.pending] + step.dt / 2, step);
    return state.with({ stored: { [this.pending]: step.dt / 2 } });
  }

  complete(state: State): State {
    return this.diffused(state, state.stored[this.pending], 0).with({ stored: { [this.pending]: 0 } });
  }

  /** @param lead By how much the diffusion is then ahead of the motion. */
  protected abstract diffused(state: State, time: number, lead: number): State;

  /** A thin layer would outrun its mesh, so it diffuses in growing substeps, with remeshing between them. */
  protected inSubsteps(start: State, time: number, step: Step): State {
    const { remeshing, field, diffusivity } = this;
    let [state, left] = [start, time];
    let substep = SHORTEST_SUBSTEP * left;
    while (remeshing) {
      substep = Math.max(2 * substep, (LAYER_GROWTH * thinnestLayerOf(state.mesh, field) ** 2) / diffusivity);
      if (!(2 * substep <= left)) break;
      state = remeshing.afterMotion(this.diffused(state, substep, step.dt / 2 - left + substep), step);
      left -= substep;
    }
    return this.diffused(state, left, step.dt / 2);
  }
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
