import { readFileSync } from 'node:fs';
import { circleWall, gridPoints, lyapunovExponents, rectangleWall, Simulation } from 'trivortex';
import { readCheckpoint, writeCheckpoint, writeNpz } from 'trivortex/io';
import { vorticitySvg } from 'trivortex/render';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/files.js';
import { rowsOf } from '../support/inputs.js';

const file = scratchFolder();
const grid = { bounds: [-2, -2, 2, 2], columns: 40, rows: 40 };
const all = gridPoints(grid);
const points = rowsOf(all, 2);
const outside = (radius) => points.filter(([x, y]) => Math.hypot(x, y) > radius).flat();
const stream = { walls: [circleWall()], freestream: [1, 0], accuracy: 0.01, threads: 1 };

function flowAt(time, options) {
  const flow = new Simulation({ ...stream, ...options });
  flow.advanceTo(time);
  return flow;
}

/** The exponent of a steady flow, from four paths that start very near the point. */
function exactExponent(velocity, [x, y], time) {
  const [steps, gap] = [50, 1e-6];
  const dt = time / steps;
  const endOf = (start) => {
    let place = start;
    for (let i = 0; i < steps; i++) {
      const rates = [velocity(...place)];
      for (const part of [0.5, 0.5, 1])
        rates.push(velocity(...place.map((p, k) => p + part * dt * rates.at(-1)[k])));
      place = place.map(
        (p, k) => p + (dt * (rates[0][k] + 2 * rates[1][k] + 2 * rates[2][k] + rates[3][k])) / 6,
      );
    }
    return place;
  };
  const columns = [
    [gap, 0],
    [0, gap],
  ].flatMap(([dx, dy]) => {
    const [after, before] = [endOf([x + dx, y + dy]), endOf([x - dx, y - dy])];
    return after.map((value, k) => (value - before[k]) / (2 * gap));
  });
  // With a determinant of 1, the squares of the entries add up to 2·cosh(2σT).
  return Math.acosh(Math.max(1, Math.hypot(...columns) ** 2 / 2)) / (2 * time);
}

const roundCylinder = (x, y) => [
  1 - (x * x - y * y) / (x * x + y * y) ** 2,
  (-2 * x * y) / (x * x + y * y) ** 2,
];
const whole = flowAt(1, { tracers: all });
const exponents = lyapunovExponents(whole, grid);

test('a grid over a cylinder has exponents in the fluid, right up to the wall, and none in the body', () => {
  expect([...exponents].map(Number.isNaN)).toEqual(points.map(([x, y]) => Math.hypot(x, y) < 1));
  const errors = points.flatMap((point, i) =>
    Math.hypot(...point) > 1 ? [Math.abs(exponents[i] - exactExponent(roundCylinder, point, 1))] : [],
  );
  // The exponents reach 2, and central differences on this grid miss them by up to 0.1.
  expect(Math.max(...errors)).toBeLessThan(0.12);
  expect(errors.reduce((a, b) => a + b) / errors.length).toBeLessThan(0.006);
});

test('tracers in the body rest, and are not drawn', () => {
  const ends = rowsOf(whole.tracers, 2);
  expect(ends.filter((_, i) => Number.isNaN(exponents[i]))).toEqual(
    points.filter((_, i) => Number.isNaN(exponents[i])),
  );
  const [covering, around] = [all, outside(1)].map((tracers) =>
    vorticitySvg(flowAt(0, { tracers }), { width: 100 }),
  );
  expect(covering).toBe(around);
});

test.each([1, 1.25])(
  'only the points beyond r = %d may be given, later on and across a checkpoint',
  (radius) => {
    const flow = flowAt(0.5, { tracers: [5, 5] });
    flow.add({ tracers: outside(radius) });
    writeCheckpoint(file('a.bin'), flow);
    const resumed = readCheckpoint(file('a.bin')).flow;
    resumed.advanceTo(1.5);
    const found = lyapunovExponents(resumed, grid);
    points.forEach((point, i) => {
      if (Math.hypot(...point) < radius) expect(found[i]).toBeNaN();
      else expect(found[i]).toBeNear(exponents[i], { absolute: radius > 1 ? 0.06 : 0.005 });
    });
    resumed.add({ tracers: [4, 4] });
    expect(lyapunovExponents(resumed, grid, { first: 1, since: 0.5 })).toEqual(found);
  },
);

