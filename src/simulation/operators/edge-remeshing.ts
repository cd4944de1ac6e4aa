import type { Region } from '../../domain/domain.js';
import { scalesOf } from '../../mesh/scales.js';
import { midpointsOf } from '../../remeshing/edges/new-vertices.js';
import { planRemeshing, type RemeshProblem } from '../../remeshing/edges/plan.js';
import type { State } from '../state.js';
import type { VertexCorrection } from './circulation-correction.js';
import type { Operator, Step } from './operator.js';
import { warnOfLimit } from './remeshing.js';

/** Splits the edges whose interpolation error is too large, and removes the vertices that are not needed. */
export class EdgeRemeshing implements Operator {
  constructor(
    private readonly options: Pick<RemeshProblem, 'tolerance' | 'maxVertices' | 'isViscous'>,
    private readonly region: Region,
    private readonly correction?: VertexCorrection,
  ) {}

  afterMotion(moved: State, step: Step): State {
    const { mesh, reconstruction } = moved;
    const scales = scalesOf(mesh);
    if (!scales) return moved;
    const { options, region } = this;
    const { fit } = reconstruction;
    const problem = {
      ...options,
      mesh,
      before: step.previous.mesh,
      fit,
      scales,
      fixed: mesh.wallNodes,
    };
    const { splits, removed, hitVertexLimit } = planRemeshing(problem);
    if (hitVertexLimit) warnOfLimit(options, step);
    const midpoints = midpointsOf(splits, mesh, fit);
    const { state, added } = this.correction?.(moved, splits, midpoints) ?? {
      state: moved,
      added: midpoints,
    };
    const inFluid = added.filter(({ x, y }) => region.isClear(x, y));
    return state.with({ mesh: mesh.edited(inFluid, removed) });
  }
}
