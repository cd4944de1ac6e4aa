import type { Periodicity } from '../geometry/periodicity.js';
import type { SumSettings } from '../wasm/sum-options.js';
import { Induced, type Green, type Vorticity } from './green.js';
import { tiledFlowOf } from './tiled-patches.js';

/** The Green's function of a strip that repeats along x, or of a cell that repeats along x and y. */
export class PeriodicGreen implements Green {
  constructor(
    readonly periodicity: Periodicity,
    private readonly summation: SumSettings,
  ) {}

  bind(vorticity: Vorticity): Induced {
    const ofPatches = vorticity.patches.isEmpty
      ? undefined
      : tiledFlowOf(vorticity.patches, this, this.summation);
    return new Induced(vorticity, this.summation, ofPatches, this);
  }

  /** In a strip the far head follows from the speeds at y = ±∞. In a cell it gives the pressure a mean of zero. */
  farHead(vorticity: Vorticity): number {
    const { circulation, energy } = this.bind(vorticity).invariants();
    const { isStrip, inverses, overArea } = this.periodicity;
    return isStrip ? (circulation * inverses[0]) ** 2 / 8 : energy * overArea;
  }
}
