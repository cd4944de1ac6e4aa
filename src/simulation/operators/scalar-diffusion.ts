import { diffuseCubic } from '../../diffusion/diffuse-cubic.js';
import { diffuse } from '../../diffusion/diffuse.js';
import { trianglesWithoutCaps } from '../../mesh/caps.js';
import { bareMesh } from '../../mesh/mesh.js';
import { viewOf, withScalar } from '../../mesh/scalar-fields.js';
import { scalarScalesOf } from '../../mesh/scalar-scales.js';
import { freePeakOf } from '../../mesh/scales.js';
import type { NodalFields, Triangulation } from '../../mesh/triangulation.js';
import { fittedGradients } from '../../reconstruction/fitted-gradients.js';
import { hermiteOf, type Order } from '../../reconstruction/reconstruction.js';
import type { SumSettings } from '../../wasm/sum-options.js';
import type { ScalarSettings } from '../scalars/scalars.js';
import type { Settings } from '../settings.js';
import type { State } from '../state.js';
import { diffusedInSubsteps, diffusiveStep, type Diffusing } from './diffusion-steps.js';
import { SAFETY_FACTOR } from './diffusion.js';
import type { Operator, Step } from './operator.js';
import type { Remeshing } from './remeshing.js';

/** Of the scalar's first length. Thinner layers are left to the substeps, and to the damping of the implicit stages. */
const THINNEST = 0.3;

/** The name under which the time is stored for which a scalar has yet to diffuse. */
export const pendingKeyOf = (scalar: string): string => `pendingHalfStep:${scalar}`;

/** The diffusion of one scalar, split from the motion as the vorticity's is. No wall lets it through. */
class ScalarDiffusion implements Operator, Diffusing {
  readonly stores: Record<string, number>;
  readonly diffusivity: number;
  private readonly pending: string;

  constructor(
    private readonly scalar: ScalarSettings,
    private readonly order: Order,
    private readonly summation: SumSettings,
    private readonly remeshing?: Remeshing,
  ) {
    this.diffusivity = scalar.diffusivity;
    this.pending = pendingKeyOf(scalar.name);
    this.stores = { [this.pending]: 0 };
  }

  fieldOf({ mesh }: State): Triangulation {
    return viewOf(mesh, this.scalar.name);
  }

  fastestRate(state: State): number {
    return (SAFETY_FACTOR * this.decayRateOf(state)) / 4;
  }

  longestStep(state: State, accuracy: number): number {
    const rate = this.decayRateOf(state);
    return diffusiveStep(accuracy, rate, freePeakOf(state.mesh), rate);
  }

  beforeMotion(start: State, step: Step): State {
    const state = diffusedInSubsteps(
      start,
      start.stored[this.pending] + step.dt / 2,
      this,
      step,
      this.remeshing,
    );
    return state.with({ stored: { [this.pending]: step.dt / 2 } });
  }

  complete(state: State): State {
    return this.diffused(state, state.stored[this.pending]).with({ stored: { [this.pending]: 0 } });
  }

  diffused(state: State, time: number): State {
    if (time === 0) return state;
    const view = this.fieldOf(state);
    const fields = this.fieldsAfter(view, this.diffusivity * time);
    view.tieDuplicates(fields.vorticity, 1);
    return state.with({ mesh: withScalar(state.mesh, this.scalar.name, fields) });
  }

  /** Linear elements are of second order, so order 3 takes cubics through fitted gradients. Data that is too rough for cubics takes linear ones. */
  private fieldsAfter(view: Triangulation, kappaT: number): NodalFields {
    const { order, summation } = this;
    const [first, end] = view.wallNodes;
    const walls = { range: view.wallNodes, normals: new Float64Array(2 * (end - first)) };
    const triangles = this.scalar.isLocal ? view.triangles : trianglesWithoutCaps(view);
    const cubic =
      order === 3 ? { ...bareMesh(view), ...fittedGradients(view, summation.threads) } : hermiteOf(view);
    const smooth = order > 2 && diffuseCubic({ ...cubic, triangles }, kappaT, walls, summation);
    if (smooth && order === 4) return smooth.fields;
    const { vorticity } = smooth ? smooth.fields : diffuse({ ...bareMesh(view), triangles }, kappaT, walls);
    return {
      vorticity,
      ...(order === 4 && fittedGradients(view.withFields({ vorticity }), summation.threads)),
    };
  }

  /** 4κ over the square of the length on which it varies, which for a Gaussian is its radius. */
  private decayRateOf(state: State): number {
    const { width } = scalarScalesOf(this.fieldOf(state));
    return (4 * this.diffusivity) / Math.max(width, THINNEST * this.scalar.length) ** 2 || 0;
  }
}

export function scalarDiffusions(
  { scalars, order }: Settings,
  summation: SumSettings,
  remeshing?: Remeshing,
): Operator[] {
  return scalars
    .filter(({ diffusivity }) => diffusivity > 0)
    .map((scalar) => new ScalarDiffusion(scalar, order, summation, remeshing));
}
