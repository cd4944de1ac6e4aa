import type { CubicSolver } from '../../fem/diffusion/cubic-solver.js';
import { diffuse } from '../../fem/diffusion/diffuse.js';
import { fittedGradients } from '../../fem/reconstruction/fitted-gradients.js';
import type { Order } from '../../fem/reconstruction/reconstruction.js';
import { bareMesh } from '../../mesh/mesh.js';
import type { NodalField } from '../../mesh/nodal-field.js';
import { scalarScalesOf } from '../../mesh/scalar-scales.js';
import { freePeakOf } from '../../mesh/scales.js';
import { trianglesWithoutCaps } from '../../mesh/triangulation/caps.js';
import type { Triangulation } from '../../mesh/triangulation/triangulation.js';
import type { Operator } from '../operators/operator.js';
import type { Remeshing } from '../operators/remeshing.js';
import { diffusiveStep, SAFETY_FACTOR, SplitDiffusion } from '../operators/split-diffusion.js';
import type { Settings } from '../setup/settings.js';
import type { State } from '../state.js';
import { varies } from './resolution-targets.js';
import type { ScalarSettings } from './scalars.js';

/** A layer that is thinner than this fraction of the scalar's first length is left to the substeps, and to the damping of the implicit stages. */
const THINNEST = 0.3;

/** The diffusion of one scalar. No wall lets it through. */
class ScalarDiffusion extends SplitDiffusion {
  constructor(
    private readonly scalar: ScalarSettings,
    private readonly order: Order,
    private readonly solver: CubicSolver,
    remeshing?: Remeshing,
  ) {
    super(scalar.name, scalar.diffusivity, remeshing);
  }

  fastestRate(state: State): number {
    return (SAFETY_FACTOR * this.decayRateOf(state)) / 4;
  }

  longestStep(state: State, accuracy: number): number {
    const rate = this.decayRateOf(state);
    return diffusiveStep(accuracy, rate, freePeakOf(state.mesh), rate);
  }

  protected diffused(state: State, time: number): State {
    if (time === 0) return state;
    const field = this.fieldAfter(state.mesh, this.diffusivity * time);
    state.mesh.tieDuplicates(field.values, 1);
    return state.with({ mesh: state.mesh.withField(this.field, field) });
  }

  /** Linear elements are of second order, so order 3 takes cubics through a fitted gradient. Data that is too rough for cubics takes linear ones. */
  private fieldAfter(mesh: Triangulation, kappaT: number): NodalField {
    const { order, solver } = this;
    const { threads } = solver.summation;
    const [first, end] = mesh.wallNodes;
    const walls = { range: mesh.wallNodes, normals: new Float64Array(2 * (end - first)) };
    const own = mesh.meshOf(this.field);
    const trianglesOf = (each: Triangulation): Uint32Array =>
      this.scalar.isLocal ? each.triangles : trianglesWithoutCaps(each);
    const gradient = order === 3 ? fittedGradients(own, threads) : own.gradient;
    const smooth =
      gradient && solver.diffused({ ...own, triangles: trianglesOf(mesh), gradient }, kappaT, walls);
    if (smooth) return order === 4 ? smooth.field : { values: smooth.field.values };
    const round = mesh.forLinearElements;
    const { vorticity: values } = diffuse({ ...own, triangles: trianglesOf(round) }, kappaT, walls);
    return {
      values,
      gradient: own.gradient && fittedGradients({ ...bareMesh(round), vorticity: values }, threads),
    };
  }

  /** 4κ over the square of the length on which it varies, which for a Gaussian is its radius. */
  private decayRateOf(state: State): number {
    const { width } = scalarScalesOf(state.mesh, this.field);
    return (4 * this.diffusivity) / Math.max(width, THINNEST * this.scalar.length) ** 2 || 0;
  }
}

export function scalarDiffusions(settings: Settings, solver: CubicSolver, remeshing?: Remeshing): Operator[] {
  const { scalars, order } = settings;
  return scalars
    .filter((scalar) => scalar.diffusivity > 0 && varies(scalar, settings))
    .map((scalar) => new ScalarDiffusion(scalar, order, solver, remeshing));
}
