// The downward pass, from the root of the target tree to its leaves. Each level takes the source cells that its parent
// left over, turns those it can into its Taylor series, and leaves the rest to its children. Nothing
// is stored off the current path, so the sums do not depend on how threads share the work.
import {
  addTo,
  clear,
  complex,
  get,
  getIndex,
  larger,
  normSquared,
  put,
  putIndex,
  re,
  scale,
  smaller,
  sub,
  swap,
} from '../../../wasm/assembly/complex';
import { addLeaf } from './elements';
import { reachOf, termsNeeded, WIDEST_RATIO } from './error-bounds';
import {
  differentiateLaurent,
  differentiateTaylor,
  laurentPotential,
  laurentToTaylor,
  shiftTaylor,
  sumSeries,
  taylorPotential,
} from './expansions';
import {
  DERIVATIVES,
  LEVEL_BYTES,
  LEVELS,
  LIST_CAPACITY,
  MAX_ORDER,
  MAX_TARGET_LEAF,
  PLACES,
  Plan,
  POTENTIALS,
  SUBSET_BYTES,
  SUBSETS,
  SUMS,
  WORK,
} from './plan';
import { addMultipole } from './screened-multipole';
import { isNarrow, isScreenedOff, startFromLocal } from './screened-cells';
import { multipoleToLocal, shiftLocal, unitOf } from './screened-series';
import { addLaurentInSingles, allowsSingles } from './single-series';
import { Cell, position } from './tree';
import { TAIL_ORDER } from './upward';

/** Targets that may be more radii away than this are out of the range of single precision. */
const FARTHEST_SINGLE = 1e15;

@unmanaged
class Level {
  stamp: i32;
  cell: i32;
  /** The source cells left over, each followed by its image, and their number. */
  list: usize;
  count: i32;
  /** Φ at the centre. */
  potential: f64;
  /** With screening: the terms of its series that are not zero. */
  terms: i32;

  get taylor(): usize {
    return changetype<usize>(this) + 32;
  }

  get ownList(): usize {
    return this.taylor + (MAX_ORDER + 8) * 16;
  }
}

/** Level −1 stands above the root: it holds the root of the sources for each near image. */
function levelAt(scratch: usize, depth: i32): Level {
  return changetype<Level>(scratch + LEVELS + usize(depth + 1) * LEVEL_BYTES);
}

function list(level: Level, index: i32, image: i32): void {
  putIndex(level.list, 2 * level.count, index);
  putIndex(level.list, 2 * level.count++ + 1, image);
}

/** Adds a source cell to a level's series, or lists it or its descendants. False if the list is full. */
function translateOrDefer(
  plan: Plan,
  index: i32,
  image: i32,
  target: Cell,
  level: Level,
  scratch: usize,
): bool {
  const source = plan.sources.cell(index);
  const center = sub(target.center, get(plan.shifts, image));
  const offset = sub(center, source.center);
  const squared = normSquared(offset);
  if (isScreenedOff(plan, index, squared, target.radius)) return true;
  const nearest = larger(
    (source.radius + target.radius) / WIDEST_RATIO,
    source.radius + target.radius + plan.core,
  );
  const haveSeries = !plan.screening || (plan.screening.cell(index).hasSeries && isNarrow(plan, target));
  if (squared > nearest * nearest && haveSeries) {
    const needed = termsNeeded(plan, source, target.radius, sqrt(squared));
    const terms = max(i32(f32x4.extract_lane(needed, 0)), TAIL_ORDER);
    const outputs = max(i32(f32x4.extract_lane(needed, 1)), plan.strain ? 2 : 1);
    // A screened series is that of ψ, which takes one more term than the velocity's.
    if (plan.screening && max(terms, outputs + 1) <= plan.order) {
      multipoleToLocal(plan, index, terms, offset, unitOf(plan, target), outputs + 1, level.taylor, scratch);
      level.terms = max(level.terms, outputs + 1);
      return true;
    }
    if (!plan.screening && max(terms, outputs) <= plan.order) {
      laurentToTaylor(
        source,
        plan.momentsOf(index),
        terms,
        target,
        offset,
        level.taylor,
        outputs,
        scratch + WORK,
      );
      if (plan.potential) level.potential += laurentPotential(source, plan.momentsOf(index), terms, center);
      return true;
    }
  }
  if (source.child && source.radius > target.radius) {
    return (
      translateOrDefer(plan, source.child, image, target, level, scratch) &&
      translateOrDefer(plan, source.child + 1, image, target, level, scratch)
    );
  }
  if (level.count === LIST_CAPACITY) return false;
  list(level, index, image);
  return true;
}

