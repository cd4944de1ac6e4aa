import { signedArea, type Mesh } from '../../mesh/mesh.js';
import type { GradientFit } from './gradient-fit.js';

/** The quadratic part of ω: on each triangle, the sum over its edges ab of height·4·λ_a·λ_b. */
export interface Bubbles {
  /** The height of the bubble on each half-edge. */
  heights: Float64Array;
  /** The bubbles' L² projection onto the linear elements, at each vertex. */
  projection: Float64Array;
  /** The area of each triangle. */
  areas: Float64Array;
}

/** The mass matrix over its row sums has its spectrum in [1/4, 1]. These are the Chebyshev steps for that. */
const STEPS = [1, ...[-1, 0, 1].map((k) => 1 / (0.625 + 0.375 * Math.sin((k * Math.PI) / 3)))];

export function projectBubbles(
  { points, triangles, vorticity, periodicity }: Mesh,
  fit: GradientFit,
): Bubbles {
  const heights = new Float64Array(triangles.length);
  const areas = new Float64Array(triangles.length / 3);
  const masses = new Float64Array(vorticity.length);
  const loads = new Float64Array(vorticity.length);
  for (let e = 0; e < triangles.length; e += 3) {
    const a = triangles[e],
      b = triangles[e + 1],
      c = triangles[e + 2];
    const area = (areas[e / 3] = Math.abs(signedArea(points, a, b, c, periodicity)));
    const ab = (heights[e] = fit.bubble(a, b));
    const bc = (heights[e + 1] = fit.bubble(b, c));
    const ca = (heights[e + 2] = fit.bubble(c, a));
    // ∫ 4·λ_a·λ_b·λ_v dA is 2/15 of the area for v = a or b, and 1/15 for the third corner.
    const twice = 2 * (ab + bc + ca);
    loads[a] += (area * (twice - bc)) / 15;
    loads[b] += (area * (twice - ca)) / 15;
    loads[c] += (area * (twice - ab)) / 15;
    masses[a] += area / 3;
    masses[b] += area / 3;
    masses[c] += area / 3;
  }
  return { heights, areas, projection: solveMassMatrix(triangles, areas, masses, loads) };
}

/** Chebyshev iteration, preconditioned by the lumped masses. */
function solveMassMatrix(
  triangles: Uint32Array,
  areas: Float64Array,
  masses: Float64Array,
  loads: Float64Array,
): Float64Array {
  const solution = new Float64Array(masses.length);
  const residual = new Float64Array(masses.length);
  for (let round = 0; round < STEPS.length; round++) {
    residual.set(loads);
    for (let e = 0; round > 0 && e < triangles.length; e += 3) {
      const a = triangles[e],
        b = triangles[e + 1],
        c = triangles[e + 2];
      const sum = solution[a] + solution[b] + solution[c];
      const twelfth = areas[e / 3] / 12;
      residual[a] -= twelfth * (sum + solution[a]);
      residual[b] -= twelfth * (sum + solution[b]);
      residual[c] -= twelfth * (sum + solution[c]);
    }
    for (let v = 0; v < masses.length; v++)
      if (masses[v] > 0) solution[v] += (STEPS[round] * residual[v]) / masses[v];
  }
  return solution;
}
