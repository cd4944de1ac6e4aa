// The quartics at the vertices of a leaf of cubic triangles, for as many triangles at a time as a vector has lanes.
import {
  add,
  clear,
  complex,
  cross,
  get,
  getReal,
  im,
  larger,
  normSquared,
  re,
  scale,
  smaller,
  sub,
} from '../../../wasm/assembly/complex';
import {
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
  totalAt,
} from '../../../wasm/assembly/lanes';
import { BUBBLES, COEFFICIENTS, SIGHT_BYTES, triangleAt } from './cubic-leaf';
import { LeafCounts, localVertex, SIDE_DATA } from './leaf-sides';
import { CORNERS, MAX_LEAF, Plan, VALUES } from './plan';
import { Cell } from './tree';
import { setDifferences, setQuartic, Wedge } from './wedge';

// Beside a side of length ℓ, a term of degree k has the rounding error 1e-15/ℓᵏ, and leaving it out the error ℓ.
const SHORTEST_CUBIC = 2e-4;
const SHORTEST_LINEAR = 3e-8;
const SHORTEST = 1e-30;
/** This is added to data in single precision. A tail would otherwise give subnormal numbers, which are slow. */
const BIAS = 1e-12;

/** What is known of the leaf in hand. */
@unmanaged
export class Draft extends LeafCounts {
  /** The largest datum, the shortest side, and the sum of area × largest |ω| over the triangles, with its largest term. */
  size: f64;
  shortest: f64;
  gross: f64;
  strongest: f64;
}

// A group of triangles has a vector for each part of each side, for ω at each corner, and for each bubble.
const SIDES = 0;
const AT_CORNERS = 96;
const OF_BUBBLES = 144;
const TRIANGLE_GROUP = 256;
/** A group of vertices has their place, and then their coefficients, as complex numbers in lanes. */
export const VERTEX_GROUP = 32 * (1 + COEFFICIENTS);

// Byte offsets in the scratch block
export const DRAFT = SIDE_DATA;
export const DRAFT_VERTICES = DRAFT + 64;
export const DRAFT_TRIANGLES = DRAFT_VERTICES + 16 * (3 * MAX_LEAF + 1);
const WEDGE = DRAFT_TRIANGLES + 8 * MAX_LEAF;
const RECIPROCALS = WEDGE + 256;
const TRIANGLE_GROUPS = RECIPROCALS + 96;
const CORNER_QUARTICS = TRIANGLE_GROUPS + (MAX_LEAF / 2) * TRIANGLE_GROUP;
export const VERTEX_GROUPS = CORNER_QUARTICS + 3 * 128;
export const DRAFT_END = VERTEX_GROUPS + ((3 * MAX_LEAF) / 2) * VERTEX_GROUP;

/** The address of an item's lane in the first vector of its group. */
export function laneOf<T>(groups: usize, groupBytes: usize, item: u32): usize {
  const lanes = u32(laneCount<T>());
  return groups + usize(item / lanes) * groupBytes + usize(item % lanes) * sizeof<T>();
}

export function bubblesOf(plan: Plan, cell: Cell, triangle: i32): usize {
  return plan.bubbles + usize(plan.sources.element(cell.first + triangle)) * (8 * BUBBLES);
}

/** Numbers the vertices of a leaf whose corners are in the scratch block. */
export function listVertices(draft: Draft, count: i32, scratch: usize): void {
  draft.vertexCount = 0;
  for (let corner = 0, t = 0; t < count; t++, corner += 3) {
    const triangle = triangleAt(scratch + DRAFT_TRIANGLES, t);
    triangle.a = u16(SIGHT_BYTES * localVertex(draft, scratch + DRAFT_VERTICES, scratch, corner));
    triangle.b = u16(SIGHT_BYTES * localVertex(draft, scratch + DRAFT_VERTICES, scratch, corner + 1));
    triangle.c = u16(SIGHT_BYTES * localVertex(draft, scratch + DRAFT_VERTICES, scratch, corner + 2));
  }
}

