// The exact field of a leaf of cubic triangles, for a target in each lane. With Sₘ = Σᵥ Vₘ·log(v − z) over its vertices,
//   T = Σ Sₘ·zᵐ,   ∂T/∂z = Σ m·Sₘ·zᵐ⁻¹,   Φ = Re (S₅ + Σ Sₘ·zᵐ⁺¹/(m + 1)),
// each with its polynomial, and with what cubic-cuts.ts adds where the branch cut meets a triangle.
import { get, getIndex, im, re, scale } from '../../../wasm/assembly/complex';
import {
  firstPair,
  imaginaryAt,
  isSingle,
  laneCount,
  plus,
  product,
  putParts,
  realAt,
  secondPair,
  splat,
  timesImaginary,
  timesReal,
} from '../../../wasm/assembly/lanes';
import { addCuts } from './cubic-cuts';
import {
  CubicLeaf,
  cubicLeafOf,
  OF_DERIVATIVE,
  OF_FIELD,
  OF_POTENTIAL,
  SIGHT_BYTES,
  vertexBytes,
} from './cubic-leaf';
import { reciprocal } from './cubic-moments';
import { ANGLE, LOG, offsets, setTargets, takeSights, Targets } from './cubic-sights';
import { addLanes } from './expansions';
import { DERIVATIVES, LOGS, PLACES, Plan, SUMS, WORK } from './plan';
import { logOffset, TWO_PI } from './vertex-logs';

// Byte offsets in the scratch block
const TARGETS = WORK;
const LOG_SUMS = TARGETS + 64;

/** Sets Sₘ and the next two, which is as many as the registers hold. */
function sumLogarithms<T>(leaf: CubicLeaf, m: i32, count: i32, scratch: usize): void {
  let x0 = splat<T>(0),
    y0 = x0,
    x1 = x0,
    y1 = x0,
    x2 = x0,
    y2 = x0;
  let terms = leaf.vertices + 16 + usize(2 * m) * sizeof<T>();
  const end = scratch + LOGS + usize(leaf.vertexCount) * SIGHT_BYTES;
  let sight = scratch + LOGS;
  do {
    const log = v128.load(sight, LOG),
      angle = v128.load(sight, ANGLE);
    let real = v128.load_splat<T>(terms),
      imaginary = v128.load_splat<T>(terms, sizeof<T>());
    x0 = plus<T>(x0, timesReal<T>(real, imaginary, log, angle));
    y0 = plus<T>(y0, timesImaginary<T>(real, imaginary, log, angle));
    real = v128.load_splat<T>(terms, 2 * sizeof<T>());
    imaginary = v128.load_splat<T>(terms, 3 * sizeof<T>());
    x1 = plus<T>(x1, timesReal<T>(real, imaginary, log, angle));
    y1 = plus<T>(y1, timesImaginary<T>(real, imaginary, log, angle));
    if (count === 3) {
      real = v128.load_splat<T>(terms, 4 * sizeof<T>());
      imaginary = v128.load_splat<T>(terms, 5 * sizeof<T>());
      x2 = plus<T>(x2, timesReal<T>(real, imaginary, log, angle));
      y2 = plus<T>(y2, timesImaginary<T>(real, imaginary, log, angle));
    }
    terms += vertexBytes<T>();
  } while ((sight += SIGHT_BYTES) < end);
  putParts(scratch + LOG_SUMS, m, x0, y0);
  putParts(scratch + LOG_SUMS, m + 1, x1, y1);
  putParts(scratch + LOG_SUMS, m + 2, x2, y2);
}

/** Adds the lanes of a complex number, times a factor, to the targets' entries. */
function addToTargets<T>(sums: usize, subset: usize, real: v128, imaginary: v128, factor: f64): void {
  addLanes(
    sums,
    getIndex(subset, 0),
    getIndex(subset, 1),
    scale(firstPair<T>(real), factor),
    scale(firstPair<T>(imaginary), factor),
  );
  if (isSingle<T>())
    addLanes(
      sums,
      getIndex(subset, 2),
      getIndex(subset, 3),
      scale(secondPair(real), factor),
      scale(secondPair(imaginary), factor),
    );
}

function realTerm<T>(leaf: CubicLeaf, index: i32): v128 {
  return splat<T>(load<f64>(leaf.polynomials + (usize(index) << 4)));
}

function imaginaryTerm<T>(leaf: CubicLeaf, index: i32): v128 {
  return splat<T>(load<f64>(leaf.polynomials + (usize(index) << 4), 8));
}

