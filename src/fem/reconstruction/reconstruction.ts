import type { CubicMesh } from '../../mesh/cubics/cubic-mesh.js';
import type { FieldMesh, Gradient } from '../../mesh/nodal-field.js';
import { MAX_POINTS } from '../../numerics/checks.js';
import { limitedGradients } from './fitted-gradients.js';
import type { GradientFit } from './gradient-fit.js';
import type { Cubics, HermiteMesh } from './hermite.js';

/** A field everywhere, from the data at the vertices. It never changes, and works out its parts on demand. */
export interface Reconstruction {
  readonly order: Order;
  /** What the FMM sums: the vorticity itself, or one with the same low moments. A periodic one is unrolled. */
  readonly sources: CubicMesh;
  /** The gradient that the vertices carry with the flow, if they carry one, after limiting. */
  readonly gradient?: Gradient;
  readonly fit: GradientFit;
  /** The cubics that the kernels find at order 4. `knownCubics` is there only once `cubics` has been asked for. */
  readonly cubics?: Cubics;
  readonly knownCubics?: Cubics;
  valuesAt(targets: ArrayLike<number>): Float64Array;
  /** Adds the velocity that `sources` leave out, for the vertices in their order. */
  addLocalVelocityAtVertices(velocity: Float64Array, deformationRadius?: number): void;
  /** The same at any targets. */
  addLocalVelocity(targets: ArrayLike<number>, velocity: Float64Array, deformationRadius?: number): void;
}

/** The orders of accuracy in space. */
export const orders = [2, 3, 4] as const;
export type Order = (typeof orders)[number];

/** At order 4 a vertex takes 1.5 kB of the kernels' memory, which ends at 4 GiB. */
export const mostVertices = (order: Order): number => (order === 4 ? 2_000_000 : MAX_POINTS);

/** The field with its gradient: the one that it carries, or else a fit. */
export const withAnyGradient = (mesh: FieldMesh, threads?: number): HermiteMesh => ({
  ...mesh,
  gradient: mesh.gradient ?? limitedGradients(mesh, threads),
});

/** The same, with the cubics of its own reconstruction, so that the kernels need not find them again. */
export const withCubicsOf = ({ cubics }: Reconstruction, mesh: HermiteMesh): HermiteMesh => ({
  ...mesh,
  known: cubics && { cubics, field: 'same' },
});
