// Where the far wake is measured from. Behind a wall that keeps going through the fluid, it is the distance along its way. Round one
// that hovers, or that may go anywhere, it is the distance from a circle. Either leaves out all fluid that the wall will meet again.
import type { Boundary } from '../../bodies/geometry/boundary.js';
import { haveMotion, radiusOf, type CheckedWall } from '../../bodies/geometry/checked-wall.js';
import { isFixedOnWalls } from '../../bodies/geometry/fixed-values.js';
import type { Mobility } from '../../bodies/motion/mobility.js';
import { boundsOf, centerOf, extentOf, type Bounds } from '../../geometry/bounds.js';
import type { Vector } from '../../geometry/placement.js';
import { farthestFrom } from '../../geometry/polygon.js';
import { pointsAt, type Mesh } from '../../mesh/mesh.js';
import { concatenate, dot, largestMagnitude } from '../../numerics/arrays.js';
import { sampleTimes } from '../../numerics/signal.js';
import { unlessFailing } from '../../numerics/user-function.js';
import { buoyantAmong } from '../../terms/body-force.js';
import { cornersOf } from '../scalars/channel.js';
import type { Settings } from '../setup/settings.js';

/** A path is followed until it has gone this many radii through the fluid, which is past the end of most wakes. */
const FAR = 300;
/** The fluid leaves a hovering wall at about this fraction of the wall's speed. */
const JET = 0.3;

/** Vorticity below this fraction of the peak is a tail, which the sponge may take. */
export const FAINT = 0.01;

/** The farthest that a mesh's vorticity reaches along a stream; nothing without either. */
export function downstreamEndOf({ points, vorticity }: Mesh, [u, v]: Vector): number | undefined {
  const threshold = FAINT * largestMagnitude(vorticity);
  const end = vorticity.reduce(
    (most, value, i) =>
      Math.abs(value) > threshold ? Math.max(most, u * points[2 * i] + v * points[2 * i + 1]) : most,
    -Infinity,
  );
  const distance = end / Math.hypot(u, v);
  return Number.isFinite(distance) ? distance : undefined;
}

/** The bounds of a mesh's vorticity from each pivot; nothing if it has none, or if no wall moves. */
export function fieldBoundsOf(
  { points, vorticity }: Mesh,
  { walls, pivots }: Boundary,
): Bounds[] | undefined {
  const threshold = FAINT * largestMagnitude(vorticity);
  if (!haveMotion(walls) || threshold === 0) return undefined;
  const bounds = boundsOf(
    pointsAt(
      points,
      [...vorticity.keys()].filter((v) => Math.abs(vorticity[v]) > threshold),
    ),
  );
  return pivots.map((pivot) => bounds.map((side, k) => side - pivot[k & 1]) as Bounds);
}

/** The distance of a point is that along `direction` from `center`, or without one that from `center`, less `offset`. */
export interface Anchor {
  /** The wall whose pivot the centre follows, if that moves. */
  wall?: number;
  center: Vector;
  direction?: Vector;
  offset: number;
  /** The speed at which the wake leaves. */
  speed: number;
}

/** What the walls were meshed for, and the first vorticity. */
export interface WakeScales {
  speed: number;
  fieldEnd?: number;
  fieldBounds?: Bounds[];
}

/** The farthest that points lie along a direction. */
function reachAlong(points: ArrayLike<number>, [x, y]: Vector): number {
  let most = -Infinity;
  for (let i = 0; i < points.length; i += 2) most = Math.max(most, x * points[i] + y * points[i + 1]);
  return most;
}

function fixedAnchorOf(
  walls: readonly CheckedWall[],
  stream: Vector,
  scales: WakeScales,
  field: number[],
): Anchor {
  const points = concatenate(walls.map((wall) => wall.points));
  const speed = Math.hypot(...stream);
  if (speed === 0) {
    const center = centerOf(boundsOf(points));
    return { center, offset: farthestFrom(concatenate([points, field]), center), speed: JET * scales.speed };
  }
  const direction: Vector = [stream[0] / speed, stream[1] / speed];
  const offset = Math.max(scales.fieldEnd ?? -Infinity, reachAlong(points, direction));
  return { center: [0, 0], direction, offset, speed };
}

