// Flips and new points change the circulation a little. With `conserve`, these corrections put it back, and book
// what they add as `restored`. Circulation that they keep is no evidence of accuracy.
import type { Round } from '../../adapt/round.js';
import { polygonArea } from '../../geometry/polygon.js';
import { circulationOf } from '../../mesh/cubics/moments.js';
import { vertexAreas } from '../../mesh/mesh.js';
import { VORTICITY, type Gradient } from '../../mesh/nodal-field.js';
import type { NewVertex, Triangulation } from '../../mesh/triangulation/triangulation.js';
import { addScaled, largestMagnitude } from '../../numerics/arrays.js';
import type { Contour } from '../../patches/contour.js';
import { withAreaRestored } from '../../patches/nodes.js';
import type { FarWake } from '../no-slip/far-wake.js';
import type { State } from '../state.js';
import type { Operator } from './operator.js';

/** The correction has its full weight where remeshing is this many times looser. */
const FULL_WEIGHT = 100;

export function deficitOf({ budget, reconstruction }: State): number {
  return budget.meshCirculation - circulationOf(reconstruction.sources);
}

export function booked(state: State, amount: number): State {
  return state.with({ budget: { restored: state.budget.restored + amount } });
}

/**
 * With viscosity all values change at each step, so the correction follows diffusion and adds c·|ω|·(1 − |ω|/peak).
 * That acts on the flanks of the vortices, and for |c| ≤ 1 makes no new extremum.
 */
export class CirculationCorrection implements Operator {
  /** @param wake Where remeshing is looser it loses more, and the correction is that much larger. */
  constructor(private readonly wake?: FarWake) {}

  /** The change is slight, so the motion can keep the fit of the cubics. A result gets its own, as one that starts from it would. */
  beforeMotion(state: State): State {
    return this.corrected(state, true);
  }

  complete(state: State): State {
    return this.corrected(state, false);
  }

  private corrected(state: State, isClose: boolean): State {
    const { mesh } = state;
    const areas = vertexAreas(mesh);
    const peak = largestMagnitude(mesh.vorticity);
    const weights = this.weightsIn(state);
    const shape = new Float64Array(mesh.count);
    let capacity = 0;
    for (let v = 0; v < shape.length; v++) {
      const size = Math.abs(mesh.vorticity[v]);
      shape[v] = weights[v] * size * (1 - size / peak) || 0;
      capacity += areas[v] * shape[v];
    }
    const coefficient = Math.max(-1, Math.min(1, deficitOf(state) / capacity || 0));
    const values = new Float64Array(mesh.count);
    addScaled(values, mesh.vorticity, coefficient, shape);
    const gradient = gradientAfter(mesh, coefficient, weights, peak);
    return booked(
      state.with({ mesh: mesh.withField(VORTICITY, { values, gradient }), isClose }),
      coefficient * capacity,
    );
  }

  /** The weight of the correction at each vertex, which is at most 1. */
  private weightsIn({ mesh: { points }, poses }: State): Float64Array {
    const wake = this.wake?.at(poses);
    const weights = new Float64Array(points.length / 2).fill(1);
    if (!wake) return weights;
    return weights.map((_, v) =>
      Math.min(1, wake.toleranceFactorAt(points[2 * v], points[2 * v + 1]) / FULL_WEIGHT),
    );
  }
}

/** Any carried gradient, by the chain rule. */
function gradientAfter(
  mesh: Triangulation,
  coefficient: number,
  weights: Float64Array,
  peak: number,
): Gradient | undefined {
  const { values, gradient } = mesh.field(VORTICITY);
  if (!gradient || coefficient === 0) return gradient;
  const [byX, byY] = [gradient[0].slice(), gradient[1].slice()];
  for (let v = 0; v < values.length; v++) {
    const factor = 1 + coefficient * weights[v] * (Math.sign(values[v]) - (2 * values[v]) / peak);
    byX[v] *= factor;
    byY[v] *= factor;
  }
  return [byX, byY];
}

/** Changes the values of a round's new vertices before they are inserted. */
export type ValueCorrection = (state: State, round: Round) => { state: State; added: NewVertex[] };

/** Without viscosity each vertex keeps its value. A new one's is known only within its estimated error, and all move by the same fraction of that. */
export const correctNewValues: ValueCorrection = (state, { added, midpoints }) => {
  const deficit = deficitOf(state);
  const shifts = midpoints.map(
    ({ components: [value], lowest, highest }) => (deficit > 0 ? highest : lowest) - value,
  );
  const capacity = shifts.reduce((sum, shift, i) => sum + shift * midpoints[i].area, 0);
  const fraction = Math.min(1, Math.abs(deficit / capacity)) || 0;
  return {
    state: booked(state, fraction * capacity),
    added: added.map((vertex, i) => {
      const [value, ...slopes] = midpoints[i].components;
      return {
        ...vertex,
        values: { ...vertex.values, [VORTICITY]: [value + fraction * shifts[i], ...slopes] },
      };
    }),
  };
};

/** Moves the nodes of a contour that has just been given new ones. */
export type ContourCorrection = (
  state: State,
  contour: Contour,
  tolerance: number,
) => { state: State; contour: Contour };

/** A patch's circulation is its area times its vorticity, so the correction moves the contour along its normals. */
export const correctContour: ContourCorrection = (state, renewed, tolerance) => {
  const contour = withAreaRestored(renewed, tolerance);
  return {
    state: booked(state, contour.jump * (polygonArea(contour.points) - polygonArea(renewed.points))),
    contour,
  };
};
