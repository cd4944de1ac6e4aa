// The functions of logarithm.ts for four numbers in single precision. Their errors are those of rounding.

const CONSTANTS = memory.data<f32>([1, 0.125, 0.25, 0.6931471805599453 / (4 * 3.141592653589793)]);
const ONE = 0;
const EIGHTH = 1;
const QUARTER = 2;
const OCTAVE = 3;

const BITS = memory.data<u32>([0x3f800000 - 0x3f3504f3, 0x007fffff, 0x3f3504f3, 0x80000000]);
const ROUND_AT_ROOT_TWO = 0;
const MANTISSA_MASK = 1;
const ROOT_OF_HALF = 2;
const SIGN = 3;

// Chebyshev interpolants in s² of atanh(s)/2πs for |s| ≤ 3 − √8, and of atan(s)/πs for |s| ≤ √2 − 1.
const ATANH = memory.data<f32>([0.159154962, 0.0530401886, 0.0328614446]);
const ATAN = memory.data<f32>([0.31830988, -0.106101553, 0.063579479, -0.0440811134, 0.0253893254]);

function all(table: usize, index: i32): v128 {
  return v128.load32_splat(table + (usize(index) << 2));
}

function linear(table: usize, first: i32, u: v128): v128 {
  return f32x4.add(all(table, first), f32x4.mul(all(table, first + 1), u));
}

/** 127 + n as an integer, where 2ⁿ is the power of two nearest to `squared`. */
function octaveOfSingles(squared: v128): v128 {
  return i32x4.shr_u(i32x4.add(squared, all(BITS, ROUND_AT_ROOT_TWO)), 23);
}

/** ln(r/r₀)/2π, from r², and from 127 + n where r₀² = 2ⁿ. */
export function logOfSingles(squared: v128, octave: v128): v128 {
  const mantissa = v128.and(i32x4.add(squared, all(BITS, ROUND_AT_ROOT_TWO)), all(BITS, MANTISSA_MASK));
  const m = i32x4.add(mantissa, all(BITS, ROOT_OF_HALF));
  const s = f32x4.div(f32x4.sub(m, all(CONSTANTS, ONE)), f32x4.add(m, all(CONSTANTS, ONE)));
  const u = f32x4.mul(s, s);
  const series = f32x4.add(all(ATANH, 0), f32x4.mul(linear(ATANH, 1, u), u));
  const octaves = f32x4.convert_i32x4_s(i32x4.sub(octaveOfSingles(squared), octave));
  return f32x4.add(f32x4.mul(octaves, all(CONSTANTS, OCTAVE)), f32x4.mul(s, series));
}

export function reduceAngleOfSingles(x: v128, y: v128, squared: v128): v128 {
  const ax = f32x4.abs(x);
  const ay = f32x4.abs(y);
  return f32x4.div(f32x4.sub(ay, ax), f32x4.add(f32x4.add(ax, ay), f32x4.sqrt(f32x4.add(squared, squared))));
}

export function finishAngleOfSingles(s: v128, x: v128, y: v128): v128 {
  const u = f32x4.mul(s, s);
  const u2 = f32x4.mul(u, u);
  const tail = f32x4.add(linear(ATAN, 2, u), f32x4.mul(all(ATAN, 4), u2));
  const series = f32x4.add(linear(ATAN, 0, u), f32x4.mul(tail, u2));
  const fromAxis = f32x4.sub(all(CONSTANTS, EIGHTH), f32x4.mul(s, series));
  const sign = all(BITS, SIGN);
  const upperHalf = f32x4.sub(all(CONSTANTS, QUARTER), v128.xor(fromAxis, v128.and(x, sign)));
  return v128.xor(upperHalf, v128.and(y, sign));
}
