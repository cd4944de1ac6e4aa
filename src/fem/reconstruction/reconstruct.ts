import { bareMesh } from '../../mesh/mesh.js';
import type { FieldMesh } from '../../mesh/nodal-field.js';
import { CubicReconstruction } from './cubic.js';
import type { Known } from './hermite.js';
import { LinearReconstruction } from './linear.js';
import { QuadraticReconstruction } from './quadratic.js';
import { withAnyGradient, type Order, type Reconstruction } from './reconstruction.js';

/** What a reconstruction may take over from others on the same triangles. */
export interface Inheritance {
  known?: Known;
  /** The bubbles of one that is not to be used again. */
  storage?: Float64Array;
}

/** Chooses the reconstruction for an order. */
export function reconstruct(
  mesh: FieldMesh,
  order: Order,
  threads?: number,
  { known, storage }: Inheritance = {},
): Reconstruction {
  if (order === 4)
    return new CubicReconstruction({ ...withAnyGradient(mesh, threads), known }, threads, storage);
  return new (order === 3 ? QuadraticReconstruction : LinearReconstruction)(bareMesh(mesh), threads);
}