/** Starts a level from the series of its parent, and the root from that of the far images. */
function inherit(plan: Plan, target: Cell, level: Level, above: Level, scratch: usize): void {
  level.potential = 0;
  level.terms = 0;
  clear(level.taylor, plan.order + 4);
  if (!target.depth && !plan.farTaylor) return;
  const parent = target.depth ? plan.targets.cell(above.cell) : plan.farDisc;
  const taylor = target.depth ? above.taylor : plan.farTaylor;
  if (plan.screening) {
    level.terms = target.depth ? above.terms : plan.order;
    if (level.terms)
      shiftLocal(
        plan,
        parent,
        taylor,
        level.terms,
        target.center,
        unitOf(plan, target),
        0,
        level.terms,
        level.taylor,
        scratch,
      );
    return;
  }
  shiftTaylor(parent, taylor, target, level.taylor, plan.order);
  if (!plan.potential) return;
  level.potential =
    (target.depth ? above.potential : plan.farPotential) +
    taylorPotential(parent, taylor, plan.order, target.center);
}

function enter(plan: Plan, index: i32, scratch: usize): Level {
  const target = plan.targets.cell(index);
  const level = levelAt(scratch, target.depth);
  if (level.stamp === plan.stamp && level.cell === index) return level;
  const above = levelAt(scratch, target.depth - 1);
  level.stamp = plan.stamp;
  level.cell = index;
  level.list = level.ownList;
  level.count = 0;
  inherit(plan, target, level, above, scratch);
  for (let n = 0; n < above.count; n++) {
    if (
      translateOrDefer(
        plan,
        getIndex(above.list, 2 * n),
        getIndex(above.list, 2 * n + 1),
        target,
        level,
        scratch,
      )
    )
      continue;
    // Too many sources are near: hand the parent's list on as it is.
    inherit(plan, target, level, above, scratch);
    level.list = above.list;
    level.count = above.count;
    break;
  }
  return level;
}

/** Fills a subset up to a multiple of four with a target whose sums are thrown away. */
function pad(subset: usize, count: i32, scratch: usize): void {
  put(scratch + PLACES, MAX_TARGET_LEAF, get(scratch + PLACES, getIndex(subset, 0)));
  v128.store(subset + (usize(count) << 2), i32x4.splat(MAX_TARGET_LEAF));
}

export function setReaches(plan: Plan): void {
  for (let index = 0; index < plan.sources.used; index++) {
    const cell = plan.sources.cell(index);
    cell.reach = larger(reachOf(plan, cell), cell.radius + plan.core);
    // Past its cutoff a cell needs no series.
    if (plan.screening)
      cell.reach = smaller(
        plan.screening.cell(index).hasSeries ? cell.reach : Infinity,
        plan.screening.cell(index).cutoff,
      );
  }
}

/** Adds a source cell at single targets: its series at those far enough, its children or exact field at the others. */
function visit(plan: Plan, index: i32, subset: usize, count: i32, free: usize, scratch: usize): void {
  const source = plan.sources.cell(index);
  const places = scratch + PLACES;
  const far = free;
  const near = free + SUBSET_BYTES / 2;
  const center = source.center;
  const reachSquared = source.reach * source.reach;
  let farCount = 0;
  let nearCount = 0;
  for (let n = 0; n < count; n++) {
    const target = getIndex(subset, n);
    const isFar = i32(normSquared(sub(get(places, target), center)) > reachSquared);
    putIndex(far, farCount, target);
    putIndex(near, nearCount, target);
    farCount += isFar;
    nearCount += 1 - isFar;
  }
  if (farCount) addLaurent(plan, index, far, farCount, scratch);
  if (!nearCount) return;
  if (source.child) {
    visit(plan, source.child, near, nearCount, free + SUBSET_BYTES, scratch);
    visit(plan, source.child + 1, near, nearCount, free + SUBSET_BYTES, scratch);
  } else {
    pad(near, nearCount, scratch);
    addLeaf(plan, index, near, nearCount, scratch);
  }
}

