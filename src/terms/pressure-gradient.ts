import { VORTICITY } from '../mesh/nodal-field.js';
import type { Term } from './term.js';

/** A channel's mean pressure gradient. As a uniform force it has no curl, and changes only the circulation along the walls. */
export class PressureGradient implements Term {
  readonly name = 'pressureGradient';
  readonly field = VORTICITY;
  readonly isBodyForce = true;

  addRate(): void {}

  fastestRate(): number {
    return 0;
  }
}
