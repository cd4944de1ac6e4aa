import fc from 'fast-check';
import {
  adaptiveMesh,
  gaussian,
  kirchhoff,
  lambDipole,
  lambOseen,
  perlman,
  place,
  polynomialVortex,
  rankine,
  signChangingVortex,
  superpose,
  velocity,
} from 'trivortex';
import { describe, expect, test } from 'vitest';
import { mapPoints, uniformPoints } from '../support/inputs.js';
import { relativeError } from '../support/measures.js';

const round = { center: [0.2, -0.1], radius: 0.8, peak: -1.5 };
const fields = {
  perlman: perlman(round),
  polynomial: polynomialVortex({ ...round, power: 2.5 }),
  gaussian: gaussian(round),
  rankine: rankine(round),
  signChanging: signChangingVortex(round),
  kirchhoff: kirchhoff({ a: 1, b: 0.4, vorticity: -2, angle: 0.7, center: [0.1, 0.2] }),
  tallKirchhoff: kirchhoff({ a: 0.3, b: 0.9 }),
  dipole: lambDipole({ radius: 0.7, speed: 0.4, angle: 2 }),
  placedDipole: place(lambDipole(), { scale: 0.5, strength: -0.3, angle: 1, center: [0.1, 0] }),
};
const targets = uniformPoints(60).map((x) => 1.4 * x);
const h = 1e-6;
const slope = (f) => (f(h) - f(-h)) / (2 * h);

describe.each(Object.entries(fields))('%s', (_, field) => {
  test('its velocity has its vorticity and no divergence, and carries that vorticity', () => {
    const t = 0.6;
    mapPoints(targets, (x, y) => {
      const along = (k) => [
        slope((d) => field.velocity(x + d, y, t)[k]),
        slope((d) => field.velocity(x, y + d, t)[k]),
      ];
      const [u, v] = field.velocity(x, y, t);
      expect(along(1)[0] - along(0)[1]).toBeNear(field.vorticity(x, y, t), { absolute: 5e-7 });
      expect(along(0)[0] + along(1)[1]).toBeNear(0, { absolute: 5e-7 });
      expect(slope((d) => field.vorticity(x + d * u, y + d * v, t + d))).toBeNear(0, { absolute: 5e-7 });
      return [x, y];
    });
  });

  test('its velocity is the Biot–Savart integral', () => {
    const computed = velocity(adaptiveMesh(field, { tolerance: 1e-3 }), { targets });
    expect(
      relativeError(
        computed,
        mapPoints(targets, (x, y) => field.velocity(x, y)),
      ),
    ).toBeLessThan(4e-3);
  });
});

test("Kirchhoff's ellipse of aspect ratio 2 turns a quarter in 9π/4", () => {
  const ellipse = kirchhoff({ a: 1, b: 0.5 });
  expect([ellipse.vorticity(0, 0.999, 2.25 * Math.PI), ellipse.vorticity(0.51, 0, 2.25 * Math.PI)]).toEqual([
    1, 0,
  ]);
});

test('placement keeps double precision', () => {
  const field = place(
    { vorticity: (x, y) => x + 10 * y, bounds: [-1, -1, 1, 1] },
    { angle: Math.PI / 2, center: [1e6 + 0.1, 0], scale: 2 },
  );
  expect(field.vorticity(1e6 + 0.1, 0.2)).toBeNear(0.1, { relative: 5e-14 });
});

test("Lamb–Oseen's vorticity obeys the heat equation", () => {
  const { vorticity } = lambOseen({ ...round, viscosity: 0.3 });
  const around = [
    [1, 0],
    [-1, 0],
    [0, 1],
    [0, -1],
  ].reduce((sum, [x, y]) => sum + vorticity(0.5 + 1e-3 * x, 1e-3 * y, 1), 0);
  expect(slope((d) => vorticity(0.5, 0, 1 + d))).toBeNear(0.3e6 * (around - 4 * vorticity(0.5, 0, 1)), {
    relative: 1.6e-5,
  });
});

test('fields add', () => {
  expect(superpose(rankine(), rankine({ center: [1, 0], peak: 2 })).vorticity(0.5, 0)).toBe(3);
  expect(() => superpose()).toThrow(/at least one/);
  expect(() => gaussian({ radius: -1 })).toThrow(/radius must be positive/);
});

test('a sum has the values of its terms, wherever they lie', () => {
  const vortex = fc.record({
    center: fc.array(fc.double({ min: -9, max: 9, noNaN: true }), { minLength: 2, maxLength: 2 }),
    radius: fc.double({ min: 0.01, max: 3, noNaN: true }),
    peak: fc.integer({ min: -3, max: 3 }),
  });
  const kinds = [gaussian, perlman, (options) => place(rankine(options), { angle: 1 })];
  fc.assert(
    fc.property(fc.array(vortex, { minLength: 1, maxLength: 40 }), (vortices) => {
      const terms = vortices.map((options, i) => kinds[i % 3](options));
      const sum = superpose(...terms);
      const inside = ({ bounds: [left, bottom, right, top] }, x, y) =>
        x >= left && x <= right && y >= bottom && y <= top;
      for (const [x, y] of terms.flatMap(({ bounds, features }) => [
        bounds,
        bounds.slice(2),
        features[0].center,
      ]))
        expect(sum.vorticity(x, y)).toBe(
          terms.reduce((total, term) => total + (inside(term, x, y) ? term.vorticity(x, y) : 0), 0),
        );
    }),
  );
});
