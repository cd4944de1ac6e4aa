import type { Boundary } from '../../bodies/geometry/boundary.js';
import type { Mobility } from '../../bodies/motion/mobility.js';
import { velocitiesIn, type Poses } from '../../bodies/motion/rigid.js';
import { displacedBy, momentumOf } from '../../bodies/motion/wall-integrals.js';
import { spinPatchesOf } from '../../bodies/sheet/moving-solids.js';
import { fanOf } from '../../diagnostics/patch-integrals.js';
import type { Domain, Sources } from '../../domain/domain.js';
import { boundsOf, centerOf, unionOf } from '../../geometry/bounds.js';
import type { Vector } from '../../geometry/placement.js';
import { pointAlong } from '../../geometry/polygon.js';
import { addMoments, enstrophyOf, meshMoments, type Moments } from '../../mesh/cubics/moments.js';
import type { Mesh } from '../../mesh/mesh.js';
import type { PatchSet } from '../../patches/patch-set.js';

/** The integrals that take one pass over the mesh. */
export interface Integrals extends Moments {
  /** The mesh's alone. */
  enstrophy: number;
  /** ∫|ω| dA and ∫ r²·|ω| dA */
  absolute: { circulation: number; secondMoment: number };
  /** ∫|ω| dA of the mesh alone. */
  meshAbsolute: number;
}

/** The probes lie this fraction of a side's length off it: nearer than any other side that surgery has left, and well clear of rounding. */
const PROBE_OFFSET = 1e-6;

/** The patches' |ω|. It rises across a contour by |ω| on its left less |ω| on its right, which tells a hole from a negative patch. */
function absoluteFanOf(patches: PatchSet): Mesh {
  const fan = fanOf(patches);
  if (patches.contours.every(({ area }) => area > 0)) return fan;
  const sides = patches.vorticity(
    patches.contours.flatMap(({ points }) => {
      const [x, y] = pointAlong(points, 0, 1, 0.5);
      const [dx, dy] = [0, 1].map((k) => PROBE_OFFSET * (points[2 + k] - points[k]));
      return [x - dy, y + dx, x + dy, y - dx];
    }),
  );
  const rise = (contour: number): number => Math.abs(sides[2 * contour]) - Math.abs(sides[2 * contour + 1]);
  return { ...fan, vorticity: Float64Array.from(patches.loops.owner, rise) };
}

const momentsOf = ({ mesh, patches }: Sources, center: Vector): Moments =>
  addMoments(meshMoments(mesh, center), meshMoments(fanOf(patches), center));

/** The moments of |ω|, with the mesh's own circulation. */
function absoluteMomentsOf({ mesh, patches }: Sources, center: Vector): Moments & { ofMesh: number } {
  const smooth = meshMoments(mesh, center, true);
  return { ...addMoments(smooth, meshMoments(absoluteFanOf(patches), center)), ofMesh: smooth.circulation };
}

export function integralsOf(sources: Sources, center: Vector): Integrals {
  const absolute = absoluteMomentsOf(sources, center);
  return {
    ...momentsWithWallFlux(sources, center),
    enstrophy: enstrophyOf(sources.mesh),
    absolute: { circulation: absolute.circulation, secondMoment: absolute.secondMoment },
    meshAbsolute: absolute.ofMesh,
  };
}

/** The circulation includes what has gone into the walls. */
export function momentsWithWallFlux(sources: Sources, center: Vector): Moments {
  const moments = momentsOf(sources, center);
  return { ...moments, circulation: sources.wallFlux.reduce((sum, flux) => sum + flux, moments.circulation) };
}

/** The point about which the balance of forces takes impulses, and its velocity. It keeps up with the walls' mean displacement. */
export function middleOfWalls(
  { region: { boundary } }: Domain,
  poses: Poses,
): Record<'origin' | 'drift', Vector> {
  const [origin, drift]: Vector[] = [centerOf(boundary?.bounds ?? [0, 0, 0, 0]), [0, 0]];
  boundary?.walls.forEach(({ mobility }, wall) => {
    for (const k of mobility ? [0, 1] : []) {
      origin[k] += (poses[wall].position[k] - (mobility as Mobility).first.position[k]) / poses.length;
      drift[k] += poses[wall].velocity[k] / poses.length;
    }
  });
  return { origin, drift };
}

/** The impulse of the walls' sheets and of the vorticity 2Ω in their solids. */
function impulseOfWalls(boundary: Boundary, poses: Poses, strengths: Float64Array, origin: Vector): Vector {
  const ofSheets = boundary.impulseOf(strengths, origin);
  const ofSpins = meshMoments(fanOf(spinPatchesOf(boundary, velocitiesIn(poses))), origin).impulse;
  return [ofSheets[0] + ofSpins[0], ofSheets[1] + ofSpins[1]];
}

/** The impulse of all the vorticity and the walls together. */
export function impulseWithSheets(sources: Sources, domain: Domain, origin: Vector): Vector {
  const { boundary } = domain.region.at(sources.poses);
  const { impulse } = momentsOf(sources, origin);
  const ofWalls = boundary
    ? impulseOfWalls(boundary, sources.poses, domain.wallSheet(sources), origin)
    : [0, 0];
  return [impulse[0] + ofWalls[0], impulse[1] + ofWalls[1]];
}

/** An impulse without the momentum of the fluid that the moving walls displace. */
export function lessDisplaced(impulse: Vector, { region }: Domain, poses: Poses): Vector {
  const boundary = region.at(poses).boundary as Boundary;
  return poses.reduce(([x, y], { velocity }, wall): Vector => {
    const displaced = momentumOf(displacedBy(boundary, wall), velocity);
    return [x - displaced[0], y - displaced[1]];
  }, impulse);
}

/** That impulse in the potential flow of a stream and the walls' velocities. */
export function potentialImpulseOf(domain: Domain, poses: Poses, stream: Vector): Vector {
  const boundary = domain.region.at(poses).boundary as Boundary;
  const strengths = domain.potentialSheet(poses, stream, velocitiesIn(poses));
  return lessDisplaced(impulseOfWalls(boundary, poses, strengths, centerOf(boundary.bounds)), domain, poses);
}

/** The centroid of |ω|, or without any the middle of the mesh. */
export function centroidOf(sources: Sources): Vector {
  const { mesh, patches } = sources;
  // Taken from a point nearby, it keeps its digits in a flow far from the origin.
  const [x, y] = centerOf(unionOf([mesh, patches.loops].map(({ points }) => boundsOf(points))));
  const { circulation, impulse } = absoluteMomentsOf(sources, [x, y]);
  return circulation > 0 ? [x - impulse[1] / circulation, y + impulse[0] / circulation] : [x || 0, y || 0];
}
