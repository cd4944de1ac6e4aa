// What is drawn over the vorticity.
import { contours } from 'd3-contour';
import { isSpanning } from '../bodies/geometry/checked-wall.js';
import type { Wall } from '../bodies/geometry/wall.js';
import { boundsOf, extentOf, padded, type Bounds } from '../geometry/bounds.js';
import type { Grid } from '../geometry/grid.js';
import type { Periodicity } from '../geometry/periodicity.js';
import { reversed } from '../geometry/polygon.js';
import { findTwins, next } from '../mesh/halfedges.js';
import type { Mesh } from '../mesh/mesh.js';
import { INK, stroke } from './svg.js';

/** Gives point i of an interleaved array as page coordinates, in SVG path syntax. */
export type Projection = (points: ArrayLike<number>, i: number) => string;

const SOLID = '#aeb4bb';

/** Lines from more images than this would only make a grey wash. */
const MOST_IMAGES = 400;

/** The views of those periodic images of some points that reach into the bounds; without a period, the view itself. */
export function imageProjections(
  view: Projection,
  points: ArrayLike<number>,
  bounds: Bounds,
  periodicity?: Periodicity,
): Projection[] {
  if (!periodicity || points.length === 0) return [view];
  const own = boundsOf(points);
  const [columns, rows] = periodicity.lengths.map((length, k) => {
    if (length === 0) return [0];
    const [first, last] = [
      Math.ceil((bounds[k] - own[k + 2]) / length),
      Math.floor((bounds[k + 2] - own[k]) / length),
    ];
    return Array.from({ length: Math.min(last - first, MOST_IMAGES) + 1 }, (_, i) => (first + i) * length);
  });
  if (columns.length * rows.length > MOST_IMAGES) return [];
  return columns.flatMap((dx) =>
    rows.map(
      (dy): Projection =>
        (all, i) =>
          view([all[2 * i] + dx, all[2 * i + 1] + dy], 0),
    ),
  );
}

/** Edges past this many would only make a grey wash. */
const MOST_EDGES = 1_500_000;

export function drawMesh({ points, triangles }: Mesh, view: Projection): string {
  if (triangles.length > 2 * MOST_EDGES) {
    throw new RangeError(
      `The mesh has ${triangles.length / 3} triangles, too many to draw (the limit is ${(2 * MOST_EDGES) / 3}). Leave out mesh: true.`,
    );
  }
  let path = '';
  findTwins(triangles, points.length / 2).forEach((twin, e) => {
    if (twin < e) path += `M${view(points, triangles[e])}L${view(points, triangles[next(e)])}`;
  });
  return stroke(path, INK, triangles.length > 20_000 ? 0.25 : 0.45, { 'stroke-opacity': 0.6 });
}

export function drawDots(points: ArrayLike<number>, view: Projection): string {
  const count = points.length / 2;
  const path = Array.from({ length: count }, (_, i) => `M${view(points, i)}h0.01`).join('');
  const size = count > 100 ? 1.8 : 5;
  const round = { 'stroke-linecap': 'round' };
  return (count > 100 ? '' : stroke(path, '#fff', size + 2, round)) + stroke(path, INK, size, round);
}

export function pathThrough(points: ArrayLike<number>, view: Projection): string {
  return `M${Array.from({ length: points.length / 2 }, (_, i) => view(points, i)).join('L')}`;
}

export function drawLoops(loops: readonly ArrayLike<number>[], view: Projection, fill: string): string {
  return stroke(loops.map((points) => `${pathThrough(points, view)}Z`).join(''), INK, 0.6, {
    fill,
    'fill-rule': 'evenodd',
  });
}

/** Level curves of values at the centres of a grid's cells. */
export function levelCurves(grid: Grid, values: Float64Array, levels: number[], view: Projection): string {
  if (levels.length === 0) return '';
  const { bounds, columns, rows } = grid;
  const rings = contours()
    .size([columns, rows])
    .thresholds(levels)(Array.from(values))
    .flatMap(({ coordinates }) => coordinates.flat());
  const strokes = rings.map((ring) => {
    const points = ring.flatMap(([i, j]) => [
      bounds[0] + (i / columns) * (bounds[2] - bounds[0]),
      bounds[1] + (j / rows) * (bounds[3] - bounds[1]),
    ]);
    // The library closes each curve along the frame, where the pen is lifted.
    const inside = ring.map(([i, j]) => i > 0 && j > 0 && i < columns && j < rows);
    return inside
      .map((isInside, k) => (isInside ? `${inside[k - 1] ? 'L' : 'M'}${view(points, k)}` : ''))
      .join('');
  });
  return strokes.join('');
}

/** `count` levels spread evenly between two values. */
export function levelsBetween(low: number, high: number, count: number): number[] {
  return Array.from({ length: count }, (_, i) => low + ((i + 0.5) / count) * (high - low));
}

/** A polygon that covers the solid of a wall which spans a period, as far as a view reaches. */
function spanningSolidOf(
  { points: given, fluid }: Wall,
  [minX, minY, maxX, maxY]: Bounds,
  period?: number,
): number[] {
  const path = Array.from(given[given.length - 2] < given[0] ? reversed(given) : given);
  const [left, low, right, high] = boundsOf(path);
  const length = period ?? path[path.length - 2] - path[0];
  const [first, last] = [Math.floor((minX - right) / length), Math.ceil((maxX - left) / length)];
  const top =
    low === high || last - first > MOST_IMAGES
      ? [2 * minX - maxX, low, 2 * maxX - minX, low]
      : Array.from({ length: last - first + 1 }, (_, k) =>
          path.map((value, i) => (i & 1 ? value : value + (first + k) * length)),
        ).flat();
  const far = fluid === 'above' ? Math.min(minY, low) - (maxY - minY) : Math.max(maxY, high) + (maxY - minY);
  return [...top, top[top.length - 2], far, top[0], far];
}

export function drawSolids(
  walls: readonly Wall[],
  bounds: Bounds,
  view: Projection,
  periodicity?: Periodicity,
): string {
  const [minX, minY, maxX, maxY] = padded(bounds, extentOf(bounds));
  const beyond = walls.some(({ fluid }) => fluid === 'inside')
    ? [[minX, minY, maxX, minY, maxX, maxY, minX, maxY]]
    : [];
  const closed = walls.flatMap((wall) => (isSpanning(wall) ? [] : [wall.points]));
  const spanning = walls
    .filter(isSpanning)
    .map((wall) => spanningSolidOf(wall, bounds, periodicity?.lengths[0]));
  const images = periodicity
    ? closed.flatMap((points) =>
        imageProjections(view, points, bounds, periodicity).map((image) => drawLoops([points], image, SOLID)),
      )
    : [];
  return [drawLoops([...beyond, ...spanning, ...(periodicity ? [] : closed)], view, SOLID), ...images].join(
    '',
  );
}
