// Straight segments with a linear complex density σ, as sources: T(z) = ∫ σ(ζ)/(z − ζ) ds.
// Contours and wall sheets are made of them. Φ = ∫ σ·ln r ds needs a real density.
import {
  add,
  addTo,
  clear,
  complex,
  conjugate,
  dot,
  get,
  getIndex,
  highs,
  inverse,
  larger,
  lows,
  mul,
  norm,
  normSquared,
  put,
  scale,
  sub,
  times,
  timesTurned,
  turn,
} from '../../../wasm/assembly/complex';
import { addLanes } from './expansions';
import { CORNERS, DERIVATIVES, LOGS, PLACES, Plan, SUMS, TABLES } from './plan';
import { Cell, coverPoints, describe } from './tree';
import {
  across,
  along,
  ANGLE,
  LOG,
  LOG_BYTES,
  logOffset,
  sweep,
  takeLogarithms,
  TWO_PI,
  X,
  Y,
} from './vertex-logs';

function endOf(plan: Plan, segment: i32, end: i32): v128 {
  return get(plan.points, getIndex(plan.elements, 2 * segment + end));
}

export function describeSegment(plan: Plan, segment: i32): bool {
  const a = endOf(plan, segment, 0);
  const side = sub(endOf(plan, segment, 1), a);
  const hasDensity = v128.any_true(
    f64x2.abs(v128.or(get(plan.values, 2 * segment), get(plan.values, 2 * segment + 1))),
  );
  const kept = hasDensity && norm(side) > 0;
  describe(plan.sources, segment, add(a, scale(side, 0.5)), f64x2.abs(side), kept);
  return kept;
}

/**
 * Sets a leaf's disc and moments, and returns its largest length × |σ|.
 *   ∫ ζⁿ·σ ds = length·n!/(n + 2)! · [tⁿ] (σ_a/(1 − at) + σ_b/(1 − bt)) / ((1 − at)(1 − bt))
 */
export function segmentMoments(plan: Plan, cell: Cell, moments: usize, scratch: usize): f64 {
  const ends = scratch + CORNERS;
  for (let n = 0; n < 2 * cell.count; n++)
    put(ends, n, endOf(plan, plan.sources.element(cell.first + (n >> 1)), n & 1));
  coverPoints(cell, ends, 2 * cell.count, 16, 0);
  clear(moments, plan.order);
  let largest = 0.0;
  for (let s = 0; s < cell.count; s++) {
    const segment = plan.sources.element(cell.first + s);
    const length = norm(sub(get(ends, 2 * s + 1), get(ends, 2 * s)));
    const a = scale(sub(get(ends, 2 * s), cell.center), 1 / cell.radius);
    const b = scale(sub(get(ends, 2 * s + 1), cell.center), 1 / cell.radius);
    const turnedA = turn(a);
    const turnedB = turn(b);
    let p = scale(get(plan.values, 2 * segment), length);
    let q = scale(get(plan.values, 2 * segment + 1), length);
    let g = f64x2.splat(0);
    let h = g;
    largest = larger(largest, larger(norm(p), norm(q)));
    for (let n = 0; n < plan.order; n++) {
      g = add(timesTurned(g, a, turnedA), add(p, q));
      h = add(timesTurned(h, b, turnedB), g);
      addTo(moments, n, h);
      p = timesTurned(p, a, turnedA);
      q = timesTurned(q, b, turnedB);
    }
  }
  for (let n = 0; n < plan.order; n++) put(moments, n, scale(get(moments, n), 1 / f64((n + 1) * (n + 2))));
  return largest;
}

// While a leaf is in use, each segment has a direction ê, a density and its derivative along ê, and two vertices.
const DIRECTION = 0;
const DENSITY = 16;
const SLOPE = 32;
const ENDS = 48;
const SEGMENT_BYTES = 64;

