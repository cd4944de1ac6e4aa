/** Jₙ(x)/(x/2)ⁿ by its power series, which is regular at 0. Accurate to about 1e-16·eˣ. */
export function reducedBessel(n: number, x: number): number {
  let term = 1;
  for (let k = 2; k <= n; k++) term /= k;
  let sum = term;
  for (let k = 1; Math.abs(term) > 1e-18; k++) {
    term *= (-0.25 * x * x) / (k * (k + n));
    sum += term;
  }
  return sum;
}
