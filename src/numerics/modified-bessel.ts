// The modified Bessel functions K₀ and K₁, to rounding. Near 0 they are also given without their singular parts, which would cancel.

export const EULER_GAMMA = 0.5772156649015329;
/** Up to this x the power series cancel by less than a digit. */
const SERIES_END = 2;

/** Kₙ(x) for n = 0 or 1, and x > 0. */
export function besselK(n: 0 | 1, x: number): number {
  if (x <= SERIES_END)
    return n ? 1 / x - x * k0Remainder(x * x, 1) : k0Remainder(x * x, 0) - Math.log(x / 2) - EULER_GAMMA;
  // The trapezoidal rule on ∫exp(−x·cosh t)·cosh nt dt converges exponentially. The integrand is 1/√x wide.
  const step = Math.min(0.2, 0.6 / Math.sqrt(x));
  let sum = 0.5;
  for (let t = step, term = 1; term > 1e-18; t += step)
    sum += term = Math.exp(-2 * x * Math.sinh(t / 2) ** 2) * Math.cosh(n * t);
  return step * sum * Math.exp(-x);
}

/** f(s) = K₀(x) + ln(x/2) + γ with s = x², or twice its first or second derivative by s. */
export function k0Remainder(squared: number, derivative: 0 | 1 | 2): number {
  const x = Math.sqrt(squared),
    log = Math.log(x / 2) + EULER_GAMMA;
  if (x > SERIES_END) {
    if (derivative === 0) return besselK(0, x) + log;
    const slope = (1 - x * besselK(1, x)) / squared;
    return derivative === 1 ? slope : (besselK(0, x) / 2 - slope) / squared;
  }
  let sum = 0;
  for (let k = 1, power = 1, term = 1; Math.abs(term) > 1e-18 || k < 4; k++, power *= squared) {
    const [plain, ofLog] = remainderTerm(k, derivative);
    sum += power * (plain - log * ofLog);
    term = power * plain;
  }
  return sum * squared ** (1 - derivative);
}

/**
 * With L = ln(x/2) + γ and the harmonic numbers Hₖ, f = Σ (s/4)ᵏ·(Hₖ − L)/k!² over k ≥ 1. So f/s, 2f′ and 2s·f″ are each Σ sᵏ⁻¹·(p − q·L).
 * These are p and q.
 */
export function remainderTerm(k: number, derivative: 0 | 1 | 2): [p: number, q: number] {
  let [factor, harmonic] = [1, 0];
  for (let n = 1; n <= k; n++) [factor, harmonic] = [factor / (4 * n * n), harmonic + 1 / n];
  const ofLog = [1, 2 * k, 2 * k * (k - 1)][derivative];
  return [factor * (ofLog * harmonic - [0, 1, 2 * k - 1][derivative]), factor * ofLog];
}
