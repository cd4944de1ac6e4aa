// Second derivatives at the vertices, by least squares on each star. The cubic along a side e from a to b gives
//   eᵀHe = 6(c_b − c_a) − (4∇c_a + 2∇c_b)·e
// to second order on any mesh. The fit is the same after any linear map of the plane, so it suits stretched triangles.
import type { Gradient } from '../../mesh/nodal-field.js';

/** A side's error grows as its fourth power. Its square is softened by this many mean squares, so that noise on a short one does not rule. */
const SOFTENING = 0.5;
/** The change of the gradient across a side is only of first order. It has this weight, for stars whose sides have just two directions. */
const CROSS_WEIGHT = 0.02;

/** A star that is thinner than this fraction of its length, as on a straight hull, tells nothing across itself. Boundary layers are ten times as thick. */
export const FLAT_STAR = 1e-3;

/** For each vertex xx, xy and yy of the metric in which the sides of its star have a mean square of 1. They are NaN for a flat star. */
function starMetricsOf(triangles: Uint32Array, sides: Float64Array, count: number): Float64Array {
  const metrics = new Float64Array(3 * count);
  const degrees = new Float64Array(count);
  for (let first = 0; first < triangles.length; first += 3)
    for (let e = first, back = first + 2; e < first + 3; back = e++) {
      const v = triangles[e],
        bx = sides[2 * e],
        by = sides[2 * e + 1],
        cx = sides[2 * back],
        cy = sides[2 * back + 1];
      metrics[3 * v] += by * by + cy * cy;
      metrics[3 * v + 1] -= bx * by + cx * cy;
      metrics[3 * v + 2] += bx * bx + cx * cx;
      degrees[v] += 2;
    }
  for (let v = 0, i = 0; v < count; v++, i += 3) {
    const determinant = metrics[i] * metrics[i + 2] - metrics[i + 1] * metrics[i + 1];
    const isFlat = determinant < (FLAT_STAR * (metrics[i] + metrics[i + 2])) ** 2;
    const factor = isFlat ? NaN : degrees[v] / (2 * determinant);
    for (let k = i; k < i + 3; k++) metrics[k] *= factor;
  }
  return metrics;
}

/**
 * Hxx, Hxy and Hyy of each vertex in turn. They are 0 where the star does not determine them.
 * @param sides The vector along each half-edge.
 */
export function hessiansOf(
  triangles: Uint32Array,
  sides: Float64Array,
  values: Float64Array,
  gradient: Gradient,
): Float64Array {
  const byX = gradient[0],
    byY = gradient[1];
  const metrics = starMetricsOf(triangles, sides, values.length);
  const sums = new Float64Array(9 * values.length);
  for (let first = 0; first < triangles.length; first += 3)
    for (let e = first, back = first + 2; e < first + 3; back = e++) {
      const a = triangles[e],
        b = triangles[3 * first + 3 - e - back],
        c = triangles[back];
      const xx = metrics[3 * a],
        xy = metrics[3 * a + 1],
        yy = metrics[3 * a + 2];
      const bx = sides[2 * e],
        by = sides[2 * e + 1],
        cx = -sides[2 * back],
        cy = -sides[2 * back + 1];
      // The factors of Hxx, Hxy and Hyy in the equations along the two sides, and across them.
      const b0 = bx * bx,
        b1 = 2 * bx * by,
        b2 = by * by,
        c0 = cx * cx,
        c1 = 2 * cx * cy,
        c2 = cy * cy,
        d0 = bx * cx,
        d1 = bx * cy + by * cx,
        d2 = by * cy;
      const toB = xx * b0 + xy * b1 + yy * b2 + SOFTENING,
        toC = xx * c0 + xy * c1 + yy * c2 + SOFTENING;
      const ofB = 1 / (toB * toB),
        ofC = 1 / (toC * toC);
      const weightB = ofB * ofB,
        weightC = ofC * ofC,
        weightD = CROSS_WEIGHT * ofB * ofC;
      const ax = byX[a],
        ay = byY[a],
        xOfB = byX[b] - ax,
        yOfB = byY[b] - ay,
        xOfC = byX[c] - ax,
        yOfC = byY[c] - ay;
      const alongB =
          weightB * (6 * (values[b] - values[a] - ax * bx - ay * by) - 2 * (xOfB * bx + yOfB * by)),
        alongC = weightC * (6 * (values[c] - values[a] - ax * cx - ay * cy) - 2 * (xOfC * cx + yOfC * cy)),
        across = (weightD * (xOfB * cx + yOfB * cy + xOfC * bx + yOfC * by)) / 2;
      // The upper triangle of the normal equations, and then their right side.
      const i = 9 * a;
      sums[i] += weightB * b0 * b0 + weightC * c0 * c0 + weightD * d0 * d0;
      sums[i + 1] += weightB * b0 * b1 + weightC * c0 * c1 + weightD * d0 * d1;
      sums[i + 2] += weightB * b0 * b2 + weightC * c0 * c2 + weightD * d0 * d2;
      sums[i + 3] += weightB * b1 * b1 + weightC * c1 * c1 + weightD * d1 * d1;
      sums[i + 4] += weightB * b1 * b2 + weightC * c1 * c2 + weightD * d1 * d2;
      sums[i + 5] += weightB * b2 * b2 + weightC * c2 * c2 + weightD * d2 * d2;
      sums[i + 6] += alongB * b0 + alongC * c0 + across * d0;
      sums[i + 7] += alongB * b1 + alongC * c1 + across * d1;
      sums[i + 8] += alongB * b2 + alongC * c2 + across * d2;
    }
  const hessians = metrics.fill(0);
  for (let v = 0; v < values.length; v++) solveInto(hessians, 3 * v, sums, 9 * v);
  return hessians;
}

/** A pivot below this fraction of its diagonal entry is rounding. */
const SINGULAR = 1e-12;

/** Solves the equations in `sums` by Gaussian elimination. */
function solveInto(out: Float64Array, at: number, sums: Float64Array, i: number): void {
  const first = sums[i + 1] / sums[i],
    second = sums[i + 2] / sums[i];
  const middle = sums[i + 3] - first * sums[i + 1],
    third = (sums[i + 4] - first * sums[i + 2]) / middle;
  const last = sums[i + 5] - second * sums[i + 2] - third * third * middle;
  if (!(middle > SINGULAR * sums[i + 3] && last > SINGULAR * sums[i + 5])) return;
  const rest = sums[i + 7] - first * sums[i + 6];
  out[at + 2] = (sums[i + 8] - second * sums[i + 6] - third * rest) / last;
  out[at + 1] = rest / middle - third * out[at + 2];
  out[at] = sums[i + 6] / sums[i] - first * out[at + 1] - second * out[at + 2];
}
