import { boundsOf, extentOf } from '../../geometry/bounds.js';
import { orientation } from '../../geometry/predicates.js';
import { checkPoints, checkValues, MAX_MAGNITUDE } from '../../numerics/checks.js';
import { checkTriangles, type Mesh } from '../mesh.js';
import { seedTriangle } from '../triangulation/delaunay-build.js';
import { Delaunay } from '../triangulation/delaunay.js';

/**
 * A mesh on given points, which keep their numbering.
 *
 * Without `triangles` it is their Delaunay triangulation. Of points that coincide exactly, one is
 * connected and the others are carried along; they must have the same vorticity.
 *
 * @param points - The coordinates x0, y0, x1, y1, …
 * @param vorticity - The vorticity at each point.
 * @param triangles - The three point indices of each triangle, of either winding.
 */
export function meshFromPoints(
  points: ArrayLike<number>,
  vorticity: ArrayLike<number>,
  triangles?: ArrayLike<number>,
): Mesh {
  const count = checkPoints('points', points);
  checkValues('vorticity', vorticity, count, 'one value a point');
  const mesh = { points: new Float64Array(points), vorticity: new Float64Array(vorticity) };
  checkSpan(mesh.points);
  if (triangles === undefined) {
    const delaunay = new Delaunay().build(mesh.points);
    checkDuplicates(delaunay, mesh.vorticity);
    return { ...mesh, triangles: delaunay.triangles().slice() };
  }
  checkTriangles('triangles', triangles, count);
  if (triangles.length === 0)
    throw new RangeError('triangles is empty. Leave it out to get the Delaunay triangulation.');
  return { ...mesh, triangles: counterClockwise(mesh.points, triangles) };
}

/** Refuses points that span no triangle, or only a vanishing one. */
export function checkSpan(points: Float64Array): void {
  seedTriangle(points);
  const extent = extentOf(boundsOf(points));
  if (extent < 1 / MAX_MAGNITUDE) {
    throw new RangeError(
      `The points span only ${extent}, below the limit of ${1 / MAX_MAGNITUDE}. Rescale the problem.`,
    );
  }
}

/** A copy of the triangles, each turned counter-clockwise. */
export function counterClockwise(points: ArrayLike<number>, given: ArrayLike<number>): Uint32Array {
  const triangles = new Uint32Array(given);
  for (let e = 0; e < triangles.length; e += 3) {
    if (orientation(points, given[e], given[e + 1], given[e + 2]) >= 0) continue;
    triangles[e + 1] = given[e + 2];
    triangles[e + 2] = given[e + 1];
  }
  return triangles;
}

export function checkDuplicates({ duplicates, points }: Delaunay, vorticity: Float64Array): void {
  for (const pair of duplicates) {
    const [a, b] = [Math.min(...pair), Math.max(...pair)];
    if (vorticity[a] === vorticity[b]) continue;
    throw new RangeError(
      `Points ${a} and ${b} coincide at (${points[2 * a]}, ${points[2 * a + 1]}) but have different vorticity, ${vorticity[a]} and ${vorticity[b]}. Move or remove one of them.`,
    );
  }
}
