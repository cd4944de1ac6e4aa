// The Laurent moments of a leaf of cubic triangles, and what its near field needs. Outside the leaf
//   T = Σᵥ V(z)·log(1 − v/z) + P(z),  since the quartics V add up to zero.
// The negative powers of z give the moments, mₙ = Σᵥ Σⱼ (−1)ʲ⁺¹·j!·n!/(n + j + 1)!·aⱼ·vⁿ⁺ʲ⁺¹. T vanishes far away,
// so the other powers give −P. The same holds for ∂T/∂z with V′, and for ∫T dz with ∫V dz.
import { addTo, clear, get, larger, put, scale } from '../../../wasm/assembly/complex';
import {
  addParts,
  imaginaryAt,
  isSingle,
  laneCount,
  minus,
  plus,
  product,
  putParts,
  realAt,
  splat,
  sumOfProducts,
  timesImaginary,
  timesReal,
  totalAt,
} from '../../../wasm/assembly/lanes';
import {
  COEFFICIENTS,
  CubicLeaf,
  cubicLeafOf,
  newCubicLeaf,
  OF_DERIVATIVE,
  OF_FIELD,
  OF_POTENTIAL,
  POLYNOMIAL_TERMS,
  trianglesOf,
  vertexBytes,
} from './cubic-leaf';
import {
  Draft,
  DRAFT,
  DRAFT_END,
  DRAFT_TRIANGLES,
  DRAFT_VERTICES,
  laneOf,
  listVertices,
  measureTriangles,
  sumQuartics,
  VERTEX_GROUP,
  VERTEX_GROUPS,
} from './cubic-quartics';
import { MAX_ORDER, Plan } from './plan';
import { allowsSingles } from './single-series';
import { Cell, coverPoints } from './tree';
import { gatherCorners } from './triangle-moments';
import { TWO_PI } from './vertex-logs';

/** In single precision a leaf's moments, and its near field, err by up to this many times the size of its terms. */
const MOMENT_ROUNDING = 5e-8;
const NEAR_ROUNDING = 5e-7;
/** A leaf with a shorter side, over its radius, would hardly pass that test. */
const SHORTEST_SINGLE = 1e-3;
/** This keeps the powers of a vertex near the centre from becoming subnormal. */
const LEAST_POWER = 1e-12;

// Byte offsets in the scratch block. The power sums are Σᵥ Vₘ·vᵏ, for m from 0 to 4 and k from 1 to m + 1.
const POWER_SUMS = DRAFT_END;
const MOMENTS = POWER_SUMS + 15 * 32;
const SCALED = MOMENTS + MAX_ORDER * 32;

/** The factors of aⱼ in the moments, four for each n: in double precision, and then in single. */
export const FACTOR_BYTES = MAX_ORDER * 48;

export function setMomentFactors(factors: usize, order: i32): void {
  for (let n = 0; n < order; n++) {
    let factor = -1 / f64(n + 1);
    for (let j = 1, at = usize(4 * n); j <= 4; j++, at++) {
      factor *= -f64(j) / f64(n + j + 1);
      store<f64>(factors + 8 * at, factor);
      store<f32>(factors + 4 * at, f32(factor), MAX_ORDER * 32);
    }
  }
}

