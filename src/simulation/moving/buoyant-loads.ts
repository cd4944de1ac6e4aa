import { Boundary } from '../../bodies/geometry/boundary.js';
import { ZERO, type Rigid } from '../../bodies/motion/rigid.js';
import { buoyantLoadOn } from '../../bodies/motion/wall-integrals.js';
import { nodalForceOf, onWallsOf, uniformForceOf, type BuoyantScalar } from '../../terms/body-force.js';
import { State } from '../state.js';

/** The part of a free wall's rate of momentum that buoyant scalars give it. */
export function buoyantLoadIn(
  { mesh }: State,
  scalars: readonly BuoyantScalar[],
  boundary: Boundary,
  wall: number,
): Rigid {
  const force = nodalForceOf(scalars, mesh.fields);
  return force ? buoyantLoadOn(boundary, wall, onWallsOf(force, mesh, uniformForceOf(scalars))) : ZERO;
}
