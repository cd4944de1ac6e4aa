// A binary tree of discs over items of any size: points, segments or whole triangles.
import {
  add,
  get,
  getIndex,
  im,
  larger,
  norm,
  normSquared,
  putIndex,
  re,
  scale,
  sub,
} from '../../../wasm/assembly/complex';

export const MAX_DEPTH = 96;
/** From this depth on, cells are halved by count, which bounds the depth on any input. */
const BALANCED_DEPTH = 64;
/** Cells of at most this many leaves are cut by count, so that leaves come out full. */
const FILLED_LEAVES = 16;
/** So few points would not repay the series of a cell of their own. */
const FEW_POINTS = 8;
/** Its square does not underflow. */
const SMALLEST_RADIUS = 1e-140;

@unmanaged
export class Item {
  x: f64;
  y: f64;
  /** Half the longer side of its box; negative for an item that is to be left out. */
  size: f32;
  index: i32;
}
export const ITEM_BYTES = 24;

@unmanaged
export class Cell {
  center: v128;
  radius: f64;
  /** The largest scaled moment, and the largest from order TAIL_ORDER on. */
  head: f64;
  tail: f64;
  /** The distance from which its moments meet the error budget. */
  reach: f64;
  first: i32;
  count: i32;
  /** The index of its first child, which the second follows; 0 for a leaf. */
  child: i32;
  depth: i32;
}
export const CELL_BYTES = 64;

@unmanaged
export class Tree {
  /** Cells taken so far; past `capacity` the host builds again with more room. */
  used: i32;
  /** Keeps the counter, which all threads write, off the cache line that they all read. */
  private gap0: v128;
  private gap1: v128;
  private gap2: v128;
  capacity: i32;
  leafSize: i32;
  /** The largest spread of a leaf's centres, over the size of its largest item. */
  leafSpread: f64;
  /** A leaf whose centres spread farther is split, if that would make it smaller. */
  leafWidth: f64;
  items: usize;
  cells: usize;
  /** Converts a length to the single-precision unit of Item.size. */
  sizeUnit: f64;

  cell(index: i32): Cell {
    return changetype<Cell>(this.cells + usize(index) * CELL_BYTES);
  }

  item(index: i32): Item {
    return changetype<Item>(this.items + usize(index) * ITEM_BYTES);
  }

  /** An item's own index, once `keepIndices` has left nothing else of them. */
  element(index: i32): i32 {
    return getIndex(this.items, index);
  }
}

/** Packs the items' indices at the start of their array. The rest of it is then free. */
export function keepIndices(tree: Tree, count: i32): void {
  for (let i = 0; i < count; i++) putIndex(tree.items, i, tree.item(i).index);
}

export function position(item: Item): v128 {
  return v128.load(changetype<usize>(item));
}

function keyOf(item: usize, axis: i32): f64 {
  return axis === BY_SIZE ? f64(load<f32>(item, 16)) : load<f64>(item + (usize(axis) << 3));
}
const BY_SIZE = 2;

/** Moves the items whose key is below `pivot` to the front of the range, and returns where they end. */
function partition(tree: Tree, first: i32, end: i32, axis: i32, pivot: f64): i32 {
  let boundary = changetype<usize>(tree.item(first));
  const stop = changetype<usize>(tree.item(end));
  // Swapping every item costs less than a branch that fails half the time.
  for (let item = boundary; item < stop; item += ITEM_BYTES) {
    const below = usize(keyOf(item, axis) < pivot);
    const place = v128.load(item);
    const rest = load<u64>(item, 16);
    v128.store(item, v128.load(boundary));
    store<u64>(item, load<u64>(boundary, 16), 16);
    v128.store(boundary, place);
    store<u64>(boundary, rest, 16);
    boundary += below * ITEM_BYTES;
  }
  return i32((boundary - tree.items) / ITEM_BYTES);
}

/** Orders the items along an axis about the place `cut`, by interpolating pivots between low and high. */
function selectAt(tree: Tree, first: i32, end: i32, cut: i32, axis: i32, low: f64, high: f64): void {
  for (let round = 0; round < 12 && first < cut && cut < end; round++) {
    const fraction = round < 3 ? f64(cut - first) / f64(end - first) : 0.5;
    const pivot = low + (high - low) * fraction;
    const boundary = partition(tree, first, end, axis, pivot);
    if (boundary <= cut) {
      first = boundary;
      low = pivot;
    } else {
      end = boundary;
      high = pivot;
    }
  }
}

