import { boundsOf, centerOf } from '../geometry/bounds.js';
import { distance, nearestParameter, pointAlong } from '../geometry/polygon.js';
import { hullOf } from '../mesh/triangulation/hull.js';
import type { NewVertex, Triangulation } from '../mesh/triangulation/triangulation.js';
import { largestMagnitude } from '../numerics/arrays.js';

/** Vorticity below this fraction of the peak is under any mesh's error, and need not have room to spread. */
const FAINT = 1e-6;
/** The sides of a ring of this many come within 1% of its circle. */
const RING_VERTICES = 24;
/** Each ring doubles the area that is needed, so that few are ever added. */
const RING_GROWTH = 1.4;

export function hasFaintHull(mesh: Triangulation): boolean {
  const threshold = FAINT * largestMagnitude(mesh.vorticity);
  return hullOf(mesh).every((vertex) => Math.abs(mesh.vorticity[vertex]) <= threshold);
}

/** A ring of new vertices round the hull, if a field that spreads by `reach` could come to the hull; otherwise none. The field also counts as present at the points `held`. */
export function marginOf(
  mesh: Triangulation,
  name: string,
  reach: number,
  faint = FAINT,
  held: ArrayLike<number> = [],
): NewVertex[] {
  const { points } = mesh;
  const { values } = mesh.field(name);
  const threshold = faint * largestMagnitude(values);
  const all = new Float64Array(points.length + held.length);
  all.set(held);
  let { length } = held;
  for (let v = 0; v < values.length; v++) {
    if (Math.abs(values[v]) <= threshold) continue;
    all[length++] = points[2 * v];
    all[length++] = points[2 * v + 1];
  }
  if (length === 0) return [];
  const active = all.subarray(0, length);
  const [x, y] = centerOf(boundsOf(active));
  let squared = 0;
  for (let i = 0; i < active.length; i += 2)
    squared = Math.max(squared, (active[i] - x) ** 2 + (active[i + 1] - y) ** 2);
  const needed = Math.sqrt(squared) + reach;

  const hull = hullOf(mesh);
  const distanceTo = ([px, py]: ArrayLike<number> & Iterable<number>): number => Math.hypot(px - x, py - y);
  const isRoomy = hull.every((a, i) => {
    const b = hull[(i + 1) % hull.length];
    return (
      distance(points, a, b) === 0 ||
      distanceTo(pointAlong(points, a, b, nearestParameter(points, a, b, x, y))) > needed
    );
  });
  if (isRoomy) return [];
  return Array.from({ length: RING_VERTICES }, (_, i) => {
    const angle = (2 * Math.PI * i) / RING_VERTICES;
    return {
      x: x + RING_GROWTH * needed * Math.cos(angle),
      y: y + RING_GROWTH * needed * Math.sin(angle),
      values: {},
      near: hull[0],
    };
  });
}
