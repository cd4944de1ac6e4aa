// Where the branch cut from a target meets a triangle, the logarithms at the ends of a side a → b differ by k turns more than the
// angle that the side subtends. If the cut passes through, it parts one corner a from the others, and T gains 2πi·k·V(z) with
// that corner's quartic. If the target is inside, the same holds for the triangle (a, b, z), and ∂T/∂z also gains
// π·k·ω(z)·conj(z − a)/(z − a).
import {
  add,
  addTo,
  complex,
  conjugate,
  cross,
  get,
  getIndex,
  getReal,
  highs,
  im,
  inverse,
  larger,
  lows,
  mul,
  normSquared,
  put,
  putIndex,
  putReal,
  re,
  scale,
  smaller,
  sub,
  times,
  turn,
} from '../../../wasm/assembly/complex';
import { isSingle, minus, splat } from '../../../wasm/assembly/lanes';
import { cornerAfter, CubicLeaf, SIGHT_BYTES, triangleAt, trianglesOf, vertexBytes } from './cubic-leaf';
import { bubblesOf } from './cubic-quartics';
import { ANGLE, COINCIDENT } from './cubic-sights';
import { DERIVATIVES, LOGS, PLACES, Plan, SUMS, TABLES } from './plan';
import { Cell } from './tree';
import { cornerOf } from './triangle-moments';
import { TWO_PI } from './vertex-logs';
import { setDifferences, setQuartic, Wedge } from './wedge';

/** Corners that span less than half a turn are all on one side of the cut. The rest allows for rounding. */
const WIDE = 0.499;

// Byte offsets in the scratch block
const WEDGE = TABLES;
const QUARTIC = WEDGE + 256;
const OFFSETS = QUARTIC + 128;
const TURNS = OFFSETS + 48;
const SUSPECTS = TURNS + 32;

/**
 * The k of a side, from its ends' offsets and the difference of their angles. Its sense is decided in double precision, and
 * alike for the triangles on both sides, so that a target on a side is in just one of them.
 */
function turnsOf(from: v128, to: v128, difference: f64): f64 {
  let sense = cross(from, to);
  if (sense === 0) sense = im(to) !== im(from) ? im(to) - im(from) : re(from) - re(to);
  return nearest(difference - copysign<f64>(0.25, sense));
}

/** The direction that the sights give to an offset. */
function directionOf(offset: v128): v128 {
  return normSquared(offset) < COINCIDENT ? f64x2.splat(1) : offset;
}

function combined(first: v128, ofFirst: v128, second: v128, ofSecond: v128): v128 {
  return add(mul(first, ofFirst), mul(second, ofSecond));
}

/** Moves the wedge's far corner c to a + p·e₁ + q·e₂, by de Casteljau's steps. */
function narrow(wedge: Wedge, first: f64, second: f64): void {
  const p = f64x2.splat(first),
    q = f64x2.splat(second);
  wedge.d01 = combined(p, wedge.d10, q, wedge.d01);
  wedge.d02 = combined(p, wedge.d11, q, wedge.d02);
  wedge.d11 = combined(p, wedge.d20, q, wedge.d11);
  wedge.d02 = combined(p, wedge.d11, q, wedge.d02);
  wedge.d03 = combined(p, wedge.d12, q, wedge.d03);
  wedge.d12 = combined(p, wedge.d21, q, wedge.d12);
  wedge.d21 = combined(p, wedge.d30, q, wedge.d21);
  wedge.d03 = combined(p, wedge.d12, q, wedge.d03);
  wedge.d12 = combined(p, wedge.d21, q, wedge.d12);
  wedge.d03 = combined(p, wedge.d12, q, wedge.d03);
}

/** conj(e)/e */
function mirrorOf(direction: v128): v128 {
  return times(conjugate(direction), inverse(direction));
}

function fraction(value: f64): f64 {
  return smaller(1, larger(0, value));
}

/** The bubble on the side between two corners that is next to the first. */
function bubbleNear(bubbles: usize, near: i32, far: i32): v128 {
  const index = select<i32>(2 * near, 2 * far + 1, far === cornerAfter(near));
  return v128.load64_splat(bubbles + (usize(index) << 3));
}

const NO_BUBBLES = memory.data<f64>([0, 0, 0, 0, 0, 0, 0]);

