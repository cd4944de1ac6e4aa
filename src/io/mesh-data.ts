import { boundsOf, extentOf } from '../geometry/bounds.js';
import { orientation } from '../geometry/predicates.js';
import { FileError } from './text-file.js';

/** Values at the points. They are read only if chosen, so that a flaw in another column does no harm. */
export interface NamedValues {
  name: string;
  /** Of a vector, the z component is read. */
  isVector?: boolean;
  read(): ArrayLike<number>;
}

/** What a reader finds in a file. */
export interface MeshData {
  points: ArrayLike<number>;
  triangles?: number[];
  arrays: NamedValues[];
  hasCellData?: boolean;
  /** The line of each point, for messages. */
  lines?: ArrayLike<number>;
  /** Checks that need everything to have been read. */
  finish?(): void;
}

/** A name without its case, units, quotes and punctuation: "Omega_z [1/s]" is "omegaz". */
export function plainName(name: string): string {
  return name
    .toLowerCase()
    .replace(/[[(].*$/, '')
    .replace(/[^\p{L}\p{N}]/gu, '');
}

export function namesVorticity(name: string): boolean {
  return /^z?(vorticity|vort|omega|ω|zeta|ζ|curl)[z2]?$/.test(plainName(name));
}

/** The x and y of points in space, which must lie in a plane of constant z. */
export function flattened(path: string, xyz: ArrayLike<number>): Float64Array {
  const points = Float64Array.from({ length: (2 * xyz.length) / 3 }, (_, i) => xyz[3 * (i >> 1) + (i & 1)]);
  const slack = 1e-6 * extentOf(boundsOf(points));
  for (let i = 2; i < xyz.length; i += 3) {
    if (Math.abs(xyz[i] - xyz[2]) > slack) {
      throw new FileError(
        path,
        undefined,
        `the mesh is not flat: z runs from ${xyz[2]} to ${xyz[i]}. Only meshes in a plane of constant z are supported.`,
      );
    }
  }
  return points;
}

/** Triangles for cells of three or four corners. A cell that is listed twice, as Gmsh does for each physical group, counts once. */
export function triangulated(points: ArrayLike<number>, cells: number[][]): number[] {
  const seen = new Set<string>();
  const triangles: number[] = [];
  for (const cell of cells) {
    const key = cell.toSorted((p, q) => p - q).join();
    if (seen.has(key)) continue;
    seen.add(key);
    const [a, b, c, d] = cell;
    // A quadrangle that is not convex has only one diagonal inside it.
    if (cell.length === 3) triangles.push(a, b, c);
    else if (orientation(points, a, b, c) * orientation(points, a, c, d) > 0)
      triangles.push(a, b, c, a, c, d);
    else triangles.push(a, b, d, b, c, d);
  }
  return triangles;
}
