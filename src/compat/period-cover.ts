import { planRound, type RoundOptions } from '../adapt/round.js';
import { LONGEST_SIDE, separationOf } from '../geometry/periodicity.js';
import { next } from '../mesh/halfedges.js';
import type { Operator } from '../simulation/operators/operator.js';
import type { State } from '../simulation/state.js';

/** Even without remeshing, no edge of a periodic mesh may grow toward half the period. This splits those that do. */
export class PeriodCover implements Operator {
  constructor(private readonly options: Pick<RoundOptions, 'order' | 'scalars' | 'threads'>) {}

  afterMotion(state: State): State {
    const { mesh } = state;
    const { points, triangles, periodicity } = mesh;
    const longest = LONGEST_SIDE * (periodicity?.shortest ?? Infinity);
    if (triangles.every((a, e) => separationOf(points, a, triangles[next(e)], periodicity) <= longest))
      return state;
    const scales = { vorticity: 1, length: 1 };
    const { added } = planRound(mesh, {
      ...this.options,
      scales,
      tolerance: Infinity,
      maxVertices: Infinity,
      mayRemove: false,
    });
    return state.with({ mesh: mesh.edited(added) });
  }
}