/** Gives the wedge the ω of a triangle as the leaf has it, seen from the corner a. */
function describe(wedge: Wedge, plan: Plan, cell: Cell, t: i32, degree: i32, a: i32, b: i32): void {
  const c = 3 - a - b;
  const element = plan.sources.element(cell.first + t);
  let atA = getReal(plan.values, cornerOf(plan, element, a)),
    atB = getReal(plan.values, cornerOf(plan, element, b)),
    atC = getReal(plan.values, cornerOf(plan, element, c));
  if (degree === 0) atA = atB = atC = (atA + atB + atC) / 3;
  const bubbles = degree === 3 ? bubblesOf(plan, cell, t) : NO_BUBBLES;
  setDifferences<f64>(
    wedge,
    f64x2.splat(atA),
    f64x2.splat(atB),
    f64x2.splat(atC),
    bubbleNear(bubbles, a, b),
    bubbleNear(bubbles, b, a),
    bubbleNear(bubbles, b, c),
    bubbleNear(bubbles, c, b),
    bubbleNear(bubbles, c, a),
    bubbleNear(bubbles, a, c),
    v128.load64_splat(bubbles, 48),
  );
}

function termOf(quartic: usize, j: i32): v128 {
  return lows(get(quartic, 2 * j - 2), get(quartic, 2 * j - 1));
}

/** Adds 2πi·k·V for the described wedge, whose corner is a, and whose first side ends at b. */
function addCorner(
  plan: Plan,
  cell: Cell,
  k: f64,
  a: i32,
  b: i32,
  isInside: bool,
  target: i32,
  scratch: usize,
): void {
  const wedge = changetype<Wedge>(scratch + WEDGE);
  const offsets = scratch + OFFSETS,
    quartic = scratch + QUARTIC;
  const toLeaf = 1 / (cell.radius * plan.overUnit);
  const w = scale(get(offsets, a), -toLeaf);
  const first = scale(sub(get(offsets, b), get(offsets, a)), toLeaf);
  let second = scale(sub(get(offsets, 3 - a - b), get(offsets, a)), toLeaf);
  let derivative = f64x2.splat(0);
  if (isInside) {
    const overArea = 1 / cross(first, second);
    narrow(wedge, fraction(cross(w, second) * overArea), fraction(cross(first, w) * overArea));
    second = w;
    const value = re(wedge.d00) + 3 * (re(wedge.d01) + re(wedge.d02)) + re(wedge.d03);
    derivative = scale(mirrorOf(w), Math.PI * k * value);
  }
  const u = inverse(first),
    v = inverse(second);
  wedge.cross = f64x2.splat(TWO_PI * k * cross(first, second));
  wedge.firstX = lows(u, u);
  wedge.firstY = highs(u, u);
  wedge.secondX = lows(v, v);
  wedge.secondY = highs(v, v);
  setQuartic<f64>(wedge, quartic);
  let sum = f64x2.splat(0);
  if (plan.potential || plan.stream) {
    for (let j = 4; j > 0; j--) sum = times(add(sum, scale(termOf(quartic, j), 1 / f64(j + 1))), w);
    addTo(scratch + plan.potentials, target, complex(-im(times(sum, w)) * cell.radius * cell.radius, 0));
    if (plan.potential) return;
  }
  let slope = (sum = f64x2.splat(0));
  for (let j = 4; j > 0; j--) {
    const term = termOf(quartic, j);
    slope = add(times(slope, w), scale(term, f64(j)));
    sum = times(add(sum, term), w);
  }
  addTo(scratch + SUMS, target, scale(turn(sum), cell.radius));
  addTo(scratch + DERIVATIVES, target, add(derivative, turn(slope)));
}

function offsetOf<T>(leaf: CubicLeaf, sight: usize, place: v128): v128 {
  return sub(v128.load(leaf.vertices + (sight / SIGHT_BYTES) * vertexBytes<T>()), place);
}

/** Writes the offsets from a target to the triangle's corners, and the k of its sides. */
function measureCut<T>(leaf: CubicLeaf, t: i32, lane: i32, place: v128, scratch: usize): void {
  const triangle = triangleAt(trianglesOf<T>(leaf), t);
  const toA = offsetOf<T>(leaf, triangle.a, place),
    toB = offsetOf<T>(leaf, triangle.b, place),
    toC = offsetOf<T>(leaf, triangle.c, place);
  put(scratch + OFFSETS, 0, toA);
  put(scratch + OFFSETS, 1, toB);
  put(scratch + OFFSETS, 2, toC);
  const angles = scratch + LOGS + ANGLE + usize(lane) * sizeof<T>();
  const atA = f64(load<T>(angles + triangle.a)),
    atB = f64(load<T>(angles + triangle.b)),
    atC = f64(load<T>(angles + triangle.c));
  const a = directionOf(toA),
    b = directionOf(toB),
    c = directionOf(toC);
  putReal(scratch + TURNS, 0, turnsOf(a, b, atB - atA));
  putReal(scratch + TURNS, 1, turnsOf(b, c, atC - atB));
  putReal(scratch + TURNS, 2, turnsOf(c, a, atA - atC));
}

