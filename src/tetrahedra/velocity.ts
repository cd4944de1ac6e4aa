import { largestMagnitude, binaryUnitOf } from '../numerics/arrays.js';
import { checkOptions } from '../numerics/checks.js';
import { EXACT, exactSum, sumToTolerance } from '../summation/treecode/accuracy.js';
import { rosenheadMoore } from '../summation/treecode/kernels.js';
import type { Problem } from '../summation/treecode/problem.js';
import { readSumOptions, sumOptionNames, type SumOptions, type SumSettings } from '../wasm/sum-options.js';
import { checkedMesh, magnitudesOf, volumeAndGradients, type TetrahedralMesh } from './mesh.js';

const [BIOT_SAVART] = rosenheadMoore(0).passes;

/** The tetrahedra that have vorticity, as the treecode takes them. */
function problemOf(mesh: TetrahedralMesh, targets: Float64Array): Problem {
  const { points, vorticity, tetrahedra } = mesh;
  const sizes = magnitudesOf(vorticity);
  const corners = tetrahedra.filter(
    (_, i) =>
      sizes[tetrahedra[i & ~3]] +
        sizes[tetrahedra[(i & ~3) + 1]] +
        sizes[tetrahedra[(i & ~3) + 2]] +
        sizes[tetrahedra[i | 3]] >
      0,
  );
  const count = corners.length / 4;
  const [sources, weights, volumes, radii] = [3, 3, 1, 1].map((size) => new Float64Array(size * count));
  const [active, slopes] = [{ ...mesh, tetrahedra: corners }, new Float64Array(12)];
  for (let t = 0; t < count; t++) {
    volumes[t] = volumeAndGradients(active, t, slopes);
    let strongest = corners[4 * t];
    for (let i = 4 * t; i < 4 * t + 4; i++) {
      for (let k = 0; k < 3; k++) sources[3 * t + k] += points[3 * corners[i] + k] / 4;
      if (sizes[corners[i]] > sizes[strongest]) strongest = corners[i];
    }
    for (let k = 0; k < 3; k++) weights[3 * t + k] = volumes[t] * vorticity[3 * strongest + k];
    for (let i = 4 * t; i < 4 * t + 4; i++) {
      let squared = 0;
      for (let k = 0; k < 3; k++) squared += (points[3 * corners[i] + k] - sources[3 * t + k]) ** 2;
      radii[t] = Math.max(radii[t], Math.sqrt(squared));
    }
  }
  const vertices = new Float64Array(2 * points.length).map(
    (_, i) => (i % 6 < 3 ? points : vorticity)[3 * Math.floor(i / 6) + (i % 3)],
  );
  return {
    pass: BIOT_SAVART,
    dimension: 3,
    sources,
    weights,
    targets,
    gradient: false,
    tetrahedra: { vertices, corners, volumes, radii },
  };
}

export function meshVelocity(
  mesh: TetrahedralMesh,
  targets: ArrayLike<number>,
  { tolerance, threads }: SumSettings,
  method: SumOptions['method'] = 'fast',
): Float64Array {
  // The closed form takes sixth powers of lengths, and the budgets squares of the vorticity.
  const [unit, strength] = [mesh.points, mesh.vorticity].map(binaryUnitOf);
  const [points, places] = [mesh.points, new Float64Array(targets)].map((each) => each.map((x) => x / unit));
  const problem = problemOf(
    { ...mesh, points, vorticity: mesh.vorticity.map((value) => value / strength) },
    places,
  );
  if (problem.sources.length === 0 || places.length === 0) return new Float64Array(places.length);
  const velocity =
    method === 'direct'
      ? exactSum(problem, { ...EXACT, threads })
      : sumToTolerance(problem, { traversal: 'cluster-cluster', barycentric: false, tolerance, threads });
  if (!Number.isFinite(largestMagnitude(velocity)))
    throw new RangeError('The sum overflows. Rescale the problem.');
  return velocity.map((component) => component * unit * strength);
}

/**
 * The Biot–Savart velocity of vorticity that is linear on the Delaunay tetrahedra of the points, and zero outside their
 * hull. Near tetrahedra are integrated in closed form, and the others by the treecode, from their exact moments.
 * `tolerance` is the relative L2 error over all targets.
 *
 * @param points - The coordinates x0, y0, z0, x1, … There must be at least four points, and not all in one plane.
 * @param vorticity - The vorticity vector at each point, in the same layout, which the targets and the result have too.
 *
 * @example
 * ```ts
 * import { tetrahedralVelocity } from 'trivortex/tetrahedra';
 *
 * const corners = [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1];
 * const vorticity = [0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1];
 * console.log(tetrahedralVelocity(corners, vorticity, { targets: [2, 0, 0] }));
 * ```
 */
export function tetrahedralVelocity(
  points: ArrayLike<number>,
  vorticity: ArrayLike<number>,
  options: SumOptions = {},
): Float64Array {
  checkOptions('tetrahedralVelocity', options, sumOptionNames);
  const { targets, method, ...settings } = readSumOptions(options, points, 3);
  return meshVelocity(checkedMesh(points, vorticity), targets, settings, method);
}
