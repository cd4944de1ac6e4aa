import { circleWall, gaussian, meshFromPoints, rectangleWall, Simulation } from 'trivortex';
import { expect, test } from 'vitest';
import { circleOf } from '../support/inputs.js';

const box = rectangleWall({ bounds: [-1, -1, 1, 1], fluid: 'inside', nodes: 128 });
const lattice = Array.from({ length: 21 * 21 }, (_, i) => [(i % 21) / 10 - 1, Math.floor(i / 21) / 10 - 1]);

test.each([
  ['a mesh', { mesh: meshFromPoints(lattice.flat(), new Array(lattice.length).fill(1)) }],
  ['a field', { field: { vorticity: () => 1, bounds: [-1, -1, 1, 1] } }],
  ['a field that goes on past the walls', { field: { vorticity: () => 1, bounds: [-2, -2, 2, 2] } }],
])('uniform vorticity from %s fills a box, and stays', (_, source) => {
  const flow = new Simulation({ ...source, walls: [box], conserve: false });
  flow.advanceTo(2);
  expect(flow.invariants().circulation).toBeNear(4, { relative: 1e-4 });
  // The series for Poisson's equation in a square
  expect(flow.streamFunction([0, 0])[0] - flow.streamFunction([1, 0.3])[0]).toBeNear(0.294685, {
    relative: 1e-3,
  });
  expect([...flow.vorticity([1, 0.3, -1, -1])].map((value) => value.toFixed(9))).toEqual([
    '1.000000000',
    '1.000000000',
  ]);
  expect(flow.warnings).toEqual([]);
});

// A faint pattern on uniform vorticity is carried round by the rigid rotation.
test.each([
  [2, 5e-3],
  [4, 1e-3],
])('at order %i a pattern slides along a wall', (order, limit) => {
  const pattern = (x, y) => Math.sin(2 * x + y);
  const points = [0.25, 0.5, 0.7, 0.85, 0.94, 1].flatMap((radius) => [
    ...circleOf(Math.round(128 * radius ** 2), radius),
  ]);
  const values = Array.from(
    { length: points.length / 2 },
    (_, i) => 2 + 1e-6 * pattern(points[2 * i], points[2 * i + 1]),
  );
  const flow = new Simulation({
    mesh: meshFromPoints(points, values),
    walls: [circleWall({ fluid: 'inside', nodes: 128 })],
    order,
    dt: Math.PI / 20,
  });
  flow.advanceTo(Math.PI / 2);
  const rim = circleOf(128);
  const errors = flow
    .vorticity(rim)
    .map((value, i) => (value - 2) * 1e6 - pattern(rim[2 * i + 1], -rim[2 * i]));
  expect(Math.max(...errors.map(Math.abs))).toBeLessThan(limit);
});

test('a vortex that a wall cuts keeps its circulation without correction', () => {
  const flow = new Simulation({
    field: gaussian({ center: [0, -0.8], radius: 0.25 }),
    walls: [box],
    accuracy: 3e-3,
    conserve: false,
  });
  const start = flow.invariants();
  flow.advanceTo(10 / flow.vorticity([0, -0.8])[0]);
  expect(flow.invariants().circulation).toBeNear(start.circulation, { relative: 3e-3 });
  expect(flow.invariants().energy).toBeNear(start.energy, { relative: 6e-3 });
});

test('with viscosity, what lies on a slip wall is counted as it goes into the wall', () => {
  const field = gaussian({ center: [1.2, 0], radius: 0.3 });
  const flow = new Simulation({
    field,
    walls: [circleWall({ nodes: 128 })],
    viscosity: 0.01,
    accuracy: 0.01,
    conserve: false,
  });
  const { circulation } = flow.invariants();
  flow.advanceTo(0.3);
  expect(flow.walls[0].circulation).toBeGreaterThan(0.02 * circulation);
  expect(flow.walls[0].circulation + flow.invariants().circulation).toBeNear(circulation, { relative: 0.01 });
});

test("uniform vorticity in a slip disc diffuses into the wall as Bessel's series says", () => {
  const flow = new Simulation({
    field: { vorticity: () => 1, bounds: [-1.5, -1.5, 1.5, 1.5] },
    walls: [circleWall({ fluid: 'inside', nodes: 128 })],
    viscosity: 0.01,
    accuracy: 0.01,
    conserve: false,
  });
  flow.advanceTo(1);
  // 4π·Σ exp(−νλ²t)/λ², over the zeros λ of J₀
  expect(flow.invariants().circulation).toBeNear(2.4647, { relative: 0.01 });
});

test('a field that lies in a body is refused', () => {
  expect(() => new Simulation({ field: gaussian({ radius: 0.5 }), walls: [circleWall()] })).toThrow(
    /starts inside a body/,
  );
});
