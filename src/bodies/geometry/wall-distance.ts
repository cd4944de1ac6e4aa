// How near points, and the edges of a given mesh, are to the walls' own polygons.
import { distance, pointAlong } from '../../geometry/polygon.js';
import { Sides } from '../../geometry/sides.js';
import { boundaryEdges, type BoundaryEdge } from '../../mesh/boundary.js';
import type { Mesh } from '../../mesh/mesh.js';
import { loopsFor, type CheckedWall } from './checked-wall.js';

/** A chord of a smooth wall leaves it by less than this fraction of its length. */
export const SAGITTA = 0.2;
/** The ends of a panel leave the wall's polygon by far less than this fraction of its length. */
const OFFSET = 0.05;

/** The distance from a point to the nearest wall, or `reach` if that is less. */
export type WallDistance = (x: number, y: number, reach: number) => number;

export function wallDistanceOf(walls: readonly CheckedWall[]): WallDistance {
  const sides = new Sides(loopsFor(walls));
  return (x, y, reach) => sides.leastDistance(x, y, reach);
}

/** Tells whether an edge of the mesh runs along a wall. */
export function wallEdgeTest(
  { points }: Mesh,
  walls: readonly CheckedWall[],
): (edge: BoundaryEdge) => boolean {
  const distanceTo = wallDistanceOf(walls);
  return ([a, b]) =>
    [OFFSET, SAGITTA, OFFSET].every((fraction, k) => {
      const reach = fraction * distance(points, a, b);
      return distanceTo(...pointAlong(points, a, b, k / 2), reach) < reach;
    });
}

/** Whether a mesh ends at any of these walls, as a flow's own does. */
export function linesWalls(mesh: Mesh, walls: readonly CheckedWall[]): boolean {
  return walls.length > 0 && boundaryEdges(mesh).some(wallEdgeTest(mesh, walls));
}
