import { largestMagnitude } from '../numerics/arrays.js';
import { counterClockwise } from './from-points.js';
import { findTwins, next } from './halfedges.js';
import { pointsAt, unusedPoints, type Mesh } from './mesh.js';
import { interpolantOf } from './sample.js';

/** An edge with the mesh on its left. */
export type BoundaryEdge = [from: number, to: number];

export function boundaryEdges({ points, triangles: given }: Mesh): BoundaryEdge[] {
  const triangles = counterClockwise(points, given);
  const edges: BoundaryEdge[] = [];
  findTwins(triangles, points.length / 2).forEach((twin, e) => {
    if (twin < 0) edges.push([triangles[e], triangles[next(e)]]);
  });
  return edges;
}

/** The largest |ω| on the boundary as a fraction of the largest anywhere, and whether the mesh leaves out part of its points' hull. */
export function inspectBoundary(mesh: Mesh): { fraction: number; isNonConvex: boolean } {
  const { points, vorticity } = mesh;
  const following = new Map(boundaryEdges(mesh));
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
  return { fraction, isNonConvex: turning > 2 * Math.PI + 1e-3 || (fraction > 0 && hasStrayPoints(mesh)) };
}

function hasStrayPoints(mesh: Mesh): boolean {
  return interpolantOf(mesh)(pointsAt(mesh.points, unusedPoints(mesh))).some(Number.isNaN);
}
