import type { Periodicity } from '../../geometry/periodicity.js';
import type { Constant, Exports, Pointer } from '../../wasm/module.js';

export type TaskName =
  | 'fitVertices'
  | 'limitGradients'
  | 'findTwins'
  | 'measureStars'
  | 'shapeEdges'
  | 'reshapeEdges'
  | 'fitTriangles'
  | 'poolAtVertices'
  | 'finishTriangles'
  | 'implyGradients';

/** The exports of assembly/index.ts. */
export interface Kernels extends Exports<TaskName> {
  ownFitBytes: Constant;
  fitBytes: Constant;
  hermiteMeshBytes: Constant;
  setFit(
    fit: Pointer,
    points: Pointer,
    values: Pointer,
    starts: Pointer,
    neighbors: Pointer,
    gradients: Pointer,
    misfits: Pointer,
    periods: Pointer,
  ): void;
  setNodalData(
    mesh: Pointer,
    points: Pointer,
    values: Pointer,
    gradientX: Pointer,
    gradientY: Pointer,
    ranges: Pointer,
    starMetrics: Pointer,
    periods: Pointer,
  ): void;
  setTriangles(
    mesh: Pointer,
    triangles: Pointer,
    starts: Pointer,
    stars: Pointer,
    twins: Pointer,
    bubbles: Pointer,
    errors: Pointer,
  ): void;
  setWork(mesh: Pointer, ends: Pointer, ownFits: Pointer, pooled: Pointer): void;
  setOutlierThreshold(mesh: Pointer, triangles: number): void;
  listStars(mesh: Pointer, vertices: number, edges: number): void;
}

/** The periods and their inverses, as the kernels take them. */
export const periodsOf = (periodicity?: Periodicity): number[] =>
  periodicity ? [...periodicity.lengths, ...periodicity.inverses] : [0, 0, 0, 0];
