import type { CubicSolver } from '../../fem/diffusion/cubic-solver.js';
import { diffuse } from '../../fem/diffusion/diffuse.js';
import type { WallConditions } from '../../fem/diffusion/wall-conditions.js';
import { fittedGradients } from '../../fem/reconstruction/fitted-gradients.js';
import type { Order } from '../../fem/reconstruction/reconstruction.js';
import { bareMesh } from '../../mesh/mesh.js';
import type { NodalField } from '../../mesh/nodal-field.js';
import { scalarScalesOf } from '../../mesh/scalar-scales.js';
import { freePeakOf } from '../../mesh/scales.js';
import { trianglesWithoutCaps } from '../../mesh/triangulation/caps.js';
import type { Triangulation } from '../../mesh/triangulation/triangulation.js';
import { buoyancyFrequencyOf } from '../../terms/buoyancy.js';
import type { Remeshing } from '../operators/remeshing.js';
import { diffusiveStep, SAFETY_FACTOR, SplitDiffusion } from '../operators/split-diffusion.js';
import type { State } from '../state.js';
import type { ScalarSettings } from './scalars.js';

/** A layer that is thinner than this fraction of the scalar's first length is left to the substeps, and to the damping of the implicit stages. */
const THINNEST = 0.3;

/** What a diffusion has made of a scalar, and how much of it has gone into each wall node. */
interface Diffused {
  field: NodalField;
  wallFlux: Float64Array;
}

export interface DiffusionStart {
  state: State;
  field: NodalField;
  /** By how much the diffusion will be ahead of the motion. */
  lead: number;
}

/** The diffusion of one scalar that no wall lets through. */
export class ScalarDiffusion extends SplitDiffusion {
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

  /** A buoyancy turns the fluid at its own frequency, before there is any vorticity. */
  longestStep(state: State, accuracy: number): number {
    const rate = this.decayRateOf(state);
    const turning = Math.max(freePeakOf(state.mesh), 2 * buoyancyFrequencyOf([this.scalar], state.mesh));
    return diffusiveStep(accuracy, rate, turning, rate);
  }

  protected diffused(state: State, time: number, lead: number): State {
    if (time === 0) return state;
    const { field } = this.solved(state, time, lead);
    state.mesh.tieDuplicates(field.values, 1);
    return state.with({ mesh: state.mesh.withField(this.field, field) });
  }

  protected wallsIn({
    state: {
      mesh: { wallNodes: range },
    },
  }: DiffusionStart): WallConditions {
    return { range, normals: new Float64Array(2 * (range[1] - range[0])) };
  }

  /** Linear elements are of second order, so order 3 takes cubics through a fitted gradient. Data that is too rough for cubics takes linear ones. */
  protected solved(state: State, time: number, lead: number): Diffused {
    const { order, solver } = this;
    const [{ mesh }, { threads }, kappaT] = [state, solver.summation, this.diffusivity * time];
    const own = mesh.meshOf(this.field);
    const trianglesOf = (each: Triangulation): Uint32Array =>
      this.scalar.isLocal ? each.triangles : trianglesWithoutCaps(each);
    const gradient = order === 3 ? fittedGradients(own, threads) : own.gradient;
    const walls = this.wallsIn({ state, field: { values: own.vorticity, gradient }, lead });
    const smooth =
      gradient && solver.diffused({ ...own, triangles: trianglesOf(mesh), gradient }, kappaT, walls);
    if (smooth)
      return {
        field: order === 4 ? smooth.field : { values: smooth.field.values },
        wallFlux: smooth.wallFlux,
      };
    const round = mesh.forLinearElements;
    // Linear elements take the walls' new values at once.
    const start = own.vorticity.slice();
    const {
      changes,
      range: [first, end],
    } = walls;
    for (let v = first; changes && v < end; v++) start[v] += changes[3 * (v - first)];
    const { vorticity: values, wallFlux } = diffuse(
      { ...own, vorticity: start, triangles: trianglesOf(round) },
      kappaT,
      walls,
    );
    return {
      field: {
        values,
        gradient: own.gradient && fittedGradients({ ...bareMesh(round), vorticity: values }, threads),
      },
      wallFlux,
    };
  }

  /** 4κ over the square of the length on which it varies, which for a Gaussian is its radius. */
  private decayRateOf(state: State): number {
    const { width } = scalarScalesOf(state.mesh, this.field);
    return (4 * this.diffusivity) / Math.max(width, THINNEST * this.scalar.length) ** 2 || 0;
  }
}
