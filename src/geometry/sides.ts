// The sides of polygons that may repeat along x. A side is named by the corner that it leaves. With a period it is short, so a
// question about a point near it has one answer: that for the point's nearest image.
import { boundsOf } from './bounds.js';
import { BoxIndex } from './box-index.js';
import { crossings, describePlace, loopsOf, meetingOf, type Crossing, type Loops } from './loops.js';
import type { Vector } from './placement.js';
import { distanceToSide, nearestParameter, pointAlong, shortestImage } from './polygon.js';
import { side } from './predicates.js';

/** Where a ray meets a side. */
export interface Hit {
  side: number;
  /** How far along that side, from 0 to 1. */
  fraction: number;
  distance: number;
}

/** A ray is followed through this many images to each side. Only gaps and thicknesses below a period matter. */
const RAY_IMAGES = 1;

/** An image of a coordinate is rounded by less than this fraction of the period. */
const ROUNDING = 1e-9;

export class Sides {
  /** Side a runs from point 2a to point 2a + 1 of these. */
  readonly ends: Float64Array;
  readonly period: number;
  private boxes?: BoxIndex;

  constructor(readonly loops: Loops) {
    const { points, next, period = 0 } = loops;
    const ends = (this.ends = new Float64Array(4 * next.length));
    this.period = period;
    next.forEach((b, a) => {
      ends[4 * a] = points[2 * a];
      ends[4 * a + 1] = points[2 * a + 1];
      ends[4 * a + 2] = this.imageOf(a, points[2 * b]);
      ends[4 * a + 3] = points[2 * b + 1];
    });
  }

  get index(): BoxIndex {
    const { ends, period } = this;
    return (this.boxes ??= new BoxIndex(
      ends.length / 4,
      (a) => boundsOf(ends.subarray(4 * a, 4 * a + 4)),
      period,
    ));
  }

  /** The image of a point's x that is nearest to a side. */
  imageOf(a: number, x: number): number {
    const { period } = this;
    return period ? x - period * Math.round((x - this.ends[4 * a]) / period) : x;
  }

  vectorOf(a: number): Vector {
    const { ends } = this;
    return [ends[4 * a + 2] - ends[4 * a], ends[4 * a + 3] - ends[4 * a + 1]];
  }

  pointAt(a: number, fraction: number): Vector {
    return pointAlong(this.ends, 2 * a, 2 * a + 1, fraction);
  }

  /** How far along a side its point nearest to (x, y) lies, from 0 to 1. */
  nearestFraction(a: number, x: number, y: number): number {
    return nearestParameter(this.ends, 2 * a, 2 * a + 1, this.imageOf(a, x), y);
  }

  /** The point at a fraction of the side's image that is nearest to x. */
  pointNear(a: number, fraction: number, x: number): Vector {
    const point = this.pointAt(a, fraction);
    if (this.period) point[0] += x - this.imageOf(a, x);
    return point;
  }

  distanceTo(a: number, x: number, y: number): number {
    return distanceToSide(this.ends, 2 * a, 2 * a + 1, this.imageOf(a, x), y);
  }

  /** Positive for a point on a side's left. */
  sideOf(a: number, x: number, y: number): number {
    return side(this.ends, 2 * a, 2 * a + 1, this.imageOf(a, x), y);
  }

  /** The sides whose boxes come within reach of a point. */
  around(x: number, y: number, reach: number): number[] {
    return this.index.meeting(x - reach, y - reach, x + reach, y + reach);
  }

  /** The distance from a point to the nearest side, or `reach` if that is less. */
  leastDistance(x: number, y: number, reach: number): number {
    return this.around(x, y, reach).reduce((least, a) => Math.min(least, this.distanceTo(a, x, y)), reach);
  }

  /** The sides that a short way crosses, each with the fraction of the way at which it does. */
  crossedBy(fromX: number, fromY: number, x: number, y: number): [fraction: number, side: number][] {
    const { ends } = this;
    return this.index.meeting(...boundsOf([fromX, fromY, x, y])).flatMap((a): [number, number][] => {
      const shift = this.imageOf(a, fromX) - fromX;
      const way = Float64Array.of(fromX + shift, fromY, x + shift, y);
      const [before, after] = [0, 2].map((i) => side(ends, 2 * a, 2 * a + 1, way[i], way[i + 1]));
      const straddles =
        side(way, 0, 1, ends[4 * a], ends[4 * a + 1]) > 0 !==
        side(way, 0, 1, ends[4 * a + 2], ends[4 * a + 3]) > 0;
      return straddles && before > 0 !== after > 0 ? [[before / (before - after), a]] : [];
    });
  }

  /** The first side that a ray of unit direction meets, other than those that it starts on. */
  firstHit([startX, y]: readonly number[], [dx, dy]: readonly number[], ...own: number[]): Hit | undefined {
    const { ends, period } = this;
    const images = period ? RAY_IMAGES : 0;
    let hit: Hit | undefined;
    for (let side = 0; 4 * side < ends.length; side++) {
      for (let image = -images; image <= images; image++) {
        const x = this.imageOf(side, startX) + image * period;
        const ax = ends[4 * side] - x,
          ay = ends[4 * side + 1] - y;
        const bx = ends[4 * side + 2] - x,
          by = ends[4 * side + 3] - y;
        const before = dx * ay - dy * ax,
          after = dx * by - dy * bx;
        if (before > 0 === after > 0 || (image === 0 && own.includes(side))) continue;
        const fraction = before / (before - after);
        const distance = dx * (ax + fraction * (bx - ax)) + dy * (ay + fraction * (by - ay));
        if (distance > 0 && distance < (hit?.distance ?? Infinity)) hit = { side, fraction, distance };
      }
    }
    return hit;
  }

  /** Every meeting of two sides that are not neighbours, or of their images. Touching counts. */
  *crossings(): Generator<Crossing> {
    const { ends, loops, period } = this;
    if (!period) return yield* crossings(loops);
    const pair = new Float64Array(8);
    for (let a = 0; a < loops.next.length; a++) {
      pair.set(ends.subarray(4 * a, 4 * a + 4));
      for (const c of this.index.meeting(...boundsOf(pair.subarray(0, 4)))) {
        if (c === a || c === loops.next[a] || a === loops.next[c]) continue;
        pair.set(
          [this.imageOf(a, ends[4 * c]), ends[4 * c + 1], this.imageOf(a, ends[4 * c + 2]), ends[4 * c + 3]],
          4,
        );
        const fraction = meetingOf(pair, 0, 1, 2, 3);
        if (fraction !== undefined) yield [a, c, fraction];
      }
    }
  }

  describe([a, , fraction]: Crossing): string {
    return describePlace(loopsOf([this.ends.subarray(4 * a, 4 * a + 4)]), [0, 0, fraction]);
  }

  /** With a period: the sum of weight × winding number over the polygons and their images, by the sides above a point. */
  windingAt(x: number, y: number, weights: readonly number[]): number {
    const {
      period,
      loops: { points, next, owner },
    } = this;
    let sum = 0;
    // Each corner's offset is the same for both of its sides, so no ray slips between them.
    for (const a of this.index.meeting(x - ROUNDING * period, y, x + ROUNDING * period, Infinity)) {
      const b = next[a];
      const from = shortestImage(points[2 * a] - x, period),
        to = shortestImage(points[2 * b] - x, period);
      if (from > 0 === to > 0) continue;
      if (points[2 * a + 1] + (from / (from - to)) * (points[2 * b + 1] - points[2 * a + 1]) > y)
        sum += Math.sign(from - to) * weights[owner[a]];
    }
    return sum;
  }
}
