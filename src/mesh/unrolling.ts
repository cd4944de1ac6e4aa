// A periodic mesh laid out in the plane. Triangles that cross the seam reach past the cell's upper and right edges, to
// copies of their vertices.
import { trianglesOnSeam } from '../geometry/periodic-predicates.js';
import type { Periodicity } from '../geometry/periodicity.js';
import type { Mesh } from './mesh.js';

export interface Unrolling {
  /** The mesh's own, then the copies. */
  points: Float64Array;
  /** The triangles keep the mesh's order. */
  triangles: Uint32Array;
  /** The vertex that each copy stands for. */
  originals: number[];
}

/** Collects the images of vertices, each once. */
class Copies {
  readonly originals: number[] = [];
  private readonly places: number[] = [];
  private readonly known = new Map<string, number>();

  constructor(
    private readonly points: Float64Array,
    private readonly periodicity: Periodicity,
  ) {}

  indexOf(vertex: number, column: number, row: number): number {
    if (column === 0 && row === 0) return vertex;
    const { points, known } = this;
    const key = `${vertex} ${column} ${row}`;
    if (!known.has(key)) {
      const [width, height] = this.periodicity.lengths;
      known.set(key, points.length / 2 + this.originals.push(vertex) - 1);
      this.places.push(points[2 * vertex] + column * width, points[2 * vertex + 1] + row * height);
    }
    return known.get(key) as number;
  }

  unrolling(triangles: Uint32Array): Unrolling {
    const points = new Float64Array(this.points.length + this.places.length);
    points.set(this.points);
    points.set(this.places, this.points.length);
    return { points, triangles, originals: this.originals };
  }
}

/** The mesh's vertices must be in the cell, and its sides shorter than half a period. */
export function unrollingOf(
  { points, triangles: given }: Omit<Mesh, 'vorticity'>,
  periodicity: Periodicity,
): Unrolling {
  const copies = new Copies(points, periodicity);
  const triangles = given.slice();
  const [halfWidth, halfHeight] = periodicity.lengths.map((length) => length / 2 || Infinity);
  for (const e of trianglesOnSeam(points, given, periodicity)) {
    const a = 2 * given[e],
      b = 2 * given[e + 1],
      c = 2 * given[e + 2];
    const left = Math.max(points[a], points[b], points[c]) - halfWidth,
      below = Math.max(points[a + 1], points[b + 1], points[c + 1]) - halfHeight;
    for (let k = e; k < e + 3; k++)
      triangles[k] = copies.indexOf(
        given[k],
        +(points[2 * given[k]] < left),
        +(points[2 * given[k] + 1] < below),
      );
  }
  return copies.unrolling(triangles);
}

/** The values at the vertices, then at their copies. Each vertex has `size` of them. */
export function withCopies<Values extends Float64Array | Uint32Array>(
  values: Values,
  { originals }: Unrolling,
  size = 1,
): Values {
  const all = new (values.constructor as new (length: number) => Values)(
    values.length + size * originals.length,
  );
  all.set(values);
  originals.forEach((vertex, i) =>
    all.copyWithin(values.length + size * i, size * vertex, size * (vertex + 1)),
  );
  return all;
}

/** A mesh that functions of the plane can take. One that is not periodic is that already. */
export function unrolled<Kind extends Mesh>(mesh: Kind): Kind {
  if (!mesh.periodicity) return mesh;
  const unrolling = unrollingOf(mesh, mesh.periodicity);
  const { points, triangles } = unrolling;
  return { ...mesh, points, triangles, vorticity: withCopies(mesh.vorticity, unrolling) };
}

/** A mesh of the plane, with each triangle moved by whole periods until its first corner is in the cell. */
export function gatheredInCell(
  { points, vorticity, triangles: given }: Mesh,
  periodicity: Periodicity,
): Mesh {
  const copies = new Copies(points, periodicity);
  const turnsOf = (vertex: number, axis: number): number =>
    0 - Math.floor((points[2 * vertex + axis] - periodicity.origin[axis]) * periodicity.inverses[axis]);
  const triangles = new Uint32Array(given);
  for (let e = 0; e < triangles.length; e += 3) {
    const column = turnsOf(given[e], 0),
      row = turnsOf(given[e], 1);
    for (let k = e; (column || row) && k < e + 3; k++) triangles[k] = copies.indexOf(given[k], column, row);
  }
  const unrolling = copies.unrolling(triangles);
  return {
    points: unrolling.points,
    triangles,
    vorticity: withCopies(new Float64Array(vorticity), unrolling),
    periodicity,
  };
}
