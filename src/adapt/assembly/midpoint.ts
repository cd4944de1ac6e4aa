// The vertex that splits an edge: the quartic fit where the mesh bears it out, and else the mesh's own cubic.
import {
  add,
  complex,
  cross,
  dot,
  getIndex,
  getReal,
  larger,
  norm,
  scale,
  smaller,
  sub,
  turn,
} from '../../wasm/assembly/complex';
import { BUBBLES } from '../../summation/fmm/assembly/cubic-leaf';
import { HermiteMesh, next, previous, triangleOf } from '../../fem/reconstruction/assembly/hermite-mesh';
import { isotropic } from '../../fem/reconstruction/assembly/metric';
import {
  COEFFICIENTS,
  fitQuartic,
  gatherStencil,
  STENCIL,
} from '../../fem/reconstruction/assembly/quartic-fit';

@unmanaged
export class Midpoint {
  gradientX: f64;
  gradientY: f64;
  value: f64;
  /** The range in which the value would be as good, and the circulation that a unit of it holds. */
  lowest: f64;
  highest: f64;
  area: f64;
  /** The host sets how far a tail leans toward the mesh's own cubic. */
  cubicShare: f64;
}

/** The estimate is a typical error, and the true one may be this many times as large. */
const UNCERTAINTY = 10.0;
/** Where the error is under this fraction of the stencil's range, a new extremum is a smooth peak and no overshoot. */
const SMOOTH = 0.003;
/** An edge along which ω varies by less than this fraction of the range beside it lies on the plateau of a jump. */
const PLATEAU = 0.01;

function doubleAreaAt(mesh: HermiteMesh, edge: i32): f64 {
  const a = mesh.point(mesh.corner(edge));
  return cross(mesh.offset(a, mesh.corner(next(edge))), mesh.offset(a, mesh.corner(previous(edge))));
}

function bubble(mesh: HermiteMesh, edge: i32, end: i32): f64 {
  return getReal(mesh.bubbles, BUBBLES * triangleOf(edge) + 2 * (edge - 3 * triangleOf(edge)) + end);
}

/** Twice the area of the half-edge's triangle, times the gradient of its cubic in the middle of that edge. */
function weightedGradient(mesh: HermiteMesh, edge: i32): v128 {
  const a = mesh.corner(edge),
    b = mesh.corner(next(edge)),
    c = mesh.corner(previous(edge));
  const nearA = bubble(mesh, edge, 0),
    nearB = bubble(mesh, edge, 1);
  const middle = getReal(mesh.bubbles, BUBBLES * triangleOf(edge) + 6);
  // The derivatives by the barycentric coordinates, less that by a's
  const byA = mesh.value(a) + 0.75 * (2 * nearA + nearB);
  const byB = mesh.value(b) + 0.75 * (nearA + 2 * nearB) - byA;
  const byC =
    mesh.value(c) + 0.75 * (bubble(mesh, next(edge), 0) + bubble(mesh, previous(edge), 1) + 2 * middle) - byA;
  return turn(sub(scale(mesh.side(a, b), byC), scale(mesh.side(a, c), byB)));
}

/** The mean of those gradients on the two sides of an edge, whose doubled areas add up to `areas`. */
function cubicGradient(mesh: HermiteMesh, edge: i32, twin: i32, areas: f64): v128 {
  return scale(add(weightedGradient(mesh, edge), weightedGradient(mesh, twin)), 1 / areas);
}

function set(midpoint: Midpoint, value: f64, gradient: v128): void {
  v128.store(changetype<usize>(midpoint), gradient);
  midpoint.value = midpoint.lowest = midpoint.highest = value;
}

/** Whether a neighbour has the other sign, by more than noise. Beside such a line ω is faint too, but is no tail. */
function changesSign(mesh: HermiteMesh, vertex: i32, noise: f64): bool {
  const sign = mesh.value(vertex) > 0 ? 1.0 : -1.0;
  for (let n = mesh.starStart(vertex), end = mesh.starStart(vertex + 1); n < end; n++)
    if (sign * mesh.value(mesh.end(n)) < -noise) return true;
  return false;
}

/**
 * In a tail that falls below the error within half an edge, a polynomial gives only noise of one sign, which would
 * build up a halo. There ω goes on falling exponentially from the stronger end. Returns whether this is such a tail.
 */
