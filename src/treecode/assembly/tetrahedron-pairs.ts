// A leaf's tetrahedra at a leaf's targets. Each pair takes the cheapest quadrature rule within its budget, or else the closed form.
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
} from '../../wasm/assembly/complex';
import { addReal, Cluster, clusterAt, COEFFICIENTS, COMPANIONS, Job, SMALL, WAITING } from './job';
import { closedForm, FLAT, prepareClosedForm } from './tetrahedron';
import { fillRule, HIGHEST_RULE, sumRule } from './tetrahedron-rules';

/** Higher rules cost more than the closed form, and none holds within this many radii. */
const CHEAP_RULE = 3;
const NEAREST = 1.1;
/** A rule of degree d errs by about (radius/distance)ᵈ of the velocity. Thousands of those errors share a cluster's budget. */
const SHARE = 0.06;
/** Of the tetrahedron's own velocity, for a rule that stands in for the closed form. */
const ROUNDING = 1e-10;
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

function addTetrahedron(job: Job, waiting: Waiting, source: i32, scratch: usize): void {
  const block = scratch + COEFFICIENTS,
    rules = scratch + COMPANIONS,
    velocity = scratch + SMALL;
  const center = job.sourceAt(source),
    radius = job.radiusOf(source),
    whole = clusterAt(job.sourceClusters, 0).radius;
  const strength = sqrt(getReal(center, 3) ** 2 + getReal(center, 4) ** 2 + getReal(center, 5) ** 2);
  const excess = job.valueBudget > 0 ? strength / (4 * Math.PI * SHARE * job.valueBudget) : Infinity;
  let filled = 0,
    thickness = -1.0,
    far = 0.0;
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
      squaredRatio * NEAREST * NEAREST < 1
        ? ruleFor(smaller(excess * inverse, 1 / job.pairError), squaredRatio, CHEAP_RULE)
        : CHEAP_RULE + 1;
    if (rule > CHEAP_RULE) {
      if (thickness < 0) {
        thickness = prepareClosedForm(job, source, block);
        // Its rounding grows as distance²/thickness, and is to stay small beside the whole mesh's velocity.
        far = larger(3 * radius, 8 * sqrt(thickness * whole * sqrt(radius * whole)));
      }
      const isFar = re(squares) > far * far;
      if (isFar !== im(squares) > far * far) b = a;
      rule = isFar
        ? ruleFor(1 / ROUNDING, b !== a ? squaredRatio : (radius * radius) / re(squares), HIGHEST_RULE - 1)
        : CLOSED_FORM;
      if (!isFar && !(thickness > FLAT)) {
        n += 1 + i32(b !== a);
        continue;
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
