import { circleWall, ellipsePatch, gaussian, lambDipole, rectangleWall, Simulation } from 'trivortex';
import { expect, test } from 'vitest';
import { circleOf, mapPoints } from '../support/inputs.js';
import { largestDistance } from '../support/measures.js';

const largestError = (values, exact) => Math.max(...values.map((value, i) => Math.abs(value - exact(i))));

test("the pressure round a lifting cylinder is Bernoulli's, and its lift acts at the centre", () => {
  const flow = new Simulation({ walls: [circleWall({ circulation: 2 })], freestream: [1, 0] });
  const [{ force, moment, frictionLoad, points, pressure, shearStress }] = flow.wallLoads([3, 0]);
  expect(largestError(pressure, (i) => (1 - (1 / Math.PI - 2 * points[2 * i + 1]) ** 2) / 2)).toBeLessThan(
    3e-4,
  );
  expect(largestDistance(force, [0, -2])).toBeLessThan(1e-4);
  expect(moment).toBeNear(6, { relative: 1e-4 });
  expect(frictionLoad).toEqual({ force: [0, 0], moment: 0 });
  expect(shearStress.every((value) => value === 0)).toBe(true);
});

test("an ellipse at incidence has Munk's moment", () => {
  const [a, b, angle] = [1, 0.4, 0.3];
  const flow = new Simulation({
    walls: [{ points: mapPoints(circleOf(256), (x, y) => [a * x, b * y]), fluid: 'outside' }],
    freestream: [Math.cos(angle), Math.sin(angle)],
  });
  const exact = -(Math.PI / 2) * (a * a - b * b) * Math.sin(2 * angle);
  expect(flow.wallLoads()[0].moment).toBeNear(exact, { relative: 3e-4 });
});

// A vortex of circulation π at 2 has its images at 1/2 and 0, and goes round at the angular speed −1/24.
const radius = 0.03;
test.each([
  ['a field', { field: gaussian({ center: [2, 0], radius, peak: radius ** -2 }) }],
  ['a patch', { patches: [ellipsePatch({ a: radius, b: radius, center: [2, 0], vorticity: radius ** -2 })] }],
])('the unsteady pressure of %s that circles a cylinder is that of its images', (_, source) => {
  const [{ points, pressure }] = new Simulation({ ...source, walls: [circleWall()] }).wallLoads();
  const exact = (i) => {
    const x = points[2 * i];
    const slip = ((1 - 2 * x) / (5 - 4 * x) - (1 - x / 2) / (1.25 - x) + 1) / 2;
    return -(slip - 1 / 2) / 24 - slip ** 2 / 2;
  };
  expect(largestError(pressure, exact)).toBeLessThan(1e-3);
});

test('in a container the walls share one level of pressure, whose mean over the fluid is zero', () => {
  const walls = [circleWall({ fluid: 'inside' }), circleWall({ radius: 0.5, circulation: 2 * Math.PI })];
  const [outer, inner] = new Simulation({ walls }).wallLoads();
  // p = level − 1/(2r²)
  const level = Math.LN2 / 0.75;
  expect(largestError(outer.pressure, () => level - 1 / 2)).toBeLessThan(1e-3);
  expect(largestError(inner.pressure, () => level - 4 / 2)).toBeLessThan(1e-3);
});

test('a box feels no force while a dipole runs along its wall', () => {
  const flow = new Simulation({
    field: lambDipole({ radius: 0.3, center: [0.5, 0] }),
    walls: [rectangleWall({ bounds: [-1, -1, 1, 1], fluid: 'inside', nodes: 128 })],
    accuracy: 0.02,
  });
  flow.advanceTo(0.7);
  expect(Math.hypot(...flow.forces())).toBeLessThan(0.002);
});

test('a flow without walls has no loads, and a bad pivot is named', () => {
  const flow = new Simulation({ freestream: [1, 0] });
  expect(flow.wallLoads()).toEqual([]);
  expect(() => flow.wallLoads([0, NaN])).toThrow(/pivot/);
});
