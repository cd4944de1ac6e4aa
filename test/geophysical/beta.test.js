import {
  circleWall,
  ellipsePatch,
  gaussian,
  polynomialVortex,
  rectangleWall,
  Simulation,
  superpose,
} from 'trivortex';
import { readCheckpoint, writeCheckpoint } from 'trivortex/io';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/files.js';
import { basinMode, driftError, rossbyWave, spectralRunError } from '../support/geophysical.js';
import { channel } from '../support/heat.js';
import { mapPoints } from '../support/inputs.js';
import { relativeError } from '../support/measures.js';

const { cos, exp, PI, sin } = Math;
const file = scratchFolder();
const model = { beta: 0.3, deformationRadius: 1 };
const probes = [0, 0.5, -1, 0, -3, 1, 2, -1];

function after(time, options) {
  const flow = new Simulation({ accuracy: 0.03, ...model, ...options });
  flow.advanceTo(time);
  return flow;
}

test('a cyclone drifts as in a spectral run, and its mesh grows with its waves', () => {
  const { flow, error } = driftError({ accuracy: 0.01, conserve: false });
  expect(error).toBeLessThan(3e-3);
  expect(flow.bounds[0]).toBeLessThan(-15);
  expect(Math.max(...Object.values(flow.balances()))).toBeLessThan(3e-3);
  expect(flow.warnings).toEqual([]);
});

test.each(['strip', 'cell', 'long waves', 'distant vortices'])(
  '%s agrees with a spectral run',
  { tags: 'long' },
  (name) => {
    expect(spectralRunError(name, { accuracy: 0.01 }).error).toBeLessThan(5e-3);
  },
);

test.each([undefined, 1])('a Rossby wave has its frequency at a radius of %s', (deformationRadius) => {
  const { frequency, exact } = rossbyWave({ deformationRadius, periods: 0.25, accuracy: 0.01 });
  expect(frequency).toBeNear(exact, { relative: 1e-3 });
});

test('a basin keeps its mode, and its walls feel the Coriolis force', () => {
  const { flow, period, error, force } = basinMode({ accuracy: 3e-3 });
  flow.advanceTo(period / 4);
  expect(error()).toBeLessThan(3e-3);
  expect(flow.forces()[1]).toBeNear(force(), { relative: 3e-3 });
  expect(flow.balances().enstrophy).toBeLessThan(1e-3);
  expect(() => flow.pressure([0.5, 0.5])).toThrow(/beta has no pressure/);
});

test('a channel carries its Rossby wave with its stream', () => {
  const field = { bounds: [0, 0, 2, 1], vorticity: (x, y) => 0.1 * cos(PI * x) * sin(PI * y) };
  const flow = new Simulation({
    field,
    period: [2],
    walls: channel({ noSlip: false }),
    freestream: [0.02, 0],
    beta: 1,
    accuracy: 0.01,
  });
  flow.advanceTo(10);
  const way = 10 * (0.02 - 1 / (2 * PI * PI));
  expect(flow.vorticity([way + 0.3, 0.5])[0]).toBeNear(field.vorticity(0.3, 0.5), { relative: 5e-3 });
});

test('a stream in any direction only carries the flow', () => {
  const [still, carried] = [
    [0, 0],
    [0.5, -1],
  ].map((freestream) => after(3, { field: gaussian(), freestream }));
  const found = carried.velocity(mapPoints(probes, (x, y) => [x + 1.5, y - 3]));
  expect(
    relativeError(
      mapPoints(found, (u, v) => [u - 0.5, v + 1]),
      still.velocity(probes),
    ),
  ).toBeLessThan(3e-3);
});

test('a dye that starts as ω + βy stays equal to it', () => {
  const scalars = { total: { initial: (x, y) => exp(-x * x - y * y) + 0.3 * y } };
  const flow = after(4, { field: gaussian(), scalars });
  const expected = flow.vorticity(probes).map((value, i) => value + 0.3 * probes[2 * i + 1]);
  expect(relativeError(flow.scalar('total', probes), expected)).toBeLessThan(0.01);
});

