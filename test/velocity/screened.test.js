import fc from 'fast-check';
import { meshFromPoints, velocity } from 'trivortex';
import { expect, test } from 'vitest';
import { besselK } from '../../build/numerics/modified-bessel.js';
import { fastStream, fastVelocity } from '../../build/summation/fmm/evaluate.js';
import { triangleSources } from '../../build/summation/fmm/sources.js';
import { mapPoints, noisyMesh, randomValues, rowsOf, uniformPoints } from '../support/inputs.js';
import { largestDifference, largestDistance, largestSpeed, relativeError } from '../support/measures.js';
import { jitteredMesh, polarField, polarVelocity } from '../support/screened.js';

test.each([
  [1e-6, 13.93144207362641, 999999.9999927843],
  [0.5, 0.9244190712276656, 1.6564411200033007],
  [2, 0.1138938727495334, 0.13986588181652246],
  [2.1, 0.10078374088996692, 0.1227464115335079],
  [9, 5.0881312956459246e-5, 5.363701637945195e-5],
  [60, 1.4138978405591074e-27, 1.4256320265171041e-27],
])('K₀ and K₁ at %d are those of SciPy', (x, ...expected) => {
  expected.forEach((value, n) => expect(besselK(n, x)).toBeNear(value, { relative: 1e-14 }));
});

test.each([0.02, 0.3, 3, 2000])(
  'linear triangles meet the tolerance at a radius of %d',
  { tags: 'long' },
  (deformationRadius) => {
    const mesh = jitteredMesh(9);
    const probes = [...mesh.points.subarray(58, 62), 0.1, 0.2, 1.2, 0];
    const exact = polarVelocity(mesh, deformationRadius, probes);
    for (const tolerance of [1e-3, 1e-8]) {
      const found = velocity(mesh, { deformationRadius, tolerance, targets: [...probes, ...mesh.points] });
      expect(largestDistance(found.subarray(0, 8), exact)).toBeLessThan(tolerance * largestSpeed(found));
    }
  },
);

test.each([0.05, 1])(
  'cubics have their velocity, strain and ψ from one sum, at a radius of %d',
  (deformationRadius) => {
    const linear = jitteredMesh(7);
    const mesh = { ...linear, bubbles: randomValues((7 * linear.triangles.length) / 3, 5) };
    const sources = { ...triangleSources(mesh, true), deformationRadius };
    const [summation, step] = [{ tolerance: 1e-9 }, 1e-5];
    const targets = [0.1, 0.2, ...mesh.points.subarray(48, 50)];
    const [strain, psi] = [new Float64Array(4), new Float64Array(2)];
    const found = fastVelocity(sources, targets, summation, undefined, strain, psi);
    const exact = rowsOf(targets).map(([x, y]) => polarField(mesh, deformationRadius, x, y));
    expect(
      relativeError(
        found,
        exact.flatMap(([, u, v]) => [u, v]),
      ),
    ).toBeLessThan(1e-7);
    for (const each of [psi, fastStream(sources, targets, summation)])
      expect(
        relativeError(
          each,
          exact.map(([value]) => value),
        ),
      ).toBeLessThan(1e-7);
    const [right, left, up, down] = rowsOf(
      fastVelocity(sources, [0.1 + step, 0.2, 0.1 - step, 0.2, 0.1, 0.2 + step, 0.1, 0.2 - step], {
        tolerance: 1e-12,
      }),
    );
    const slopes = [(right[0] - left[0]) / (2 * step), (right[1] - left[1] + up[0] - down[0]) / (4 * step)];
    expect(relativeError(strain.subarray(0, 2), slopes)).toBeLessThan(1e-5);
  },
);

test('any radius, scale, period and tolerance agree with a far tighter sum, on meshes with slivers', () => {
  const power = (min, max) =>
    fc.integer({ min: 10 * min, max: 10 * max }).map((tenths) => 10 ** (tenths / 10));
  const period = fc.constantFrom(undefined, [2.5], [3, 2.2]);
  fc.assert(
    fc.property(
      fc.nat(1000),
      power(-1.5, 3),
      power(-6, 6),
      power(-7, -3),
      period,
      fc.boolean(),
      (seed, radius, scale, tolerance, sides, isSmooth) => {
        const unit = uniformPoints(150, seed + 1);
        const mesh = meshFromPoints(
          unit.map((value) => scale * value),
          isSmooth
            ? rowsOf(unit).map(([x, y]) => Math.exp(-6 * (x * x + y * y)))
            : randomValues(150, seed + 2),
        );
        const options = { deformationRadius: scale * radius, period: sides?.map((side) => scale * side) };
        const [found, tight] = [tolerance, 1e-10].map((each) =>
          velocity(mesh, { ...options, tolerance: each }),
        );
        expect(relativeError(found, tight)).toBeLessThan(tolerance);
      },
    ),
    { numRuns: 20 },
  );
});

test.each([[[2.5]], [[2.5, 3]]])('the period %j is the sum over its images', (period) => {
  const [mesh, options] = [jitteredMesh(6), { deformationRadius: 1.2, tolerance: 1e-10 }];
  const targets = [0.3, 0.1, 1.4, -1.2, 0, period.length === 1 ? 17 : 1];
  const sum = new Float64Array(targets.length);
  for (let i = -12; i <= 12; i++)
    for (let j = period[1] ? -10 : 0; j <= (period[1] ? 10 : 0); j++) {
      const moved = mapPoints(targets, (x, y) => [x - i * period[0], y - j * (period[1] ?? 0)]);
      velocity(mesh, { ...options, targets: moved }).forEach((part, k) => (sum[k] += part));
    }
  expect(relativeError(velocity(mesh, { ...options, period, targets }), sum)).toBeLessThan(1e-8);
});

test.each([[undefined], [[3]], [[3, 2.5]]])(
  'a very large radius gives the plain flow, with the period %j',
  (period) => {
    const [mesh, options] = [noisyMesh(uniformPoints(500)), { period, tolerance: 1e-9 }];
    expect(
      relativeError(velocity(mesh, { ...options, deformationRadius: 1e9 }), velocity(mesh, options)),
    ).toBeLessThan(1e-8);
  },
);

test('any number of threads gives the same bits', () => {
  const mesh = noisyMesh(uniformPoints(5000));
  const [one, two] = [1, 2].map((threads) => velocity(mesh, { deformationRadius: 0.3, threads }));
  expect(largestDifference(one, two)).toBe(0);
});

test.each([
  [{ deformationRadius: 0 }, /deformationRadius/],
  [{ deformationRadius: NaN }, /deformationRadius/],
  [{ deformationRadius: 1e-5 }, /times the deformationRadius of 0.00001, past the limit/],
  [{ deformationRadius: 1, method: 'direct' }, /no closed integrals/],
])('refuses %j', (options, message) => {
  expect(() => velocity(jitteredMesh(4), options)).toThrow(message);
});
