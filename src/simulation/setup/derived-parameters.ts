import type { Periodicity } from '../../geometry/periodicity.js';
import type { WallResolution } from '../no-slip/wall-resolution.js';
import type { ScalarSettings } from '../scalars/scalars.js';

/** What a flow that goes on has chosen from its first state. */
export interface DerivedParameters {
  resolution?: WallResolution;
  /** The nodes of each wall's panels, in a flow with slip walls alone. */
  panels?: Float64Array[];
  periodicity?: Periodicity;
  scalars?: readonly ScalarSettings[];
}