function addField<T>(leaf: CubicLeaf, radius: f64, x: v128, y: v128, subset: usize, scratch: usize): void {
  const sums = scratch + LOG_SUMS;
  let real = realAt(sums, 4),
    imaginary = imaginaryAt(sums, 4);
  let slopeReal = product<T>(real, splat<T>(4)),
    slopeImaginary = product<T>(imaginary, splat<T>(4));
  for (let m = 3; m >= 0; m--) {
    let termX = plus<T>(realAt(sums, m), realTerm<T>(leaf, OF_FIELD + m)),
      termY = plus<T>(imaginaryAt(sums, m), imaginaryTerm<T>(leaf, OF_FIELD + m));
    let next = plus<T>(timesReal<T>(real, imaginary, x, y), termX);
    imaginary = plus<T>(timesImaginary<T>(real, imaginary, x, y), termY);
    real = next;
    if (m === 0) break;
    const power = splat<T>(f64(m));
    termX = plus<T>(product<T>(realAt(sums, m), power), realTerm<T>(leaf, OF_DERIVATIVE + m - 1));
    termY = plus<T>(product<T>(imaginaryAt(sums, m), power), imaginaryTerm<T>(leaf, OF_DERIVATIVE + m - 1));
    next = plus<T>(timesReal<T>(slopeReal, slopeImaginary, x, y), termX);
    slopeImaginary = plus<T>(timesImaginary<T>(slopeReal, slopeImaginary, x, y), termY);
    slopeReal = next;
  }
  addToTargets<T>(scratch + SUMS, subset, real, imaginary, TWO_PI * leaf.size * radius);
  addToTargets<T>(scratch + DERIVATIVES, subset, slopeReal, slopeImaginary, TWO_PI * leaf.size);
}

/** @param ofUnit What the logarithms' unit of length adds. */
function addPotential<T>(
  leaf: CubicLeaf,
  radius: f64,
  x: v128,
  y: v128,
  ofUnit: f64,
  potentials: usize,
  subset: usize,
  scratch: usize,
): void {
  const sums = scratch + LOG_SUMS;
  let real = splat<T>(0),
    imaginary = real;
  for (let m = 4; m >= 0; m--) {
    const factor = splat<T>(reciprocal(m + 1));
    const termX = plus<T>(real, product<T>(realAt(sums, m), factor)),
      termY = plus<T>(imaginary, product<T>(imaginaryAt(sums, m), factor));
    real = plus<T>(timesReal<T>(termX, termY, x, y), realTerm<T>(leaf, OF_POTENTIAL + m));
    imaginary = plus<T>(timesImaginary<T>(termX, termY, x, y), imaginaryTerm<T>(leaf, OF_POTENTIAL + m));
  }
  real = plus<T>(real, realAt(sums, 5));
  addToTargets<T>(potentials, subset, real, splat<T>(0), TWO_PI * leaf.size * radius * radius);
  addToTargets<T>(potentials, subset, splat<T>(1), splat<T>(0), ofUnit);
}

function addInLanes<T>(plan: Plan, index: i32, subset: usize, count: i32, scratch: usize): void {
  const leaf = cubicLeafOf(plan, index),
    cell = plan.sources.cell(index);
  const targets = changetype<Targets>(scratch + TARGETS),
    places = scratch + PLACES;
  const hasPotential = plan.potential || plan.stream !== 0;
  const overUnit = plan.overUnit,
    radius = cell.radius * overUnit;
  const centerX = f64x2.splat(re(cell.center) * overUnit),
    centerY = f64x2.splat(im(cell.center) * overUnit);
  for (; count > 0; count -= laneCount<T>(), subset += 4 * laneCount<T>()) {
    setTargets(
      targets,
      scale(get(places, getIndex(subset, 0)), overUnit),
      scale(get(places, getIndex(subset, 1)), overUnit),
      scale(get(places, getIndex(subset, isSingle<T>() ? 2 : 0)), overUnit),
      scale(get(places, getIndex(subset, isSingle<T>() ? 3 : 1)), overUnit),
    );
    const toX = offsets<T>(centerX, targets.firstX, targets.secondX),
      toY = offsets<T>(centerY, targets.firstY, targets.secondY);
    takeSights<T>(leaf, radius, targets, toX, toY, scratch + LOGS);
    sumLogarithms<T>(leaf, 0, 3, scratch);
    sumLogarithms<T>(leaf, 3, hasPotential ? 3 : 2, scratch);
    const x = product<T>(toX, splat<T>(-1 / radius)),
      y = product<T>(toY, splat<T>(-1 / radius));
    if (hasPotential) {
      const circulation = plan.screening
        ? plan.screening.cell(index).circulation
        : re(get(plan.momentsOf(index), 0));
      const ofUnit = circulation * (logOffset(radius) - Math.log(overUnit));
      addPotential<T>(leaf, cell.radius, x, y, ofUnit, scratch + plan.potentials, subset, scratch);
    }
    if (!plan.potential) addField<T>(leaf, cell.radius, x, y, subset, scratch);
    addCuts<T>(plan, cell, leaf, subset, count, scratch);
  }
}

/** Adds a leaf's exact field at the targets in `subset`, which is padded to a multiple of four. */
export function addCubics(plan: Plan, index: i32, subset: usize, count: i32, scratch: usize): void {
  if (cubicLeafOf(plan, index).isSingle) addInLanes<f32>(plan, index, subset, count, scratch);
  else addInLanes<f64>(plan, index, subset, count, scratch);
}
