import { roundedTime } from '../../numerics/checks.js';
import { longEdgesOf, midpointsOf } from '../../adapt/long-edges.js';
import { vertexAreas } from '../../mesh/mesh.js';
import { admissibleAt, clearanceOf, type AdmissibleRegion } from '../setup/resolving.js';
import type { State } from '../state.js';
import type { Operator, Step } from './operator.js';

/** Some three rounds halve the edges, so these serve any mesh that memory holds. */
const MOST_ROUNDS = 80;
/** Equilateral triangles of side 1 have this area for each vertex, and no mesh with such edges has more. */
const AREA_PER_VERTEX = Math.sqrt(3) / 2;

/** Refuses a limit on the edges that an area could not meet. */
export function checkEdgeLimit(area: number, maxEdge: number, maxVertices: number): void {
  const fewest = area / (AREA_PER_VERTEX * maxEdge ** 2);
  if (fewest > maxVertices)
    throw new RangeError(
      `remesh.maxEdge = ${maxEdge} would take over ${Number(fewest.toPrecision(2)).toLocaleString('en-US')} vertices on this mesh, past remesh.maxVertices = ${maxVertices}. Raise one of them.`,
    );
}

/** Keeps every edge within `remesh.maxEdge`, after whatever else has added vertices. */
export class EdgeLimit implements Operator {
  constructor(
    private readonly maxEdge: number,
    private readonly maxVertices: number,
    private readonly admissible: AdmissibleRegion,
  ) {}

  start(state: State, _: number, now: Pick<Step, 'time' | 'warn'>): State {
    const area = vertexAreas(state.mesh).reduce((sum, part) => sum + part, 0);
    checkEdgeLimit(area, this.maxEdge, this.maxVertices);
    return this.afterMotion(state, now);
  }

  afterMotion(state: State, { time, warn }: Pick<Step, 'time' | 'warn'>): State {
    const { maxEdge, maxVertices, admissible } = this;
    const isClear = clearanceOf(admissibleAt(admissible, state));
    let { mesh } = state;
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const edges = longEdgesOf(mesh, maxEdge);
      if (edges.length === 0) break;
      const wanted = midpointsOf(mesh, edges, admissible.threads).filter(({ x, y }) => isClear(x, y));
      const added = wanted.slice(0, Math.max(0, maxVertices - mesh.count));
      if (added.length < wanted.length)
        warn(
          'maxEdge',
          `The mesh has reached maxVertices = ${maxVertices} after time ${roundedTime(time)}, so some edges are longer than maxEdge = ${maxEdge}.`,
        );
      if (added.length === 0) break;
      mesh = mesh.edited(added);
    }
    return state.with({ mesh });
  }
}
