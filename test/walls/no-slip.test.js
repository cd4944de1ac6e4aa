import { circleWall, gaussian, nacaWall, rectangleWall, Simulation } from 'trivortex';
import { readCheckpoint, writeCheckpoint } from 'trivortex/io';
import { expect, onTestFinished, test, vi } from 'vitest';
import { largestMagnitude } from '../../build/numerics/arrays.js';
import { FluxGain } from '../../build/simulation/no-slip/flux-gain.js';
import { Simulation as UnbundledSimulation } from '../../build/simulation/simulation.js';
import { scratchFolder } from '../support/files.js';
import { circleOf, mapPoints } from '../support/inputs.js';
import { largestDistance, largestSpeed } from '../support/measures.js';
import { cylinderReferences, impulseMismatch, spunUpDisc, startedCylinder } from '../support/walls.js';

const file = scratchFolder();

test.each([
  ['its own steps', {}, 0.01],
  ['steps shorter than the first layer allows', { dt: 0.002 }, 0.01],
  ['order 2', { order: 2 }, 0.04],
])('a started cylinder has the spectral drag, with %s', (_, { dt, ...options }, relative) => {
  const flow = startedCylinder(40, { accuracy: 0.01, conserve: false, ...options });
  for (let i = 1; dt && i <= 5; i++) flow.advanceTo(i * dt);
  flow.advanceTo(0.5);
  const [{ force, frictionLoad }] = flow.wallLoads();
  expect(force[0]).toBeNear(cylinderReferences[40].drag[0], { relative });
  expect(frictionLoad.force[0]).toBeNear(cylinderReferences[40].friction[0], { relative });
  expect(largestSpeed(flow.velocity(circleOf(50)))).toBeLessThan(0.02);
  expect(flow.warnings).toEqual([]);
});

test(
  'steps in which vorticity diffuses across a tiny part of the first row leave the drag as it is',
  { tags: 'long' },
  () => {
    const flow = startedCylinder(550, { accuracy: 0.03 }, { nodes: 100 });
    flow.advanceTo(0.2);
    const [drag] = flow.forces();
    for (let i = 0; i < 24; i++) {
      flow.step(flow.time + 5e-5);
      expect(largestMagnitude(flow.mesh.vorticity)).toBeLessThan(150);
    }
    expect(flow.forces()[0]).toBeNear(drag, { relative: 0.03 });
  },
);

test("a disc spins up as Bessel's series says, and feels its torque", () => {
  const flow = new Simulation({
    walls: [circleWall({ fluid: 'inside', noSlip: true, speed: 1, nodes: 100 })],
    viscosity: 0.05,
    accuracy: 0.01,
  });
  flow.advanceTo(0.6);
  const { velocity, torque } = spunUpDisc(0.03);
  const probes = [0.3, 0.7, 0.9].flatMap((radius) => [...circleOf(5, radius)]);
  expect(largestDistance(flow.velocity(probes), mapPoints(probes, velocity))).toBeLessThan(0.005);
  const [{ moment, shearStress }] = flow.wallLoads();
  expect(moment).toBeNear(0.05 * torque, { relative: 0.02 });
  expect(shearStress[7]).toBeNear((0.05 * torque) / (2 * Math.PI), { relative: 0.03 });
});

test("a spinning body and the fluid keep Kelvin's theorem, uncorrected, beside a slip body", () => {
  const flow = new Simulation({
    walls: [
      circleWall({ noSlip: true, speed: 1, circulation: 2, nodes: 100 }),
      circleWall({ center: [0, 4], nodes: 100 }),
    ],
    freestream: [1, 0],
    viscosity: 0.05,
    accuracy: 0.02,
    conserve: false,
  });
  flow.advanceTo(0.5);
  expect(flow.walls[0]).toMatchObject({ noSlip: true, speed: 1 });
  expect(flow.walls[0].circulation).toBeNear(2 * Math.PI, { relative: 2e-3 });
  expect(flow.invariants().circulation).toBeNear(2 - 2 * Math.PI, { relative: 0.01 });
  expect(flow.wallLoads()[1].frictionLoad.force).toEqual([0, 0]);
});

