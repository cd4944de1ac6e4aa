import fc from 'fast-check';
import { circleWall, ellipsePatch, rectangleWall, Simulation } from 'trivortex';
import { expect, test } from 'vitest';
import { hessiansOf } from '../../build/fem/reconstruction/hessian.js';
import { VertexQuadrature } from '../../build/fem/reconstruction/vertex-quadrature.js';
import { channel, internalWave, momentumMiss, risingThermal, thermalError } from '../support/heat.js';
import { noisyMesh, uniformPoints } from '../support/inputs.js';
import { largestSpeed, relativeError } from '../support/measures.js';

const { exp, PI, tanh } = Math;
const box = (options) => rectangleWall({ bounds: [-1, -1, 1, 1], fluid: 'inside', ...options });
const quiet = { onWarning() {} };

test('the fit gives the second derivatives of any quadratic, on a random mesh', () => {
  const mesh = noisyMesh(uniformPoints(60));
  const { sides } = new VertexQuadrature(mesh);
  const sampled = (f) => mesh.vorticity.map((_, v) => f(mesh.points[2 * v], mesh.points[2 * v + 1]));
  const coefficient = fc.double({ min: -3, max: 3, noNaN: true });
  fc.assert(
    fc.property(coefficient, coefficient, coefficient, (a, b, c) => {
      const values = sampled((x, y) => (a * x * x) / 2 + b * x * y + (c * y * y) / 2);
      const hessians = hessiansOf(mesh.triangles, sides, values, [
        sampled((x, y) => a * x + b * y),
        sampled((x, y) => b * x + c * y),
      ]);
      hessians.forEach((found, i) => expect(found).toBeNear([a, b, c][i % 3], { absolute: 1e-6 }));
    }),
    { numRuns: 20 },
  );
});

test('a thermal rises from rest as a spectral code has it, and gains the impulse of its buoyancy', () => {
  const { flow, error } = thermalError({ accuracy: 0.03, conserve: false });
  expect(error).toBeLessThan(0.01);
  expect(flow.invariants().impulse[1]).toBeNear((5 * PI) / 4, { relative: 0.01 });
  expect(flow.balances().energy).toBeLessThan(0.01);
  expect(flow.warnings).toEqual([]);
});

test('the buoyancies of two scalars add, whatever their levels and units', () => {
  const spot = (x, y) => exp(-4 * (x * x + (y + 1) ** 2));
  const scalars = {
    heat: { initial: (x, y) => 300 + 10 * spot(x, y), diffusivity: 0.002, buoyancy: [0.09, 0.12] },
    salt: { initial: (x, y) => 35 + spot(x, y), diffusivity: 0.002, buoyancy: [-0.3, -0.4] },
  };
  const [one, two] = [{}, { scalars }].map((options) => {
    const flow = risingThermal({ accuracy: 0.03, ...options }, [0.6, 0.8]);
    flow.advanceTo(1);
    return flow.velocity([0, -1, 0.5, -0.5, 1, 0]);
  });
  expect(relativeError(two, one)).toBeLessThan(0.005);
});

test.each([2, 3])('order %i has buoyancy too', { tags: 'long' }, (order) => {
  expect(thermalError({ accuracy: 0.01, order }).error).toBeLessThan(0.02);
});

test('a small wave on a stratification keeps its frequency in a channel', () => {
  const { flow, errorAfter } = internalWave({
    period: [2],
    walls: channel({ noSlip: false }),
    accuracy: 0.01,
  });
  expect(Math.max(errorAfter(0.25), errorAfter(0.5))).toBeLessThan(0.01);
  expect(flow.warnings).toEqual([]);
});

test('a curved stratification stays at rest, in long steps and without a warning', { tags: 'long' }, () => {
  const flow = new Simulation({
    walls: [box()],
    scalars: { heat: { initial: (x, y) => tanh(4 * y), buoyancy: [0, 1] } },
    accuracy: 0.01,
  });
  flow.advanceTo(10);
  expect(largestSpeed(flow.velocity([0.3, 0.1, -0.5, -0.2]))).toBeLessThan(1e-4);
  expect(flow.steps).toBeLessThan(50);
  expect(flow.warnings).toEqual([]);
});

