// A cell's Laurent series together with its derivative, at four targets at a time, in single precision.
import { add, addTo, get, getIndex, larger, mul, put, scale, sub } from '../../../wasm/assembly/complex';
import {
  demoted,
  firstPair,
  secondPair,
  sumOfProducts,
  timesImaginary,
  timesReal,
} from '../../../wasm/assembly/lanes';
import { DERIVATIVES, PLACES, Plan, SUMS, WORK } from './plan';
import { Cell } from './tree';

/** Goertzel's recurrence magnifies the rounding to about 1e-6 of the series, so a tighter tolerance needs double precision. */
const TIGHTEST_SINGLE = 2e-6;
/** The squared distances from a smaller cell, in the plan's unit, are too near the end of single precision. */
const SMALLEST_SINGLE = 1e-9;
/** This is added to the scaled coefficients. The last could otherwise be subnormal, which is slow. */
const BIAS = 1e-12;

export function allowsSingles(plan: Plan, cell: Cell): bool {
  return plan.tolerance >= TIGHTEST_SINGLE && cell.radius * plan.overUnit > SMALLEST_SINGLE;
}

function recur(term: v128, twice: v128, last: v128, squared: v128, beforeLast: v128): v128 {
  return f32x4.add(f32x4.sub(term, f32x4.mul(squared, beforeLast)), f32x4.mul(twice, last));
}

function addToTargets(sums: usize, subset: usize, real: v128, imaginary: v128, factor: v128): void {
  const first = getIndex(subset, 0),
    second = getIndex(subset, 1),
    third = getIndex(subset, 2),
    fourth = getIndex(subset, 3);
  const low = v128.shuffle<f32>(real, imaginary, 0, 4, 1, 5),
    high = v128.shuffle<f32>(real, imaginary, 2, 6, 3, 7);
  addTo(sums, first, mul(firstPair<f32>(low), factor));
  addTo(sums, second, mul(secondPair(low), factor));
  addTo(sums, third, mul(firstPair<f32>(high), factor));
  addTo(sums, fourth, mul(secondPair(high), factor));
}

/** Each entry of the work array has a coefficient of both series, over `size`. Their number is even. */
function sumBoth(cell: Cell, terms: i32, size: f64, subset: usize, count: i32, scratch: usize): void {
  const places = scratch + PLACES,
    work = scratch + WORK,
    center = cell.center;
  const overRadius = f64x2.splat(1 / cell.radius);
  const ofField = scale(overRadius, size);
  const ofDerivative = mul(ofField, f64x2.neg(overRadius));
  const end = subset + (usize(count) << 2);
  do {
    const a = mul(sub(get(places, getIndex(subset, 0)), center), overRadius),
      b = mul(sub(get(places, getIndex(subset, 1)), center), overRadius),
      c = mul(sub(get(places, getIndex(subset, 2)), center), overRadius),
      d = mul(sub(get(places, getIndex(subset, 3)), center), overRadius);
    const low = demoted(a, b),
      high = demoted(c, d);
    const outX = v128.shuffle<f32>(low, high, 0, 2, 4, 6),
      outY = v128.shuffle<f32>(low, high, 1, 3, 5, 7);
    const squared = f32x4.div(f32x4.splat(1), sumOfProducts<f32>(outX, outX, outY, outY));
    const x = f32x4.mul(outX, squared),
      y = f32x4.mul(f32x4.neg(outY), squared);
    const twice = f32x4.add(x, x);
    let evenX = f32x4.splat(0),
      evenY = evenX,
      evenSlopeX = evenX,
      evenSlopeY = evenX,
      oddX = evenX,
      oddY = evenX,
      oddSlopeX = evenX,
      oddSlopeY = evenX;
    let term = work + (usize(terms) << 4);
    do {
      term -= 32;
      oddX = recur(v128.load32_splat(term, 16), twice, evenX, squared, oddX);
      oddY = recur(v128.load32_splat(term, 20), twice, evenY, squared, oddY);
      oddSlopeX = recur(v128.load32_splat(term, 24), twice, evenSlopeX, squared, oddSlopeX);
      oddSlopeY = recur(v128.load32_splat(term, 28), twice, evenSlopeY, squared, oddSlopeY);
      evenX = recur(v128.load32_splat(term), twice, oddX, squared, evenX);
      evenY = recur(v128.load32_splat(term, 4), twice, oddY, squared, evenY);
      evenSlopeX = recur(v128.load32_splat(term, 8), twice, oddSlopeX, squared, evenSlopeX);
      evenSlopeY = recur(v128.load32_splat(term, 12), twice, oddSlopeY, squared, evenSlopeY);
    } while (term > work);
    // Each sum is b₀ − conj(w)·b₁.
    const real = f32x4.sub(evenX, sumOfProducts<f32>(x, oddX, y, oddY)),
      imaginary = f32x4.sub(evenY, timesReal<f32>(x, y, oddY, oddX)),
      slopeReal = f32x4.sub(evenSlopeX, sumOfProducts<f32>(x, oddSlopeX, y, oddSlopeY)),
      slopeImaginary = f32x4.sub(evenSlopeY, timesReal<f32>(x, y, oddSlopeY, oddSlopeX));
    const squareX = timesReal<f32>(x, y, x, y),
      squareY = f32x4.mul(twice, y);
    addToTargets(
      scratch + SUMS,
      subset,
      timesReal<f32>(real, imaginary, x, y),
      timesImaginary<f32>(real, imaginary, x, y),
      ofField,
    );
    addToTargets(
      scratch + DERIVATIVES,
      subset,
      timesReal<f32>(slopeReal, slopeImaginary, squareX, squareY),
      timesImaginary<f32>(slopeReal, slopeImaginary, squareX, squareY),
      ofDerivative,
    );
  } while ((subset += 16) < end);
}

/**
 * Adds them for the targets in `subset`, which is padded to a multiple of four.
 * With w = r/(z − c): T = Σ mₖ·wᵏ⁺¹/r and ∂T/∂z = −Σ (k + 1)·mₖ·wᵏ⁺²/r².
 */
export function addLaurentInSingles(
  cell: Cell,
  moments: usize,
  terms: i32,
  subset: usize,
  count: i32,
  scratch: usize,
): void {
  const even = (terms + 1) & ~1,
    size = larger(cell.head, 1e-300);
  const overSize = f64x2.splat(1 / size),
    bias = f64x2.splat(BIAS),
    one = f64x2.splat(1);
  let k = 0,
    factor = one;
  do {
    const moment = add(mul(get(moments, k), overSize), bias);
    put(scratch + WORK, k, demoted(moment, mul(moment, factor)));
    factor = add(factor, one);
  } while (++k < even);
  sumBoth(cell, even, size, subset, count, scratch);
}
