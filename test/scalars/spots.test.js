import { circleWall, gaussian, gridPoints, meshFromPoints, Simulation } from 'trivortex';
import { expect, test } from 'vitest';
import { largestDifference } from '../support/measures.js';

const spot = (a, b, radius) => (x, y) => Math.exp(-((x - a) ** 2 + (y - b) ** 2) / radius ** 2);
const sumOf =
  (spots, level = 0) =>
  (x, y) =>
    spots.reduce((sum, each) => sum + spot(...each)(x, y), level);
const valuesAt = (points, f) =>
  Array.from({ length: points.length / 2 }, (_, i) => f(points[2 * i], points[2 * i + 1]));
const slip = { walls: [circleWall({ radius: 0.5, nodes: 100 })], freestream: [1, 0], accuracy: 0.01 };
const noSlip = {
  walls: [circleWall({ radius: 0.5, noSlip: true })],
  freestream: [1, 0],
  viscosity: 0.025,
  accuracy: 0.05,
};

test.each([
  ['12 diameters upstream', slip, [[-12, 0, 1]]],
  [
    'near and very far',
    slip,
    [
      [-2, 1, 0.1],
      [-90, 30, 1],
    ],
  ],
  ['25 diameters behind a no-slip body', noSlip, [[25, 3, 1]]],
  ['of radius 0.005 in a vortex', { field: gaussian(), accuracy: 0.01 }, [[1.03, 0.37, 0.005]]],
  [
    'small beside a large one',
    { field: gaussian(), accuracy: 0.01 },
    [
      [-2, 0, 0.7],
      [1.03, 0.37, 0.01],
    ],
  ],
  [
    'in a periodic cell',
    { period: [6, 5], freestream: [1, 1], accuracy: 0.03 },
    [
      [1, 1, 0.4],
      [4.1, 3.3, 0.01],
    ],
  ],
])('a spot %s is found, kept and cheap', (_, options, spots) => {
  const flow = new Simulation({
    ...options,
    tracers: spots.flatMap(([x, y]) => [x, y]),
    remesh: { maxVertices: 2000 },
    scalars: { ink: { initial: sumOf(spots, 20) } },
  });
  for (const time of [0, 0.01, 0.02, 0.03]) {
    flow.advanceTo(time);
    expect(
      largestDifference(
        flow.scalar('ink', flow.tracers),
        spots.map(() => 21),
      ),
    ).toBeLessThan(2 * options.accuracy);
  }
  expect(flow.warnings).toEqual([]);
});

test('rounding is no pattern', () => {
  const ink = { initial: (x) => Math.sin(x) ** 2 + Math.cos(x) ** 2 };
  const flow = new Simulation({ accuracy: 0.01, scalars: { ink }, onWarning() {} });
  expect(flow.warnings).toEqual([expect.stringMatching(/is uniform/)]);
  expect(flow.vertexIds.length).toBeLessThan(200);
});

test('a spot that a given mesh or one period cannot hold warns, and a sum of images does not', () => {
  const warningsOf = (options, spots) =>
    new Simulation({ ...options, scalars: { ink: { initial: sumOf(spots) } }, onWarning() {} }).warnings;
  const mesh = meshFromPoints([0, 0, 1, 0, 1, 1, 0, 1], [0, 0, 0, 0]);
  expect(warningsOf({ mesh }, [[5, 0, 0.5]])).toEqual([expect.stringMatching(/miss most of scalars.ink/)]);
  const strip = { period: [4], accuracy: 0.1 };
  expect(
    warningsOf(strip, [
      [2, 0, 0.3],
      [-5, 0, 0.3],
    ]),
  ).toEqual([expect.stringMatching(/do not fit in one period/)]);
  expect(
    warningsOf(
      strip,
      [-2, 2, 6].map((x) => [x, 0, 0.3]),
    ),
  ).toEqual([]);
});

test('a pattern from a table that ends is still searched', () => {
  const rows = Array.from({ length: 2000 }, () => [0]);
  const initial = (x, y) => rows[Math.floor(y + 1000)][0] + spot(0, 0, 0.5)(x, y);
  const flow = new Simulation({ field: gaussian(), accuracy: 0.03, scalars: { ink: { initial } } });
  expect(flow.scalar('ink', [0, 0])[0]).toBeNear(1, { relative: 0.01 });
});

test.each([
  ['a vortex', 0.05, 0],
  ['a spot', 1e-4, 0.05],
])('the room that %s needs to diffuse leaves no hole in its neighbour', (_, viscosity, diffusivity) => {
  // The wide field's mesh reaches just past the small one on one side, so the small one's ring crosses it.
  const [small, wide] = [spot(-4, 0, 0.2), spot(0, 0, 1)];
  const [vorticity, dye] = diffusivity > 0 ? [wide, small] : [small, wide];
  const points = gridPoints({ bounds: [-4.8, -3.5, 3.5, 3.5], columns: 84, rows: 71 });
  const mesh = meshFromPoints(
    points,
    valuesAt(points, (x, y) => 1e-3 * vorticity(x, y)),
  );
  const flow = new Simulation({
    mesh,
    order: 4,
    dt: 1,
    viscosity,
    scalars: { dye: { initial: dye, diffusivity } },
    onWarning() {},
  });
  const { points: vertices } = flow.mesh;
  expect(vertices.length).toBeGreaterThan(points.length);
  const found =
    diffusivity > 0 ? flow.vorticity(vertices).map((value) => 1e3 * value) : flow.scalar('dye', vertices);
  expect(largestDifference(found, valuesAt(vertices, wide))).toBeLessThan(1e-3);
});

test.each([0.02, 0.2])(
  'a spot that spreads within a few steps keeps its accuracy, at a diffusivity of %s',
  (diffusivity) => {
    const accuracy = 0.01;
    const flow = new Simulation({
      field: gaussian(),
      scalars: { dye: { initial: spot(0, 0, 0.5), diffusivity } },
      accuracy,
    });
    flow.advanceTo(4);
    const growth = 1 + 64 * diffusivity;
    const probes = Array.from({ length: 60 }, (_, i) => (i >> 1) * (i & 1 ? 0.08 : 0.06));
    const found = flow.scalar('dye', probes).map((value) => value * growth);
    expect(largestDifference(found, valuesAt(probes, spot(0, 0, 0.5 * Math.sqrt(growth))))).toBeLessThan(
      accuracy / 2,
    );
  },
);