test("a body in a stratification feels Archimedes' force, and the pressure is hydrostatic", () => {
  const flow = new Simulation({
    walls: [box(), circleWall({ radius: 0.3, center: [0, 0.2] })],
    scalars: { heat: { initial: (x, y) => 2 + y, buoyancy: [0, 1] } },
    accuracy: 0.03,
  });
  const [low, high] = flow.pressure([0.7, -0.5, 0.7, 0.5]);
  expect(high - low).toBeNear(2, { relative: 1e-3 });
  expect(flow.forces()[3]).toBeNear(-2.2 * PI * 0.09, { relative: 1e-3 });
});

test.each([
  ['the plane', {}],
  ['a cell', { period: [2, 2] }],
  ['a channel', { period: [2], walls: channel({ noSlip: false }) }],
  [
    'the plane with a free body',
    { walls: [circleWall({ center: [1.2, 1.1], radius: 0.15, density: 4, free: { x: {}, y: {} } })] },
  ],
])('the pressure of a buoyant flow keeps the momentum equation in %s', { tags: 'long' }, (_, options) => {
  const [buoyancy, initial] = [[0.4, 1], (x, y) => 3 + exp(-30 * ((x - 1) ** 2 + (y - 0.5) ** 2))];
  const flow = new Simulation({
    accuracy: 3e-3,
    viscosity: 0.003,
    scalars: { heat: { initial, buoyancy, diffusivity: 0.003 } },
    ...options,
  });
  flow.advanceTo(0.5);
  expect(momentumMiss(flow, [0.8, 0.4, 1.2, 0.7, 1.5, 0.5], 0.003, buoyancy)).toBeLessThan(3e-3);
});

test('a jump is meshed as a passive one is, and warns if nothing smooths it', () => {
  const [passive, buoyant] = [undefined, [0, 1]].map(
    (buoyancy) =>
      new Simulation({
        walls: [box()],
        scalars: { heat: { initial: (x) => Number(x < 0.1), buoyancy } },
        accuracy: 0.1,
        ...quiet,
      }),
  );
  expect(buoyant.vertexIds.length).toBe(passive.vertexIds.length);
  expect([passive.warnings, buoyant.warnings]).toEqual([
    [],
    [expect.stringMatching(/heat is buoyant and has a jump/)],
  ]);
});

const layers = (buoyancy) => ({ heat: { initial: (x, y) => y, buoyancy } });

test.each([
  [{ scalars: layers([0, 1]) }, /internal waves would fill the plane/],
  [{ scalars: layers([1, 1]), period: [1] }, /Make its buoyancy point along y/],
  [{ scalars: layers(1), walls: [box()] }, /scalars.heat.buoyancy/],
  [
    { scalars: layers([0, 1]), walls: [box()], patches: [ellipsePatch({ a: 0.2, b: 0.2 })] },
    /buoyancy cannot act on sharp patches/,
  ],
])('refuses %#', (options, message) => {
  expect(() => new Simulation(options)).toThrow(message);
});

test.each([
  ['a channel', { period: [2], walls: channel({ noSlip: false }) }],
  ['a disc', { walls: [circleWall({ fluid: 'inside' })] }],
])('a linear stratification stays at rest between slip walls, in %s', { tags: 'long' }, (_, options) => {
  const flow = new Simulation({ scalars: layers([0, 1]), accuracy: 0.01, ...options });
  flow.advanceTo(120);
  expect(largestSpeed(flow.velocity([0.3, 0.5, 0.6, 0.7]))).toBeLessThan(1e-6);
  expect(flow.vertexIds.length).toBeLessThan(600);
});

test('waves that sharpen on a curved slip wall earn a warning', { tags: 'long' }, () => {
  const scalars = { heat: { initial: (x, y) => y + 0.01 * x, buoyancy: [0, 1] } };
  const flow = new Simulation({
    walls: [circleWall({ fluid: 'inside' })],
    scalars,
    accuracy: 0.01,
    ...quiet,
  });
  flow.advanceTo(PI / Math.SQRT2);
  expect(flow.vorticity([0.3, 0.2])[0]).toBeNear(0.01 * Math.SQRT2, { relative: 0.005 });
  expect(flow.warnings).toEqual([]);
  flow.advanceTo(30);
  expect(flow.warnings).toContainEqual(expect.stringMatching(/finer than its panels/));
});
