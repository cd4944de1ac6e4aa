// A pattern after diffusion alone: its convolution with the heat kernel, a Gaussian of standard deviation σ = √(2κt).
import type { Sampler } from '../../fields/field.js';

/** The kernel is summed out to this many σ, on a lattice of this many points to each. */
const [REACH, DENSITY] = [4, 4];
/** The lattice is turned by an angle of irrational slope, so that its errors cancel along any straight jump. */
const [COS, SIN] = [Math.cos(0.5536), Math.sin(0.5536)];
/** Two rings that agree to this fraction of the range have met a pattern that is smooth on the scale of σ. */
const SMOOTH = 1e-4;
/** An odd number of points on a ring has no mirror symmetry, by which a jump could hide. */
const RING = Array.from({ length: 7 }, (_, k) => [
  Math.cos((2 * Math.PI * k) / 7),
  Math.sin((2 * Math.PI * k) / 7),
]);

/** The convolution at the lattice's nodes, each summed once. */
function nodeValuesOf(initial: Sampler, spacing: number): (i: number, j: number) => number {
  const reach = REACH * DENSITY;
  const weights = Float64Array.from({ length: 2 * reach + 1 }, (_, k) =>
    Math.exp(-(((k - reach) / DENSITY) ** 2) / 2),
  );
  const total = weights.reduce((sum, weight) => sum + weight) ** 2;
  const known = new Map<string, number>();
  return (i, j) => {
    const key = `${i} ${j}`;
    let sum = known.get(key);
    if (sum !== undefined) return sum;
    sum = 0;
    for (let a = 0; a < weights.length; a++) {
      for (let b = 0; b < weights.length; b++) {
        const p = spacing * (i + a - reach),
          q = spacing * (j + b - reach);
        sum += (weights[a] * weights[b] * initial(COS * p - SIN * q, SIN * p + COS * q)) / total;
      }
    }
    known.set(key, sum);
    return sum;
  };
}

/** Lagrange's cubic through values at −1, 0, 1 and 2. */
const cubicAt = (t: number, valueAt: (node: number) => number): number =>
  ((t * (t - 1)) / 6) * ((t + 1) * valueAt(2) - (t - 2) * valueAt(-1)) +
  (((t + 1) * (t - 2)) / 2) * ((t - 1) * valueAt(0) - t * valueAt(1));

export function diffusedPattern(initial: Sampler, deviation: number, range: number): Sampler {
  if (deviation === 0) return initial;
  const spacing = deviation / DENSITY;
  const atNode = nodeValuesOf(initial, spacing);
  return (x, y) => {
    // The mean on a ring of radius r exceeds the middle by r²∇²c/4, and diffusion adds σ²∇²c/2.
    const middle = initial(x, y);
    const [near, far] = [2, 3.5].map((sigmas) => {
      const radius = sigmas * deviation;
      const sum = RING.reduce((sum, [u, v]) => sum + initial(x + radius * u, y + radius * v), 0);
      return (2 * (sum / RING.length - middle)) / sigmas ** 2;
    });
    if (Math.abs(near - far) < SMOOTH * range) return middle + near;
    const [p, q] = [(COS * x + SIN * y) / spacing, (COS * y - SIN * x) / spacing];
    const [i, j] = [Math.floor(p), Math.floor(q)];
    return cubicAt(p - i, (a) => cubicAt(q - j, (b) => atNode(i + a, j + b)));
  };
}
