import { boundsOf, extentOf, padded } from '../geometry/bounds.js';
import { pointAlong } from '../geometry/polygon.js';
import { concatenate, largestMagnitude } from '../numerics/arrays.js';
import { counterClockwise, meshFromPoints } from './from-points.js';
import { findTwins, next } from './halfedges.js';
import { checkMesh, copyMesh, type Mesh } from './mesh.js';

/** The fence must be much finer than the mesh beside it, so that its own edges are Delaunay and stay so under shear. */
const PAIRS_PER_EDGE = 6;
/** Each vertex of a pair stands off the boundary by this fraction of the distance between pairs. A narrower fence tears under shear. */
const STAND_OFF = 0.35;

/**
 * The mesh with a fence along its boundary and round its holes, for a field that does not fall to zero there.
 * Regridding can then fill hull and holes without filling them with vorticity.
 *
 * The fence is two close rows of vertices, after the mesh's own: one just inside with the boundary's vorticity, one just
 * outside with none. The result is Delaunay. A mesh whose boundary is zero already comes back as a copy.
 */
export function fenceMesh(mesh: Mesh): Mesh {
  checkMesh(mesh);
  return fenceWhere(mesh, () => true);
}

/** Leaves out the pairs that are not wholly in the open: a wall is a fence already. */
export function fenceWhere(mesh: Mesh, isOpen: (x: number, y: number) => boolean): Mesh {
  const { points, vorticity } = mesh;
  const triangles = counterClockwise(points, mesh.triangles);
  const places: number[] = [];
  const values: number[] = [];
  findTwins(triangles, vorticity.length).forEach((twin, edge) => {
    const [a, b] = [triangles[edge], triangles[next(edge)]];
    if (twin >= 0 || (vorticity[a] === 0 && vorticity[b] === 0)) return;
    const [dx, dy] = [0, 1].map(
      (k) => (STAND_OFF * (points[2 * b + k] - points[2 * a + k])) / PAIRS_PER_EDGE,
    );
    for (let fraction = 0.5 / PAIRS_PER_EDGE; fraction < 1; fraction += 1 / PAIRS_PER_EDGE) {
      const [x, y] = pointAlong(points, a, b, fraction);
      if (!isOpen(x - dy, y + dx) || !isOpen(x + dy, y - dx)) continue;
      places.push(x - dy, y + dx, x + dy, y - dx);
      values.push(vorticity[a] + fraction * (vorticity[b] - vorticity[a]), 0);
    }
  });
  if (values.length === 0) return copyMesh(mesh);

  // Four far corners keep the boundary's own vertices off the hull.
  const bounds = boundsOf(points);
  const [minX, minY, maxX, maxY] = padded(bounds, 0.2 * extentOf(bounds));
  return meshFromPoints(
    concatenate([points, places, [minX, minY, maxX, minY, maxX, maxY, minX, maxY]]),
    concatenate([vorticity, values, [0, 0, 0, 0]]),
  );
}

/** The largest |ω| on the boundary as a fraction of the largest anywhere, and whether the boundary is not one convex loop. */
export function inspectBoundary({ points, vorticity, triangles: given }: Mesh): {
  fraction: number;
  hasHollows: boolean;
} {
  const triangles = counterClockwise(points, given);
  const twins = findTwins(triangles, vorticity.length);
  const following = new Map<number, number>();
  twins.forEach((twin, edge) => twin < 0 && following.set(triangles[edge], triangles[next(edge)]));
  // A convex loop turns left by 2π in all; every hollow, hole or second piece adds to the turning.
  let turning = 0;
  for (const [a, b] of following) {
    const c = following.get(b) ?? a;
    const heading = (from: number, to: number): number =>
      Math.atan2(points[2 * to + 1] - points[2 * from + 1], points[2 * to] - points[2 * from]);
    const turn = Math.abs(heading(b, c) - heading(a, b));
    turning += Math.min(turn, 2 * Math.PI - turn);
  }
  const fraction =
    largestMagnitude([...following.keys()].map((vertex) => vorticity[vertex])) /
      largestMagnitude(vorticity) || 0;
  return { fraction, hasHollows: turning > 2 * Math.PI + 1e-3 };
}
