import RBush, { type BBox } from 'rbush';
import type { Bounds } from './bounds.js';

interface Entry extends BBox {
  index: number;
}

/** A node of the tree, as rbush exports it. */
interface Branch extends BBox {
  leaf: boolean;
  children: (Branch & Entry)[];
}

function someIn({ leaf, children }: Branch, box: BBox, test: (index: number) => boolean): boolean {
  for (let i = 0; i < children.length; i++) {
    const child = children[i];
    if (child.minX > box.maxX || child.maxX < box.minX || child.minY > box.maxY || child.maxY < box.minY)
      continue;
    if (leaf ? test(child.index) : someIn(child, box, test)) return true;
  }
  return false;
}

/** Finds which of many fixed boxes meet a given one. */
export class BoxIndex {
  private readonly tree = new RBush<Entry>();

  /**
   * @param boxOf The box of each item, or nothing for one that is to be left out.
   * @param period With it, the boxes repeat along x.
   */
  constructor(
    count: number,
    boxOf: (index: number) => Bounds | undefined,
    private readonly period = 0,
  ) {
    const entries: Entry[] = [];
    for (let index = 0; index < count; index++) {
      const box = boxOf(index);
      if (box) entries.push({ minX: box[0], minY: box[1], maxX: box[2], maxY: box[3], index });
    }
    this.tree.load(entries);
  }

  meeting(minX: number, minY: number, maxX = minX, maxY = minY): number[] {
    if (!this.period) return this.tree.search({ minX, minY, maxX, maxY }).map((entry) => entry.index);
    const found = new Set<number>();
    this.some({ minX, minY, maxX, maxY }, (index) => !found.add(index));
    return [...found];
  }

  /** Whether any of those passes a test. It ends at the first, and makes no list. */
  some(box: Record<'minX' | 'minY' | 'maxX' | 'maxY', number>, test: (index: number) => boolean): boolean {
    const root: Branch = this.tree.toJSON();
    const { period } = this;
    if (!period) return someIn(root, box, test);
    const { minY, maxY } = box;
    if (!(box.maxX - box.minX < period))
      return someIn(root, { minX: -Infinity, minY, maxX: Infinity, maxY }, test);
    for (let k = Math.ceil((root.minX - box.maxX) / period); box.minX + k * period <= root.maxX; k++)
      if (someIn(root, { minX: box.minX + k * period, minY, maxX: box.maxX + k * period, maxY }, test))
        return true;
    return false;
  }
}
