// What sets the mean pressure gradient along walls that span a period.
import { channelHeightOf } from '../../bodies/geometry/spanning-walls.js';
import type { WallFlow } from '../../bodies/loads/loads.js';
import { plus, ZERO } from '../../bodies/motion/rigid.js';
import { displacedBy, momentumOf } from '../../bodies/motion/wall-integrals.js';
import { Sheet } from '../../bodies/sheet/sheet.js';
import { VertexQuadrature } from '../../fem/reconstruction/vertex-quadrature.js';
import type { Vector } from '../../geometry/placement.js';
import { drivingForceOf, nodalForceOf, uniformForceOf } from '../../terms/body-force.js';
import type { Domain, Fluid, NodalFlow, Sources } from '../domain.js';
import { drivingAccelerationOf } from '../plane.js';

/** The sheet's rate by a channel's given gradient, or by the pressure that drives the stream along one wall. */
export function drivenSheetRateOf(
  { domain, sheet }: { domain: Domain; sheet: Sheet },
  { time, poses }: Sources,
  fluid: Fluid,
): Float64Array | undefined {
  const { boundary, solver } = sheet;
  if (!boundary.isSpanned || solver.isFluxFixed) return undefined;
  if (!boundary.isChannel)
    return domain.potentialSheet(poses, drivingAccelerationOf(domain.stream, time, fluid));
  return solver.channelSheet.map((strength) => strength * drivingForceOf(fluid) * boundary.period);
}

/**
 * At a fixed flux: the rate of the momentum along a channel, less what the forces of a trial pressure would give it.
 * @param forces The forces on the walls.
 */
export function missedFluxRateOf(
  { domain, sheet: { boundary } }: { domain: Domain; sheet: Sheet },
  { sources: { time, poses }, mesh }: NodalFlow,
  fluid: Fluid,
  { linear, accelerations }: WallFlow,
  forces: readonly Vector[],
): number {
  const area = boundary.period * channelHeightOf(boundary.walls, boundary.polygons);
  const force = nodalForceOf(fluid.scalars, mesh.fields);
  const uniform = uniformForceOf(fluid.scalars)[0];
  let given = (uniform - linear[0]) * area + (force ? new VertexQuadrature(mesh).integralOf(force[0]) : 0);
  forces.forEach(([x], wall) => {
    // The flux counts the solids as fluid.
    const displaced = displacedBy(boundary, wall);
    const { velocity } = poses[wall];
    const rate = momentumOf(displaced, plus(accelerations?.[wall] ?? ZERO, velocity, fluid.drag))[0];
    given += rate - displaced.mass * (velocity[2] ** 2 * displaced.center[0] + uniform) - x;
  });
  return area * drivingAccelerationOf(domain.stream, time, fluid)[0] - given;
}
