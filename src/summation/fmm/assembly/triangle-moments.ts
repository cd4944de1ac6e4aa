// Triangles as items of the source tree, and their exact Laurent moments.
import {
  add,
  addTo,
  clear,
  complex,
  cross,
  get,
  getIndex,
  getReal,
  highs,
  im,
  larger,
  lows,
  mul,
  put,
  putIndex,
  re,
  scale,
  sub,
} from '../../../wasm/assembly/complex';
import { BUBBLES } from './cubic-leaf';
import { CORNERS, Plan, POINT_INDICES, VALUES, WORK } from './plan';
import { Cell, coverPoints, describe } from './tree';

export function cornerOf(plan: Plan, triangle: i32, corner: i32): i32 {
  return getIndex(plan.elements, 3 * triangle + corner);
}

/** Turns the triangle counter-clockwise if need be, and returns whether it carries vorticity. */
export function describeTriangle(plan: Plan, triangle: i32): bool {
  const i = cornerOf(plan, triangle, 0);
  const j = cornerOf(plan, triangle, 1);
  const k = cornerOf(plan, triangle, 2);
  const a = get(plan.points, i);
  const b = get(plan.points, j);
  const c = get(plan.points, k);
  if (!plan.signed && cross(sub(b, a), sub(c, a)) < 0) {
    putIndex(plan.elements, 3 * triangle + 1, k);
    putIndex(plan.elements, 3 * triangle + 2, j);
  }
  const low = f64x2.pmin(a, f64x2.pmin(b, c));
  const sides = sub(f64x2.pmax(a, f64x2.pmax(b, c)), low);
  let kept = abs(getReal(plan.values, i)) + abs(getReal(plan.values, j)) + abs(getReal(plan.values, k)) > 0;
  for (let n = 0; plan.bubbles && !kept && n < BUBBLES; n++)
    kept = getReal(plan.bubbles, BUBBLES * triangle + n) !== 0;
  describe(plan.sources, triangle, add(low, scale(sides, 0.5)), sides, kept);
  return kept;
}

/** Copies a leaf's corners into the scratch block, in loops so tight that their cache misses overlap. */
export function gatherCorners(plan: Plan, cell: Cell, scratch: usize): void {
  const indices = scratch + POINT_INDICES;
  const count = cell.count;
  const points = plan.points;
  const values = plan.values;
  for (let t = 0; t < count; t++) {
    // The fourth index is overwritten by the next triangle, or lands in the unused logarithms.
    v128.store(
      indices + usize(t) * 12,
      v128.load(plan.elements + usize(plan.sources.element(cell.first + t)) * 12),
    );
  }
  for (let corner = 0; corner < 3 * count; corner++) {
    const point = getIndex(indices, corner);
    put(scratch + CORNERS, corner, get(points, point));
    store<f64>(scratch + VALUES + (usize(corner) << 3), getReal(values, point));
  }
}

/** Multiplies two complex numbers, stored as a real and an imaginary vector, by (x, y) and adds a term. */
function advanceReal(real: v128, imaginary: v128, x: v128, y: v128, term: v128): v128 {
  return add(sub(mul(real, x), mul(imaginary, y)), term);
}

function advanceImaginary(real: v128, imaginary: v128, x: v128, y: v128, term: v128): v128 {
  return add(add(mul(real, y), mul(imaginary, x)), term);
}

/**
 * Sets a leaf's disc and moments, two triangles at a time, and returns its largest area × |ω|.
 *   ∫ ζⁿ·ω dA = 2·area·n!/(n + 3)! · [tⁿ] (Σᵢ ωᵢ/(1 − zᵢt)) / Πᵢ(1 − zᵢt)
 * There is no division by the area, so slivers are safe.
 */
