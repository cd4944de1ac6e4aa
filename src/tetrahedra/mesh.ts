import { largestMagnitude } from '../numerics/arrays.js';
import { checkPoints, checkValues } from '../numerics/checks.js';
import { delaunayTetrahedra } from './delaunay.js';

/** A vector field that is linear on each tetrahedron, and zero outside them. */
export interface TetrahedralMesh {
  /** x0, y0, z0, x1, … */
  points: Float64Array;
  /** ω at each point, in the same layout. */
  vorticity: Float64Array;
  /** Four point indices a tetrahedron, each with a positive volume. They fill the points' convex hull. */
  tetrahedra: Uint32Array;
}

/** At a tolerance of 1e-6 the moments then take about 2 GiB. */
const MAX_VERTICES = 500_000;

/** Checks and copies a user's input. */
export function readMesh(givenPoints: ArrayLike<number>, givenVorticity: ArrayLike<number>): TetrahedralMesh {
  const count = checkPoints('points', givenPoints, 3);
  checkValues('vorticity', givenVorticity, 3 * count, 'three a point');
  if (count > MAX_VERTICES)
    throw new RangeError(`${count} points are past the limit of ${MAX_VERTICES} for tetrahedra.`);
  const [points, vorticity] = [new Float64Array(givenPoints), new Float64Array(givenVorticity)];
  const mesh = { points, vorticity, tetrahedra: delaunayTetrahedra(points) };
  if (new Set(mesh.tetrahedra).size < count) checkDuplicates(mesh);
  return mesh;
}

function checkDuplicates({ points, vorticity }: TetrahedralMesh): void {
  const limit = 1e-9 * largestMagnitude(vorticity);
  const seen = new Map<string, number>();
  for (let i = 0; i < points.length; i += 3) {
    const place = points.subarray(i, i + 3).join(', ');
    const first = seen.get(place) ?? i;
    if ([0, 1, 2].some((k) => Math.abs(vorticity[i + k] - vorticity[first + k]) > limit))
      throw new RangeError(
        `Points ${first / 3} and ${i / 3} are both at (${place}), but their vorticity differs.`,
      );
    seen.set(place, first);
  }
}

/** Returns a tetrahedron's volume, and writes that times the gradient of each corner's hat function. */
export function measure(
  { points, tetrahedra }: TetrahedralMesh,
  index: number,
  slopes: Float64Array,
): number {
  const origin = 3 * tetrahedra[4 * index];
  const edge = (corner: number, axis: number): number =>
    points[3 * tetrahedra[4 * index + 1 + (corner % 3)] + (axis % 3)] - points[origin + (axis % 3)];
  for (let k = 0; k < 3; k++) {
    for (let i = 0; i < 3; i++)
      slopes[3 + 3 * i + k] =
        (edge(i + 1, k + 1) * edge(i + 2, k + 2) - edge(i + 1, k + 2) * edge(i + 2, k + 1)) / 6;
    slopes[k] = -slopes[3 + k] - slopes[6 + k] - slopes[9 + k];
  }
  return Math.max(0, edge(0, 0) * slopes[3] + edge(0, 1) * slopes[4] + edge(0, 2) * slopes[5]);
}