/** Sets the cell's centre and returns where its items divide, or its end if it is a leaf. */
function chooseCut(tree: Tree, cell: Cell): i32 {
  const first = cell.first;
  const end = first + cell.count;
  let low = position(tree.item(first));
  let high = low;
  let sizes = f32x4.splat(0);
  for (let i = first; i < end; i++) {
    const item = tree.item(i);
    low = f64x2.pmin(low, position(item));
    high = f64x2.pmax(high, position(item));
    sizes = i32x4.max_s(sizes, v128.load32_splat(changetype<usize>(item), 16));
  }
  const sides = sub(high, low);
  cell.center = add(low, scale(sides, 0.5));
  const axis = i32(im(sides) > re(sides));
  const from = axis ? im(low) : re(low);
  const to = axis ? im(high) : re(high);
  const largest = f64(f32x4.extract_lane(sizes, 0));
  const spread = (to - from) * tree.sizeUnit;
  // A few long elements that lie far apart, as slivers do along a hull, would make a leaf that is mostly empty.
  const scattered = largest > 0 && spread > tree.leafSpread * largest && cell.depth < BALANCED_DEPTH;
  const isWide =
    to - from > tree.leafWidth && spread > largest && cell.count > (largest > 0 ? 2 : FEW_POINTS);
  if (cell.count <= tree.leafSize && !scattered && !isWide) return end;
  if (cell.depth < BALANCED_DEPTH) {
    // Items larger than the cell go apart, or they would widen the discs of all their small neighbours.
    if (largest > 1.5 * spread) {
      const cut = partition(tree, first, end, BY_SIZE, 0.5 * largest);
      if (first < cut && cut < end) return cut;
    }
    if (cell.count > FILLED_LEAVES * tree.leafSize || cell.count <= tree.leafSize) {
      const cut = partition(tree, first, end, axis, from + 0.5 * (to - from));
      if (first < cut && cut < end) return cut;
    }
  }
  const leaves = max((cell.count + tree.leafSize - 1) / tree.leafSize, 2);
  const cut = first + i32((i64(cell.count) * (leaves >> 1)) / leaves);
  selectAt(tree, first, end, cut, axis, from, to);
  return cut;
}

function startCell(cell: Cell, first: i32, end: i32, depth: i32): void {
  cell.first = first;
  cell.count = end - first;
  cell.depth = depth;
  cell.child = 0;
}

/** Makes the root, without the items of negative size, and returns how many it holds. */
export function makeRoot(tree: Tree, count: i32, filter: bool): i32 {
  startCell(tree.cell(0), filter ? partition(tree, 0, count, BY_SIZE, 0) : 0, count, 0);
  tree.used = 2;
  return tree.cell(0).count;
}

/** Splits a cell once, or with `deep` down to its leaves. */
export function split(tree: Tree, cell: Cell, deep: bool): void {
  const end = cell.first + cell.count;
  const cut = chooseCut(tree, cell);
  if (cut === end) return;
  const child = atomic.add<i32>(changetype<usize>(tree), 2);
  if (child + 2 > tree.capacity) return;
  cell.child = child;
  startCell(tree.cell(child), cell.first, cut, cell.depth + 1);
  startCell(tree.cell(child + 1), cut, end, cell.depth + 1);
  if (!deep) return;
  split(tree, tree.cell(child), true);
  split(tree, tree.cell(child + 1), true);
}

/** The larger of `reach` and the distance from `center` to the far side of the cell's leaves. */
function farthest(tree: Tree, cell: Cell, center: v128, reach: f64): f64 {
  const bound = norm(sub(cell.center, center)) + cell.radius;
  if (bound <= reach || !cell.child) return larger(bound, reach);
  reach = farthest(tree, tree.cell(cell.child), center, reach);
  return farthest(tree, tree.cell(cell.child + 1), center, reach);
}

/** Gives a cell the radius that covers its children. */
export function coverChildren(tree: Tree, cell: Cell): void {
  const reach = farthest(tree, tree.cell(cell.child), cell.center, 0);
  cell.radius = farthest(tree, tree.cell(cell.child + 1), cell.center, reach);
}

/**
 * Gives a leaf a disc round `count` points, stored `stride` bytes apart. It starts at the middle of their
 * box and takes `moves` steps toward the farthest point: the near field's cost goes as the disc's area.
 */
export function coverPoints(cell: Cell, points: usize, count: i32, stride: usize, moves: i32): void {
  const end = points + usize(count) * stride;
  let low = get(points, 0);
  let high = low;
  for (let point = points; point < end; point += stride) {
    low = f64x2.pmin(low, v128.load(point));
    high = f64x2.pmax(high, v128.load(point));
  }
  let center = add(low, scale(sub(high, low), 0.5));
  let smallest = Infinity;
  for (let move = 0, step = 0.09; move <= moves; move++, step *= 0.75) {
    // Non-negative numbers order as their bits do, so the lowest bits can carry the point's offset.
    let farthest: i64 = 0;
    for (let point = points; point < end; point += stride) {
      const bits = reinterpret<i64>(normSquared(sub(v128.load(point), center)));
      farthest = max(farthest, (bits & ~0xfff) | i64(point - points));
    }
    const squared = reinterpret<f64>(farthest | 0xfff);
    if (squared < smallest) {
      smallest = squared;
      cell.center = center;
    }
    center = add(center, scale(sub(v128.load(points + usize(farthest & 0xfff)), center), step));
  }
  cell.radius = larger(sqrt(smallest), SMALLEST_RADIUS);
}

/** Fills an item from the box of its element. */
export function describe(tree: Tree, index: i32, center: v128, sides: v128, kept: bool): void {
  const item = tree.item(index);
  v128.store(changetype<usize>(item), center);
  item.size = kept ? f32(0.5 * larger(re(sides), im(sides)) * tree.sizeUnit) : -1;
  item.index = index;
}
