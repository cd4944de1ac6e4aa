// Integrals of a mesh's vorticity. A periodic mesh must be unrolled.
import type { Vector } from '../../geometry/placement.js';
import { centroidsOf, signedArea, triangleArea } from '../mesh.js';
import { meanOfBubblesTimes, meanOfBubblesTimesLinear } from './bubble-integrals.js';
import { BUBBLES, meanOfBubbles, type CubicMesh } from './cubic-mesh.js';

/** The `Invariants` that are linear in ω. */
export interface Moments {
  circulation: number;
  impulse: Vector;
  secondMoment: number;
}

/**
 * Exact for linear and cubic vorticity, about any origin. On a triangle r² = Σ r_a²·λ_a − Σ l_ab²·λ_a·λ_b, so all follow from
 * the means of ω·λ_a and of ω·λ_a·λ_b. For the Bernstein cubic with the powers i, j, k those are (i + 1)/60 and (i + 1)(j + 1)/420.
 *
 * @param isAbsolute Whether to take |ω|. A triangle's bubbles then take the sign of its corners' sum, which errs only where ω is near zero.
 */
export function meshMoments(
  { points, vorticity, triangles, bubbles }: CubicMesh,
  [originX, originY]: Vector = [0, 0],
  isAbsolute = false,
): Moments {
  let circulation = 0,
    momentX = 0,
    momentY = 0,
    secondMoment = 0;
  for (let t = 0; 3 * t < triangles.length; t++) {
    const a = triangles[3 * t],
      b = triangles[3 * t + 1],
      c = triangles[3 * t + 2];
    const wa = isAbsolute ? Math.abs(vorticity[a]) : vorticity[a],
      wb = isAbsolute ? Math.abs(vorticity[b]) : vorticity[b],
      wc = isAbsolute ? Math.abs(vorticity[c]) : vorticity[c];
    const w = wa + wb + wc;
    // The means are in 60ths for the corners, and in 420ths for the sides.
    let atA = 5 * (w + wa),
      atB = 5 * (w + wb),
      atC = 5 * (w + wc);
    let onAB = 7 * (2 * w - wc),
      onBC = 7 * (2 * w - wa),
      onCA = 7 * (2 * w - wb);
    if (bubbles) {
      const i = BUBBLES * t,
        sign = isAbsolute && vorticity[a] + vorticity[b] + vorticity[c] < 0 ? -1 : 1;
      const aab = bubbles[i],
        abb = bubbles[i + 1],
        bbc = bubbles[i + 2],
        bcc = bubbles[i + 3],
        cca = bubbles[i + 4],
        caa = bubbles[i + 5];
      const all = aab + abb + bbc + bcc + cca + caa + 2 * bubbles[i + 6];
      atA += sign * (all + 2 * (aab + caa) + abb + cca);
      atB += sign * (all + 2 * (abb + bbc) + aab + bcc);
      atC += sign * (all + 2 * (bcc + cca) + bbc + caa);
      onAB += sign * (2 * all + 4 * (aab + abb) + bbc + caa);
      onBC += sign * (2 * all + 4 * (bbc + bcc) + cca + abb);
      onCA += sign * (2 * all + 4 * (cca + caa) + aab + bcc);
    }
    const xa = points[2 * a] - originX,
      xb = points[2 * b] - originX,
      xc = points[2 * c] - originX;
    const ya = points[2 * a + 1] - originY,
      yb = points[2 * b + 1] - originY,
      yc = points[2 * c + 1] - originY;
    const area = signedArea(points, a, b, c);
    circulation += area * (atA + atB + atC);
    momentX += area * (atA * xa + atB * xb + atC * xc);
    momentY += area * (atA * ya + atB * yb + atC * yc);
    const ofCorners = atA * (xa * xa + ya * ya) + atB * (xb * xb + yb * yb) + atC * (xc * xc + yc * yc);
    const ofSides =
      onAB * ((xb - xa) ** 2 + (yb - ya) ** 2) +
      onBC * ((xc - xb) ** 2 + (yc - yb) ** 2) +
      onCA * ((xa - xc) ** 2 + (ya - yc) ** 2);
    secondMoment += area * (7 * ofCorners - ofSides);
  }
  return {
    circulation: circulation / 60,
    impulse: [momentY / 60, -momentX / 60],
    secondMoment: secondMoment / 420,
  };
}

