import { concatenate } from '../numerics/arrays.js';
import { magnitudesOf, volumeAndGradients, type TetrahedralMesh } from './mesh.js';

export type Vector3 = [x: number, y: number, z: number];

const crossAt = (a: ArrayLike<number>, i: number, b: ArrayLike<number>, j: number, k: number): number =>
  a[i + ((k + 1) % 3)] * b[j + ((k + 2) % 3)] - a[i + ((k + 2) % 3)] * b[j + ((k + 1) % 3)];

/** ∫ ω·φ dV for each vertex's hat function φ. Its product with any linear field's values is that field's integral with ω. */
function strengthsOf(mesh: TetrahedralMesh): Float64Array {
  const { vorticity, tetrahedra } = mesh;
  const [strengths, slopes] = [new Float64Array(vorticity.length), new Float64Array(12)];
  for (let t = 0; t < tetrahedra.length; t += 4) {
    const volume = volumeAndGradients(mesh, t / 4, slopes);
    for (let k = 0; k < 3; k++) {
      let sum = 0;
      for (let i = t; i < t + 4; i++) sum += vorticity[3 * tetrahedra[i] + k];
      for (let i = t; i < t + 4; i++)
        strengths[3 * tetrahedra[i] + k] += (volume * (sum + vorticity[3 * tetrahedra[i] + k])) / 20;
    }
  }
  return strengths;
}

/** The points from the centroid of |ω|. Moments about a far origin would magnify the error in ∫ ω dV = 0. */
function centered(points: Float64Array, strengths: Float64Array): Float64Array {
  const sizes = magnitudesOf(strengths);
  const total = sizes.reduce((sum, size) => sum + size, 0) || 1;
  const center = [0, 1, 2].map(
    (k) => sizes.reduce((sum, size, v) => sum + size * points[3 * v + k], 0) / total,
  );
  return points.map((x, i) => x - center[i % 3]);
}

/** ½∫ x × ω dV, and ½∫|x × ω| dV as its scale. */
export function impulseOf(mesh: TetrahedralMesh): { impulse: Vector3; scale: number } {
  const strengths = strengthsOf(mesh);
  const places = centered(mesh.points, strengths);
  const result = { impulse: [0, 0, 0] as Vector3, scale: 0 };
  for (let i = 0; i < places.length; i += 3) {
    const moment = [0, 1, 2].map((k) => crossAt(places, i, strengths, i, k) / 2);
    result.scale += Math.hypot(...moment);
    moment.forEach((part, k) => (result.impulse[k] += part));
  }
  return result;
}

/** ∫ u·(x × ω) dV (Lamb 1932, §153), by a rule of degree 2: a twentieth at each corner, and the rest at the centroid. */
export function energyOf(mesh: TetrahedralMesh, velocityAt: (targets: Float64Array) => Float64Array): number {
  const { points, tetrahedra } = mesh;
  const withMeans = (values: Float64Array): Float64Array => {
    const means = new Float64Array((3 * tetrahedra.length) / 4);
    tetrahedra.forEach((vertex, i) => {
      for (let k = 0; k < 3; k++) means[3 * (i >> 2) + k] += values[3 * vertex + k] / 4;
    });
    return concatenate([values, means]);
  };
  const [places, vorticity] = [centered(points, strengthsOf(mesh)), mesh.vorticity].map(withMeans);
  const velocity = velocityAt(withMeans(points));
  const at = (i: number): number =>
    [0, 1, 2].reduce((sum, k) => sum + velocity[i + k] * crossAt(places, i, vorticity, i, k), 0);
  const slopes = new Float64Array(12);
  let energy = 0;
  for (let t = 0; 4 * t < tetrahedra.length; t++) {
    const atCorners = tetrahedra.subarray(4 * t, 4 * t + 4).reduce((sum, vertex) => sum + at(3 * vertex), 0);
    energy += volumeAndGradients(mesh, t, slopes) * (atCorners / 20 + 0.8 * at(points.length + 3 * t));
  }
  return energy;
}

/** Σ|∫ ω·∇φ dV| over Σ|∫ ω × ∇φ dV|, for the hat functions φ: the divergence over the curl, with any flux through the hull. */
export function divergenceOf(mesh: TetrahedralMesh): number {
  const { vorticity, tetrahedra } = mesh;
  const [divergence, curl, slopes, mean] = [vorticity.length / 3, vorticity.length, 12, 3].map(
    (length) => new Float64Array(length),
  );
  for (let t = 0; t < tetrahedra.length; t += 4) {
    volumeAndGradients(mesh, t / 4, slopes);
    mean.fill(0);
    for (let i = 0; i < 12; i++)
      mean[i % 3] += vorticity[3 * tetrahedra[t + Math.floor(i / 3)] + (i % 3)] / 4;
    for (let i = 0; i < 12; i++) {
      const [vertex, k] = [tetrahedra[t + Math.floor(i / 3)], i % 3];
      divergence[vertex] += mean[k] * slopes[i];
      curl[3 * vertex + k] += crossAt(mean, 0, slopes, i - k, k);
    }
  }
  const sumOf = (sizeAt: (v: number) => number): number =>
    divergence.reduce((sum, _, v) => sum + sizeAt(v), 0);
  return (
    sumOf((v) => Math.abs(divergence[v])) / sumOf((v) => Math.hypot(...curl.subarray(3 * v, 3 * v + 3))) || 0
  );
}
