import fc from 'fast-check';
import { convergenceStudy, difference, gaussian, perlman, velocityError, vorticityError } from 'trivortex';
import {
  bealeMajda,
  besselKernel,
  BlobSimulation,
  blobVelocity,
  DesingularizedSimulation,
  hald,
  krasny,
  nordmark,
  pointVortex,
} from 'trivortex/particles';
import { vorticitySvg } from 'trivortex/render';
import { describe, expect, test } from 'vitest';
import { reducedBessel } from '../../build/numerics/bessel.js';
import { clusteredPoints, gridOf, randomValues, uniformPoints } from '../support/inputs.js';
import { largestDistance, largestSpeed } from '../support/measures.js';

const kernels = {
  ...Object.fromEntries(
    [[2], [4], [6], [8], [4, 'two-scale'], [6, 'two-scale'], [2, 'tanh'], [4, 'tanh']].map(
      ([order, form]) => [`${form ?? 'gaussian'} ${order}`, (delta) => bealeMajda(order, delta, form)],
    ),
  ),
  nordmark,
  hald,
  'bessel 3': (delta) => besselKernel(3, delta),
  'bessel 4': (delta) => besselKernel(4, delta),
  krasny,
};
const fractionAt = (kernel, r) =>
  2 * Math.PI * r * blobVelocity([0, 0], [1], kernel, { targets: [r, 0], method: 'direct' })[1];

test('Bessel functions have their tabulated values in all three ranges', () => {
  // n, x and Jₙ(x), as mpmath gives it.
  const values = [
    [2, 1, 0.1149034849319005],
    [2, 10, 0.2546303136851206],
    [5, 10, -0.2340615281867936],
    [0, 50, 0.05581232766925182],
    [2, 100, -0.021528757344505364],
  ];
  for (const [n, x, exact] of values)
    expect(reducedBessel(n, x) * (x / 2) ** n).toBeNear(exact, { absolute: 5e-15 });
});

test('the kernels have their formulas', () => {
  const expected = {
    'gaussian 8': 1 - (1 - 3 + 1.5 - 1 / 6) / Math.E,
    'two-scale 4': 1 - 2 / Math.E + Math.exp(-0.5),
    'tanh 4': Math.tanh(1) + Math.cosh(1) ** -2,
    krasny: 0.5,
    nordmark: 1,
  };
  for (const [name, fraction] of Object.entries(expected))
    expect(fractionAt(kernels[name](2), 2), name).toBeNear(fraction, { absolute: 5e-15 });
  expect(fractionAt(nordmark(2), 1)).toBeNear(
    1 + 0.75 ** 10 * (286 - 1092 * 0.75 + 1365 * 0.75 ** 2 - 560 * 0.75 ** 3),
    { relative: 5e-13 },
  );
});

describe.each(Object.keys(kernels))('%s', (name) => {
  const kernel = kernels[name](0.5);
  const blob = new BlobSimulation({
    points: [0, 0],
    circulations: [1],
    spacing: 1,
    kernel,
    tolerance: 1e-12,
  });

  test('keeps its digits as r → 0, and becomes a point vortex', () => {
    for (const r of [1e-7, 1e-30])
      expect(fractionAt(kernel, r) / (Math.PI * r * r * blob.vorticity([0, 0])[0])).toBeNear(1, {
        relative: 5e-11,
      });
    expect(fractionAt(kernel, 2000)).toBeNear(1, { relative: 5e-7 });
  });

  test('its vorticity and stream function belong to its velocity', () => {
    for (const r of [0.2, 0.49, 1.3]) {
      expect((fractionAt(kernel, r + 1e-5) - fractionAt(kernel, r - 1e-5)) / (4e-5 * Math.PI * r)).toBeNear(
        blob.vorticity([r, 0])[0],
        { absolute: 5e-7 },
      );
      const [inner, outer] = blob.streamFunction([r - 1e-4, 0, r + 1e-4, 0]);
      expect((inner - outer) / 2e-4).toBeNear(fractionAt(kernel, r) / (2 * Math.PI * r), { absolute: 5e-7 });
    }
  });
});