/** The moments of two parts of a flow together. */
export function addMoments(a: Moments, b: Moments): Moments {
  return {
    circulation: a.circulation + b.circulation,
    impulse: [a.impulse[0] + b.impulse[0], a.impulse[1] + b.impulse[1]],
    secondMoment: a.secondMoment + b.secondMoment,
  };
}

/** ½∫ω² dA. */
export function enstrophyOf({ points, vorticity, triangles, bubbles }: CubicMesh): number {
  let sum = 0;
  for (let t = 0; 3 * t < triangles.length; t++) {
    const a = vorticity[triangles[3 * t]],
      b = vorticity[triangles[3 * t + 1]],
      c = vorticity[triangles[3 * t + 2]];
    let mean = ((a + b + c) ** 2 + a * a + b * b + c * c) / 12;
    if (bubbles)
      mean +=
        2 * meanOfBubblesTimesLinear(bubbles, t, a, b, c) +
        meanOfBubblesTimes(bubbles, t, bubbles, BUBBLES * t);
    sum += triangleArea(points, triangles, t) * mean;
  }
  return sum / 2;
}

/** ∫ f·ω dA over a mesh, from f at the centroids: for an f that is too rough for a better rule. */
export function weightedIntegral(
  { points, vorticity, triangles, bubbles }: CubicMesh,
  f: (targets: Float64Array) => Float64Array,
): number {
  const meanOn = (t: number): number =>
    (vorticity[triangles[3 * t]] + vorticity[triangles[3 * t + 1]] + vorticity[triangles[3 * t + 2]]) / 3 +
    meanOfBubbles(bubbles, t);
  return f(centroidsOf({ points, triangles })).reduce(
    (sum, value, t) => sum + value * meanOn(t) * triangleArea(points, triangles, t),
    0,
  );
}

/** ∫ f·g dA of two fields on the same triangles. */
export function productIntegral(f: CubicMesh, g: CubicMesh): number {
  const { points, triangles } = f;
  let sum = 0;
  for (let t = 0; 3 * t < triangles.length; t++) {
    const a = triangles[3 * t],
      b = triangles[3 * t + 1],
      c = triangles[3 * t + 2];
    const fa = f.vorticity[a],
      fb = f.vorticity[b],
      fc = f.vorticity[c];
    const ga = g.vorticity[a],
      gb = g.vorticity[b],
      gc = g.vorticity[c];
    let mean = ((fa + fb + fc) * (ga + gb + gc) + fa * ga + fb * gb + fc * gc) / 12;
    if (f.bubbles && g.bubbles)
      mean +=
        meanOfBubblesTimesLinear(f.bubbles, t, ga, gb, gc) +
        meanOfBubblesTimesLinear(g.bubbles, t, fa, fb, fc) +
        meanOfBubblesTimes(f.bubbles, t, g.bubbles, BUBBLES * t);
    sum += signedArea(points, a, b, c) * mean;
  }
  return sum;
}

/** ∫ω dA over one triangle. */
export function circulationOn(
  { points, vorticity, triangles, bubbles }: CubicMesh,
  triangle: number,
): number {
  const a = triangles[3 * triangle],
    b = triangles[3 * triangle + 1],
    c = triangles[3 * triangle + 2];
  const mean = (vorticity[a] + vorticity[b] + vorticity[c]) / 3 + meanOfBubbles(bubbles, triangle);
  return signedArea(points, a, b, c) * mean;
}

export function circulationOf({ points, vorticity, triangles, bubbles }: CubicMesh): number {
  let sum = 0;
  for (let e = 0; e < triangles.length; e += 3) {
    const a = triangles[e],
      b = triangles[e + 1],
      c = triangles[e + 2];
    sum +=
      signedArea(points, a, b, c) *
      (vorticity[a] + vorticity[b] + vorticity[c] + 3 * meanOfBubbles(bubbles, e / 3));
  }
  return sum / 3;
}
