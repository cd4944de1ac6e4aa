// The stretching (ω·∇)u at the vertices. The exact gradient is singular where ω jumps, as it may at the hull, so it is
// that of a quadratic, fitted to the velocity of a vertex's neighbours by weighted least squares.
import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import type { TetrahedralMesh } from './mesh.js';

const TERMS = 9;
/** A vertex with fewer neighbours takes theirs too. */
const FEWEST_NEIGHBORS = 18;
/** Tikhonov regularisation, relative to the nearest neighbours' weight. It keeps a curvature that the points leave open at zero. */
const DAMPING = 1e-4;

function neighborsOf({ points, tetrahedra }: TetrahedralMesh): number[][] {
  const lists = Array.from({ length: points.length / 3 }, (): number[] => []);
  tetrahedra.forEach((vertex, i) => {
    for (let step = 1; step < 4; step++)
      if (!lists[vertex].includes(tetrahedra[i ^ step])) lists[vertex].push(tetrahedra[i ^ step]);
  });
  return lists;
}

export function stretchingOf(mesh: TetrahedralMesh, velocity: Float64Array): Float64Array {
  const { points, vorticity } = mesh;
  const neighbors = neighborsOf(mesh);
  const rates = new Float64Array(points.length);
  const terms = new Float64Array(TERMS);
  neighbors.forEach((near, vertex) => {
    const i = 3 * vertex;
    if (near.length === 0 || !(vorticity[i] || vorticity[i + 1] || vorticity[i + 2])) return;
    const stencil =
      near.length < FEWEST_NEIGHBORS
        ? [...new Set(near.flatMap((other) => [other, ...neighbors[other]]))]
        : near;
    const squaredTo = (other: number): number =>
      (points[3 * other] - points[i]) ** 2 +
      (points[3 * other + 1] - points[i + 1]) ** 2 +
      (points[3 * other + 2] - points[i + 2]) ** 2;
    const unit = Math.sqrt(near.map(squaredTo).sort((a, b) => a - b)[near.length >> 1]);
    const [normal, changes] = [new Matrix(TERMS, TERMS), new Matrix(TERMS, 3)];
    for (const other of stencil) {
      const [x, y, z] = [0, 1, 2].map((k) => (points[3 * other + k] - points[i + k]) / unit);
      terms.set([x, y, z, x * x, y * y, z * z, x * y, y * z, z * x]);
      const weight = 1 / (0.1 + x * x + y * y + z * z) ** 3;
      for (let a = 0; a < TERMS; a++) {
        for (let b = 0; b < TERMS; b++) normal.set(a, b, normal.get(a, b) + weight * (terms[a] * terms[b]));
        for (let k = 0; k < 3; k++)
          changes.set(
            a,
            k,
            changes.get(a, k) + weight * terms[a] * (velocity[3 * other + k] - velocity[i + k]),
          );
      }
    }
    for (let a = 0; a < TERMS; a++) normal.set(a, a, normal.get(a, a) + (a < 3 ? DAMPING ** 2 : DAMPING));
    const fit = new CholeskyDecomposition(normal).solve(changes);
    for (let k = 0; k < 3; k++)
      for (let axis = 0; axis < 3; axis++) rates[i + k] += (vorticity[i + axis] * fit.get(axis, k)) / unit;
  });
  return rates;
}
