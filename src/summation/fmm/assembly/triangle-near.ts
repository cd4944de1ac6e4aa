// The exact field of a leaf of triangles, for two targets at a time.
//
// Take an edge a → b relative to the target, with direction ê, d = a × ê, s = a · ê, Λ = log(b/a),
// and the derivatives g_t along it and g_n to its left. A triangle's T is the sum over its edges of
//   −d·conj(ê)·[(ω_b − ω_a)/2 + (ω_a − g_t·s + d·(g_n + i·g_t)/2)·Λ].
// The two sides of an inner edge leave only −conj(ê)·d²·Λ·(jump of g_n)/2.
import {
  add,
  addTo,
  complex,
  get,
  getIndex,
  getReal,
  highs,
  lows,
  mul,
  sub,
} from '../../../wasm/assembly/complex';
import { addLanes } from './expansions';
import { LOGS, PLACES, Plan, SUMS } from './plan';
import { addScreenedEdges, edgeTermsFor } from './screened-edges';
import { sliverField } from './sliver';
import { Edge, EDGE_BYTES, Leaf, triangleLeaf } from './triangle-leaf';
import { cornerOf } from './triangle-moments';
import { across, along, ANGLE, LOG, logOffset, sweep, takeLogarithms, TWO_PI, X, Y } from './vertex-logs';

function both(edge: Edge, offset: usize): v128 {
  return v128.load64_splat(changetype<usize>(edge) + offset);
}

function addEdges(leaf: Leaf, logs: usize, sums: usize, first: i32, second: i32): void {
  let real = f64x2.splat(0);
  let imaginary = real;
  let cursor = changetype<usize>(leaf.edge(0));
  for (const end = changetype<usize>(leaf.edge(leaf.innerCount)); cursor < end; cursor += EDGE_BYTES) {
    const edge = changetype<Edge>(cursor);
    const a = logs + edge.start;
    const b = logs + edge.end;
    const x = both(edge, offsetof<Edge>('x'));
    const y = both(edge, offsetof<Edge>('y'));
    const d = across(a, x, y);
    const weight = mul(mul(d, d), both(edge, offsetof<Edge>('normal')));
    const log = sub(v128.load(b, LOG), v128.load(a, LOG));
    const angle = sweep(a, b);
    real = sub(real, mul(weight, add(mul(x, log), mul(y, angle))));
    imaginary = sub(imaginary, mul(weight, sub(mul(x, angle), mul(y, log))));
  }
  const overTwoPi = f64x2.splat(1 / TWO_PI);
  for (const end = changetype<usize>(leaf.edge(leaf.edgeCount)); cursor < end; cursor += EDGE_BYTES) {
    const edge = changetype<Edge>(cursor);
    const a = logs + edge.start;
    const b = logs + edge.end;
    const x = both(edge, offsetof<Edge>('x'));
    const y = both(edge, offsetof<Edge>('y'));
    const slope = both(edge, offsetof<Edge>('along'));
    const d = across(a, x, y);
    const s = along(a, x, y);
    const factorReal = sub(
      add(both(edge, offsetof<Edge>('value')), mul(d, both(edge, offsetof<Edge>('normal')))),
      mul(slope, add(s, s)),
    );
    const factorImaginary = mul(d, slope);
    const log = sub(v128.load(b, LOG), v128.load(a, LOG));
    const angle = sweep(a, b);
    const rise = mul(mul(slope, overTwoPi), sub(along(b, x, y), s));
    const bracketReal = add(sub(mul(factorReal, log), mul(factorImaginary, angle)), rise);
    const bracketImaginary = add(mul(factorReal, angle), mul(factorImaginary, log));
    real = sub(real, mul(d, add(mul(x, bracketReal), mul(y, bracketImaginary))));
    imaginary = sub(imaginary, mul(d, sub(mul(x, bracketImaginary), mul(y, bracketReal))));
  }
  const twoPi = f64x2.splat(TWO_PI);
  addLanes(sums, first, second, mul(real, twoPi), mul(imaginary, twoPi));
}

