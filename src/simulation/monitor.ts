import { circulationOf, vertexAreas } from '../diagnostics/invariants.js';
import type { Step } from './operators/operator.js';
import type { Settings } from './options.js';
import type { State } from './state.js';

/** A drift in circulation of this fraction of ∫|ω| dA earns a warning. */
const NOTABLE_DRIFT = 0.05;

export function warnOfDrift(
  { mesh, budget, reconstruction }: State,
  { remesh }: Settings,
  { time, dt, warn }: Step,
): void {
  const total = vertexAreas(mesh).reduce((sum, area, v) => sum + area * Math.abs(mesh.vorticity[v]), 0);
  const isKept = (circulation: number): boolean =>
    Math.abs(circulation - budget.meshCirculation) <= NOTABLE_DRIFT * total;
  if (isKept(circulationOf(mesh)) || isKept(circulationOf(reconstruction.sources))) return;
  warn(
    'circulation',
    `The mesh's circulation has drifted by more than ${100 * NOTABLE_DRIFT}% of ∫|ω| at time ${time + dt}: the mesh no longer resolves the flow. Use ${remesh ? 'a smaller remesh.tolerance' : 'remesh'}, or a finer mesh.`,
  );
}
