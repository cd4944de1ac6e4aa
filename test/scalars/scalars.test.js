import { circleWall, gaussian, gridPoints, lambOseen, rectangleWall, Simulation } from 'trivortex';
import { expect, test } from 'vitest';
import { circleOf, mapPoints, uniformPoints } from '../support/inputs.js';
import { largestDistance } from '../support/measures.js';
import { largestMiss, woundDye } from '../support/periodic.js';

const blob = (x, y) => Math.exp(-2 * ((x - 0.8) ** 2 + y * y));
const probes = uniformPoints(300).map((value) => 2 * value);
const missOf = (flow, name, exact, points = probes) => largestMiss(flow.scalar(name, points), points, exact);

test.each([2, 3, 4])(
  'at order %i a vortex winds a dye, and carries one that lies far outside its bounds',
  (order) => {
    const vortex = gaussian();
    const far = (x, y) => 300 + blob(x - 20, y);
    const flow = new Simulation({
      field: vortex,
      order,
      accuracy: 0.03,
      scalars: { dye: { initial: blob }, far: { initial: far } },
    });
    flow.advanceTo(4);
    expect(missOf(flow, 'dye', woundDye(blob, vortex, 4))).toBeLessThan(0.05);
    expect(
      missOf(
        flow,
        'far',
        woundDye(far, vortex, 4),
        mapPoints(probes, (x, y) => [x + 21, y]),
      ),
    ).toBeLessThan(0.03);
    expect([...flow.scalar('far', [0, 1e6]), ...flow.warnings]).toEqual([300]);
  },
);

test('each dye diffuses at its own rate, in a stream without vorticity', () => {
  const scalars = { slow: { initial: blob, diffusivity: 0.01 }, fast: { initial: blob, diffusivity: 0.2 } };
  const flow = new Simulation({ freestream: [0, 0.5], accuracy: 0.01, scalars });
  flow.advanceTo(2);
  for (const [name, { diffusivity: viscosity }] of Object.entries(scalars)) {
    const exact = lambOseen({ center: [0.8, 1], radius: Math.sqrt(0.5), viscosity });
    expect(missOf(flow, name, (x, y) => exact.vorticity(x, y, 2))).toBeLessThan(0.01);
  }
});

test('a dye that spreads far keeps its shape, on a mesh that grows with it and no faster', () => {
  const flow = new Simulation({ accuracy: 0.03, scalars: { dye: { initial: blob, diffusivity: 0.5 } } });
  const first = flow.vertexIds.length;
  flow.advanceTo(24.75);
  const points = probes.map((value) => 10 * value);
  const exact = (x, y) => Math.exp(-((x - 0.8) ** 2 + y * y) / 50) / 100;
  expect(100 * missOf(flow, 'dye', exact, points)).toBeLessThan(2 * 0.03);
  expect(flow.vertexIds.length).toBeLessThan(2 * first);
  expect(Math.max(...flow.mesh.points)).toBeLessThan(100);
});

test('a step of dye in a strip spreads, and keeps its two levels', () => {
  const heat = { initial: (x, y) => Math.sign(y), diffusivity: 0.1 };
  const flow = new Simulation({ period: [2], accuracy: 0.03, scalars: { heat } });
  flow.advanceTo(2.5);
  const values = flow.scalar('heat', [0, 0.5, 7, -1, 0, 1e3, 0, -1e3]);
  // erf(y)
  expect(largestDistance(values, [0.5205, -0.8427, 1, -1])).toBeLessThan(0.03);
});

test('no dye diffuses through a wall', () => {
  const mode = (x, y) => 2 + Math.cos(x) * Math.cos(y);
  const flow = new Simulation({
    walls: [rectangleWall({ bounds: [0, 0, Math.PI, Math.PI], fluid: 'inside', nodes: 100 })],
    scalars: { heat: { initial: mode, diffusivity: 0.25 } },
    accuracy: 0.01,
  });
  flow.advanceTo(1);
  const points = [...gridPoints({ bounds: [0, 0, Math.PI, Math.PI], columns: 9, rows: 9 }), 0, 0, 1, 0];
  expect(missOf(flow, 'heat', (x, y) => 2 + (mode(x, y) - 2) * Math.exp(-0.5), points)).toBeLessThan(0.01);
});

test.each([
  ['slip', {}, {}],
  ['no-slip', { noSlip: true, speed: 1 }, { viscosity: 0.01 }],
])('a dye turns with the fluid along a %s wall', (_, wall, options) => {
  const initial = (x, y) => Math.sin(2 * x + y);
  const flow = new Simulation({
    field: { vorticity: () => 2, bounds: [-2, -2, 2, 2] },
    walls: [circleWall({ fluid: 'inside', nodes: 100, ...wall })],
    scalars: { dye: { initial } },
    accuracy: 0.02,
    ...options,
  });
  flow.advanceTo(Math.PI / 2);
  const points = [1, 0.97, 0.5].flatMap((radius) => [...circleOf(20, radius)]);
  expect(missOf(flow, 'dye', (x, y) => initial(y, -x), points)).toBeLessThan(0.03);
});

test.each([
  [{ initial: blob }, /by name, as \{ dye/],
  [{ dye: blob }, /scalars.dye takes an object/],
  [{ dye: { initial: 1 } }, /scalars.dye.initial must be a function/],
  [{ dye: { initial: () => NaN } }, /scalars.dye.initial at \(/],
  [{ dye: { initial: blob, diffusivity: -1 } }, /diffusivity must be from 0/],
  [{ pressure: { initial: blob } }, /cannot be named "pressure"/],
])('refuses %#', (scalars, message) => {
  expect(() => new Simulation({ field: gaussian(), accuracy: 0.1, scalars })).toThrow(message);
});

test('a dye that is not found warns, and a wrong name is refused', () => {
  const flow = new Simulation({
    accuracy: 0.1,
    scalars: { ink: { initial: (x, y) => blob(x - 1e4, y) } },
    onWarning() {},
  });
  expect(flow.warnings).toEqual([expect.stringMatching(/scalars.ink is uniform.*bounds/)]);
  expect(() => flow.scalar('dye', [0, 0])).toThrow(/must be one of "ink"/);
});

test.each([
  ['beside a strip', [10], [-3, 0], undefined],
  ['beside a cell, within bounds', [6, 5], [-20, 9], [-21, 8, -19, 10]],
  ["on a cell's corner", [6, 5], [0, 0], undefined],
])('a spot of dye %s is there whole', (_, period, [x0, y0], bounds) => {
  const initial = (x, y) => Math.exp(-9 * ((x - x0) ** 2 + (y - y0) ** 2));
  const flow = new Simulation({ period, accuracy: 0.03, scalars: { dye: { initial, bounds } } });
  const points = mapPoints(probes, (x, y) => [x0 + x / 3, y0 + y / 3]);
  expect(missOf(flow, 'dye', initial, points)).toBeLessThan(0.02);
  expect(flow.warnings).toEqual([]);
});

test('without remeshing, accuracy still gives a dye its first vertices', () => {
  const flow = new Simulation({ remesh: false, accuracy: 0.01, scalars: { dye: { initial: blob } } });
  expect(missOf(flow, 'dye', blob)).toBeLessThan(0.01);
});
