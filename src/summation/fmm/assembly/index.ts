// The module's interface. A task has the signature (task, scratch, a, b, c) and may run on any thread.
import { get, getIndex } from '../../../wasm/assembly/complex';
import { CUBIC_LEAF_BYTES, LEAF_BYTES_PER_TRIANGLE } from './cubic-leaf';
import { FACTOR_BYTES, setMomentFactors, sharpenLeaf } from './cubic-moments';
import { evaluateSubtree, setReaches } from './downward';
import { MAX_ORDER, Plan, SCRATCH_BYTES } from './plan';
import { screenSubtree } from './screened-cells';
import { MOST_TERMS } from './screened-edges';
import { LARGEST_RULE, ScreenedCell, Screening, WIDEST_CELL } from './screening';
import { Cell, CELL_BYTES, coverChildren, describe, ITEM_BYTES, split, Tree } from './tree';
import { describeElement } from './elements';
import { coverSubtree, gatherSubtree } from './upward';

export { screenCell, screenedScale } from './screened-cells';
export { keepIndices, makeRoot } from './tree';
export { fieldScale, gatherMoments } from './upward';

export const heapBase = __heap_base;
export const scratchBytes = SCRATCH_BYTES;
export const planBytes = offsetof<Plan>();
export const treeBytes = offsetof<Tree>();
export const screeningBytes = offsetof<Screening>();
export const screenedCellBytes = offsetof<ScreenedCell>();
export const largestRule = LARGEST_RULE;
export const mostEdgeTerms = MOST_TERMS;
export const widestCell = WIDEST_CELL;
export const maxOrder = MAX_ORDER;
export const itemBytes = ITEM_BYTES;
export const cellBytes = CELL_BYTES;
export const cubicLeafBytes = CUBIC_LEAF_BYTES;
export const factorBytes = FACTOR_BYTES;
export const leafBytesPerTriangle = LEAF_BYTES_PER_TRIANGLE;

export function setTree(
  tree: Tree,
  items: usize,
  cells: usize,
  capacity: i32,
  leafSize: i32,
  leafSpread: f64,
  leafWidth: f64,
  sizeUnit: f64,
): void {
  tree.items = items;
  tree.cells = cells;
  tree.capacity = capacity;
  tree.leafSize = leafSize;
  tree.leafSpread = leafSpread;
  tree.leafWidth = leafWidth;
  tree.sizeUnit = sizeUnit;
}

export function cellsUsed(tree: Tree): i32 {
  return tree.used;
}

export function childOf(tree: Tree, cell: i32): i32 {
  return tree.cell(cell).child;
}

export function countOf(tree: Tree, cell: i32): i32 {
  return tree.cell(cell).count;
}

/** The root cell, whose first three numbers are its centre and radius. */
export function rootOf(tree: Tree): Cell {
  return tree.cell(0);
}

export function coverCell(tree: Tree, cell: i32): void {
  coverChildren(tree, tree.cell(cell));
}

export function setSources(
  plan: Plan,
  tree: Tree,
  points: usize,
  values: usize,
  elements: usize,
  corners: i32,
  signed: bool,
): void {
  plan.bubbles = 0;
  plan.screening = changetype<Screening>(0);
  plan.corners = corners;
  plan.signed = signed;
  plan.sources = tree;
  plan.points = points;
  plan.values = values;
  plan.elements = elements;
}

export function setBubbles(plan: Plan, bubbles: usize): void {
  plan.bubbles = bubbles;
}

export function setLeaves(plan: Plan, leaves: usize, leafData: usize, factors: usize): void {
  plan.leaves = leaves;
  plan.leafData = leafData;
  store<u32>(leafData, leafData + 64);
  plan.factors = factors;
  setMomentFactors(factors, plan.order);
}

export function setMoments(plan: Plan, moments: usize, order: i32, tolerance: f64, unit: f64): void {
  plan.overUnit = 1 / unit;
  plan.tolerance = tolerance;
  plan.moments = moments;
  plan.order = order;
}

/** @param tables The addresses of the five radial tables, the factors, the rules, the cells and the polynomials. */
export function setScreening(
  plan: Plan,
  screening: Screening,
  lambda: f64,
  offset: f64,
  tables: usize,
): void {
  plan.screening = screening;
  screening.lambda = lambda;
  screening.offset = offset;
  memory.copy(
    changetype<usize>(screening) + offsetof<Screening>('k0'),
    tables,
    offsetof<Screening>() - offsetof<Screening>('k0'),
  );
}

export function setBudget(plan: Plan, budget: f64): void {
  plan.budget = budget;
}

export function setTargets(
  plan: Plan,
  tree: Tree,
  output: usize,
  strain: usize,
  stream: usize,
  potential: bool,
  budget: f64,
  stamp: i32,
): void {
  plan.targets = tree;
  plan.output = output;
  plan.strain = strain;
  plan.stream = stream;
  plan.potential = potential;
  plan.budget = budget;
  setReaches(plan);
  plan.stamp = stamp;
}

export function setImages(
  plan: Plan,
  shifts: usize,
  roots: usize,
  count: i32,
  farTaylor: usize,
  farDisc: Cell,
  farPotential: f64,
): void {
  plan.shifts = shifts;
  plan.roots = roots;
  plan.imageCount = count;
  plan.farTaylor = farTaylor;
  plan.farDisc = farDisc;
  plan.farPotential = farPotential;
}

/** Items that one describing task handles. */
export const chunk = 4096;

/** Sets the word at `dropped` if an element has no vorticity. */
export function describeSources(task: i32, _scratch: usize, plan: Plan, count: i32, dropped: usize): void {
  let kept = true;
  for (let i = task * chunk, end = min(i + chunk, count); i < end; i++)
    kept = describeElement(plan, i) && kept;
  if (!kept) store<i32>(dropped, 1);
}

export function describePoints(task: i32, _scratch: usize, tree: Tree, count: i32, points: usize): void {
  for (let i = task * chunk, end = min(i + chunk, count); i < end; i++) {
    describe(tree, i, get(points, i), f64x2.splat(0), true);
  }
}

export function splitCells(task: i32, _scratch: usize, tree: Tree, cells: usize, deep: bool): void {
  split(tree, tree.cell(getIndex(cells, task)), deep);
}

export function coverCells(task: i32, _scratch: usize, tree: Tree, cells: usize): void {
  coverSubtree(tree, tree.cell(getIndex(cells, task)));
}

export function gatherCells(task: i32, scratch: usize, plan: Plan, cells: usize): void {
  gatherSubtree(plan, getIndex(cells, task), scratch);
}

export function screenCells(task: i32, scratch: usize, plan: Plan, cells: usize): void {
  screenSubtree(plan, getIndex(cells, task), scratch);
}

/** The cell after the root is not in use. */
export function sharpenLeaves(task: i32, scratch: usize, plan: Plan, count: i32, size: i32): void {
  for (let i = task * size, end = min(i + size, count); i < end; i++)
    if (i !== 1 && !plan.sources.cell(i).child) sharpenLeaf(plan, i, scratch);
}

export function evaluateCells(task: i32, scratch: usize, plan: Plan, cells: usize): void {
  evaluateSubtree(plan, getIndex(cells, task), scratch);
}

export function setCore(plan: Plan, core: f64, table: usize, span: f64): void {
  plan.core = core;
  plan.table = table;
  plan.span = span;
}
