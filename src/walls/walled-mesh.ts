// A mesh meets the walls at wall nodes: fixed vertices, one at each corner of a panel. The edges between them are
// kept, and the triangles behind those are left out, so no vorticity is ever inside a solid.
import type { Sampler } from '../fields/field.js';
import { boundsOf, padded } from '../geometry/bounds.js';
import { BoxIndex } from '../geometry/box-index.js';
import { distance, nearestParameter, pointAlong } from '../geometry/polygon.js';
import { boundaryEdges } from '../mesh/boundary.js';
import type { Mesh } from '../mesh/mesh.js';
import { interpolantOf, interpolate } from '../mesh/sample.js';
import { concatenate, largestMagnitude } from '../numerics/arrays.js';
import type { Boundary } from './boundary.js';
import type { Guard } from './guard.js';
import { coverOf, type Inflation } from './inflation.js';

/** Vorticity in a solid up to this fraction of the peak is the tail of a smooth vortex, and is cut off. */
const NEGLIGIBLE = 1e-3;
/** A field that reaches no more than this fraction of its peak in the fluid has been put in the wrong place. */
const MISPLACED = 0.2;
/** A chord of a smooth wall leaves it by less than this fraction of its length. */
const SAGITTA = 0.2;

function refuse(x: number, y: number, value: number): never {
  throw new RangeError(
    `Vorticity starts inside a body or outside the container: it is ${value} at (${x}, ${y}). Move the vortex, or make the field zero there.`,
  );
}

/** Refuses vorticity at the middle of a body, which may be small enough to sit inside one triangle. */
export function checkCores(mesh: Mesh, boundary: Boundary, guard: Guard): void {
  const limit = NEGLIGIBLE * largestMagnitude(mesh.vorticity);
  const cores = boundary.walls.flatMap(({ points: corners, fluid }) => {
    const middle = [0, 1].map(
      (k) => corners.reduce((sum, value, i) => (i % 2 === k ? sum + value : sum), 0) / (corners.length / 2),
    );
    return fluid === 'outside' && !guard.admits(middle[0], middle[1]) ? middle : [];
  });
  // A coarse triangle that spans a body overstates a tail, so this takes a tenth of the peak.
  interpolate(mesh, cores).forEach((value, i) => {
    if (Math.abs(value) > 100 * limit) refuse(cores[2 * i], cores[2 * i + 1], value);
  });
}

/** A mesh's vorticity at points on the walls. Where its boundary is a coarser polygon than the wall, that on the chords. */
function meshValuesAt(targets: Float64Array, mesh: Mesh, guard: Guard): Float64Array {
  const { points, vorticity } = mesh;
  const touches = (vertex: number): boolean => !guard.isClear(points[2 * vertex], points[2 * vertex + 1]);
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
  return interpolantOf(mesh)(targets).map((value, i) =>
    Number.isNaN(value) ? onChord(targets[2 * i], targets[2 * i + 1]) : value,
  );
}

/** The vertices that are in the fluid, with the numbers that they had, and then the wall nodes, the layers and their halo. */
export function fitToWalls(
  mesh: Mesh,
  boundary: Boundary,
  guard: Guard,
  field?: Sampler,
  inflation?: Inflation,
): { mesh: Mesh; ids: Uint32Array } {
  const { points, vorticity } = mesh;
  const covers = inflation && coverOf(inflation.layers);
  const kept: number[] = [];
  const places: number[] = [];
  let strongestInSolid = -1;
  vorticity.forEach((value, v) => {
    const [x, y] = [points[2 * v], points[2 * v + 1]];
    if (!guard.admits(x, y)) {
      if (Math.abs(value) > Math.abs(vorticity[strongestInSolid] ?? 0)) strongestInSolid = v;
      return;
    }
    // A field can be asked at the wall nodes themselves, so it has no use for a vertex beside them.
    const place = field && !guard.isClear(x, y) ? undefined : guard.cleared(x, y);
    if (!place || covers?.(...place)) return;
    kept.push(v);
    places.push(...place);
  });

  const added = concatenate([guard.wallNodes(), inflation?.layers.points ?? [], inflation?.halo ?? []]);
  const values = concatenate([
    kept.map((v) => vorticity[v]),
    field
      ? Array.from({ length: added.length / 2 }, (_, i) => field(added[2 * i], added[2 * i + 1]))
      : meshValuesAt(added, mesh, guard),
  ]);
  const limit = field ? largestMagnitude(values) / MISPLACED : NEGLIGIBLE * largestMagnitude(vorticity);
  if (Math.abs(vorticity[strongestInSolid]) > limit)
    refuse(points[2 * strongestInSolid], points[2 * strongestInSolid + 1], vorticity[strongestInSolid]);
  return {
    mesh: { points: concatenate([places, added]), vorticity: values, triangles: new Uint32Array(0) },
    ids: Uint32Array.from(values, (_, i) => kept[i] ?? vorticity.length + i - kept.length),
  };
}
