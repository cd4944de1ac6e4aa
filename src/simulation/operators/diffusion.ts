import { diffuse } from '../../diffusion/diffuse.js';
import type { Region } from '../../domain/domain.js';
import { scalesOf } from '../../mesh/scales.js';
import type { State } from '../state.js';
import type { Operator, Step } from './operator.js';

/** A vortex's radius² grows by 4ν·dt in a step. With dt = ½/rate, this many times ν/radius² keeps that within a tenth. */
const SAFETY_FACTOR = 20;

/**
 * Viscous diffusion, by Strang splitting: half a step, the motion, half a step. The second half and the next step's
 * first are on the same mesh, so the second is left pending and they are taken together.
 */
export class Diffusion implements Operator {
  readonly stores = { pendingHalfStep: 0 };

  constructor(
    private readonly viscosity: number,
    private readonly region: Region,
  ) {}

  fastestRate({ mesh }: State): number {
    return SAFETY_FACTOR * (this.viscosity / (scalesOf(mesh)?.length ?? Infinity) ** 2);
  }

  /** The splitting is of second order, and the mesh must follow the spreading: a step errs as the cube of the growth in area. */
  stepError({ mesh }: State, dt: number): number {
    return ((4 * this.viscosity * dt) / (scalesOf(mesh)?.length ?? Infinity) ** 2) ** 3 / 3;
  }

  beforeMotion(state: State, { dt }: Step): State {
    return this.diffused(state, state.stored.pendingHalfStep + dt / 2).with({
      stored: { pendingHalfStep: dt / 2 },
    });
  }

  complete(state: State): State {
    return this.diffused(state, state.stored.pendingHalfStep).with({ stored: { pendingHalfStep: 0 } });
  }

  private diffused(state: State, time: number): State {
    const { mesh, budget } = state;
    if (mesh.count === 0) return state;
    const nuT = this.viscosity * time;
    const {
      vorticity,
      wallFlux: atNodes,
      enstrophy: [before, after],
    } = diffuse(mesh, nuT, mesh.wallNodes);
    mesh.tieDuplicates(vorticity, 1);
    const wallFlux = [...budget.wallFlux];
    let { meshCirculation } = budget;
    atNodes.forEach((flux, node) => {
      wallFlux[this.region.panels.owner[node]] += flux;
      meshCirculation -= flux;
    });
    return state.with({
      mesh: mesh.withFields({ vorticity }),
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
}
