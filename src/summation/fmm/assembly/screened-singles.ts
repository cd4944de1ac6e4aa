// The remainder of a rule's points in single precision, four points at a time. With L = ln(x/2) + γ, each of f/s, 2f′ and 2s·f″ is
// P(s) − L·Q(s) for polynomials P and Q.
import { addTo, get, scale, sub } from '../../../wasm/assembly/complex';
import { logOfSingles } from '../../../wasm/assembly/single-logarithm';
import { DERIVATIVES, PLACES, Plan, POTENTIALS, SUMS } from './plan';
import { POINT_BYTES } from './screened-rules';

export const POLYNOMIAL_TERMS = 5;
/** Up to this s the polynomials err by 3e-6 of the remainder. So that may be this many times the budget. */
export const LARGEST_SQUARE = 3.0;
export const LARGEST_EXCESS = 5e4;

/** @param pairs The coefficients of P and Q for each power. */
function remainderAt(pairs: usize, s: v128, log: v128): v128 {
  let p = v128.load32_splat(pairs, 32),
    q = v128.load32_splat(pairs, 36);
  p = f32x4.add(f32x4.mul(p, s), v128.load32_splat(pairs, 24));
  q = f32x4.add(f32x4.mul(q, s), v128.load32_splat(pairs, 28));
  p = f32x4.add(f32x4.mul(p, s), v128.load32_splat(pairs, 16));
  q = f32x4.add(f32x4.mul(q, s), v128.load32_splat(pairs, 20));
  p = f32x4.add(f32x4.mul(p, s), v128.load32_splat(pairs, 8));
  q = f32x4.add(f32x4.mul(q, s), v128.load32_splat(pairs, 12));
  p = f32x4.add(f32x4.mul(p, s), v128.load32_splat(pairs));
  q = f32x4.add(f32x4.mul(q, s), v128.load32_splat(pairs, 4));
  return f32x4.sub(p, f32x4.mul(log, q));
}

/** The sums of the lanes of two vectors. */
function totalsOf(a: v128, b: v128): v128 {
  const halves = f32x4.add(v128.shuffle<f32>(a, b, 0, 4, 1, 5), v128.shuffle<f32>(a, b, 2, 6, 3, 7));
  return f64x2.promote_low_f32x4(f32x4.add(halves, v128.shuffle<f32>(halves, halves, 2, 3, 0, 1)));
}

/**
 * The single-precision form of `addRule`, which keeps the points from `points` to `end`. Lengths are in a power of two
 * near `radius`, from `middle`.
 * @param size The unit of the weights.
 */
export function addRuleInSingles(
  plan: Plan,
  origin: v128,
  middle: v128,
  radius: f64,
  size: f64,
  points: usize,
  end: usize,
  mask: u64,
  scratch: usize,
): void {
  const screening = plan.screening;
  const exponent = reinterpret<i64>(radius) >> 52,
    unit = reinterpret<f64>(exponent << 52),
    overUnit = 1 / unit,
    overSize = 1 / size;
  // Each group of four has its x, its y and its weights.
  const groups = end;
  let last = groups,
    count = 0;
  for (let point = points; point < end; point += POINT_BYTES, count++) {
    const place = f32x4.demote_f64x2_zero(scale(sub(v128.load(point), middle), overUnit));
    if ((count & 3) === 0) {
      v128.store(last, v128.shuffle<f32>(place, place, 0, 0, 0, 0));
      v128.store(last, v128.shuffle<f32>(place, place, 1, 1, 1, 1), 16);
      v128.store(last, f32x4.splat(0), 32);
      last += 48;
    }
    const lane = last - 48 + usize((count & 3) << 2);
    store<f32>(lane, f32x4.extract_lane(place, 0));
    store<f32>(lane, f32x4.extract_lane(place, 1), 16);
    store<f32>(lane, f32(load<f64>(point, 16) * overSize), 32);
  }
  const lambdaSquared = screening.lambda * screening.lambda,
    isPotential = plan.potential,
    hasStrain = plan.strain !== 0,
    hasStream = plan.stream !== 0;
  const toSquare = f32x4.splat(f32(lambdaSquared * unit * unit)),
    ofUnit = f32x4.splat(f32(f64(exponent - 1023) * Math.LN2 - screening.offset));
  const twoPi = f32x4.splat(f32(2 * Math.PI)),
    least = f32x4.splat(1e-30),
    octave = i32x4.splat(127);
  const pairs = screening.polynomials + (isPotential ? 0 : 8 * POLYNOMIAL_TERMS),
    factor = -size * lambdaSquared;
  for (; mask; mask &= mask - 1) {
    const target = i32(ctz(mask));
    const place = f32x4.demote_f64x2_zero(
      scale(sub(sub(get(scratch + PLACES, target), origin), middle), overUnit),
    );
    const xs = v128.shuffle<f32>(place, place, 0, 0, 0, 0),
      ys = v128.shuffle<f32>(place, place, 1, 1, 1, 1);
    let alongX = f32x4.splat(0),
      alongY = alongX,
      real = alongX,
      imaginary = alongX,
      potential = alongX;
    for (let group = groups; group < last; group += 48) {
      const x = f32x4.sub(xs, v128.load(group)),
        y = f32x4.sub(v128.load(group, 16), ys),
        weight = v128.load(group, 32);
      const squared = f32x4.add(f32x4.add(f32x4.mul(x, x), f32x4.mul(y, y)), least);
      const s = f32x4.mul(squared, toSquare),
        log = f32x4.add(f32x4.mul(logOfSingles(squared, octave), twoPi), ofUnit);
      const part = f32x4.mul(weight, remainderAt(pairs, s, log));
      alongX = f32x4.add(alongX, f32x4.mul(part, isPotential ? squared : x));
      alongY = f32x4.add(alongY, f32x4.mul(part, y));
      if (hasStream)
        potential = f32x4.add(
          potential,
          f32x4.mul(f32x4.mul(weight, squared), remainderAt(screening.polynomials, s, log)),
        );
      if (!hasStrain) continue;
      const curved = f32x4.div(f32x4.mul(weight, remainderAt(pairs + 8 * POLYNOMIAL_TERMS, s, log)), squared);
      real = f32x4.add(real, f32x4.mul(curved, f32x4.sub(f32x4.mul(x, x), f32x4.mul(y, y))));
      imaginary = f32x4.add(imaginary, f32x4.mul(curved, f32x4.mul(f32x4.add(x, x), y)));
    }
    addTo(
      scratch + SUMS,
      target,
      scale(totalsOf(alongX, alongY), factor * (isPotential ? unit * unit : unit)),
    );
    if (hasStream)
      addTo(scratch + POTENTIALS, target, scale(totalsOf(potential, potential), factor * unit * unit));
    if (hasStrain) addTo(scratch + DERIVATIVES, target, scale(totalsOf(real, imaginary), factor));
  }
}