/**
 * One lane's part of Φ = ∫ ω·ln r dA from an edge. By Green's identity with Δ[r²(ln r − 1)/4] = ln r, it is
 *   d/4·∫ ω·(2 ln r − 1) ds + g_n/4·∫ r²(ln r − 1) ds,
 * and the first terms of an inner edge's two sides cancel.
 */
function edgePotential(edge: Edge, inner: bool, a: usize, b: usize, logRadius: f64): f64 {
  const d = load<f64>(a, X) * edge.y - load<f64>(a, Y) * edge.x;
  const turns = load<f64>(b, ANGLE) - load<f64>(a, ANGLE);
  const sweptArea = d * TWO_PI * (turns - nearest(turns));
  const foot = edge.value - 2 * edge.along * (load<f64>(a, X) * edge.x + load<f64>(a, Y) * edge.y);
  let sum = (edge.normal * d * d * sweptArea) / 3;
  if (!inner) sum += 0.5 * d * foot * sweptArea;
  for (let sign = -1.0, end = a; sign < 2; sign += 2, end = b) {
    const s = load<f64>(end, X) * edge.x + load<f64>(end, Y) * edge.y;
    const log = TWO_PI * load<f64>(end, LOG) + logRadius;
    sum += sign * 0.5 * edge.normal * s * (((s * s) / 3) * (log - 4.0 / 3) + d * d * (log - 5.0 / 3));
    if (!inner)
      sum += sign * 0.25 * d * (foot * s * (2 * log - 3) + 2 * edge.along * ((s * s + d * d) * log - s * s));
  }
  return sum;
}

function addPotential(leaf: Leaf, radius: f64, logs: usize, sums: usize, target: i32): void {
  let sum = 0.0;
  for (let e = 0; e < leaf.edgeCount; e++) {
    const edge = leaf.edge(e);
    sum += edgePotential(edge, e < leaf.innerCount, logs + edge.start, logs + edge.end, logOffset(radius));
  }
  addTo(sums, target, complex(sum, 0));
}

function addSlivers(plan: Plan, leaf: Leaf, subset: usize, count: i32, scratch: usize): void {
  for (let slivers = leaf.slivers; slivers; slivers &= slivers - 1) {
    const triangle = plan.sources.element(plan.sources.cell(leaf.cell).first + ctz(slivers));
    const i = cornerOf(plan, triangle, 0);
    const j = cornerOf(plan, triangle, 1);
    const k = cornerOf(plan, triangle, 2);
    for (let n = 0; n < count; n++) {
      const target = getIndex(subset, n);
      const field = sliverField(
        get(plan.points, i),
        get(plan.points, j),
        get(plan.points, k),
        getReal(plan.values, i),
        getReal(plan.values, j),
        getReal(plan.values, k),
        get(scratch + PLACES, target),
      );
      addTo(scratch + SUMS, target, field);
    }
  }
}

/** Adds a leaf's exact field at the targets in `subset`, which is padded to an even length. Returns the mask of the triangles whose screening it has left out. */
export function addTriangles(plan: Plan, cell: i32, subset: usize, count: i32, scratch: usize): u32 {
  const leaf = triangleLeaf(plan, cell, scratch);
  const radius = plan.sources.cell(cell).radius;
  const logs = scratch + LOGS;
  const terms = plan.screening && !plan.potential ? edgeTermsFor(plan, leaf, subset, count, scratch) : -1;
  for (let n = 0; n < count; n += 2) {
    const first = getIndex(subset, n);
    const second = getIndex(subset, n + 1);
    const a = get(scratch + PLACES, first);
    const b = get(scratch + PLACES, second);
    takeLogarithms(leaf.vertices, leaf.vertexCount, radius, lows(a, b), highs(a, b), logs);
    if (plan.potential) {
      addPotential(leaf, radius, logs, scratch + SUMS, first);
      addPotential(leaf, radius, logs + 8, scratch + SUMS, second);
    } else {
      addEdges(leaf, logs, scratch + SUMS, first, second);
      if (terms > 0) addScreenedEdges(plan, leaf, terms, first, second, scratch);
    }
  }
  addSlivers(plan, leaf, subset, count, scratch);
  return terms < 0 ? u32.MAX_VALUE : leaf.slivers;
}
