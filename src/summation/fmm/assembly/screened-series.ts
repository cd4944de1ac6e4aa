// The series of the screened Green's function, and their translations by Graf's addition theorem. With κ = λ/2, and for negative n
// the conjugates,
//   𝐼ₙ(z) = Iₙ(λ|z|)·e^(inθ),   𝐾ₙ(z) = Kₙ(λ|z|)·e^(−inθ),
//   2πψ = Σ Mₙ·𝐾ₙ(z − c) beyond a source cell,   2πψ = Σ Lₙ·𝐼ₙ(z − c) within a target cell.
// A cell of radius a keeps mₙ = n!·Mₙ/(κa)ⁿ or Lₙ·(κa)ⁿ, for n ≥ 0. As λ → 0 the mₙ become the Laurent moments.
// Each translation turns its line onto the real axis, so that its factors are real. The terms of negative n are the weaker by
// powers of s² = (κ × length)², and most are left out.
import {
  add,
  addTo,
  complex,
  conjugate,
  get,
  getReal,
  larger,
  norm,
  put,
  putReal,
  scale,
  sub,
  times,
  timesTurned,
  turn,
} from '../../../wasm/assembly/complex';
import { MAX_ORDER, Plan, TABLES } from './plan';
import { setRegularFactors, setSingularFactors } from './screening';
import { Cell } from './tree';

// Byte offsets in the scratch block
const TURNED = TABLES;
const FACTORS = TURNED + 16 * (MAX_ORDER + 8);

/** A cell of one target has no size, and its series needs one. */
export function unitOf(plan: Plan, cell: Cell): f64 {
  return larger(cell.radius, 1e-30 * plan.sources.cell(0).radius);
}

/** The number of powers of s² that matter. Power j weighs at most s^2j/(2j − 1)! beside a main term. */
function mirroredTerms(plan: Plan, squared: f64): i32 {
  let count = 0;
  for (let weight = squared; weight > 0.01 * plan.tolerance && count < plan.order; count++)
    weight *= squared / f64((2 * count + 2) * (2 * count + 3));
  return count;
}

/** Sets coefficient n times stepⁿ, and with `isMoment` over n!. */
function setTurned(plan: Plan, from: usize, count: i32, step: v128, isMoment: bool, out: usize): void {
  const turned = turn(step);
  let power = complex(1, 0);
  for (let n = 0; n < count; n++) {
    const term = times(get(from, n), power);
    put(out, n, isMoment ? scale(term, plan.screening.overFactorial(n)) : term);
    power = timesTurned(power, step, turned);
  }
}

/** Σ termsₙ·factors[first + stride·n] over n < count. */
function weightedSum(terms: usize, count: i32, factors: usize, first: i32, stride: i32): v128 {
  let even = f64x2.splat(0),
    odd = even;
  let factor = factors + (usize(first) << 3);
  const step = usize(stride << 3);
  const end = terms + (usize(count) << 4);
  for (; terms + 16 < end; terms += 32, factor += 2 * step) {
    even = add(even, f64x2.mul(v128.load(terms), v128.load64_splat(factor)));
    odd = add(odd, f64x2.mul(v128.load(terms, 16), v128.load64_splat(factor + step)));
  }
  if (terms < end) even = add(even, f64x2.mul(v128.load(terms), v128.load64_splat(factor)));
  return add(even, odd);
}

/** Sets Iₙ(λ·distance)/(κ·unit)ⁿ for n ≤ count. */
function setShiftFactors(plan: Plan, distance: f64, unit: f64, count: i32, out: usize): void {
  const screening = plan.screening,
    half = 0.5 * screening.lambda * distance,
    ratio = distance / unit;
  setRegularFactors(screening, half * half, count, out);
  for (let n = 0, power = 1.0; n <= count; n++, power *= ratio)
    putReal(out, n, getReal(out, n) * power * screening.overFactorial(n));
}

function directionOf(offset: v128, distance: f64): v128 {
  return distance > 0 ? scale(offset, 1 / distance) : complex(1, 0);
}

function squaredSizeOf(plan: Plan, length: f64): f64 {
  const half = 0.5 * plan.screening.lambda * length;
  return half * half;
}

