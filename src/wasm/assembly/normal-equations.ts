import { add, get, getReal, mul, put, putReal } from './complex';

/**
 * Solves a least-squares fit by Gaussian elimination of the upper triangle of its Gram matrix, whose last row and column
 * are the data's. The last diagonal entry is left with the sum of the squared residuals.
 * @param width - The numbers in a row: one more than the unknowns, and even.
 * @param ridges - Added to the diagonal.
 */
export function solveNormalEquations(gram: usize, width: i32, ridges: usize, coefficients: usize): void {
  const unknowns = width - 1,
    pairs = width >> 1;
  for (let i = 0; i < unknowns; i++) {
    const overPivot = 1 / (getReal(gram, (width + 1) * i) + getReal(ridges, i));
    for (let j = i + 1; j <= unknowns; j++) {
      const factor = f64x2.splat(-getReal(gram, width * i + j) * overPivot);
      for (let k = j >> 1; k < pairs; k++)
        put(gram, pairs * j + k, add(get(gram, pairs * j + k), mul(factor, get(gram, pairs * i + k))));
    }
    putReal(gram, (width + 1) * i, overPivot);
  }
  for (let i = unknowns - 1; i >= 0; i--) {
    let sum = getReal(gram, width * i + unknowns);
    for (let k = i + 1; k < unknowns; k++) sum -= getReal(gram, width * i + k) * getReal(coefficients, k);
    putReal(coefficients, i, sum * getReal(gram, (width + 1) * i));
  }
}
