import {
  circleWall,
  ellipsePatch,
  gaussian,
  lambDipole,
  meshFromPoints,
  Simulation,
  superpose,
} from 'trivortex';
import { expect, test } from 'vitest';
import { circleOf, mapPoints, uniformPoints } from '../support/inputs.js';
import { relativeError } from '../support/measures.js';
import { largestMiss, woundDye } from '../support/periodic.js';

const blob = (x, y) => Math.exp(-2 * ((x - 0.8) ** 2 + y * y));
const probes = uniformPoints(300).map((value) => 2 * value);

test('an added vortex is as one that was there from the start, and leaves a dye as it is', () => {
  const [first, second] = [
    gaussian({ radius: 0.5 }),
    gaussian({ center: [4, 1], radius: 0.1, circulation: -1 }),
  ];
  const flow = new Simulation({ field: first, accuracy: 0.01, scalars: { dye: { initial: blob } } });
  flow.advanceTo(1);
  flow.add({ field: second, tracers: [4, 1] });
  const points = [...probes, 4.1, 1];
  const sum = mapPoints(points, (x, y) =>
    first.velocity(x, y).map((value, k) => value + second.velocity(x, y)[k]),
  );
  expect(relativeError(flow.velocity(points), sum)).toBeLessThan(3e-3);
  expect(largestMiss(flow.scalar('dye', probes), probes, woundDye(blob, first, 1))).toBeLessThan(0.02);
  flow.advanceTo(1.3);
  expect(flow.vorticity(flow.tracers)[0]).toBeNear(-100 / Math.PI, { relative: 0.01 });
  expect(flow.balances().energy).toBeLessThan(0.01);
  expect(flow.warnings).toEqual([]);
});

test('a flow without a mesh takes a field and a patch, and a failed addition leaves no trace', () => {
  const flow = new Simulation({ walls: [circleWall({ nodes: 100 })], accuracy: 0.03 });
  const vortex = gaussian({ center: [3, 0], radius: 0.3, circulation: 1 });
  expect(() => flow.add({ field: vortex, tracers: [0, 0] })).toThrow(/inside a body/);
  expect(flow.invariants().circulation).toBe(0);
  flow.add({
    field: vortex,
    patches: [ellipsePatch({ a: 0.2, b: 0.2, center: [-3, 0], vorticity: 1 / 0.04 / Math.PI })],
  });
  flow.advanceTo(0.2);
  expect(flow.invariants().circulation).toBeNear(2, { relative: 0.01 });
});

test('a flow that starts empty keeps the remeshing that was asked for, and shortens its default step', () => {
  const field = gaussian({ radius: 0.2, circulation: 5 });
  const fixed = new Simulation({ patches: [], remesh: false, accuracy: 0.03 });
  const viscous = new Simulation({ patches: [], viscosity: 0.01 });
  for (const flow of [fixed, viscous]) flow.add({ field });
  const ids = fixed.vertexIds;
  fixed.advanceTo(0.5);
  expect(fixed.vertexIds).toEqual(ids);
  expect(viscous.dt).toBeLessThan(0.51 / field.vorticity(0, 0));
  const limited = new Simulation({ patches: [], remesh: { maxVertices: 50 }, accuracy: 0.03 });
  expect(() => limited.add({ field })).toThrow(/maxVertices is 50/);
});

test('an addition that would spoil the flow is refused, and the flow goes on', () => {
  const mesh = meshFromPoints([0, 0, 1, 0, 1, 1, 0, 1], [1, 1, 1, 1]);
  const square = new Simulation({ mesh, onWarning() {} });
  expect(() => square.add({ field: gaussian({ center: [10, 0] }) })).toThrow(/fenceMesh/);
  const disc = (a, y) => ellipsePatch({ a, b: a, center: [0, y] });
  const strip = new Simulation({ patches: [disc(0.1, 0)], period: [1] });
  expect(() => strip.add({ patches: [disc(0.1, 1000)] })).toThrow(/spans about 1000 periods/);
  expect(() => strip.add({ patches: [disc(300, 0)] })).toThrow(/Check its units/);
  strip.step();
  expect(strip.patches).toHaveLength(1);
});

