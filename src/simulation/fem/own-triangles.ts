// A file of cubics may hold a flow's stretched triangles. Delaunay's triangles on the same vertices would hold other cubics.
import { firstCoincident } from '../../mesh/generation/coincident.js';
import { firstsOf } from '../../mesh/generation/periodic-import.js';
import { next } from '../../mesh/halfedges.js';
import type { Mesh } from '../../mesh/mesh.js';
import type { Triangulation } from '../../mesh/triangulation/triangulation.js';
import { concatenate } from '../../numerics/arrays.js';

/** A first mesh on the triangles that were given, if those are another way to cover it with the same vertices. */
export function onOwnTriangles(mesh: Triangulation, given: Omit<Mesh, 'vorticity'>): Triangulation {
  const { count, periodicity, parts } = mesh;
  if (parts.given || parts.outlines.next.length > 0 || given.triangles.length !== mesh.triangles.length)
    return mesh;
  const all = concatenate([mesh.points, periodicity?.wrapped(given.points) ?? given.points]);
  const firsts = periodicity ? firstsOf(all, periodicity) : firstCoincident(all);
  const triangles = given.triangles.map((point) => firsts[count + point]);
  const keyOf = (corners: Uint32Array, edge: number): number => corners[edge] * count + corners[next(edge)];
  const edges = new Set(Array.from(mesh.triangles, (_, edge) => keyOf(mesh.triangles, edge)));
  const isOther =
    triangles.every((vertex) => vertex < count) &&
    triangles.some((_, edge) => !edges.has(keyOf(triangles, edge)));
  const stretched = isOther && mesh.onStretched(triangles);
  return stretched && stretched.carriedTo(mesh.points) ? stretched : mesh;
}
