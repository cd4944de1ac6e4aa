import fc from 'fast-check';
import { tetrahedralVelocity } from 'trivortex/tetrahedra';
import { expect, test } from 'vitest';
import { clouds } from '../support/clouds.js';
import { randomValues } from '../support/inputs.js';
import { relativeL2 } from '../support/measures.js';
import {
  cubatureVelocity,
  hill,
  lattice,
  mapTriples,
  PLACES,
  placeIn,
  spherePoints,
} from '../support/tetrahedra.js';

const [corners, values] = [randomValues(12, 1), randomValues(12, 2)];

test.each(Object.entries(PLACES))('one tetrahedron agrees with cubature %s', (_, weights) => {
  const targets = placeIn(corners, weights);
  expect(
    relativeL2(tetrahedralVelocity(corners, values, { targets }), cubatureVelocity(corners, values, targets)),
  ).toBeLessThan(1e-9);
});

test('a linear field in a cube has one velocity, however slivers divide it', () => {
  const field = (x, y, z) => [1 + y, x - 2 * z, 0.5 + x + y];
  const targets = [...clouds.cube(10).map((x) => 3 * x), 0, 0, 0, 1, 1, 1, 0.5, 0, 1];
  const velocityOn = (points) =>
    tetrahedralVelocity(points, mapTriples(points, field), { targets, method: 'direct' });
  const whole = velocityOn(lattice(1, [1, 1, 1], (x, y, z) => x * y * z !== 0));
  for (const jitter of [0, 1e-15, 1e-11, 1e-8, 1e-5, 0.3]) {
    const moved = lattice(0.5, [1, 1, 1], undefined, jitter);
    const points = lattice(0.5, [1, 1, 1]).map((x, i) => (Math.abs(x) === 1 ? x : moved[i]));
    expect(relativeL2(velocityOn(points), whole)).toBeLessThan(1e-8);
  }
});

test('the fast sum meets its tolerance', () => {
  const layouts = {
    cube: clouds.cube,
    graded: (count, seed) => clouds.cube(count, seed).map((x) => x ** 3),
    slab: (count, seed) => clouds.cube(count, seed).map((x, i) => (i % 3 ? x : 1e-3 * x)),
    lattice: (count, seed) => lattice(1, [2, 2, Math.ceil(count / 50)], undefined, 10 ** -(seed % 17)),
    sphere: (count) => spherePoints(count),
  };
  const input = fc.record({
    layout: fc.constantFrom(...Object.keys(layouts)),
    count: fc.integer({ min: 50, max: 220 }),
    seed: fc.nat(),
    tolerance: fc.constantFrom(1e-3, 1e-6, 1e-9),
    shift: fc.constantFrom(0, 0.01, 30),
    unit: fc.constantFrom(1, 1e-20, 1e9),
  });
  fc.assert(
    fc.property(input, ({ layout, count, seed, tolerance, shift, unit }) => {
      const points = Float64Array.from(layouts[layout](count, seed), (x) => x * unit);
      const [vorticity, targets] = [
        randomValues(points.length, seed + 1),
        points.map((x) => x + shift * unit),
      ];
      const direct = tetrahedralVelocity(points, vorticity, { targets, method: 'direct' });
      expect(relativeL2(tetrahedralVelocity(points, vorticity, { targets, tolerance }), direct)).toBeLessThan(
        tolerance,
      );
    }),
    { numRuns: 16 },
  );
});

test("Hill's vortex has its velocity, to the same bit on any threads", () => {
  const points = hill.points(0.25, 3);
  const targets = [...points.subarray(0, 1200), ...spherePoints(50, 1.5)];
  const [one, three] = [1, 3].map((threads) =>
    tetrahedralVelocity(points, mapTriples(points, hill.vorticity), { targets, threads, tolerance: 1e-3 }),
  );
  expect(relativeL2(one, mapTriples(targets, hill.velocity))).toBeLessThan(0.015);
  expect(three).toEqual(one);
});

test('no vorticity has no velocity', () => {
  expect([...tetrahedralVelocity(corners, new Float64Array(12), { targets: [1, 2, 3] })]).toEqual([0, 0, 0]);
});

test.each([
  [[], [], /at least four points/],
  [clouds.plane(20), randomValues(60), /not in one plane/],
  [corners, [1, 2, 3, 4], /vorticity has length 4, but needs 12/],
  [[...corners, ...corners], randomValues(24), /Points 0 and 4 are both at/],
])('refuses %#', (points, vorticity, message) => {
  expect(() => tetrahedralVelocity(points, vorticity)).toThrow(message);
});