function addMoments<T>(plan: Plan, group: usize, scratch: usize): void {
  const x = realAt(group, 0),
    y = imaginaryAt(group, 0);
  const terms = scratch + SCALED;
  let real = x,
    imaginary = y;
  for (let j = 0; j < 4; j++) {
    const next = timesReal<T>(real, imaginary, x, y);
    imaginary = timesImaginary<T>(real, imaginary, x, y);
    real = next;
    const ax = realAt(group, j + 2),
      ay = imaginaryAt(group, j + 2);
    putParts(terms, j, timesReal<T>(ax, ay, real, imaginary), timesImaginary<T>(ax, ay, real, imaginary));
  }
  real = splat<T>(1);
  imaginary = splat<T>(0);
  const least = splat<T>(LEAST_POWER);
  let factors = plan.factors + usize(isSingle<T>() ? MAX_ORDER * 32 : 0);
  let at = scratch + MOMENTS;
  const end = at + usize(32 * plan.order);
  do {
    const c1 = v128.load_splat<T>(factors),
      c2 = v128.load_splat<T>(factors, sizeof<T>()),
      c3 = v128.load_splat<T>(factors, 2 * sizeof<T>()),
      c4 = v128.load_splat<T>(factors, 3 * sizeof<T>());
    factors += 4 * sizeof<T>();
    const sumX = plus<T>(
      sumOfProducts<T>(c1, v128.load(terms), c2, v128.load(terms, 32)),
      sumOfProducts<T>(c3, v128.load(terms, 64), c4, v128.load(terms, 96)),
    );
    const sumY = plus<T>(
      sumOfProducts<T>(c1, v128.load(terms, 16), c2, v128.load(terms, 48)),
      sumOfProducts<T>(c3, v128.load(terms, 80), c4, v128.load(terms, 112)),
    );
    v128.store(at, plus<T>(v128.load(at), timesReal<T>(sumX, sumY, real, imaginary)));
    v128.store(at, plus<T>(v128.load(at, 16), timesImaginary<T>(sumX, sumY, real, imaginary)), 16);
    const next = timesReal<T>(real, imaginary, x, y);
    imaginary = timesImaginary<T>(real, imaginary, x, y);
    real = isSingle<T>() ? plus<T>(next, least) : next;
  } while ((at += 32) < end);
}

/** Turns a group's aⱼ into the coefficients of V, and adds to the power sums. */
function expandQuartics<T>(group: usize, scratch: usize): void {
  const x = realAt(group, 0),
    y = imaginaryAt(group, 0);
  const quartic = group + 32;
  for (let pass = 0; pass < 4; pass++) {
    let real = realAt(quartic, 4),
      imaginary = imaginaryAt(quartic, 4);
    for (let k = 3; k >= pass; k--) {
      const next = minus<T>(realAt(quartic, k), timesReal<T>(real, imaginary, x, y));
      imaginary = minus<T>(imaginaryAt(quartic, k), timesImaginary<T>(real, imaginary, x, y));
      putParts(quartic, k, (real = next), imaginary);
    }
  }
  for (let m = 0, sum = 0; m < 5; m++) {
    let real = realAt(quartic, m),
      imaginary = imaginaryAt(quartic, m);
    for (let k = 0; k <= m; k++) {
      const next = timesReal<T>(real, imaginary, x, y);
      imaginary = timesImaginary<T>(real, imaginary, x, y);
      addParts<T>(scratch + POWER_SUMS, sum++, (real = next), imaginary);
    }
    const factor = splat<T>(-reciprocal(m + 1));
    addParts<T>(quartic, 5, product<T>(real, factor), product<T>(imaginary, factor));
  }
}

const RECIPROCALS = memory.data<f64>([0, 1, 0.5, 1.0 / 3, 0.25, 0.2]);

export function reciprocal(k: i32): f64 {
  return load<f64>(RECIPROCALS + (usize(k) << 3));
}

function setPolynomials<T>(leaf: CubicLeaf, scratch: usize): void {
  const terms = leaf.polynomials;
  clear(terms, POLYNOMIAL_TERMS);
  for (let m = 0, sum = 0; m < 5; m++) {
    for (let k = 1; k <= m + 1; k++) {
      const term = scale(totalAt<T>(scratch + POWER_SUMS, sum++), reciprocal(k) * (1 / TWO_PI));
      addTo(terms, OF_POTENTIAL + m + 1 - k, scale(term, reciprocal(m + 1)));
      if (k <= m) addTo(terms, OF_FIELD + m - k, term);
      if (k < m) addTo(terms, OF_DERIVATIVE + m - 1 - k, scale(term, f64(m)));
    }
  }
}

function setLeafMoments<T>(plan: Plan, cell: Cell, draft: Draft, moments: usize, scratch: usize): void {
  clear(scratch + MOMENTS, 2 * plan.order);
  for (
    let v = 0, group = scratch + VERTEX_GROUPS;
    v < draft.vertexCount;
    v += laneCount<T>(), group += VERTEX_GROUP
  )
    addMoments<T>(plan, group, scratch);
  const unit = draft.size * cell.radius * cell.radius;
  for (let n = 0; n < plan.order; n++) put(moments, n, scale(totalAt<T>(scratch + MOMENTS, n), unit));
}

