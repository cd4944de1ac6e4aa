import fc from 'fast-check';
import { circleWall, ellipsePatch, ellipseWall, flatWall, gaussian, Simulation, superpose } from 'trivortex';
import { readCheckpoint, readWall, writeCheckpoint } from 'trivortex/io';
import { vorticitySvg } from 'trivortex/render';
import { expect, test } from 'vitest';
import { loopsOf } from '../../build/geometry/loops.js';
import { distanceToSide } from '../../build/geometry/polygon.js';
import { Sides } from '../../build/geometry/sides.js';
import { streamOfImages, velocityOfImages } from '../../build/geometry/vortex-row.js';
import { scratchFolder, textOf } from '../support/files.js';
import { channel, momentumMiss, startError, wavyWall } from '../support/heat.js';
import { relativeError } from '../support/measures.js';

const { cos, exp, PI, sin, tanh } = Math;
const file = scratchFolder();
const between = (min, max) => fc.double({ min, max, noNaN: true });
const slip = channel({ noSlip: false });
const floor = flatWall({ y: 0, fluid: 'above' });

test("a vortex's images have the velocity of their direct sum, and of their stream function", () => {
  fc.assert(
    fc.property(between(-0.6, 0.6), between(-2, 2), between(0, 2 * PI), (x, y, angle) => {
      const [alongX, alongY, count, h] = [cos(angle), sin(angle), 4000, 1e-5];
      let sum = 0;
      for (let k = -count; k <= count; k++)
        if (k !== 0) sum += ((x - k) * alongY - y * alongX) / (2 * PI * ((x - k) ** 2 + y * y));
      const found = velocityOfImages(x, y, 1, alongX, alongY);
      const [left, right] = [h, -h].map((way) => streamOfImages(x - way * alongY, y + way * alongX, 1));
      expect(found).toBeNear(sum, { absolute: 1e-3 });
      expect(found).toBeNear((left - right) / (2 * h), { absolute: 1e-4 });
    }),
    { numRuns: 50 },
  );
});

test('periodic sides are as near as their nearest copy, and a point above a wall is on one side of it', () => {
  const { points } = wavyWall(2, 0.3, 0);
  const sides = new Sides(loopsOf([points.slice(0, -2)], 2));
  fc.assert(
    fc.property(between(-9, 9), between(-0.6, 0.6), (x, y) => {
      const inCell = x - 2 * Math.floor(x / 2);
      const distances = [-2, 0, 2].flatMap((shift) =>
        Array.from({ length: 128 }, (_, a) => distanceToSide(points, a, a + 1, inCell + shift, y)),
      );
      expect(sides.leastDistance(x, y, 0.4)).toBeNear(Math.min(0.4, ...distances), { absolute: 1e-12 });
      const height = y - 0.3 * cos(PI * x);
      if (Math.abs(height) > 1e-3) expect(sides.windingAt(x, y, [1]) === 0).toBe(height > 0);
    }),
  );
});

test('a floor acts as the mirror image of a vortex, and its stream passes far above', () => {
  const vortexAt = (side) => gaussian({ center: [1.9, 0.5 * side], radius: 0.12, peak: 10 * side });
  const options = { period: [2], freestream: [0.3, 0], accuracy: 0.01 };
  const [walled, mirrored] = [
    { field: vortexAt(1), walls: [floor] },
    { field: superpose(vortexAt(1), vortexAt(-1)) },
  ].map((own) => {
    const flow = new Simulation({ ...options, ...own });
    flow.advanceTo(1);
    return flow.velocity([0.3, 0.1, 0.5, 0.6, -3, 1, 0, 9]);
  });
  expect(relativeError(walled, mirrored)).toBeLessThan(2e-3);
});

test('a patch and a tracer drift along a channel as the images of a point vortex make them', () => {
  const [radius, y] = [0.05, 0.25];
  const patches = [ellipsePatch({ a: radius, b: radius, center: [7.99, y], vorticity: 20 })];
  const flow = new Simulation({
    period: [8],
    walls: slip,
    freestream: [0, 0],
    patches,
    tracers: [7.99, y],
    accuracy: 0.01,
  });
  flow.advanceTo(0.5);
  expect((flow.unwrappedTracers[0] - 7.99) / 0.5).toBeNear((20 * PI * radius ** 2) / 4 / Math.tan(PI * y), {
    relative: 0.01,
  });
});

