// Laurent (multipole) and Taylor (local) series of T(z) = ∫ ω(ζ)/(z − ζ) dA, scaled by the radius r of their cell:
//   outside a source cell  T = Σ mₖ·rᵏ/(z − c)ᵏ⁺¹,  with mₖ = ∫ ω·((ζ − c)/r)ᵏ dA
//   inside a target cell   T = Σ tₗ·((z − c)/r)ˡ
import {
  add,
  addTo,
  complex,
  get,
  getIndex,
  highs,
  inverse,
  lows,
  mul,
  normSquared,
  put,
  re,
  scale,
  sub,
  times,
  timesTurned,
  turn,
} from '../../../wasm/assembly/complex';
import { Cell } from './tree';

/** M2M: adds a child's moments to its parent's: Mₙ = Σ C(n, k)·δⁿ⁻ᵏ·ρᵏ·mₖ, by Pascal's rule. */
export function shiftLaurent(
  child: Cell,
  from: usize,
  parent: Cell,
  to: usize,
  order: i32,
  work: usize,
): void {
  const shift = scale(sub(child.center, parent.center), 1 / parent.radius);
  const turned = turn(shift);
  const ratio = child.radius / parent.radius;
  let power = 1.0;
  for (let k = 0; k < order; k++, power *= ratio) put(work, k, scale(get(from, k), power));
  // Each pass leaves one finished moment at the front; two passes share their loads.
  for (let n = 0; n < order; n += 2) {
    let previous = get(work, 1);
    let once = add(previous, timesTurned(get(work, 0), shift, turned));
    addTo(to, n, get(work, 0));
    addTo(to, n + 1, once);
    for (let k = 2; k < order - n; k++) {
      const current = get(work, k);
      const next = add(current, timesTurned(previous, shift, turned));
      put(work, k - 2, add(next, timesTurned(once, shift, turned)));
      previous = current;
      once = next;
    }
  }
}

/** L2L: writes a parent's Taylor series about its child's centre, by repeated synthetic division. */
export function shiftTaylor(parent: Cell, from: usize, child: Cell, to: usize, order: i32): void {
  const shift = scale(sub(child.center, parent.center), 1 / parent.radius);
  const turned = turn(shift);
  for (let l = 0; l < order; l++) put(to, l, get(from, l));
  for (let pass = 0; pass < order - 1; pass++) {
    for (let l = order - 2 - pass; l < order - 1; l++)
      addTo(to, l, timesTurned(get(to, l + 1), shift, turned));
  }
  const ratio = child.radius / parent.radius;
  let power = 1.0;
  for (let l = 0; l < order; l++, power *= ratio) put(to, l, scale(get(to, l), power));
}

/**
 * Adds `terms` moments to the first `outputs` Taylor coefficients, both rounded up (to 2 and to 4):
 *   tₗ += (−r_t/D)ˡ/D · Σₖ C(k + l, k)·mₖ·(r_s/D)ᵏ,  where D is the offset of c_t from c_s.
 * This is M2L. The sum over k is the (l + 1)-fold suffix sum of its terms, so it takes additions alone.
 */
export function laurentToTaylor(
  source: Cell,
  moments: usize,
  terms: i32,
  target: Cell,
  offset: v128,
  taylor: usize,
  outputs: i32,
  work: usize,
): void {
  const reciprocal = inverse(offset);
  const inward = scale(reciprocal, source.radius);
  let step = times(inward, inward);
  // Even and odd powers advance together: (real, imaginary) hold the parts of both.
  let real = lows(complex(1, 0), inward);
  let imaginary = highs(complex(1, 0), inward);
  let stepReal = lows(step, step);
  let stepImaginary = highs(step, step);
  let top = work;
  for (let k = 0; k < terms; k += 2, top += 32) {
    const x = lows(get(moments, k), get(moments, k + 1));
    const y = highs(get(moments, k), get(moments, k + 1));
    const productReal = sub(mul(x, real), mul(y, imaginary));
    const productImaginary = add(mul(x, imaginary), mul(y, real));
    put(top, 0, lows(productReal, productImaginary));
    put(top, 1, highs(productReal, productImaginary));
    const nextReal = sub(mul(real, stepReal), mul(imaginary, stepImaginary));
    imaginary = add(mul(real, stepImaginary), mul(imaginary, stepReal));
    real = nextReal;
  }

  const outward = scale(reciprocal, -target.radius);
  const second = times(reciprocal, outward);
  step = times(outward, outward);
  stepReal = lows(step, step);
  stepImaginary = highs(step, step);
  real = lows(reciprocal, second);
  imaginary = highs(reciprocal, second);
  for (let l = 0; l < outputs; l += 4) {
    let s0 = f64x2.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    let term = top;
    do {
      term -= 32;
      s0 = add(s0, v128.load(term, 16));
      s1 = add(s1, s0);
      s2 = add(s2, s1);
      s3 = add(s3, s2);
      v128.store(term, s3, 16);
      s0 = add(s0, v128.load(term));
      s1 = add(s1, s0);
      s2 = add(s2, s1);
      s3 = add(s3, s2);
      v128.store(term, s3);
    } while (term > work);
    addProducts(taylor, l, l + 1, lows(s0, s1), highs(s0, s1), real, imaginary);
    const nextReal = sub(mul(real, stepReal), mul(imaginary, stepImaginary));
    const nextImaginary = add(mul(real, stepImaginary), mul(imaginary, stepReal));
    addProducts(taylor, l + 2, l + 3, lows(s2, s3), highs(s2, s3), nextReal, nextImaginary);
    real = sub(mul(nextReal, stepReal), mul(nextImaginary, stepImaginary));
    imaginary = add(mul(nextReal, stepImaginary), mul(nextImaginary, stepReal));
  }
}

