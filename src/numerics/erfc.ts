/** The complementary error function for x ≥ 0: erf's series up to 1, and Laplace's continued fraction beyond. */
export function erfc(x: number): number {
  if (x < 1) {
    let sum = 0;
    for (let k = 1, term = x; term > 1e-18 * x; term *= (2 * x * x) / (2 * k++ + 1)) sum += term;
    return 1 - (2 / Math.sqrt(Math.PI)) * Math.exp(-x * x) * sum;
  }
  let fraction = x;
  for (let k = Math.ceil(12 + 220 / (x * x)); k > 0; k--) fraction = x + k / 2 / fraction;
  return Math.exp(-x * x) / (Math.sqrt(Math.PI) * fraction);
}
