// A mesh meets the walls at wall nodes: fixed vertices of zero vorticity, one at each corner of a panel. The edges between wall nodes are
// kept, and triangles of three wall nodes are left out, so no vorticity is ever inside a solid.
import type { Mesh } from '../mesh/mesh.js';
import { interpolate } from '../mesh/sample.js';
import { concatenate, largestMagnitude } from '../numerics/arrays.js';
import type { Boundary } from './boundary.js';
import type { Guard } from './guard.js';

/** Vorticity in a solid up to this fraction of the peak is the tail of a smooth vortex, and is cut off. */
const NEGLIGIBLE = 1e-3;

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
  interpolate(mesh, cores).forEach(
    (value, i) => Math.abs(value) > 100 * limit && refuse(cores[2 * i], cores[2 * i + 1], value),
  );
}

/** The largest |ω| that a mesh has on the walls, where the wall nodes will hold zero, as a fraction of its peak. */
export function fractionOnWalls(mesh: Mesh, guard: Guard): number {
  const { points, vorticity } = mesh;
  // A mesh whose boundary is coarser than the wall may touch it only at vertices, and miss every wall node.
  const touching = vorticity.filter(
    (value, v) => value !== 0 && !guard.isClear(points[2 * v], points[2 * v + 1]),
  );
  const largest = Math.max(
    largestMagnitude(touching),
    largestMagnitude(interpolate(mesh, guard.wallNodes())),
  );
  return largest / largestMagnitude(vorticity) || 0;
}

/** The vertices that are in the fluid, then the wall nodes, with the numbers that they had; the wall nodes' follow the mesh's. */
export function fitToWalls(mesh: Mesh, boundary: Boundary, guard: Guard): { mesh: Mesh; ids: Uint32Array } {
  const { points, vorticity } = mesh;
  const limit = NEGLIGIBLE * largestMagnitude(vorticity);
  const kept: number[] = [];
  const places: number[] = [];
  vorticity.forEach((value, v) => {
    const [x, y] = [points[2 * v], points[2 * v + 1]];
    if (!guard.admits(x, y)) return void (Math.abs(value) > limit && refuse(x, y, value));
    const place = guard.cleared(x, y);
    if (place && kept.push(v)) places.push(...place);
  });

  return {
    mesh: {
      points: concatenate([places, guard.wallNodes()]),
      vorticity: concatenate([kept.map((v) => vorticity[v]), new Float64Array(boundary.count)]),
      triangles: new Uint32Array(0),
    },
    ids: Uint32Array.from([...kept, ...Array.from(boundary.loops.next, (_, i) => vorticity.length + i)]),
  };
}
