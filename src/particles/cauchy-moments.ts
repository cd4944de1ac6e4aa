// ∫ P(ζ)/(z − ζ) dA over a rectangle, for each basis polynomial P, in closed form.
//
// The rectangle is the signed sum of the triangles from z to its sides. Along each ray from z the kernel's 1/r cancels,
// and P's mean there is a polynomial Q(t) along the side. What is left, ∫ Q(t)/(t − τ) dt, has exact product weights.
import type { Bounds } from '../geometry/bounds.js';
import { Complex } from '../numerics/complex.js';
import { gaussRule, legendre } from '../numerics/legendre.js';
import { basisOf, termCount } from './cells.js';

/** Farther from the side than this, in half lengths, the recurrence loses digits and a Gauss rule has them all. */
const FAR = 1.5;

/** ∫ Pₙ(t)/(t − τ) dt over [−1, 1], for n < count. */
function legendreCauchy(tau: Complex, count: number): Complex[] {
  if (tau.normSquared > FAR * FAR) {
    const { nodes, weights } = gaussRule(count + 14);
    const values = new Float64Array(count);
    const sums = Array.from(values, () => new Complex(0));
    nodes.forEach((t, i) => {
      const kernel = new Complex(weights[i]).over(tau.scale(-1).shift(t));
      legendre(t, values).forEach((value, n) => (sums[n] = sums[n].plus(kernel.scale(value))));
    });
    return sums;
  }
  const moments = [tau.shift(-1).over(tau.shift(1)).log()];
  for (let n = 1; n < count; n++) {
    moments.push(
      n === 1
        ? tau.times(moments[0]).shift(2)
        : tau
            .times(moments[n - 1])
            .scale((2 * n - 1) / n)
            .minus(moments[n - 2].scale((n - 1) / n)),
    );
  }
  return moments;
}

/** The real parts, then the imaginary parts. */
export function cauchyMoments(bounds: Bounds, order: number, x: number, y: number): Float64Array {
  const terms = termCount(order);
  const moments = new Float64Array(2 * terms);
  const basis = basisOf(bounds, order);
  const along = gaussRule(order);
  const outward = gaussRule(Math.ceil(order / 2));
  const values = new Float64Array(order);
  const corners = [
    [0, 1],
    [2, 1],
    [2, 3],
    [0, 3],
  ].map(([i, j]) => new Complex(bounds[i] - x, bounds[j] - y));
  corners.forEach((a, side) => {
    const half = corners[(side + 1) % 4].minus(a).scale(0.5);
    const middle = a.plus(half);
    if (middle.cross(half) === 0) return;
    const factor = new Complex(-middle.cross(half)).over(half);
    const cauchy = legendreCauchy(middle.over(half).scale(-1), order);
    along.nodes.forEach((t, i) => {
      legendre(t, values);
      const weight = cauchy
        .reduce(
          (sum, moment, n) => sum.plus(moment.scale((n + 0.5) * values[n] * along.weights[i])),
          new Complex(0),
        )
        .times(factor);
      outward.nodes.forEach((node, k) => {
        const share = (node + 1) / 2;
        const products = basis(x + share * (middle.re + t * half.re), y + share * (middle.im + t * half.im));
        for (let term = 0; term < terms; term++) {
          moments[term] += (weight.re * products[term] * outward.weights[k]) / 2;
          moments[terms + term] += (weight.im * products[term] * outward.weights[k]) / 2;
        }
      });
    });
  });
  return moments;
}
