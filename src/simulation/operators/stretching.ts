import { metricsFor, planRound } from '../../adapt/round.js';
import type { Cubics } from '../../fem/reconstruction/hermite.js';
import { withNodalValues } from '../../fem/reconstruction/nodal-values.js';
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

/** A mesh from a file has metrics of zero, and any edit has left it on Delaunay's triangles. */
const hasOwnMetrics = ({ mesh }: State): boolean => Boolean(mesh.metrics?.some(Boolean));

/** @param known The cubics from before the mesh moved. */
function stretched(state: State, remeshing: Remeshing, known?: Cubics): State {
  const { mesh } = state;
  if (mesh.count === 0) return state;
  const given = remeshing.optionsAt(state);
  const options = { ...given, scales: given.scales ?? scalesOf(mesh) ?? ANY_SCALES };
  return state.with({ mesh: mesh.inMetrics(metricsFor(mesh, options, known)) });
}

/** Repairs the mesh that a motion has left on its first triangles, by flips in the metric that its fields now ask for. */
export class Stretching implements Operator {
  constructor(private readonly remeshing: Remeshing) {}

  /** A first mesh may have the vertices of a stretched one, which Delaunay's triangles would serve badly. */
  refine(state: State): State {
    return hasOwnMetrics(state) ? state : stretched(state, this.remeshing);
  }

  afterMotion(state: State, { start }: MovedStep): State {
    const isOnFirstTriangles = state.mesh.triangles === start.mesh.triangles;
    return stretched(state, this.remeshing, isOnFirstTriangles ? start.reconstruction.cubics : undefined);
  }
}

/** A round halves the longest sides, and no triangle is stretched by more than three such halvings. */
const ROUNDS_TO_UNSTRETCH = 4;

/** A flow on round triangles may start from stretched ones. It then needs more vertices, whose values only the stretched cubics know. */
export class Unstretching implements Operator {
  constructor(private readonly remeshing: Remeshing) {}

  refine(state: State): State {
    if (!state.mesh.metrics || !state.mesh.carriesGradients) return state;
    const { mesh: source } =
      hasOwnMetrics(state) || state.mesh.parts.given ? state : stretched(state, this.remeshing);
    const options = {
      ...this.remeshing.optionsAt(state),
      scales: scalesOf(source) ?? ANY_SCALES,
      mayRemove: false,
    };
    let mesh = source.inMetrics();
    for (let round = 0; round < ROUNDS_TO_UNSTRETCH; round++)
      mesh = mesh.edited(withNodalValues(source, planRound(mesh, options).added, options.threads));
    return state.with({ mesh });
  }
}
