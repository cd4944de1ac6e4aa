import fc from 'fast-check';
import { circleWall, gaussian, rectangleWall, Simulation } from 'trivortex';
import { expect, test } from 'vitest';
import { derivativeOf, euclidean, scalesInTime } from '../../build/numerics/signal.js';
import { bump, inlineCylinderError, swirlAt } from '../support/driven.js';
import { largestDistance, relativeError } from '../support/measures.js';

const { cos, PI, sin } = Math;
const quiet = { onWarning() {} };

test.each([1e-3, 1, 1e3])(
  'a slip cylinder of radius %d feels its added mass and the pressure gradient',
  (radius) => {
    const flow = new Simulation({
      walls: [circleWall({ radius, center: [5 * radius, 0] })],
      freestream: (t) => [radius * t * t, radius * sin(t)],
    });
    const exactAt = (t) => [2 * t, cos(t)].map((rate) => 2 * PI * radius ** 3 * rate);
    expect(relativeError(flow.forces(), exactAt(0))).toBeLessThan(2e-4);
    flow.advanceTo(0.7);
    expect(relativeError(flow.forces(), exactAt(0.7))).toBeLessThan(2e-4);
    expect(flow.warnings).toEqual([]);
  },
);

test("its pressure is that of Bernoulli's unsteady equation, on the wall and off it", () => {
  const flow = new Simulation({ walls: [circleWall()], freestream: (t) => [3 * t, 0] });
  flow.advanceTo(0.2);
  // On the x axis φ = U·(x + 1/x).
  const exactAt = (x) => -3 * (x + 1 / x) + (0.6 ** 2 * (1 - (1 - 1 / x ** 2) ** 2)) / 2;
  for (const x of [-4, 1.5, 20]) expect(flow.pressure([x, 0])[0]).toBeNear(exactAt(x), { relative: 2e-4 });
  expect(flow.wallLoads()[0].pressure[0]).toBeNear(exactAt(1), { relative: 1e-3 });
});

test('a square has the added mass of its conformal map, also just after a kink of the stream', () => {
  const walls = [rectangleWall({ bounds: [-1, -1, 1, 1] })];
  const flow = new Simulation({ walls, freestream: (t) => [Math.min(t, 0.5), 0] });
  flow.advanceTo(0.5);
  // The added mass is Γ(¼)⁴/(2π²) − 4, and the stream's pressure gradient adds the area.
  expect(flow.forces()[0]).toBeNear(4.754 + 4, { relative: 2e-3 });
  flow.advanceTo(0.5 + 1e-7);
  expect(flow.forces()[0]).toBeNear(0, { absolute: 1e-4 });
  flow.advanceTo(3);
  expect(flow.warnings).toEqual([]);
});

test.each([
  ['a sine', (t) => [sin(9 * t), 0], (1 - cos(18)) / 9],
  ['a jump', (t) => [t < 0.7 ? 0 : 1, 0], 1.3],
  ['a narrow gust', (t) => [Math.exp(-(((t - 1.1) / 0.05) ** 2)), 0], 0.05 * Math.sqrt(PI)],
])('a vortex goes with %s', (_, freestream, way) => {
  const flow = new Simulation({ field: gaussian(), accuracy: 0.01, freestream, tracers: [0, 0] });
  flow.advanceTo(2);
  expect(largestDistance(flow.tracers, [way, 0])).toBeLessThan(2e-3);
  expect(flow.balances().impulse).toBeLessThan(1e-3);
});

test.each([1e-6, 1e4])(
  'the steps follow a stream in a unit of time of %d, and up to the end of its table',
  (unit) => {
    const freestream = (t) => (t <= 5 * unit ? [sin(t / unit) / unit, 0] : undefined);
    const flow = new Simulation({
      scalars: { c: { initial: bump } },
      freestream,
      tracers: [0, 0],
      accuracy: 0.03,
    });
    flow.advanceTo(5 * unit);
    expect(flow.tracers[0]).toBeNear(1 - cos(5), { absolute: 1e-3 });
    expect(flow.steps).toBeLessThan(200);
  },
);

const stuck = { walls: [circleWall({ noSlip: true })], viscosity: 0.05, accuracy: 0.05 };
test.each([
  ['jumps', (t) => Number(t > 0.5)],
  ['rises within a hundredth of the time', (t) => Math.max(0, Math.min(1, 100 * (t - 0.5)))],
])('a stream that %s starts a no-slip cylinder as a steady one does', { tags: 'long' }, (_, speedAt) => {
  const [late, steady] = [(t) => [speedAt(t), 0], [1, 0]].map(
    (freestream) => new Simulation({ ...stuck, freestream }),
  );
  late.advanceTo(1.5);
  steady.advanceTo(1);
  expect(relativeError(late.forces(), steady.forces())).toBeLessThan(0.04);
  expect(late.warnings).toEqual([]);
});

test('a wall that starts to slide late has the torque of one that starts at once', { tags: 'long' }, () => {
  const [late, steady] = [{ speedInTime: (t) => Number(t > 0.5) }, { speed: 1 }].map(
    (speeds) => new Simulation({ ...stuck, walls: [circleWall({ noSlip: true, ...speeds })] }),
  );
  late.advanceTo(1);
  steady.advanceTo(0.5);
  expect(late.wallLoads()[0].moment).toBeNear(steady.wallLoads()[0].moment, { relative: 0.02 });
});

