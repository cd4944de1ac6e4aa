// Logarithms and angles of two numbers at a time, without branches.
import { add, mul, sub } from './complex';

// V8 rebuilds a vector constant at each use; a load from memory is cheaper.
const CONSTANTS = memory.data<f64>([1, 0.125, 0.25, 1 / Math.PI, 0.5 / Math.PI, Math.LN2 / 4 / Math.PI]);
const ONE = 0;
const EIGHTH = 1;
const QUARTER = 2;
const OVER_PI = 3;
const OVER_TWO_PI = 4;
const OCTAVE = 5;

const BITS = memory.data<u64>([
  0x3ff0000000000000 - 0x3fe6a09e667f3bcd,
  0xfff0000000000000,
  0x3ff0000000000000,
  0x4330000000000000,
  0x8000000000000000,
]);
const ROUND_AT_ROOT_TWO = 0;
const EXPONENT_MASK = 1;
const UNIT_EXPONENT = 2;
const TWO_TO_52 = 3;
const SIGN = 4;

// Chebyshev interpolants in s² of atanh(s)/s for |s| ≤ 3 − √8, and of atan(s)/s for |s| ≤ √2 − 1.
const ATANH = memory.data<f64>([
  1.0000000000000002, 0.3333333333327646, 0.20000000030870807, 0.14285708010553835, 0.11111717273758953,
  0.09060967215607607, 0.08418829985340243,
]);
const ATAN = memory.data<f64>([
  1.0, -0.3333333333332844, 0.1999999999885511, -0.14285714180976467, 0.11111106180455946,
  -0.09090773074808414, 0.07689953496306857, -0.06640233930429408, 0.0568834922680901, -0.043480522157164615,
  0.021135373157693236,
]);

/** The absolute error of a difference of two logarithms or angles, in radians. */
export const LOGARITHM_ERROR: f64 = 1e-15;

function both(table: usize, index: i32): v128 {
  return v128.load64_splat(table + (usize(index) << 3));
}

function linear(table: usize, first: i32, u: v128): v128 {
  return add(both(table, first), mul(both(table, first + 1), u));
}

function cubic(table: usize, first: i32, u: v128, u2: v128): v128 {
  return add(linear(table, first, u), mul(linear(table, first + 2, u), u2));
}

function quadratic(table: usize, first: i32, u: v128, u2: v128): v128 {
  return add(linear(table, first, u), mul(both(table, first + 2), u2));
}

function exponentBits(squared: v128): v128 {
  return v128.and(i64x2.add(squared, both(BITS, ROUND_AT_ROOT_TWO)), both(BITS, EXPONENT_MASK));
}

/** 2⁵² + 1023 + n, where 2ⁿ is the power of two nearest to `squared`. */
export function octaveOf(squared: v128): v128 {
  return v128.or(i64x2.shr_u(exponentBits(squared), 52), both(BITS, TWO_TO_52));
}

// Each function comes in two halves, so that callers can run them in separate loops:
// one long chain of dependent instructions leaves most of the processor idle.

/** With r² = 2ⁿ·m and m near 1, ln m = 2·atanh s, where s = (m − 1)/(m + 1) is returned. */
export function reduceLog(squared: v128): v128 {
  const m = i64x2.add(i64x2.sub(squared, exponentBits(squared)), both(BITS, UNIT_EXPONENT));
  const one = both(CONSTANTS, ONE);
  return f64x2.div(sub(m, one), add(m, one));
}

/** ln(r/r₀)/2π, from reduceLog(r²) and octaveOf(r²) − octaveOf(r₀²). */
export function finishLog(s: v128, octaves: v128): v128 {
  const u = mul(s, s);
  const u2 = mul(u, u);
  const series = add(cubic(ATANH, 0, u, u2), mul(quadratic(ATANH, 4, u, u2), mul(u2, u2)));
  return add(mul(octaves, both(CONSTANTS, OCTAVE)), mul(mul(s, both(CONSTANTS, OVER_TWO_PI)), series));
}

/** In the first quadrant the angle of (x, y) is π/4 + 2·atan s, where s = (y − x)/(x + y + √2·r) is returned. */
export function reduceAngle(x: v128, y: v128, squared: v128): v128 {
  const ax = f64x2.abs(x);
  const ay = f64x2.abs(y);
  return f64x2.div(sub(ay, ax), add(add(ax, ay), f64x2.sqrt(add(squared, squared))));
}

/** atan2(y, x)/2π, from reduceAngle. The signs of x and y mirror the first quadrant. */
export function finishAngle(s: v128, x: v128, y: v128): v128 {
  const u = mul(s, s);
  const u2 = mul(u, u);
  const u4 = mul(u2, u2);
  const series = add(
    cubic(ATAN, 0, u, u2),
    mul(add(cubic(ATAN, 4, u, u2), mul(quadratic(ATAN, 8, u, u2), u4)), u4),
  );
  const fromAxis = sub(both(CONSTANTS, EIGHTH), mul(mul(s, both(CONSTANTS, OVER_PI)), series));
  const sign = both(BITS, SIGN);
  const upperHalf = sub(both(CONSTANTS, QUARTER), v128.xor(fromAxis, v128.and(x, sign)));
  return v128.xor(upperHalf, v128.and(y, sign));
}

const LOG2 = memory.data<f32>([1.1920929e-7, 127, 0.3466]);

/** log₂ of four single-precision numbers, within 0.01: enough to choose the order of an expansion. */
export function roughLog2(x: v128): v128 {
  const linearly = f32x4.sub(
    f32x4.mul(f32x4.convert_i32x4_s(x), v128.load32_splat(LOG2)),
    v128.load32_splat(LOG2, 4),
  );
  const fraction = f32x4.sub(linearly, f32x4.floor(linearly));
  const bulge = f32x4.sub(fraction, f32x4.mul(fraction, fraction));
  return f32x4.add(linearly, f32x4.mul(bulge, v128.load32_splat(LOG2, 8)));
}
