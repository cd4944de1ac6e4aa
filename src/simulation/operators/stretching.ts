import { metricsFor } from '../../adapt/round.js';
import type { Cubics } from '../../fem/reconstruction/hermite.js';
import { scalesOf } from '../../mesh/scales.js';
import type { LeftToAccuracy, Settings } from '../setup/settings.js';
import type { State } from '../state.js';
import type { MovedStep, Operator } from './operator.js';
import { ANY_SCALES, type Remeshing } from './remeshing.js';

/**
 * Whether a flow's triangles stretch with its filaments. A user who limits the edges, sets the tolerance or has operators on the
 * mesh counts on round ones. Beside walls the layers hold most vertices, and stretching the rest saves less than it costs.
 */
export const isStretched = (
  { order, remesh, regrid, walls, maxEdge, operators }: Settings,
  { methods }: LeftToAccuracy,
): boolean =>
  Boolean(methods && remesh) &&
  order === 4 &&
  regrid === 'always' &&
  walls.length === 0 &&
  !maxEdge &&
  Object.keys(operators).length === 0;

/** Repairs the mesh that a motion has left on its first triangles, by flips in the metric that its fields now ask for. */
export class Stretching implements Operator {
  constructor(private readonly remeshing: Remeshing) {}

  /** A first mesh may have the vertices of a stretched one, which Delaunay's triangles would serve badly. */
  refine(state: State): State {
    return state.mesh.metrics && !state.mesh.parts.given ? state : this.stretched(state);
  }

  afterMotion(state: State, { start }: MovedStep): State {
    return this.stretched(
      state,
      state.mesh.triangles === start.mesh.triangles ? start.reconstruction.cubics : undefined,
    );
  }

  private stretched(state: State, known?: Cubics): State {
    const { mesh } = state;
    if (mesh.count === 0) return state;
    const options = { ...this.remeshing.optionsAt(state), scales: scalesOf(mesh) ?? ANY_SCALES };
    return state.with({ mesh: mesh.inMetrics(metricsFor(mesh, options, known)) });
  }
}