let calls = 0;
test.each([
  ['is noise', () => sin(1e6 * (++calls) ** 2), /freestream jumps at every instant/],
  ['changes too fast to be followed', (t) => sin(1e18 * t), /steps have shrunk/],
])('a stream that %s is refused', { tags: 'long' }, (_, speedAt, message) => {
  const flow = new Simulation({ field: gaussian(), accuracy: 0.1, freestream: (t) => [speedAt(t), 0] });
  expect(() => flow.advanceTo(1)).toThrow(message);
});

test('the energy of a vortex beside a body gains the work of the stream', () => {
  const flow = new Simulation({
    field: gaussian({ center: [0, 1.8], radius: 0.2, circulation: 1 }),
    walls: [circleWall({ nodes: 100 })],
    freestream: (t) => [0.3 * sin(2 * t), 0],
    accuracy: 0.01,
  });
  const first = flow.invariants().energy;
  flow.advanceTo(0.7);
  expect(Math.abs(flow.invariants().energy - first)).toBeGreaterThan(0.05);
  expect(Math.max(...Object.values(flow.balances()))).toBeLessThan(3e-3);
});

test('a no-slip cylinder in an oscillating stream has the reference loads', { tags: 'long' }, () => {
  expect(inlineCylinderError(0.01, 3).error).toBeLessThan(0.01);
});

test('the fluid in a disc that spins ever faster lags it by (r − r³)/8ν', { tags: 'long' }, () => {
  const walls = [circleWall({ fluid: 'inside', noSlip: true, speedInTime: (t) => t })];
  const flow = new Simulation({ walls, viscosity: 0.5, accuracy: 0.03 });
  flow.advanceTo(1);
  const points = [0.2, 0.1, 0, -0.6, 0.9, 0];
  expect(
    relativeError(
      flow.velocity(points),
      swirlAt(points, (squared) => 1 + (squared - 1) / 4),
    ),
  ).toBeLessThan(3e-3);
  expect(flow.wallLoads()[0].moment).toBeNear(-PI / 2, { relative: 0.02 });
});

test("a signal's scales and derivative hold in any units", () => {
  fc.assert(
    fc.property(fc.integer({ min: -6, max: 6 }), fc.integer({ min: -3, max: 1 }), (decades, excursion) => {
      const frequency = 10 ** decades;
      const signal = (t) => [frequency * sin(frequency * t), 0];
      const scales = scalesInTime(signal, euclidean, 10 ** -excursion);
      expect(scales.speed).toBeNear(frequency, { relative: 1e-3 });
      expect(scales.frequency).toBeNear(frequency, { relative: excursion < 1 ? 0.25 : 0.8 });
      expect(derivativeOf(signal, 2 / frequency, 1 / frequency)[0]).toBeNear(frequency ** 2 * cos(2), {
        relative: 1e-7,
      });
    }),
    { numRuns: 20 },
  );
});

test.each([
  [() => [NaN, 0], /freestream at time 0\.\d+.* is NaN/],
  [() => 3, /freestream at time 0\.\d+ must be/],
  [() => undefined.gust, /freestream at time 0\.\d+ threw: Cannot read/],
])('a stream that fails stops the step, and leaves the flow as it was', (fail, message) => {
  const flow = new Simulation({
    field: gaussian(),
    accuracy: 0.05,
    freestream: (t) => (t <= 0.5 ? [1, 0] : fail()),
  });
  flow.advanceTo(0.5);
  const before = [flow.time, flow.mesh, flow.velocity([1, 1])];
  expect(() => flow.advanceTo(0.9)).toThrow(message);
  expect([flow.time, flow.mesh, flow.velocity([1, 1])]).toEqual(before);
});

test("so does a wall's speed, with its place", () => {
  const walls = [circleWall({ noSlip: true, speedInTime: (t, x) => (t > 0.01 && x > 0.9 ? NaN : 1) })];
  const flow = new Simulation({ walls, viscosity: 0.5, accuracy: 0.1 });
  expect(() => flow.advanceTo(1)).toThrow(/walls\[0\].speedInTime at time .* and \(0.9\d+, .*NaN/);
});

test('a step that is too long for the stream, and a gust past the mesh, earn warnings', () => {
  const coarse = new Simulation({
    ...quiet,
    walls: [circleWall()],
    freestream: (t) => [sin(5 * t), 0],
    dt: 0.5,
  });
  coarse.advanceTo(1);
  expect(coarse.warnings.join()).toMatch(/changes too fast for the step of 0.5/);
  let speed = 1;
  const gusty = new Simulation({
    ...quiet,
    walls: [circleWall({ noSlip: true })],
    freestream: () => [speed, 0],
    viscosity: 0.5,
    accuracy: 0.1,
  });
  speed = 2;
  gusty.step();
  expect(gusty.warnings.join()).toMatch(/has the speed 2, but the boundary layers were meshed for 1/);
});

test.each([
  [{ walls: [circleWall({ fluid: 'inside' })], freestream: () => [0, 0] }, /closed container/],
  [{ walls: [circleWall({ speedInTime: () => 1 })] }, /Add noSlip/],
  [
    { walls: [circleWall({ noSlip: true, speed: 1, speedInTime: () => 1 })], viscosity: 1 },
    /both speed and speedInTime/,
  ],
  [
    { freestream: (t) => [t, 0], scalars: { c: { initial: (x, y) => y } } },
    /scalars.c varies without end.*steady/,
  ],
])('what cannot be is refused by name', (options, message) => {
  expect(() => new Simulation(options)).toThrow(message);
});