/** Adds the two complex numbers whose parts are the lanes of `real` and `imaginary` to entries i and j. */
export function addLanes(array: usize, i: i32, j: i32, real: v128, imaginary: v128): void {
  addTo(array, i, lows(real, imaginary));
  addTo(array, j, highs(real, imaginary));
}

/** Does what addLanes does, for the products (ax + i·ay)·(bx + i·by). */
export function addProducts(array: usize, i: i32, j: i32, ax: v128, ay: v128, bx: v128, by: v128): void {
  addLanes(array, i, j, sub(mul(ax, bx), mul(ay, by)), add(mul(ax, by), mul(ay, bx)));
}

function recur(term: v128, twice: v128, last: v128, squared: v128, beforeLast: v128): v128 {
  return add(sub(term, mul(squared, beforeLast)), mul(twice, last));
}

/**
 * Adds a cell's series to `sums` at the places listed in `subset`, four at a time: the list is
 * padded to a multiple of four. `laurent` tells the kind of series.
 */
export function sumSeries(
  cell: Cell,
  series: usize,
  terms: i32,
  laurent: bool,
  places: usize,
  subset: usize,
  count: i32,
  sums: usize,
): void {
  const radius = f64x2.splat(cell.radius);
  const overRadius = f64x2.splat(1 / cell.radius);
  for (let n = 0; n < count; n += 4) {
    const a = sub(get(places, getIndex(subset, n)), cell.center);
    const b = sub(get(places, getIndex(subset, n + 1)), cell.center);
    const c = sub(get(places, getIndex(subset, n + 2)), cell.center);
    const d = sub(get(places, getIndex(subset, n + 3)), cell.center);
    let x0 = lows(a, b);
    let y0 = highs(a, b);
    let x1 = lows(c, d);
    let y1 = highs(c, d);
    let factor0 = overRadius;
    let factor1 = overRadius;
    if (laurent) {
      factor0 = f64x2.div(radius, add(mul(x0, x0), mul(y0, y0)));
      factor1 = f64x2.div(radius, add(mul(x1, x1), mul(y1, y1)));
      y0 = f64x2.neg(y0);
      y1 = f64x2.neg(y1);
    }
    x0 = mul(x0, factor0);
    y0 = mul(y0, factor0);
    x1 = mul(x1, factor1);
    y1 = mul(y1, factor1);

    // Goertzel's recurrence, bₖ = aₖ + 2x·bₖ₊₁ − |w|²·bₖ₊₂, has a shorter chain than Horner's.
    const twice0 = add(x0, x0);
    const twice1 = add(x1, x1);
    const squared0 = add(mul(x0, x0), mul(y0, y0));
    const squared1 = add(mul(x1, x1), mul(y1, y1));
    let term = series + (usize((terms - 1) & ~1) << 4);
    let evenReal0 = v128.load64_splat(term),
      evenImaginary0 = v128.load64_splat(term, 8);
    let oddReal0 = v128.load64_splat(term, 16),
      oddImaginary0 = v128.load64_splat(term, 24);
    let oddReal1 = oddReal0,
      oddImaginary1 = oddImaginary0;
    let evenReal1 = add(evenReal0, mul(twice1, oddReal1)),
      evenImaginary1 = add(evenImaginary0, mul(twice1, oddImaginary1));
    evenReal0 = add(evenReal0, mul(twice0, oddReal0));
    evenImaginary0 = add(evenImaginary0, mul(twice0, oddImaginary0));
    while (term > series) {
      term -= 32;
      oddReal0 = recur(v128.load64_splat(term, 16), twice0, evenReal0, squared0, oddReal0);
      oddReal1 = recur(v128.load64_splat(term, 16), twice1, evenReal1, squared1, oddReal1);
      oddImaginary0 = recur(v128.load64_splat(term, 24), twice0, evenImaginary0, squared0, oddImaginary0);
      oddImaginary1 = recur(v128.load64_splat(term, 24), twice1, evenImaginary1, squared1, oddImaginary1);
      evenReal0 = recur(v128.load64_splat(term), twice0, oddReal0, squared0, evenReal0);
      evenReal1 = recur(v128.load64_splat(term), twice1, oddReal1, squared1, evenReal1);
      evenImaginary0 = recur(v128.load64_splat(term, 8), twice0, oddImaginary0, squared0, evenImaginary0);
      evenImaginary1 = recur(v128.load64_splat(term, 8), twice1, oddImaginary1, squared1, evenImaginary1);
    }
    // The sum is b₀ − conj(w)·b₁.
    const real0 = sub(evenReal0, add(mul(x0, oddReal0), mul(y0, oddImaginary0)));
    const imaginary0 = sub(evenImaginary0, sub(mul(x0, oddImaginary0), mul(y0, oddReal0)));
    const real1 = sub(evenReal1, add(mul(x1, oddReal1), mul(y1, oddImaginary1)));
    const imaginary1 = sub(evenImaginary1, sub(mul(x1, oddImaginary1), mul(y1, oddReal1)));
    if (laurent) {
      addProducts(
        sums,
        getIndex(subset, n),
        getIndex(subset, n + 1),
        real0,
        imaginary0,
        mul(x0, overRadius),
        mul(y0, overRadius),
      );
      addProducts(
        sums,
        getIndex(subset, n + 2),
        getIndex(subset, n + 3),
        real1,
        imaginary1,
        mul(x1, overRadius),
        mul(y1, overRadius),
      );
    } else {
      addLanes(sums, getIndex(subset, n), getIndex(subset, n + 1), real0, imaginary0);
      addLanes(sums, getIndex(subset, n + 2), getIndex(subset, n + 3), real1, imaginary1);
    }
  }
}

