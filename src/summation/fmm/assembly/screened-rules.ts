// Gauss's rules on a triangle of the sources, or on a part of one.
import {
  add,
  cross,
  get,
  getReal,
  highs,
  larger,
  lows,
  mul,
  normSquared,
  smaller,
  sub,
} from '../../../wasm/assembly/complex';
import { roughLog2 } from '../../../wasm/assembly/logarithm';
import { BUBBLES } from './cubic-leaf';
import { Plan, TABLES } from './plan';
import { LARGEST_RULE } from './screening';
import { cornerOf } from './triangle-moments';

/** A point has its place, and then its weight times ω. */
export const POINT_BYTES = 32;
// Byte offsets in the scratch block. The points have room for their copies in single precision.
const TRIANGLE = TABLES;
export const POINTS = TRIANGLE + 128;
export const AFTER_POINTS = POINTS + 2 * POINT_BYTES * LARGEST_RULE * LARGEST_RULE;

@unmanaged
export class Triangle {
  origin: v128;
  toB: v128;
  toC: v128;
  atA: f64;
  atB: f64;
  atC: f64;
  area: f64;
  /** A bound on |ω|·area. */
  gross: f64;
  bubbles: usize;

  placeOf(at: v128): v128 {
    return add(mul(lows(at, at), this.toB), mul(highs(at, at), this.toC));
  }
}

export function log2Of(value: f64): f64 {
  return f64(f32x4.extract_lane(roughLog2(f32x4.splat(f32(smaller(larger(value, 1e-30), 1e30)))), 0));
}

export function triangleOf(plan: Plan, element: i32, scratch: usize): Triangle {
  const triangle = changetype<Triangle>(scratch + TRIANGLE);
  const a = cornerOf(plan, element, 0),
    b = cornerOf(plan, element, 1),
    c = cornerOf(plan, element, 2);
  triangle.origin = get(plan.points, a);
  triangle.toB = sub(get(plan.points, b), triangle.origin);
  triangle.toC = sub(get(plan.points, c), triangle.origin);
  triangle.atA = getReal(plan.values, a);
  triangle.atB = getReal(plan.values, b);
  triangle.atC = getReal(plan.values, c);
  triangle.area = 0.5 * cross(triangle.toB, triangle.toC);
  triangle.bubbles = plan.bubbles ? plan.bubbles + usize(element) * (8 * BUBBLES) : 0;
  let bulge = 0.0;
  for (let n = 0; plan.bubbles && n < BUBBLES; n++) bulge = larger(bulge, abs(getReal(triangle.bubbles, n)));
  triangle.gross =
    abs(triangle.area) * ((abs(triangle.atA) + abs(triangle.atB) + abs(triangle.atC)) / 3 + 0.7 * bulge);
  return triangle;
}

function valueAt(triangle: Triangle, b: f64, c: f64): f64 {
  const a = 1 - b - c,
    bubbles = triangle.bubbles;
  const linear = a * triangle.atA + b * triangle.atB + c * triangle.atC;
  if (!bubbles) return linear;
  const ofSides =
    a * b * (a * getReal(bubbles, 0) + b * getReal(bubbles, 1)) +
    b * c * (b * getReal(bubbles, 2) + c * getReal(bubbles, 3)) +
    c * a * (c * getReal(bubbles, 4) + a * getReal(bubbles, 5));
  return linear + 3 * ofSides + 6 * a * b * c * getReal(bubbles, 6);
}

/** Lays a rule on the part of a triangle with the barycentric corners a, b and c, and returns where its points end. They count from the triangle's origin. */
export function layRule(
  plan: Plan,
  triangle: Triangle,
  a: v128,
  b: v128,
  c: v128,
  side: i32,
  scratch: usize,
): usize {
  const toB = sub(b, a),
    toC = sub(c, a),
    area = triangle.area * abs(cross(toB, toC));
  const end = scratch + POINTS + usize(side * side) * POINT_BYTES;
  for (
    let point = scratch + POINTS, rule = plan.screening.rule(side);
    point < end;
    point += POINT_BYTES, rule += 24
  ) {
    const at = add(a, add(mul(v128.load64_splat(rule), toB), mul(v128.load64_splat(rule, 8), toC)));
    v128.store(point, triangle.placeOf(at));
    store<f64>(
      point,
      area * load<f64>(rule, 16) * valueAt(triangle, f64x2.extract_lane(at, 0), f64x2.extract_lane(at, 1)),
      16,
    );
  }
  return end;
}

/** The points a side that gain a factor on a function whose singularity is at this many times a triangle's radius from its centroid. */
export function smoothSideFor(plan: Plan, excess: f64, distance: f64): i32 {
  const degree = log2Of(excess) / log2Of(distance + sqrt(distance * distance - 1));
  return max(plan.bubbles ? 2 : 1, i32(ceil(0.5 * (degree + (plan.bubbles ? 2 : 1)))));
}

/** The largest squared distance from a point to a triangle's corners. */
export function squaredReachOf(from: v128, a: v128, b: v128, c: v128): f64 {
  return larger(normSquared(sub(a, from)), larger(normSquared(sub(b, from)), normSquared(sub(c, from))));
}