/** Measures the leaf, once it has its disc, and gives each triangle the degree that its shortest side allows. */
export function measureTriangles(plan: Plan, cell: Cell, draft: Draft, scratch: usize): void {
  const overRadius = 1 / cell.radius;
  let size = 1e-300,
    shortest = Infinity,
    gross = 0.0,
    strongest = 0.0;
  for (let t = 0; t < cell.count; t++) {
    const corners = scratch + CORNERS + usize(48 * t),
      values = scratch + VALUES + usize(24 * t),
      bubbles = bubblesOf(plan, cell, t);
    const ab = scale(sub(get(corners, 1), get(corners, 0)), overRadius),
      ac = scale(sub(get(corners, 2), get(corners, 0)), overRadius);
    const squared = smaller(smaller(normSquared(ab), normSquared(ac)), normSquared(sub(ac, ab)));
    triangleAt(scratch + DRAFT_TRIANGLES, t).degree = i16(
      squared > SHORTEST_CUBIC * SHORTEST_CUBIC
        ? 3
        : i32(squared > SHORTEST_LINEAR * SHORTEST_LINEAR) - i32(!(squared > SHORTEST * SHORTEST)),
    );
    const ofValues = f64x2.pmax(f64x2.abs(v128.load(values)), f64x2.abs(v128.load(values, 8)));
    const ofBubbles = f64x2.pmax(
      f64x2.pmax(f64x2.abs(get(bubbles, 0)), f64x2.abs(get(bubbles, 1))),
      f64x2.pmax(f64x2.abs(get(bubbles, 2)), f64x2.abs(v128.load(bubbles, 40))),
    );
    const both = f64x2.pmax(ofValues, ofBubbles);
    const largest = larger(re(both), im(both)),
      area = abs(cross(ab, ac)) / 2;
    size = larger(size, largest);
    shortest = smaller(shortest, squared);
    gross += area * largest;
    strongest = larger(strongest, area * larger(re(ofValues), im(ofValues)));
  }
  draft.size = size;
  draft.shortest = sqrt(shortest);
  draft.gross = gross / size;
  draft.strongest = strongest * cell.radius * cell.radius;
}

function putPair<T>(lane: usize, pair: v128): void {
  const converted = isSingle<T>() ? f32x4.demote_f64x2_zero(pair) : pair;
  v128.store_lane<T>(lane, converted, 0);
  v128.store_lane<T>(lane, converted, 1, 16);
}

function putData<T>(lane: usize, pair: v128, factor: f64): void {
  putPair<T>(lane, isSingle<T>() ? add(scale(pair, factor), f64x2.splat(BIAS)) : scale(pair, factor));
}

/** Fills the lanes of the triangles' groups. The last triangle fills any that are left over. */
function fillLanes<T>(plan: Plan, cell: Cell, size: f64, scratch: usize): void {
  const overRadius = 1 / cell.radius,
    overSize = 1 / size;
  for (let n = 0, end = (cell.count + laneCount<T>() - 1) & -laneCount<T>(); n < end; n++) {
    const t = min(n, cell.count - 1);
    const lane = laneOf<T>(scratch + TRIANGLE_GROUPS, TRIANGLE_GROUP, n);
    const degree = triangleAt(scratch + DRAFT_TRIANGLES, t).degree;
    const corners = scratch + CORNERS + usize(48 * t),
      values = scratch + VALUES + usize(24 * t),
      bubbles = bubblesOf(plan, cell, t);
    for (let k = 0; k < 3; k++) {
      const side = scale(sub(get(corners, k < 2 ? k + 1 : 0), get(corners, k)), overRadius);
      putPair<T>(lane + SIDES + usize(32 * k), degree < 0 ? complex(1, 0) : side);
    }
    const ofBubbles = degree === 3 ? overSize : 0;
    const mean = (getReal(values, 0) + getReal(values, 1) + getReal(values, 2)) * (1.0 / 3);
    putData<T>(lane + AT_CORNERS, degree > 0 ? v128.load(values) : f64x2.splat(mean), overSize);
    putData<T>(lane + AT_CORNERS + 16, degree > 0 ? v128.load(values, 8) : f64x2.splat(mean), overSize);
    putData<T>(lane + OF_BUBBLES, get(bubbles, 0), ofBubbles);
    putData<T>(lane + OF_BUBBLES + 32, get(bubbles, 1), ofBubbles);
    putData<T>(lane + OF_BUBBLES + 64, get(bubbles, 2), ofBubbles);
    putData<T>(lane + OF_BUBBLES + 80, v128.load(bubbles, 40), ofBubbles);
  }
}

function squareAt<T>(array: usize, index: i32): v128 {
  return sumOfProducts<T>(
    realAt(array, index),
    realAt(array, index),
    imaginaryAt(array, index),
    imaginaryAt(array, index),
  );
}

