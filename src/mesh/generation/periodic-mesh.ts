// Turns a field or a mesh of the plane into the vertices of a torus or a strip.
import { samplerOf, type Field, type Sampler } from '../../fields/field.js';
import { boundsOf, type Bounds } from '../../geometry/bounds.js';
import type { Periodicity } from '../../geometry/periodicity.js';
import { concatenate } from '../../numerics/arrays.js';
import { checkPointCount } from '../../numerics/checks.js';
import { pointsAt, type Mesh } from '../mesh.js';
import { Delaunay } from '../triangulation/delaunay.js';
import { LATTICE_CELLS } from '../triangulation/periodic-build.js';
import { bisectedMesh, type AdaptiveMeshOptions } from './adaptive.js';
import type { SizeWeight } from './size-weight.js';

/** A strip's boundaries are this many periods from the vorticity, where its waves have fallen to exp(−π). */
export const BOUNDARY_DISTANCE = 0.5;
/** Points that are nearer than this fraction of a period are one, as those on opposite edges are when rounded to single precision. */
export const SAME_PLACE = 1e-6;
/**
 * The points that give each square of the lattice a vertex, and a strip its boundaries at the bottom and the top of these bounds.
 * @param points Wrapped.
 */
export function coveringPoints(points: Float64Array, periodicity: Periodicity, bounds: Bounds): number[] {
  const [minX, minY, maxX, maxY] = periodicity.cell(bounds);
  const [columns, rows] = [maxX - minX, maxY - minY].map((side) =>
    Math.ceil((LATTICE_CELLS * side) / periodicity.shortest - 1e-9),
  );
  checkPointCount('A lattice over the periodic cell', columns * rows);
  const [width, height] = [(maxX - minX) / columns, (maxY - minY) / rows];
  const rowCount = rows + Number(periodicity.isStrip);
  const isTaken = new Uint8Array(columns * rowCount);
  for (let i = 0; i < points.length; i += 2) {
    const row = Math.round((points[i + 1] - minY) / height) % rowCount;
    const isBoundaryRow = periodicity.isStrip && row % rows === 0;
    if (!isBoundaryRow || points[i + 1] === minY || points[i + 1] === maxY)
      isTaken[row * columns + (Math.round((points[i] - minX) / width) % columns)] = 1;
  }
  return [...isTaken.keys()]
    .filter((cell) => !isTaken[cell])
    .flatMap((cell) => {
      const row = Math.floor(cell / columns);
      return [minX + (cell % columns) * width, row === rows ? maxY : minY + row * height];
    });
}

/** Vertices on a boundary, about as close to each other as the points beside it are to it. Without them one vertex would have thousands of neighbours. */
function feetOn(
  y: number,
  points: Float64Array,
  { lengths: [period], origin: [start] }: Periodicity,
): number[] {
  const fractions = new Set<number>();
  for (let i = 0; i < points.length; i += 2) {
    const distance = Math.abs(points[i + 1] - y) / period;
    // Such a mesh has its own.
    if (distance === 0) return [];
    const parts = 2 ** Math.floor(-Math.log2(2 * Math.max(distance, SAME_PLACE)));
    if (parts > LATTICE_CELLS)
      fractions.add((Math.round(((points[i] - start) / period) * parts) / parts) % 1);
  }
  return [...fractions].flatMap((fraction) => [start + fraction * period, y]);
}

/** @param margin The distance from the points to a strip's boundaries. */
export function triangulated(
  points: Float64Array,
  values: ArrayLike<number>,
  periodicity: Periodicity,
  valueAt: Sampler,
  margin = BOUNDARY_DISTANCE * periodicity.shortest,
): Mesh {
  const [minX, minY, maxX, maxY] = boundsOf(points);
  const [floor, ceiling] = periodicity.heights;
  // Only a mesh that reaches into a wall's solid has its boundary there.
  const low = minY >= floor && floor > -Infinity ? floor : minY - margin;
  const high = maxY <= ceiling && ceiling < Infinity ? ceiling : maxY + margin;
  const feet = [low, high].flatMap((y, k) =>
    y === periodicity.heights[k] ? feetOn(y, points, periodicity) : [],
  );
  const all = concatenate([points, periodicity.wrapped(feet)]);
  const cover = coveringPoints(all, periodicity, [minX, low, maxX, high]);
  return meshOn(periodicity.wrapped(concatenate([all, cover])), values, periodicity, valueAt);
}

/** The same for wrapped points that leave no gap. */
export function meshOn(
  all: Float64Array,
  values: ArrayLike<number>,
  periodicity: Periodicity,
  valueAt: Sampler,
): Mesh {
  const vorticity = new Float64Array(all.length / 2).map(
    (_, v) => values[v] ?? valueAt(all[2 * v], all[2 * v + 1]),
  );
  return { points: all, vorticity, triangles: new Delaunay(periodicity).build(all).triangles(), periodicity };
}

/** The points of a bisection of a periodic field that lie in the cell, or in the part of it that is within the bounds. */
export function bisectedPoints(
  field: Field,
  periodicity: Periodicity,
  bounds: Bounds,
  options: AdaptiveMeshOptions,
  weight?: SizeWeight,
): Float64Array {
  const { lengths, shortest } = periodicity;
  const sides = [0, 1].map((k) => Math.min(bounds[k + 2] - bounds[k], lengths[k] || Infinity));
  const spacing = Math.min(shortest / LATTICE_CELLS, Math.max(...sides) / 5);
  const { points } = bisectedMesh(field, { ...options, spacing }, weight, [
    bounds[0],
    bounds[1],
    bounds[0] + sides[0],
    bounds[1] + sides[1],
  ]);
  const isInCell = (v: number): boolean =>
    lengths.every((length, k) => {
      const fraction = (points[2 * v + k] - bounds[k]) / length + SAME_PLACE;
      return sides[k] < length || length === 0 || (fraction >= 0 && fraction < 1);
    });
  const [floor, ceiling] = periodicity.heights;
  const isInFluid = (v: number): boolean =>
    Math.min(points[2 * v + 1] - floor, ceiling - points[2 * v + 1]) > SAME_PLACE * shortest;
  const kept = [...new Array(points.length / 2).keys()].filter((v) => isInCell(v) && isInFluid(v));
  return periodicity.wrapped(pointsAt(points, kept));
}

/** The counterpart of `bisectedMesh` for a field that is `repeated`. */
export function bisectedCell(
  field: Field,
  periodicity: Periodicity,
  options: AdaptiveMeshOptions,
  weight?: SizeWeight,
): Mesh {
  const [minX, minY, maxX, maxY] = periodicity.cell(field.bounds);
  const fence = periodicity.isStrip ? 0.1 * (maxY - minY) : 0;
  const points = bisectedPoints(
    field,
    periodicity,
    periodicity.fluidCell([minX, minY - fence, maxX, maxY + fence]),
    options,
    weight,
  );
  return triangulated(points, [], periodicity, samplerOf(field));
}
