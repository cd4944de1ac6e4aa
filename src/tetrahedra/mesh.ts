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

/** With this many vertices, the moments take about 2 GiB at a tolerance of 1e-6. */
const MAX_VERTICES = 500_000;
const LEAST_EXTENT = 1e-60;

/** Checks and copies a user's input. */
export function checkedMesh(
  givenPoints: ArrayLike<number>,
  givenVorticity: ArrayLike<number>,
): TetrahedralMesh {
  const count = checkPoints('points', givenPoints, 3);
  checkValues('vorticity', givenVorticity, 3 * count, 'three a point');
  if (count > MAX_VERTICES)
    throw new RangeError(`${count} points are past the limit of ${MAX_VERTICES} for tetrahedra.`);
  const [points, vorticity] = [new Float64Array(givenPoints), new Float64Array(givenVorticity)];
  const mesh = { points, vorticity, tetrahedra: delaunayTetrahedra(points) };
  checkVolume(mesh);
  const limit = 1e-9 * largestMagnitude(vorticity);
  for (const [repeat, used] of duplicatesIn(mesh))
    if ([0, 1, 2].some((k) => Math.abs(vorticity[3 * repeat + k] - vorticity[3 * used + k]) > limit))
      throw new RangeError(
        `Points ${Math.min(used, repeat)} and ${Math.max(used, repeat)} are both at (${placeOf(points, used)}), but their vorticity differs.`,
      );
  return mesh;
}

/** The length of each vector. */
export const magnitudesOf = (vectors: Float64Array): Float64Array =>
  new Float64Array(vectors.length / 3).map((_, v) =>
    Math.hypot(vectors[3 * v], vectors[3 * v + 1], vectors[3 * v + 2]),
  );

const placeOf = (points: Float64Array, vertex: number): string =>
  points.subarray(3 * vertex, 3 * vertex + 3).join(', ');

function checkVolume(mesh: TetrahedralMesh): void {
  const { points, tetrahedra } = mesh;
  const extent = largestMagnitude(points.map((x, i) => x - points[i % 3]));
  if (extent < LEAST_EXTENT)
    throw new RangeError(
      `The points span ${extent}, which is below the limit of ${LEAST_EXTENT}. Rescale the problem.`,
    );
  const slopes = new Float64Array(12);
  let volume = 0;
  for (let t = 0; 4 * t < tetrahedra.length; t++) volume += volumeAndGradients(mesh, t, slopes);
  if (volume < 4 * Number.EPSILON * extent ** 2 * largestMagnitude(points))
    throw new RangeError(
      'Tetrahedra need points that are not in one plane, and these are, but for rounding.',
    );
}

/** Each point that no tetrahedron uses, with the one in its place that they do. */
export function duplicatesIn({ points, tetrahedra }: TetrahedralMesh): [repeat: number, used: number][] {
  const used = new Set(tetrahedra);
  if (3 * used.size === points.length) return [];
  const byPlace = new Map(Array.from(used, (vertex) => [placeOf(points, vertex), vertex]));
  return Array.from({ length: points.length / 3 }, (_, vertex) => vertex)
    .filter((vertex) => !used.has(vertex))
    .map((vertex) => [vertex, byPlace.get(placeOf(points, vertex)) ?? vertex]);
}

/** Returns a tetrahedron's volume, and writes that times the gradient of each corner's hat function. */
export function volumeAndGradients(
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
