/** Jₙ(x)/(x/2)ⁿ for x ≥ 0 and small n, which is regular at 0. */
export function reducedBessel(n: number, x: number): number {
  if (x > 4) return (x > 30 ? hankel(n, x) : miller(n, x)) / (x / 2) ** n;
  return besselSeries(n, x, 0);
}

/** The power series of reducedBessel from its term `first` on, divided by (x/2)^(2·first). */
export function besselSeries(n: number, x: number, first: number): number {
  let term = 1;
  for (let k = 1; k <= n + first; k++) term /= k <= first ? -k * k : k;
  let sum = term;
  for (let k = first + 1; Math.abs(term) > 1e-20; k++) {
    term *= (-0.25 * x * x) / (k * (k + n));
    sum += term;
  }
  return sum;
}

/** The recurrence run downward from a high order, normalised by J₀ + 2J₂ + 2J₄ + … = 1. */
function miller(n: number, x: number): number {
  let above = 0,
    current = 1e-30,
    norm = 0,
    wanted = 0;
  for (let k = 2 * Math.ceil(x / 2 + 18); k > 0; k--) {
    if (k % 2 === 0) norm += 2 * current;
    const below = ((2 * k) / x) * current - above;
    above = current;
    current = below;
    if (k - 1 === n) wanted = current;
  }
  return wanted / (norm + current);
}

/** Hankel's asymptotic expansion. */
function hankel(n: number, x: number): number {
  let p = 0,
    q = 0;
  for (let k = 0, term = 1; Math.abs(term) > 1e-17; k++) {
    if (k % 2 === 0) p += k % 4 ? -term : term;
    else q += k % 4 === 3 ? -term : term;
    term *= (4 * n * n - (2 * k + 1) ** 2) / (8 * x * (k + 1));
  }
  const phase = x - (n / 2 + 1 / 4) * Math.PI;
  return Math.sqrt(2 / (Math.PI * x)) * (p * Math.cos(phase) - q * Math.sin(phase));
}
