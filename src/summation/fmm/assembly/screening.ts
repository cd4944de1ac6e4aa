// What the FMM needs for the screened Green's function K₀(λr)/2π, with λ = 1/radius. It is the logarithm and a weaker remainder:
//   K₀(λr) = −ln r + offset + f(λ²r²).
import { complex, getReal, im, re, scale, smaller, sub } from '../../../wasm/assembly/complex';
import { bitsOf, lookUp } from '../../../wasm/assembly/radial-table';

/** A cell that is larger than this many deformation radii has no series, whose terms would cancel. It is opened or left out. */
export const WIDEST_CELL = 3.0;
/** The largest rule on a triangle has this many points a side. */
export const LARGEST_RULE = 12;

@unmanaged
export class ScreenedCell {
  /** The integral ∫ω dA, if the cell is a leaf. */
  circulation: f64;
  /** A bound on ∫|ω| dA. */
  gross: f64;
  /** The distance from its centre beyond which its field is below the budget. */
  cutoff: f64;
  /** A child's disc may be wider than its parent's, so this needs both children to have theirs. */
  hasSeries: bool;
  private gap: i32;
}

@unmanaged
export class Screening {
  lambda: f64;
  /** −ln(λ/2) − γ */
  offset: f64;
  /** Radial tables in s = x² = λ²r², of K₀(x), x·K₁(x)/2, f, 2·df/ds and 2·d²f/ds². */
  k0: usize;
  k1: usize;
  remainder: usize;
  slope: usize;
  bend: usize;
  /** (1/n!, 1/n(n + 1)) for each n. */
  factors: usize;
  /** The rules of 1 to LARGEST_RULE points a side, one after another. A point has two barycentric coordinates and its weight. */
  rules: usize;
  cells: usize;
  /** The coefficients of screened-singles.ts. */
  polynomials: usize;
  /** The `Term`s of screened-edges.ts, from the first power on. */
  edgeTerms: usize;

  cell(index: i32): ScreenedCell {
    return changetype<ScreenedCell>(this.cells + usize(index) * offsetof<ScreenedCell>());
  }

  overFactorial(n: i32): f64 {
    return getReal(this.factors, 2 * n);
  }

  rule(side: i32): usize {
    return this.rules + usize(((side - 1) * side * (2 * side - 1)) / 6) * 24;
  }
}

/** The tables of K end at this s, past which they are below 1e-27. */
const LAST_TABULATED = 4000.0;

/** K₀(x) at two values of x². Below its table it is the logarithm. */
export function zerothSingularFactor(screening: Screening, squared: v128): v128 {
  const found = lookUp(screening.k0, bitsOf(screening.k0), f64x2.pmin(squared, f64x2.splat(LAST_TABULATED)));
  const ratios = f64x2.div(squared, v128.load64_splat(screening.k0));
  if (!v128.any_true(f64x2.lt(ratios, f64x2.splat(1)))) return found;
  return sub(found, scale(complex(Math.log(smaller(1, re(ratios))), Math.log(smaller(1, im(ratios)))), 0.5));
}

/** x·K₁(x)/2 likewise. */
export function firstSingularFactor(screening: Screening, squared: v128): v128 {
  return lookUp(screening.k1, bitsOf(screening.k1), f64x2.pmin(squared, f64x2.splat(LAST_TABULATED)));
}

/** Sets kₙ = Kₙ(x)·(x/2)ⁿ for n < count. The recurrence is stable upward. */
export function setSingularFactors(screening: Screening, squared: f64, count: i32, out: usize): void {
  let before = re(zerothSingularFactor(screening, f64x2.splat(squared))),
    now = re(firstSingularFactor(screening, f64x2.splat(squared)));
  store<f64>(out, before);
  for (let n = 1; n < count; n++) {
    store<f64>(out + (usize(n) << 3), now);
    const after = 0.25 * squared * before + f64(n) * now;
    before = now;
    now = after;
  }
}

function regularSeries(quarter: f64, n: i32): f64 {
  let sum = 1.0;
  for (let k = 1, term = 1.0; term > 1e-16; k++) {
    term *= quarter / f64(k * (k + n));
    sum += term;
  }
  return sum;
}

/** Sets Ĩₙ = n!·Iₙ(x)/(x/2)ⁿ for n ≤ count, from (x/2)². The recurrence is stable downward. */
export function setRegularFactors(screening: Screening, quarter: f64, count: i32, out: usize): void {
  const factors = screening.factors;
  let after = regularSeries(quarter, count + 1);
  let now = regularSeries(quarter, count);
  for (let n = count; n > 0; n--) {
    store<f64>(out + (usize(n) << 3), now);
    const before = now + quarter * getReal(factors, 2 * n + 1) * after;
    after = now;
    now = before;
  }
  store<f64>(out, now);
}