function addLaurent(plan: Plan, index: i32, subset: usize, count: i32, scratch: usize): void {
  const source = plan.sources.cell(index);
  const places = scratch + PLACES;
  let closest = Infinity;
  for (let n = 0; n < count; n++)
    closest = smaller(closest, normSquared(sub(get(places, getIndex(subset, n)), source.center)));
  const needed = i32(f32x4.extract_lane(termsNeeded(plan, source, 0, sqrt(closest)), 0));
  const terms = min(max(needed, TAIL_ORDER), plan.order);
  if (plan.screening) {
    pad(subset, count, scratch);
    return addMultipole(plan, index, terms, subset, count, scratch);
  }
  if (plan.potential) {
    for (let n = 0; n < count; n++) {
      const target = getIndex(subset, n);
      addTo(
        scratch + SUMS,
        target,
        complex(laurentPotential(source, plan.momentsOf(index), terms, get(places, target)), 0),
      );
    }
    return;
  }
  pad(subset, count, scratch);
  if (
    plan.strain &&
    allowsSingles(plan, source) &&
    plan.targets.cell(0).radius < FARTHEST_SINGLE * source.radius
  )
    return addLaurentInSingles(source, plan.momentsOf(index), terms, subset, count, scratch);
  sumSeries(source, plan.momentsOf(index), terms, true, places, subset, count, scratch + SUMS);
  if (!plan.strain) return;
  differentiateLaurent(source, plan.momentsOf(index), terms, scratch + WORK);
  sumSeries(source, scratch + WORK, terms + 1, true, places, subset, count, scratch + DERIVATIVES);
}

/** Starts the sums at a leaf's targets from its Taylor series. */
function startFromTaylor(plan: Plan, cell: Cell, level: Level, all: usize, scratch: usize): void {
  const places = scratch + PLACES,
    sums = scratch + SUMS,
    derivatives = scratch + DERIVATIVES;
  for (let n = 0; n < cell.count; n++)
    put(
      sums,
      n,
      complex(
        plan.potential
          ? level.potential + taylorPotential(cell, level.taylor, plan.order, get(places, n))
          : 0,
        0,
      ),
    );
  if (!plan.potential) sumSeries(cell, level.taylor, plan.order, false, places, all, cell.count, sums);
  if (!plan.strain) return;
  clear(derivatives, cell.count);
  differentiateTaylor(cell, level.taylor, plan.order, scratch + WORK);
  sumSeries(cell, scratch + WORK, plan.order, false, places, all, cell.count, derivatives);
}

function finishLeaf(plan: Plan, cell: Cell, level: Level, scratch: usize): void {
  const places = scratch + PLACES;
  const sums = scratch + SUMS;
  const derivatives = scratch + DERIVATIVES;
  const all = scratch + SUBSETS;
  for (let n = 0; n < cell.count; n++) {
    putIndex(all, n, n);
    put(places, n, position(plan.targets.item(cell.first + n)));
  }
  pad(all, cell.count, scratch);
  if (plan.screening) startFromLocal(plan, cell, level.taylor, level.terms, scratch);
  else startFromTaylor(plan, cell, level, all, scratch);
  for (let n = 0, placed = -1; n < level.count; n++) {
    // The targets move against the image's shift, so that its leaves serve as they are.
    const image = getIndex(level.list, 2 * n + 1);
    for (let i = 0; image !== placed && i < cell.count; i++)
      put(places, i, sub(position(plan.targets.item(cell.first + i)), get(plan.shifts, image)));
    placed = image;
    visit(plan, getIndex(level.list, 2 * n), all, cell.count, all + SUBSET_BYTES, scratch);
  }

  // u − iv = T/2πi and ψ = −Φ/2π
  for (let n = 0; n < cell.count; n++) {
    const target = plan.targets.item(cell.first + n).index;
    const sum = scale(get(sums, n), 0.5 / Math.PI);
    if (plan.potential) store<f64>(plan.output + (usize(target) << 3), -re(sum));
    else put(plan.output, target, swap(sum));
    if (plan.stream)
      store<f64>(plan.stream + (usize(target) << 3), (-0.5 / Math.PI) * re(get(scratch + POTENTIALS, n)));
    if (plan.strain) put(plan.strain, target, swap(scale(get(derivatives, n), 0.5 / Math.PI)));
  }
}

function descend(plan: Plan, index: i32, scratch: usize): void {
  const cell = plan.targets.cell(index);
  const level = enter(plan, index, scratch);
  if (!cell.child) return finishLeaf(plan, cell, level, scratch);
  descend(plan, cell.child, scratch);
  descend(plan, cell.child + 1, scratch);
}

/** Evaluates at all targets below one cell, after walking the path from the root to it. */
export function evaluateSubtree(plan: Plan, index: i32, scratch: usize): void {
  const top = levelAt(scratch, -1);
  top.list = plan.roots;
  top.count = plan.imageCount;
  const first = plan.targets.cell(index).first;
  for (let ancestor = 0; ancestor !== index;) {
    enter(plan, ancestor, scratch);
    const child = plan.targets.cell(ancestor).child;
    ancestor = child + i32(first >= plan.targets.cell(child + 1).first);
  }
  descend(plan, index, scratch);
}
