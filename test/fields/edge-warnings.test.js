import fc from 'fast-check';
import { circleWall, gaussian, lambDipole, meshFromPoints, place, superpose } from 'trivortex';
import { expect, test } from 'vitest';
import { cutOffWarning } from '../../build/fields/cut-off.js';
import { mismatchWarning } from '../../build/fields/seam-warning.js';
import { Periodicity } from '../../build/geometry/periodicity.js';

const L = 2 * Math.PI;
const cell = [0, 0, L, L];
const warningOf = (field, period = [L, L]) => mismatchWarning(field, new Periodicity(period, field.bounds));
const between = (min, max) => fc.integer({ min: 0, max: 1e6 }).map((i) => min + ((max - min) * i) / 1e6);
const vortex = (x, y, radius, circulation = 1) => gaussian({ center: [x, y], radius, circulation });

test.each([0.01, 0.005, 0.0025])('a pair of radius %d has no jump', (radius) => {
  expect(warningOf(superpose(vortex(2, 3, radius), vortex(3, 3, radius, -1)))).toBeUndefined();
});

test('small vortices anywhere earn no warning, in a cell, a strip or the plane', () => {
  const shapes = fc.tuple(
    fc.constantFrom(gaussian(), lambDipole()),
    between(0, 6),
    between(0, 6),
    between(-5, -1),
  );
  fc.assert(
    fc.property(fc.array(shapes, { minLength: 1, maxLength: 3 }), (list) => {
      const field = superpose(
        ...list.map(([shape, x, y, power]) => place(shape, { center: [x, y], scale: 10 ** power })),
      );
      expect(warningOf(field) ?? warningOf(field, [5]) ?? cutOffWarning(field, () => true)).toBeUndefined();
    }),
    { numRuns: 60 },
  );
});

test('a steep vortex that lies across the seam is no jump', () => {
  const halves = superpose(vortex(3e-4, 3, 1e-3), vortex(L + 3e-4, 3, 1e-3));
  expect(warningOf({ ...halves, bounds: cell })).toBeUndefined();
});

test.each([
  ['a ramp', { bounds: cell, vorticity: (x) => x }, /x = 0 and .* by 100%/],
  [
    'a faint ramp on a wave',
    { bounds: cell, vorticity: (x, y) => Math.sin(x) + y / 300 },
    /y = 0 and .* by 1%/,
  ],
  [
    'a ramp beside a far stronger small vortex',
    superpose({ bounds: cell, vorticity: (x) => x }, vortex(2, 3, 1e-3)),
    /jumps by 100%/,
  ],
  ['a small vortex that the seam cuts', { ...vortex(1e-3, 3, 1e-3), bounds: cell }, /does not match/],
])('%s warns', (_, field, message) => {
  expect(warningOf(field)).toMatch(message);
});

test('a wall or a mesh is not taken for a field', () => {
  expect(() => place(circleWall(), { center: [1, 0] })).toThrow(/is a wall, not a field.*center and angle/);
  expect(() => superpose(meshFromPoints([0, 0, 1, 0, 0, 1], [0, 0, 0]))).toThrow(/is a mesh, not a field/);
});
