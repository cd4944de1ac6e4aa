import { gaussRule } from './legendre.js';

/** The Jacobi polynomials for the weight 1 − x, of the degrees 0 to `degree`. */
function jacobiAt(degree: number, x: number): number[] {
  const values = [1, (3 * x + 1) / 2];
  for (let n = 2; n <= degree; n++)
    values[n] =
      (((4 * n * n - 1) * x + 1) * values[n - 1] - (n - 1) * (2 * n + 1) * values[n - 2]) /
      ((n + 1) * (2 * n - 1));
  return values;
}

/**
 * Stroud's conical product rule on a triangle, which is exact to the degree 2·side − 1. Each of its side² points has two barycentric
 * coordinates and a weight. The weights add up to 1.
 */
export function conicalRule(side: number): number[] {
  const [across, brackets] = [gaussRule(side), gaussRule(side + 1).nodes];
  return Array.from({ length: side }, (_, i) => {
    // The roots lie between Legendre's of the next degree.
    let [low, high] = [brackets[i], brackets[i + 1]];
    const sign = Math.sign(jacobiAt(side, low)[side]);
    for (let round = 0; round < 60; round++) {
      const middle = (low + high) / 2;
      if (Math.sign(jacobiAt(side, middle)[side]) === sign) low = middle;
      else high = middle;
    }
    const weight =
      1 /
      jacobiAt(side, low)
        .slice(0, side)
        .reduce((sum, value, k) => sum + (k + 1) * value * value, 0);
    const height = (1 + low) / 2;
    return Array.from(across.nodes).flatMap((node, k) => [
      height,
      ((1 - height) * (1 + node)) / 2,
      (weight * across.weights[k]) / 2,
    ]);
  }).flat();
}
