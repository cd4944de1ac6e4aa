import type { Pointer } from '../../wasm/module.js';
import type { Disc } from './images.js';
import type { FmmWorkspace } from './kernels.js';

/** Subtrees for each thread to choose from, so that the threads finish together. */
const TASKS_PER_THREAD = 48;
/** A few leaves. Less work does not repay the claiming of a task. */
const SMALLEST_TASK = 128;

/** The most items that a leaf holds, and how far apart they may lie, in half-lengths of the largest. Points may lie anywhere. */
export interface LeafLimits {
  size: number;
  spread?: number;
  /** The same as a length. */
  width?: number;
}

/** A tree in the workspace, cut into subtrees that threads can take one by one. */
export class CellTree {
  readonly pointer: Pointer;
  /** The cells above the subtrees, children before parents. */
  topCells: number[] = [];
  /** The roots of the subtrees, as an array in the workspace. */
  subtrees: Pointer = 0;
  subtreeCount = 0;
  private items: Pointer = 0;

  /** @param extent The items' typical spread. */
  constructor(
    private readonly space: FmmWorkspace,
    private readonly count: number,
    private readonly leaf: LeafLimits,
    private readonly extent: number,
  ) {
    this.pointer = space.allocate(space.kernels.treeBytes.value);
  }

  /** The number of describing tasks. */
  get chunks(): number {
    return Math.ceil(this.count / this.space.kernels.chunk.value);
  }

  get cellCount(): number {
    return this.space.kernels.cellsUsed(this.pointer);
  }

  /** The disc of the root, once it has one. */
  get disc(): Disc {
    // WebAssembly returns an address past 2 GiB as a negative number.
    const [x, y, radius] = this.space.reals(this.space.kernels.rootOf(this.pointer) >>> 0, 3);
    return { center: [x, y], radius };
  }

  /**
   * Splits down to the leaves; false if there is nothing to split.
   * @param describe Fills the items, and tells whether it marked any to be left out.
   */
  build(describe: () => boolean): boolean {
    const { space, pointer, leaf } = this;
    const { kernels } = space;
    const usual = Math.ceil((4 * this.count) / leaf.size) + 256;
    for (const capacity of [usual, 2 * this.count + 2]) {
      const cells = space.allocate(capacity * kernels.cellBytes.value);
      this.items = space.allocate(this.count * kernels.itemBytes.value);
      kernels.setTree(
        pointer,
        this.items,
        cells,
        capacity,
        leaf.size,
        leaf.spread ?? Infinity,
        leaf.width ?? Infinity,
        1 / this.extent,
      );
      if (kernels.makeRoot(pointer, this.count, describe()) === 0) return false;
      this.split();
      if (this.cellCount <= capacity) break;
    }
    return true;
  }

  /** Frees the items' places and sizes, which are five sixths of them. Nothing may have been allocated since the tree was built. */
  keepOnlyIndices(): void {
    const { space } = this;
    const subtrees = space.indices(this.subtrees, this.subtreeCount).slice();
    space.kernels.keepIndices(this.pointer, this.count);
    space.freeFrom(this.items + 4 * this.count);
    this.subtrees = space.copyIndices(subtrees);
  }

  private split(): void {
    const { space, pointer } = this;
    const { kernels } = space;
    const tasks = space.threads === 1 ? 1 : space.threads * TASKS_PER_THREAD;
    const grain = Math.max(kernels.countOf(pointer, 0) / tasks, SMALLEST_TASK);
    const isLarge = (cell: number): boolean => kernels.countOf(pointer, cell) > grain;
    this.topCells = [];
    for (let round = [0].filter(isLarge); round.length > 0;) {
      space.run('splitCells', round.length, pointer, space.copyIndices(round), 0);
      this.topCells.push(...round);
      round = round.flatMap((cell) => this.children(cell)).filter(isLarge);
    }
    this.topCells.reverse();

    const roots = (cell: number): number[] => (isLarge(cell) ? this.children(cell).flatMap(roots) : [cell]);
    const subtrees = roots(0);
    this.subtrees = space.copyIndices(subtrees);
    this.subtreeCount = subtrees.length;
    space.run('splitCells', subtrees.length, pointer, this.subtrees, 1);
  }

  private children(cell: number): number[] {
    const child = this.space.kernels.childOf(this.pointer, cell);
    return child ? [child, child + 1] : [];
  }
}
