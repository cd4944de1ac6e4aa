// What scalars ask of remeshing.
import type { ScalarDemand } from '../../remeshing/round.js';
import { scalarToleranceFor } from '../accuracy.js';
import type { Settings } from '../settings.js';
import type { ScalarSettings } from './scalars.js';

/** What remeshing asks of each scalar. Without a tolerance they are only interpolated. */
export function demandsOf(scalars: readonly ScalarSettings[], tolerance = Infinity): ScalarDemand[] {
  return scalars.map(({ name, diffusivity, range, length }) => ({
    name,
    tolerance: range > 0 ? tolerance : Infinity,
    scales: { vorticity: range, length },
    kind: diffusivity > 0 ? 'diffusing' : 'carried',
  }));
}

/** The tolerance to which scalars are remeshed; nothing without remeshing. */
export function scalarToleranceOf({ accuracy, remesh }: Settings, isAutomatic: boolean): number | undefined {
  return remesh && (accuracy && isAutomatic ? scalarToleranceFor(accuracy) : remesh.tolerance);
}