function continueTail(midpoint: Midpoint, mesh: HermiteMesh, a: i32, b: i32, error: f64): bool {
  const strong = abs(mesh.value(a)) > abs(mesh.value(b)) ? a : b,
    weak = a + b - strong;
  const value = mesh.value(strong);
  const exponent = dot(mesh.gradient(strong), mesh.side(strong, weak)) / value;
  if (!(exponent < -1 && mesh.value(weak) / value > -0.1)) return false;
  // Smaller factors would only lead to subnormal numbers, which are slow.
  const factor = exponent > -100 ? Math.exp(exponent / 2) : 0;
  if (abs(factor * value) > UNCERTAINTY * error || changesSign(mesh, strong, larger(error, 0.1 * abs(value))))
    return false;
  set(midpoint, factor * value, scale(mesh.gradient(strong), factor));
  return true;
}

/** Moves a tail's exponential value and gradient towards the cubic's. */
function leanToCubic(midpoint: Midpoint, value: f64, gradient: v128): void {
  const share = midpoint.cubicShare;
  const ofTail = complex(midpoint.gradientX, midpoint.gradientY);
  set(
    midpoint,
    midpoint.value + share * (value - midpoint.value),
    add(ofTail, scale(sub(gradient, ofTail), share)),
  );
}

/** Keeps a value that is not smooth between those of the stencil, and sets the range in which it may be corrected. */
function bound(midpoint: Midpoint, mesh: HermiteMesh, size: i32, error: f64, scratch: usize): void {
  let lowest = Infinity,
    highest = -Infinity;
  for (let n = 0; n < size; n++) {
    lowest = smaller(lowest, mesh.value(getIndex(scratch + STENCIL, n)));
    highest = larger(highest, mesh.value(getIndex(scratch + STENCIL, n)));
  }
  const value = midpoint.value;
  if (value >= lowest && value <= highest) {
    midpoint.lowest = larger(lowest, value - error);
    midpoint.highest = smaller(highest, value + error);
  } else if (!(error <= SMOOTH * (highest - lowest))) {
    set(midpoint, value < lowest ? lowest : highest, f64x2.splat(0));
  }
}

export function setMidpoint(midpoint: Midpoint, mesh: HermiteMesh, edge: i32, scratch: usize): void {
  const a = mesh.corner(edge),
    b = mesh.corner(next(edge));
  const twin = mesh.twin(edge) < 0 ? edge : mesh.twin(edge);
  const areas = doubleAreaAt(mesh, edge) + doubleAreaAt(mesh, twin);
  const error = larger(getReal(mesh.errors, triangleOf(edge)), getReal(mesh.errors, triangleOf(twin)));
  midpoint.area = areas / (twin === edge ? 12 : 6);
  const value = (mesh.value(a) + mesh.value(b)) / 2 + 0.375 * (bubble(mesh, edge, 0) + bubble(mesh, edge, 1));
  if (continueTail(midpoint, mesh, a, b, error)) {
    if (midpoint.cubicShare > 0 && areas > 0)
      leanToCubic(midpoint, value, cubicGradient(mesh, edge, twin, areas));
    return;
  }

  const halfLength = norm(mesh.side(a, b)) / 2;
  const variation =
    abs(mesh.value(b) - mesh.value(a)) + (norm(mesh.gradient(a)) + norm(mesh.gradient(b))) * halfLength;
  const range = larger(getReal(mesh.ranges, a), getReal(mesh.ranges, b));
  if (variation <= PLATEAU * range || !(areas > 0))
    return set(midpoint, value, scale(add(mesh.gradient(a), mesh.gradient(b)), 0.5));

  const size = gatherStencil(mesh, a, b, scratch);
  const metric = scale(add(mesh.metric(a), mesh.metric(b)), 0.5);
  const unit = norm(isotropic(mesh.side(a, b), metric)) / 2;
  fitQuartic(
    mesh,
    size,
    scale(add(mesh.point(a), mesh.pointNear(b, mesh.point(a))), 0.5),
    metric,
    unit,
    value,
    scratch,
  );
  const fit = scratch + COEFFICIENTS;
  if (abs(getReal(fit, 0)) < UNCERTAINTY * error)
    set(
      midpoint,
      value + getReal(fit, 0),
      scale(isotropic(complex(getReal(fit, 1), getReal(fit, 2)), metric), 1 / unit),
    );
  else set(midpoint, value, cubicGradient(mesh, edge, twin, areas));
  bound(midpoint, mesh, size, error, scratch);
}
