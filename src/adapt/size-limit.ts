// The error estimate sees a field only as it is. A limit on the sides also readies a mesh for a flow that is about to bend it.
import { offsetOf, separationOf } from '../geometry/periodicity.js';
import { next } from '../mesh/halfedges.js';
import type { Triangulation } from '../mesh/triangulation/triangulation.js';
import type { Estimate } from './estimate.js';

/** The hole that a vertex leaves has sides of about this many times its longest. */
const HOLE = 1.5;

/** The longest side that is allowed at a place, across which the field changes by so much. */
export type SizeLimit = (x: number, y: number, change: number) => number;

/** Raises the errors of triangles that are too large, and keeps the vertices without which they would be. */
export function limited(
  mesh: Triangulation,
  name: string,
  estimate: Estimate,
  limitAt?: SizeLimit,
): Estimate {
  if (!limitAt) return estimate;
  const { points, triangles, fixedNodes, periodicity } = mesh;
  const { values } = mesh.field(name);
  const { triangleErrors, removalErrors, longest, twins } = estimate;
  const isFixed = (v: number): boolean => v >= fixedNodes[0] && v < fixedNodes[1];
  for (let t = 0; t < triangleErrors.length; t++) {
    let [edge, length, change] = [-1, 0, 0];
    for (let e = 3 * t; e < 3 * t + 3; e++) {
      const [a, b] = [triangles[e], triangles[next(e)]];
      change = Math.max(change, Math.abs(values[a] - values[b]));
      const side = isFixed(a) && isFixed(b) && twins[e] < 0 ? 0 : separationOf(points, a, b, periodicity);
      if (side > length) [edge, length] = [e, side];
    }
    if (edge < 0) continue;
    const [a, b] = [triangles[edge], triangles[next(edge)]];
    const x = periodicity
      ? points[2 * a] + offsetOf(points, a, b, 0, periodicity) / 2
      : (points[2 * a] + points[2 * b]) / 2;
    const excess = length / limitAt(x, (points[2 * a + 1] + points[2 * b + 1]) / 2, change);
    if (HOLE * excess > 1) removalErrors[a] = removalErrors[b] = Infinity;
    if (excess > 1) [triangleErrors[t], longest[t]] = [Math.max(triangleErrors[t], excess ** 2), edge];
  }
  return estimate;
}
