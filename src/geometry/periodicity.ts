import { checkArray, checkPositive, show } from '../numerics/checks.js';
import type { Bounds } from './bounds.js';
import type { Vector } from './placement.js';

/** The lengths after which a flow repeats: along x alone, which makes a strip, or along x and y. */
export type Period = readonly [x: number] | readonly [x: number, y: number];

/** The FMM visits about nine times this many images of the cell. */
const MOST_ELONGATED = 32;
/** A cell may be this many periods from the origin. Farther out, its coordinates would have under eight digits. */
const FARTHEST_ORIGIN = 1e7;

/** No side of a triangle is longer than this fraction of the shorter period. A step may stretch it by 2.5 before it spans half. */
export const LONGEST_SIDE = 0.2;

export function checkPeriod(period: Period): Period {
  checkArray('period', period);
  if (period.length !== 1 && period.length !== 2)
    throw new RangeError(`period must be [x] or [x, y], but is ${show(period)}.`);
  const [x, y = x] = Array.from(period, (length, k) => checkPositive(`period[${k}]`, length));
  if (Math.max(x / y, y / x) > MOST_ELONGATED)
    throw new RangeError(`The sides of the period [${x}, ${y}] are past the limit of ${MOST_ELONGATED} : 1.`);
  return period.length === 1 ? [x] : [x, y];
}

/**
 * A periodic cell. Its lengths and all wrapped coordinates are multiples of one power of two, so that a shift by a
 * period is exact, and exact predicates agree on both sides of the seam.
 */
export class Periodicity {
  /** A strip's second is 0. */
  readonly lengths: Vector;
  /** Their reciprocals, or 0. */
  readonly inverses: Vector;
  /** The lower left corner. */
  readonly origin: Vector;
  private readonly quanta: number[];

  /** @param heights The lowest and the highest y of a strip's fluid. They are finite where walls span the period. */
  constructor(
    period: Period,
    [minX, minY]: ArrayLike<number> & Iterable<number>,
    readonly heights: Vector = [-Infinity, Infinity],
  ) {
    const corner = [minX, period.length === 2 ? minY : 0];
    if (period.some((length, k) => Math.abs(corner[k]) > FARTHEST_ORIGIN * length))
      throw new RangeError(
        `The cell's corner (${minX}, ${minY}) is over ${FARTHEST_ORIGIN} periods from the origin. Move it nearer.`,
      );
    this.quanta = period.map(
      (length, k) => 2 ** (Math.ceil(Math.log2(Math.abs(corner[k]) + 3 * length)) - 53),
    );
    const snapped = (values: readonly number[]): Vector => [
      this.snapped(values[0], 0),
      period.length === 2 ? this.snapped(values[1], 1) : 0,
    ];
    this.lengths = snapped(period);
    this.origin = snapped(corner);
    this.inverses = [1 / this.lengths[0], this.isStrip ? 0 : 1 / this.lengths[1]];
  }

  get isStrip(): boolean {
    return this.lengths[1] === 0;
  }

  /** 0 for a strip. */
  get overArea(): number {
    return this.inverses[0] * this.inverses[1];
  }

  get shortest(): number {
    return Math.min(this.lengths[0], this.lengths[1] || Infinity);
  }

  /** The cell; for a strip, between the heights of these bounds. */
  cell([, minY, , maxY]: Bounds): Bounds {
    const [[x, y], [width, height]] = [this.origin, this.lengths];
    return this.isStrip ? [x, minY, x + width, maxY] : [x, y, x + width, y + height];
  }

  /** Whether a wall closes a strip below, and above. */
  get isClosed(): boolean[] {
    return this.heights.map(Number.isFinite);
  }

  /** The same as `cell`, but ending at any walls that close a strip. */
  fluidCell([minX, minY, maxX, maxY]: Bounds): Bounds {
    const [[low, high], [below, above], least] = [this.heights, this.isClosed, LONGEST_SIDE * this.shortest];
    return this.cell([
      minX,
      below ? low : Math.min(minY, high - least),
      maxX,
      above ? high : Math.max(maxY, low + least),
    ]);
  }

  /** The shortest image of a difference along an axis (the minimum-image convention). */
  nearest(difference: number, axis: number): number {
    // Math.round has a branch, which differences of either sign would make fail.
    return difference - this.lengths[axis] * Math.floor(difference * this.inverses[axis] + 0.5);
  }

  /** A coordinate's image in the cell, which holds its lower edges. */
  wrap(coordinate: number, axis: number): number {
    const length = this.lengths[axis],
      low = this.origin[axis];
    if (length === 0) return coordinate;
    const turns = Math.floor((coordinate - low) * this.inverses[axis]);
    const wrapped = this.snapped(
      Math.abs(turns) < 1e9 ? coordinate - length * turns : low + ((coordinate - low) % length),
      axis,
    );
    return wrapped < low ? wrapped + length : wrapped >= low + length ? wrapped - length : wrapped;
  }

  /** A copy of the points, in the cell. */
  wrapped(points: ArrayLike<number>): Float64Array {
    const wrapped = new Float64Array(points);
    for (let axis = 0; axis < 2; axis++) {
      const low = this.origin[axis],
        high = low + this.lengths[axis],
        quantum = this.quanta[axis] ?? 1,
        overQuantum = 1 / quantum;
      for (let i = axis; i < wrapped.length; i += 2) {
        const snapped = roundedHalfUp(wrapped[i] * overQuantum) * quantum;
        if (snapped > low && snapped < high) wrapped[i] = snapped;
        else wrapped[i] = this.wrap(wrapped[i], axis);
      }
    }
    return wrapped;
  }

  /** The sum over all images of a function that is zero outside these bounds. */
  withImages(
    f: (x: number, y: number) => number,
    [minX, minY, maxX, maxY]: Bounds,
  ): (x: number, y: number) => number {
    const [width, height] = this.lengths;
    return (x, y) => {
      let sum = 0;
      const bottom = y - height * Math.floor((y - minY) * this.inverses[1]);
      for (let imageX = x - width * Math.floor((x - minX) / width); imageX <= maxX; imageX += width)
        for (let imageY = bottom; imageY <= maxY; imageY += height || Infinity) sum += f(imageX, imageY);
      return sum;
    };
  }

  private snapped(value: number, axis: number): number {
    return Math.round(value / this.quanta[axis]) * this.quanta[axis];
  }
}

/** Rounds as Math.round does, without its branch. */
function roundedHalfUp(value: number): number {
  const below = Math.floor(value);
  return below + Math.floor(2 * (value - below));
}

/** The offset from point a to the nearest image of point b, along an axis. */
export function offsetOf(
  points: ArrayLike<number>,
  a: number,
  b: number,
  axis: number,
  periodicity?: Periodicity,
): number {
  const difference = points[2 * b + axis] - points[2 * a + axis];
  return periodicity ? periodicity.nearest(difference, axis) : difference;
}

/** The distance from point a to the nearest image of point b. */
export function separationOf(
  points: ArrayLike<number>,
  a: number,
  b: number,
  periodicity?: Periodicity,
): number {
  return Math.sqrt(offsetOf(points, a, b, 0, periodicity) ** 2 + offsetOf(points, a, b, 1, periodicity) ** 2);
}