test('a patch radiates as a steep field does', { tags: 'long' }, () => {
  const steep = {
    bounds: [-2, -2, 2, 2],
    vorticity: (x, y) => (1 - Math.tanh(15 * (x * x + y * y - 1))) / 2,
  };
  const [sharp, smooth] = [{ patches: [ellipsePatch({ a: 1, b: 1 })] }, { field: steep }].map((options) =>
    after(3, options),
  );
  const far = probes.slice(4);
  expect(relativeError(sharp.velocity(far), smooth.velocity(far))).toBeLessThan(0.02);
  expect(sharp.balances().energy).toBeLessThan(1e-3);
  expect(sharp.warnings).toEqual([]);
});

test('a vortex that is added far away radiates from its first step', () => {
  const faint = polynomialVortex({ power: 4, center: [30, 0], peak: 1e-6 });
  const added = after(0, { field: faint });
  added.add({ field: gaussian() });
  added.advanceTo(3);
  expect(
    relativeError(added.velocity(probes), after(3, { field: superpose(faint, gaussian()) }).velocity(probes)),
  ).toBeLessThan(0.01);
});

test('a forcing starts waves from rest, and the centroid of what it makes goes west at βR²', () => {
  const forcing = { vorticity: { rate: ({ x, y }) => exp(-x * x - y * y), bounds: [-4, -4, 4, 4] } };
  const { circulation, impulse } = after(2, { forcing, accuracy: 0.01 }).invariants();
  // The source's mean age is 1.
  expect(-impulse[1] / circulation).toBeNear(-0.3, { relative: 0.02 });
});

test('waves much wider than the vortex keep its circulation and energy', () => {
  const flow = new Simulation({
    field: gaussian({ peak: 2 }),
    beta: 1,
    deformationRadius: 30,
    accuracy: 0.03,
  });
  const { circulation, energy } = flow.invariants();
  flow.advanceTo(1);
  expect(flow.invariants().circulation).toBeNear(circulation, { relative: 0.005 });
  expect(flow.invariants().energy).toBeNear(energy, { relative: 0.015 });
});

test('waves that are too stiff are refused in a flow that starts from rest', () => {
  const forcing = { vorticity: { rate: ({ x, y }) => exp(-x * x - y * y), bounds: [-4, -4, 4, 4] } };
  expect(() => after(1, { forcing, deformationRadius: 1e4, accuracy: 0.1 })).toThrow(/Rossby waves' rate/);
});

test('layers without end fill the mesh that grows with the waves', () => {
  const flow = after(1, {
    field: gaussian(),
    beta: 5,
    scalars: { dye: { initial: (x, y) => Math.sin(y / 3) } },
    accuracy: 0.03,
  });
  // The fluid has not moved so far from the vortex.
  const y = 0.8 * flow.bounds[3];
  expect(flow.scalar('dye', [0, y])[0]).toBeCloseTo(Math.sin(y / 3), 1);
});

test('a flow goes on from its checkpoint bit for bit on other threads', () => {
  const flow = after(1, { field: gaussian(), viscosity: 0.01, drag: 0.1, accuracy: 0.1, threads: 1 });
  writeCheckpoint(file('drift'), flow);
  const resumed = readCheckpoint(file('drift'), { threads: 2 }).flow;
  for (const each of [flow, resumed]) each.advanceTo(3);
  expect(resumed.velocity(probes)).toEqual(flow.velocity(probes));
  expect(resumed.balances()).toEqual(flow.balances());
});

test('without remeshing, waves that reach the edge of the mesh earn a warning', () => {
  const flow = after(1, { field: polynomialVortex({ power: 4 }), remesh: false, onWarning() {} });
  expect(flow.warnings).toContainEqual(
    expect.stringMatching(/beta acts at the edge of the mesh.*Give accuracy/),
  );
});

const box = rectangleWall({ bounds: [-5, -5, 5, 5], fluid: 'inside' });
test.each([
  [{ beta: NaN }, /beta/],
  [{ beta: 1 }, /beta needs a deformationRadius in the open plane/],
  [{ beta: 1, deformationRadius: 1e6 }, /Rossby waves' rate .* times the vortices' own/],
  [{ beta: 1, walls: [circleWall({ center: [9, 0] })] }, /must close the fluid in/],
  [{ beta: 1, walls: [{ ...box, motion: (t) => ({ x: t }) }] }, /cannot have a motion/],
  [{ ...model, patches: [ellipsePatch({ a: 1, b: 1 })], remesh: false }, /need a mesh with remeshing/],
])('refuses case %#', (options, message) => {
  expect(() => new Simulation({ field: gaussian(), accuracy: 0.1, ...options })).toThrow(message);
});
