import { circulationOf, enstrophyOf } from '../../mesh/cubics/moments.js';
import { copyOfField, VORTICITY } from '../../mesh/nodal-field.js';
import type { Operator, Step } from '../operators/operator.js';
import type { State } from '../state.js';
import type { FarWake } from './far-wake.js';

/** Fading by more than this exponent leaves zero, since subnormal numbers are slow. */
const GONE = 30;

/** A sponge at the far end of a wake. What it takes counts as having left for infinity. */
export class Outflow implements Operator {
  /** @param scalars Those that come from the walls, and fade too. */
  constructor(
    private readonly wake: FarWake,
    private readonly scalars: readonly string[] = [],
  ) {}

  afterMotion(state: State, { dt }: Step): State {
    const { mesh, budget } = state;
    const fields = [VORTICITY, ...this.scalars].map((name) => [name, copyOfField(mesh.field(name))] as const);
    const wake = this.wake.at(state.poses);
    let isChanged = false;
    for (let v = 0; v < mesh.count; v++) {
      const fading = wake.fadingAt(mesh.points[2 * v], mesh.points[2 * v + 1]);
      if (!fading) continue;
      const { rate, slope, direction } = fading;
      const factor = rate * dt < GONE ? Math.exp(-rate * dt) : 0;
      for (const [, { values, gradient }] of fields) {
        if (values[v] === 0) continue;
        gradient?.forEach((slopes, k) => {
          slopes[v] = factor * (slopes[v] - slope * dt * direction[k] * values[v]);
        });
        values[v] *= factor;
        isChanged = true;
      }
    }
    if (!isChanged) return state;
    const faded = state.with({ mesh: mesh.withFields(new Map([...mesh.fields, ...fields])), isClose: true });
    const [before, after] = [state.sources.mesh, faded.sources.mesh];
    const lost = circulationOf(before) - circulationOf(after);
    return faded.with({
      budget: {
        outflow: budget.outflow + lost,
        meshCirculation: budget.meshCirculation - lost,
        enstrophy: budget.enstrophy + enstrophyOf(after) - enstrophyOf(before),
      },
    });
  }
}
