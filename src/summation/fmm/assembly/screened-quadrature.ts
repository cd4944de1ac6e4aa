// What screening changes in the exact field and moments of a leaf's triangles. Those changes are weaker and smoother than the logarithm's
// own, so Gauss's rules serve: of the degree that the budget asks for, and on halves of a triangle that is too near a target.
import {
  add,
  addTo,
  complex,
  cross,
  get,
  getIndex,
  getReal,
  highs,
  larger,
  lows,
  mul,
  normSquared,
  putIndex,
  scale,
  smaller,
  sub,
  timesTurned,
  turn,
} from '../../../wasm/assembly/complex';
import { roughLog2 } from '../../../wasm/assembly/logarithm';
import { bitsOf, lookUp } from '../../../wasm/assembly/radial-table';
import { BUBBLES } from './cubic-leaf';
import { addLanes } from './expansions';
import { DERIVATIVES, MAX_TARGET_LEAF, PLACES, Plan, SUMS, TABLES } from './plan';
import { LARGEST_RULE, setRegularFactors } from './screening';
import { addRuleInSingles, LARGEST_EXCESS, LARGEST_SQUARE, POINT_BYTES } from './screened-singles';
import { cornerOf } from './triangle-moments';

/** A target is far from a triangle at this many times its radius from its centroid. */
const FAR = 1.7;
/** A rule of q points a side errs at a target in its triangle by about this times the remainder's size, over q³. */
const SINGULAR_ERROR = 0.25;
/** At a far target the error is this times that size, over the Bernstein ellipse's ratio to the power of the rule's degree. */
const SMOOTH_ERROR = 0.5;
/** Past this many points a side, halving the triangle gains more. */
const LARGEST_SINGULAR_RULE = 5;
/** Each two halvings gain a factor of 8, so only rounding could ask for more. */
const DEEPEST = 80;