/** Writes the quartics of a group's corners. Returns the sum of their squared terms, across the leaf's diameter and over that. */
function setCornerQuartics<T>(group: usize, scratch: usize): v128 {
  const wedge = changetype<Wedge>(scratch + WEDGE);
  const sides = group + SIDES,
    values = group + AT_CORNERS,
    bubbles = group + OF_BUBBLES,
    reciprocals = scratch + RECIPROCALS;
  for (let k = 0; k < 3; k++) {
    const x = realAt(sides, k),
      y = imaginaryAt(sides, k);
    const factor = v128.div<T>(splat<T>(1), sumOfProducts<T>(x, x, y, y));
    putParts(reciprocals, k, product<T>(x, factor), product<T>(v128.neg<T>(y), factor));
  }
  wedge.cross = minus<T>(
    product<T>(realAt(sides, 0), imaginaryAt(sides, 1)),
    product<T>(imaginaryAt(sides, 0), realAt(sides, 1)),
  );
  let squares = splat<T>(0);
  for (let a = 0, b = 1, c = 2; a < 3; c = a, a++, b = 3 - a - c) {
    wedge.firstX = realAt(reciprocals, a);
    wedge.firstY = imaginaryAt(reciprocals, a);
    wedge.secondX = v128.neg<T>(realAt(reciprocals, c));
    wedge.secondY = v128.neg<T>(imaginaryAt(reciprocals, c));
    setDifferences<T>(
      wedge,
      get(values, a),
      get(values, b),
      get(values, c),
      get(bubbles, 2 * a),
      get(bubbles, 2 * a + 1),
      get(bubbles, 2 * b),
      get(bubbles, 2 * b + 1),
      get(bubbles, 2 * c),
      get(bubbles, 2 * c + 1),
      get(bubbles, 6),
    );
    const quartic = scratch + CORNER_QUARTICS + usize(128 * a);
    setQuartic<T>(wedge, quartic);
    const four = splat<T>(4);
    let sum = plus<T>(squareAt<T>(quartic, 2), product<T>(squareAt<T>(quartic, 3), four));
    sum = plus<T>(squareAt<T>(quartic, 1), product<T>(sum, four));
    squares = plus<T>(squares, plus<T>(squareAt<T>(quartic, 0), product<T>(sum, four)));
  }
  return squares;
}

function addTerm<T>(to: usize, from: usize): void {
  store<T>(to, load<T>(to) + load<T>(from));
  store<T>(to, load<T>(to, 16) + load<T>(from, 16), 16);
}

function addToVertex<T>(sight: u32, from: usize, scratch: usize): void {
  // The place comes first, and a₀ is zero.
  const to = laneOf<T>(scratch + VERTEX_GROUPS, VERTEX_GROUP, sight / SIGHT_BYTES) + 64;
  addTerm<T>(to, from);
  addTerm<T>(to + 32, from + 32);
  addTerm<T>(to + 64, from + 64);
  addTerm<T>(to + 96, from + 96);
}

/** Fills the groups of vertices with their places and their aⱼ. Returns the size of the terms, to which rounding is relative. */
export function sumQuartics<T>(plan: Plan, cell: Cell, draft: Draft, scratch: usize): f64 {
  const lanes = laneCount<T>();
  clear(scratch + VERTEX_GROUPS, ((draft.vertexCount + lanes - 1) / lanes) * (VERTEX_GROUP / 16));
  for (let v = 0; v < draft.vertexCount; v++)
    putPair<T>(
      laneOf<T>(scratch + VERTEX_GROUPS, VERTEX_GROUP, v),
      scale(sub(get(scratch + DRAFT_VERTICES, v), cell.center), 1 / cell.radius),
    );
  fillLanes<T>(plan, cell, draft.size, scratch);
  let squares = splat<T>(0);
  for (let first = 0, group = scratch + TRIANGLE_GROUPS; first < cell.count; first += lanes) {
    squares = plus<T>(squares, setCornerQuartics<T>(group, scratch));
    group += TRIANGLE_GROUP;
    for (let t = first, end = min(first + lanes, cell.count); t < end; t++) {
      const triangle = triangleAt(scratch + DRAFT_TRIANGLES, t);
      const from = scratch + CORNER_QUARTICS + usize(t - first) * sizeof<T>();
      addToVertex<T>(triangle.a, from, scratch);
      addToVertex<T>(triangle.b, from + 128, scratch);
      addToVertex<T>(triangle.c, from + 256, scratch);
    }
  }
  putParts(scratch + WEDGE, 0, squares, squares);
  return sqrt(re(totalAt<T>(scratch + WEDGE, 0)));
}
