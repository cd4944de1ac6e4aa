// Vorticity at the vertices, from a velocity or from values on cells, with the circulation kept.
import { centroidsOf, signedArea, vertexAreas, type Mesh } from '../../mesh/mesh.js';

type Geometry = Pick<Mesh, 'points' | 'triangles'>;

/** The most neighbouring cells that count at one vertex. More meet only at the pole of a grid. */
const MOST_NEIGHBOURS = 16;

/**
 * The lumped L² projection onto the vertices: ωᵢ = Σ_T (∫_T ω dA)/3Aᵢ over the triangles T round vertex i. So the
 * piecewise linear result has the integral Σ_T ∫_T ω dA. It is 0 at a vertex of no triangle.
 */
function projected(
  geometry: Geometry,
  integralOn: (a: number, b: number, c: number, t: number) => number,
): Float64Array {
  const { triangles } = geometry;
  const areas = vertexAreas(geometry);
  const sums = new Float64Array(areas.length);
  for (let e = 0; e < triangles.length; e += 3) {
    const third = integralOn(triangles[e], triangles[e + 1], triangles[e + 2], e / 3) / 3;
    for (let k = e; k < e + 3; k++) sums[triangles[k]] += third;
  }
  return sums.map((sum, i) => (areas[i] > 0 ? sum / areas[i] : 0));
}

/** Values at the vertices, from one on each counter-clockwise triangle. */
export function nodalMeans(geometry: Geometry, valueOn: (triangle: number) => number): Float64Array {
  return projected(geometry, (a, b, c, t) => signedArea(geometry.points, a, b, c) * valueOn(t));
}

/**
 * The curl of a velocity that is linear on each counter-clockwise triangle (the Green–Gauss gradient). A triangle holds
 * the circulation round its sides, so by Stokes' theorem the mesh holds exactly that round its boundary.
 */
export function curlOf(geometry: Geometry, u: ArrayLike<number>, v: ArrayLike<number>): Float64Array {
  return projected(geometry, (a, b, c) => circulationRound(geometry.points, u, v, a, b, c));
}

/** ∮ u·dl round a triangle by the trapezoidal rule, with the velocity and place of a taken from all three corners. */
export function circulationRound(
  points: Float64Array,
  u: ArrayLike<number>,
  v: ArrayLike<number>,
  a: number,
  b: number,
  c: number,
): number {
  const along = (values: ArrayLike<number>, k: number): number =>
    (values[b] - values[a]) * (points[2 * c + k] - points[2 * a + k]) -
    (values[c] - values[a]) * (points[2 * b + k] - points[2 * a + k]);
  return (along(u, 0) + along(v, 1)) / 2;
}

/**
 * A field at the vertices, from its values on cells: `cellOf` names the cell of each counter-clockwise triangle. Each cell
 * extends its value to its corners by a least-squares gradient over the cells that touch it. A plain mean would halve
 * the gradient along the boundary.
 */
export function extendedToVertices(
  geometry: Geometry,
  cellOf: Uint32Array,
  values: ArrayLike<number>,
): Float64Array {
  const { points, triangles } = geometry;
  const centers = new Float64Array(2 * values.length);
  const areas = new Float64Array(values.length);
  const cellsAt = Array.from({ length: points.length / 2 }, (): number[] => []);
  const centroids = centroidsOf(geometry);
  cellOf.forEach((cell, t) => {
    const corners = triangles.subarray(3 * t, 3 * t + 3);
    const area = signedArea(points, corners[0], corners[1], corners[2]);
    areas[cell] += area;
    for (const k of [0, 1])
      centers[2 * cell + k] += (area / areas[cell] || 0) * (centroids[2 * t + k] - centers[2 * cell + k]);
    for (const vertex of corners) if (cellsAt[vertex].at(-1) !== cell) cellsAt[vertex].push(cell);
  });

  // For each cell, Σ dx², Σ dx·dy, Σ dy², Σ dx·df and Σ dy·df, weighted by 1/(dx² + dy²).
  const sums = new Float64Array(5 * values.length);
  for (const cells of cellsAt) {
    for (const cell of cells) {
      for (const other of cells.slice(0, MOST_NEIGHBOURS)) {
        const [dx, dy] = [
          centers[2 * other] - centers[2 * cell],
          centers[2 * other + 1] - centers[2 * cell + 1],
        ];
        const df = values[other] - values[cell];
        [dx * dx, dx * dy, dy * dy, dx * df, dy * df].forEach(
          (term, k) => (sums[5 * cell + k] += term / (dx * dx + dy * dy) || 0),
        );
      }
    }
  }
  const valueAt = (vertex: number, cell: number): number => {
    const [xx, xy, yy, xf, yf] = sums.subarray(5 * cell, 5 * cell + 5);
    const [dx, dy] = [points[2 * vertex] - centers[2 * cell], points[2 * vertex + 1] - centers[2 * cell + 1]];
    const determinant = xx * yy - xy * xy;
    return (
      values[cell] +
      (determinant > 1e-9 * (xx + yy) ** 2
        ? (dx * (yy * xf - xy * yf) + dy * (xx * yf - xy * xf)) / determinant
        : 0)
    );
  };
  return Float64Array.from(cellsAt, (cells, vertex) =>
    cells.reduce((sum, cell) => sum + valueAt(vertex, cell) / cells.length, 0),
  );
}
