import { mat2d, vec2 } from 'gl-matrix';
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
  private readonly center: Vector;
  // Own arrays, as gl-matrix would allocate single-precision ones.
  private readonly rotation = new Float64Array(6);
  private readonly inverse = new Float64Array(6);

  constructor(
    { center = [0, 0], angle = 0 }: Placement,
    readonly scale = 1,
  ) {
    this.center = checkVector('center', center);
    mat2d.fromRotation(this.rotation, checkFinite('angle', angle));
    mat2d.fromRotation(this.inverse, -angle);
  }

  /** Rotates a vector into the plane, and multiplies it by the scale. */
  vector(x: number, y: number): Vector {
    const vector: Vector = [x * this.scale, y * this.scale];
    vec2.transformMat2d(vector, vector, this.rotation);
    return vector;
  }

  toPlane(x: number, y: number): Vector {
    const [dx, dy] = this.vector(x, y);
    return [this.center[0] + dx, this.center[1] + dy];
  }

  /** The centre is subtracted first, which keeps the digits of a small shape far from the origin. */
  toShape(x: number, y: number): Vector {
    const point: Vector = [(x - this.center[0]) / this.scale, (y - this.center[1]) / this.scale];
    vec2.transformMat2d(point, point, this.inverse);
    return point;
  }

  bounds([minX, minY, maxX, maxY]: Bounds): Bounds {
    return boundsOf([minX, maxX].flatMap((x) => [minY, maxY].flatMap((y) => this.toPlane(x, y))));
  }
}
