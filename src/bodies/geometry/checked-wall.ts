import { loopsOf, type Loops } from '../../geometry/loops.js';
import { closedPolygon, perimeterOf } from '../../geometry/polygon.js';
import { Sides } from '../../geometry/sides.js';
import { windingSum } from '../../geometry/winding.js';
import type { Mobility } from '../motion/mobility.js';
import { ZERO, type Poses } from '../motion/rigid.js';
import { behaviorOf, type Wall, type WallMotion } from './wall.js';

/** A node at which a wall turns by more than this is a corner. Less is the curvature of a smooth wall. */
export const CORNER_ANGLE = 0.6;

/** Between this turn and a corner's, a node is a kink. A no-slip wall is refined there, the more the sharper it is. */
export const SMOOTH_TURN = 0.15;

export interface CheckedWall extends Omit<Wall, keyof WallMotion> {
  /** The wall's points at its pose of time 0, or in a `Boundary` at that boundary's poses. */
  points: Float64Array;
  circulation: number;
  /** The pivot of a wall which stays, if it was given one. */
  pivot?: ArrayLike<number>;
  /** Only a wall that moves has it. Its places are always those of time 0. */
  mobility?: Mobility;
  /** The flow's period along x. With it the sides are short, and those of a wall that spans it run toward +x. */
  period?: number;
  /** For a wall that spans the period, the length that stands for a body's radius. */
  radius?: number;
}

type Sided = Pick<Wall, 'fluid'>;

export const isSpanning = ({ fluid }: Sided): boolean => fluid === 'above' || fluid === 'below';

/** 1 if the fluid is on the right of the wall's sides, as round a body, and −1 if it is on their left. */
export const signOf = ({ fluid }: Sided): number => (fluid === 'outside' || fluid === 'below' ? 1 : -1);

export const isChannel = (walls: readonly Sided[]): boolean => walls.filter(isSpanning).length === 2;

/** Whether a wall has a circulation of its own: a body, or a channel's upper wall. That of any other follows from the rest. */
export const hasCirculation = (walls: readonly Sided[], wall: number): boolean =>
  walls[wall].fluid === 'outside' || (walls[wall].fluid === 'below' && isChannel(walls));

export const lengthOf = ({ points, period }: CheckedWall): number => perimeterOf(points, period);

/** The walls as loops, or other polygons that stand for them. */
export const loopsFor = (
  walls: readonly CheckedWall[],
  polygons: readonly ArrayLike<number>[] = walls.map(({ points }) => points),
): Loops => loopsOf(polygons, walls[0]?.period);

export const haveMotion = (walls: readonly CheckedWall[]): boolean => walls.some(({ mobility }) => mobility);

export const haveFreeDegrees = (walls: readonly CheckedWall[]): boolean =>
  walls.some(({ mobility }) => mobility?.springs.some(Boolean));

/** The wall as an option, which reads as the same again. */
export const givenWallOf = (wall: CheckedWall): Wall => ({
  ...behaviorOf(wall),
  ...(wall.pivot && { pivot: wall.pivot }),
  points: outlineOf(wall),
  fluid: wall.fluid,
  ...wall.mobility?.given,
});

/** A copy of the points. Those of a wall that spans the period end with the first one's image. */
export const outlineOf = (wall: CheckedWall): Float64Array =>
  isSpanning(wall) ? closedPolygon(wall.points, wall.period) : wall.points.slice();

export const firstPosesOf = (walls: readonly CheckedWall[]): Poses =>
  walls.map(({ mobility }) => mobility?.first ?? { position: ZERO, velocity: ZERO });

/** The radius of the circle with the same perimeter. */
export const radiusOf = (wall: CheckedWall): number => wall.radius ?? lengthOf(wall) / (2 * Math.PI);

/** In a no-slip container, or beside such a wall that spans a period, the circulation is that of the wall, by Stokes' theorem, and the wall's flux makes good any loss. */
export const hasNoSlipContainer = (walls: readonly CheckedWall[]): boolean =>
  walls.some(({ noSlip }, wall) => noSlip && !hasCirculation(walls, wall));

/** Tells whether a point is in the fluid. */
export function fluidTest(walls: readonly CheckedWall[]): (x: number, y: number) => boolean {
  const [loops, signs] = [loopsFor(walls), walls.map(signOf)];
  const sides = loops.period ? new Sides(loops) : undefined;
  const solidity = sides ? (x: number, y: number) => sides.windingAt(x, y, signs) : windingSum(loops, signs);
  const outermost = Number(walls.some(({ fluid }) => fluid === 'inside' || fluid === 'below'));
  return (x, y) => solidity(x, y) + outermost <= 0;
}
