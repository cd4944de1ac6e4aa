import { checkChoice, checkFinite, checkFunction, show } from '../../numerics/checks.js';

/**
 * The spring and damper on one degree of freedom of a wall. Their load is −stiffness·(displacement − rest) −
 * damping·velocity, per unit of depth and of the fluid's density.
 */
export interface Spring {
  /** The restoring load per unit of displacement. Default 0. */
  stiffness?: number;
  /** The resisting load per unit of velocity. Default 0. */
  damping?: number;
  /** The displacement at which the spring is slack. Default 0. */
  rest?: number;
  /** The velocity at time 0. Default 0. */
  velocity?: number;
}

/** How a wall moves as a rigid body. Without `motion` and `free` it stays in its place. */
export interface WallMotion {
  /** The point about which the wall turns. The wall's x and y are the displacement of this point. Default: the centroid. */
  pivot?: ArrayLike<number>;
  /**
   * The wall's prescribed pose at the time t: its displacement from where it was given, and its counter-clockwise
   * angle in radians. This applies at t = 0 too. What is left out is 0. The pose must be continuous, but may have
   * kinks.
   */
  motion?: (t: number) => {
    /** The displacement along x. */
    x?: number;
    /** The displacement along y. */
    y?: number;
    /** The turn about the pivot. */
    angle?: number;
  };
  /**
   * The degrees of freedom that respond to the loads, each with its spring. A spring of `{}` leaves its degree
   * unrestrained. `motion` may drive the other degrees.
   */
  free?: {
    /** The pivot is free along x. */
    x?: Spring;
    /** The pivot is free along y. */
    y?: Spring;
    /** The wall is free to turn about its pivot. */
    angle?: Spring;
  };
  /** A free body's uniform density, relative to the fluid's. Default 1, and 0 is allowed. */
  density?: number;
  /**
   * A free body's mass per unit of depth and of the fluid's density, in place of density × area. The centre of mass is
   * the centroid.
   */
  mass?: number;
  /**
   * A free body's moment of inertia about the pivot, per unit of depth and of the fluid's density. Default: that of
   * the mass, spread evenly.
   */
  inertia?: number;
}

/** How a wall acts on the fluid. */
export interface WallBehavior extends WallMotion {
  /**
   * The counter-clockwise circulation round a body at the start. Default 0. A container's follows from what it holds.
   * On a channel's upper wall it is ∫u·dl along one period, and sets the first flux. */
  circulation?: number;
  /** Whether the fluid sticks to the wall, which then makes boundary layers. It needs `viscosity`. By default the fluid slips. */
  noSlip?: boolean;
  /** The speed at which a no-slip wall slides along itself from time 0: counter-clockwise, or toward +x if it spans a period. Default 0. */
  speed?: number | ((x: number, y: number) => number);
  /** A sliding speed that changes in time, in place of `speed`. It is a function of the time t and the place x, y. */
  speedInTime?: (t: number, x: number, y: number) => number;
  /** Whether a slip body starts with the circulation that makes the flow leave its sharpest corner smoothly (the Kutta condition). */
  kutta?: boolean;
  /**
   * Fixed values of the scalars on the wall, by their names. A function is given a place on the wall as that stands at time 0. Where it
   * returns `undefined`, and for scalars that are not named, nothing passes through the wall.
   */
  scalars?: Readonly<Record<string, number | ((x: number, y: number) => number | undefined)>>;
}

/** A wall that is closed, or that spans a period. A closed one stays in its place unless it has `motion` or `free`. */
export interface Wall extends WallBehavior {
  /**
   * The corners of a simple polygon, of either winding: x0, y0, x1, y1, … A wall that spans a period runs from its first point to
   * that point's image. A single point stands for a flat wall at its height.
   */
  points: ArrayLike<number>;
  /**
   * Where the fluid is. `'outside'` makes it a body, and `'inside'` a container. With `'above'` or `'below'` it spans
   * the period along x, and has the fluid on that side.
   */
  fluid: 'inside' | 'outside' | 'above' | 'below';
}

/** The most nodes of all walls together. Their equations are factored once, in time that goes as the cube. */
export const MAX_WALL_NODES = 4000;
export const FLUID_SIDES = ['inside', 'outside', 'above', 'below'] as const;

export const BEHAVIOR_NAMES = [
  'circulation',
  'noSlip',
  'speed',
  'speedInTime',
  'kutta',
  'scalars',
  'pivot',
  'motion',
  'free',
  'density',
  'mass',
  'inertia',
] as const;

function readWallScalars(name: string, scalars: NonNullable<Wall['scalars']>): Wall['scalars'] {
  if (typeof scalars !== 'object' || scalars === null || Array.isArray(scalars))
    throw new TypeError(
      `${name} must hold values by the scalars' names, as { temperature: 1 } does, but is ${show(scalars)}.`,
    );
  const entries = Object.entries(scalars).filter(([, value]) => value !== undefined);
  for (const [scalar, value] of entries)
    if (typeof value !== 'function') checkFinite(`${name}.${scalar}`, value);
  return Object.fromEntries(entries);
}

/** The options that are given, each checked alone. Those of the motion are left out. */
export function behaviorOf(
  { circulation, noSlip, speed, speedInTime, kutta, scalars }: WallBehavior,
  prefix = '',
): WallBehavior {
  if (circulation !== undefined) checkFinite(`${prefix}circulation`, circulation);
  if (noSlip !== undefined) checkChoice(`${prefix}noSlip`, noSlip, [true, false]);
  if (kutta !== undefined) checkChoice(`${prefix}kutta`, kutta, [true, false]);
  if (speedInTime !== undefined) checkFunction(`${prefix}speedInTime`, speedInTime);
  if (typeof speed === 'number') checkFinite(`${prefix}speed`, speed);
  else if (speed !== undefined && typeof speed !== 'function')
    throw new TypeError(
      `${prefix}speed must be a number, counter-clockwise along the wall, or a function of x and y, but is ${show(speed)}.`,
    );
  return Object.fromEntries(
    Object.entries({
      circulation,
      noSlip,
      speed,
      speedInTime,
      kutta,
      scalars: scalars === undefined ? scalars : readWallScalars(`${prefix}scalars`, scalars),
    }).filter(([, value]) => value !== undefined),
  );
}