/** Adds a child's moments to its parent's: M′ₙ = Σ Mₖ·𝐼ₙ₋ₖ(child − parent). */
export function shiftMultipole(
  plan: Plan,
  child: Cell,
  moments: usize,
  parent: Cell,
  out: usize,
  scratch: usize,
): void {
  const order = plan.order,
    turned = scratch + TURNED,
    factors = scratch + FACTORS;
  const offset = sub(child.center, parent.center),
    distance = norm(offset),
    direction = directionOf(offset, distance);
  const squared = squaredSizeOf(plan, parent.radius),
    mirrored = min(mirroredTerms(plan, squared), 8);
  setTurned(plan, moments, order, scale(conjugate(direction), child.radius / parent.radius), true, turned);
  setShiftFactors(plan, distance, parent.radius, order + mirrored, factors);
  let power = complex(1, 0);
  for (let n = 0; n < order; n++) {
    let sum = weightedSum(turned, n + 1, factors, n, -1);
    for (let j = 1, weight = squared; j <= mirrored && j < order; j++, weight *= squared) {
      sum = add(sum, scale(conjugate(get(turned, j)), weight * getReal(factors, n + j)));
      if (n + j < order) sum = add(sum, scale(get(turned, n + j), weight * getReal(factors, j)));
    }
    addTo(out, n, scale(times(sum, power), 1 / plan.screening.overFactorial(n)));
    power = times(power, direction);
  }
}

/**
 * Adds to the first `count` coefficients of the local series at a place: Lₘ = (−1)ᵐ·Σ Mₙ·𝐾ₙ₊ₘ(offset).
 * @param offset From the source's centre to that place.
 * @param unit The radius to which they are scaled.
 */
export function multipoleToLocal(
  plan: Plan,
  index: i32,
  terms: i32,
  offset: v128,
  unit: f64,
  count: i32,
  out: usize,
  scratch: usize,
): void {
  const turned = scratch + TURNED,
    factors = scratch + FACTORS;
  const distance = norm(offset),
    inverse = scale(conjugate(offset), 1 / (distance * distance));
  const squared = squaredSizeOf(plan, distance),
    mirrored = mirroredTerms(plan, squared);
  setTurned(
    plan,
    plan.momentsOf(index),
    terms,
    scale(inverse, plan.sources.cell(index).radius),
    true,
    turned,
  );
  setSingularFactors(plan.screening, 4 * squared, terms + count, factors);
  const step = scale(inverse, -unit);
  let power = complex(1, 0);
  for (let m = 0, ofAll = 1.0; m < count; m++, ofAll *= squared) {
    let mirror = f64x2.splat(0);
    for (let j = 1, weight = squared; j < m && j <= mirrored && j < terms; j++, weight *= squared)
      mirror = add(mirror, scale(get(turned, j), weight * getReal(factors, m - j)));
    const from = max(m, 1);
    if (m <= mirrored && from < terms)
      mirror = add(
        mirror,
        scale(weightedSum(turned + (usize(from) << 4), terms - from, factors, from - m, 1), ofAll),
      );
    addTo(out, m, times(add(weightedSum(turned, terms, factors, m, 1), conjugate(mirror)), power));
    power = times(power, step);
  }
}

/** Adds the coefficients from `first` to before `end` at a place, from a local series of `order` terms: L′ₖ = Σ Lₘ·𝐼ₘ₋ₖ(place − centre). */
export function shiftLocal(
  plan: Plan,
  parent: Cell,
  series: usize,
  order: i32,
  place: v128,
  unit: f64,
  first: i32,
  end: i32,
  out: usize,
  scratch: usize,
): void {
  const turned = scratch + TURNED,
    factors = scratch + FACTORS,
    radius = unitOf(plan, parent);
  const offset = sub(place, parent.center),
    distance = norm(offset),
    direction = directionOf(offset, distance);
  // The mean of a periodic cell makes L₀ as large as 1/s², so one more power counts.
  const squared = squaredSizeOf(plan, radius),
    mirrored = mirroredTerms(plan, squared) + 1;
  setTurned(plan, series, order, direction, false, turned);
  setShiftFactors(plan, distance, radius, order + 2, factors);
  const step = scale(conjugate(direction), unit / radius);
  let power = complex(1, 0);
  for (let k = 0, ofAll = 1.0; k < end; k++, ofAll *= squared) {
    if (k >= first) {
      let sum = weightedSum(turned + (usize(k) << 4), order - k, factors, 0, 1);
      for (let j = 1, weight = squared; j <= k && j <= mirrored; j++, weight *= squared)
        sum = add(sum, scale(get(turned, k - j), weight * getReal(factors, j)));
      if (k <= mirrored)
        sum = add(
          sum,
          scale(conjugate(weightedSum(turned + 16, min(order - 1, order + 2 - k), factors, k + 1, 1)), ofAll),
        );
      addTo(out, k, times(sum, power));
    }
    power = times(power, step);
  }
}
