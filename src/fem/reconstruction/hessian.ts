// Second derivatives at the vertices, by least squares on each star. The cubic along a side e from a to b gives
//   eᵀHe = 6(c_b − c_a) − (4∇c_a + 2∇c_b)·e
// to second order on any mesh. The fit is the same after any linear map of the plane, so it suits stretched triangles.
import { next, previous } from '../../mesh/halfedges.js';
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
  for (let e = 0; e < triangles.length; e++) {
    const x = sides[2 * e],
      y = sides[2 * e + 1];
    for (let end = 0; end < 2; end++) {
      const v = triangles[end ? next(e) : e];
      metrics[3 * v] += y * y;
      metrics[3 * v + 1] -= x * y;
      metrics[3 * v + 2] += x * x;
      degrees[v]++;
    }
  }
  for (let v = 0, i = 0; v < count; v++, i += 3) {
    const determinant = metrics[i] * metrics[i + 2] - metrics[i + 1] * metrics[i + 1];
    const isFlat = determinant < (FLAT_STAR * (metrics[i] + metrics[i + 2])) ** 2;
    const factor = isFlat ? NaN : degrees[v] / (2 * determinant);
    for (let k = i; k < i + 3; k++) metrics[k] *= factor;
  }
  return metrics;
}

/** Adds the equation a·Hxx + b·Hxy + c·Hyy = value to the upper triangle and the right side that start at `i`. */
function addEquation(
  sums: Float64Array,
  i: number,
  weight: number,
  a: number,
  b: number,
  c: number,
  value: number,
): void {
  sums[i] += weight * a * a;
  sums[i + 1] += weight * a * b;
  sums[i + 2] += weight * a * c;
  sums[i + 3] += weight * b * b;
  sums[i + 4] += weight * b * c;
  sums[i + 5] += weight * c * c;
  sums[i + 6] += weight * a * value;
  sums[i + 7] += weight * b * value;
  sums[i + 8] += weight * c * value;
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
  for (let e = 0; e < triangles.length; e++) {
    const back = previous(e);
    const a = triangles[e],
      b = triangles[next(e)],
      c = triangles[back];
    const xx = metrics[3 * a],
      xy = 2 * metrics[3 * a + 1],
      yy = metrics[3 * a + 2];
    const bx = sides[2 * e],
      by = sides[2 * e + 1],
      cx = -sides[2 * back],
      cy = -sides[2 * back + 1];
    const toB = xx * bx * bx + xy * bx * by + yy * by * by + SOFTENING,
      toC = xx * cx * cx + xy * cx * cy + yy * cy * cy + SOFTENING;
    const ofB = 1 / (toB * toB),
      ofC = 1 / (toC * toC);
    const alongB =
        6 * (values[b] - values[a]) - (4 * byX[a] + 2 * byX[b]) * bx - (4 * byY[a] + 2 * byY[b]) * by,
      alongC = 6 * (values[c] - values[a]) - (4 * byX[a] + 2 * byX[c]) * cx - (4 * byY[a] + 2 * byY[c]) * cy,
      across =
        ((byX[b] - byX[a]) * cx + (byY[b] - byY[a]) * cy + (byX[c] - byX[a]) * bx + (byY[c] - byY[a]) * by) /
        2;
    addEquation(sums, 9 * a, ofB * ofB, bx * bx, 2 * bx * by, by * by, alongB);
    addEquation(sums, 9 * a, ofC * ofC, cx * cx, 2 * cx * cy, cy * cy, alongC);
    addEquation(sums, 9 * a, CROSS_WEIGHT * ofB * ofC, bx * cx, bx * cy + by * cx, by * cy, across);
  }
  const hessians = metrics.fill(0);
  for (let v = 0; v < values.length; v++) solveInto(hessians, 3 * v, sums, 9 * v);
  return hessians;
}

/** A pivot below this fraction of its diagonal entry is rounding. */
const SINGULAR = 1e-12;

/** By Gaussian elimination. */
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
