import type { CubicMesh } from '../mesh/cubic-mesh.js';
import { bareMesh } from '../mesh/mesh.js';
import type { Triangulation } from '../mesh/triangulation.js';
import { MAX_POINTS } from '../numerics/checks.js';
import { limitedGradients } from './fitted-gradients.js';
import type { GradientFit } from './gradient-fit.js';
import type { HermiteMesh, Gradients } from './hermite.js';

/** The vorticity everywhere, from the data at the vertices. It never changes, and works out its parts on demand. */
export interface Reconstruction {
  readonly order: Order;
  /** What the FMM sums: the vorticity itself, or one with the same low moments. A periodic one is unrolled. */
  readonly sources: CubicMesh;
  /** Those that the vertices carry with the flow, if they carry any, after limiting. */
  readonly gradients?: Gradients;
  readonly fit: GradientFit;
  vorticity(targets: ArrayLike<number>): Float64Array;
  /** Adds the velocity that `sources` leave out, for the vertices in their order. */
  addLocalVelocityAtVertices(velocity: Float64Array): void;
  /** The same at any targets. */
  addLocalVelocity(targets: ArrayLike<number>, velocity: Float64Array): void;
}

/** The orders of accuracy in space. */
export const orders = [2, 3, 4] as const;
export type Order = (typeof orders)[number];

/** At order 4 a vertex takes 1.5 kB of the kernels' memory, which ends at 4 GiB. */
export const mostVertices = (order: Order): number => (order === 4 ? 2_000_000 : MAX_POINTS);

export const carriesGradients = ({ parts }: Triangulation): boolean => 'gradientX' in parts.fields;

/** The vertices, triangles and gradients of a mesh of order 4. */
export function hermiteOf(mesh: Triangulation): HermiteMesh {
  const { gradientX, gradientY } = mesh.parts.fields;
  return { ...bareMesh(mesh), gradientX, gradientY };
}

/** The mesh with its gradients, carried or fitted. */
export function withAnyGradients(mesh: Triangulation, threads?: number): HermiteMesh {
  return carriesGradients(mesh) ? hermiteOf(mesh) : { ...bareMesh(mesh), ...limitedGradients(mesh, threads) };
}
