// Real arithmetic on all lanes of a vector, in either precision: T is f32 for four lanes, or f64 for two.
// Complex numbers in lanes take two vectors, the real parts and then the imaginary ones.
import { add, get, highs, lows, put } from './complex';

export function laneCount<T>(): i32 {
  return 16 / sizeof<T>();
}

export function isSingle<T>(): bool {
  return sizeof<T>() === 4;
}

export function splat<T>(value: f64): v128 {
  return v128.splat<T>(<T>value);
}

export function plus<T>(a: v128, b: v128): v128 {
  return v128.add<T>(a, b);
}

export function minus<T>(a: v128, b: v128): v128 {
  return v128.sub<T>(a, b);
}

export function product<T>(a: v128, b: v128): v128 {
  return v128.mul<T>(a, b);
}

/** a·b + c·d */
export function sumOfProducts<T>(a: v128, b: v128, c: v128, d: v128): v128 {
  return plus<T>(product<T>(a, b), product<T>(c, d));
}

/** The real part of (ax + i·ay)·(bx + i·by). */
export function timesReal<T>(ax: v128, ay: v128, bx: v128, by: v128): v128 {
  return minus<T>(product<T>(ax, bx), product<T>(ay, by));
}

export function timesImaginary<T>(ax: v128, ay: v128, bx: v128, by: v128): v128 {
  return sumOfProducts<T>(ax, by, ay, bx);
}

export function realAt(array: usize, index: i32): v128 {
  return get(array, 2 * index);
}

export function imaginaryAt(array: usize, index: i32): v128 {
  return get(array, 2 * index + 1);
}

export function putParts(array: usize, index: i32, real: v128, imaginary: v128): void {
  put(array, 2 * index, real);
  put(array, 2 * index + 1, imaginary);
}

export function addParts<T>(array: usize, index: i32, real: v128, imaginary: v128): void {
  putParts(array, index, plus<T>(realAt(array, index), real), plus<T>(imaginaryAt(array, index), imaginary));
}

/** The sum of a complex number's lanes, as one complex number in double precision. */
export function totalAt<T>(array: usize, index: i32): v128 {
  const real = realAt(array, index),
    imaginary = imaginaryAt(array, index);
  if (!isSingle<T>()) return add(lows(real, imaginary), highs(real, imaginary));
  const pairs = f32x4.add(
    v128.shuffle<f32>(real, imaginary, 0, 4, 1, 5),
    v128.shuffle<f32>(real, imaginary, 2, 6, 3, 7),
  );
  return f64x2.promote_low_f32x4(f32x4.add(pairs, highs(pairs, pairs)));
}

/** Four numbers in single precision, from two pairs in double. */
export function demoted(first: v128, second: v128): v128 {
  return lows(f32x4.demote_f64x2_zero(first), f32x4.demote_f64x2_zero(second));
}

/** The first two lanes in double precision. */
export function firstPair<T>(lanes: v128): v128 {
  return isSingle<T>() ? f64x2.promote_low_f32x4(lanes) : lanes;
}

/** The last two of four. */
export function secondPair(lanes: v128): v128 {
  return f64x2.promote_low_f32x4(highs(lanes, lanes));
}