function storeLeaf<T>(plan: Plan, index: i32, draft: Draft, rounding: f64, scratch: usize): void {
  const cell = plan.sources.cell(index);
  clear(scratch + POWER_SUMS, 2 * 15);
  for (
    let v = 0, group = scratch + VERTEX_GROUPS;
    v < draft.vertexCount;
    v += laneCount<T>(), group += VERTEX_GROUP
  )
    expandQuartics<T>(group, scratch);
  const leaf = newCubicLeaf<T>(plan, index, draft.vertexCount);
  leaf.rounding = f32(rounding);
  leaf.size = draft.size;
  setPolynomials<T>(leaf, scratch);
  for (let v = 0, vertex = leaf.vertices; v < draft.vertexCount; v++, vertex += vertexBytes<T>()) {
    v128.store(vertex, scale(get(scratch + DRAFT_VERTICES, v), plan.overUnit));
    const lane = laneOf<T>(scratch + VERTEX_GROUPS, VERTEX_GROUP, v);
    for (let k: usize = 0; k < usize(COEFFICIENTS); k++) {
      store<T>(vertex + 2 * k * sizeof<T>(), load<T>(lane + 32 * k, 32), 16);
      store<T>(vertex + 2 * k * sizeof<T>(), load<T>(lane + 32 * k, 48), 16 + sizeof<T>());
    }
  }
  for (let t: usize = 0, triangles = trianglesOf<T>(leaf); t < usize(cell.count); t++)
    store<u64>(triangles + 8 * t, load<u64>(scratch + DRAFT_TRIANGLES + 8 * t));
}

/** Sums the quartics in single precision, and returns the size of their terms. That is infinite if there is no hope. */
function termsInSingles(plan: Plan, cell: Cell, draft: Draft, scratch: usize): f64 {
  const mayDo = allowsSingles(plan, cell) && draft.shortest > SHORTEST_SINGLE;
  // The areas are rounded too, by a part of the leaf's own, however flat the triangles are.
  return mayDo ? larger(sumQuartics<f32>(plan, cell, draft, scratch), 1) : Infinity;
}

function draftOf(plan: Plan, cell: Cell, scratch: usize): Draft {
  const draft = changetype<Draft>(scratch + DRAFT);
  gatherCorners(plan, cell, scratch);
  listVertices(draft, cell.count, scratch);
  return draft;
}

/** Builds a leaf, sets its disc and moments, and returns its largest area × |ω|. */
export function cubicMoments(plan: Plan, index: i32, moments: usize, scratch: usize): f64 {
  const cell = plan.sources.cell(index);
  const draft = draftOf(plan, cell, scratch);
  coverPoints(cell, scratch + DRAFT_VERTICES, draft.vertexCount, 16, 4);
  measureTriangles(plan, cell, draft, scratch);
  const terms = termsInSingles(plan, cell, draft, scratch);
  if (MOMENT_ROUNDING * terms < plan.tolerance * draft.gross) {
    setLeafMoments<f32>(plan, cell, draft, moments, scratch);
    storeLeaf<f32>(plan, index, draft, NEAR_ROUNDING * terms, scratch);
  } else {
    sumQuartics<f64>(plan, cell, draft, scratch);
    setLeafMoments<f64>(plan, cell, draft, moments, scratch);
    storeLeaf<f64>(plan, index, draft, 0, scratch);
  }
  return draft.strongest;
}

/** Builds a leaf again in double precision, if the rounding of its near field would pass the budget. */
export function sharpenLeaf(plan: Plan, index: i32, scratch: usize): void {
  const cell = plan.sources.cell(index),
    leaf = cubicLeafOf(plan, index);
  if (f64(leaf.rounding) * leaf.size * cell.radius <= plan.budget) return;
  const draft = draftOf(plan, cell, scratch);
  measureTriangles(plan, cell, draft, scratch);
  sumQuartics<f64>(plan, cell, draft, scratch);
  storeLeaf<f64>(plan, index, draft, 0, scratch);
}
