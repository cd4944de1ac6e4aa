import fc from 'fast-check';
import {
  adaptiveMesh,
  circleWall,
  ellipsePatch,
  gaussian,
  gridPoints,
  meshFromPoints,
  nacaWall,
  perlman,
  rectangleWall,
  Simulation,
} from 'trivortex';
import { expect, test } from 'vitest';
import { fluidTest } from '../../build/bodies/geometry/checked-wall.js';
import { circleOf, mapPoints } from '../support/inputs.js';
import { largestDistance, largestSpeed, relativeError } from '../support/measures.js';
import { pastCylinder, pointVortices, radiiOf } from '../support/walls.js';

const disc = (center, radius, vorticity) =>
  ellipsePatch({ a: radius, b: radius, center, vorticity, nodes: 96 });
const allInFluid = (walls, points) =>
  mapPoints(points, ((isFluid) => (x, y) => [isFluid(x, y), 1])(fluidTest(walls))).every(Boolean);

test('a stream past a cylinder is right up to the wall, and lifts it', () => {
  const flow = new Simulation({
    walls: [{ ...circleWall({ circulation: 2 }), points: mapPoints(circleOf(256), (x, y) => [x, -y]) }],
    freestream: [1, 0],
  });
  for (const [radius, limit] of [
    [3, 1e-4],
    [1.02, 2e-4],
    [1.001, 1e-2],
  ]) {
    expect(
      relativeError(flow.velocity(circleOf(301, radius)), pastCylinder(circleOf(301, radius), 2)),
    ).toBeLessThan(limit);
  }
  expect(largestDistance(flow.forces(), [0, -2])).toBeLessThan(1e-3);
});

test("a vortex beside a cylinder has Milne-Thomson's images, and pulls on it", () => {
  const flow = new Simulation({ patches: [disc([2, 0], 0.05, 400)], walls: [circleWall()] });
  const ring = circleOf(100, 1.05);
  expect(
    relativeError(
      flow.velocity(ring),
      pointVortices(ring, [2, 0, Math.PI], [0.5, 0, -Math.PI], [0, 0, Math.PI]),
    ),
  ).toBeLessThan(1e-3);
  // The force is minus the rate of change of the impulse of the vortex and its image.
  const speed = 0.5 * (1 / 2 - 1 / 1.5);
  expect(largestDistance(flow.forces(), [-Math.PI * speed * 0.75, 0])).toBeLessThan(1e-3);
});

test('several bodies in a container each keep their circulation, and nothing flows through any wall', () => {
  const walls = [
    rectangleWall({ bounds: [-3, -2, 3, 2], fluid: 'inside' }),
    circleWall({ center: [-1.5, 0], radius: 0.5, circulation: 1 }),
    nacaWall({ digits: '2412', chord: 2, center: [1, 0], angle: -0.2, circulation: -0.5 }),
  ];
  const flow = new Simulation({ walls, patches: [disc([0, 1.2], 0.3, 2)] });
  const round = (center, radius) => {
    const unit = circleOf(200);
    const velocity = flow.velocity(circleOf(200, radius, center));
    return (
      velocity.reduce((sum, part, i) => sum + part * (i % 2 ? unit[i - 1] : -unit[i + 1]), 0) *
      ((2 * Math.PI * radius) / 200)
    );
  };
  expect(largestDistance([round([-1.5, 0], 0.7), round([1, 0], 1.15)], [1, -0.5])).toBeLessThan(1e-5);
  for (const { points } of walls) {
    const psi = flow.streamFunction(points);
    expect(Math.max(...psi) - Math.min(...psi)).toBeLessThan(3e-4);
  }
  expect(largestSpeed(flow.velocity([-1.5, 0, 4, 0]))).toBeLessThan(1e-4);
});

test("a wing's lift is Kutta–Joukowski's", () => {
  const flow = new Simulation({
    walls: [nacaWall({ digits: '0012', angle: -0.1, circulation: -0.345 })],
    freestream: [1, 0],
  });
  expect(largestDistance(flow.forces(), [0, 0.345])).toBeLessThan(3e-3);
});

