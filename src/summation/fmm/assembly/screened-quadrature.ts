// What screening changes in the exact field of a leaf's triangles. That change is weaker and smoother than the logarithm's field, so
// Gauss's rules serve: of the degree that the budget asks for, and on halves of a triangle that is too near a target.
import {
  add,
  addTo,
  complex,
  cross,
  get,
  getIndex,
  highs,
  larger,
  lows,
  mul,
  normSquared,
  putIndex,
  scale,
  smaller,
  sub,
} from '../../../wasm/assembly/complex';
import { bitsOf, lookUp } from '../../../wasm/assembly/radial-table';
import { addLanes } from './expansions';
import { DERIVATIVES, MAX_TARGET_LEAF, PLACES, Plan, POTENTIALS, SUMS } from './plan';
import {
  AFTER_POINTS,
  layRule,
  log2Of,
  POINT_BYTES,
  POINTS,
  smoothSideFor,
  squaredReachOf,
  Triangle,
  triangleOf,
} from './screened-rules';
import { addRuleInSingles, LARGEST_EXCESS, LARGEST_SQUARE } from './screened-singles';
import { LARGEST_RULE } from './screening';

/** A target is far from a triangle at this many times its radius from its centroid. */
const FAR = 1.7;
/** A rule of q points a side errs at a target in its triangle by about this times the remainder's size, over q³. On a needle, or one that is larger than R, it is over q². */
const SINGULAR_ERROR = 0.25;
/**
 * At a far target the error is this times the remainder's size, divided by the Bernstein ellipse's ratio to the power
 * of the rule's degree.
 */
const SMOOTH_ERROR = 0.5;
/** Past this many points a side, halving the triangle gains more. */
const LARGEST_SINGULAR_RULE = 5;
/** Each two halvings gain a factor of 8, so only rounding could ask for more. */
const DEEPEST = 80;

const CHOSEN = AFTER_POINTS;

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
      imaginary = alongX,
      potential = alongX;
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
      if (plan.stream)
        potential = add(
          potential,
          mul(weight, lookUp(screening.remainder, bitsOf(screening.remainder), squared)),
        );
      if (!bend) continue;
      const curved = mul(mul(weight, lookUp(bend, bendBits, squared)), lambdaSquared);
      real = add(real, mul(curved, sub(mul(x, x), mul(y, y))));
      imaginary = add(imaginary, mul(curved, mul(x, y)));
    }
    const factor = plan.potential ? 1.0 : lambda * lambda;
    addLanes(scratch + SUMS, first, second, scale(alongX, -factor), scale(alongY, factor));
    if (plan.stream) addLanes(scratch + POTENTIALS, first, second, scale(potential, -1), potential);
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
  const squared = squaredReachOf(middle, atA, atB, atC);
  const radius = sqrt(squared),
    lambda = plan.screening.lambda;
  // The remainder's part of T is about λ²r near a source, and 1/r beyond the deformation radius. The parts of a halved triangle share its budget.
  const excess =
    (triangle.gross *
      abs(cross(sub(b, a), sub(c, a))) *
      smaller(lambda * lambda * radius, 1 / radius) *
      f64(1 + depth)) /
    plan.budget;
  let side = plan.bubbles ? 2 : 1;
  const roundness = smaller(
    1,
    abs(triangle.area * cross(sub(b, a), sub(c, a))) / (squared * (0.5 + lambda * lambda * squared)),
  );
  while (
    side <= LARGEST_SINGULAR_RULE &&
    SINGULAR_ERROR * excess * (1 + lambda * radius) > f64(side * side) * (1 + f64(side - 1) * roundness)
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

/** Adds the remainder of a leaf at the targets in `subset`, for the triangles of a mask. */
export function addRemainder(
  plan: Plan,
  index: i32,
  triangles: u32,
  subset: usize,
  count: i32,
  scratch: usize,
): void {
  const cell = plan.sources.cell(index),
    screening = plan.screening;
  let mask: u64 = 0;
  for (let n = 0; n < count; n++) {
    mask |= u64(1) << u64(getIndex(subset, n));
    if (plan.potential || plan.stream)
      addTo(
        scratch + plan.potentials,
        getIndex(subset, n),
        complex(-screening.offset * screening.cell(index).circulation, 0),
      );
  }
  // The remainder's part of T is below λ²r·(1 + |ln λr|), and the targets are within a few radii.
  const size = screening.lambda * (cell.radius + cell.reach);
  if (screening.cell(index).gross * screening.lambda * size * (1 + abs(log2Of(size))) < plan.budget) return;
  for (let t = 0; t < cell.count; t++) {
    if (!((triangles >> t) & 1)) continue;
    const triangle = triangleOf(plan, plan.sources.element(cell.first + t), scratch);
    if (triangle.gross > 0)
      addPart(plan, triangle, complex(0, 0), complex(1, 0), complex(0, 1), mask, 0, scratch);
  }
}
