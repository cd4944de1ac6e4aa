import type { Mesh } from './mesh.js';

/** The number of a triangle's bubbles. */
export const BUBBLES = 7;

/** Continuous vorticity that is cubic on each triangle, or linear if there are no bubbles. */
export interface CubicMesh extends Mesh {
  /**
   * Each triangle's Bézier ordinates less those of linear ω. Its side from corner a to b adds
   * 3·λ_a·λ_b·(first·λ_a + second·λ_b), and after the three sides the last adds 6·λ₀·λ₁·λ₂ times itself.
   */
  bubbles?: Float64Array;
}
