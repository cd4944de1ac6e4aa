import type { Mesh } from '../mesh/mesh.js';
import { interpolate } from '../mesh/sample.js';
import { GradientFit } from './gradient-fit.js';
import type { Reconstruction } from './reconstruction.js';

/** Second order: ω is linear on each triangle, as in Russo & Strain 1994. */
export class LinearReconstruction implements Reconstruction {
  private cachedFit?: GradientFit;

  constructor(
    readonly sources: Mesh,
    private readonly threads?: number,
  ) {}

  get fit(): GradientFit {
    return (this.cachedFit ??= new GradientFit(this.sources, this.threads));
  }

  vorticity(targets: ArrayLike<number>): Float64Array {
    return interpolate(this.sources, targets);
  }

  addLocalVelocityAtVertices(): void {}

  addLocalVelocity(): void {}
}