/** Lists a leaf's segments, sharing the vertices that they have in common, and returns the number of vertices. */
function listSegments(plan: Plan, cell: Cell, vertices: usize, segments: usize): i32 {
  let count = 0;
  for (let s = 0; s < cell.count; s++, segments += SEGMENT_BYTES) {
    const segment = plan.sources.element(cell.first + s);
    for (let end = 0; end < 2; end++) {
      const point = endOf(plan, segment, end);
      let vertex = 0;
      put(vertices, count, point);
      while (!i64x2.all_true(f64x2.eq(get(vertices, vertex), point))) vertex++;
      count = max(count, vertex + 1);
      store<i32>(segments + 4 * end, vertex * LOG_BYTES, ENDS);
    }
    const side = sub(endOf(plan, segment, 1), endOf(plan, segment, 0));
    const overLength = 1 / norm(side);
    const density = get(plan.values, 2 * segment);
    const slope = scale(sub(get(plan.values, 2 * segment + 1), density), overLength);
    const toPlane = plan.potential ? complex(1, 0) : conjugate(scale(side, overLength));
    v128.store(segments, scale(side, overLength), DIRECTION);
    v128.store(segments, times(density, toPlane), DENSITY);
    v128.store(segments, times(slope, toPlane), SLOPE);
  }
  return count;
}

/** With a = ê·(s − i·d) relative to the target and Λ = log(b/a): T = −conj(ê)·[(σ_a − σ′·(s − i·d))·Λ + σ′·length]. */
function addField(segments: usize, count: i32, logs: usize, sums: usize, first: i32, second: i32): void {
  const twoPi = f64x2.splat(TWO_PI);
  let real = f64x2.splat(0);
  let imaginary = real;
  for (const end = segments + usize(count) * SEGMENT_BYTES; segments < end; segments += SEGMENT_BYTES) {
    const a = logs + load<i32>(segments, ENDS);
    const b = logs + load<i32>(segments, ENDS + 4);
    const x = v128.load64_splat(segments, DIRECTION);
    const y = v128.load64_splat(segments, DIRECTION + 8);
    const slopeReal = v128.load64_splat(segments, SLOPE);
    const slopeImaginary = v128.load64_splat(segments, SLOPE + 8);
    const d = across(a, x, y);
    const s = along(a, x, y);
    const length = sub(along(b, x, y), s);
    const densityReal = sub(
      v128.load64_splat(segments, DENSITY),
      add(mul(slopeReal, s), mul(slopeImaginary, d)),
    );
    const densityImaginary = sub(
      v128.load64_splat(segments, DENSITY + 8),
      sub(mul(slopeImaginary, s), mul(slopeReal, d)),
    );
    const log = mul(twoPi, sub(v128.load(b, LOG), v128.load(a, LOG)));
    const angle = mul(twoPi, sweep(a, b));
    real = sub(real, add(sub(mul(densityReal, log), mul(densityImaginary, angle)), mul(slopeReal, length)));
    imaginary = sub(
      imaginary,
      add(add(mul(densityReal, angle), mul(densityImaginary, log)), mul(slopeImaginary, length)),
    );
  }
  addLanes(sums, first, second, real, imaginary);
}

/** Each end's density over its distance vector from the target, or 0 for a target on it. */
function poleAt(vertex: usize, density: v128): v128 {
  const offset = complex(load<f64>(vertex, X), load<f64>(vertex, Y));
  return normSquared(offset) > 1e-280 ? times(density, inverse(offset)) : f64x2.splat(0);
}

