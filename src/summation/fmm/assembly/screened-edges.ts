// The remainder of a leaf of linear triangles in closed form, for two targets at a time. With ρ = λ²r²/4 and L = ½·ln ρ + γ, the
// remainder f and the function h with div(h·r) = f are both series in ρᵏ and ρᵏ·L. By Green's theorem, in the terms of triangle-near.ts,
//   ∇∫ω·f dA = Σ ∇ω·d·∫h ds − Σ n·∫ω·f ds.
// An inner edge leaves only the jump of ∇ω. With δ = λ²d²/4, the integrals Iₖ = ∫ρᵏ ds and Jₖ = ∫ρᵏ·L ds obey
//   (2k + 1)·Iₖ = [s·ρᵏ] + 2k·δ·Iₖ₋₁,   (2k + 1)·Jₖ = [s·ρᵏ·L] + 2k·δ·Jₖ₋₁ − Iₖ + δ·Iₖ₋₁,   δ·I₋₁ = d × the swept angle.
import { add, get, getIndex, larger, mul, normSquared, scale, sub } from '../../../wasm/assembly/complex';
import { LOGARITHM_ERROR } from '../../../wasm/assembly/logarithm';
import { addLanes } from './expansions';
import { LOGS, PLACES, Plan, SUMS, TABLES } from './plan';
import { log2Of } from './screened-rules';
import { Edge, EDGE_BYTES, Leaf } from './triangle-leaf';
import { across, along, LOG, LOG_BYTES, logOffset, sweep, TWO_PI, X, Y } from './vertex-logs';

/** With more terms than this, quadrature is the faster. */
export const MOST_TERMS = 30;

/** The constants of one power k. Each series has a coefficient of ρᵏ and one of −ρᵏ·L. */
@unmanaged
class Term {
  /** 1/(2k + 1), and 2k times that. */
  inverse: f64;
  ratio: f64;
  h: f64;
  hLog: f64;
  f: f64;
  fLog: f64;
  /** The coefficients of (∫f·r dr)/r². */
  moment: f64;
  momentLog: f64;
}

// A vertex has vectors of ρ, L and ∫f·r dr, as far from those of the first vertex as its logarithms are.
const SERIES = TABLES - LOGS;
const RHO = SERIES;
const SCREENED_LOG = SERIES + 16;
const MOMENT = SERIES + 32;

function both(address: usize, offset: usize): v128 {
  return v128.load64_splat(address + offset);
}

/** The powers that meet the budget at these targets. It is −1 if they would be too many, or cancel too far. */
export function edgeTermsFor(plan: Plan, leaf: Leaf, subset: usize, count: i32, scratch: usize): i32 {
  const cell = plan.sources.cell(leaf.cell),
    screening = plan.screening;
  let farthest = 0.0;
  for (let n = 0; n < count; n++)
    farthest = larger(farthest, normSquared(sub(get(scratch + PLACES, getIndex(subset, n)), cell.center)));
  const reach = sqrt(farthest) + cell.radius,
    half = 0.5 * screening.lambda * reach,
    rho = half * half;
  // The term k adds 2k·ρᵏ·(Hₖ − L)/(k!²·r) to the field of a unit circulation.
  const excess =
    (screening.cell(leaf.cell).gross * (2 + Math.LN2 * abs(log2Of(half)))) / (reach * plan.budget);
  let terms = 0,
    size = 0.0;
  for (let next = rho; excess * next * f64(terms + 1) > 1; next *= rho / f64((terms + 1) * (terms + 1))) {
    if (++terms > MOST_TERMS) return -1;
    size += next;
  }
  if (size < 1) return terms;
  let steepest = 0.0;
  for (let e = 0; e < leaf.edgeCount; e++)
    steepest = larger(steepest, abs(leaf.edge(e).normal) * reach + abs(leaf.edge(e).value));
  return 4 * LOGARITHM_ERROR * steepest * reach * size < plan.budget ? terms : -1;
}