/** Most targets are vertices. Then the two sides at the target's own corner add only the term in ω(z). */
function addCutAtCorner(
  plan: Plan,
  cell: Cell,
  t: i32,
  degree: i32,
  own: i32,
  target: i32,
  scratch: usize,
): void {
  const offsets = scratch + OFFSETS,
    turns = scratch + TURNS;
  const b = cornerAfter(own),
    c = cornerAfter(b);
  const value = getReal(plan.values, cornerOf(plan, plan.sources.element(cell.first + t), own));
  const sides = add(
    scale(mirrorOf(get(offsets, b)), getReal(turns, own)),
    scale(mirrorOf(get(offsets, c)), getReal(turns, c)),
  );
  addTo(scratch + DERIVATIVES, target, scale(sides, Math.PI * value));
  if (getReal(turns, b) === 0) return;
  describe(changetype<Wedge>(scratch + WEDGE), plan, cell, t, degree, b, c);
  addCorner(plan, cell, getReal(turns, b), b, c, true, target, scratch);
}

function addCut(plan: Plan, cell: Cell, t: i32, degree: i32, target: i32, scratch: usize): void {
  const offsets = scratch + OFFSETS,
    turns = scratch + TURNS;
  const onCorners =
    i32(normSquared(get(offsets, 0)) < COINCIDENT) |
    (i32(normSquared(get(offsets, 1)) < COINCIDENT) << 1) |
    (i32(normSquared(get(offsets, 2)) < COINCIDENT) << 2);
  if (onCorners && degree > 0) return addCutAtCorner(plan, cell, t, degree, ctz(onCorners), target, scratch);
  const ab = getReal(turns, 0),
    bc = getReal(turns, 1),
    ca = getReal(turns, 2);
  const isInside = ab + bc + ca !== 0 || ab * bc * ca !== 0;
  for (let start = 0; start < 3; start++) {
    const k = getReal(turns, start),
      end = cornerAfter(start);
    if (k === 0 || (!isInside && getReal(turns, cornerAfter(end)) === 0)) continue;
    // The target may be beside one end of the side, so the wedge is taken at the other.
    const a = isInside && normSquared(get(offsets, end)) > normSquared(get(offsets, start)) ? end : start;
    describe(changetype<Wedge>(scratch + WEDGE), plan, cell, t, degree, a, start + end - a);
    addCorner(plan, cell, k, a, start + end - a, isInside, target, scratch);
  }
}

/** Corrects the sums of the targets whose sights have been taken: the first `count` of `subset`. */
export function addCuts<T>(
  plan: Plan,
  cell: Cell,
  leaf: CubicLeaf,
  subset: usize,
  count: i32,
  scratch: usize,
): void {
  const triangles = trianglesOf<T>(leaf),
    angles = scratch + LOGS + ANGLE,
    suspects = scratch + SUSPECTS;
  const wide = splat<T>(WIDE),
    inUse = count < 4 ? (1 << count) - 1 : 15;
  let found = 0;
  for (let t = 0; t < cell.count; t++) {
    const triangle = triangleAt(triangles, t);
    const a = v128.load(angles + triangle.a),
      b = v128.load(angles + triangle.b),
      c = v128.load(angles + triangle.c);
    const span = minus<T>(v128.pmax<T>(a, v128.pmax<T>(b, c)), v128.pmin<T>(a, v128.pmin<T>(b, c)));
    const isWide = v128.gt<T>(span, wide);
    const lanes = (isSingle<T>() ? i32x4.bitmask(isWide) : i64x2.bitmask(isWide)) & inUse;
    putIndex(suspects, found, (t << 4) | lanes);
    found += i32(lanes !== 0);
  }
  for (let n = 0; n < found; n++) {
    const suspect = getIndex(suspects, n);
    const t = suspect >> 4,
      degree = i32(triangleAt(triangles, t).degree);
    for (let lanes = suspect & 15; lanes && degree >= 0; lanes &= lanes - 1) {
      const target = getIndex(subset, ctz(lanes));
      measureCut<T>(leaf, t, ctz(lanes), scale(get(scratch + PLACES, target), plan.overUnit), scratch);
      addCut(plan, cell, t, degree, target, scratch);
    }
  }
}
