import {
  adaptiveMesh,
  circleWall,
  convergenceStudy,
  ellipsePatch,
  gaussian,
  kirchhoff,
  lambDipole,
  place,
  rectangleWall,
  Simulation,
  uniformMesh,
} from 'trivortex';
import { describe, expect, test } from 'vitest';
import { pair } from '../support/inputs.js';

const largest = (balances) => Math.max(...Object.values(balances));
function runTo(time, options) {
  const flow = new Simulation({ onWarning() {}, ...options });
  const start = flow.invariants();
  flow.advanceTo(time);
  return { flow, start, end: flow.invariants(), balances: flow.balances() };
}

test('they start at zero, in a flow without vorticity too', () => {
  const zero = { circulation: 0, impulse: 0, secondMoment: 0, energy: 0, enstrophy: 0, restored: 0 };
  expect(new Simulation({ field: pair, accuracy: 0.05, viscosity: 0.1 }).balances()).toEqual(zero);
  expect(runTo(1, { freestream: [1, 0], viscosity: 0.1 }).balances).toEqual(zero);
});

test('without viscosity they are the changes of the invariants', () => {
  const { start, end, balances } = runTo(15, { mesh: adaptiveMesh(pair, { tolerance: 0.02 }) });
  for (const name of ['circulation', 'secondMoment', 'enstrophy'])
    expect(balances[name]).toBeNear(Math.abs(end[name] / start[name] - 1), { relative: 0.15 });
  const ownEnergy = ({ energy, circulation }) =>
    energy + (circulation ** 2 / (8 * Math.PI)) * Math.log(start.secondMoment / start.circulation);
  expect(balances.energy).toBeNear(
    Math.abs(ownEnergy(end) - ownEnergy(start)) / (start.circulation ** 2 / (4 * Math.PI)),
    { relative: 1e-6 },
  );
});

test('with viscosity the invariants change by half, and the laws hold', () => {
  const { start, end, balances } = runTo(5, { field: gaussian(), accuracy: 5e-3, viscosity: 0.05 });
  expect(end.enstrophy / start.enstrophy).toBeNear(0.5, { relative: 0.01 });
  expect(end.secondMoment / start.secondMoment).toBeNear(2, { relative: 0.01 });
  expect(largest(balances)).toBeLessThan(0.01);
});

test('they do not depend on the units, the origin or a stream', () => {
  const mesh = adaptiveMesh(pair, { tolerance: 0.02 });
  // Vertices off the lattice leave the triangulation no ties for rounding to decide.
  const points = mesh.points.map((coordinate, i) => coordinate + 1e-3 * Math.sin(i * i));
  const balancesAt = (length, rate, offset, speed) =>
    runTo(6 / rate, {
      mesh: {
        ...mesh,
        points: points.map((coordinate) => length * (coordinate + offset)),
        vorticity: mesh.vorticity.map((value) => rate * value),
      },
      freestream: [speed * length * rate, 0],
      tolerance: 1e-10,
    }).balances;
  const [plain, moved] = [balancesAt(1, 1, 0, 0), balancesAt(1e-5, 1e3, 400, 3)];
  for (const law of Object.keys(plain))
    expect(moved[law]).toBeNear(plain[law], { relative: 0.01, absolute: 1e-7 });
});

test('with walls, the laws of impulse and second moment are left out, and the flux counts', () => {
  const bounds = [0, 0, Math.PI, Math.PI];
  const { start, end, balances } = runTo(2, {
    field: { vorticity: (x, y) => Math.sin(x) * Math.sin(y), bounds },
    accuracy: 0.01,
    viscosity: 0.1,
    conserve: false,
    walls: [rectangleWall({ bounds, fluid: 'inside', nodes: 128 })],
  });
  expect(Object.keys(balances)).toEqual(['circulation', 'energy', 'enstrophy', 'restored']);
  expect(end.circulation / start.circulation).toBeNear(Math.exp(-0.4), { relative: 0.01 });
  expect(largest(balances)).toBeLessThan(0.01);
});

test('a viscous vortex beside a body in a stream keeps the law of energy', () => {
  const field = place(gaussian(), { center: [-1.2, 1.8], scale: 0.3, strength: 5 });
  const { start, end, balances } = runTo(1.5, {
    field,
    accuracy: 0.02,
    viscosity: 0.01,
    freestream: [1, 0],
    walls: [circleWall({ nodes: 100, circulation: 1 })],
  });
  expect(start.energy - end.energy).toBeGreaterThan(0.03);
  expect(balances.energy).toBeLessThan(5e-3);
});

