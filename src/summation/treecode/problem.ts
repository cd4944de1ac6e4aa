import type { Pass } from './kernel.js';

/** Sources with an extent, and weights that are linear on each. Only the Biot–Savart law is summed over them. */
export interface Tetrahedra {
  /** x, y, z and the weight's three components, for each vertex. */
  vertices: Float64Array;
  /** Four vertices for each, with a positive volume. */
  corners: Uint32Array;
  volumes: Float64Array;
  /** About their centroids. */
  radii: Float64Array;
}

/** One pass over given points. Weights and results have the pass's own layout. */
export interface Problem {
  pass: Pass;
  dimension: number;
  sources: ArrayLike<number>;
  weights: ArrayLike<number>;
  targets: ArrayLike<number>;
  gradient: boolean;
  /** With tetrahedra, `sources` are their centroids, and `weights` only tell their likely strength. */
  tetrahedra?: Tetrahedra;
}

/** Numbers in a target's result: its value, then its gradient's rows. The gradient of a scalar always has three. */
export function outputsOf({ pass, gradient }: Problem): number {
  return (pass.form === 'scalar' ? 1 : 3) * (gradient ? 4 : 1);
}
