import { circleWall, rectangleWall, Simulation } from 'trivortex';
import { readCheckpoint, writeCheckpoint } from 'trivortex/io';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/files.js';
import { channel, heatedCavity, rolls } from '../support/heat.js';

const { exp, log, PI, sqrt } = Math;
const file = scratchFolder();
const cold = (diffusivity) => ({ heat: { initial: () => 0, diffusivity } });
const totalsOf = (flow) => flow.wallLoads().map(({ scalars }) => scalars.heat.total);

test.each([true, false])('a wall that is heated at once gives the flux √(κ/πt), with noSlip %s', (noSlip) => {
  const walls = channel({ noSlip, scalars: { heat: 1 } }, { noSlip });
  const flow = new Simulation({
    period: [1],
    walls,
    viscosity: 0.01,
    freestream: [1, 0],
    scalars: cold(0.01),
    accuracy: 0.01,
  });
  flow.advanceTo(1);
  const [heated, insulated] = flow.wallLoads().map(({ scalars }) => scalars.heat);
  expect(heated.total).toBeNear(sqrt(0.01 / PI), { relative: 0.01 });
  // The nodal values scatter with the triangles beside them.
  for (const flux of heated.flux) expect(flux).toBeNear(heated.total, { relative: 0.04 });
  expect(insulated.total).toBe(0);
  // That is erfc(1/2).
  expect(flow.scalar('heat', [0.4, 0.1])[0]).toBeNear(0.4795, { absolute: 0.01 });
});

test('an annulus conducts 2πκ/ln(ratio)', { tags: 'long' }, () => {
  const walls = [
    circleWall({ radius: 0.4, nodes: 100, scalars: { heat: 1 } }),
    circleWall({ fluid: 'inside', nodes: 100, scalars: { heat: 0 } }),
  ];
  const flow = new Simulation({ walls, scalars: cold(1), accuracy: 0.01 });
  flow.advanceTo(0.4);
  const [inner, outer] = totalsOf(flow);
  for (const total of [inner, -outer]) expect(total).toBeNear((2 * PI) / log(2.5), { relative: 0.005 });
});

test('a wall with a value on a part of it conducts as a conformal map has it', { tags: 'long' }, () => {
  // Opposite quarters of a circle are the opposite sides of a square, which conducts κ.
  const heat = (x, y) => (x > Math.abs(y) ? 1 : -x > Math.abs(y) ? 0 : undefined);
  const flow = new Simulation({
    walls: [circleWall({ fluid: 'inside', scalars: { heat } })],
    scalars: cold(1),
    accuracy: 0.01,
  });
  flow.advanceTo(2);
  expect(flow.wallLoads()[0].scalars.heat.entering).toBeNear(1, { relative: 0.01 });
});

test.each([true, false])(
  'a towed body gives the heat of one in a stream, with noSlip %s',
  { tags: 'long' },
  (noSlip) => {
    const heat = (x, y) => 1 + y;
    const [fixed, towed] = [
      [{}, [1, 0]],
      [{ motion: (t) => ({ x: -t }) }, [0, 0]],
    ].map(([moving, freestream]) => {
      const walls = [circleWall({ radius: 0.5, noSlip, scalars: { heat }, ...moving })];
      const flow = new Simulation({
        walls,
        freestream,
        viscosity: noSlip ? 0.02 : 0,
        scalars: cold(0.02),
        accuracy: 0.01,
      });
      flow.advanceTo(1);
      return totalsOf(flow)[0];
    });
    expect(towed).toBeNear(fixed, { relative: 0.005 });
  },
);

test('a slip cylinder at a large Péclet number has the flux of Boussinesq', { tags: 'long' }, () => {
  const flow = new Simulation({
    walls: [circleWall({ scalars: { heat: 1 } })],
    freestream: [1, 0],
    scalars: cold(2e-3),
    accuracy: 0.01,
  });
  flow.advanceTo(5);
  expect(totalsOf(flow)[0]).toBeNear(8 * sqrt(2e-3 / PI), { relative: 0.02 });
});

test('rolls carry their heat at a large Prandtl number too', { tags: 'long' }, () => {
  const [coarse, fine] = [0.01, 0.003].map((accuracy) => {
    const { flow, nusselt } = rolls(1e4, { prandtl: 15, accuracy });
    flow.advanceTo(30);
    return nusselt();
  });
  expect(fine).toBeGreaterThan(2);
  expect(coarse).toBeNear(fine, { relative: 0.02 });
});

test('a cavity goes on from its checkpoint bit for bit on other threads, and asks for its function', () => {
  const { flow } = heatedCavity(1e3, { accuracy: 0.1, threads: 1 });
  flow.advanceTo(0.2);
  writeCheckpoint(file('cavity'), flow);
  expect(() => readCheckpoint(file('cavity'))).toThrow(/walls\[0\]\.scalars\.heat/);
  const resumed = readCheckpoint(file('cavity'), { walls: flow.walls, threads: 2 }).flow;
  for (const each of [flow, resumed]) each.advanceTo(0.4);
  expect(resumed.wallLoads()).toEqual(flow.wallLoads());
});

test('a Rayleigh number past maxVertices is named', () => {
  expect(() => rolls(1e7, { remesh: { maxVertices: 1000 } })).toThrow(/Rayleigh number of 1e\+7/);
});

const boxWith = (scalars) => [rectangleWall({ bounds: [0, 0, 1, 1], fluid: 'inside', scalars })];

test.each([
  [
    { walls: boxWith({ haet: 1 }), scalars: cold(1) },
    /walls\[0\].scalars.haet names no scalar. The flow's scalars are heat/,
  ],
  [{ walls: boxWith({ heat: 1 }), scalars: cold(0) }, /diffusivity above 0/],
  [{ walls: boxWith({ heat: () => undefined }), scalars: cold(1) }, /undefined all along that wall/],
  [{ walls: boxWith({ heat: (x) => exp(1e3 * x) }), scalars: cold(1) }, /walls\[0\].scalars.heat at/],
])('refuses %#', (options, message) => {
  expect(() => new Simulation(options)).toThrow(message);
});

test.each([
  ['ends', (distance) => (Math.abs(distance) < 0.05 ? 1 : undefined)],
  ['jumps', (distance) => Number(Math.abs(distance) < 0.05)],
  ['is smooth', (distance) => exp(-400 * distance ** 2)],
])(
  'a heater that is narrower than a panel gives the same heat wherever it stands, if it %s',
  { tags: 'long' },
  (_, profile) => {
    const [first, second] = [1, 1.0625].map((center) => {
      const walls = channel({ scalars: { heat: (x) => profile(x - center) } }, {});
      const flow = new Simulation({ period: [2], walls, viscosity: 0.1, scalars: cold(0.1), accuracy: 0.01 });
      flow.advanceTo(0.5);
      return totalsOf(flow)[0];
    });
    expect(first).toBeGreaterThan(0.02);
    expect(second).toBeNear(first, { relative: 0.02 });
  },
);

test('a heater that the seam cuts in half earns a warning', () => {
  const walls = channel({ scalars: { heat: (x) => exp(-10 * x * x) } }, {});
  const flow = new Simulation({
    period: [2],
    walls,
    viscosity: 0.1,
    scalars: cold(0.1),
    accuracy: 0.1,
    onWarning() {},
  });
  expect(flow.warnings).toEqual([expect.stringMatching(/scalars.heat is asked from x = 0 to 2, and jumps/)]);
});
