import fc from 'fast-check';
import {
  adaptiveMesh,
  gaussian,
  kirchhoff,
  meshFromPoints,
  signChangingVortex,
  superpose,
  velocity,
} from 'trivortex';
import { describe, expect, test } from 'vitest';
import {
  circleOf,
  clusteredPoints,
  fixture,
  gridOf,
  mapPoints,
  noisyMesh,
  randomValues,
  uniformPoints,
} from '../support/inputs.js';
import { largestDistance, largestSpeed, relativeError } from '../support/measures.js';

test.each(['direct', 'fast'])('%s matches 150-digit values for single triangles', (method) => {
  for (const { name, points, vorticity, target, velocity: exact, scale } of fixture(
    'triangle-velocity.json',
  )) {
    const computed = velocity(meshFromPoints(points, vorticity, [0, 1, 2]), { targets: target, method });
    expect(largestDistance(computed, exact) / scale, name).toBeLessThan(1e-12);
  }
});

/** The worst error over the tolerances, in units of the tolerance. */
function worstShare(mesh, targets = mesh.points) {
  const stride = Math.ceil(targets.length / 2 / 120);
  const pick = (values) => values.filter((_, i) => (i >> 1) % stride === 0);
  const direct = velocity(mesh, { targets: pick(targets), method: 'direct' });
  const scale = Math.max(largestSpeed(direct), largestSpeed(velocity(mesh)));
  return Math.max(
    ...[1e-3, 1e-6, 1e-9, 1e-12].map(
      (tolerance) =>
        largestDistance(pick(velocity(mesh, { targets, tolerance })), direct) / (tolerance * scale),
    ),
  );
}

describe('fast agrees with direct within the tolerance', () => {
  const cases = {
    'uniform points': () => [noisyMesh(uniformPoints(3000))],
    'nested clusters': () => [noisyMesh(clusteredPoints(3000))],
    'a graded mesh': () => [
      adaptiveMesh(superpose(gaussian(), gaussian({ radius: 1e-4, peak: 1e4 })), { tolerance: 4e-3 }),
    ],
    'a jump': () => [adaptiveMesh(kirchhoff({ a: 1, b: 0.5 }), { tolerance: 0.016 })],
    'a sign-changing vortex': () => [adaptiveMesh(signChangingVortex(), { tolerance: 2e-3 })],
    'a rotated grid, with hull slivers': () => [noisyMesh(gridOf(40, 0.3))],
    'vertices on cell centres': () => [noisyMesh(gridOf(33))],
    'points on a circle': () => [noisyMesh(circleOf(600))],
    'a fan of needles': () => [noisyMesh(Float64Array.of(0, 0, ...circleOf(600)))],
    'a flat mesh': () => [noisyMesh(mapPoints(uniformPoints(500), (x, y) => [x, 1e-4 * y]))],
    'one long triangle among dense targets': () => [
      meshFromPoints([-1, 0, 1, 0.01, 0.2, 0.02], [1, -2, 3]),
      uniformPoints(20000).map((x, i) => (i % 2 ? 0.05 * x : x)),
    ],
    'coincident targets': () => [noisyMesh(uniformPoints(300)), new Float64Array(400).fill(0.25)],
    'points graded over 40 decades': () => [
      noisyMesh(mapPoints(uniformPoints(800), (x, y, i) => [x, y].map((c) => c * 10 ** (-i / 20)))),
    ],
    'a mesh scaled by 1e20': () => [noisyMesh(uniformPoints(500).map((x) => 1e20 * x))],
    'a mesh scaled by 1e-20': () => [noisyMesh(uniformPoints(500).map((x) => 1e-20 * x))],
    'a mesh far from the origin': () => [noisyMesh(uniformPoints(500).map((x) => x + 1e9))],
    'overlapping triangles of both windings': () => [
      {
        points: uniformPoints(200),
        vorticity: randomValues(200, 3),
        triangles: Uint32Array.from(randomValues(900, 4), (x) => 100 + 100 * x),
      },
    ],
  };
  test.each(Object.keys(cases))('on %s', (name) => {
    expect(worstShare(...cases[name]())).toBeLessThan(1);
  });

  test('on random meshes and targets', () => {
    const input = fc.record({
      count: fc.integer({ min: 4, max: 250 }),
      seed: fc.nat(),
      stretch: fc.constantFrom(1, 30),
      spread: fc.constantFrom(0.01, 1, 5),
      mean: fc.constantFrom(0, 3),
      clustered: fc.boolean(),
    });
    fc.assert(
      fc.property(input, ({ count, seed, stretch, spread, mean, clustered }) => {
        const points = mapPoints((clustered ? clusteredPoints : uniformPoints)(count, seed), (x, y) => [
          stretch * x,
          y,
        ]);
        const mesh = meshFromPoints(
          points,
          randomValues(count, seed + 1).map((value) => value + mean),
        );
        expect(
          worstShare(
            mesh,
            Float64Array.of(...points, ...uniformPoints(300, seed + 2).map((x) => spread * x)),
          ),
        ).toBeLessThan(1);
      }),
      { numRuns: Number(process.env.RUNS ?? 40) },
    );
  });

  test('when more cells are near than a level can list', () => {
    const count = 20000;
    expect(
      worstShare(
        {
          points: uniformPoints(100),
          vorticity: randomValues(100),
          triangles: Uint32Array.from(randomValues(3 * count), (x) => 50 + 50 * x),
        },
        uniformPoints(40, 5),
      ),
    ).toBeLessThan(1);
  });
});

test('distant targets keep their relative accuracy', () => {
  const mesh = adaptiveMesh(gaussian({ center: [1, 2] }), { tolerance: 0.01 });
  for (const distance of [1e2, 1e5, 1e12]) {
    const targets = circleOf(50, distance);
    expect(
      relativeError(velocity(mesh, { targets }), velocity(mesh, { targets, method: 'direct' })),
    ).toBeLessThan(1e-6);
  }
});

test('no vorticity gives no velocity, and no targets none', () => {
  const mesh = meshFromPoints(uniformPoints(50), new Float64Array(50));
  expect(velocity(mesh)).toEqual(new Float64Array(100));
  expect(velocity(mesh, { targets: [] })).toHaveLength(0);
});

test.each([
  [{ tolerance: 1e-2 }, /tolerance must be from 1e-12 to 0.001/],
  [{ method: 'quick' }, /method must be one of "fast", "direct"/],
  [{ targets: [0, Infinity] }, /targets\[1\] must be finite/],
  [{ threads: 0 }, /threads must be from 1/],
  [{ target: [] }, /unknown option "target"/],
])('refuses %o', (options, message) => {
  expect(() => velocity(noisyMesh(uniformPoints(5)), options)).toThrow(message);
});