test('tracers never cross a wall, whatever the step', () => {
  const bodies = [
    circleWall({ nodes: 100 }),
    rectangleWall({ bounds: [-0.01, -1, 0.01, 1], nodes: 100 }),
    nacaWall({ digits: '4406', chord: 2, angle: -0.4, nodes: 100 }),
  ];
  fc.assert(
    fc.property(
      fc.constantFrom(...bodies),
      fc.constantFrom(0.05, 0.4, 2),
      fc.constantFrom('euler', 'rk4', 'ab2'),
      (body, dt, integrator) => {
        const tracers = gridPoints({ bounds: [-2, -1.2, -1.05, 1.2], columns: 6, rows: 25 });
        const flow = new Simulation({ walls: [body], freestream: [1, 0], tracers, dt, integrator });
        flow.advanceTo(4, () => expect(allInFluid(flow.walls, flow.tracers)).toBe(true));
      },
    ),
    { numRuns: 12 },
  );
  const head = new Simulation({
    walls: [bodies[1]],
    freestream: [1, 0],
    tracers: [-3, 0],
    dt: 6,
    integrator: 'euler',
  });
  head.step();
  expect(head.tracers[0]).toBeLessThan(-0.01);
});

test('a vortex swept onto a thin wing leaves no vorticity inside it', { tags: 'long' }, () => {
  const wing = nacaWall({ digits: '0006', chord: 2, nodes: 100 });
  const flow = new Simulation({
    mesh: adaptiveMesh(perlman({ center: [-1.6, 0], radius: 0.5 }), { tolerance: 0.01 }),
    walls: [wing],
    freestream: [1, 0],
    remesh: { tolerance: 0.02 },
    order: 3,
    dt: 0.05,
  });
  const start = flow.invariants();
  const chord = gridPoints({ bounds: [-0.99, -1e-4, 0.99, 1e-4], columns: 300, rows: 1 });
  flow.advanceTo(2.8, () => {
    expect(flow.vorticity(chord).every((value) => value === 0)).toBe(true);
    expect(allInFluid(flow.walls, flow.mesh.points)).toBe(true);
  });
  expect(flow.invariants().circulation / start.circulation).toBeNear(1, { relative: 0.025 });
});

test('a patch slides round a cylinder and keeps the energy', { tags: 'long' }, () => {
  const flow = new Simulation({
    patches: [disc([-1.8, 0.2], 0.4, 1)],
    walls: [circleWall({ nodes: 128, circulation: 1 })],
    freestream: [1, 0],
  });
  const { energy } = flow.invariants();
  flow.advanceTo(3, () => expect(Math.min(...radiiOf(flow.patches[0].points))).toBeGreaterThan(0.9997));
  expect(flow.invariants().energy).toBeNear(energy, { relative: 1.6e-4 });
});

test('a free stream carries a vortex along', () => {
  const flow = new Simulation({
    mesh: adaptiveMesh(perlman(), { tolerance: 0.02 }),
    freestream: [2, -1],
    tracers: [0, 0],
  });
  flow.advanceTo(2);
  expect(largestDistance(flow.tracers, [4, -2])).toBeLessThan(1e-4);
});

const sweptPastCylinder = (options) => {
  const heard = [];
  const flow = new Simulation({
    mesh: adaptiveMesh(perlman({ center: [-2, 0], radius: 0.5 }), { tolerance: 0.02 }),
    walls: [circleWall({ radius: 0.5, nodes: 100 })],
    freestream: [1, 0],
    onWarning: (message) => heard.push(message),
    ...options,
  });
  flow.advanceTo(3);
  return heard;
};

test('a vortex that a body tears apart warns once that its circulation has drifted', () => {
  expect(sweptPastCylinder()).toEqual([expect.stringMatching(/circulation has drifted.*Use remesh/)]);
});

test.each([
  { remesh: { tolerance: 0.02 } },
  { walls: [] },
  { walls: [], order: 3 },
  { walls: [], viscosity: 0.01 },
])('a resolved vortex gets no warning of drift: %j', { tags: 'long' }, (options) => {
  expect(sweptPastCylinder(options)).toEqual([]);
});

test('a mesh with a hole takes a wall that matches the hole', () => {
  const sides = 48;
  const rings = [1, 1.05, 1.25, 1.5, 1.75, 2].flatMap((radius) => [...circleOf(sides, radius)]);
  const cells = Array.from({ length: 5 * sides }, (_, a) => [a, a - (a % sides) + ((a + 1) % sides)]).flatMap(
    ([a, b]) => [a, b, b + sides, a, b + sides, a + sides],
  );
  const flow = new Simulation({
    mesh: meshFromPoints(rings, new Array(6 * sides).fill(1), cells),
    walls: [{ points: circleOf(sides), fluid: 'outside' }],
    onWarning() {},
  });
  flow.step();
  expect(largestDistance(flow.vorticity([0, 0, 1.5, 0.1]), [0, 1])).toBeLessThan(1e-12);
  const areaWithin = (radius) => (sides / 2) * Math.sin((2 * Math.PI) / sides) * radius ** 2;
  expect(flow.invariants().circulation / (areaWithin(2) - areaWithin(1))).toBeNear(1, { relative: 2e-3 });
});

