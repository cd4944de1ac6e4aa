// A mesh meets the walls at wall nodes: fixed vertices, one at each corner of a panel. The edges between them are
// kept, and the triangles behind those are left out, so no vorticity is ever inside a solid.
import { CubicReconstruction } from '../../fem/reconstruction/cubic.js';
import { fittedGradients } from '../../fem/reconstruction/fitted-gradients.js';
import type { Sampler } from '../../fields/field.js';
import { boundsOf, padded, unionOf } from '../../geometry/bounds.js';
import { BoxIndex } from '../../geometry/box-index.js';
import { Periodicity } from '../../geometry/periodicity.js';
import { distance, nearestParameter, pointAlong, shortestImage } from '../../geometry/polygon.js';
import { boundaryEdges } from '../../mesh/boundary.js';
import { firstCoincident } from '../../mesh/generation/coincident.js';
import { counterClockwise } from '../../mesh/generation/from-points.js';
import { firstsOf } from '../../mesh/generation/periodic-import.js';
import { BOUNDARY_DISTANCE, coveringPoints } from '../../mesh/generation/periodic-mesh.js';
import { bareMesh, pointsAt, type Mesh } from '../../mesh/mesh.js';
import { interpolantOf, interpolate, locateAnywhere } from '../../mesh/sample.js';
import { unrolled } from '../../mesh/unrolling.js';
import { concatenate, largestMagnitude } from '../../numerics/arrays.js';
import type { Boundary } from '../geometry/boundary.js';
import type { PlacedCollision } from '../geometry/placed-collision.js';
import { linesWalls, SAGITTA, wallDistanceOf, wallEdgeTest } from '../geometry/wall-distance.js';
import { coverOf, type Inflation } from './inflation.js';

/** Vorticity in a solid up to this fraction of the peak is the tail of a smooth vortex, and is cut off. */
const NEGLIGIBLE = 1e-3;
/** A field that reaches no more than this fraction of its peak in the fluid has been put in the wrong place. */
const MISPLACED = 0.2;
/** A halo's gaps are about half its height. Where a mesh has a vertex within this fraction of that height, it needs no halo. */
const HALO_ROOM = 0.3;

/** What a mesh is fitted to the walls with. */
export interface Fitting {
  /** That from which the mesh was made. */
  field?: Sampler;
  inflation?: Inflation;
  periodicity?: Periodicity;
}

function refuse(x: number, y: number, value: number): never {
  throw new RangeError(
    `Vorticity starts inside a body or outside the container: it is ${value} at (${x}, ${y}). Move the vortex, or make the field zero there.`,
  );
}

/** Refuses vorticity at the middle of a body, which may be small enough to sit inside one triangle. */
export function checkCores(mesh: Mesh, boundary: Boundary, collision: PlacedCollision): void {
  const limit = NEGLIGIBLE * largestMagnitude(mesh.vorticity);
  const cores = boundary.walls.flatMap(({ points: corners, fluid }) => {
    const middle = [0, 1].map(
      (k) => corners.reduce((sum, value, i) => (i % 2 === k ? sum + value : sum), 0) / (corners.length / 2),
    );
    return fluid === 'outside' && !collision.admits(middle[0], middle[1]) ? middle : [];
  });
  // A coarse triangle that spans a body overstates a tail, so this takes a tenth of the peak.
  interpolate(unrolled(mesh), cores).forEach((value, i) => {
    if (Math.abs(value) > 100 * limit) refuse(cores[2 * i], cores[2 * i + 1], value);
  });
}

/** Straight lines between the rows of a boundary layer would thicken it at each restart. */
function cubicValuesOf(
  { points, vorticity, triangles, periodicity }: Mesh,
  targets: Float64Array,
): Float64Array {
  const mesh = { points, vorticity, triangles: counterClockwise(points, triangles), periodicity };
  return new CubicReconstruction({ ...mesh, gradient: fittedGradients(mesh, 1) }, 1).valuesAt(targets);
}

/** The points of a halo at which a mesh that already lines the walls is too coarse. */
export function neededHalo(halo: Float64Array, given: Mesh, { walls, period }: Boundary): Float64Array {
  const mesh = unrolled(bareMesh(given));
  const { points, triangles } = mesh;
  const distanceTo = wallDistanceOf(walls);
  const needed = new Set(Array.from({ length: halo.length / 2 }, (_, i) => i));
  locateAnywhere(mesh, halo, (i, e) => {
    const [x, y] = halo.subarray(2 * i, 2 * i + 2);
    const gaps = [...triangles.subarray(e, e + 3)].map((v) =>
      Math.hypot(shortestImage(points[2 * v] - x, period), points[2 * v + 1] - y),
    );
    const reach = Math.min(...gaps) / HALO_ROOM;
    if (distanceTo(x, y, reach) === reach) needed.delete(i);
  });
  return pointsAt(halo, [...needed]);
}

/**
 * A mesh's vorticity at points on the walls. Where its boundary is a coarser polygon than the wall, that on the chords.
 * @param oldWallNodes Those of a flow's own mesh, which is then taken to be cubic.
 */
