// From a field or a mesh of the plane to the vertices of a torus or a strip.
import { samplerOf, type Field, type Sampler } from '../fields/field.js';
import { boundsOf, type Bounds } from '../geometry/bounds.js';
import type { Periodicity } from '../geometry/periodicity.js';
import { largestMagnitude } from '../numerics/arrays.js';
import { checkPointCount } from '../numerics/checks.js';
import { bisectedMesh, type AdaptiveMeshOptions } from './adaptive.js';
import { Delaunay } from './delaunay.js';
import { centroidsOf, pointsAt, type Mesh } from './mesh.js';
import { LATTICE_CELLS } from './periodic-build.js';
import { interpolantOf } from './sample.js';
import type { SizeWeight } from './scales.js';

/** In periods: from the vorticity to a strip's rims, where its waves have fallen to exp(−π). */
export const RIM_DISTANCE = 0.5;
/** Of a period. Points that are nearer are one, as those on opposite edges are when rounded to single precision. */
const SAME_PLACE = 1e-6;
/** Of the peak. */
const NOTABLE = 0.01;

/**
 * The points that give each square of the lattice a vertex, and a strip rims at the bottom and the top of these bounds.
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
    const isRimRow = periodicity.isStrip && row % rows === 0;
    if (!isRimRow || points[i + 1] === minY || points[i + 1] === maxY)
      isTaken[row * columns + (Math.round((points[i] - minX) / width) % columns)] = 1;
  }
  return [...isTaken.keys()]
    .filter((cell) => !isTaken[cell])
    .flatMap((cell) => {
      const row = Math.floor(cell / columns);
      return [minX + (cell % columns) * width, row === rows ? maxY : minY + row * height];
    });
}

/** For each wrapped point, the first that is in the same place. */
function firstsOf(points: Float64Array, periodicity: Periodicity): number[] {
  const { origin, lengths, shortest } = periodicity;
  const known = new Map<string, number>();
  // The odd offset keeps the points of regular grids off the bins' edges.
  const binOf = (v: number, k: number): number => {
    const offset = points[2 * v + k] - origin[k] + SAME_PLACE * shortest * (Math.SQRT2 - 1);
    return Math.floor((lengths[k] ? offset % lengths[k] : offset) / (SAME_PLACE * shortest));
  };
  return Array.from({ length: points.length / 2 }, (_, v) => {
    const key = `${binOf(v, 0)} ${binOf(v, 1)}`;
    return known.get(key) ?? (known.set(key, v), v);
  });
}

function triangulated(
  points: Float64Array,
  values: ArrayLike<number>,
  periodicity: Periodicity,
  valueAt: Sampler,
): Mesh {
  const [minX, minY, maxX, maxY] = boundsOf(points);
  const margin = RIM_DISTANCE * periodicity.shortest;
  const cover = coveringPoints(points, periodicity, [minX, minY - margin, maxX, maxY + margin]);
  const all = periodicity.wrapped([...points, ...cover]);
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
  return periodicity.wrapped(pointsAt(points, [...new Array(points.length / 2).keys()].filter(isInCell)));
}

/** As `bisectedMesh`, for a field that is `repeated`. */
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
    [minX, minY - fence, maxX, maxY + fence],
    options,
    weight,
  );
  return triangulated(points, [], periodicity, samplerOf(field));
}

/** At each target, the mesh's own value, and the sum of its images' values. NaN where there is none. */
function imagesAt(
  mesh: Mesh,
  { lengths, inverses }: Periodicity,
): (targets: Float64Array) => Record<'own' | 'others', Float64Array> {
  const interpolant = interpolantOf(mesh);
  const bounds = boundsOf(mesh.points);
  const [columns, rows] = [0, 1].map((k) =>
    Math.floor((bounds[k + 2] - bounds[k]) * inverses[k] + SAME_PLACE),
  );
  if (Math.max(columns * rows, columns, rows) > 100)
    throw new RangeError(`The mesh spans over ${Math.max(columns, rows)} periods. Give one cell of it.`);
  return (targets) => {
    const others = new Float64Array(targets.length / 2).fill(NaN);
    for (let row = -rows; row <= rows; row++) {
      for (let column = -columns; column <= columns; column++) {
        if (row === 0 && column === 0) continue;
        interpolant(
          targets.map((coordinate, i) => coordinate + (i & 1 ? row : column) * lengths[i & 1]),
        ).forEach((value, i) => {
          if (!Number.isNaN(value)) others[i] = (others[i] || 0) + value;
        });
      }
    }
    return { own: interpolant(targets), others };
  };
}

/**
 * A user's mesh on the torus or the strip, with the numbers that its vertices had. Those on opposite edges become one,
 * and faint tails that reach past the period are added up.
 */
export function periodicMeshOf(
  mesh: Mesh,
  periodicity: Periodicity,
): { mesh: Mesh; ids: Uint32Array; mismatch: number } {
  const peak = largestMagnitude(mesh.vorticity);
  const valuesAt = imagesAt(mesh, periodicity);
  const { own, others } = valuesAt(centroidsOf(mesh));
  if (others.some((value, t) => Math.min(Math.abs(value), Math.abs(own[t])) > NOTABLE * peak)) {
    throw new RangeError(
      'The mesh is wider than the period, and its vorticity overlaps that of its image. Give one cell of it, or give the field itself.',
    );
  }
  const overlaps = others.some((value) => !Number.isNaN(value));
  const tails = overlaps ? valuesAt(Float64Array.from(mesh.points)).others : undefined;
  const values = Array.from(mesh.vorticity, (value, v) => value + (tails?.[v] || 0));

  const points = periodicity.wrapped(mesh.points);
  const firsts = firstsOf(points, periodicity);
  const kept = firsts.filter((first, v) => first === v);
  const mismatch = overlaps
    ? 0
    : largestMagnitude(firsts.map((first, v) => values[v] - values[first])) / peak || 0;
  const valueAt = (x: number, y: number): number => {
    const found = valuesAt(Float64Array.of(x, y));
    return (found.own[0] || (overlaps ? 0 : found.others[0]) || 0) + ((overlaps && found.others[0]) || 0);
  };
  const periodic = triangulated(
    pointsAt(points, kept),
    kept.map((v) => values[v]),
    periodicity,
    valueAt,
  );
  const ids = Uint32Array.from(periodic.vorticity, (_, i) => kept[i] ?? values.length + i - kept.length);
  return { mesh: periodic, ids, mismatch };
}
