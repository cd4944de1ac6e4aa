// Interpolation in a boundary layer, where ω varies much faster across the wall than along it. The sides' cubics leave
// a triangle's middle coefficient free. A fit to the neighbours would mix in the rows above and below, so here it
// makes the derivative across the layer linear along the side that runs with the layer. That is exact for any cubic
// profile.
import { BUBBLES, bubblesAt, bubbleSlopesAt, type CubicMesh } from '../mesh/cubic-mesh.js';
import { signedArea } from '../mesh/mesh.js';
import { locate } from '../mesh/sample.js';
import type { Gradients } from './hermite.js';

function middleFor(
  { points, triangles, bubbles }: Required<CubicMesh>,
  first: number,
  normalX: number,
  normalY: number,
): number {
  const offset = (from: number, to: number, axis: number): number =>
    points[2 * triangles[first + (to % 3)] + axis] - points[2 * triangles[first + from] + axis];
  const rise = (k: number): number => Math.abs(offset(k, k + 1, 0) * normalX + offset(k, k + 1, 1) * normalY);
  const side = rise(0) <= Math.min(rise(1), rise(2)) ? 0 : rise(1) <= rise(2) ? 1 : 2;
  const [x, y] = [offset(side, side + 1, 0), offset(side, side + 1, 1)];
  const foot = (offset(side, side + 2, 0) * x + offset(side, side + 2, 1) * y) / (x * x + y * y);
  // A sliver's apex may stand far beyond the side, where the condition would extrapolate.
  const s = Math.max(-1, Math.min(2, foot));
  const bubble = (k: number): number => bubbles[(BUBBLES * first) / 3 + ((2 * side + k) % 6)];
  return (bubble(5) + bubble(2) + (2 - 3 * s) * bubble(0) + (3 * s - 1) * bubble(1)) / 2;
}

/**
 * Values and gradients at points; 0 outside the mesh.
 * @param normals The direction across the layer at each.
 */
export function layerValuesAt(
  mesh: Required<CubicMesh>,
  targets: Float64Array,
  normals: Float64Array,
): Gradients & { vorticity: Float64Array } {
  const { points, triangles } = mesh;
  const [vorticity, gradientX, gradientY] = [0, 1, 2].map(() => new Float64Array(targets.length / 2));
  const bubbles = mesh.bubbles.slice();
  locate(mesh, targets, (i, e, wa, wb, wc) => {
    bubbles[(BUBBLES * e) / 3 + 6] = middleFor(mesh, e, normals[2 * i], normals[2 * i + 1]);
    const [a, b, c] = [triangles[e], triangles[e + 1], triangles[e + 2]];
    const [atA, atB, atC] = [mesh.vorticity[a], mesh.vorticity[b], mesh.vorticity[c]];
    vorticity[i] = wa * atA + wb * atB + wc * atC + bubblesAt(bubbles, e / 3, wa, wb, wc);
    const [byA, byB, byC] = bubbleSlopesAt(bubbles, e / 3, wa, wb, wc);
    const twiceArea = 2 * signedArea(points, a, b, c);
    const [toB, toC] = [(atB + byB - atA - byA) / twiceArea, (atC + byC - atA - byA) / twiceArea];
    gradientX[i] =
      toB * (points[2 * c + 1] - points[2 * a + 1]) - toC * (points[2 * b + 1] - points[2 * a + 1]);
    gradientY[i] = toC * (points[2 * b] - points[2 * a]) - toB * (points[2 * c] - points[2 * a]);
  });
  return { vorticity, gradientX, gradientY };
}
