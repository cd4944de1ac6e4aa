import fc from 'fast-check';
import { circleWall, ellipsePatch, nacaWall, rectangleWall, Simulation } from 'trivortex';
import { expect, test } from 'vitest';
import { joukowski } from '../support/walls.js';

test('a Joukowski section takes its exact circulation, whatever its camber', () => {
  const between = (low, high) => fc.integer({ min: 100 * low, max: 100 * high }).map((value) => value / 100);
  fc.assert(
    fc.property(between(-0.25, -0.05), between(0, 0.15), between(0.05, 0.25), (x, y, incidence) => {
      const { points, circulationAt } = joukowski(160, [x, y]);
      const flow = new Simulation({
        walls: [{ points, fluid: 'outside', kutta: true }],
        freestream: [Math.cos(incidence), Math.sin(incidence)],
      });
      expect(flow.walls[0].circulation).toBeNear(circulationAt(incidence), { relative: 3e-3 });
    }),
    { numRuns: 6 },
  );
});

test('each wing of a tandem feels the upwash or downwash of the other', () => {
  const wing = (x) => nacaWall({ digits: '0006', center: [x, 0], angle: -0.05, nodes: 128, kutta: true });
  const circulationsOf = (walls) =>
    new Simulation({ walls, freestream: [1, 0] }).walls.map((wall) => wall.circulation);
  const [[alone], [front, rear]] = [[wing(0)], [wing(0), wing(6)]].map(circulationsOf);
  // By lumped vortices at the quarter chords, the two change by ±c/2d.
  expect((front - rear) / alone).toBeNear(1 / 6, { relative: 0.08 });
});

test("the circulation takes account of the first vorticity, and then keeps Kelvin's theorem", () => {
  const options = { walls: [nacaWall({ digits: '0012', nodes: 128, kutta: true })], freestream: [1, 0] };
  const flow = new Simulation({
    ...options,
    patches: [ellipsePatch({ a: 0.1, b: 0.1, center: [-3, 0], vorticity: 10 })],
  });
  const { circulation } = flow.walls[0];
  // A thin plate has Γ_vortex·(√((d − c/2)/(d + c/2)) − 1).
  expect(circulation).toBeNear(0.1 * Math.PI * (Math.sqrt(2.5 / 3.5) - 1), { relative: 0.12 });
  flow.advanceTo(0.2);
  expect(flow.walls[0].circulation).toBe(circulation);
});

const liftAt = (points, incidence) =>
  -new Simulation({
    walls: [{ points, fluid: 'outside', kutta: true }],
    freestream: [Math.cos(incidence), Math.sin(incidence)],
  }).walls[0].circulation;

test('a blunt trailing edge gives the lift of the sharp one', () => {
  const { points } = nacaWall({ digits: '0012', nodes: 128 });
  const opened = [
    0.5,
    0.00126,
    ...points.slice(2).map((y, i, all) => (i & 1 ? y + Math.sign(y) * 0.00126 * (all[i - 1] + 0.5) : y)),
    0.5,
    -0.00126,
  ];
  expect(liftAt(opened, 0)).toBeNear(0, { absolute: 1e-9 });
  expect(liftAt(opened, 0.1)).toBeNear(liftAt(points, 0.1), { relative: 0.01 });
});

test.each([
  ['a plate', rectangleWall({ bounds: [-0.5, -0.002, 0.5, 0.002] }).points],
  ['a diamond', [-0.5, 0, 0, -0.01, 0.5, 0, 0, 0.01]],
  ['a diamond that starts at its tail', [0.5, 0, 0, 0.01, -0.5, 0, 0, -0.01]],
])('the flow leaves %s at the edge that is downstream', (_, points) => {
  expect(liftAt(points, 0.1)).toBeNear(Math.PI * Math.sin(0.1), { relative: 0.03 });
});

test.each([
  [rectangleWall({ bounds: [0, 0, 1, 1], kutta: true }), /as sharp as each other/],
  [circleWall({ kutta: true }), /no sharp corner/],
  [nacaWall({ digits: '0012', kutta: true, circulation: 1 }), /both kutta and a circulation/],
  [nacaWall({ digits: '0012', kutta: true, noSlip: true }), /both kutta and noSlip/],
  [nacaWall({ digits: '0012', kutta: true, fluid: 'inside' }), /container.*kutta/],
  [{ ...circleWall(), kutta: 'yes' }, /walls\[0\].kutta/],
])('refuses %#', (wall, message) => {
  expect(() => new Simulation({ walls: [wall] })).toThrow(message);
});
