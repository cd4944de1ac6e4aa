// The steps and substeps that the diffusion of vorticity and of scalars allows.
import { thinnestLayerOf } from '../../mesh/scales.js';
import type { Triangulation } from '../../mesh/triangulation.js';
import { TWO_TURNS } from '../accuracy.js';
import type { State } from '../state.js';
import type { Step } from './operator.js';
import type { Remeshing } from './remeshing.js';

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