/** Writes the series of dT/dz, which has one more term, and a zero to pad it. */
export function differentiateLaurent(cell: Cell, moments: usize, terms: i32, to: usize): void {
  const step = -1 / cell.radius;
  put(to, 0, f64x2.splat(0));
  for (let k = 1; k <= terms; k++) put(to, k, scale(get(moments, k - 1), f64(k) * step));
  put(to, terms + 1, f64x2.splat(0));
}

/** Writes the series of dT/dz, with a zero as its last term. */
export function differentiateTaylor(cell: Cell, taylor: usize, terms: i32, to: usize): void {
  const step = 1 / cell.radius;
  for (let l = 1; l < terms; l++) put(to, l - 1, scale(get(taylor, l), f64(l) * step));
  put(to, terms - 1, f64x2.splat(0));
}

/** Φ(z) = ∫ ω·ln|z − ζ| dA = Re[m₀·ln(z − c) − Σ mₖ·(r/(z − c))ᵏ/k], whose complex derivative is T. */
export function laurentPotential(cell: Cell, moments: usize, terms: i32, z: v128): f64 {
  const offset = sub(z, cell.center);
  const w = scale(inverse(offset), cell.radius);
  const turned = turn(w);
  let sum = f64x2.splat(0);
  for (let k = terms - 1; k > 0; k--)
    sum = timesTurned(add(sum, scale(get(moments, k), 1 / f64(k))), w, turned);
  return 0.5 * re(get(moments, 0)) * Math.log(normSquared(offset)) - re(sum);
}

/** Φ(z) − Φ(c) = Re Σ tₗ·r·((z − c)/r)ˡ⁺¹/(l + 1) */
export function taylorPotential(cell: Cell, taylor: usize, terms: i32, z: v128): f64 {
  const w = scale(sub(z, cell.center), 1 / cell.radius);
  const turned = turn(w);
  let sum = f64x2.splat(0);
  for (let l = terms; l > 0; l--)
    sum = timesTurned(add(sum, scale(get(taylor, l - 1), 1 / f64(l))), w, turned);
  return cell.radius * re(sum);
}
