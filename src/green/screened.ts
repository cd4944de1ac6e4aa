import type { Periodicity } from '../geometry/periodicity.js';
import type { SumSettings } from '../wasm/sum-options.js';
import { Induced, type Green, type Vorticity } from './green.js';
import { tiledFlowOf } from './tiled-patches.js';

/** K₀(r/R)/2π, the Green's function of −∇² + 1/R², with its images under any period. */
export class ScreenedGreen implements Green {
  constructor(
    readonly deformationRadius: number,
    readonly periodicity: Periodicity | undefined,
    private readonly summation: SumSettings,
  ) {}

  bind(vorticity: Vorticity): Induced {
    const ofPatches = vorticity.patches.isEmpty
      ? undefined
      : tiledFlowOf(vorticity.patches, this, this.summation);
    return new Induced(vorticity, this.summation, ofPatches, this);
  }

  farHead(): number {
    return 0;
  }
}