test('a stream over a low wavy wall has the speed and the pressure of linear theory', () => {
  const path = file(
    'wall.csv',
    textOf([['x', 'y'], ...Array.from({ length: 64 }, (_, i) => [i / 32, 0.002 * cos((PI * i) / 32)])], ','),
  );
  const flow = new Simulation({
    period: [2],
    freestream: [1, 0],
    walls: [readWall(path, { fluid: 'above' })],
  });
  const excess = 0.002 * PI * exp(-0.2 * PI);
  expect(flow.velocity([4, 0.2])[0] - 1).toBeNear(excess, { relative: 0.01 });
  expect(flow.pressure([4, 0.2])[0]).toBeNear(-excess, { relative: 0.02 });
});

test('a cascade turns the stream by its circulation, wherever the cell is cut', () => {
  for (const center of [
    [0, 0],
    [0.9, 0],
    [-7.3, 0],
  ]) {
    const flow = new Simulation({
      period: [1],
      freestream: [0, 2],
      walls: [circleWall({ radius: 0.3, center, circulation: 1 })],
    });
    expect(relativeError(flow.velocity([0, -5, 0, 5]), [0.5, 2, -0.5, 2])).toBeLessThan(1e-4);
    expect(relativeError(flow.forces(), [2, 0])).toBeLessThan(1e-3);
  }
});

test.each(['couette', 'poiseuille'])('%s flow starts as its series does', (kind) => {
  expect(startError(kind, 0.05, [0.02, 0.1], { accuracy: 0.01 }).error).toBeLessThan(0.01);
});

test('at a fixed flux the pressure gradient comes to balance the friction', () => {
  const flow = new Simulation({
    period: [1],
    viscosity: 0.1,
    freestream: [2 / 3, 0],
    walls: channel(),
    accuracy: 0.01,
  });
  flow.advanceTo(1.5);
  const [first, next] = flow.pressure([0, 0.5, 1, 0.5]);
  expect(flow.velocity([0, 0.5])[0]).toBeNear(1, { relative: 0.005 });
  for (const found of [first - next, 2 * flow.forces()[0]]) expect(found).toBeNear(0.8, { relative: 0.01 });
});

test('a free body as dense as the fluid is pushed along with it, across the edge of the cell', () => {
  const body = circleWall({ radius: 0.15, center: [1.9, 0.4], nodes: 100, free: { x: {}, y: {} } });
  const flow = new Simulation({
    period: [2],
    pressureGradient: -0.4,
    walls: [...slip, body],
    accuracy: 0.01,
  });
  flow.advanceTo(1);
  expect(flow.poses()[2]).toMatchObject({ x: expect.closeTo(0.2, 3), y: expect.closeTo(0, 3) });
});

test.each([{ pressureGradient: -0.3 }, { freestream: (t) => [0.5 + t, 0] }])(
  'the pressure round a driven body keeps the momentum equation %#',
  { tags: 'long' },
  (drive) => {
    const motion = (t) => ({ x: 0.7 * sin(t), y: 0.1 * sin(2 * t), angle: t });
    const body = ellipseWall({ semiAxes: [0.25, 0.1], center: [1.8, 0.5], nodes: 128, motion });
    const flow = new Simulation({ period: [2], walls: [...slip, body], ...drive });
    flow.advanceTo(0.8);
    expect(momentumMiss(flow, [0.9, 0.25, 1.4, 0.75, 1, 0.5])).toBeLessThan(5e-3);
  },
);

test(
  'a flat wall resolves the wake of a body beside it, and the flow goes on from its checkpoint and its mesh',
  { tags: 'long' },
  () => {
    const walls = [
      wavyWall(2, 0.05, 0, { fluid: 'above', noSlip: true }),
      channel()[1],
      circleWall({ radius: 0.15, center: [0, 0.55], noSlip: true }),
    ];
    const options = { period: [2], viscosity: 0.01, accuracy: 0.01, freestream: [0.5, 0] };
    const flow = new Simulation({ ...options, walls });
    flow.advanceTo(1);
    expect(Math.max(flow.balances().energy, flow.balances().restored)).toBeLessThan(0.005);
    writeCheckpoint(file('channel'), flow);
    const resumed = readCheckpoint(file('channel')).flow;
    const restarted = new Simulation({ ...options, mesh: flow.mesh, walls: flow.walls });
    for (const each of [flow, resumed, restarted]) each.advanceTo(each.time + 0.2);
    expect(resumed.forces()).toEqual(flow.forces());
    expect(relativeError(restarted.forces(), flow.forces())).toBeLessThan(0.01);
  },
);

