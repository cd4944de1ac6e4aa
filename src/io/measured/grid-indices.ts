// Tells whether points are those of a uniform grid, at any angle, with rounded coordinates and with some left out.
import { boundsOf, extentOf } from '../../geometry/bounds.js';
import type { Vector } from '../../geometry/placement.js';
import { next } from '../../mesh/halfedges.js';
import { pointsAt, triangleArea } from '../../mesh/mesh.js';
import { inexactDelaunay } from '../../mesh/triangulation/delaunay-build.js';
import { concatenate, sampleOf } from '../../numerics/arrays.js';

/** About so many neighbouring points are triangulated, to see what a cell looks like. */
const PATCH = 3000;
/** Of a grid's triangles, at least this fraction are halves of a cell, even with half of its points gone. */
const LEAST_HALF_CELLS = 0.25;
const FEWEST_HALF_CELLS = 8;
/** How far a point may be from its place on the grid, as a fraction of a cell. */
const SLACK = 0.2;
/** A grid has at least one point in so many places. */
const SPARSEST = 20;

export interface GridIndices {
  /** The column and row of each point, from 0. */
  indices: Int32Array;
  columns: number;
  rows: number;
  /** The steps from a point to the next column and row. */
  steps: [Vector, Vector];
}

/** A point of the grid, and the steps from it. */
interface Axes {
  origin: Vector;
  steps: [Vector, Vector];
}

/** Nothing unless the points are on a grid. */
export function gridIndicesOf(points: Float64Array): GridIndices | undefined {
  const patch = patchOf(points);
  let axes = commonCellOf(patch);
  if (!axes) return undefined;
  // Rounded coordinates blur one cell's sides, so they are fitted to ever farther points.
  const known = concatenate([patch, pointsAt(points, sampleOf(points.length / 2, PATCH))]);
  const span = extentOf(boundsOf(known)) / Math.min(...axes.steps.map((step) => Math.hypot(...step)));
  for (let reach = 2; reach < 6 * span; reach *= 3) axes = fitted(axes, known, reach);

  const indices = new Int32Array(points.length);
  const indexAt = indexerOf(axes);
  for (let i = 0; i < points.length; i++) {
    const place = indexAt(points, i >> 1, i & 1);
    indices[i] = Math.round(place);
    if (!(Math.abs(place - indices[i]) < SLACK)) return undefined;
  }
  const bounds = boundsOf(indices);
  const [columns, rows] = [bounds[2] - bounds[0] + 1, bounds[3] - bounds[1] + 1];
  if (columns * rows > (SPARSEST * points.length) / 2) return undefined;
  for (let i = 0; i < indices.length; i++) indices[i] -= bounds[i & 1];
  return { indices, columns, rows, steps: axes.steps };
}

/** The points in a square round the middle one. */
function patchOf(points: Float64Array): Float64Array {
  const count = points.length / 2;
  if (count <= PATCH) return points;
  const [x, y] = pointsAt(points, [count >> 1]);
  const distanceOf = (i: number): number =>
    Math.max(Math.abs(points[2 * i] - x), Math.abs(points[2 * i + 1] - y));
  const distances = Float64Array.from(sampleOf(count, 10 * PATCH), distanceOf).sort();
  const reach = distances[Math.floor((distances.length * PATCH) / count)];
  const near = [];
  for (let i = 0; i < count; i++) if (distanceOf(i) <= reach) near.push(i);
  return pointsAt(points, near);
}

/** Gives a point's column (axis 0) or row (axis 1), unrounded. */
function indexerOf({
  origin,
  steps: [a, b],
}: Axes): (points: Float64Array, i: number, axis: number) => number {
  const inverse = [b[1], -b[0], -a[1], a[0]].map((entry) => entry / (a[0] * b[1] - a[1] * b[0]));
  return (points, i, axis) =>
    inverse[2 * axis] * (points[2 * i] - origin[0]) + inverse[2 * axis + 1] * (points[2 * i + 1] - origin[1]);
}

/** The axes that fit, by least squares, the points within so many cells of the origin. */
function fitted(axes: Axes, points: Float64Array, reach: number): Axes {
  const indexAt = indexerOf(axes);
  const rows: number[][] = [];
  for (let v = 0; 2 * v < points.length; v++) {
    const [i, j] = [Math.round(indexAt(points, v, 0)), Math.round(indexAt(points, v, 1))];
    if (Math.max(Math.abs(i), Math.abs(j)) <= reach) rows.push([i, j, points[2 * v], points[2 * v + 1]]);
  }
  const means = [0, 1, 2, 3].map((k) => rows.reduce((sum, row) => sum + row[k], 0) / rows.length);
  const covariance = (k: number, l: number): number =>
    rows.reduce((sum, row) => sum + (row[k] - means[k]) * (row[l] - means[l]), 0);
  const [ii, ij, jj] = [covariance(0, 0), covariance(0, 1), covariance(1, 1)];
  const [[ax, bx], [ay, by]] = [2, 3].map((k) => {
    const [withI, withJ] = [covariance(0, k), covariance(1, k)];
    return [jj * withI - ij * withJ, ii * withJ - ij * withI].map((slope) => slope / (ii * jj - ij * ij));
  });
  return {
    origin: [means[2] - ax * means[0] - bx * means[1], means[3] - ay * means[0] - by * means[1]],
    steps: [
      [ax, ay],
      [bx, by],
    ],
  };
}

/** A corner and the two shorter sides of the commonest triangle, if it is common enough. */
function commonCellOf(points: Float64Array): Axes | undefined {
  const triangles = inexactDelaunay(points);
  const all = sampleOf(triangles.length / 3, Infinity);
  const areaOf = (t: number): number => triangleArea(points, triangles, t);
  const sidesOf = (t: number): Vector[] =>
    [3 * t, 3 * t + 1, 3 * t + 2].map((e) => {
      const [from, to] = [triangles[e], triangles[next(e)]];
      return [points[2 * to] - points[2 * from], points[2 * to + 1] - points[2 * from + 1]];
    });
  const unit = modeOf(Float64Array.from(all, areaOf).filter((area) => area > 0));
  const halfCells = all.filter((t) => Math.abs(areaOf(t) / unit - 1) < SLACK);
  if (halfCells.length < Math.max(FEWEST_HALF_CELLS, LEAST_HALF_CELLS * all.length)) return undefined;
  // Skew triangles between strays have the same area, and longer sides.
  const perimeters = Float64Array.from(halfCells, (t) =>
    sidesOf(t).reduce((sum, side) => sum + Math.hypot(...side), 0),
  );
  const typical = halfCells[perimeters.indexOf(perimeters.toSorted()[perimeters.length >> 2])];
  const [a, b] = sidesOf(typical).sort((p, q) => Math.hypot(...p) - Math.hypot(...q));
  const [x, y] = pointsAt(points, [triangles[3 * typical]]);
  return { origin: [x, y], steps: a[0] * b[1] > a[1] * b[0] ? [a, b] : [b, a] };
}

/** The middle of the most values that lie within 20% of each other. */
function modeOf(values: Float64Array): number {
  values.sort();
  let best = [0, 0];
  for (let first = 0, last = 0; first < values.length; first++) {
    while (last + 1 < values.length && values[last + 1] < 1.2 * values[first]) last++;
    if (last - first > best[1] - best[0]) best = [first, last];
  }
  return values[(best[0] + best[1]) >> 1];
}
