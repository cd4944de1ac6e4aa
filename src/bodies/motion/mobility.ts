// How a wall moves: its options, checked, and the wall at its pose of time 0.
import type { Vector } from '../../geometry/placement.js';
import { centroidOfPolygon, farthestFrom, perimeterOf } from '../../geometry/polygon.js';
import {
  checkBetween,
  checkFinite,
  checkFunction,
  checkOptions,
  checkVector,
  MAX_MAGNITUDE,
} from '../../numerics/checks.js';
import type { Spring, Wall, WallMotion } from '../geometry/wall.js';
import { Path } from './path.js';
import { DEGREES, RigidMap, rigidOf, ZERO, type Rigid, type RigidState } from './rigid.js';

export interface Mobility {
  /** The polygon and the options as the user gave them. */
  given: WallMotion & { points: Float64Array };
  /** The pose at time 0. */
  first: RigidState;
  /** Where the pivot is then. */
  pivot: Vector;
  /** The distance of the wall's farthest point from the pivot. */
  reach: number;
  path?: Path;
  /** The spring of each degree that is free. */
  springs: readonly (Required<Spring> | undefined)[];
}

const checkNotNegative = (name: string, value: unknown): number =>
  checkBetween(name, value, 0, MAX_MAGNITUDE);

function springOf(name: string, spring: Spring): Required<Spring> {
  checkOptions(name, spring, ['stiffness', 'damping', 'rest', 'velocity']);
  const { stiffness = 0, damping = 0, rest = 0, velocity = 0 } = spring;
  return {
    stiffness: checkNotNegative(`${name}.stiffness`, stiffness),
    damping: checkNotNegative(`${name}.damping`, damping),
    rest: checkFinite(`${name}.rest`, rest),
    velocity: checkFinite(`${name}.velocity`, velocity),
  };
}

/** Copies of those of the options that are given, each checked alone. */
export function motionOptionsOf(options: WallMotion, prefix = ''): WallMotion {
  const { pivot, motion, free } = options;
  const checked: WallMotion = {};
  if (pivot !== undefined) checked.pivot = checkVector(`${prefix}pivot`, pivot);
  if (motion !== undefined) {
    checkFunction(`${prefix}motion`, motion);
    checked.motion = motion;
  }
  if (free !== undefined) {
    checkOptions(`${prefix}free`, free, DEGREES);
    checked.free = Object.fromEntries(
      DEGREES.flatMap((degree) =>
        free[degree] === undefined ? [] : [[degree, springOf(`${prefix}free.${degree}`, free[degree])]],
      ),
    );
  }
  for (const name of ['density', 'mass', 'inertia'] as const)
    if (options[name] !== undefined) checked[name] = checkNotNegative(`${prefix}${name}`, options[name]);
  return checked;
}

/**
 * The wall's polygon at time 0, and how it moves, if it does.
 * @param points The checked polygon.
 */
export function readMobility(
  name: string,
  wall: Wall,
  points: Float64Array,
): { points: Float64Array; pivot?: ArrayLike<number>; mobility?: Mobility } {
  const options = motionOptionsOf(wall, `${name}.`);
  const springs = DEGREES.map((degree) => options.free?.[degree] as Required<Spring> | undefined);
  if (!options.motion && !springs.some(Boolean))
    return { points, ...(options.pivot && { pivot: options.pivot }) };
  if (wall.fluid === 'inside') checkContainer(name, options);
  const pivot = (options.pivot ?? centroidOfPolygon(points)) as Vector;
  const reach = farthestFrom(points, pivot);
  const radius = perimeterOf(points) / (2 * Math.PI);
  const path = options.motion && new Path(name, options.motion, springs.map(Boolean), { radius, reach });
  const { position, velocity } = path?.at(0) ?? { position: ZERO, velocity: ZERO };
  return {
    points: new RigidMap(pivot, position).points(points),
    mobility: {
      given: { ...options, points },
      first: { position, velocity: rigidOf((k) => springs[k]?.velocity ?? velocity[k]) },
      pivot: [pivot[0] + position[0], pivot[1] + position[1]],
      reach,
      path,
      springs,
    },
  };
}

/** A container's solid has no area, and so no mass from a density. */
function checkContainer(name: string, { free = {}, mass, inertia }: WallMotion): void {
  const missing =
    (free.x ?? free.y) && mass === undefined ? 'mass' : free.angle && inertia === undefined && 'inertia';
  if (missing)
    throw new RangeError(
      `${name} is a free container, which has no area for a density to fill. Give its ${missing}, without that of the fluid in it.`,
    );
}

/** The map from a wall's place at time 0 to that at a pose. */
export const mapOf = (mobility: Mobility | undefined, { position }: RigidState): RigidMap =>
  mobility
    ? new RigidMap(
        mobility.pivot,
        rigidOf((k) => position[k] - mobility.first.position[k]),
      )
    : RigidMap.IDENTITY;

/** By how much a wall's driven velocities will have changed at a later time. */
export function drivenChangeOf(mobility: Mobility | undefined, velocity: Rigid, later: number): Rigid {
  const { path, springs = [] } = mobility ?? {};
  return path ? rigidOf((k) => (springs[k] ? 0 : path.at(later).velocity[k] - velocity[k])) : ZERO;
}

/** A wall's own mass and its moment of inertia about the pivot, from the area and the polar moment of its solid. */
export function massOf(
  { given }: Mobility,
  area: number,
  polarMoment: number,
): { mass: number; moment: number } {
  const mass = given.mass ?? (given.density ?? 1) * Math.max(0, area);
  return { mass, moment: given.inertia ?? (mass * polarMoment) / area };
}
