// What a diffusion has added to the vorticity, in the finite elements' own functions. Only those conserve circulation: a
// reconstruction limits its gradients and fits each triangle's middle, which beside a singularity gains or loses some.
import type { CubicMesh } from '../../mesh/cubics/cubic-mesh.js';
import type { FieldMesh } from '../../mesh/nodal-field.js';
import { unrollingOf, withCopies } from '../../mesh/unrolling.js';
import { hermiteCubics } from '../elements/hermite-bubbles.js';

/** Both meshes have the same triangles. Without gradients the change is linear. A periodic one is unrolled. */
export function changeBetween(before: FieldMesh, after: FieldMesh): CubicMesh {
  const { periodicity } = after;
  const unrolling = periodicity ? unrollingOf(after, periodicity) : { ...after, originals: [] };
  const less = (last: Float64Array, first: Float64Array): Float64Array =>
    withCopies(
      last.map((value, v) => value - first[v]),
      unrolling,
    );
  const { points, triangles } = unrolling;
  const vorticity = less(after.vorticity, before.vorticity);
  if (!before.gradient || !after.gradient) return { points, triangles, vorticity, periodicity };
  const [byX, byY] = [
    less(after.gradient[0], before.gradient[0]),
    less(after.gradient[1], before.gradient[1]),
  ];
  return { ...hermiteCubics({ points, triangles, vorticity }, [byX, byY]), periodicity };
}
