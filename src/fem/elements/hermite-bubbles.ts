// A Hermite function as the Bézier bubbles in which the FMM and the integrals take a cubic.
import { BUBBLES, type BezierMesh } from '../../mesh/cubics/cubic-mesh.js';
import { next } from '../../mesh/halfedges.js';
import type { Mesh } from '../../mesh/mesh.js';
import type { Gradient } from '../../mesh/nodal-field.js';

/**
 * A periodic mesh must be unrolled.
 * @param middles Each triangle's tenth unknown. Default 0, which suits quadratics.
 */
export function hermiteCubics(mesh: Mesh, [byX, byY]: Gradient, middles?: Float64Array): BezierMesh {
  const { points, triangles, vorticity } = mesh;
  const bubbles = new Float64Array((BUBBLES * triangles.length) / 3);
  for (let t = 0; 3 * t < triangles.length; t++) {
    let middle = middles ? middles[t] : 0;
    for (let side = 0; side < 3; side++) {
      const a = triangles[3 * t + side],
        b = triangles[next(3 * t + side)];
      const x = points[2 * b] - points[2 * a],
        y = points[2 * b + 1] - points[2 * a + 1],
        change = vorticity[b] - vorticity[a];
      const nearA = (byX[a] * x + byY[a] * y - change) / 3,
        nearB = (change - (byX[b] * x + byY[b] * y)) / 3;
      bubbles[BUBBLES * t + 2 * side] = nearA;
      bubbles[BUBBLES * t + 2 * side + 1] = nearB;
      middle += (nearA + nearB) / 4;
    }
    bubbles[BUBBLES * t + 6] = middle;
  }
  return { ...mesh, bubbles };
}
