// On the beta plane fluid gains vorticity wherever it moves, so the mesh must reach as far as the velocity does.
import { withBoundariesAt } from '../../adapt/found-points.js';
import { marginOf } from '../../adapt/margin.js';
import { boundsOf } from '../../geometry/bounds.js';
import { VORTICITY } from '../../mesh/nodal-field.js';
import { largestMagnitude } from '../../numerics/arrays.js';
import { rounded } from '../../numerics/checks.js';
import { heightsOf, withRing, type Limits } from '../operators/margin.js';
import type { Operator } from '../operators/operator.js';
import { DEFAULTS } from '../setup/defaults.js';
import type { Settings } from '../setup/settings.js';
import type { State } from '../state.js';
import { scalesWithPatches } from './scales.js';

/** Vorticity counts from this fraction of the accuracy on. Much less, and the margin would chase the noise of remeshing. */
const FAINT = 0.3;
/** The velocity at the edge of the mesh is at most this fraction of the accuracy. */
const LEFT_OUT = 0.03;
/** Each step follows the fastest wave. Past this ratio of its frequency to the vortices' own rates, a turn would take 10,000 steps. */
const STIFFEST = 1000;

export class WaveMargin implements Operator {
  private readonly accuracy: number;
  /** The length over which v falls by a factor of e beyond the vorticity. */
  private readonly decayLength: number;

  constructor(
    private readonly settings: Settings,
    private readonly limits: Limits,
  ) {
    const { accuracy = DEFAULTS.accuracy, deformationRadius = Infinity, period = [Infinity] } = settings;
    this.accuracy = accuracy;
    this.decayLength = 1 / Math.hypot((2 * Math.PI) / period[0], 1 / deformationRadius);
  }

  start(state: State): State {
    const { beta = 0, period } = this.settings;
    const scales = scalesWithPatches(state);
    const ratio =
      scales && (Math.abs(beta) * this.decayLength) / (scales.vorticity + Math.abs(beta) * scales.length);
    if (!period && ratio && ratio > STIFFEST)
      throw new RangeError(
        `With a deformationRadius of ${this.decayLength}, the longest Rossby waves are ${rounded(ratio)} times as fast as the vortices, past the limit of ${STIFFEST}. Use a smaller radius, or a period.`,
      );
    return this.afterMotion(state);
  }

  afterMotion(state: State): State {
    const { mesh, patches } = state;
    const scales = scalesWithPatches(state);
    if (!scales || mesh.count === 0) return state;
    const { accuracy, decayLength, limits } = this;
    const reach = decayLength * Math.log(1 / (LEFT_OUT * accuracy));
    if (mesh.periodicity) {
      if (mesh.count > limits.maxVertices) return state;
      const [low, high] = heightsOf(mesh, VORTICITY, scales.vorticity);
      const [, minY, , maxY] = boundsOf(patches.loops.points);
      return state.with({
        mesh: withBoundariesAt(
          mesh,
          Math.min(low, minY) - reach,
          Math.max(high, maxY) + reach,
          limits.threads,
        ),
      });
    }
    // Waves are as wide as the deformation radius, so under a large one fainter vorticity moves the fluid as much.
    const notable = FAINT * accuracy * scales.vorticity * Math.min(1, scales.length / decayLength);
    const faint = notable / (largestMagnitude(mesh.vorticity) || notable);
    return withRing(
      state,
      marginOf(mesh, VORTICITY, reach, faint, patches.loops.points),
      limits,
      this.settings,
    );
  }
}
