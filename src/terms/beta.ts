import { boundsOf, extentOf } from '../geometry/bounds.js';
import type { Period } from '../geometry/periodicity.js';
import type { Vector } from '../geometry/placement.js';
import { VORTICITY, type NodalField } from '../mesh/nodal-field.js';
import type { FieldsAtVertices, FlowAtVertices, Term } from './term.js';

interface Ambient {
  streamAt(time: number): Vector;
  period?: Period;
  deformationRadius?: number;
}

/** The beta effect: fluid that moves along y keeps ω + β·y. A stream would change ω uniformly, which moves nothing, so it is left out. */
export class Beta implements Term {
  readonly name = 'beta';
  readonly field = VORTICITY;
  readonly isConservative = true;

  constructor(
    private readonly beta: number,
    private readonly ambient: Ambient,
  ) {}

  addRate({ time, velocity, velocityGradient }: FlowAtVertices, { values, gradient }: NodalField): void {
    const { beta } = this;
    const [, ofStream] = this.ambient.streamAt(time);
    for (let v = 0; v < values.length; v++) values[v] -= beta * (velocity[2 * v + 1] - ofStream);
    if (!gradient || !velocityGradient) return;
    for (let v = 0; v < values.length; v++) {
      gradient[0][v] -= beta * velocityGradient[3 * v + 2];
      gradient[1][v] += beta * velocityGradient[3 * v];
    }
  }

  /** The largest frequency β·k/(k² + 1/R²) of the Rossby waves that fit the domain. A basin holds waves of twice its size, and the open plane any. */
  fastestRate({ points }: FieldsAtVertices): number {
    const { period, deformationRadius = Infinity } = this.ambient;
    const longest = period?.[0] ?? (deformationRadius < Infinity ? Infinity : 2 * extentOf(boundsOf(points)));
    const wavenumber = Math.max((2 * Math.PI) / longest, 1 / deformationRadius);
    return (Math.abs(this.beta) * wavenumber) / (wavenumber ** 2 + deformationRadius ** -2) || 0;
  }
}
