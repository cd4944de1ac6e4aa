// A solid of thickness T that is at rest along both faces may still leak: the flow across it shows in the tangential
// velocity only as T·∂(n·u)/∂s, which is lost among the errors where T is below a panel's length. So there the sheet's
// equation gains that term for a further thickness ℓ, a Ventcel condition on the solid's stream function:
//   ∂ψ/∂n − ∂/∂s(ℓ·∂ψ/∂s) = 0.
// The exact ψ is constant, and satisfies this for any ℓ.
import { streamOfImages } from '../../geometry/vortex-row.js';
import { GAUSS_PARAMETERS } from '../../numerics/legendre.js';
import type { Boundary } from './boundary.js';

/**
 * T + ℓ is at least this many panels. On Joukowski sections the error stops falling here, and more would magnify that of
 * the flux through a panel, which has two Gauss points.
 */
const LEAST_THICKNESS = 4;

/** The thickness ℓ that the equation adds at each panel. */
export function addedThicknesses(boundary: Boundary): Float64Array {
  const { lengths, sides } = boundary;
  return lengths.map((length, a) => {
    const inward = boundary.normal(a).map((part) => -part);
    const hit = sides.firstHit(sides.pointAt(a, 0.5), inward, a);
    return hit ? Math.max(0, LEAST_THICKNESS * Math.max(length, lengths[hit.side]) - hit.distance) : 0;
  });
}

/** The stream function ψ = −(1/2π)∫γ·ln r ds at a node, for the hat function of each node. */
export function streamOfHats(boundary: Boundary, node: number): Float64Array {
  const { lengths, loops, sides, period } = boundary;
  const { points, next } = loops;
  const psi = new Float64Array(next.length);
  next.forEach((b, a) => {
    const [ex, ey] = boundary.tangent(a);
    const length = lengths[a];
    const x = sides.imageOf(a, points[2 * node]);
    const dx = x - points[2 * a],
      dy = points[2 * node + 1] - points[2 * a + 1];
    // In the panel's frame the node is at (s, n).
    const s = dx * ex + dy * ey,
      n = dy * ex - dx * ey;
    // At the panel's own ends r·ln r is zero.
    const first = s * s + n * n,
      second = (s - length) ** 2 + n * n;
    const logFirst = (first && Math.log(first)) / 2,
      logSecond = (second && Math.log(second)) / 2;
    const angle = Math.atan2(n * length, s * (s - length) + n * n);
    const uniform = s * logFirst - (s - length) * logSecond - length + n * angle;
    const rising =
      (s * uniform + (second * logSecond - first * logFirst) / 2 - (second - first) / 4) / length;
    psi[a] -= (uniform - rising) / (2 * Math.PI);
    psi[b] -= rising / (2 * Math.PI);
    for (const fraction of period ? GAUSS_PARAMETERS : []) {
      const part =
        (streamOfImages(dx - fraction * length * ex, dy - fraction * length * ey, period) * length) / 2;
      psi[a] += (1 - fraction) * part;
      psi[b] += fraction * part;
    }
  });
  return psi;
}
