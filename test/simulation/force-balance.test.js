import fc from 'fast-check';
import { circleWall, gaussian, rectangleWall, Simulation } from 'trivortex';
import { readCheckpoint, writeCheckpoint } from 'trivortex/io';
import { expect, test } from 'vitest';
import { startedAt, totalOf, withSample } from '../../build/numerics/sampled-integral.js';
import { scratchFolder } from '../support/files.js';
import { startedCylinder } from '../support/walls.js';

const file = scratchFolder();

/** Makes the flow's loads wrong by a factor, as a fault in them would. */
function withWrongLoads(flow, factor) {
  const { domain } = flow;
  const loads = domain.loads.bind(domain);
  domain.loads = (...given) =>
    loads(...given).map((load) => ({ ...load, force: load.force.map((part) => factor * part) }));
  return flow;
}

test('samples at any times integrate a cubic exactly', () => {
  const gaps = fc.array(fc.double({ min: 0.5, max: 1.5, noNaN: true }), { minLength: 3, maxLength: 12 });
  const sampleAt = (time) => ({ time, values: [1 - 2 * time + time ** 3] });
  fc.assert(
    fc.property(gaps, (intervals) => {
      let time = 0;
      const integral = intervals.reduce(
        (sum, gap) => withSample(sum, sampleAt((time += gap))),
        startedAt(sampleAt(0)),
      );
      expect(totalOf(integral)[0]).toBeNear(time - time ** 2 + time ** 4 / 4, { relative: 1e-10 });
    }),
  );
});

test('only bodies in the open plane have a balance of force', () => {
  const field = gaussian({ radius: 0.2 });
  const box = rectangleWall({ bounds: [-1, -1, 1, 1], fluid: 'inside' });
  for (const walls of [[], [box]])
    expect(new Simulation({ field, walls, accuracy: 0.1 }).balances()).not.toHaveProperty('force');
  expect(startedCylinder(40, { accuracy: 0.1 }).balances().force).toBe(0);
});

test('a vortex that passes a lifting slip body keeps it, wherever they are', () => {
  const flow = new Simulation({
    walls: [circleWall({ center: [300, -200], circulation: 1, nodes: 100 })],
    field: gaussian({ center: [298, -198.3], radius: 0.2, circulation: 2 }),
    freestream: [1, 0],
    accuracy: 0.01,
  });
  flow.advanceTo(2.5);
  expect(flow.balances().force).toBeGreaterThan(0);
  expect(flow.balances().force).toBeLessThan(0.003);
});

test('circulation that a distant vortex loses to long steps is not taken for a force', () => {
  const flow = new Simulation({
    walls: [circleWall({ nodes: 100 })],
    field: gaussian({ center: [-3, 6], radius: 0.3, circulation: 2 }),
    freestream: [1, 0],
    accuracy: 0.01,
    dt: 0.2,
    onWarning() {},
  });
  flow.advanceTo(8);
  expect(flow.balances().circulation).toBeGreaterThan(1e-3);
  expect(flow.balances().force).toBeLessThan(0.02);
});

test('loads that are a tenth too large show in it, and warn', () => {
  const options = { walls: [circleWall({ circulation: 2, nodes: 100 })], freestream: [1, 0], onWarning() {} };
  const [right, wrong] = [1, 1.1].map((factor) => withWrongLoads(new Simulation(options), factor));
  for (const flow of [right, wrong]) flow.advanceTo(2);
  expect(right.balances().force).toBeLessThan(1e-4);
  expect(right.warnings).toEqual([]);
  expect(wrong.balances().force).toBeNear(0.1 / 1.1, { relative: 0.01 });
  expect(wrong.warnings).toEqual([
    expect.stringMatching(/force on the bodies has missed the change of impulse by 9\.1%/),
  ]);
});

test(
  'a no-slip cylinder keeps it, through a checkpoint, and new vorticity starts it afresh',
  { tags: 'long' },
  () => {
    const flow = startedCylinder(40, { accuracy: 0.03 }, { nodes: 100 });
    flow.advanceTo(1);
    writeCheckpoint(file('cylinder.bin'), flow);
    const { flow: resumed } = readCheckpoint(file('cylinder.bin'));
    for (const each of [flow, resumed]) each.advanceTo(1.6);
    expect(flow.balances().force).toBeGreaterThan(0);
    expect(flow.balances().force).toBeLessThan(0.02);
    expect(resumed.balances()).toEqual(flow.balances());
    flow.add({ field: gaussian({ center: [0, 5], peak: 0.01 }) });
    expect(flow.balances().force).toBe(0);
  },
);

test('a wake that fades keeps it', { tags: 'long' }, () => {
  const flow = startedCylinder(20, { accuracy: 0.05 }, { nodes: 100 });
  flow.advanceTo(60);
  // The sponge starts at x = 41, and the wake is well into it.
  expect(Math.abs(flow.vorticity([46, 3])[0])).toBeGreaterThan(0.005);
  expect(flow.balances().force).toBeLessThan(0.03);
  expect(flow.warnings).toEqual([]);
});

test.each([
  ['turns', { motion: (t) => ({ angle: 0.1 * (1 - Math.cos(t)) }) }],
  ['slides', { speedInTime: (t) => 0.1 * Math.sin(t) }],
])(
  'a circle that only %s, from rest and back to it, keeps it without a force',
  { tags: 'long' },
  (_, drive) => {
    const flow = new Simulation({
      walls: [circleWall({ noSlip: true, ...drive })],
      viscosity: 0.1,
      accuracy: 0.01,
    });
    flow.advanceTo(Math.PI);
    expect(Math.hypot(...flow.wallLoads()[0].force)).toBeLessThan(1e-3);
    expect(flow.balances().force).toBeGreaterThan(0);
    expect(flow.balances().force).toBeLessThan(1e-3);
    expect(flow.warnings).toEqual([]);
  },
);

test.each([
  ['stops turning abruptly', { motion: (t) => ({ angle: 0.01 * Math.min(t, 2) }) }],
  [
    'has stopped sliding before the first sample',
    { speedInTime: (t) => 0.1 * Math.sin((Math.PI * Math.min(t, 2)) / 2) ** 2 },
  ],
])('a circle that %s keeps it without a force', { tags: 'long' }, (_, drive) => {
  const flow = new Simulation({
    walls: [circleWall({ noSlip: true, ...drive })],
    viscosity: 0.1,
    accuracy: 0.01,
  });
  flow.advanceTo(20);
  expect(Math.hypot(...flow.wallLoads()[0].force)).toBeLessThan(1e-3);
  expect(flow.balances().force).toBeGreaterThan(0);
  expect(flow.balances().force).toBeLessThan(0.01);
  expect(flow.warnings).toEqual([]);
});
