import type { Mesh } from '../mesh/mesh.js';
import type { GradientFit } from './gradient-fit.js';
import { LinearReconstruction } from './linear.js';
import { QuadraticReconstruction } from './quadratic.js';

/** The vorticity everywhere, from its values at the vertices. It never changes, and works out its parts on demand. */
export interface Reconstruction {
  /** Piecewise linear vorticity with the same low moments, which the FMM sums. */
  readonly sources: Mesh;
  readonly fit: GradientFit;
  vorticity(targets: ArrayLike<number>): Float64Array;
  /** Adds the velocity that `sources` leave out, for the vertices in their order. */
  addLocalVelocityAtVertices(velocity: Float64Array): void;
  /** The same at any targets. */
  addLocalVelocity(targets: ArrayLike<number>, velocity: Float64Array): void;
}

const reconstructions = { 2: LinearReconstruction, 3: QuadraticReconstruction };

/** The order of accuracy in space. */
export type Order = keyof typeof reconstructions;
export const orders = Object.keys(reconstructions).map(Number) as Order[];

export function reconstruct(mesh: Mesh, order: Order, threads?: number): Reconstruction {
  return new reconstructions[order](mesh, threads);
}
