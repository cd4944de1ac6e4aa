import { centerOf, checkBounds, type Bounds } from '../../geometry/bounds.js';
import { Frame, type Placement } from '../../geometry/placement.js';
import {
  checkChoice,
  checkFinite,
  checkInteger,
  checkOptions,
  checkPositive,
  checkVector,
  show,
} from '../../numerics/checks.js';
import { motionOptionsOf } from '../motion/mobility.js';
import { RigidMap } from '../motion/rigid.js';
import { BEHAVIOR_NAMES, behaviorOf, MAX_WALL_NODES, type Wall, type WallBehavior } from './wall.js';

/** Options that every wall helper takes. */
export interface WallOptions extends WallBehavior {
  /** Where the fluid is: `'outside'` makes the wall a body, and `'inside'` a container. Default `'outside'`. */
  fluid?: 'inside' | 'outside';
  /** The approximate number of nodes. Default 256. */
  nodes?: number;
  /** The shape's counter-clockwise rotation about its middle, in radians. Default 0. */
  angle?: number;
}

/** Options of {@link circleWall}. */
export interface CircleWallOptions extends WallOptions {
  /** The circle's radius. Default 1. */
  radius?: number;
  /** The circle's centre. Default `[0, 0]`. */
  center?: ArrayLike<number>;
}

/** Options of {@link ellipseWall}. */
export interface EllipseWallOptions extends WallOptions {
  /** The half-axes along x and y, before it is turned. */
  semiAxes: ArrayLike<number>;
  /** The ellipse's centre. Default `[0, 0]`. */
  center?: ArrayLike<number>;
}

/** Options of {@link plateWall}. The plate lies along x before it is turned. */
export interface PlateWallOptions extends WallOptions {
  /** The plate's length from end to end. Default 1. */
  chord?: number;
  /** The plate's thickness, which must be less than the chord. */
  thickness: number;
  /** The plate's centre. Default `[0, 0]`. */
  center?: ArrayLike<number>;
}

/** Options of {@link rectangleWall}. */
export interface RectangleWallOptions extends WallOptions {
  /** The rectangle, before it is turned. */
  bounds: Bounds;
}

/** Options of {@link nacaWall}. The section is placed by the middle of its chord, with its nose toward −x. */
export interface NacaWallOptions extends WallOptions, Placement {
  /** The four digits, such as `'2412'`. */
  digits: string;
  /** The section's length from nose to tail. Default 1. */
  chord?: number;
}

/** Options of {@link flatWall}. */
export interface FlatWallOptions extends Pick<
  WallBehavior,
  'noSlip' | 'speed' | 'speedInTime' | 'scalars' | 'circulation'
> {
  /** The y at which the wall lies. */
  y: number;
  /** The side on which the fluid is. */
  fluid: 'above' | 'below';
}

const COMMON = ['fluid', 'nodes', 'angle', ...BEHAVIOR_NAMES] as const;

function wallOf(options: WallOptions, cornersFor: (nodes: number) => number[][]): Wall {
  const { fluid = 'outside', nodes = 256 } = options;
  const points = Float64Array.from(cornersFor(checkInteger('nodes', nodes, 8, MAX_WALL_NODES)).flat());
  return { points, fluid, ...behaviorOf(options), ...motionOptionsOf(options) };
}

/**
 * A cylinder, or with `fluid: 'inside'` a round container. Its nodes are on the circle.
 *
 * @example
 * ```ts
 * import { circleWall, Simulation } from 'trivortex';
 *
 * const flow = new Simulation({ walls: [circleWall({ circulation: -3 })], freestream: [1, 0] });
 * console.log(flow.forces()); // No drag, and the lift −UΓ = 3.
 * ```
 */
export function circleWall(options: CircleWallOptions = {}): Wall {
  checkOptions('circleWall', options, ['radius', 'center', ...COMMON]);
  const frame = new Frame(options, checkPositive('radius', options.radius ?? 1));
  return wallOf(options, (nodes) =>
    Array.from({ length: nodes }, (_, i) =>
      frame.toPlane(Math.cos((2 * Math.PI * i) / nodes), Math.sin((2 * Math.PI * i) / nodes)),
    ),
  );
}

/** An elliptic body or container. Its nodes crowd toward the ends of the longer axis. */
export function ellipseWall(options: EllipseWallOptions): Wall {
  checkOptions('ellipseWall', options, ['semiAxes', 'center', ...COMMON]);
  const [a, b] = checkVector('semiAxes', options.semiAxes).map((half, k) =>
    checkPositive(`semiAxes[${k}]`, half),
  );
  const frame = new Frame(options);
  return wallOf(options, (nodes) =>
    Array.from({ length: nodes }, (_, i) =>
      frame.toPlane(a * Math.cos((2 * Math.PI * i) / nodes), b * Math.sin((2 * Math.PI * i) / nodes)),
    ),
  );
}