test('the force on a square is the loss of impulse', { tags: 'long' }, () => {
  const walls = [rectangleWall({ bounds: [-1, -1, 1, 1], noSlip: true })];
  const flow = new Simulation({ walls, freestream: [1, 0], viscosity: 0.1, accuracy: 0.02 });
  flow.advanceTo(0.5);
  expect(impulseMismatch(flow, 0.9).mismatch).toBeLessThan(0.04);
});

test('a creeping start has the drag of unsteady Stokes flow', { tags: 'long' }, () => {
  const walls = [circleWall({ radius: 0.5, noSlip: true })];
  const flow = new Simulation({ walls, freestream: [1, 0], viscosity: 100, accuracy: 0.01 });
  flow.advanceTo(0.01);
  // The inverse Laplace transform of 4πν·z·K₁(z)/(s·K₀(z)), with z = radius·√(s/ν)
  expect(flow.forces()[0]).toBeNear(834.9, { relative: 0.025 });
});

test('bodies of very different sizes, far apart, start as each does alone', { tags: 'long' }, () => {
  const body = (radius, y) => circleWall({ radius, center: [0, y], noSlip: true, nodes: 100 });
  const flow = startedCylinder(40, { accuracy: 0.02, walls: [body(1, 0), body(30, 3000)] });
  flow.advanceTo(0.5);
  const [drag, lift, largeDrag, largeLift] = flow.forces();
  expect(drag).toBeNear(cylinderReferences[40].drag[0], { relative: 0.02 });
  expect(Math.max(Math.abs(lift / drag), Math.abs(largeLift / largeDrag))).toBeLessThan(0.01);
});

test('a vortex that starts far behind a small body is not taken for its wake', () => {
  const flow = new Simulation({
    walls: [circleWall({ radius: 0.02, noSlip: true, nodes: 100 })],
    field: gaussian({ center: [2, 1.5], radius: 0.2 }),
    freestream: [1, 0],
    viscosity: 0.002,
    accuracy: 0.05,
  });
  flow.advanceTo(0.01);
  expect(flow.vorticity([2.01, 1.5])[0]).toBeNear(1, { relative: 0.01 });
});

test('the velocity on a sliding circle is that of the wall, also where the panels leave it', () => {
  const walls = [circleWall({ noSlip: true, speed: 1 })];
  const flow = new Simulation({ walls, viscosity: 1, accuracy: 0.01 });
  flow.advanceTo(0.1);
  const rim = circleOf(100);
  expect(
    largestDistance(
      flow.velocity(rim),
      mapPoints(rim, (x, y) => [-y, x]),
    ),
  ).toBeLessThan(0.03);
});

test.each([
  [(x, y) => Number(y > 10), /speed is zero all along/],
  [(x, y) => Number(y > 9.999 && Math.abs(x - 5.08) < 0.01), /shorter than its panels/],
])('a speed that the wall misses warns %#', (speed, message) => {
  const walls = [rectangleWall({ bounds: [0, 0, 10, 10], fluid: 'inside', noSlip: true, speed })];
  const flow = new Simulation({ walls, viscosity: 1, accuracy: 0.1, onWarning() {} });
  expect(flow.warnings).toEqual([expect.stringMatching(message)]);
});

test('a wall that slides by a function gets one back from a checkpoint', () => {
  const lid = (x, y) => (y > 0.999 ? -1 : 0);
  const walls = [rectangleWall({ bounds: [0, 0, 1, 1], fluid: 'inside', noSlip: true, speed: lid })];
  writeCheckpoint(file('lid.bin'), new Simulation({ walls, viscosity: 0.1, accuracy: 0.1 }));
  const [{ speed }] = readCheckpoint(file('lid.bin')).flow.walls;
  expect([speed(0.5, 1), speed(0, 0.5)]).toEqual([-1, 0]);
});

