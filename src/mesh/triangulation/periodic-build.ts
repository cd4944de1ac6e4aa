// The first Delaunay triangulation of a torus or a strip. The vertices go one by one into a coarse lattice, whose own
// are then taken out. Cutting one cell out of a tiled plane instead would break ties differently at the two seams.
import { boundsOf } from '../../geometry/bounds.js';
import type { Periodicity } from '../../geometry/periodicity.js';
import { concatenate } from '../../numerics/arrays.js';
import { signedArea } from '../mesh.js';
import { sortInMortonOrder } from './delaunay-build.js';
import { insertVertex, legalize, MeshTooSparse, removeVertex } from './delaunay-moves.js';
import { GHOST, type Topology } from './topology.js';

/**
 * The number of lattice squares along the shorter period. With a vertex in each such square, no Delaunay edge is near
 * half a period long.
 */
export const LATTICE_CELLS = 8;
/** The lattice is shifted by this fraction of its spacing. No regular mesh has its vertices there. */
const OFFSET = Math.SQRT2 - 1;

function latticeOf(
  periodicity: Periodicity,
  points: Float64Array,
): { places: Float64Array; corners: Int32Array } {
  const { isStrip, shortest } = periodicity;
  const [minX, minY, maxX, maxY] = periodicity.cell(boundsOf(points));
  const [columns, rows] = [maxX - minX, maxY - minY].map((side) =>
    Math.ceil((LATTICE_CELLS * side) / shortest),
  );
  const rowCount = rows + Number(isStrip);
  const at = (column: number, row: number): number =>
    points.length / 2 + (row % rowCount) * columns + (column % columns);
  const places: number[] = [];
  const corners: number[] = [];
  for (let row = 0; row < rowCount; row++) {
    const y = row === rows ? maxY : minY + ((row + (isStrip ? 0 : OFFSET)) * (maxY - minY)) / rows;
    for (let column = 0; column < columns; column++) {
      places.push(minX + ((column + OFFSET) * (maxX - minX)) / columns, y);
      const [a, b, c, d] = [
        at(column, row),
        at(column + 1, row),
        at(column + 1, row + 1),
        at(column, row + 1),
      ];
      corners.push(...(row < rows ? [a, b, c, a, c, d] : [a, b, GHOST]));
      if (isStrip && row === 0) corners.push(b, a, GHOST);
    }
  }
  return { places: periodicity.wrapped(places), corners: Int32Array.from(corners) };
}

/** Returns the vertices that are not yet connected, each with one that is. */
export function buildPeriodic(
  topology: Topology,
  given: Float64Array,
  periodicity: Periodicity,
): [vertex: number, near: number][] {
  const count = given.length / 2;
  const { places, corners } = latticeOf(periodicity, given);
  const points = concatenate([given, places]);
  topology.reset(corners, points.length / 2);
  legalize(topology, points, [...corners.keys()]);

  const waiting: number[] = [];
  let [near, connected] = [count, -1];
  for (const vertex of sortInMortonOrder(given, [...new Array(count).keys()])) {
    near = insertVertex(topology, points, vertex, near);
    if (near === vertex) connected = vertex;
    else waiting.push(vertex);
  }
  for (let vertex = count; 2 * vertex < points.length; vertex++) {
    const touched: number[] = [];
    if (!removeVertex(topology, points, vertex, touched)) throw new MeshTooSparse();
    legalize(topology, points, touched);
  }
  return waiting.map((vertex) => [vertex, connected]);
}

/** Whether upright triangles cover the cell once, and not several times. */
export function coversOnce({ corners, size, periodicity }: Topology, points: Float64Array): boolean {
  let area = 0;
  for (let e = 0; e < size; e += 3)
    if ((corners[e] | corners[e + 1] | corners[e + 2]) >= 0)
      area += signedArea(points, corners[e], corners[e + 1], corners[e + 2], periodicity);
  const [minX, minY, maxX, maxY] = (periodicity as Periodicity).cell(boundsOf(points));
  return Math.abs(area / ((maxX - minX) * (maxY - minY)) - 1) < 1e-6;
}
