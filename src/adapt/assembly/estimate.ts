// The one error estimate of remeshing. A triangle of longest side h and interpolation error δ misplaces a circulation
// of about δ·h², which the whole flow feels, and has a velocity error of about δ·h beside it. With x = h/ℓ,
//   error = δ·x·(x + LOCAL).
// Sides are measured in the metric of stretching.ts, which keeps areas.
import { HermiteMesh, next, triangleOf } from '../../fem/reconstruction/assembly/hermite-mesh';
import { areaFactorOf, sheared } from '../../fem/reconstruction/assembly/metric';
import { BUBBLES } from '../../summation/fmm/assembly/cubic-leaf';
import { get, getReal, larger, normSquared, putIndex, putReal, smaller } from '../../wasm/assembly/complex';

/** Below this size, a triangle's error is felt more beside it than in the flow as a whole. */
const LOCAL = 0.2;

@unmanaged
export class Estimate {
  mesh: HermiteMesh;
  /** The metric at each vertex in which triangles should be round, or 0 for Euclid's. */
  metrics: usize;
  order: i32;
  /** The range of the wall nodes and their layers. */
  firstFixed: i32;
  endFixed: i32;
  /** 1/ℓ, and one over the tolerated error. */
  overLength: f64;
  overTolerance: f64;
  /** A scalar is wanted at each point, so its weight stays near 1 up to this x. For vorticity it is 0. */
  plateauEnd: f64;
  /** The size x past which a side is split whatever its error. It applies with a period or a limit on the edges. */
  largestSize: f64;
  /** Whether an edge across a jump stays whole. Its middle could only be given a value that smears the jump. */
  keepsJumps: bool;
  /** Each triangle's error in tolerances, its size x, and the half-edge to split. */
  triangleErrors: usize;
  sizes: usize;
  longest: usize;
  /** For each vertex, the error that its removal would leave; infinite if it must stay. */
  removalErrors: usize;

  isFixed(vertex: i32): bool {
    return vertex >= this.firstFixed && vertex < this.endFixed;
  }

  weight(x: f64): f64 {
    const ratio = this.plateauEnd > 0 ? x / this.plateauEnd : Infinity;
    return smaller(x * (x + LOCAL), 1 + ratio * ratio) * this.overTolerance;
  }
}

/** A vertex with more neighbours is the hub of a fan. Its removal takes time in their square, and leaves another hub. */
const LARGEST_DEGREE = 30;

/** Where a jump lies between its two rows of vertices is not known, which on average misplaces this fraction of it. */
const JUMP_ERROR = 0.25;

/** The ends of a jump are level: their tangents' squared rises sum to under this fraction of its square. A ramp has 2. */
const LEVEL = 0.3;

/** The terms that the order leaves out: the cubic's own error, and below order 4 the largest quadratic or cubic part of a side. */
function interpolationError(mesh: HermiteMesh, order: i32, triangle: i32): f64 {
  const bubbles = mesh.bubbles + usize(triangle) * (8 * BUBBLES);
  let omitted = 0.0;
  for (let k = 0; k < 3 && order < 4; k++) {
    const first = getReal(bubbles, 2 * k),
      second = getReal(bubbles, 2 * k + 1);
    const cubic = abs(first - second) * (0.25 / Math.sqrt(3));
    omitted = larger(omitted, order === 3 ? cubic : cubic + 0.375 * abs(first + second));
  }
  return omitted + getReal(mesh.errors, triangle);
}

/** The change of ω along an edge if it is a jump: level at both ends, and as large as any there. Otherwise 0. */
function jumpAlong(mesh: HermiteMesh, a: i32, b: i32, squared: f64): f64 {
  const change = abs(mesh.value(b) - mesh.value(a));
  const isLargest = i32(change >= 0.5 * larger(getReal(mesh.ranges, a), getReal(mesh.ranges, b)));
  const slopes = normSquared(mesh.gradient(a)) + normSquared(mesh.gradient(b));
  return isLargest & i32(slopes * squared < LEVEL * change * change) ? change : 0;
}