test('beside a no-slip wall, the balances after an addition do not depend on how late it came', () => {
  const flow = new Simulation({
    walls: [circleWall({ noSlip: true })],
    freestream: [1, 0],
    viscosity: 0.1,
    accuracy: 0.1,
  });
  flow.advanceTo(0.3);
  flow.add({ field: gaussian({ center: [-3, 0], radius: 0.5 }) });
  flow.advanceTo(0.6);
  const record = flow.record();
  record.clock.time += 100;
  record.own.baseline.time += 100;
  const later = Simulation.revive(record, {});
  expect(later.balances().enstrophy).toBeNear(flow.balances().enstrophy, { relative: 1e-6 });
});

const dipole = lambDipole({ radius: 0.3, center: [0.3, 0] });
const tank = { walls: [circleWall({ fluid: 'inside', noSlip: true })], viscosity: 0.005, accuracy: 0.02 };
const pair = superpose(...[-0.6, 0.6].map((x) => gaussian({ center: [x, 0], radius: 0.4 })));

test.each([
  ['a no-slip container', tank, dipole, 0.15, 0.85],
  [
    'a viscous slip wall',
    {
      walls: [circleWall({ nodes: 100 })],
      viscosity: 0.01,
      accuracy: 0.01,
      scalars: { dye: { initial: blob } },
    },
    gaussian({ center: [1.3, 0], radius: 0.3, circulation: 2 }),
    0.5,
    1.2,
  ],
  [
    'an empty field',
    { field: { vorticity: () => 0, bounds: [-1, -1, 1, 1] }, accuracy: 0.01 },
    pair,
    12,
    0.7,
  ],
])(
  'vorticity that is added to %s moves as a first field does',
  { tags: 'long' },
  (_, options, field, time, radius) => {
    const [first, later] = [{ field }, { onWarning() {} }].map(
      (own) => new Simulation({ ...options, ...own }),
    );
    later.add({ field });
    for (const flow of [first, later]) flow.advanceTo(time);
    const points = circleOf(20, radius);
    expect(relativeError(later.velocity(points), first.velocity(points))).toBeLessThan(0.005);
  },
);

test(
  'finer walls take over a running flow, its dye and its tracers, also after a checkpoint',
  { tags: 'long' },
  () => {
    const flow = new Simulation({
      ...tank,
      walls: [circleWall({ fluid: 'inside', noSlip: true, speed: 0.1 })],
      scalars: { dye: { initial: (x, y) => x + y * y } },
      tracers: [0.999, 0],
    });
    flow.advanceTo(1);
    const points = [1, 0.97, 0.5].flatMap((radius) => [...circleOf(20, radius)]);
    const firstRowOf = () => flow.record().own.noSlip.firstRows[0];
    const [dye, old, firstRow] = [flow.scalar('dye', points), flow.vorticity(points), firstRowOf()];
    const copy = Simulation.revive(structuredClone(flow.record()), {});
    for (const each of [flow, copy]) each.add({ field: dipole });
    expect(firstRowOf()).toBeLessThan(firstRow / 3);
    expect(relativeError(flow.scalar('dye', points), dye)).toBeLessThan(0.002);
    const sum = old.map((value, i) => value + dipole.vorticity(points[2 * i], points[2 * i + 1]));
    expect(relativeError(flow.vorticity(points).slice(0, 40), sum.slice(0, 40))).toBeLessThan(0.01);

    const again = Simulation.revive(structuredClone(copy.record()), {});
    for (const each of [flow, again]) each.advanceTo(1.03);
    expect(again.velocity(points)).toEqual(flow.velocity(points));
    expect(flow.warnings).toEqual([]);
  },
);

test('the end of a wake moves behind a vortex that is added there', { tags: 'long' }, () => {
  const flow = new Simulation({
    walls: [circleWall({ radius: 0.5, noSlip: true })],
    freestream: [1, 0],
    viscosity: 0.025,
    accuracy: 0.05,
  });
  flow.advanceTo(0.1);
  flow.add({ field: gaussian({ center: [30, 0], radius: 1, peak: 1 }) });
  flow.advanceTo(1.1);
  expect(flow.vorticity([31, 0])[0]).toBeNear(1 / 1.1, { relative: 0.01 });
});
