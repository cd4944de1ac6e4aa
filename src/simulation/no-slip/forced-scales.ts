// The flow that a source of vorticity will drive, for which no-slip walls must be ready from the start.
import { SEARCH } from '../../adapt/found-points.js';
import { isChannel } from '../../bodies/geometry/checked-wall.js';
import { UNBOUNDED } from '../../fields/field.js';
import { boundsOf, extentOf, padded, unionOf } from '../../geometry/bounds.js';
import { bisectedMesh } from '../../mesh/generation/adaptive.js';
import { VORTICITY } from '../../mesh/nodal-field.js';
import { unlessFailing } from '../../numerics/user-function.js';
import { sourcesOn } from '../forcing/terms.js';
import { vortexScalesOf, type FlowScales } from '../setup/flow-scales.js';
import type { Settings } from '../setup/settings.js';

/** The source is looked at this many times, each twice as late as the last, up to the time in which viscosity crosses the walls. */
const LOOKS = 24;
/** A flow gains speed for about this many times √(ℓ/acceleration), until it carries its vorticity away from the source. */
const TURNOVERS = 4;

/** The speed at which viscosity, drag or advection will balance the source, and the source's size. */
export function forcedScalesOf(settings: Settings, threads?: number): FlowScales | undefined {
  const { walls, viscosity, drag } = settings;
  const around = unionOf(walls.map(({ points }) => boundsOf(points)));
  const isBounded = walls.some(({ fluid }) => fluid === 'inside') || isChannel(walls);
  let fastest: FlowScales | undefined;
  for (const source of sourcesOn(settings, VORTICITY)) {
    const bounds = source.bounds ?? padded(around, isBounded ? 0 : 2 * extentOf(around));
    for (let look = LOOKS, lasting = Infinity; look >= 0; look--) {
      const time = extentOf(around) ** 2 / viscosity / 2 ** look;
      if (time > lasting) break;
      const vorticity = unlessFailing(() => source.at(time));
      // Taken as a vorticity, the source has the flow's acceleration for its speed.
      const scales =
        vorticity &&
        vortexScalesOf(bisectedMesh({ vorticity, bounds: UNBOUNDED }, SEARCH, undefined, bounds), threads);
      if (!scales) continue;
      const { speed: acceleration, length } = scales;
      const duration =
        1 / ((4 * viscosity) / length ** 2 + drag + Math.sqrt(acceleration / length) / TURNOVERS);
      if (acceleration * duration <= (fastest?.speed ?? 0)) continue;
      fastest = { speed: acceleration * duration, length };
      lasting = Math.min(lasting, time + TURNOVERS * duration);
    }
  }
  return fastest;
}
