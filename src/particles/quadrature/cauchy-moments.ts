// ∫ P(ζ)/(z − ζ) dA over a rectangle, for each basis polynomial P, in closed form.
//
// The rectangle is the signed sum of the triangles from z to its sides. Along each ray from z the kernel's 1/r cancels,
// and P's mean there is a polynomial Q(t) along the side. What is left, ∫ Q(t)/(t − τ) dt, has exact product weights.
import type { Bounds } from '../../geometry/bounds.js';
import { gaussRule, legendre } from '../../numerics/legendre.js';
import { basisOf, termCount } from './basis.js';

/** Farther from the side than this, in half lengths, the recurrence loses digits and a Gauss rule has them all. */
const FAR = 1.5;
/** Three digits of sixteen. */
const AFFORDABLE_LOSS = 1e3;
const CORNERS = [0, 1, 2, 1, 2, 3, 0, 3, 0, 1];

/** Writes ∫ Pₙ(t)/(t − τ) dt over [−1, 1] for τ = a + ib, and n below the arrays' length. */
function legendreCauchy(
  a: number,
  b: number,
  real: Float64Array,
  imaginary: Float64Array,
  values: Float64Array,
): void {
  const count = real.length;
  // The recurrence loses a factor of |2τ|² a degree, which low degrees can afford much farther out.
  if (a * a + b * b > FAR * FAR && (4 * (a * a + b * b)) ** (count - 1) > AFFORDABLE_LOSS) {
    const { nodes, weights } = gaussRule(count + 14);
    real.fill(0);
    imaginary.fill(0);
    for (let i = 0; i < nodes.length; i++) {
      const scale = weights[i] / ((nodes[i] - a) ** 2 + b * b);
      legendre(nodes[i], values);
      for (let n = 0; n < count; n++) {
        real[n] += scale * (nodes[i] - a) * values[n];
        imaginary[n] += scale * b * values[n];
      }
    }
    return;
  }
  // ln((τ − 1)/(τ + 1))
  real[0] = 0.5 * Math.log(((a - 1) ** 2 + b * b) / ((a + 1) ** 2 + b * b));
  imaginary[0] = Math.atan2(2 * b, (a - 1) * (a + 1) + b * b);
  for (let n = 1; n < count; n++) {
    const [rise, fall] = [(2 * n - 1) / n, (n - 1) / n];
    real[n] = rise * (a * real[n - 1] - b * imaginary[n - 1]) + (n === 1 ? 2 : -fall * real[n - 2]);
    imaginary[n] = rise * (a * imaginary[n - 1] + b * real[n - 1]) - (n === 1 ? 0 : fall * imaginary[n - 2]);
  }
}

/** Returns what writes the moments about a point, the real parts and then the imaginary, into a buffer that it reuses. */
export function cauchyMomentsOf(bounds: Bounds, order: number): (x: number, y: number) => Float64Array {
  const terms = termCount(order);
  const moments = new Float64Array(2 * terms);
  const basis = basisOf(bounds, order);
  const along = gaussRule(order);
  const outward = gaussRule(Math.ceil(order / 2));
  const [real, imaginary, values] = [0, 1, 2].map(() => new Float64Array(order));
  return (x, y) => {
    moments.fill(0);
    for (let side = 0; side < 8; side += 2) {
      const startX = bounds[CORNERS[side]],
        startY = bounds[CORNERS[side + 1]];
      const halfX = (bounds[CORNERS[side + 2]] - startX) / 2,
        halfY = (bounds[CORNERS[side + 3]] - startY) / 2;
      const middleX = startX - x + halfX,
        middleY = startY - y + halfY;
      const squared = halfX * halfX + halfY * halfY;
      const height = (middleX * halfY - middleY * halfX) / squared;
      if (height === 0) continue;
      legendreCauchy(-(middleX * halfX + middleY * halfY) / squared, height, real, imaginary, values);
      for (let i = 0; i < order; i++) {
        const t = along.nodes[i];
        legendre(t, values);
        let sumRe = 0,
          sumIm = 0;
        for (let n = 0; n < order; n++) {
          sumRe += real[n] * (n + 0.5) * values[n];
          sumIm += imaginary[n] * (n + 0.5) * values[n];
        }
        for (let k = 0; k < outward.nodes.length; k++) {
          const fraction = (outward.nodes[k] + 1) / 2;
          const weight = (-height * along.weights[i] * outward.weights[k]) / 2;
          const products = basis(x + fraction * (middleX + t * halfX), y + fraction * (middleY + t * halfY));
          for (let term = 0; term < terms; term++) {
            moments[term] += weight * (sumRe * halfX + sumIm * halfY) * products[term];
            moments[terms + term] += weight * (sumIm * halfX - sumRe * halfY) * products[term];
          }
        }
      }
    }
    return moments;
  };
}
