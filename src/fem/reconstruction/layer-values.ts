// Interpolation in a boundary layer, where ω varies much faster across the wall than along it. The sides' cubics leave
// a triangle's middle coefficient free. A fit to the neighbours would mix in the rows above and below, so here it
// makes the derivative across the layer linear along the side that runs with the layer. That is exact for any cubic
// profile.
import { BUBBLES, type BezierMesh } from '../../mesh/cubics/cubic-mesh.js';

/** The middle bubble of the triangle that starts at this half-edge, for a layer with this normal. */
export function middleFor(
  { points, triangles, bubbles }: BezierMesh,
  first: number,
  normalX: number,
  normalY: number,
): number {
  let side = 0,
    x = 0,
    y = 0,
    least = Infinity;
  for (let k = 0; k < 3; k++) {
    const a = 2 * triangles[first + k],
      b = 2 * triangles[first + ((k + 1) % 3)];
    const rise = Math.abs((points[b] - points[a]) * normalX + (points[b + 1] - points[a + 1]) * normalY);
    if (!(rise < least)) continue;
    least = rise;
    side = k;
    x = points[b] - points[a];
    y = points[b + 1] - points[a + 1];
  }
  const start = 2 * triangles[first + side],
    apex = 2 * triangles[first + ((side + 2) % 3)];
  const foot =
    ((points[apex] - points[start]) * x + (points[apex + 1] - points[start + 1]) * y) / (x * x + y * y);
  // A sliver's apex may stand far beyond the side, where the condition would extrapolate.
  const s = Math.max(-1, Math.min(2, foot));
  const bubble = (k: number): number => bubbles[(BUBBLES * first) / 3 + ((2 * side + k) % 6)];
  return (bubble(5) + bubble(2) + (2 - 3 * s) * bubble(0) + (3 * s - 1) * bubble(1)) / 2;
}