export function triangleMoments(plan: Plan, cell: Cell, moments: usize, scratch: usize): f64 {
  const corners = scratch + CORNERS;
  const work = scratch + WORK;
  const order = plan.order;
  gatherCorners(plan, cell, scratch);
  coverPoints(cell, corners, 3 * cell.count, 16, 4);

  const overRadius = f64x2.splat(1 / cell.radius);
  let largest = f64x2.splat(0);
  clear(moments, order);
  for (let t = 0; t < cell.count; t += 2) {
    const u = min(t + 1, cell.count - 1);
    const weights = complex(doubleArea(corners, t), u > t ? doubleArea(corners, u) : 0);
    const w0 = mul(weights, valuesAt(scratch, t, u, 0));
    const w1 = mul(weights, valuesAt(scratch, t, u, 1));
    const w2 = mul(weights, valuesAt(scratch, t, u, 2));
    largest = f64x2.pmax(largest, f64x2.pmax(f64x2.abs(w0), f64x2.pmax(f64x2.abs(w1), f64x2.abs(w2))));
    for (let c = 0; c < 3; c++) {
      const a = mul(sub(get(corners, 3 * t + c), cell.center), overRadius);
      const b = mul(sub(get(corners, 3 * u + c), cell.center), overRadius);
      put(work, 2 * c, lows(a, b));
      put(work, 2 * c + 1, highs(a, b));
    }
    addSeries(work, w0, w1, w2, moments, order);
  }
  for (let n = 0; n < order; n++)
    put(moments, n, scale(get(moments, n), 1 / f64((n + 1) * (n + 2) * (n + 3))));
  return 0.5 * larger(re(largest), im(largest));
}

export function doubleArea(corners: usize, t: i32): f64 {
  const a = get(corners, 3 * t);
  return cross(sub(get(corners, 3 * t + 1), a), sub(get(corners, 3 * t + 2), a));
}

function valuesAt(scratch: usize, t: i32, u: i32, corner: i32): v128 {
  return complex(getReal(scratch + VALUES, 3 * t + corner), getReal(scratch + VALUES, 3 * u + corner));
}

/** Adds the coefficients of the series above, for the corners (x₀, y₀, x₁, y₁, x₂, y₂) at `z`. */
function addSeries(z: usize, w0: v128, w1: v128, w2: v128, moments: usize, order: i32): void {
  const zero = f64x2.splat(0);
  // pᵢ = ωᵢ·zᵢⁿ, and qᵢ is their sum after division by the first i + 1 factors.
  let p0x = w0,
    p0y = zero,
    p1x = w1,
    p1y = zero,
    p2x = w2,
    p2y = zero;
  let q0x = zero,
    q0y = zero,
    q1x = zero,
    q1y = zero,
    q2x = zero,
    q2y = zero;
  for (let n = 0; n < order; n++) {
    const sumX = add(add(p0x, p1x), p2x);
    const sumY = add(add(p0y, p1y), p2y);
    let x = v128.load(z, 0);
    let y = v128.load(z, 16);
    let next = advanceReal(q0x, q0y, x, y, sumX);
    q0y = advanceImaginary(q0x, q0y, x, y, sumY);
    q0x = next;
    next = sub(mul(p0x, x), mul(p0y, y));
    p0y = add(mul(p0x, y), mul(p0y, x));
    p0x = next;

    x = v128.load(z, 32);
    y = v128.load(z, 48);
    next = advanceReal(q1x, q1y, x, y, q0x);
    q1y = advanceImaginary(q1x, q1y, x, y, q0y);
    q1x = next;
    next = sub(mul(p1x, x), mul(p1y, y));
    p1y = add(mul(p1x, y), mul(p1y, x));
    p1x = next;

    x = v128.load(z, 64);
    y = v128.load(z, 80);
    next = advanceReal(q2x, q2y, x, y, q1x);
    q2y = advanceImaginary(q2x, q2y, x, y, q1y);
    q2x = next;
    next = sub(mul(p2x, x), mul(p2y, y));
    p2y = add(mul(p2x, y), mul(p2y, x));
    p2x = next;

    addTo(moments, n, add(lows(q2x, q2y), highs(q2x, q2y)));
  }
}
