import {
  circleWall,
  convergenceStudy,
  gaussian,
  lambOseen,
  perlman,
  randomVorticity,
  Simulation,
  superpose,
  velocityError,
} from 'trivortex';
import { expect, test, vi } from 'vitest';
import { cashKarp, midpointRule, rungeKutta4 } from '../../build/numerics/butcher-tables.js';
import { Integrator, schemes } from '../../build/numerics/integrators.js';
import { gridOf, pair } from '../support/inputs.js';
import { relativeError } from '../support/measures.js';
import { turbulence } from '../support/periodic.js';

const integrator = new Integrator();

test.each([midpointRule, rungeKutta4, cashKarp])(
  'the pair of order $order has it, and its estimate',
  (scheme) => {
    // Round a point vortex, the rate depends on the radius.
    const orbit = ([x, y], out) => out.set([-y / (x * x + y * y), x / (x * x + y * y)]);
    const { order } = convergenceStudy([1 / 16, 1 / 32], (dt) => {
      let position = Float64Array.of(1, 0);
      for (let time = 0; time < 1; time += dt)
        position = integrator.stepWithError(scheme, position, { time, dt }, orbit).end;
      return Math.hypot(position[0] - Math.cos(1), position[1] - Math.sin(1));
    });
    expect(order).toBeGreaterThan(scheme.order - 0.15);

    const { error } = integrator.stepWithError(
      scheme,
      Float64Array.of(1, 0),
      { time: 0, dt: 0.02 },
      ([x, y], out) => out.set([-y, x]),
    );
    const { size, power } = scheme.estimate;
    expect(Math.hypot(...error)).toBeNear(size * 0.02 ** power, { relative: 0.01 });
  },
);

test.each(Object.entries({ ...schemes, cashKarp }))(
  '%s keeps its order when the rate depends on time',
  (_, scheme) => {
    // y′ = y·cos t, from t = 1, has the solution exp(sin t).
    const rate = ([y], out, stage, time) => out.set([y * Math.cos(time)]);
    const { order } = convergenceStudy([1 / 32, 1 / 64], (dt) => {
      let step = { end: Float64Array.of(Math.exp(Math.sin(1))) };
      for (let time = 1; time < 2.5; time += dt)
        step = integrator.step(scheme, step.end, { time, dt }, rate, step.history);
      return Math.abs(step.end[0] - Math.exp(Math.sin(2.5)));
    });
    expect(order).toBeGreaterThan(scheme.order - 0.15);
  },
);

test('the step lengthens as a viscous vortex slows, unless it is given', () => {
  const field = lambOseen({ radius: 0.5, viscosity: 0.05 });
  const [following, fixed] = [{}, { integrator: 'rk4' }].map(
    (options) => new Simulation({ field, viscosity: 0.05, accuracy: 0.01, ...options }),
  );
  const first = [following.dt, fixed.dt];
  following.advanceTo(20);
  fixed.advanceTo(3);
  expect(following.dt).toBeGreaterThan(8 * first[0]);
  expect(fixed.dt).toBe(first[1]);
  expect(velocityError(following, field).linf).toBeLessThan(0.01);
});

test('steps that output times cut short take fewer velocity sums', () => {
  const flow = new Simulation({ field: perlman(), accuracy: 3e-3 });
  const sums = vi.spyOn(flow.domain, 'velocityInFluid');
  const counts = [1, 0.4, 0.01].map((fraction) => {
    sums.mockClear();
    flow.step(flow.time + fraction * flow.dt);
    return sums.mock.calls.length;
  });
  expect(counts).toEqual([6, 4, 2]);
});

test('a step that proves too long is taken again, and the run still lands on time', () => {
  const flow = new Simulation({ field: pair, accuracy: 3e-3 });
  flow.clock.dt *= 4;
  const asked = flow.dt;
  flow.step(asked);
  expect(flow.time).toBeLessThanOrEqual(asked / 2);
  flow.advanceTo(asked);
  expect(flow.time).toBe(asked);
  expect(flow.balances().energy).toBeLessThan(1e-3);
});

test('a stream does not shorten the step', () => {
  const [still, carried] = [0, 100].map(
    (speed) => new Simulation({ field: gaussian(), accuracy: 0.01, freestream: [speed, 0] }),
  );
  for (const flow of [still, carried]) flow.advanceTo(10);
  expect(carried.dt).toBeNear(still.dt, { relative: 0.05 });
});

test('a wide, faint halo does not hide a small core from the step', () => {
  const [core, halo] = [gaussian({ radius: 0.1 }), gaussian({ radius: 2, peak: 0.02 })];
  const flow = new Simulation({ field: superpose(core, halo), accuracy: 1e-3 });
  flow.advanceTo(8 * Math.PI);
  const targets = Array.from({ length: 40 }, (_, i) => [i / 100, 0.01]);
  const exact = targets.flatMap(([x, y]) =>
    [0, 1].map((k) => core.velocity(x, y)[k] + halo.velocity(x, y)[k]),
  );
  expect(relativeError(flow.velocity(targets.flat()), exact)).toBeLessThan(6e-4);
});

test('the step does not shrink when a vortex in a container has decayed to nothing', () => {
  const walls = [circleWall({ radius: 1, fluid: 'inside', nodes: 32 })];
  const flow = new Simulation({
    field: gaussian({ radius: 0.3 }),
    accuracy: 0.1,
    viscosity: 0.01,
    walls,
    onWarning() {},
  });
  while (flow.steps < 150) flow.step();
  expect(flow.vorticity([0, 0])[0]).toBeLessThan(1e-20);
  expect(flow.dt).toBeGreaterThan(3);
});

test('a pair that spreads within a few steps stays on cubics, and so keeps its accuracy', () => {
  const probes = gridOf(15).map((x) => 0.3 * x - 2.1);
  const [reference, ...runs] = [3e-4, 5e-3, 0.01].map((accuracy) => {
    const flow = new Simulation({ field: pair, viscosity: 0.02, accuracy });
    flow.advanceTo(4);
    return { accuracy, velocity: flow.velocity(probes) };
  });
  for (const { accuracy, velocity } of runs)
    expect(relativeError(velocity, reference.velocity)).toBeLessThan(accuracy);
});

test(
  "turbulence's thin filaments diffuse on cubics, which keep its energy on few vertices",
  { tags: 'long' },
  () => {
    const flow = new Simulation({ ...turbulence({ randomVorticity }), accuracy: 0.03 });
    flow.advanceTo(1);
    expect(flow.balances().energy).toBeLessThan(1.2e-3);
    expect(flow.vertexIds.length).toBeLessThan(8000);
  },
);
