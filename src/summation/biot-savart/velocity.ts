import { boundsOf } from '../../geometry/bounds.js';
import { checkPeriod, Periodicity, type Period } from '../../geometry/periodicity.js';
import { checkMesh, type Mesh } from '../../mesh/mesh.js';
import { withSliversSliced } from '../../mesh/slicing.js';
import { gatheredInCell } from '../../mesh/unrolling.js';
import { checkOptions, checkPositive } from '../../numerics/checks.js';
import { readSumOptions, sumOptionNames, type SumOptions } from '../../wasm/sum-options.js';
import { fastVelocity } from '../fmm/evaluate.js';
import { triangleSources } from '../fmm/sources.js';
import { directVelocity } from './direct.js';

/** Options of {@link velocity}. */
export interface VelocityOptions extends SumOptions {
  /**
   * The lengths after which the mesh repeats: along x, or along x and y. A strip's velocities at y = ±∞ are opposite.
   * A cell's velocity has a mean of zero, and is that of the vorticity less its mean.
   */
  period?: Period;
  /**
   * The Rossby radius R, with which ω is the potential vorticity −∇²ψ + ψ/R², and the Green's function K₀(r/R)/2π. The
   * velocity then dies away beyond a strip.
   */
  deformationRadius?: number;
}

/**
 * The Biot–Savart velocity of a mesh's vorticity, as u0, v0, u1, v1, … It is evaluated at the vertices
 * unless `targets` are given. The error is at most `tolerance` times the largest speed that the mesh induces.
 *
 * @example
 * ```ts
 * import { meshFromPoints, velocity } from 'trivortex';
 *
 * const square = meshFromPoints([0, 0, 1, 0, 1, 1, 0, 1], [1, 1, 1, 1]);
 * const [, v] = velocity(square, { targets: [10.5, 0.5] });
 * console.log(v, 'is near', 1 / (2 * Math.PI * 10));
 * ```
 */
export function velocity(mesh: Mesh, options: VelocityOptions = {}): Float64Array {
  checkMesh(mesh);
  checkOptions('velocity', options, [...sumOptionNames, 'period', 'deformationRadius']);
  const { targets, method, ...summation } = readSumOptions(options, mesh.points);
  const period = options.period === undefined ? undefined : checkPeriod(options.period);
  if (method === 'direct' && period)
    throw new RangeError(
      "A period has endless images, which method: 'direct' cannot sum. Use a tolerance of 1e-12.",
    );
  const deformationRadius =
    (options.deformationRadius ?? Infinity) === Infinity
      ? undefined
      : checkPositive('deformationRadius', options.deformationRadius);
  if (method === 'direct' && deformationRadius)
    throw new RangeError(
      "A deformationRadius has no closed integrals for method: 'direct'. Use a tolerance of 1e-12.",
    );
  if (method === 'direct') return directVelocity(mesh, targets);
  const sources = period && mesh.points.length > 0 ? periodicSources(mesh, period) : mesh;
  return fastVelocity({ ...triangleSources(sources, false), deformationRadius }, targets, summation);
}

function periodicSources(mesh: Mesh, period: Period): Mesh {
  const periodicity = new Periodicity(period, boundsOf(mesh.points));
  return gatheredInCell(withSliversSliced(mesh, periodicity.shortest / 8), periodicity);
}