function setVertices(plan: Plan, leaf: Leaf, first: usize, last: usize, logs: usize): void {
  const screening = plan.screening,
    quarter = f64x2.splat(0.25 * screening.lambda * screening.lambda);
  const twoPi = f64x2.splat(TWO_PI),
    ofUnit = f64x2.splat(logOffset(plan.sources.cell(leaf.cell).radius) - screening.offset);
  for (
    let vertex = logs, end = logs + usize(leaf.vertexCount) * LOG_BYTES;
    vertex < end;
    vertex += LOG_BYTES
  ) {
    const x = v128.load(vertex, X),
      y = v128.load(vertex, Y);
    const squared = add(mul(x, x), mul(y, y)),
      rho = mul(squared, quarter),
      log = add(mul(v128.load(vertex, LOG), twoPi), ofUnit);
    let sum = f64x2.splat(0);
    for (let term = last; term >= first; term -= offsetof<Term>())
      sum = mul(
        rho,
        add(
          sum,
          sub(both(term, offsetof<Term>('moment')), mul(log, both(term, offsetof<Term>('momentLog')))),
        ),
      );
    v128.store(vertex, rho, RHO);
    v128.store(vertex, log, SCREENED_LOG);
    v128.store(vertex, mul(sum, squared), MOMENT);
  }
}

/** Adds the remainder at the two targets whose logarithms have been taken. */
export function addScreenedEdges(
  plan: Plan,
  leaf: Leaf,
  terms: i32,
  firstTarget: i32,
  secondTarget: i32,
  scratch: usize,
): void {
  const screening = plan.screening,
    logs = scratch + LOGS;
  const first = screening.edgeTerms,
    last = first + usize(terms - 1) * offsetof<Term>();
  setVertices(plan, leaf, first, last, logs);
  const quarter = f64x2.splat(0.25 * screening.lambda * screening.lambda),
    twoPi = f64x2.splat(TWO_PI);
  const boundary = changetype<usize>(leaf.edge(leaf.innerCount)),
    end = changetype<usize>(leaf.edge(leaf.edgeCount));
  let byX = f64x2.splat(0),
    byY = byX;
  for (let edge = changetype<usize>(leaf.edge(0)); edge < end; edge += EDGE_BYTES) {
    const a = logs + changetype<Edge>(edge).start,
      b = logs + changetype<Edge>(edge).end;
    const x = both(edge, offsetof<Edge>('x')),
      y = both(edge, offsetof<Edge>('y'));
    const d = across(a, x, y),
      delta = mul(mul(d, d), quarter);
    let atA = along(a, x, y),
      atB = along(b, x, y);
    let plain = sub(atB, atA);
    let logarithmic = add(
      sub(sub(mul(atB, v128.load(b, SCREENED_LOG)), mul(atA, v128.load(a, SCREENED_LOG))), plain),
      mul(mul(d, twoPi), sweep(a, b)),
    );
    let ofH = f64x2.splat(0),
      ofF = ofH;
    for (let term = first; term <= last; term += offsetof<Term>()) {
      const inverse = both(term, offsetof<Term>('inverse')),
        ratio = both(term, offsetof<Term>('ratio'));
      const before = mul(delta, plain);
      atA = mul(atA, v128.load(a, RHO));
      atB = mul(atB, v128.load(b, RHO));
      plain = add(mul(inverse, sub(atB, atA)), mul(ratio, before));
      const ends = sub(mul(atB, v128.load(b, SCREENED_LOG)), mul(atA, v128.load(a, SCREENED_LOG)));
      logarithmic = add(mul(inverse, add(ends, sub(before, plain))), mul(mul(ratio, delta), logarithmic));
      ofH = add(
        ofH,
        sub(
          mul(plain, both(term, offsetof<Term>('h'))),
          mul(logarithmic, both(term, offsetof<Term>('hLog'))),
        ),
      );
      if (edge >= boundary)
        ofF = add(
          ofF,
          sub(
            mul(plain, both(term, offsetof<Term>('f'))),
            mul(logarithmic, both(term, offsetof<Term>('fLog'))),
          ),
        );
    }
    // An edge has half of each derivative of ω, and its normal is to the left.
    const flux = mul(add(d, d), ofH);
    let toLeft = mul(flux, both(edge, offsetof<Edge>('normal')));
    if (edge >= boundary) {
      const half = both(edge, offsetof<Edge>('along')),
        forward = mul(flux, half);
      const moment = sub(sub(v128.load(b, MOMENT), v128.load(a, MOMENT)), mul(along(a, x, y), ofF));
      toLeft = add(toLeft, add(mul(both(edge, offsetof<Edge>('value')), ofF), mul(add(half, half), moment)));
      byX = add(byX, mul(forward, x));
      byY = add(byY, mul(forward, y));
    }
    byX = sub(byX, mul(toLeft, y));
    byY = add(byY, mul(toLeft, x));
  }
  addLanes(scratch + SUMS, firstTarget, secondTarget, scale(byX, -1), byY);
}