test('fast sums meet the tolerance', { tags: 'long' }, () => {
  const input = fc.record({
    name: fc.constantFrom('point', 'point', ...Object.keys(kernels)),
    layout: fc.constantFrom(uniformPoints, clusteredPoints, (count) =>
      gridOf(Math.floor(Math.sqrt(count))).map((x) => x / 30),
    ),
    count: fc.integer({ min: 1, max: 2500 }),
    seed: fc.nat(),
    delta: fc.constantFrom(1e-4, 0.02, 0.5),
    mean: fc.constantFrom(0, 1),
    tolerance: fc.constantFrom(1e-3, 1e-6, 1e-11),
    shift: fc.constantFrom(0, 0, 0.01, 1e4),
  });
  fc.assert(
    fc.property(input, ({ name, layout, count, seed, delta, mean, tolerance, shift }) => {
      const points = layout(count, seed);
      const args = [
        points,
        randomValues(points.length / 2, seed + 1).map((x) => x + mean),
        name === 'point' ? pointVortex() : kernels[name](delta),
      ];
      const targets = shift ? points.map((x) => x + shift) : points;
      const fast = blobVelocity(...args, { tolerance, targets });
      expect(
        largestDistance(
          fast.slice(0, 300),
          blobVelocity(...args, { method: 'direct', targets: targets.slice(0, 300) }),
        ),
      ).toBeLessThanOrEqual(tolerance * largestSpeed(fast));
    }),
    { numRuns: Number(process.env.RUNS ?? 60) },
  );
});

test.each([
  ['gaussian 2', 2],
  ['tanh 4', 4],
  ['two-scale 6', 6],
  ['gaussian 8', 8],
])('%s has order %d', (name, order) => {
  const errorAt = (delta) =>
    velocityError(
      new BlobSimulation({
        field: gaussian(),
        spacing: 0.04,
        kernel: kernels[name](delta),
        tolerance: 1e-12,
      }),
      gaussian(),
      [0.61, 0.13],
    ).linf;
  expect(convergenceStudy([0.2, 0.15], errorAt).order).toBeNear(order, { absolute: 0.5 });
});

test('blobs keep their invariants, and work with the common diagnostics and pictures', () => {
  const flow = new BlobSimulation({ field: perlman(), spacing: 0.1, kernel: nordmark(0.54) });
  const start = flow.invariants();
  expect(vorticityError(flow, perlman()).linf).toBeLessThan(2e-4);
  flow.advanceTo(4);
  for (const name of ['circulation', 'secondMoment', 'energy'])
    expect(flow.invariants()[name] / start[name]).toBeNear(1, { relative: 5e-4 });
  expect(start.enstrophy).toBeNear(Math.PI / 30, { relative: 4e-4 });
  expect(difference(flow, flow).velocity.l2).toBe(0);
  expect(vorticitySvg(flow, { width: 100, mesh: true, streamlines: 3 })).toContain('t = 4');
});

test('rezoning holds the error that shear would raise', { tags: 'long' }, () => {
  const [plain, ...rezoned] = [undefined, { every: 8 }, { growth: 1.25 }, { growth: 1.25, version: 2 }].map(
    (rezone) => {
      const flow = new BlobSimulation({ field: perlman(), spacing: 0.125, kernel: nordmark(0.6), rezone });
      flow.advanceTo(24);
      return velocityError(flow, perlman()).linf;
    },
  );
  for (const error of rezoned) expect(error).toBeLessThan(plain / 3);
});

test(
  'the desingularized method is second order, and beats point vortices once the lattice is sheared',
  { tags: 'long' },
  () => {
    const errorOf = (flow) => (flow.advanceTo(6), velocityError(flow, perlman()).l2);
    const { order, errors } = convergenceStudy([0.05, 0.025], (spacing) =>
      errorOf(new DesingularizedSimulation({ field: perlman(), spacing })),
    );
    expect(order).toBeGreaterThan(1.8);
    expect(errors[0]).toBeLessThan(
      errorOf(new BlobSimulation({ field: perlman(), spacing: 0.05, kernel: pointVortex() })),
    );
  },
);

test.each([
  [() => bealeMajda(3, 0.1), /order of a gaussian kernel must be one of 2, 4, 6, 8/],
  [() => krasny(0), /delta must be positive/],
  [() => blobVelocity([0, 0], [1, 2], pointVortex()), /circulations has length 2/],
  [() => blobVelocity([0, 0], [1], hald), /kernel, which a function/],
  [() => new BlobSimulation({ field: perlman(), spacing: 1e-5 }), /past the limit/],
  [() => new BlobSimulation({ field: perlman(), spacing: 0.2, rezone: {} }), /either every or growth/],
])('refuses %#', (call, message) => {
  expect(call).toThrow(message);
});

test('a pair of point vortices turns at Γ/πd², and can be drawn', () => {
  const flow = new BlobSimulation({
    points: [-0.5, 0, 0.5, 0],
    circulations: [1, 1],
    spacing: 0.1,
    kernel: pointVortex(),
    dt: 0.05,
  });
  flow.advanceTo(Math.PI ** 2 / 2);
  expect(largestDistance(flow.points, [0, -0.5, 0, 0.5])).toBeLessThan(1e-6);
  expect([...flow.vorticity([...flow.points.subarray(0, 2), 0, 0])]).toEqual([expect.closeTo(100), 0]);
  expect(vorticitySvg(flow, { mesh: true })).toMatch(/^<svg/);
});
