// A running flow's wall, as an option for a new flow.
import { mapOf, motionOptionsOf, type Mobility } from '../motion/mobility.js';
import { DEGREES, type RigidState } from '../motion/rigid.js';
import { outlineOf, type CheckedWall } from './checked-wall.js';
import { behaviorOf, type Wall, type WallBehavior } from './wall.js';

/**
 * @param wall At its present pose.
 * @param circulation Its present one, if it has one of its own.
 */
export function presentWallOf(wall: CheckedWall, pose: RigidState, circulation: number, time: number): Wall {
  const { fluid, noSlip, speed, speedInTime, scalars, pivot, mobility } = wall;
  return {
    points: outlineOf(wall),
    fluid,
    ...behaviorOf({ noSlip, speed, speedInTime, scalars }),
    ...(mobility ? continuedFrom(mobility, wall, pose, time) : motionOptionsOf({ pivot })),
    circulation,
  };
}

/** The options with which a wall that is given at its present pose goes on in the same way, in a flow whose time starts now. */
function continuedFrom(
  mobility: Mobility,
  { speed, speedInTime, scalars }: WallBehavior,
  pose: RigidState,
  time: number,
): WallBehavior {
  const { given, springs, path, pivot } = mobility;
  const map = mapOf(mobility, pose);
  const degrees = [...DEGREES.entries()];
  const free = degrees.flatMap(([k, degree]) => {
    const spring = springs[k];
    return spring
      ? [[degree, { ...spring, rest: spring.rest - pose.position[k], velocity: pose.velocity[k] }]]
      : [];
  });
  const displacementAt = path?.continuedFrom(time);
  const motion: Wall['motion'] =
    displacementAt &&
    ((later) => {
      const displacement = displacementAt(later);
      return Object.fromEntries(
        degrees.flatMap(([k, degree]) => (springs[k] ? [] : [[degree, displacement[k]]])),
      );
    });
  return {
    ...motionOptionsOf({
      ...given,
      pivot: map.point(...pivot),
      motion,
      free: given.free && Object.fromEntries(free),
    }),
    ...(typeof speed === 'function' && { speed: (x, y) => speed(...map.source(x, y)) }),
    ...(scalars && {
      scalars: Object.fromEntries(
        Object.entries(scalars).map(([name, value]) => [
          name,
          typeof value === 'number' ? value : (x: number, y: number) => value(...map.source(x, y)),
        ]),
      ),
    }),
    ...(speedInTime && { speedInTime: (later, x, y) => speedInTime(time + later, ...map.source(x, y)) }),
  };
}
