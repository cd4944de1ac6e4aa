// Where the flow has opened a gap among the vertices, a few triangles misplace far more circulation than the rest.
// They take their mean from a whole quartic, which costs as much as some twenty other triangles.
import { add, getReal, im, norm, re, scale, smaller } from '../../../wasm/assembly/complex';
import { HermiteMesh } from './hermite-mesh';
import { isotropic } from './metric';
import { ownFitOf } from './middle-bubble';
import { COEFFICIENTS, fitQuartic, gatherStencil, widenStencil } from './quartic-fit';

/** An outlier misplaces this many times the mean, as one or two triangles in a hundred do. */
const OUTLIER_FACTOR = 8.0;

export function setOutlierThreshold(mesh: HermiteMesh, triangles: i32): void {
  let sum = 0.0;
  for (let t = 0; t < triangles; t++) sum += ownFitOf(mesh, t).misplaced;
  mesh.outlierThreshold = (OUTLIER_FACTOR * sum) / f64(triangles);
}

/** The fit's terms of one degree. */
function termsAt(offset: v128, degree: i32, scratch: usize): f64 {
  const first = (degree * (degree + 1)) / 2;
  let sum = 0.0,
    power = 1.0;
  for (let j = 0; j <= degree; j++, power *= im(offset))
    sum = sum * re(offset) + getReal(scratch + COEFFICIENTS, first + j) * power;
  return sum;
}

/**
 * With F₃ and F₄ the cubic and quartic terms about the centroid, the interpolant that suits quadratics misses the mean
 * by the sum of (3/40)·F₃ + F₄/5 over the corners. The middle bubble has a mean of a tenth.
 */
function fittedChange(mesh: HermiteMesh, triangle: i32, scratch: usize): f64 {
  const a = mesh.corner(3 * triangle),
    b = mesh.corner(3 * triangle + 1),
    c = mesh.corner(3 * triangle + 2);
  const first = mesh.point(a);
  const centroid = scale(add(add(first, mesh.pointNear(b, first)), mesh.pointNear(c, first)), 1.0 / 3);
  const metric = mesh.metricOf(triangle);
  const toA = isotropic(mesh.offset(centroid, a), metric),
    toB = isotropic(mesh.offset(centroid, b), metric),
    toC = isotropic(mesh.offset(centroid, c), metric);
  const unit = (norm(toA) + norm(toB) + norm(toC)) / 3;
  const size = widenStencil(mesh, gatherStencil(mesh, a, b, scratch), c, scratch);
  fitQuartic(mesh, size, centroid, metric, unit, mesh.value(a), scratch);
  let change = 0.0;
  for (let k = 0; k < 3; k++) {
    const offset = scale(k === 0 ? toA : k === 1 ? toB : toC, 1 / unit);
    change += 0.75 * termsAt(offset, 3, scratch) + 2 * termsAt(offset, 4, scratch);
  }
  return change;
}

/** The change of a triangle's middle bubble: the usual one up to the threshold, and the quartic's from twice that. */
export function changeWithOutliers(mesh: HermiteMesh, triangle: i32, usual: f64, scratch: usize): f64 {
  const misplaced = ownFitOf(mesh, triangle).misplaced;
  if (!(misplaced > mesh.outlierThreshold)) return usual;
  const fraction = smaller(1, misplaced / mesh.outlierThreshold - 1);
  return usual + fraction * (fittedChange(mesh, triangle, scratch) - usual);
}