/** A flat plate whose ends are half circles. Half of its nodes are on those. */
export function plateWall(options: PlateWallOptions): Wall {
  checkOptions('plateWall', options, ['chord', 'thickness', 'center', ...COMMON]);
  const chord = checkPositive('chord', options.chord ?? 1);
  const radius = checkPositive('thickness', options.thickness) / 2;
  const flat = chord / 2 - radius;
  if (flat <= 0)
    throw new RangeError(`thickness must be less than the chord of ${chord}, but is ${2 * radius}.`);
  const frame = new Frame(options);
  return wallOf(options, (nodes) => {
    const parts = Math.round(nodes / 4);
    const angles = Array.from({ length: parts }, (_, i) => (Math.PI * i) / parts);
    // The nodes of a face crowd toward the ends, where the flow changes fastest.
    const half = [
      ...angles.map((angle) => [flat + radius * Math.sin(angle), -radius * Math.cos(angle)]),
      ...angles.map((angle) => [flat * Math.cos(angle), radius]),
    ];
    return [1, -1].flatMap((sign) => half.map(([x, y]) => frame.toPlane(sign * x, sign * y)));
  });
}

/** A rectangular body, or with `fluid: 'inside'` a box. */
export function rectangleWall(options: RectangleWallOptions): Wall {
  checkOptions('rectangleWall', options, ['bounds', ...COMMON]);
  const [minX, minY, maxX, maxY] = checkBounds('bounds', options.bounds);
  const corners = [
    [minX, minY],
    [maxX, minY],
    [maxX, maxY],
    [minX, maxY],
  ];
  const turn = new RigidMap(centerOf([minX, minY, maxX, maxY]), [
    0,
    0,
    checkFinite('angle', options.angle ?? 0),
  ]);
  const perimeter = 2 * (maxX - minX + maxY - minY);
  return wallOf(options, (nodes) =>
    corners.flatMap(([x, y], side) => {
      const [dx, dy] = [corners[(side + 1) % 4][0] - x, corners[(side + 1) % 4][1] - y];
      const parts = Math.max(1, Math.round((nodes * Math.abs(dx + dy)) / perimeter));
      return Array.from({ length: parts }, (_, i) => turn.point(x + (dx * i) / parts, y + (dy * i) / parts));
    }),
  );
}

/**
 * A NACA four-digit section with a closed trailing edge. For a stream along +x, a positive angle of attack is a
 * negative `angle`. It has lift with `kutta` or `noSlip`, or from a `circulation` that you give.
 */
export function nacaWall(options: NacaWallOptions): Wall {
  checkOptions('nacaWall', options, ['digits', 'chord', 'center', ...COMMON]);
  const { digits, chord = 1 } = options;
  if (typeof digits !== 'string' || !/^(0\d|[1-9][1-9])(?!00)\d\d$/.test(digits)) {
    throw new RangeError(
      `digits must be the four digits of a section with some thickness, such as "0012" or "2412", but is ${show(digits)}.`,
    );
  }
  const [camber, crest, thickness] = [
    Number(digits[0]) / 100,
    Number(digits[1]) / 10,
    Number(digits.slice(2)) / 100,
  ];
  const frame = new Frame(options, checkPositive('chord', chord));
  const corner = (angle: number): number[] => {
    const x = (1 + Math.cos(angle)) / 2;
    const half =
      Math.sign(Math.sin(angle)) *
      5 *
      thickness *
      (0.2969 * Math.sqrt(x) + x * (-0.126 + x * (-0.3516 + x * (0.2843 - 0.1036 * x))));
    const bend = camber && camber / (x < crest ? crest : 1 - crest) ** 2;
    const tilt = Math.atan(2 * bend * (crest - x));
    return frame.toPlane(
      x - 0.5 - half * Math.sin(tilt),
      camber - bend * (x - crest) ** 2 + half * Math.cos(tilt),
    );
  };
  return wallOf(options, (nodes) => {
    const perSide = Math.ceil(nodes / 2);
    return Array.from({ length: 2 * perSide }, (_, i) => corner((Math.PI * i) / perSide));
  });
}

/**
 * A flat wall that spans the flow's period along x. Its `speed` is toward +x.
 *
 * @example
 * ```ts
 * import { flatWall, Simulation } from 'trivortex';
 *
 * const flow = new Simulation({
 *   period: [2],
 *   viscosity: 0.5,
 *   accuracy: 0.01,
 *   walls: [
 *     flatWall({ y: 0, fluid: 'above', noSlip: true }),
 *     flatWall({ y: 1, fluid: 'below', noSlip: true, speed: 1 }),
 *   ],
 * });
 * flow.advanceTo(1);
 * console.log(flow.velocity([0, 0.5])); // Nearly Couette's flow, u = y.
 * ```
 */
export function flatWall(options: FlatWallOptions): Wall {
  checkOptions('flatWall', options, [
    'y',
    'fluid',
    'noSlip',
    'speed',
    'speedInTime',
    'scalars',
    'circulation',
  ]);
  return {
    points: Float64Array.of(0, checkFinite('y', options.y)),
    fluid: checkChoice('fluid', options.fluid, ['above', 'below'] as const),
    ...behaviorOf(options),
  };
}
