// The vertices' gradients have modes of their own, which no smooth field has. A stratification turns them into waves on the scale of the
// triangles, which grow at about a tenth of the buoyancy frequency. So the vorticity's gradient is drawn toward the one that the values
// round it imply. That changes a smooth field by less than its error.
import { relaxedGradients } from '../../fem/reconstruction/hermite.js';
import { withAnyGradient } from '../../fem/reconstruction/reconstruction.js';
import { VORTICITY } from '../../mesh/nodal-field.js';
import type { BuoyantScalar } from '../../terms/body-force.js';
import { buoyancyFrequencyOf } from '../../terms/buoyancy.js';
import { State } from '../state.js';
import type { Operator, Step } from './operator.js';

/** This fraction takes out a smooth error of the gradients in one sweep. */
const RELAXATION = 0.6;
/** A sweep is due after this many radians of the buoyancy frequency, so it damps several times faster than those waves grow. */
const INTERVAL = 0.7;

export class GradientRelaxation implements Operator {
  readonly stores = { buoyancyPhase: 0 };

  constructor(
    private readonly scalars: readonly BuoyantScalar[],
    private readonly threads?: number,
  ) {}

  afterMotion(state: State, { dt }: Step): State {
    const { mesh, stored } = state;
    const buoyancyPhase = stored.buoyancyPhase + dt * buoyancyFrequencyOf(this.scalars, mesh);
    if (buoyancyPhase < INTERVAL) return state.with({ stored: { buoyancyPhase } });
    const gradient = relaxedGradients(
      withAnyGradient(mesh.meshOf(VORTICITY)),
      () => RELAXATION,
      this.threads,
    );
    return state.with({
      mesh: mesh.withField(VORTICITY, { values: mesh.vorticity, gradient }),
      stored: { buoyancyPhase: 0 },
    });
  }
}