export function estimateTriangle(estimate: Estimate, triangle: i32): void {
  const mesh = estimate.mesh;
  const metric = mesh.meanOn(triangle, estimate.metrics);
  const overFactor = 1 / areaFactorOf(metric);
  const largest = estimate.largestSize / estimate.overLength;
  // The error goes by the longest side in the metric, and the limit on sides by the longest in the plane.
  let longest = 3 * triangle,
    longestInPlane = longest;
  let longestSquared = 0.0,
    inPlaneSquared = 0.0,
    jump = 0.0;
  for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
    const a = mesh.corner(edge),
      b = mesh.corner(next(edge));
    const side = mesh.side(a, b);
    const plain = normSquared(side),
      squared = normSquared(sheared(side, metric)) * overFactor;
    const across = jumpAlong(mesh, a, b, plain);
    jump = larger(jump, across);
    if (across > 0 && estimate.keepsJumps && plain < largest * largest) continue;
    if (estimate.isFixed(a) && estimate.isFixed(b) && mesh.twin(edge) < 0) continue;
    longest = select<i32>(edge, longest, squared > longestSquared);
    longestSquared = larger(longestSquared, squared);
    longestInPlane = select<i32>(edge, longestInPlane, plain > inPlaneSquared);
    inPlaneSquared = larger(inPlaneSquared, plain);
  }
  const size = sqrt(longestSquared) * estimate.overLength;
  putReal(estimate.sizes, triangle, size);
  const error =
    larger(JUMP_ERROR * jump, interpolationError(mesh, estimate.order, triangle)) * estimate.weight(size);
  const excess = inPlaneSquared / (largest * largest);
  putIndex(estimate.longest, triangle, excess > 1 ? longestInPlane : longest);
  putReal(estimate.triangleErrors, triangle, excess > 1 ? larger(error, power(excess, 4)) : error);
}

function power(x: f64, order: i32): f64 {
  return x * x * (order === 4 ? x * x : order === 3 ? x : 1);
}

/**
 * With δ = K·xᵖ fitted to the triangles round the vertex, the error of those that would fill its hole. Their longest
 * side is √(h² + 2d²), with d the nearest neighbour's distance: √3·h on a regular mesh, and h beside a close twin.
 */
export function estimateVertex(estimate: Estimate, vertex: i32): void {
  const mesh = estimate.mesh;
  const first = mesh.starStart(vertex),
    end = mesh.starStart(vertex + 1);
  putReal(estimate.removalErrors, vertex, Infinity);
  if (first === end || end - first > LARGEST_DEGREE || estimate.isFixed(vertex)) return;
  const metric = estimate.metrics ? get(estimate.metrics, vertex) : f64x2.splat(0);
  let largest = 0.0,
    inPlaneSquared = 0.0,
    nearestSquared = Infinity,
    errors = 0.0,
    powers = 0.0;
  for (let n = first; n < end; n++) {
    const edge = mesh.starEdge(n);
    if (mesh.twin(edge) < 0) return;
    const size = getReal(estimate.sizes, triangleOf(edge));
    const error = interpolationError(mesh, estimate.order, triangleOf(edge)) * estimate.overTolerance;
    largest = larger(largest, size);
    const side = mesh.side(vertex, mesh.end(n));
    nearestSquared = smaller(nearestSquared, normSquared(sheared(side, metric)));
    inPlaneSquared = larger(inPlaneSquared, normSquared(side));
    errors += error * error;
    powers += power(size * size, estimate.order);
  }
  nearestSquared /= areaFactorOf(metric);
  const hole = sqrt(largest * largest + 2 * nearestSquared * estimate.overLength * estimate.overLength);
  if (hole * larger(1, (sqrt(inPlaneSquared) * estimate.overLength) / largest) > estimate.largestSize) return;
  putReal(
    estimate.removalErrors,
    vertex,
    (sqrt(errors / powers) * power(hole, estimate.order) * estimate.weight(hole)) / estimate.overTolerance,
  );
}