function meshValuesAt(
  targets: Float64Array,
  mesh: Mesh,
  collision: PlacedCollision,
  oldWallNodes: ReadonlySet<number>,
): Float64Array {
  const { points, vorticity } = mesh;
  const touches = (vertex: number): boolean =>
    oldWallNodes.has(vertex) || !collision.isClear(points[2 * vertex], points[2 * vertex + 1]);
  const chords = boundaryEdges(mesh).filter((ends) => ends.every(touches));
  const index = new BoxIndex(chords.length, (i) => {
    const [a, b] = chords[i];
    const ends = [...points.subarray(2 * a, 2 * a + 2), ...points.subarray(2 * b, 2 * b + 2)];
    return padded(boundsOf(ends), SAGITTA * distance(points, a, b));
  });
  const onChord = (x: number, y: number): number => {
    let [nearest, value] = [Infinity, 0];
    for (const [a, b] of index.meeting(x, y).map((i) => chords[i])) {
      const fraction = nearestParameter(points, a, b, x, y);
      const [footX, footY] = pointAlong(points, a, b, fraction);
      const gap = Math.hypot(footX - x, footY - y);
      if (gap < Math.min(nearest, SAGITTA * distance(points, a, b)))
        [nearest, value] = [gap, vorticity[a] + fraction * (vorticity[b] - vorticity[a])];
    }
    return value;
  };
  const cubic = oldWallNodes.size > 0 ? cubicValuesOf(mesh, targets) : undefined;
  return interpolantOf(mesh)(targets).map((value, i) =>
    Number.isNaN(value) ? onChord(targets[2 * i], targets[2 * i + 1]) : (cubic?.[i] ?? value),
  );
}

/** The points that a strip lacks round the walls and between its boundaries. */
function stripCover(
  present: Float64Array,
  periodicity: Periodicity,
  walls: Float64Array,
  isClear: (x: number, y: number) => boolean,
): number[] {
  const wanted = padded(boundsOf(walls), BOUNDARY_DISTANCE * periodicity.shortest);
  const cover = coveringPoints(
    periodicity.wrapped(present),
    periodicity,
    periodicity.fluidCell(unionOf([wanted, boundsOf(present)])),
  );
  return cover.filter((_, i) => isClear(cover[i & ~1], cover[i | 1]));
}

/** The vertices that are in the fluid, with the numbers that they had, and then the wall nodes, the layers and their halo. */
export function fitToWalls(
  mesh: Mesh,
  boundary: Boundary,
  collision: PlacedCollision,
  { field, inflation, periodicity }: Fitting,
): { mesh: Mesh; ids: Uint32Array } {
  const { points, vorticity } = mesh;
  const flat = unrolled(bareMesh(mesh));
  const inCell = (places: Float64Array): Float64Array => periodicity?.wrapped(places) ?? places;
  const covers = inflation && coverOf(inflation.layers, boundary.period);
  const isLined = !field && inflation !== undefined && linesWalls(flat, boundary.walls);
  const halo = isLined ? neededHalo(inflation.halo, mesh, boundary) : (inflation?.halo ?? []);
  const atWalls = inCell(concatenate([collision.wallNodes(), inflation?.layers.points ?? [], halo]));
  // A flow's own mesh has wall nodes already, which the new ones replace.
  const all = inCell(concatenate([atWalls, points]));
  const firsts = field
    ? undefined
    : (periodicity ? firstsOf(all, periodicity) : firstCoincident(all)).slice(atWalls.length / 2);
  const isRepeat = (v: number): boolean =>
    firsts !== undefined && firsts[v] < atWalls.length / 2 + (periodicity ? v : 0);
  const kept: number[] = [];
  const places: number[] = [];
  // The panels of a coarser run may lie a little behind these, or before them.
  const oldWallNodes = new Set(
    isLined ? boundaryEdges(flat).filter(wallEdgeTest(flat, boundary.walls)).flat() : [],
  );
  let strongestInSolid = -1;
  vorticity.forEach((value, v) => {
    const [x, y] = [points[2 * v], points[2 * v + 1]];
    if (isRepeat(v)) return;
    if (!collision.admits(x, y)) {
      if (!oldWallNodes.has(v) && Math.abs(value) > Math.abs(vorticity[strongestInSolid] ?? 0))
        strongestInSolid = v;
      return;
    }
    // A field can be asked at the wall nodes themselves, so it has no use for a vertex beside them.
    const place = field && !collision.isClear(x, y) ? undefined : collision.cleared(x, y);
    if (!place || covers?.(...place)) return;
    kept.push(v);
    places.push(...place);
  });

  const isClear = (x: number, y: number): boolean => collision.isClear(x, y) && !covers?.(x, y);
  const added = periodicity
    ? concatenate([atWalls, stripCover(concatenate([places, atWalls]), periodicity, atWalls, isClear)])
    : atWalls;
  const values = concatenate([
    kept.map((v) => vorticity[v]),
    field
      ? Array.from({ length: added.length / 2 }, (_, i) => field(added[2 * i], added[2 * i + 1]))
      : meshValuesAt(added, flat, collision, oldWallNodes),
  ]);
  const limit = field ? largestMagnitude(values) / MISPLACED : NEGLIGIBLE * largestMagnitude(vorticity);
  if (Math.abs(vorticity[strongestInSolid]) > limit)
    refuse(points[2 * strongestInSolid], points[2 * strongestInSolid + 1], vorticity[strongestInSolid]);
  return {
    mesh: { points: inCell(concatenate([places, added])), vorticity: values, triangles: new Uint32Array(0) },
    ids: Uint32Array.from(values, (_, i) => kept[i] ?? vorticity.length + i - kept.length),
  };
}