describe('the circulation correction', () => {
  const viscous = { mesh: adaptiveMesh(gaussian({ radius: 0.5 }), { tolerance: 0.01 }), viscosity: 0.02 };
  const contour = { patches: [ellipsePatch({ a: 1, b: 0.2, nodes: 40 })], contours: { tolerance: 1e-3 } };

  test.each([
    ['after diffusion', viscous],
    ['of a contour', contour],
  ])('%s restores what the run loses without it', (_, options) => {
    const [corrected, plain] = [true, false].map((conserve) => runTo(4, { ...options, conserve }).balances);
    expect(plain.restored).toBe(0);
    expect(corrected.circulation).toBeLessThan(plain.circulation / 3);
    expect(corrected.restored).toBeNear(plain.circulation, { relative: 0.3 });
  });

  test('at a jump is booked, and can be turned off', () => {
    const options = {
      mesh: adaptiveMesh(kirchhoff({ a: 1, b: 0.5 }), { tolerance: 0.064 }),
      remesh: { tolerance: 0.064 },
    };
    const [corrected, plain] = [true, false].map((conserve) => runTo(28, { ...options, conserve }).balances);
    expect([corrected.restored > 0, plain.restored]).toEqual([true, 0]);
    expect(corrected.circulation).toBeLessThan(plain.circulation);
  });

  test('is not needed for convergence: without it the loss falls at second order', { tags: 'long' }, () => {
    const { order } = convergenceStudy([0.2, 0.1, 0.05], (spacing) => {
      const mesh = uniformMesh(gaussian({ radius: 0.5 }), { spacing, where: (x, y) => Math.hypot(x, y) < 2 });
      return runTo(3, { mesh, viscosity: 0.01, conserve: false }).balances.circulation;
    });
    expect(order).toBeGreaterThan(1.8);
  });
});

describe('warnings', () => {
  const remeshed = { mesh: adaptiveMesh(pair, { tolerance: 0.01 }), order: 3, remesh: { tolerance: 0.02 } };

  test.each([
    [
      'one step that is far too long',
      10,
      { ...remeshed, dt: 10 },
      /circulation has drifted.*time step of 10 is too long.*at most 0.5/,
    ],
    [
      "Euler's method with RK4's step",
      6,
      { ...remeshed, integrator: 'euler', dt: 0.5 },
      /time step of 0.5 is too long/,
    ],
    [
      'long steps of a patch',
      12,
      { patches: [ellipsePatch({ a: 1, b: 0.5, nodes: 64 })], dt: 3 },
      /time step of 3 is too long/,
    ],
    [
      'a mesh that filaments outrun',
      20,
      { mesh: remeshed.mesh },
      /second moment has drifted.*mesh no longer resolves.*Use remesh/,
    ],
    [
      'a wake that only ∫|ω| shows',
      3,
      { mesh: adaptiveMesh(lambDipole(), { tolerance: 0.01 }) },
      /∫\|ω\| dA has drifted.*Use remesh/,
    ],
    [
      'a viscosity that the mesh outdoes',
      16,
      { ...remeshed, viscosity: 1e-5 },
      /numerical diffusion rivals the viscosity.*remesh.tolerance/,
    ],
    [
      'a step too long for the viscosity',
      4,
      { field: gaussian({ radius: 0.2 }), accuracy: 0.01, viscosity: 0.1, dt: 2, remesh: false },
      /time step of 2 is too long.*at most 0.0/,
    ],
    [
      'a run of one step',
      0.4,
      { mesh: adaptiveMesh(gaussian(), { tolerance: 0.3 }), viscosity: 0.02 },
      /mesh no longer resolves/,
    ],
    [
      'a vortex that a stream wraps round a body',
      5,
      {
        field: gaussian({ center: [-1.5, 0], radius: 0.15 }),
        accuracy: 0.03,
        order: 3,
        remesh: { tolerance: 0.03 },
        freestream: [1, 0],
        walls: [circleWall({ radius: 0.5, nodes: 100 })],
      },
      /layer on a wall/,
    ],
  ])('name the cause in %s', { tags: 'long' }, (_, time, options, message) => {
    expect(runTo(time, options).flow.warnings).toEqual([expect.stringMatching(message)]);
  });

  test('leave a viscosity that the mesh resolves alone', () => {
    expect(runTo(16, { ...remeshed, viscosity: 1e-3 }).flow.warnings).toEqual([]);
  });

  test('leave alone a tail that only the second moment feels', () => {
    const field = { vorticity: (x, y) => (1 + x * x + y * y) ** -2, bounds: [-30, -30, 30, 30] };
    const { flow, balances } = runTo(5, { field, accuracy: 0.01, order: 3, remesh: { tolerance: 0.01 } });
    expect([balances.secondMoment > 0.04, flow.warnings]).toEqual([true, []]);
  });

  test('leave patches alone that close round a hole', () => {
    const patches = [0, 2, 4].map((k) =>
      ellipsePatch({
        a: 1,
        b: 1,
        nodes: 128,
        center: [Math.cos, Math.sin].map((f) => 1.3 * f((k * Math.PI) / 3)),
      }),
    );
    const { flow } = runTo(15, { patches, accuracy: 0.01 });
    expect([flow.patches.some(({ vorticity }) => vorticity < 0), flow.warnings]).toEqual([true, []]);
  });

  test('may throw, which leaves the flow as it was', () => {
    const flow = new Simulation({
      ...remeshed,
      dt: 10,
      onWarning(message) {
        throw new Error(message);
      },
    });
    const before = [flow.time, flow.mesh];
    expect(() => flow.step()).toThrow(/too long/);
    expect([flow.time, flow.mesh]).toEqual(before);
  });
});
