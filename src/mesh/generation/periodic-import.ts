// A user's mesh of the plane, as one of a periodic cell.
import { boundsOf } from '../../geometry/bounds.js';
import { LONGEST_SIDE, Periodicity, type Period } from '../../geometry/periodicity.js';
import { distance } from '../../geometry/polygon.js';
import { largestMagnitude } from '../../numerics/arrays.js';
import { next } from '../halfedges.js';
import { centroidsOf, pointsAt, triangleArea, type Mesh } from '../mesh.js';
import { interpolantOf } from '../sample.js';
import { meshOn, SAME_PLACE, triangulated } from './periodic-mesh.js';

/** A difference below this fraction of the peak is the error of a mesh. */
export const NOTABLE = 0.01;

/** For each wrapped point, the first that is in the same place. */
export function firstsOf(points: Float64Array, periodicity: Periodicity): number[] {
  const { origin, lengths, shortest } = periodicity;
  const known = new Map<string, number>();
  // The odd offset keeps the points of regular grids off the bins' edges.
  const binOf = (v: number, k: number): number => {
    const offset = points[2 * v + k] - origin[k] + SAME_PLACE * shortest * (Math.SQRT2 - 1);
    return Math.floor((lengths[k] ? offset % lengths[k] : offset) / (SAME_PLACE * shortest));
  };
  return Array.from({ length: points.length / 2 }, (_, v) => {
    const key = `${binOf(v, 0)} ${binOf(v, 1)}`;
    if (!known.has(key)) known.set(key, v);
    return known.get(key) as number;
  });
}

/** The number of vertices before the copies, in a mesh whose copies come last as in `flow.mesh`; otherwise 0. */
function ownCountOf(firsts: number[]): number {
  const count = firsts.findIndex((first, v) => first !== v);
  return count > 0 && firsts.every((first, v) => v < count || first < count) ? count : 0;
}

/** The roundest number above `low` and up to `high`: a multiple of half the period, or else the one of fewest digits. */
function roundestWithin(low: number, high: number, period: number): number {
  const largest = Math.ceil(Math.log10(period));
  const units = [period / 2, ...Array.from({ length: 12 }, (_, k) => 10 ** (largest - k))];
  return (
    units.map((unit) => Math.min(high, unit * Math.floor(high / unit + 1e-9))).find((x) => x > low) ?? high
  );
}

/**
 * The cell that starts at a mesh's lower left corner. In a flow's own mesh, the old cell's edge lies somewhere in the gap
 * before the first vertex. The roundest place there is the same at each restart, so the cell does not creep.
 */
export function cellOfMesh({ points }: Pick<Mesh, 'points'>, period: Period): Periodicity {
  const bounds = boundsOf(points);
  const cell = new Periodicity(period, bounds);
  const count = ownCountOf(firstsOf(cell.wrapped(points), cell));
  if (count === 0) return cell;
  const own = boundsOf(points.slice(0, 2 * count));
  const corner = period.map((length, k) =>
    bounds[k + 2] - bounds[k] > (1 + SAME_PLACE) * length
      ? roundestWithin(own[k + 2] - length, own[k], length)
      : bounds[k],
  );
  return new Periodicity(period, [corner[0], corner[1] ?? 0]);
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

/** Remeshing leaves a few sides past its limit by up to this factor. */
const OVERLONG = 1.25;

function coversWithShortSides({ points, triangles }: Mesh, periodicity: Periodicity): boolean {
  const [minX, minY, maxX, maxY] = periodicity.cell(boundsOf(points));
  let [area, longest] = [0, 0];
  triangles.forEach((a, edge) => {
    longest = Math.max(longest, distance(points, a, triangles[next(edge)]));
    if (edge % 3 === 0) area += triangleArea(points, triangles, edge / 3);
  });
  const missed = Math.abs(area / ((maxX - minX) * (maxY - minY)) - 1);
  return missed < SAME_PLACE && longest <= OVERLONG * LONGEST_SIDE * periodicity.shortest;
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
    const [own, others] = [found.own[0] || 0, found.others[0] || 0];
    return overlaps ? own + others : own || others;
  };
  const parts = [pointsAt(points, kept), kept.map((v) => values[v]), periodicity, valueAt] as const;
  // A flow's own mesh has its boundaries already, and if its sides are short, all the vertices that it needs.
  const isOwn = ownCountOf(firsts) > 0;
  const periodic =
    isOwn && coversWithShortSides(mesh, periodicity)
      ? meshOn(...parts)
      : triangulated(...parts, isOwn ? 0 : undefined);
  const ids = Uint32Array.from(periodic.vorticity, (_, i) => kept[i] ?? values.length + i - kept.length);
  return { mesh: periodic, ids, mismatch };
}