test('a step that is far too long warns, and ends', () => {
  const walls = [rectangleWall({ bounds: [0, 0, 1, 1], fluid: 'inside', noSlip: true, speed: 1 })];
  const flow = new Simulation({ walls, viscosity: 0.01, accuracy: 0.1, dt: 0.5, onWarning() {} });
  flow.advanceTo(1);
  expect(flow.warnings[0]).toMatch(/time step of 0.5 is too long for the boundary layers/);
});

test('a Reynolds number past maxVertices warns at the start, or is refused', () => {
  const start = (maxVertices) =>
    startedCylinder(5000, { accuracy: 0.01, remesh: { maxVertices }, onWarning() {} });
  expect(start(4000).warnings).toEqual([
    expect.stringMatching(/Reynolds number of 5,000.*maxVertices = 4000 cannot resolve/),
  ]);
  expect(() => start(500)).toThrow(/Reynolds number of 5,000.*past remesh.maxVertices = 500/);
});

const noSlip = circleWall({ noSlip: true });
test.each([
  [{ walls: [noSlip] }, /walls\[0\] has noSlip, which needs a viscosity/],
  [{ walls: [noSlip], viscosity: 0.1, remesh: false }, /needs remeshing/],
  [{ walls: [circleWall({ speed: 1 })], viscosity: 0.1 }, /has a speed, but the fluid slips/],
  [{ walls: [{ ...noSlip, speed: () => NaN }], viscosity: 0.1 }, /walls\[0\].speed at \(/],
  [{ walls: [{ ...noSlip, speed: '1' }], viscosity: 0.1 }, /walls\[0\].speed must be/],
  [{ walls: [{ ...noSlip, noSlip: 1 }], viscosity: 0.1 }, /walls\[0\].noSlip must be/],
  [{ walls: [noSlip], viscosity: 0.1, field: gaussian({ radius: 0.3 }) }, /starts inside a body/],
])('refuses %#', (options, message) => {
  expect(() => new Simulation(options)).toThrow(message);
});

test.each([
  [0.56, /sharp corner of the slip walls\[1\]/],
  [3, /^$/],
])(
  "a boundary layer that reaches a slip wall's sharp corner earns a warning: height %d",
  (height, message) => {
    const wedge = { points: [0, height, 0.3, height + 0.6, -0.3, height + 0.6], fluid: 'outside' };
    const walls = [circleWall({ radius: 0.5, noSlip: true }), wedge];
    const flow = new Simulation({
      walls,
      freestream: [1, 0],
      viscosity: 0.05,
      accuracy: 0.1,
      onWarning() {},
    });
    flow.advanceTo(0.1);
    expect(flow.warnings.join()).toMatch(message);
  },
);

test("a coarse flow's mesh starts a fine one", { tags: 'long' }, () => {
  const options = {
    walls: [nacaWall({ digits: '0012', noSlip: true })],
    freestream: [1, 0],
    viscosity: 1e-3,
  };
  const coarse = new Simulation({ ...options, accuracy: 0.01 });
  coarse.advanceTo(0.3);
  const fine = new Simulation({ ...options, mesh: coarse.mesh });
  coarse.advanceTo(0.35);
  fine.advanceTo(0.05);
  expect(fine.forces()[0] / coarse.forces()[0]).toBeCloseTo(1, 1);
});

test('a flux that diverges stops the step, and leaves the flow as it was', () => {
  const flow = new UnbundledSimulation({
    walls: [circleWall({ noSlip: true })],
    freestream: [1, 0],
    viscosity: 0.05,
    accuracy: 0.1,
  });
  flow.advanceTo(0.5);
  const [time, velocity] = [flow.time, flow.velocity([2, 1])];
  vi.spyOn(FluxGain.prototype, 'fluxFor').mockImplementation((slip) =>
    slip.map((_, node) => 1e3 * Math.sin(node / 5)),
  );
  onTestFinished(() => vi.restoreAllMocks());
  expect(() => flow.step()).toThrow(/no-slip condition diverges at time/);
  expect([flow.time, flow.velocity([2, 1])]).toEqual([time, velocity]);
});
