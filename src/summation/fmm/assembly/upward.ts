// The upward pass, from the leaves to the root: discs for both trees, and moments for the sources.
import { clear, get, larger, normSquared } from '../../../wasm/assembly/complex';
import { shiftLaurent } from './expansions';
import { Plan, WORK } from './plan';
import { Cell, coverChildren, coverPoints, ITEM_BYTES, Tree } from './tree';
import { leafMoments } from './elements';

/** Expansions keep at least this many moments, so only the later ones bound the error. */
export const TAIL_ORDER = 4;

/** Sets head and tail. `floor` stands for the moments past the last, when symmetry makes the others vanish. */
export function measureMoments(cell: Cell, moments: usize, order: i32, floor: f64): void {
  let largest = 0.0;
  const unit = floor > 0 ? floor : 1.0;
  const overUnit = f64x2.splat(1 / unit);
  for (let k = order - 1; k >= 0; k--) {
    largest = larger(largest, normSquared(f64x2.mul(get(moments, k), overUnit)));
    if (k === TAIL_ORDER) cell.tail = larger(sqrt(largest) * unit, floor);
  }
  cell.head = larger(sqrt(largest) * unit, floor);
}

/** Finishes a source cell whose children are finished. */
export function gatherMoments(plan: Plan, index: i32, scratch: usize): void {
  const tree = plan.sources;
  const cell = tree.cell(index);
  const moments = plan.momentsOf(index);
  // The last moments may vanish by symmetry, so a cell's tail has a floor, from its size or its children's tails.
  if (!cell.child) {
    measureMoments(cell, moments, plan.order, 0.01 * leafMoments(plan, index, moments, scratch));
    return;
  }
  coverChildren(tree, cell);
  clear(moments, plan.order);
  let floor = 0.0;
  for (let child = cell.child; child < cell.child + 2; child++) {
    shiftLaurent(tree.cell(child), plan.momentsOf(child), cell, moments, plan.order, scratch + WORK);
    floor = larger(floor, 0.1 * tree.cell(child).tail);
  }
  measureMoments(cell, moments, plan.order, floor);
}

export function gatherSubtree(plan: Plan, index: i32, scratch: usize): void {
  const child = plan.sources.cell(index).child;
  if (child) {
    gatherSubtree(plan, child, scratch);
    gatherSubtree(plan, child + 1, scratch);
  }
  gatherMoments(plan, index, scratch);
}

/** Gives every cell below and including this one its disc, in a tree of points. */
export function coverSubtree(tree: Tree, cell: Cell): void {
  if (!cell.child) {
    coverPoints(cell, changetype<usize>(tree.item(cell.first)), cell.count, ITEM_BYTES, 0);
    return;
  }
  coverSubtree(tree, tree.cell(cell.child));
  coverSubtree(tree, tree.cell(cell.child + 1));
  coverChildren(tree, cell);
}

/**
 * The largest |mₖ|/r of any cell: a lower estimate of the largest |T|, because a moment is an
 * integral of the velocity round the cell's boundary.
 */
export function fieldScale(tree: Tree): f64 {
  let largest = tree.cell(0).head / tree.cell(0).radius;
  for (let index = 2; index < tree.used; index++) {
    largest = larger(largest, tree.cell(index).head / tree.cell(index).radius);
  }
  return largest;
}