@unmanaged
class Triangle {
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

// Byte offsets in the scratch block. The points have room for their copies in single precision.
const TRIANGLE = TABLES;
const POINTS = TRIANGLE + 128;
const CHOSEN = POINTS + 2 * POINT_BYTES * LARGEST_RULE * LARGEST_RULE;
const FACTORS = CHOSEN + 4 * (MAX_TARGET_LEAF + 4);

export function log2Of(value: f64): f64 {
  return f64(f32x4.extract_lane(roughLog2(f32x4.splat(f32(smaller(larger(value, 1e-30), 1e30)))), 0));
}

function triangleOf(plan: Plan, element: i32, scratch: usize): Triangle {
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
function layRule(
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
function smoothSideFor(plan: Plan, excess: f64, distance: f64): i32 {
  const degree = log2Of(excess) / log2Of(distance + sqrt(distance * distance - 1));
  return max(plan.bubbles ? 2 : 1, i32(ceil(0.5 * (degree + (plan.bubbles ? 2 : 1)))));
}

/** Adds the laid rule's part of Φ, or of T = −Σ w·λ²·2f′·z̄ and its derivative, at the targets of a mask. */
function addRule(plan: Plan, origin: v128, end: usize, mask: u64, scratch: usize): void {
  const screening = plan.screening,
    chosen = scratch + CHOSEN,
    lambda = screening.lambda;
  const table = plan.potential ? screening.remainder : screening.slope,
    bits = bitsOf(table);
  const bend = plan.strain ? screening.bend : 0,
    bendBits = bitsOf(screening.bend);
  const lambdaSquared = f64x2.splat(lambda * lambda);
  let count = 0;
  for (; mask; mask &= mask - 1) putIndex(chosen, count++, i32(ctz(mask)));
  for (let n = 0; n < count; n += 2) {
    const first = getIndex(chosen, n),
      second = n + 1 < count ? getIndex(chosen, n + 1) : MAX_TARGET_LEAF;
    const a = sub(get(scratch + PLACES, first), origin),
      b = n + 1 < count ? sub(get(scratch + PLACES, second), origin) : a;
    const xs = lows(a, b),
      ys = highs(a, b);
    let alongX = f64x2.splat(0),
      alongY = alongX,
      real = alongX,
      imaginary = alongX;
    for (let point = scratch + POINTS; point < end; point += POINT_BYTES) {
      const x = sub(xs, v128.load64_splat(point)),
        y = sub(ys, v128.load64_splat(point, 8)),
        weight = v128.load64_splat(point, 16);
      const squared = mul(add(mul(x, x), mul(y, y)), lambdaSquared);
      const part = mul(weight, lookUp(table, bits, squared));
      if (plan.potential) {
        alongX = add(alongX, part);
        continue;
      }
      alongX = add(alongX, mul(part, x));
      alongY = add(alongY, mul(part, y));
      if (!bend) continue;
      const curved = mul(mul(weight, lookUp(bend, bendBits, squared)), lambdaSquared);
      real = add(real, mul(curved, sub(mul(x, x), mul(y, y))));
      imaginary = add(imaginary, mul(curved, mul(x, y)));
    }
    const factor = plan.potential ? 1.0 : lambda * lambda;
    addLanes(scratch + SUMS, first, second, scale(alongX, -factor), scale(alongY, factor));
    if (bend)
      addLanes(scratch + DERIVATIVES, first, second, scale(real, -factor), scale(imaginary, 2 * factor));
  }
}

function addPart(
  plan: Plan,
  triangle: Triangle,
  a: v128,
  b: v128,
  c: v128,
  mask: u64,
  depth: i32,
  scratch: usize,
): void {
  const atA = triangle.placeOf(a),
    atB = triangle.placeOf(b),
    atC = triangle.placeOf(c);
  const middle = scale(add(atA, add(atB, atC)), 1.0 / 3),
    centroid = add(triangle.origin, middle);
  const squared = larger(
    normSquared(sub(atA, middle)),
    larger(normSquared(sub(atB, middle)), normSquared(sub(atC, middle))),
  );
  const radius = sqrt(squared),
    lambda = plan.screening.lambda;
  // The remainder's part of T is about λ²r near a source, and 1/r beyond the deformation radius.
  const excess =
    (triangle.gross * abs(cross(sub(b, a), sub(c, a))) * smaller(lambda * lambda * radius, 1 / radius)) /
    plan.budget;
  let side = plan.bubbles ? 2 : 1;
  while (
    side <= LARGEST_SINGULAR_RULE &&
    SINGULAR_ERROR * excess * (1 + lambda * radius) > f64(side * side * side)
  )
    side++;
  let far: u64 = 0,
    closest = Infinity,
    farthest = 0.0;
  for (let left = mask; left; left &= left - 1) {
    const apart = normSquared(sub(get(scratch + PLACES, i32(ctz(left))), centroid));
    const isFar = apart > FAR * FAR * squared;
    far |= left & -left & -u64(isFar);
    closest = smaller(closest, isFar ? apart : Infinity);
    farthest = larger(farthest, apart);
  }
  const reach = lambda * (sqrt(farthest) + radius);
  const isSingle = excess < LARGEST_EXCESS && reach * reach < LARGEST_SQUARE && farthest < 1e20 * squared;
  const isLast = side <= LARGEST_SINGULAR_RULE || depth === DEEPEST;
  const farSide =
    far && side > 2 ? smoothSideFor(plan, SMOOTH_ERROR * excess, sqrt(closest / squared)) : side;
  if (farSide > LARGEST_RULE || (isLast && farSide >= side)) far = 0;
  // The far targets take their rule first, and the others theirs if it is small enough.
  for (let round = 0; round < 2; round++) {
    const chosen = round === 0 ? far : isLast ? mask ^ far : 0;
    if (!chosen) continue;
    const end = layRule(plan, triangle, a, b, c, round === 0 ? farSide : side, scratch);
    if (isSingle)
      addRuleInSingles(
        plan,
        triangle.origin,
        middle,
        radius,
        triangle.gross,
        scratch + POINTS,
        end,
        chosen,
        scratch,
      );
    else addRule(plan, triangle.origin, end, chosen, scratch);
  }
  mask ^= far;
  if (isLast || !mask) return;
  // The longest side is halved.
  const ab = normSquared(sub(atA, atB)),
    bc = normSquared(sub(atB, atC)),
    ca = normSquared(sub(atC, atA));
  const isAB = ab >= bc && ab >= ca,
    isBC = !isAB && bc >= ca;
  const from = isAB ? a : isBC ? b : c,
    to = isAB ? b : isBC ? c : a,
    apex = isAB ? c : isBC ? a : b;
  const half = scale(add(from, to), 0.5);
  addPart(plan, triangle, from, half, apex, mask, depth + 1, scratch);
  addPart(plan, triangle, half, to, apex, mask, depth + 1, scratch);
}

/** Adds the remainder of a leaf at the targets in `subset`. */
export function addRemainder(plan: Plan, index: i32, subset: usize, count: i32, scratch: usize): void {
  const cell = plan.sources.cell(index),
    screening = plan.screening;
  let mask: u64 = 0;
  for (let n = 0; n < count; n++) {
    mask |= u64(1) << u64(getIndex(subset, n));
    if (plan.potential)
      addTo(
        scratch + SUMS,
        getIndex(subset, n),
        complex(-screening.offset * screening.cell(index).circulation, 0),
      );
  }
  // The remainder's part of T is below λ²r·(1 + |ln λr|), and the targets are within a few radii.
  const size = screening.lambda * (cell.radius + cell.reach);
  if (screening.cell(index).gross * screening.lambda * size * (1 + abs(log2Of(size))) < plan.budget) return;
  for (let t = 0; t < cell.count; t++) {
    const triangle = triangleOf(plan, plan.sources.element(cell.first + t), scratch);
    if (triangle.gross > 0)
      addPart(plan, triangle, complex(0, 0), complex(1, 0), complex(0, 1), mask, 0, scratch);
  }
}

export function grossOf(plan: Plan, index: i32, scratch: usize): f64 {
  const cell = plan.sources.cell(index);
  let gross = 0.0;
  for (let t = 0; t < cell.count; t++)
    gross += triangleOf(plan, plan.sources.element(cell.first + t), scratch).gross;
  return gross;
}

/** Adds ∫ω·ζⁿ·(Ĩₙ − 1) dA to a leaf's Laurent moments, as far as that shows at the distance from which they are used. */
export function screenMoments(plan: Plan, index: i32, scratch: usize): void {
  const cell = plan.sources.cell(index),
    screening = plan.screening,
    moments = plan.momentsOf(index),
    factors = scratch + FACTORS;
  const half = 0.5 * screening.lambda * cell.radius,
    quarter = half * half;
  const overBudget = 1 / (cell.radius * plan.budget);
  const octaves = log2Of(screening.cell(index).gross * overBudget);
  const left = octaves + log2Of(quarter);
  if (left <= 0) return;
  const terms = min(plan.order, i32((f64(plan.order) * left) / larger(octaves, left)) + 2);
  const gap = cell.radius * larger(0.11, (Math.LN2 * octaves) / f64(plan.order));
  for (let t = 0; t < cell.count; t++) {
    const triangle = triangleOf(plan, plan.sources.element(cell.first + t), scratch);
    const middle = scale(add(triangle.toB, triangle.toC), 1.0 / 3);
    const radius = sqrt(
      larger(
        normSquared(middle),
        larger(normSquared(sub(triangle.toB, middle)), normSquared(sub(triangle.toC, middle))),
      ),
    );
    const side = min(
      LARGEST_RULE,
      max(2, smoothSideFor(plan, triangle.gross * quarter * overBudget, 1 + gap / radius)),
    );
    const end = layRule(plan, triangle, complex(0, 0), complex(1, 0), complex(0, 1), side, scratch);
    for (let point = scratch + POINTS; point < end; point += POINT_BYTES) {
      const place = scale(add(sub(triangle.origin, cell.center), v128.load(point)), 1 / cell.radius),
        turned = turn(place);
      setRegularFactors(screening, quarter * normSquared(place), terms - 1, factors);
      let power = complex(load<f64>(point, 16), 0);
      for (let n = 0; n < terms; n++) {
        addTo(moments, n, scale(power, getReal(factors, n) - 1));
        power = timesTurned(power, place, turned);
      }
    }
  }
}
