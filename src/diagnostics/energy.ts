import { signedArea, type Mesh } from '../mesh/mesh.js';

/** The stream function ψ and the velocity (∂ψ/∂y, −∂ψ/∂x) of a flow. */
export interface Stream {
  streamFunction(targets: ArrayLike<number>): Float64Array;
  velocity(targets: ArrayLike<number>, out?: Float64Array): Float64Array;
}

/** A mesh with few triangles is subdivided to about this many, since ψ varies within them. */
const FEWEST_TRIANGLES = 4000;

/**
 * ∫ ψ·ω dA over a mesh. ψ is taken as the cubic with the right values and gradients at the corners,
 * which needs the FMM at the vertices only.
 */
export function streamIntegral(mesh: Mesh, stream: Stream): number {
  const { points, vorticity, triangles } = quarteredIfCoarse(mesh);
  const psi = stream.streamFunction(points);
  const velocity = stream.velocity(points);
  /** The Bézier ordinate a third of the way from a to b. */
  const ordinate = (a: number, b: number): number =>
    psi[a] +
    (velocity[2 * a] * (points[2 * b + 1] - points[2 * a + 1]) -
      velocity[2 * a + 1] * (points[2 * b] - points[2 * a])) /
      3;

  // Each Bernstein cubic has the mean 1/10, and its centroid at the weights (i + 1, j + 1, k + 1)/6.
  let integral = 0;
  for (let e = 0; e < triangles.length; e += 3) {
    const total = vorticity[triangles[e]] + vorticity[triangles[e + 1]] + vorticity[triangles[e + 2]];
    let sum = 0;
    let middle = 0;
    for (let k = 0; k < 3; k++) {
      const a = triangles[e + k],
        b = triangles[e + ((k + 1) % 3)];
      const nearA = ordinate(a, b),
        nearB = ordinate(b, a);
      sum += psi[a] * (total + 3 * vorticity[a]);
      sum +=
        nearA * (total + 2 * vorticity[a] + vorticity[b]) + nearB * (total + 2 * vorticity[b] + vorticity[a]);
      middle += (nearA + nearB) / 4 - psi[a] / 6;
    }
    integral +=
      (signedArea(points, triangles[e], triangles[e + 1], triangles[e + 2]) * (sum + 2 * total * middle)) /
      60;
  }
  return integral;
}

export function quarteredIfCoarse(mesh: Mesh): Mesh {
  const count = mesh.triangles.length / 3;
  return count > 0 && 4 * count <= FEWEST_TRIANGLES ? quarteredIfCoarse(quartered(mesh)) : mesh;
}

/** The same vorticity on triangles of half the size. */
function quartered(mesh: Mesh): Mesh {
  const points = Array.from(mesh.points);
  const vorticity = Array.from(mesh.vorticity);
  const middles = new Map<number, number>();
  const middle = (a: number, b: number): number => {
    const key = Math.min(a, b) * mesh.vorticity.length + Math.max(a, b);
    if (!middles.has(key)) {
      points.push((points[2 * a] + points[2 * b]) / 2, (points[2 * a + 1] + points[2 * b + 1]) / 2);
      middles.set(key, vorticity.push((vorticity[a] + vorticity[b]) / 2) - 1);
    }
    return middles.get(key) as number;
  };
  const triangles: number[] = [];
  for (let e = 0; e < mesh.triangles.length; e += 3) {
    const [a, b, c] = mesh.triangles.subarray(e, e + 3);
    const [ab, bc, ca] = [middle(a, b), middle(b, c), middle(c, a)];
    triangles.push(a, ab, ca, ab, b, bc, ca, bc, c, ab, bc, ca);
  }
  return {
    points: new Float64Array(points),
    vorticity: new Float64Array(vorticity),
    triangles: new Uint32Array(triangles),
  };
}
