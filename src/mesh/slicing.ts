// The FMM integrates a triangle exactly throughout a disc round it. A long sliver, as on a hull, has a large disc,
// and in a periodic cell each target lies in those of many images. Slices have small ones.
import { concatenate } from '../numerics/arrays.js';
import type { Mesh } from './mesh.js';

/** x, y and ω */
type Corner = number[];

/** A sliver is at most this wide, beside its length. */
const SLIVER_WIDTH = 1 / 16;
const MOST_SLICES = 64;

/** The part of a convex polygon on which a signed distance is not negative. */
function clipped(polygon: Corner[], distanceOf: (corner: Corner) => number): Corner[] {
  return polygon.flatMap((corner, i) => {
    const next = polygon[(i + 1) % polygon.length];
    const [here, there] = [distanceOf(corner), distanceOf(next)];
    const kept = here >= 0 ? [corner] : [];
    return Math.sign(here) * Math.sign(there) < 0
      ? [...kept, corner.map((value, k) => value + ((next[k] - value) * here) / (here - there))]
      : kept;
  });
}

function slicesOf(triangle: Corner[], length: number): Corner[][] {
  const [alongX, alongY] = [0, 1].map((k) => triangle.map((corner) => corner[k]).sort((a, b) => a - b));
  const axis = Number(alongY[2] - alongY[0] > alongX[2] - alongX[0]);
  const [low, , high] = axis ? alongY : alongX;
  const count = Math.min(MOST_SLICES, Math.ceil((high - low) / length));
  const cut = (i: number): number => (i < count ? low + (i * (high - low)) / count : high);
  return Array.from({ length: count }, (_, i) =>
    clipped(
      clipped(triangle, (corner) => corner[axis] - cut(i)),
      (corner) => cut(i + 1) - corner[axis],
    ),
  );
}

/** The same vorticity, with slivers cut across to about a length. It stops before the triangles are doubled. */
export function withSliversSliced(mesh: Mesh, length: number): Mesh {
  const { points, vorticity, triangles } = mesh;
  const kept = new Uint32Array(triangles.length);
  const added = { points: [] as number[], vorticity: [] as number[], triangles: [] as number[] };
  let count = 0;
  for (let e = 0; e < triangles.length; e += 3) {
    const a = 2 * triangles[e],
      b = 2 * triangles[e + 1],
      c = 2 * triangles[e + 2];
    const bx = points[b] - points[a],
      by = points[b + 1] - points[a + 1],
      cx = points[c] - points[a],
      cy = points[c + 1] - points[a + 1];
    const squared = Math.max(bx * bx + by * by, cx * cx + cy * cy, (cx - bx) ** 2 + (cy - by) ** 2);
    const isSliver = squared > 2 * length * length && Math.abs(bx * cy - by * cx) < SLIVER_WIDTH * squared;
    if (!isSliver || added.triangles.length > triangles.length) {
      for (let k = e; k < e + 3; k++) kept[count++] = triangles[k];
      continue;
    }
    const corners = [a, b, c].map((i) => [points[i], points[i + 1], vorticity[i / 2]]);
    for (const slice of slicesOf(corners, length)) {
      const first = vorticity.length + added.vorticity.length;
      slice.forEach(([x, y, value], k) => {
        added.points.push(x, y);
        added.vorticity.push(value);
        if (k > 1) added.triangles.push(first, first + k - 1, first + k);
      });
    }
  }
  if (count === triangles.length) return mesh;
  const all = new Uint32Array(count + added.triangles.length);
  all.set(kept.subarray(0, count));
  all.set(added.triangles, count);
  return {
    points: concatenate([points, added.points]),
    vorticity: concatenate([vorticity, added.vorticity]),
    triangles: all,
  };
}
