import { cubicEnstrophy } from '../../diagnostics/bubble-integrals.js';
import { diffuseCubic } from '../../diffusion/diffuse-cubic.js';
import { diffuse, type Diffused } from '../../diffusion/diffuse.js';
import type { Region } from '../../domain/domain.js';
import { nodeNormals } from '../../geometry/polygon.js';
import type { CubicMesh } from '../../mesh/cubic-mesh.js';
import { microscaleOf, scalesOf, thinnestLayerOf } from '../../mesh/scales.js';
import { largestMagnitude } from '../../numerics/arrays.js';
import { withGradients } from '../../reconstruction/first-gradients.js';
import { carriesGradients, hermiteOf } from '../../reconstruction/reconstruction.js';
import type { SumSettings } from '../../wasm/sum-options.js';
import { TWO_TURNS } from '../accuracy.js';
import type { State } from '../state.js';
import type { Operator, Step } from './operator.js';
import type { Remeshing } from './remeshing.js';

/** A vortex's radius² grows by 4ν·dt in a step. With dt = ½/rate, this many times ν/radius² keeps that within a tenth. */
const SAFETY_FACTOR = 20;

/** The factors of the two errors in `longestStep`, which keep each under a third of the accuracy on viscous mergers. */
const SPLITTING_ERROR = 0.004;
const STAGE_ERROR = 0.2;

/** Diffusion reaches a few times √(νt) past a layer, and the mesh only a few times the layer's thickness δ. So νt is kept to this times δ². */
const LAYER_GROWTH = 0.15;
/** The first substep is at least this fraction of the step, which bounds their number. */
const SHORTEST_SUBSTEP = 1e-6;

type Outcome = Omit<Diffused, 'vorticity'> & { moved: State };

/**
 * Viscous diffusion, by Strang splitting: half a step, the motion, half a step. The second half and the next step's
 * first are on the same mesh, so the second is left pending and they are taken together.
 */
export class Diffusion implements Operator {
  readonly stores = { pendingHalfStep: 0 };

  constructor(
    private readonly viscosity: number,
    private readonly region: Region,
    private readonly summation: SumSettings,
    private readonly remeshing?: Remeshing,
  ) {}

  fastestRate({ mesh }: State): number {
    return SAFETY_FACTOR * (this.viscosity / (scalesOf(mesh)?.length ?? Infinity) ** 2);
  }

  /**
   * Over two turns, or until it has spread, a vortex loses the fraction `decay` of its enstrophy. The splitting errs by
   * that times the square of the angle that a step turns, and the implicit stages by the square of a step's decay.
   */
  longestStep({ mesh }: State, accuracy: number): number {
    const peak = largestMagnitude(mesh.vorticity);
    const decayRate = (4 * this.viscosity) / (microscaleOf(mesh) ?? Infinity) ** 2;
    const decay = Math.min(1, (decayRate * TWO_TURNS) / peak || 0);
    const ofCore = (4 * this.viscosity) / (scalesOf(mesh)?.length ?? Infinity) ** 2;
    return Math.sqrt(accuracy / (decay * (SPLITTING_ERROR * peak ** 2 + STAGE_ERROR * ofCore ** 2)));
  }

  /** The splitting is of second order, and the mesh must follow the spreading: a step errs as the cube of the growth in area. */
  stepError({ mesh }: State, dt: number): number {
    return ((4 * this.viscosity * dt) / (scalesOf(mesh)?.length ?? Infinity) ** 2) ** 3 / 3;
  }

  /** A thin layer would outrun its mesh, so it diffuses in growing substeps, with remeshing between them. */
  beforeMotion(start: State, step: Step): State {
    let [state, left] = [start, start.stored.pendingHalfStep + step.dt / 2];
    let substep = SHORTEST_SUBSTEP * left;
    while (this.remeshing) {
      substep = Math.max(2 * substep, (LAYER_GROWTH * thinnestLayerOf(state.mesh) ** 2) / this.viscosity);
      if (2 * substep > left) break;
      state = this.remeshing.afterMotion(this.diffused(state, substep), step);
      left -= substep;
    }
    return this.diffused(state, left).with({ stored: { pendingHalfStep: step.dt / 2 } });
  }

  complete(state: State): State {
    return this.diffused(state, state.stored.pendingHalfStep).with({ stored: { pendingHalfStep: 0 } });
  }

  private diffused(state: State, time: number): State {
    const { mesh, budget } = state;
    if (mesh.count === 0) return state;
    const nuT = this.viscosity * time;
    const {
      moved,
      wallFlux: atNodes,
      enstrophy,
    } = carriesGradients(mesh) ? this.onCubics(state, nuT) : this.onLinear(state, nuT);
    const [before, after] = enstrophy;
    const wallFlux = [...budget.wallFlux];
    let { meshCirculation } = budget;
    atNodes.forEach((flux, node) => {
      wallFlux[this.region.panels.owner[node]] += flux;
      meshCirculation -= flux;
    });
    return moved.with({
      budget: {
        wallFlux,
        meshCirculation,
        // The laws' sources: 4νΓ, −ν∫ω² dA and −ν∫|∇ω|² dA. The geometric mean suits a decaying enstrophy.
        secondMoment: budget.secondMoment + 4 * nuT * meshCirculation,
        energy: budget.energy - 2 * nuT * Math.sqrt(before) * Math.sqrt(after),
        enstrophy: budget.enstrophy + after - before,
      },
    });
  }

  private onLinear(state: State, nuT: number): Outcome {
    const { mesh } = state;
    const { vorticity, ...rest } = diffuse(mesh, nuT, mesh.wallNodes);
    mesh.tieDuplicates(vorticity, 1);
    return { moved: state.with({ mesh: mesh.withFields({ vorticity }) }), ...rest };
  }

  /** Where the data is too rough for cubics, the linear elements take the step, and the gradients are fitted anew. */
  private onCubics(state: State, nuT: number): Outcome {
    const { mesh } = state;
    const dirichlet = { range: mesh.wallNodes, normals: nodeNormals(this.region.panels) };
    const smooth = diffuseCubic(hermiteOf(mesh), nuT, dirichlet, this.summation);
    if (!smooth) {
      const { moved, ...rest } = this.onLinear(state, nuT);
      return {
        moved: moved.with({ mesh: withGradients(moved.mesh, this.summation) }),
        ...rest,
      };
    }
    mesh.tieDuplicates(smooth.fields.vorticity, 1);
    const moved = state.with({ mesh: mesh.withFields(smooth.fields) });
    const before = cubicEnstrophy({ ...hermiteOf(mesh), bubbles: smooth.firstBubbles });
    const after = cubicEnstrophy(moved.sources.mesh as Required<CubicMesh>);
    return { moved, wallFlux: smooth.wallFlux, enstrophy: [before, after] };
  }
}
