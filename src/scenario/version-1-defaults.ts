// The defaults of version 1 of the scenario format. They are its own, so that its files keep their meaning if the library's change.
import { isMoving } from './functions.js';
import type { Scenario } from './schema.js';

export function fillVersion1Defaults(scenario: Scenario): void {
  const { method, mesh, fields, period, scalars, forcing, walls } = scenario;
  const hasTriangles = (method?.type ?? 'triangles') === 'triangles';
  const moving = walls?.find(isMoving);
  const isMeshedForUser = hasTriangles && !mesh && (period ?? scalars ?? forcing ?? moving) !== undefined;
  if (isMeshedForUser || walls?.some(({ noSlip }) => noSlip)) scenario.accuracy ??= 1e-3;
  if (scenario.accuracy === undefined) {
    scenario.tolerance ??= 1e-6;
    if (fields?.length && hasTriangles) scenario.mesh ??= { type: 'adaptive', tolerance: 1e-3 };
  }
  if (scenario.accuracy === undefined || scenario.dt !== undefined) scenario.integrator ??= 'rk4';
}