test('no difference is taken across a plate that is thinner than a cell', () => {
  // Its circulation drives the fluid in opposite directions along the two faces.
  const [a, b] = [1, 0.01];
  const outline = Array.from({ length: 200 }, (_, i) => [
    a * Math.cos((i * Math.PI) / 100),
    b * Math.sin((i * Math.PI) / 100),
  ]);
  const walls = [{ points: outline.flat(), fluid: 'outside', circulation: 2 * Math.PI }];
  // u − iv = −i/√(z² − c²)
  const velocity = (x, y) => {
    const [left, right] = [-1, 1].map((sign) => x + sign * Math.sqrt(a * a - b * b));
    const angle = (Math.atan2(y, left) + Math.atan2(y, right)) / 2;
    const size = (Math.hypot(left, y) * Math.hypot(right, y)) ** -0.5;
    return [-size * Math.sin(angle), size * Math.cos(angle)];
  };
  const near = { bounds: [-0.4, -0.15, 0.4, 0.15], columns: 16, rows: 6 };
  const flow = flowAt(0.3, { walls, freestream: [0, 0], tracers: gridPoints(near) });
  const found = lyapunovExponents(flow, near);
  // The first and last columns have differences of first order.
  rowsOf(gridPoints(near), 2).forEach((point, i) => {
    if (Math.abs(point[0]) < 0.35)
      expect(found[i]).toBeNear(exactExponent(velocity, point, 0.3), { absolute: 0.03 });
  });
});

test('a grid may reach out of a container, and round a no-slip body', () => {
  // The shear has not yet spread far from the turning cylinder.
  const walls = [
    circleWall({ radius: 0.5, noSlip: true, speed: 1 }),
    rectangleWall({ bounds: [-1.6, -1.6, 1.6, 1.6], fluid: 'inside' }),
  ];
  const flow = flowAt(0.1, { walls, freestream: undefined, viscosity: 0.1, accuracy: 0.05, tracers: all });
  const found = lyapunovExponents(flow, grid);
  points.forEach(([x, y], i) => {
    const r = Math.hypot(x, y);
    if (r < 0.5 || Math.max(Math.abs(x), Math.abs(y)) > 1.6) expect(found[i]).toBeNaN();
    else if (r < 0.6) expect(found[i]).toBeGreaterThan(1);
    else expect(found[i]).toBeLessThan(r > 1.1 ? 0.05 : 5);
  });
});

test('pictures and NumPy files take the gaps', () => {
  const svg = vorticitySvg(whole, { quantity: { grid, values: exponents }, contours: 4, width: 100 });
  expect(svg).not.toMatch(/[" ]NaN/);
  writeNpz(file('a.npz'), grid, { exponents });
  expect(readFileSync(file('a.npz')).includes(Buffer.from(exponents.buffer))).toBe(true);
});

test.each([
  ['a lone tracer in the body', [0, 0], /point 0, \(0, 0\), is inside a body/],
  ['one after a grid', [...all, 0.1, 0.2], /point 1600, .* is inside a body/],
  ['a line through the body', points.slice(800, 840).flat(), /inside a body/],
  ['a grid with no point in the fluid', gridPoints({ ...grid, bounds: [0, 0, 0.5, 0.5] }), /inside a body/],
  ['a grid with a hole in the open fluid', outside(1).slice(2), /only 1283 tracers/],
  ['a grid of other bounds', gridPoints({ ...grid, bounds: [-4, -4, 4, 4] }), /did not start on this grid/],
])('%s is refused', (_, tracers, message) => {
  expect(() => lyapunovExponents(flowAt(0.01, { tracers }), grid)).toThrow(message);
});
