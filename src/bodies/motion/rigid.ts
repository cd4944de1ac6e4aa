// Rigid motions of the plane.
import { mat2d } from 'gl-matrix';
import type { Vector } from '../../geometry/placement.js';

/** A displacement, a velocity or a load in the three degrees of freedom. The angle is counter-clockwise about a pivot. */
export type Rigid = readonly [x: number, y: number, angle: number];

export const DEGREES = ['x', 'y', 'angle'] as const;
export const ZERO: Rigid = [0, 0, 0];

export const rigidOf = (component: (degree: number) => number): Rigid => [
  component(0),
  component(1),
  component(2),
];

/** a + factor·b */
export const plus = (a: Rigid, b: Rigid, factor = 1): Rigid => rigidOf((k) => a[k] + factor * b[k]);

/** A wall's displacement from where it was given, and its velocity. */
export interface RigidState {
  position: Rigid;
  velocity: Rigid;
  /** The momentum of a wall with a free degree, with the fluid's part. See free-bodies.ts. */
  momentum?: Rigid;
}

/** The states of all walls. */
export type Poses = readonly RigidState[];

export const velocitiesIn = (poses: Poses): Rigid[] => poses.map(({ velocity }) => velocity);

/** Where a wall is and how it moves. The displacement is that of its pivot, from where it was given. */
export interface Pose {
  /** The displacement along x. */
  x: number;
  /** The displacement along y. */
  y: number;
  /** The counter-clockwise rotation, in radians. It counts whole turns too. */
  angle: number;
  /** The rates of change of `x`, `y` and `angle`. */
  velocity: {
    /** The pivot's velocity along x. */
    x: number;
    /** The pivot's velocity along y. */
    y: number;
    /** The angular velocity. */
    angle: number;
  };
}

export function poseOf({ position: [x, y, angle], velocity }: RigidState): Pose {
  return { x, y, angle, velocity: { x: velocity[0], y: velocity[1], angle: velocity[2] } };
}

/** The velocity of the solid at a point. */
export function velocityOfPoint([u, v, spin]: Rigid, pivot: Vector, x: number, y: number): Vector {
  return [u - spin * (y - pivot[1]), v + spin * (x - pivot[0])];
}

/** The stream function of that velocity, which is zero at the pivot. */
export function streamOfPoint([u, v, spin]: Rigid, pivot: Vector, x: number, y: number): number {
  const [dx, dy] = [x - pivot[0], y - pivot[1]];
  return u * dy - v * dx - (spin * (dx * dx + dy * dy)) / 2;
}

/** The vector part turned counter-clockwise. */
export function turnedBy([x, y, angular]: Rigid, angle: number): Rigid {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return [cos * x - sin * y, sin * x + cos * y, angular];
}

/** The map that turns about a pivot and then shifts. */
export class RigidMap {
  static readonly IDENTITY = new RigidMap([0, 0], ZERO);

  readonly isIdentity: boolean;
  private readonly forward = new Float64Array(6);
  private readonly backward = new Float64Array(6);

  constructor(pivot: Vector, [x, y, angle]: Rigid) {
    const { forward, backward } = this;
    mat2d.fromTranslation(forward, [pivot[0] + x, pivot[1] + y]);
    mat2d.rotate(forward, forward, angle);
    mat2d.translate(forward, forward, [-pivot[0], -pivot[1]]);
    mat2d.invert(backward, forward);
    this.isIdentity = x === 0 && y === 0 && angle === 0;
  }

  point(x: number, y: number): Vector {
    return this.isIdentity ? [x, y] : applied(this.forward, x, y);
  }

  /** The point that is mapped to this one. */
  source(x: number, y: number): Vector {
    return this.isIdentity ? [x, y] : applied(this.backward, x, y);
  }

  vector(x: number, y: number): Vector {
    const [a, b, c, d] = this.forward;
    return [a * x + c * y, b * x + d * y];
  }

  /** The array itself, if nothing moves. */
  points(points: Float64Array): Float64Array {
    return this.isIdentity ? points : allApplied(this.forward, points);
  }

  sources(points: Float64Array): Float64Array {
    return this.isIdentity ? points : allApplied(this.backward, points);
  }
}

const applied = (m: Float64Array, x: number, y: number): Vector => [
  m[0] * x + m[2] * y + m[4],
  m[1] * x + m[3] * y + m[5],
];

function allApplied(m: Float64Array, points: Float64Array): Float64Array {
  const mapped = new Float64Array(points.length);
  for (let i = 0; i < points.length; i += 2) {
    mapped[i] = m[0] * points[i] + m[2] * points[i + 1] + m[4];
    mapped[i + 1] = m[1] * points[i] + m[3] * points[i + 1] + m[5];
  }
  return mapped;
}
