// Contour surgery: where two opposed sides of equal jump come closer than the
// surgery scale, they swap their ends. That cuts a filament, or joins two patches.
import { indexSides, loopsOf } from '../geometry/loops.js';
import { distance, nearestParameter, perimeterOf, pointAlong, polygonArea } from '../geometry/polygon.js';
import type { Contour } from './contour.js';

/** The contours after surgery, or the same array if none was needed. `scale` is a fraction of their radii. */
export function afterSurgery(contours: readonly Contour[], scale: number): readonly Contour[] {
  if (scale === 0) return contours;
  const loops = loopsOf(contours.map((contour) => contour.points));
  const { points, next, owner } = loops;
  const index = indexSides(loops);
  const rejoined = new Uint8Array(next.length);
  for (let a = 0; a < next.length; a++) {
    const { jump, radius } = contours[owner[a]];
    const [x, y, reach] = [points[2 * a], points[2 * a + 1], scale * radius];
    // The candidates go in order of index, so that the result does not depend on how the search tree was built.
    for (const c of index.meeting(x - reach, y - reach, x + reach, y + reach).sort((p, q) => p - q)) {
      const other = contours[owner[c]];
      if (rejoined[a] || rejoined[c] || other.jump !== jump || c === a || next[c] === a) continue;
      if (!shouldSwap(points, a, next[a], c, next[c], Math.min(reach, scale * other.radius))) continue;
      [next[a], next[c]] = [next[c], next[a]];
      rejoined[a] = rejoined[c] = 1;
    }
  }
  if (!rejoined.includes(1)) return contours;

  const result: Contour[] = [];
  const seen = new Uint8Array(next.length);
  for (let first = 0; first < next.length; first++) {
    if (seen[first]) continue;
    const nodes: number[] = [];
    for (let node = first; !seen[node]; node = next[node]) {
      seen[node] = 1;
      nodes.push(node);
    }
    if (!nodes.some((node) => rejoined[node])) {
      result.push(contours[owner[first]]);
      continue;
    }
    const loop = Float64Array.from(
      { length: 2 * nodes.length },
      (_, i) => points[2 * nodes[i >> 1] + (i & 1)],
    );
    const radius = nodes.reduce((least, node) => Math.min(least, contours[owner[node]].radius), Infinity);
    const area = polygonArea(loop);
    const thickness = (2 * Math.abs(area)) / perimeterOf(loop);
    if (nodes.length > 3 && thickness > (scale * radius) / 2)
      result.push({ points: loop, jump: contours[owner[first]].jump, area, radius });
  }
  return result;
}

/** Whether the sides a → b and c → d are to become a → d and c → b. Each swap shortens the contours, so none is undone. */
function shouldSwap(
  points: Float64Array,
  a: number,
  b: number,
  c: number,
  d: number,
  reach: number,
): boolean {
  const along = (from: number, to: number, k: number): number => points[2 * to + k] - points[2 * from + k];
  if (along(a, b, 0) * along(c, d, 0) + along(a, b, 1) * along(c, d, 1) >= 0) return false;
  const [x, y] = pointAlong(points, c, d, nearestParameter(points, c, d, points[2 * a], points[2 * a + 1]));
  if (Math.hypot(x - points[2 * a], y - points[2 * a + 1]) >= reach) return false;
  const length = distance(points, a, b) + distance(points, c, d);
  const lostArea = Math.abs(along(a, c, 0) * along(b, d, 1) - along(a, c, 1) * along(b, d, 0)) / 2;
  return lostArea < reach * length && distance(points, a, d) + distance(points, c, b) < length;
}
