// Stretched triangles are too few for gradients to be fitted to their values. So the copy of such a mesh that a flow hands
// out is remembered with its gradients, and a flow of order 4 that starts from it takes those.
import { bareMesh, type Mesh } from '../../mesh/mesh.js';
import type { FieldMesh, Gradient } from '../../mesh/nodal-field.js';
import { unrolled, unrollingOf, withCopies } from '../../mesh/unrolling.js';
import { areEqual, concatenate } from '../../numerics/arrays.js';

/** The original of each copy of a stretched mesh, keyed by the copy's points. */
const originals = new WeakMap<object, FieldMesh>();

export function rememberIfStretched(copy: Mesh, original: FieldMesh): Mesh {
  if (original.metrics) originals.set(copy.points, { ...bareMesh(original), gradient: original.gradient });
  return copy;
}

/** The coefficients of such a copy in its own Hermite space; nothing if it is none, or has been changed. */
export function rememberedCubicsOf(copy: Mesh): Float64Array | undefined {
  const original = originals.get(copy.points);
  if (!original) return undefined;
  const laidOut = unrolled(original);
  if (!(['points', 'vorticity', 'triangles'] as const).every((name) => areEqual(copy[name], laidOut[name])))
    return undefined;
  const unrolling = original.periodicity && unrollingOf(original, original.periodicity);
  const gradient = (original.gradient as Gradient).map((part) =>
    unrolling ? withCopies(part, unrolling) : part,
  );
  return concatenate([copy.vorticity, ...gradient, new Float64Array(copy.triangles.length / 3)]);
}
