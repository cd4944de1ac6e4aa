// The surface of the region where |ω| is at least a level: a cut through each tetrahedron, and parts of the hull.
import type { TetrahedralGeometry } from '../tetrahedra/simulation.js';

/** Flat polygons, each a list of corners in space. */
export function isosurfaceOf(
  { points, vorticity, tetrahedra }: TetrahedralGeometry,
  fraction: number,
): number[][][] {
  const sizes = Array.from({ length: points.length / 3 }, (_, v) =>
    Math.hypot(...vorticity.subarray(3 * v, 3 * v + 3)),
  );
  const level = fraction * sizes.reduce((most, size) => Math.max(most, size), 0);
  const isInside = (v: number): boolean => sizes[v] >= level && sizes[v] > 0;
  const placeOf = (v: number): number[] => [...points.subarray(3 * v, 3 * v + 3)];
  const cut = (a: number, b: number): number[] =>
    placeOf(a).map((x, k) => x + ((points[3 * b + k] - x) * (level - sizes[a])) / (sizes[b] - sizes[a]));

  const polygons: number[][][] = [];
  const unpaired = new Map<string, number[]>();
  for (let t = 0; t < tetrahedra.length; t += 4) {
    const corners = [...tetrahedra.subarray(t, t + 4)].sort((a, b) => a - b);
    const [inside, outside] = [corners.filter(isInside), corners.filter((v) => !isInside(v))];
    if (inside.length === 0) continue;
    if (outside.length > 0)
      polygons.push(inside.flatMap((a, i) => (i % 2 ? outside.toReversed() : outside).map((b) => cut(a, b))));
    for (const face of corners.map((_, k) => corners.toSpliced(k, 1)))
      if (face.some(isInside) && !unpaired.delete(face.join())) unpaired.set(face.join(), face);
  }
  for (const face of unpaired.values()) {
    polygons.push(
      face.flatMap((a, k) => {
        const b = face[(k + 1) % 3];
        return [...(isInside(a) ? [placeOf(a)] : []), ...(isInside(a) !== isInside(b) ? [cut(a, b)] : [])];
      }),
    );
  }
  return polygons;
}
