import { offsetOf, type Periodicity } from '../geometry/periodicity.js';
import { checkArray, checkPoints, checkValues, MAX_POINTS, show } from '../numerics/checks.js';

/** Vorticity that is linear on each triangle of a mesh, and zero outside it. */
export interface Mesh {
  /** The vertices: x0, y0, x1, y1, … */
  points: Float64Array;
  /** The vorticity at each vertex. */
  vorticity: Float64Array;
  /** The three vertex indices of each triangle, counter-clockwise. */
  triangles: Uint32Array;
  /**
   * The cubics of a file of Lagrange cells, as coefficients in the Hermite `Space` on this mesh. A `Simulation` starts from
   * them, and all else takes the mesh as linear. A copy of the mesh by `{ ...mesh }` has none.
   */
  readonly coefficients?: Float64Array;
  /** With a periodicity, each side runs to the nearest image of its end, and the vorticity repeats. @internal */
  periodicity?: Periodicity;
}

export const NO_MESH: Mesh = {
  points: new Float64Array(0),
  vorticity: new Float64Array(0),
  triangles: new Uint32Array(0),
};

export function checkTriangles(name: string, triangles: ArrayLike<number>, vertexCount: number): void {
  checkArray(name, triangles);
  if (triangles.length % 3 !== 0) {
    throw new RangeError(`${name} needs 3 indices a triangle, but its length is ${triangles.length}.`);
  }
  if (triangles.length > 6 * MAX_POINTS) {
    throw new RangeError(
      `${name}: ${triangles.length / 3} triangles are past the limit of ${2 * MAX_POINTS}.`,
    );
  }
  for (let i = 0; i < triangles.length; i++) {
    const index = triangles[i];
    if (index >>> 0 !== index || index >= vertexCount) {
      throw new RangeError(
        `${name}[${i}] is ${show(index)}, out of range: an index is a whole number from 0 to ${vertexCount - 1}.`,
      );
    }
  }
}

export function checkMesh(mesh: Mesh, name = 'mesh'): void {
  if (typeof mesh !== 'object' || mesh === null || !('points' in mesh)) {
    throw new TypeError(
      `${name} must have points, vorticity and triangles, but is ${show(mesh)}. Make one with adaptiveMesh or meshFromPoints.`,
    );
  }
  const count = checkPoints(`${name}.points`, mesh.points);
  checkValues(`${name}.vorticity`, mesh.vorticity, count, 'one value a point');
  checkTriangles(`${name}.triangles`, mesh.triangles, count);
}

/** The members of a mesh alone, which share their arrays with it. */
export function bareMesh(mesh: Mesh): Mesh {
  const { points, vorticity, triangles, periodicity } = mesh;
  return { points, vorticity, triangles, periodicity };
}

export function copyMesh({ points, vorticity, triangles }: Mesh): Mesh {
  return {
    points: new Float64Array(points),
    vorticity: new Float64Array(vorticity),
    triangles: new Uint32Array(triangles),
  };
}

/** The area of the triangle with these vertices: positive when they run counter-clockwise. */
export function signedArea(
  points: ArrayLike<number>,
  a: number,
  b: number,
  c: number,
  periodicity?: Periodicity,
): number {
  if (periodicity) {
    return (
      0.5 *
      (offsetOf(points, a, b, 0, periodicity) * offsetOf(points, a, c, 1, periodicity) -
        offsetOf(points, a, b, 1, periodicity) * offsetOf(points, a, c, 0, periodicity))
    );
  }
  const x = points[2 * a];
  const y = points[2 * a + 1];
  return (
    0.5 * ((points[2 * b] - x) * (points[2 * c + 1] - y) - (points[2 * b + 1] - y) * (points[2 * c] - x))
  );
}

/** {@link signedArea} of the triangle with this number. */
export function triangleArea(points: ArrayLike<number>, triangles: ArrayLike<number>, t: number): number {
  return signedArea(points, triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2]);
}

/** The index of every point that is a corner of no triangle. */
export function unusedPoints({ points, triangles }: Pick<Mesh, 'points' | 'triangles'>): number[] {
  const isUsed = new Uint8Array(points.length / 2);
  for (let e = 0; e < triangles.length; e++) isUsed[triangles[e]] = 1;
  const unused: number[] = [];
  for (let i = isUsed.indexOf(0); i >= 0; i = isUsed.indexOf(0, i + 1)) unused.push(i);
  return unused;
}

/** The x and y of some of the points. */
export function pointsAt(points: ArrayLike<number>, indices: ArrayLike<number>): Float64Array {
  const chosen = new Float64Array(2 * indices.length);
  for (let i = 0; i < chosen.length; i++) chosen[i] = points[2 * indices[i >> 1] + (i & 1)];
  return chosen;
}

/** A third of the area of the triangles round each vertex, so that Γ = Σ Aᵢωᵢ. */
export function vertexAreas(mesh: Omit<Mesh, 'vorticity'>): Float64Array {
  const { points, triangles, periodicity } = mesh;
  const areas = new Float64Array(points.length / 2);
  for (let e = 0; e < triangles.length; e += 3) {
    const third =
      Math.abs(signedArea(points, triangles[e], triangles[e + 1], triangles[e + 2], periodicity)) / 3;
    for (let k = e; k < e + 3; k++) areas[triangles[k]] += third;
  }
  return areas;
}

/** The centroid of each triangle. */
export function centroidsOf({ points, triangles }: Pick<Mesh, 'points' | 'triangles'>): Float64Array {
  return new Float64Array((2 * triangles.length) / 3).map((_, i) => {
    const [e, k] = [3 * (i >> 1), i & 1];
    return (
      (points[2 * triangles[e] + k] + points[2 * triangles[e + 1] + k] + points[2 * triangles[e + 2] + k]) / 3
    );
  });
}
