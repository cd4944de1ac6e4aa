// The FMM's passes with screening. A second pass up the tree turns the Laurent moments into screened ones.
import { clear, get, larger, put, re, scale } from '../../../wasm/assembly/complex';
import { DERIVATIVES, PLACES, Plan, SUMS, WORK } from './plan';
import { grossOf, screenMoments } from './screened-moments';
import { log2Of } from './screened-rules';
import { shiftLocal, shiftMultipole, unitOf } from './screened-series';
import { WIDEST_CELL } from './screening';
import { Cell } from './tree';
import { measureMoments } from './upward';

export function isNarrow(plan: Plan, cell: Cell): bool {
  return plan.screening.lambda * cell.radius <= WIDEST_CELL;
}

/** Whether a source cell's field is below the budget throughout a disc. */
export function isScreenedOff(plan: Plan, index: i32, squaredDistance: f64, radius: f64): bool {
  if (!plan.screening) return false;
  const reach = plan.screening.cell(index).cutoff + radius;
  return squaredDistance > reach * reach;
}

/**
 * The counterpart of `fieldScale`, from the Laurent moments. The speed of a cell's vorticity stops growing with its
 * size at the deformation radius.
 */
export function screenedScale(plan: Plan): f64 {
  const tree = plan.sources;
  let largest = 0.0;
  for (let index = 0; index < tree.used; index += index ? 1 : 2) {
    const cell = tree.cell(index);
    largest = larger(largest, cell.head / (cell.radius * (1 + plan.screening.lambda * cell.radius)));
  }
  return largest;
}

/** Finishes a source cell whose children are finished. */
export function screenCell(plan: Plan, index: i32, scratch: usize): void {
  const screening = plan.screening,
    tree = plan.sources;
  const cell = tree.cell(index),
    own = screening.cell(index),
    moments = plan.momentsOf(index);
  own.circulation = re(get(moments, 0));
  own.gross = cell.child
    ? screening.cell(cell.child).gross + screening.cell(cell.child + 1).gross
    : grossOf(plan, index, scratch);
  // |T| ≤ gross·λ·K₁(λ·gap), and K₁(x) < 2e^(−x) from x = 1 on. All that is left out may have one sign, so each cell gets a quarter of the budget.
  own.cutoff =
    cell.radius +
    larger(1, Math.LN2 * log2Of((8 * own.gross * screening.lambda) / plan.budget)) / screening.lambda;
  own.hasSeries =
    isNarrow(plan, cell) &&
    (!cell.child || (screening.cell(cell.child).hasSeries && screening.cell(cell.child + 1).hasSeries));
  if (!own.hasSeries) return;
  if (!cell.child) screenMoments(plan, index, scratch);
  else {
    clear(moments, plan.order);
    for (let child = cell.child; child < cell.child + 2; child++)
      shiftMultipole(plan, tree.cell(child), plan.momentsOf(child), cell, moments, scratch);
  }
  measureMoments(cell, moments, plan.order, cell.tail);
}

export function screenSubtree(plan: Plan, index: i32, scratch: usize): void {
  const child = plan.sources.cell(index).child;
  if (child) {
    screenSubtree(plan, child, scratch);
    screenSubtree(plan, child + 1, scratch);
  }
  screenCell(plan, index, scratch);
}

/** Starts the sums at a leaf's targets from its local series. The first coefficients at a target are its field: Φ = −L₀, T = −2κ·L₁, ∂T/∂z = −2κ²·L₂. */
export function startFromLocal(plan: Plan, cell: Cell, series: usize, terms: i32, scratch: usize): void {
  const unit = unitOf(plan, cell),
    own = scratch + WORK;
  const first = plan.potential || plan.stream ? 0 : 1,
    end = plan.strain ? 3 : plan.potential ? 1 : 2;
  for (let n = 0; n < cell.count; n++) {
    clear(own, 3);
    if (terms > 0)
      shiftLocal(plan, cell, series, terms, get(scratch + PLACES, n), unit, first, end, own, scratch);
    put(scratch + SUMS, n, scale(get(own, 1), -2 / unit));
    put(scratch + plan.potentials, n, scale(get(own, 0), -1));
    put(scratch + DERIVATIVES, n, scale(get(own, 2), -2 / (unit * unit)));
  }
}
