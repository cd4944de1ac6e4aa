// Flips and new vertices change the mesh's circulation a little. These corrections put it back. They do not make
// the flow any more accurate than it was, so circulation that they keep is no evidence of accuracy.
import { circulationOf, vertexAreas } from '../../diagnostics/invariants.js';
import type { NewVertex } from '../../mesh/triangulation.js';
import { addScaled, largestMagnitude } from '../../numerics/arrays.js';
import { shiftedAcrossJumps } from '../../remeshing/jump-shift.js';
import type { Split } from '../../remeshing/plan.js';
import type { State } from '../state.js';
import type { Operator } from './operator.js';

function deficitOf({ budget, reconstruction }: State): number {
  return budget.meshCirculation - circulationOf(reconstruction.sources);
}

/**
 * With viscosity all values change at each step, so the correction follows diffusion and adds c·|ω|·(1 − |ω|/peak).
 * That acts on the flanks of the vortices, and for |c| ≤ 1 makes no new extremum.
 */
export class CirculationCorrection implements Operator {
  beforeMotion(state: State): State {
    const { mesh } = state;
    const areas = vertexAreas(mesh);
    const peak = largestMagnitude(mesh.vorticity);
    const shape = new Float64Array(mesh.count);
    let capacity = 0;
    for (let v = 0; v < shape.length; v++) {
      const size = Math.abs(mesh.vorticity[v]);
      shape[v] = size * (1 - size / peak) || 0;
      capacity += areas[v] * shape[v];
    }
    const coefficient = Math.max(-1, Math.min(1, deficitOf(state) / capacity || 0));
    const vorticity = new Float64Array(mesh.count);
    addScaled(vorticity, mesh.vorticity, coefficient, shape);
    return state.with({ mesh: mesh.withFields({ vorticity }) });
  }

  complete(state: State): State {
    return this.beforeMotion(state);
  }
}

/** Moves the midpoints of the splits before they are inserted. */
export type VertexCorrection = (
  state: State,
  splits: Split[],
  midpoints: NewVertex[],
) => { state: State; added: NewVertex[] };

/** Without viscosity each vertex keeps its value, so the correction can only place the new ones. */
export const correctNewVertices: VertexCorrection = (state, splits, midpoints) => {
  const { added } = shiftedAcrossJumps(
    midpoints,
    splits,
    state.mesh,
    state.reconstruction.fit,
    deficitOf(state),
  );
  return { state, added };
};
