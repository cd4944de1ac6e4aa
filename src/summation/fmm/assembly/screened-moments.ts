// What screening adds to the Laurent moments of a leaf: ∫ω·ζⁿ·(Ĩₙ − 1) dA, where Ĩₙ = Σ ρʲ·n!/(j!·(n + j)!) with ρ = λ²|ζ|²/4.
import {
  add,
  addTo,
  complex,
  highs,
  im,
  larger,
  lows,
  mul,
  norm,
  normSquared,
  put,
  re,
  scale,
  sub,
} from '../../../wasm/assembly/complex';
import { Plan } from './plan';
import {
  AFTER_POINTS,
  layRule,
  log2Of,
  POINT_BYTES,
  POINTS,
  smoothSideFor,
  squaredReachOf,
  triangleOf,
} from './screened-rules';
import { LARGEST_RULE } from './screening';

/** The series of Ĩₙ needs no more powers in the widest cell. */
const MOST_POWERS = 16;
/** A pair of points has vectors of x, y, ρ, and the two parts of its weight times ζⁿ. */
const PAIR_BYTES = 80;
const BATCH_PAIRS = 256;
/** The moments serve at least this many radii beyond the leaf, as `WIDEST_RATIO` has it. */
const LEAST_GAP = 0.11;

/** A rule errs by this times the size of what it integrates, over the Bernstein ellipse's ratio to the power of its degree. */
const RULE_ERROR = 0.2;

// Byte offsets in the scratch block
const COEFFICIENTS = AFTER_POINTS;
const PAIRS = COEFFICIENTS + 16 * (MOST_POWERS + 2);

export function grossOf(plan: Plan, index: i32, scratch: usize): f64 {
  const cell = plan.sources.cell(index);
  let gross = 0.0;
  for (let t = 0; t < cell.count; t++)
    gross += triangleOf(plan, plan.sources.element(cell.first + t), scratch).gross;
  return gross;
}

/** Adds the first `count` points of the batch to the moments. */
function addBatch(moments: usize, terms: i32, powers: i32, count: i32, scratch: usize): void {
  const coefficients = scratch + COEFFICIENTS,
    end = scratch + PAIRS + usize((count + 1) >> 1) * PAIR_BYTES;
  for (let lane: usize = 8; count & 1 && lane < usize(PAIR_BYTES); lane += 16)
    store<f64>(end - PAIR_BYTES + lane, 0);
  for (let n = 0; n < terms; n++) {
    for (let j = 1, coefficient = 1.0; j <= powers; j++)
      put(coefficients, j, f64x2.splat((coefficient /= f64(j * (n + j)))));
    const last = coefficients + (usize(powers) << 4);
    let real = f64x2.splat(0),
      imaginary = real;
    for (let pair = scratch + PAIRS; pair < end; pair += PAIR_BYTES) {
      const x = v128.load(pair),
        y = v128.load(pair, 16),
        rho = v128.load(pair, 32),
        powerX = v128.load(pair, 48),
        powerY = v128.load(pair, 64);
      let factor = mul(v128.load(last), rho);
      for (let at = last - 16; at > coefficients; at -= 16) factor = mul(add(factor, v128.load(at)), rho);
      real = add(real, mul(factor, powerX));
      imaginary = add(imaginary, mul(factor, powerY));
      v128.store(pair, sub(mul(powerX, x), mul(powerY, y)), 48);
      v128.store(pair, add(mul(powerX, y), mul(powerY, x)), 64);
    }
    addTo(moments, n, add(lows(real, imaginary), highs(real, imaginary)));
  }
}

/** Adds as much as shows at the distance from which the moments are used. */
export function screenMoments(plan: Plan, index: i32, scratch: usize): void {
  const cell = plan.sources.cell(index),
    screening = plan.screening,
    moments = plan.momentsOf(index);
  const half = 0.5 * screening.lambda * cell.radius,
    quarter = half * half;
  const overBudget = 1 / (cell.radius * plan.budget),
    excess = screening.cell(index).gross * overBudget;
  const octaves = log2Of(excess);
  const left = octaves + log2Of(quarter);
  if (left <= 0) return;
  const terms = min(plan.order, i32((f64(plan.order) * left) / larger(octaves, left)) + 2);
  const reach = cell.radius * (1 + larger(LEAST_GAP, (Math.LN2 * octaves) / f64(plan.order)));
  let powers = 1;
  for (let next = 0.25 * excess * quarter * quarter; next > 0.2 && powers < MOST_POWERS; powers++)
    next *= quarter / f64((powers + 2) * (powers + 2));
  let count = 0;
  for (let t = 0; t < cell.count; t++) {
    const triangle = triangleOf(plan, plan.sources.element(cell.first + t), scratch);
    const origin = sub(triangle.origin, cell.center),
      middle = scale(add(triangle.toB, triangle.toC), 1.0 / 3);
    const radius = sqrt(squaredReachOf(middle, f64x2.splat(0), triangle.toB, triangle.toC));
    const distance = larger(reach - norm(add(origin, middle)), radius + reach - cell.radius);
    const side = min(
      LARGEST_RULE,
      max(2, smoothSideFor(plan, RULE_ERROR * triangle.gross * quarter * overBudget, distance / radius)),
    );
    const end = layRule(plan, triangle, complex(0, 0), complex(1, 0), complex(0, 1), side, scratch);
    for (let point = scratch + POINTS; point < end; point += POINT_BYTES) {
      const place = scale(add(origin, v128.load(point)), 1 / cell.radius);
      const lane = scratch + PAIRS + usize(count >> 1) * PAIR_BYTES + usize((count & 1) << 3);
      store<f64>(lane, re(place));
      store<f64>(lane, im(place), 16);
      store<f64>(lane, quarter * normSquared(place), 32);
      store<f64>(lane, load<f64>(point, 16), 48);
      store<f64>(lane, 0, 64);
      if (++count < 2 * BATCH_PAIRS) continue;
      addBatch(moments, terms, powers, count, scratch);
      count = 0;
    }
  }
  addBatch(moments, terms, powers, count, scratch);
}
