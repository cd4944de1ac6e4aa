import type { Region } from '../../domain/domain.js';
import { scalesOf } from '../../mesh/scales.js';
import { MAX_POINTS } from '../../numerics/checks.js';
import { midpointsOf } from '../../remeshing/new-vertices.js';
import { planRemeshing, type RemeshProblem } from '../../remeshing/plan.js';
import type { State } from '../state.js';
import type { Operator, Step } from './operator.js';

/** A vortex whose area has grown by this fraction has moved its tail out by about one edge, so the mesh is looked at again. */
const AREA_GROWTH = 0.15;
/** A mesh that gains more than this fraction of its first count is still catching up, and grows again at the next step. */
const CATCHING_UP = 0.03;

/**
 * A Gaussian's adaptive mesh has about 3/tolerance vertices, and remeshing matches it at a few times that tolerance.
 * Past 0.02 the tail would get no vertices at all. The limit keeps the cost near that which the user chose.
 */
function optionsFor(firstCount: number): Pick<RemeshProblem, 'tolerance' | 'maxVertices'> {
  return {
    tolerance: Math.min(0.02, 12 / firstCount),
    maxVertices: Math.min(4 * firstCount + 5000, MAX_POINTS),
  };
}

/** Without remeshing, keeps about the first mesh's accuracy as viscosity spreads the vorticity. It removes nothing. */
export class MeshGrowth implements Operator {
  /** 4ν × the time since the mesh last grew. The first step always looks. */
  readonly stores = { fourNuTSinceGrowth: Number.MAX_VALUE };

  constructor(
    private readonly viscosity: number,
    private readonly region: Region,
  ) {}

  afterMotion(state: State, { dt, previous }: Step): State {
    const { mesh, reconstruction } = state;
    const fourNuT = state.stored.fourNuTSinceGrowth + 4 * this.viscosity * dt;
    const scales = scalesOf(mesh);
    if (!scales || fourNuT < AREA_GROWTH * scales.length ** 2)
      return state.with({ stored: { fourNuTSinceGrowth: fourNuT } });

    const firstCount = mesh.parts.firstWallId;
    const { fit } = reconstruction;
    const { splits } = planRemeshing({
      ...optionsFor(firstCount),
      mesh,
      before: previous.mesh,
      fit,
      scales,
      isViscous: true,
      fixed: [0, mesh.count],
    });
    return state.with({
      mesh: mesh.edited(midpointsOf(splits, mesh, fit).filter(({ x, y }) => this.region.isClear(x, y))),
      stored: { fourNuTSinceGrowth: splits.length < CATCHING_UP * firstCount ? 0 : fourNuT },
    });
  }
}