test('maxVertices counts the nodes on the walls', () => {
  const given = adaptiveMesh(perlman({ center: [-3, 0] }), { tolerance: 0.02 });
  const start = (maxVertices) =>
    new Simulation({ mesh: given, walls: [circleWall()], remesh: { tolerance: 0.02, maxVertices } });
  const count = start().mesh.vorticity.length;
  expect(count).toBeGreaterThan(given.vorticity.length);
  expect(() => start(count - 1)).toThrow(`already has ${count} vertices`);
  expect(start(count).mesh.vorticity.length).toBe(count);
});

const wedge = { points: [-1, 0, 1, -0.5, 1, 0.5], fluid: 'outside' };
test.each([
  ['a rectangle', rectangleWall({ bounds: [-1, -0.5, 1, 0.5] })],
  ['a wedge', wedge],
  ['an aerofoil', nacaWall({ digits: '2412', angle: -0.2 })],
])("%s has d'Alembert's drag and Kutta–Joukowski's lift", (_, body) => {
  for (const circulation of [0, 1]) {
    for (const [u, v] of [
      [1, 0],
      [0.6, 0.8],
    ]) {
      const flow = new Simulation({ walls: [{ ...body, circulation }], freestream: [u, v] });
      expect(largestDistance(flow.forces(), [circulation * v, -circulation * u])).toBeLessThan(1e-3);
    }
  }
});

test('cornered bodies far apart push on each other as point vortices do', () => {
  const square = (x, circulation) => rectangleWall({ bounds: [x - 0.1, -0.1, x + 0.1, 0.1], circulation });
  const flow = new Simulation({ walls: [square(-2, 2), square(2, 3)] });
  const push = (2 * 3) / (2 * Math.PI * 4);
  expect(largestDistance(flow.forces(), [-push, 0, push, 0])).toBeLessThan(0.01 * push);
});

test('a box feels no force from a vortex in it, since the momentum of its fluid stays zero', () => {
  const flow = new Simulation({
    walls: [rectangleWall({ bounds: [-1, -1, 1, 1], fluid: 'inside' })],
    patches: [disc([0.5, 0.2], 0.1, 30)],
  });
  expect(largestDistance(flow.forces(), [0, 0])).toBeLessThan(1e-5);
});

const { points: rim } = circleWall();
test.each([
  ['nodes', rim],
  ['middles of panels', rim.map((value, i) => (value + rim[(i + 2) % rim.length]) / 2)],
])("the velocity at a wall's %s is that of the fluid's side", (_, targets) => {
  const body = new Simulation({ walls: [circleWall()], freestream: [1, 0] });
  const slip = mapPoints(targets, (x, y) => [2 * y * y, -2 * x * y]);
  expect(largestDistance(body.velocity(targets), slip)).toBeLessThan(1e-3);
  const container = new Simulation({
    walls: [circleWall({ fluid: 'inside' }), circleWall({ radius: 0.3, circulation: 2 * Math.PI })],
  });
  const swirl = pointVortices(targets, [0, 0, 2 * Math.PI]);
  expect(largestDistance(container.velocity(targets), swirl)).toBeLessThan(1e-3);
});

const mesh = adaptiveMesh(gaussian(), { tolerance: 0.02 });
test.each([
  [
    { walls: [circleWall(), circleWall({ center: [1, 0] })] },
    /walls\[0\] and walls\[1\] cross at \(0.5, 0.86/,
  ],
  [{ walls: [circleWall(), circleWall({ radius: 0.5 })] }, /walls\[1\] lies inside walls\[0\]/],
  [{ walls: [circleWall({ fluid: 'inside' }), circleWall({ center: [5, 0] })] }, /outside the container/],
  [{ walls: [circleWall({ fluid: 'inside' })], freestream: [1, 0] }, /closed container/],
  [{ walls: [circleWall({ fluid: 'inside', circulation: 1 })] }, /cannot be set/],
  [{ walls: [{ points: circleOf(5000), fluid: 'outside' }] }, /limit of 4000/],
  [{ walls: [circleWall()], mesh }, /Vorticity starts inside a body/],
  [{ walls: [circleWall({ radius: 1e-3, center: [0.31, 0.17] })], mesh }, /Vorticity starts inside a body/],
  [{ walls: [circleWall()], patches: [disc([0, 0], 2, 1)] }, /Vorticity starts inside a body/],
  [{ walls: [circleWall()], patches: [disc([1, 0], 0.2, 1)] }, /Vorticity starts inside a body/],
  [{ walls: [circleWall()], tracers: [0, 0] }, /tracers: point 0/],
])('refuses %#', (options, message) => {
  expect(() => new Simulation(options)).toThrow(message);
});