test('a vortex that is added in the middle of a channel leaves its flux alone', () => {
  const flow = new Simulation({ period: [2], walls: slip, pressureGradient: -1, accuracy: 0.03 });
  flow.advanceTo(0.5);
  flow.add({ field: gaussian({ center: [1, 0.5], radius: 0.08, circulation: 1 }) });
  const [low, high] = flow.streamFunction([0, 0, 0, 1]);
  expect(high - low).toBeNear(0.5, { relative: 0.005 });
});

test('a flow with a shear layer between slip walls has no flux unless it is given one', () => {
  const field = { vorticity: (x, y) => -10 * (1 - tanh(10 * (y - 0.5)) ** 2), bounds: [0, 0, 1, 1] };
  const [u] = new Simulation({ period: [1], walls: slip, field, accuracy: 0.01 }).velocity([0, 0.9]);
  expect(u).toBeNear(tanh(4), { relative: 0.005 });
});

test("a picture has the walls that span it, and a body's images", () => {
  const flow = new Simulation({
    period: [2],
    freestream: [1, 0],
    walls: [...slip, circleWall({ radius: 0.2, center: [0, 0.5] })],
  });
  const solidsIn = (bounds) => vorticitySvg(flow, { bounds, width: 100 }).match(/#aeb4bb/g).length;
  expect([[0.5, 0, 1.5, 1], undefined, [-3, 0, 3, 1]].map(solidsIn)).toEqual([1, 3, 4]);
});

test.each([
  [
    { walls: [{ points: [0, 0, 1, 0.1, 2, 0.2], fluid: 'above' }] },
    /does not close across the period of 2.*must end at \(2, 0\)/,
  ],
  [{ walls: [circleWall({ radius: 1.1 })] }, /meets its own image/],
  [{ walls: [circleWall({ fluid: 'inside', radius: 0.5 })] }, /is a container/],
  [{ walls: [floor], period: undefined }, /Give the flow period/],
  [{ walls: [floor, flatWall({ y: 1, fluid: 'above' })] }, /both have the fluid above/],
  [{ walls: [floor, flatWall({ y: -1, fluid: 'below' })] }, /is not in the fluid/],
  [{ walls: [floor], freestream: [1, 0.1] }, /cannot cross a wall/],
  [{ walls: [floor], pressureGradient: 1 }, /drives a channel/],
  [{ walls: slip, pressureGradient: 1, freestream: [0, 0] }, /Remove freestream or pressureGradient/],
  [{ walls: [{ ...floor, motion: () => ({}) }] }, /takes no motion/],
])('refuses %#', (options, message) => {
  expect(() => new Simulation({ period: [2], ...options })).toThrow(message);
});

test('a body that turns into its image stops the run', () => {
  const body = ellipseWall({ semiAxes: [0.2, 0.7], nodes: 64, motion: (t) => ({ angle: t }) });
  expect(() => new Simulation({ period: [0.9], walls: [body], accuracy: 0.1 }).advanceTo(1.6)).toThrow(
    /its image are about to touch/,
  );
});

test('drag and friction balance the pressure gradient', { tags: 'long' }, () => {
  const flow = new Simulation({
    period: [1],
    walls: channel(),
    viscosity: 0.01,
    drag: 1,
    pressureGradient: -1,
    accuracy: 0.01,
  });
  flow.advanceTo(6);
  expect(flow.velocity([0, 0.5])[0]).toBeNear(1 - 1 / Math.cosh(5), { relative: 0.005 });
});

test("the upper wall's circulation sets the first flux, also if it is zero", () => {
  const field = { vorticity: () => 1, bounds: [0, 0, 1, 1] };
  const speeds = [undefined, 0, 2].map((circulation) => {
    const walls = [slip[0], { ...slip[1], circulation }];
    return new Simulation({ period: [1], walls, field, accuracy: 0.1 }).velocity([0, 1])[0];
  });
  expect(speeds).toEqual([-0.5, 0, 2].map((speed) => expect.closeTo(speed, 2)));
});
