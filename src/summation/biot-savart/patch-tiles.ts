// Patches as signed triangles of uniform vorticity. Cutting off every other node, again and again, keeps most of them small.
import { boundsOf, extentOf } from '../../geometry/bounds.js';
import type { Periodicity } from '../../geometry/periodicity.js';
import type { Mesh } from '../../mesh/mesh.js';
import { gatheredInCell } from '../../mesh/unrolling.js';
import type { PatchSet } from '../../patches/patch-set.js';

/** @param longestSide The longest side for a contour of this radius. Larger triangles are halved. */
export function tilesOf({ contours, loops }: PatchSet, longestSide: (radius: number) => number): Mesh {
  const points = Array.from(loops.points);
  const vorticity = Array.from(loops.owner, (contour) => contours[contour].jump);
  const triangles: number[] = [];
  const middles = new Map<string, number>();
  const squared = (a: number, b: number): number =>
    (points[2 * a] - points[2 * b]) ** 2 + (points[2 * a + 1] - points[2 * b + 1]) ** 2;
  const middleOf = (a: number, b: number): number => {
    const key = a < b ? `${a} ${b}` : `${b} ${a}`;
    if (!middles.has(key)) {
      points.push((points[2 * a] + points[2 * b]) / 2, (points[2 * a + 1] + points[2 * b + 1]) / 2);
      middles.set(key, vorticity.push(vorticity[a]) - 1);
    }
    return middles.get(key) as number;
  };
  const add = (a: number, b: number, c: number, limit: number): void => {
    const [ab, bc, ca] = [squared(a, b), squared(b, c), squared(c, a)];
    if (Math.max(ab, bc, ca) <= limit) triangles.push(a, b, c);
    else if (ab < Math.max(bc, ca)) add(b, c, a, limit);
    else {
      add(a, middleOf(a, b), c, limit);
      add(middleOf(a, b), b, c, limit);
    }
  };
  let first = 0;
  for (const { points: nodes, radius } of contours) {
    const [count, limit] = [nodes.length / 2, longestSide(radius) ** 2];
    for (let stride = 1; stride < count; stride *= 2) {
      for (let a = 0; a + stride < count; a += 2 * stride) {
        const c = a + 2 * stride < count ? a + 2 * stride : 0;
        if (c !== a) add(first + a, first + a + stride, first + c, limit);
      }
    }
    first += count;
  }
  return {
    points: Float64Array.from(points),
    vorticity: Float64Array.from(vorticity),
    triangles: Uint32Array.from(triangles),
  };
}

/** The longest side of the tiles for integrals of the flow over a patch, as a fraction of its contour's radius. */
const FINE_SIDE = 1 / 8;

/** Tiles on which the flow is nearly linear. No side is under a two-hundredth of the patches' extent, which bounds their number. */
export function fineTilesOf(
  patches: PatchSet,
  periodicity?: Periodicity,
  deformationRadius = Infinity,
): Mesh {
  const least = extentOf(boundsOf(patches.loops.points)) / 200;
  const tiles = tilesOf(patches, (radius) =>
    Math.min(
      Math.max(least, Math.min(FINE_SIDE * radius, deformationRadius / 2)),
      (periodicity?.shortest ?? Infinity) / 2,
    ),
  );
  return periodicity ? gatheredInCell(tiles, periodicity) : tiles;
}
