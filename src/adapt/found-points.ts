// Vertices that a search of a new field has found, put into a mesh that is already there.
import { withNodalValues } from '../fem/reconstruction/nodal-values.js';
import type { Field } from '../fields/field.js';
import { boundsOf, extentOf, padded, type Bounds } from '../geometry/bounds.js';
import { separationOf, type Periodicity } from '../geometry/periodicity.js';
import { bisectedMesh } from '../mesh/generation/adaptive.js';
import { bisectedPoints, BOUNDARY_DISTANCE, coveringPoints } from '../mesh/generation/periodic-mesh.js';
import { bareMesh } from '../mesh/mesh.js';
import { locateAnywhere } from '../mesh/sample.js';
import { hullOf } from '../mesh/triangulation/hull.js';
import { LATTICE_CELLS } from '../mesh/triangulation/periodic-build.js';
import type { NewVertex, Triangulation } from '../mesh/triangulation/triangulation.js';
import { unrolled } from '../mesh/unrolling.js';

/** The estimate takes over from a mesh that has only found the field's features. */
export const SEARCH = { tolerance: 0.03, maxLevel: 10 };
/** A vertex that is nearer to another than this fraction of the points' extent would only spoil its gradient. */
const NEAREST = 1e-5;

const verticesAt = (points: ArrayLike<number>): NewVertex[] =>
  Array.from({ length: points.length / 2 }, (_, i) => ({
    x: points[2 * i],
    y: points[2 * i + 1],
    values: {},
    near: 0,
  }));

/** A strip's mesh, with its boundaries moved out to these heights if they are nearer. */
export function withBoundariesAt(
  mesh: Triangulation,
  lowest: number,
  highest: number,
  threads?: number,
): Triangulation {
  const periodicity = mesh.periodicity as Periodicity;
  const [minX, minY, maxX, maxY] = boundsOf(mesh.points);
  const [below, above] = periodicity.isClosed;
  const [low, high] = [below ? minY : lowest, above ? maxY : highest];
  if (low >= minY && high <= maxY) return mesh;
  // A boundary that moves at all goes far enough to leave room for triangles.
  const least = periodicity.shortest / 4;
  const bounds: Bounds = [
    minX,
    low < minY ? Math.min(low, minY - least) : minY,
    maxX,
    high > maxY ? Math.max(high, maxY + least) : maxY,
  ];
  const added = verticesAt(coveringPoints(mesh.points, periodicity, bounds)).filter(
    ({ y }) => y < minY || y > maxY,
  );
  return mesh.rebuiltWith(withNodalValues(mesh, added, threads));
}

/** A strip's mesh without what lies beyond these heights. One that is infinite leaves its boundary alone. */
export function withBoundariesIn(
  mesh: Triangulation,
  low: number,
  high: number,
  threads?: number,
): Triangulation {
  const {
    lengths: [period],
    origin: [start],
  } = mesh.periodicity as Periodicity;
  const spacing = period / LATTICE_CELLS;
  const rows = [low, high]
    .filter(Number.isFinite)
    .flatMap((y) => Array.from({ length: LATTICE_CELLS }, (_, k) => [start + k * spacing, y]));
  if (rows.length === 0) return mesh;
  const isKept = (v: number): boolean =>
    Math.min(mesh.points[2 * v + 1] - low, high - mesh.points[2 * v + 1]) > spacing / 4;
  return mesh.rebuiltWith(withNodalValues(mesh, verticesAt(rows.flat()), threads), isKept);
}

/** @param field As the flow sees it, and searched within the bounds. */
export function withPointsFor(
  given: Triangulation,
  field: Field,
  bounds: Bounds,
  isClear: (x: number, y: number) => boolean,
  threads?: number,
): Triangulation {
  const { periodicity } = given;
  const room = padded(bounds, 0.1 * Math.min(bounds[2] - bounds[0], bounds[3] - bounds[1]));
  const points = periodicity
    ? bisectedPoints(field, periodicity, room, SEARCH)
    : bisectedMesh(field, SEARCH, undefined, room).points;
  const [, low, , high] = padded(boundsOf(points), BOUNDARY_DISTANCE * (periodicity?.shortest ?? 0));
  const mesh = periodicity?.isStrip ? withBoundariesAt(given, low, high, threads) : given;
  return withPoints(mesh, points, isClear, threads);
}

/** The mesh with those of the points that are clear and not on its vertices, at which its fields are interpolated. */
export function withPoints(
  mesh: Triangulation,
  points: Float64Array,
  isClear: (x: number, y: number) => boolean,
  threads?: number,
): Triangulation {
  const { periodicity } = mesh;
  const vertices = verticesAt(points);
  const hull = periodicity ? [] : hullOf(mesh);
  const nearest = NEAREST * extentOf(boundsOf(points));
  const neighbors = vertices.map((): Iterable<number> => hull);
  for (const vertex of vertices) vertex.near = hull[0] ?? 0;
  locateAnywhere(unrolled(bareMesh(mesh)), points, (i, e) => {
    neighbors[i] = mesh.triangles.subarray(e, e + 3);
    vertices[i].near = mesh.triangles[e];
  });
  // A point just beyond the hull may be one of its vertices but for rounding.
  const isCrowded = vertices.map(({ x, y }, i) =>
    [...neighbors[i]].some(
      (v) => separationOf([x, y, mesh.points[2 * v], mesh.points[2 * v + 1]], 0, 1, periodicity) < nearest,
    ),
  );
  return mesh.edited(
    withNodalValues(
      mesh,
      vertices.filter(({ x, y }, i) => !isCrowded[i] && isClear(x, y)),
      threads,
    ),
  );
}
