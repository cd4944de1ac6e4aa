import { checkFinite, checkVector } from '../numerics/checks.js';
import { boundsOf, type Bounds } from './bounds.js';

/** Where a shape stands. */
export interface Placement {
  /** Where its origin goes. Default `[0, 0]`. */
  center?: ArrayLike<number>;
  /** Its counter-clockwise rotation, in radians. Default 0. */
  angle?: number;
}

export type Vector = [x: number, y: number];

/** The map from a shape's own coordinates to the plane's: scale, rotate, then move. */
export class Frame {
  private readonly centerX: number;
  private readonly centerY: number;
  private readonly cos: number;
  private readonly sin: number;

  constructor(
    { center = [0, 0], angle = 0 }: Placement,
    readonly scale = 1,
  ) {
    [this.centerX, this.centerY] = checkVector('center', center);
    this.cos = Math.cos(checkFinite('angle', angle));
    this.sin = Math.sin(angle);
  }

  /** Rotates a vector into the plane, and multiplies it by the scale. */
  vector(x: number, y: number): Vector {
    const { cos, sin, scale } = this;
    return [cos * (x * scale) - sin * (y * scale), sin * (x * scale) + cos * (y * scale)];
  }

  toPlane(x: number, y: number): Vector {
    const [dx, dy] = this.vector(x, y);
    return [this.centerX + dx, this.centerY + dy];
  }

  toShape(x: number, y: number): Vector {
    return [this.shapeX(x, y), this.shapeY(x, y)];
  }

  /** The centre is subtracted first, which keeps the digits of a small shape far from the origin. */
  shapeX(x: number, y: number): number {
    const { cos, sin, centerX, centerY, scale } = this;
    return sin === 0
      ? (cos * (x - centerX)) / scale
      : cos * ((x - centerX) / scale) + sin * ((y - centerY) / scale);
  }

  shapeY(x: number, y: number): number {
    const { cos, sin, centerX, centerY, scale } = this;
    return sin === 0
      ? (cos * (y - centerY)) / scale
      : cos * ((y - centerY) / scale) - sin * ((x - centerX) / scale);
  }

  bounds([minX, minY, maxX, maxY]: Bounds): Bounds {
    return boundsOf([minX, maxX].flatMap((x) => [minY, maxY].flatMap((y) => this.toPlane(x, y))));
  }
}

/** A component below this fraction of the other is what rounding leaves of a zero, as in the sine of π. */
const ROUNDED_ZERO = 1e-12;

/** A vector that is meant to lie along an axis, exactly along it. */
export const withoutRounding = ([x, y]: Vector): Vector => [
  Math.abs(x) < ROUNDED_ZERO * Math.abs(y) ? 0 : x,
  Math.abs(y) < ROUNDED_ZERO * Math.abs(x) ? 0 : y,
];
