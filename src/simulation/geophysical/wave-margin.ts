// On the beta plane fluid gains vorticity wherever it moves, so the mesh must reach as far as the velocity does.
import { withBoundariesAt } from '../../adapt/found-points.js';
import { marginOf } from '../../adapt/margin.js';
import { boundsOf } from '../../geometry/bounds.js';
import { mapField, VORTICITY } from '../../mesh/nodal-field.js';
import type { Scales } from '../../mesh/scales.js';
import { hullOf } from '../../mesh/triangulation/hull.js';
import type { NewVertex } from '../../mesh/triangulation/triangulation.js';
import { largestMagnitude } from '../../numerics/arrays.js';
import { rounded } from '../../numerics/checks.js';
import { heightsOf, withRing, type Limits } from '../operators/margin.js';
import type { MovedStep, Operator } from '../operators/operator.js';
import { DEFAULTS } from '../setup/defaults.js';
import type { Settings } from '../setup/settings.js';
import type { State } from '../state.js';
import { scalesWithPatches } from './scales.js';

/** Vorticity counts from this fraction of the accuracy on. Waves are faint but cover much area. Much less, and the margin would chase the noise of remeshing. */
const FAINT = 0.01;
/** The velocity at the edge of the mesh is at most this fraction of the accuracy. */
const LEFT_OUT = 0.03;
/** Each step follows the wave of the highest frequency. Past this ratio of βR to the vortices' own rates, a turn would take 10,000 steps. */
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
    this.checkStiffness(state);
    return this.grown(state);
  }

  afterMotion(state: State, { start }: MovedStep): State {
    if (!start.mesh.vorticity.some(Boolean)) this.checkStiffness(state);
    return this.grown(state);
  }

  private checkStiffness(state: State): void {
    const { beta = 0, period, deformationRadius = 0 } = this.settings;
    const scales = scalesWithPatches(state);
    if (period || !scales) return;
    const ratio = (Math.abs(beta) * deformationRadius) / (scales.vorticity + Math.abs(beta) * scales.length);
    if (ratio > STIFFEST)
      throw new RangeError(
        `With a deformationRadius of ${deformationRadius}, the Rossby waves' rate beta × deformationRadius is ${rounded(ratio)} times the vortices' own, past the limit of ${STIFFEST}. Each step must follow those waves. Use a smaller radius, or a period.`,
      );
  }

  private grown(state: State): State {
    const { mesh, patches } = state;
    const scales = scalesWithPatches(state);
    if (!scales || mesh.count === 0) return state;
    const { accuracy, decayLength, limits } = this;
    const reach = decayLength * Math.log(1 / (LEFT_OUT * accuracy));
    if (!mesh.periodicity) {
      const quiet = withQuietHull(state, LEFT_OUT * accuracy * scales.vorticity);
      return withRing(quiet, this.ringFor(state, scales, reach), limits, this.settings);
    }
    if (mesh.count > limits.maxVertices) return state;
    const [low, high] = heightsOf(mesh, VORTICITY, scales.vorticity);
    const [, minY, , maxY] = boundsOf(patches.loops.points);
    return state.with({
      mesh: withBoundariesAt(mesh, Math.min(low, minY) - reach, Math.max(high, maxY) + reach, limits.threads),
    });
  }

  /** Waves are as wide as the deformation radius, so under a large one fainter vorticity holds as much circulation. */
  private ringFor({ mesh, patches }: State, scales: Scales, reach: number): NewVertex[] {
    const dilution = Math.min(1, scales.length / this.decayLength) ** 2;
    const notable = FAINT * this.accuracy * scales.vorticity * dilution;
    const faint = notable / (largestMagnitude(mesh.vorticity) || notable);
    return marginOf(mesh, VORTICITY, reach, faint, patches.loops.points);
  }
}

/** A value on the hull is a jump, whose own velocity makes it grow at the rate βR/2. So the hull is held at zero, unless the waves have reached it. */
function withQuietHull(state: State, largest: number): State {
  const { mesh } = state;
  const hull = hullOf(mesh).filter((vertex) => Math.abs(mesh.vorticity[vertex]) <= largest);
  const quiet = mapField(mesh.field(VORTICITY), (part) => {
    const copy = part.slice();
    for (const vertex of hull) copy[vertex] = 0;
    return copy;
  });
  return state.with({ mesh: mesh.withField(VORTICITY, quiet) });
}