/** For the target whose lane is at `logs`: dT/dz = conj(ê)·[σ_b/b − σ_a/a − conj(ê)·σ′·Λ]. */
function derivativeOf(segments: usize, count: i32, logs: usize): v128 {
  let sum = f64x2.splat(0);
  for (const end = segments + usize(count) * SEGMENT_BYTES; segments < end; segments += SEGMENT_BYTES) {
    const a = logs + load<i32>(segments, ENDS);
    const b = logs + load<i32>(segments, ENDS + 4);
    const direction = v128.load(segments, DIRECTION);
    const slope = v128.load(segments, SLOPE);
    const atA = v128.load(segments, DENSITY);
    const length = dot(
      direction,
      complex(load<f64>(b, X) - load<f64>(a, X), load<f64>(b, Y) - load<f64>(a, Y)),
    );
    const turns = load<f64>(b, ANGLE) - load<f64>(a, ANGLE);
    const log = scale(complex(load<f64>(b, LOG) - load<f64>(a, LOG), turns - nearest(turns)), TWO_PI);
    const poles = sub(poleAt(b, add(atA, scale(slope, length))), poleAt(a, atA));
    sum = add(sum, sub(poles, times(times(slope, conjugate(direction)), log)));
  }
  return sum;
}

/** With σ₀ at the foot of the perpendicular: Φ = σ₀·[s·ln r − s + d·θ] + σ′·[r²·ln r/2 − s²/4], between the ends. */
function addPotential(
  segments: usize,
  count: i32,
  radius: f64,
  logs: usize,
  sums: usize,
  first: i32,
  second: i32,
): void {
  const offset = f64x2.splat(logOffset(radius));
  let sum = f64x2.splat(0);
  for (const end = segments + usize(count) * SEGMENT_BYTES; segments < end; segments += SEGMENT_BYTES) {
    const a = logs + load<i32>(segments, ENDS);
    const b = logs + load<i32>(segments, ENDS + 4);
    const x = v128.load64_splat(segments, DIRECTION);
    const y = v128.load64_splat(segments, DIRECTION + 8);
    const slope = v128.load64_splat(segments, SLOPE);
    const foot = sub(v128.load64_splat(segments, DENSITY), mul(slope, along(a, x, y)));
    sum = add(sum, scale(mul(mul(foot, across(a, x, y)), sweep(a, b)), TWO_PI));
    sum = add(
      sum,
      sub(
        primitive(b, along(b, x, y), foot, slope, offset),
        primitive(a, along(a, x, y), foot, slope, offset),
      ),
    );
  }
  addLanes(sums, first, second, sum, f64x2.splat(0));
}

function primitive(vertex: usize, s: v128, foot: v128, slope: v128, offset: v128): v128 {
  const log = add(scale(v128.load(vertex, LOG), TWO_PI), offset);
  const squared = along(vertex, v128.load(vertex, X), v128.load(vertex, Y));
  return add(
    mul(foot, sub(mul(s, log), s)),
    mul(slope, sub(scale(mul(squared, log), 0.5), scale(mul(s, s), 0.25))),
  );
}

/** Adds a leaf's exact field at the targets in `subset`, which is padded to an even length. */
export function addSegments(plan: Plan, cell: Cell, subset: usize, count: i32, scratch: usize): void {
  const vertices = scratch + CORNERS;
  const segments = scratch + TABLES;
  const vertexCount = listSegments(plan, cell, vertices, segments);
  for (let n = 0; n < count; n += 2) {
    const first = getIndex(subset, n);
    const second = getIndex(subset, n + 1);
    const a = get(scratch + PLACES, first);
    const b = get(scratch + PLACES, second);
    takeLogarithms(vertices, vertexCount, cell.radius, lows(a, b), highs(a, b), scratch + LOGS);
    if (plan.potential)
      addPotential(segments, cell.count, cell.radius, scratch + LOGS, scratch + SUMS, first, second);
    else addField(segments, cell.count, scratch + LOGS, scratch + SUMS, first, second);
    if (!plan.strain) continue;
    addTo(scratch + DERIVATIVES, first, derivativeOf(segments, cell.count, scratch + LOGS));
    addTo(scratch + DERIVATIVES, second, derivativeOf(segments, cell.count, scratch + LOGS + 8));
  }
}
