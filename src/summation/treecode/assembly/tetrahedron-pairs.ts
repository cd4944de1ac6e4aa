// A leaf's tetrahedra at a leaf's targets. Each pair takes the cheapest quadrature rule within its budget, or else the closed form,
// with twice the digits if it needs them.
import {
  add,
  complex,
  getIndex,
  getReal,
  im,
  larger,
  mul,
  putIndex,
  re,
  smaller,
  sub,
} from '../../../wasm/assembly/complex';
import { addReal, Cluster, clusterAt, COEFFICIENTS, COMPANIONS, Job, SMALL, WAITING } from './job';
import { CLOSED_FORM_BYTES, closedForm, prepareClosedForm } from './tetrahedron';
import { fillRule, HIGHEST_RULE, sumRule } from './tetrahedron-rules';
import { addSliver } from './tetrahedron-sliver';

/** Higher rules cost more than the closed form, and none holds within this many radii. */
const CHEAP_RULE = 3;
const LEAST_RADII = 1.1;
/** A rule of degree d errs by about (radius/distance)ᵈ of the velocity. Thousands of those errors share a cluster's budget. */
const BUDGET_FRACTION = 0.06;
/** What the closed form may lose to rounding at the least tolerance, as a fraction of the whole mesh's velocity. */
const LEAST_ROUNDING = 1e-11;
/** From this many radii on, a rule stands in for a closed form that would lose more, with this error of its own. */
const RULE_RADII = 4;
const RULE_ERROR = 1e-10;
/** A tetrahedron this thin, beside its radius, adds less than rounding would spoil, even with 32 digits. */
const FLAT = 1e-11;
const CLOSED_FORM = -1;

function offsetsOf(a: usize, b: usize, from: usize, axis: i32): v128 {
  return sub(complex(getReal(a, axis), getReal(b, axis)), f64x2.splat(getReal(from, axis)));
}

/** The least s at which excess·ratio^(2s + 1) ≤ 1; one more than the highest if none is. */
function ruleFor(excess: f64, squaredRatio: f64, highest: i32): i32 {
  let s = 0;
  for (let squared = excess * excess * squaredRatio; squared > 1 && s <= highest; s++)
    squared *= squaredRatio * squaredRatio;
  return s;
}

function largestVorticity(job: Job, source: i32): f64 {
  let largest = 0.0;
  for (let i = 0; i < 12; i++)
    largest = larger(largest, abs(getReal(job.cornerOf(source, i / 3), 3 + (i % 3))));
  return largest;
}

function addTetrahedron(job: Job, waiting: Waiting, source: i32, scratch: usize): void {
  const block = scratch + COEFFICIENTS,
    rules = scratch + COMPANIONS,
    velocity = scratch + SMALL;
  const center = job.sourceAt(source),
    radius = job.radiusOf(source),
    mesh = clusterAt(job.sourceClusters, 0);
  const strength = sqrt(getReal(center, 3) ** 2 + getReal(center, 4) ** 2 + getReal(center, 5) ** 2);
  const excess =
    job.valueBudget > 0 ? strength / (4 * Math.PI * BUDGET_FRACTION * job.valueBudget) : Infinity;
  const allowedRounding = (larger(LEAST_ROUNDING, job.pairError) * mesh.total) / (4 * Math.PI);
  let filled = 0,
    rounding = -1.0,
    flat = 0.0;
  const targets = usize(job.targets),
    results = usize(job.results);
  for (let n = 0; n < waiting.count;) {
    const a = targets + waiting.targetAt(n) * 24;
    let b = targets + waiting.targetAt(min(n + 1, waiting.count - 1)) * 24;
    const dx = offsetsOf(a, b, center, 0),
      dy = offsetsOf(a, b, center, 1),
      dz = offsetsOf(a, b, center, 2);
    const squares = add(add(mul(dx, dx), mul(dy, dy)), mul(dz, dz));
    const inverse = 1 / smaller(re(squares), im(squares)),
      squaredRatio = radius * radius * inverse;
    let rule =
      squaredRatio * LEAST_RADII * LEAST_RADII < 1
        ? ruleFor(smaller(excess * inverse, 1 / job.pairError), squaredRatio, CHEAP_RULE)
        : CHEAP_RULE + 1;
    if (rule > CHEAP_RULE) {
      if (rounding < 0) {
        const vorticity = largestVorticity(job, source);
        // No velocity that it makes is above its thickness times its vorticity.
        flat = larger(FLAT * radius, (0.01 * allowedRounding) / (vorticity * mesh.radius * mesh.radius));
        rounding = prepareClosedForm(job, source, flat, block) * F64.EPSILON * vorticity;
      }
      const farther = larger(re(squares), im(squares)) + radius * radius;
      if (rounding > 0 && rounding * farther * larger(farther, mesh.radius * mesh.radius) < allowedRounding)
        rule = CLOSED_FORM;
      else {
        const ownRatio = (radius * radius) / re(squares);
        if (squaredRatio * RULE_RADII * RULE_RADII > 1) b = a;
        if (rounding === 0 || ownRatio * RULE_RADII * RULE_RADII > 1) {
          if (
            rounding !== 0 &&
            !addSliver(job, source, flat, a, results + a - targets, block + CLOSED_FORM_BYTES)
          )
            rounding = 0;
          n += 1 + i32(b !== a);
          continue;
        }
        rule = ruleFor(1 / RULE_ERROR, b !== a ? squaredRatio : ownRatio, HIGHEST_RULE - 1);
      }
    }
    const origin = job.cornerOf(source, rule === CLOSED_FORM ? 0 : 3);
    const x = offsetsOf(a, b, origin, 0),
      y = offsetsOf(a, b, origin, 1),
      z = offsetsOf(a, b, origin, 2);
    if (rule === CLOSED_FORM) closedForm(block, x, y, z, velocity);
    else {
      if (!(filled & (1 << rule))) fillRule(job, source, rule, rules);
      filled |= 1 << rule;
      sumRule(rule, rules, x, y, z, velocity);
    }
    for (let k = 0; k < 3; k++) {
      addReal(results + a - targets, k, getReal(velocity, 2 * k));
      if (b !== a) addReal(results + b - targets, k, getReal(velocity, 2 * k + 1));
    }
    n += 1 + i32(b !== a);
  }
}

/** The targets that wait for one source. A traversal meets them one after another, and they share the set-up of each tetrahedron. */
@unmanaged
class Waiting {
  source: Cluster;
  count: i32;

  targetAt(n: i32): i32 {
    return getIndex(changetype<usize>(this), 2 + n);
  }
}
const MOST_WAITING = 1000;

/** Sums whatever waits. */
export function finishTetrahedra(job: Job, scratch: usize): void {
  const waiting = changetype<Waiting>(scratch + WAITING),
    source = waiting.source;
  for (let i = 0; waiting.count > 0 && i < source.count; i++)
    addTetrahedron(job, waiting, source.first + i, scratch);
  waiting.count = 0;
}

export function addTetrahedra(job: Job, target: Cluster, source: Cluster, scratch: usize): void {
  const waiting = changetype<Waiting>(scratch + WAITING);
  for (let n = target.first; n < target.first + target.count; n++) {
    if (waiting.source !== source || waiting.count === MOST_WAITING) finishTetrahedra(job, scratch);
    waiting.source = source;
    putIndex(scratch + WAITING, 2 + waiting.count++, n);
  }
}
