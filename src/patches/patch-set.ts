import { boundsOf } from '../geometry/bounds.js';
import { loopsOf, type Loops } from '../geometry/loops.js';
import type { Periodicity } from '../geometry/periodicity.js';
import { windingSum } from '../geometry/winding.js';
import type { Contour } from './contour.js';

/** The contours of a flow at one instant. It is never changed: each operation returns another. */
export class PatchSet {
  private constructor(
    readonly contours: readonly Contour[],
    readonly loops: Loops,
  ) {}

  static of(contours: readonly Contour[]): PatchSet {
    return new PatchSet(contours, loopsOf(contours.map((contour) => contour.points)));
  }

  get isEmpty(): boolean {
    return this.contours.length === 0;
  }

  /** The jump in vorticity across the side that leaves a node. */
  jumpAt(node: number): number {
    return this.contours[this.loops.owner[node]].jump;
  }

  /** The same contours with their nodes at other places. It shares that array. */
  at(points: Float64Array): PatchSet {
    let end = 0;
    const contours = this.contours.map((contour) => ({
      ...contour,
      points: points.subarray(end, (end += contour.points.length)),
    }));
    return new PatchSet(contours, { ...this.loops, points });
  }

  /** @param periodicity Adds that of the images. */
  vorticity(targets: ArrayLike<number>, periodicity?: Periodicity): Float64Array {
    const values = new Float64Array(targets.length / 2);
    if (this.isEmpty) return values;
    const sum = windingSum(
      this.loops,
      this.contours.map((contour) => contour.jump),
    );
    const everywhere = periodicity?.withImages(sum, boundsOf(this.loops.points)) ?? sum;
    return values.map((_, i) => everywhere(targets[2 * i], targets[2 * i + 1]));
  }
}
