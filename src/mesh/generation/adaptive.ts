import { checkField, type Field } from '../../fields/field.js';
import { centerOf, extentOf } from '../../geometry/bounds.js';
import {
  checkBetween,
  checkInteger,
  checkOptions,
  checkPointCount,
  checkPositive,
  MAX_POINTS,
} from '../../numerics/checks.js';
import { seededRandom } from '../../numerics/random.js';
import type { Mesh } from '../mesh.js';
import { Bisection } from './bisection.js';
import { fencedBounds } from './lattice.js';
import { RefinementTest, type Sample, type SampledTriangle } from './refinement-test.js';
import type { SizeWeight } from './size-weight.js';

/** Options of {@link adaptiveMesh}. */
export interface AdaptiveMeshOptions {
  /** The interpolation error at which a triangle is halved, as a fraction of the largest |ω|. */
  tolerance: number;
  /**
   * How often a triangle may be halved, which ends the refinement at a jump. Halvings that only bring
   * the mesh down to the scale of a small vortex do not count. Default ⌈4 − log₂ tolerance⌉.
   */
  maxLevel?: number;
  /** The side of the coarse grid's squares. Default: a fifth of the longer side of the meshed region. */
  spacing?: number;
}

/** From this many vertices on, the final size is forecast, so that a hopeless request fails early. */
const FORECAST_FROM = 20_000;
/** Knuth's estimate scatters widely. This many paths bring it well within the margin of 1.5 that a refusal needs. */
const FORECAST_SAMPLES = 400;

/**
 * A mesh that follows a field, by newest-node bisection of a coarse grid (Russo & Strain 1994, §6).
 * The grid reaches past the field's bounds by a tenth of their longer side, so vertices of zero
 * vorticity fence the field in.
 *
 * @example
 * ```ts
 * import { adaptiveMesh, gaussian, meshQuality } from 'trivortex';
 *
 * console.log(meshQuality(adaptiveMesh(gaussian(), { tolerance: 0.01 })));
 * ```
 */
export function adaptiveMesh(field: Field, options: AdaptiveMeshOptions): Mesh {
  checkField('field', field);
  checkOptions('adaptiveMesh', options, ['tolerance', 'maxLevel', 'spacing']);
  return bisectedMesh(field, options);
}

/** The mesh of {@link adaptiveMesh}, but with the errors weighted by the sizes of their triangles, and within any bounds. */
export function bisectedMesh(
  field: Field,
  options: AdaptiveMeshOptions,
  weight?: SizeWeight,
  bounds = fencedBounds(field),
): Mesh {
  const tolerance = checkBetween('tolerance', checkPositive('tolerance', options.tolerance), 1e-15, 1);
  const { maxLevel = Math.ceil(4 - Math.log2(tolerance)), spacing = extentOf(bounds) / 5 } = options;
  checkInteger('maxLevel', maxLevel, 0, 60);
  checkPositive('spacing', spacing);
  const [columns, rows] = [0, 1].map((k) =>
    Math.max(1, Math.ceil((bounds[k + 2] - bounds[k]) / spacing - 1e-9)),
  );
  checkPointCount(`A coarse grid of spacing ${spacing}`, (columns + 1) * (rows + 1));

  const test = new RefinementTest(field, tolerance, maxLevel, spacing, weight);
  const bisection = new Bisection(test.sample, centerOf(bounds), spacing, columns, rows);
  const { points, values, corners, levels } = bisection;
  const sampleAt = (vertex: number): Sample => [points[2 * vertex], points[2 * vertex + 1], values[vertex]];
  const sampled = (t: number): SampledTriangle => [
    sampleAt(corners[3 * t]),
    sampleAt(corners[3 * t + 1]),
    sampleAt(corners[3 * t + 2]),
  ];

  for (let sweep = levels.map((_, t) => t); sweep.length > 0;) {
    if (values.length > FORECAST_FROM) {
      const random = seededRandom(values.length);
      let forecast = values.length;
      for (let i = 0; i < FORECAST_SAMPLES; i++) {
        const t = sweep[Math.floor(random() * sweep.length)];
        forecast +=
          (countHalvings(test, sampled(t), levels[t], random) * sweep.length) / (2 * FORECAST_SAMPLES);
      }
      if (forecast > 1.5 * MAX_POINTS)
        checkPointCount(
          `With tolerance ${tolerance} and maxLevel ${maxLevel} the mesh would be too large`,
          Number(forecast.toPrecision(2)),
        );
    }
    const halves: number[] = [];
    const levelsBefore = sweep.map((t) => levels[t]);
    sweep.forEach((t, i) => {
      if (levels[t] === levelsBefore[i] && test.needsHalving(sampled(t), levels[t]))
        bisection.bisect(t, halves);
    });
    sweep = Array.from(new Uint32Array(halves).sort()).filter((t, i, sorted) => t !== sorted[i - 1]);
  }
  return bisection.toMesh();
}

/** Knuth's estimate of the halvings that a triangle leads to, from one random path through them. */
function countHalvings(
  test: RefinementTest,
  triangle: SampledTriangle,
  level: number,
  random: () => number,
): number {
  let total = 0;
  for (let weight = 1, candidates = [triangle]; ; level++) {
    const halved = candidates.filter((candidate) => test.needsHalving(candidate, level));
    if (halved.length === 0) return total;
    weight *= halved.length;
    total += weight;
    const [a, b, peak] = halved[Math.floor(random() * halved.length)];
    const [x, y] = [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
    const middle: Sample = [x, y, test.sample(x, y)];
    candidates = [
      [peak, a, middle],
      [b, peak, middle],
    ];
  }
}