/** @param field The corners of the first vorticity, from the pivot. */
function movingAnchorOf(wall: CheckedWall, stream: Vector, scales: WakeScales, field: number[]): Anchor {
  const { pivot: center, reach, path, springs, first } = wall.mobility as Mobility;
  // The way that the fluid far away has gone past the wall.
  const ways: Vector[] = [[0, 0]];
  let [last, duration] = [ways[0], 0];
  for (const later of sampleTimes()) {
    // A stream that carries the wake off by itself does so while the wall waits to start, too.
    const time = (stream.some(Boolean) ? 0 : (path?.start ?? 0)) + later;
    const position = path ? unlessFailing(() => path.positionAt(time)) : first.position;
    if (!position || Math.hypot(...last) > FAR * radiusOf(wall)) break;
    last = [0, 1].map((k) => stream[k] * time - position[k] + first.position[k]) as Vector;
    ways.push(last);
    duration = later;
  }
  const way = Math.hypot(...last);
  const isLoose = springs.slice(0, 2).some((spring) => spring?.stiffness === 0);
  if (way <= FAR * radiusOf(wall) || isLoose) {
    const swept = way > FAR * radiusOf(wall) ? 0 : Math.SQRT2 * extentOf(boundsOf(ways.flat()));
    return {
      center,
      offset: Math.max(reach, farthestFrom(field, [0, 0])) + swept,
      speed: JET * scales.speed,
    };
  }
  const direction: Vector = [last[0] / way, last[1] / way];
  let [farthest, back] = [0, 0];
  for (const along of ways.map((each) => dot(each, direction))) {
    farthest = Math.max(farthest, along);
    back = Math.max(back, farthest - along);
  }
  return {
    center,
    direction,
    offset: Math.max(reach, reachAlong(field, direction)) + back,
    speed: Math.min(scales.speed, way / duration),
  };
}

/** One for all fixed walls, and one for each that moves. There are none if the wake is to be kept whole. */
export function anchorsOf(settings: Settings, scales: WakeScales): Anchor[] {
  const {
    walls,
    freestream: { mean, isSteady },
    forcing,
    period,
    scalars = [],
  } = settings;
  const buoyant = buoyantAmong(scalars);
  // A buoyant scalar that does not come from a wall may be anywhere, and rise against the stream.
  if (buoyant.some(({ name }) => !isFixedOnWalls(walls, name))) return [];
  // Along a period the wake comes back, so only a stream across it takes that away.
  if (period)
    return mean[1] && !haveMotion(walls) ? [fixedAnchorOf(walls, leavingStreamOf(settings), scales, [])] : [];
  const mayReturn = !mean.some(Boolean) && !(isSteady && haveMotion(walls));
  if (mayReturn || walls.some(({ fluid }) => fluid === 'inside')) return [];
  const fieldOf = (wall: number): number[] => (scales.fieldBounds ? cornersOf(scales.fieldBounds[wall]) : []);
  const fixed = walls.filter(({ mobility }) => !mobility);
  const anchors = [
    ...(fixed.length > 0 ? [fixedAnchorOf(fixed, mean, scales, fieldOf(walls.indexOf(fixed[0])))] : []),
    ...walls.flatMap((wall, i) =>
      wall.mobility ? { ...movingAnchorOf(wall, mean, scales, fieldOf(i)), wall: i } : [],
    ),
  ];
  // A forcing or a plume may drive a flow anywhere, and only a stream would take that away.
  return Object.keys(forcing).length + buoyant.length > 0 && !mean.some(Boolean) ? [] : anchors;
}

/** The direction in which a steady stream takes the vorticity away. */
export const leavingStreamOf = ({ freestream: { mean }, period }: Settings): Vector =>
  period ? [0, mean[1]] : mean;
