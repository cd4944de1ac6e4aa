import fc from 'fast-check';
import { ewald, ewaldEnergy } from 'trivortex/treecode';
import { describe, expect, test } from 'vitest';
import { erfc } from '../../build/numerics/erfc.js';
import { cells, plainEwald } from '../support/charges.js';
import { clouds, rockSalt } from '../support/clouds.js';
import { relativeL2 } from '../support/measures.js';

const sumOf = ({ points, charges, length }, options) => ewald(points, charges, length, options);
const small = Object.values(cells).map((make) => make(40));
const references = small.map(plainEwald);

test('erfc has its tabulated values', () => {
  [
    [0.5, 0.4795001221869535],
    [1, 0.15729920705028513],
    [3, 2.209049699858544e-5],
  ].forEach(([x, value]) => expect(erfc(x)).toBeNear(value, { relative: 2e-15 }));
});

describe.each(['pme', 'treecode'])('%s', (method) => {
  test("gives NaCl's Madelung constant, wherever the ions are put", () => {
    const { points, charges } = rockSalt(4);
    const moved = points.map((x, i) => x + 0.3 + 4 * ((i % 5) - 2));
    expect(ewaldEnergy(moved, charges, 4, { method, tolerance: 1e-10 }) / 32).toBeNear(-1.747564594633, {
      relative: 1e-10,
    });
  });

  test.each([1e-3, 1e-6, 1e-9])('meets a tolerance of %d against the plain sum', (tolerance) => {
    small.forEach((cell, i) => {
      const { energy, forces, virial } = sumOf(cell, { method, tolerance });
      expect(energy).toBeNear(references[i].energy, { relative: tolerance });
      expect(relativeL2(forces, references[i].forces)).toBeLessThan(tolerance);
      expect(relativeL2(virial, references[i].virial)).toBeLessThan(tolerance);
    });
  });

  test("its forces are the energy's slopes, and its virial's trace is the energy", () => {
    const [points, { charges }] = [clouds.cube(64), rockSalt(4)];
    const { energy, forces, virial } = ewald(points, charges, 1, { method, tolerance: 1e-10 });
    const energyAt = (shift) =>
      ewaldEnergy(points.with(4, points[4] + shift), charges, 1, { method, tolerance: 1e-12 });
    expect(forces[4] / ((energyAt(-1e-5) - energyAt(1e-5)) / 2e-5)).toBeNear(1, { relative: 5e-7 });
    expect((virial[0] + virial[4] + virial[8]) / energy).toBeNear(1, { relative: 5e-8 });
  });

  test('charges that coincide count as one, and none give nothing', () => {
    const whole = ewaldEnergy([0, 0, 0, 0.3, 0.2, 0.1], [1, -1], 1, { method });
    expect(ewaldEnergy([0, 0, 0, 1, 0, 0, 0.3, 0.2, 0.1], [3, -2, -1], 1, { method })).toBeNear(whole, {
      relative: 1e-5,
    });
    expect(ewald([], [], 1, { method })).toMatchObject({ energy: 0, forces: new Float64Array(0) });
  });

  test('a point coincides with its image, and keeps its digits in a huge cell', () => {
    const energyOf = (first) => ewaldEnergy([first, 0, 0, 2, 0, 0, 1, 1, 1], [1, 1, -2], 3, { method });
    expect(energyOf(-1)).toBe(energyOf(2));
    const { energy, virial } = ewald([-0.5, 0, 0, 0.5, 0, 0], [1, -1], 1e17, { method });
    for (const found of [energy, virial[0]]) expect(found).toBeNear(-1, { relative: 1e-12 });
  });

  test('forces that vanish, as on a chain, meet the tolerance of their least size', () => {
    const count = 1024;
    const points = new Float64Array(3 * count).map((_, i) => (i % 3 ? 0 : i / 3 / count));
    const charges = new Float64Array(count).map((_, i) => (-1) ** i);
    const { forces } = ewald(points, charges, 1, { method, tolerance: 1e-4 });
    expect(Math.hypot(...forces) / Math.sqrt(count)).toBeLessThan(1e-4 * 0.01 * count ** (2 / 3));
  });

  test('forces that overflow are refused, but not their energy', () => {
    const pair = [[0, 0, 0, 1e-140, 0, 0], [1e20, -1e20], 1, { method }];
    expect(() => ewald(...pair)).toThrow(/overflows/);
    expect(ewaldEnergy(...pair)).toBeNear(-1e180, { relative: 1e-6 });
  });

  test('threads change no bit', () => {
    const cell = cells.melt(method === 'pme' ? 4000 : 1000);
    const [one, three] = [1, 3].map((threads) => sumOf(cell, { method, threads, tolerance: 1e-3 }));
    expect(three).toEqual(one);
  });
});

test('PME meets its tolerance on a charge that outweighs all others, and is the default there', () => {
  const cell = cells['one large charge'](1000);
  const [chosen, mesh] = [undefined, 'pme'].map((method) => sumOf(cell, { method, tolerance: 1e-5 }));
  expect(relativeL2(mesh.forces, sumOf(cell, { method: 'treecode', tolerance: 1e-7 }).forces)).toBeLessThan(
    5e-6,
  );
  expect(chosen).toEqual(mesh);
});

test('the two methods agree, in any units', () => {
  const input = fc.record({
    kind: fc.constantFrom(...Object.keys(cells)),
    count: fc.integer({ min: 2, max: 500 }),
    seed: fc.integer({ min: 1, max: 1000 }),
    unit: fc.constantFrom(1, 1e-9, 1e6),
  });
  fc.assert(
    fc.property(input, ({ kind, count, seed, unit }) => {
      const { points, charges, length } = cells[kind](count, seed);
      const mesh = ewald(
        points.map((x) => x * unit),
        charges,
        length * unit,
        { method: 'pme', tolerance: 1e-5 },
      );
      const tree = ewald(points, charges, length, { method: 'treecode', tolerance: 1e-7 });
      expect(mesh.energy * unit).toBeNear(tree.energy, { relative: 1e-5 });
      expect(
        relativeL2(
          mesh.forces.map((force) => force * unit ** 2),
          tree.forces,
        ),
      ).toBeLessThan(1e-5);
    }),
    { numRuns: 15 },
  );
});

test.each([
  [[0, 0, 0, 0.5, 0, 0], [1, -0.9], {}, /not neutral/],
  [[0, 0, 0, 0.5, 0, NaN], [1, -1], {}, /points/],
  [[0, 0, 0, 0.5, 0, 0], [1, -1], { method: 'fast' }, /method must be one of "treecode", "pme"/],
])('refuses %#', (points, charges, options, message) => {
  expect(() => ewaldEnergy(points, charges, 1, options)).toThrow(message);
});

describe.each(['pme', 'treecode'])('by %s, images that coincide but for rounding', (method) => {
  const options = { method, threads: 1 };

  test.each([0.1, 0.25, -0.9, 0.5 - 2 ** -54])('cancel at x = %d', (x) => {
    const { energy, forces } = ewald([x, 0, 0, x + 1, 0, 0], [1, -1], 1, options);
    expect(Math.hypot(energy, ...forces)).toBeLessThan(1e-9);
  });

  test('act as one charge, in any cell', () => {
    const triple = (values) => fc.tuple(values, values, values);
    const fractions = triple(
      fc.oneof(
        fc.constantFrom(0, 0.5),
        fc.integer({ min: -99, max: 99 }).map((i) => i / 100),
      ),
    );
    const shifts = triple(fc.oneof(fc.integer({ min: -2, max: 2 }), fc.integer({ min: -999, max: 999 })));
    fc.assert(
      fc.property(
        fractions,
        shifts,
        shifts,
        fc.constantFrom(1, 0.3, 7.7, 2.82e-10),
        (place, first, second, side) => {
          const other = place.map((fraction, k) => (fraction + [0.31, 0.17, 0.4][k]) * side);
          const images = [
            ...place.map((fraction, k) => (fraction + first[k]) * side),
            ...place.map((fraction, k) => fraction * side + second[k] * side),
          ];
          const split = ewald([...other, ...images], [-3, 1, 2], side, options);
          const joined = ewald(
            [...other, ...place.map((fraction) => fraction * side)],
            [-3, 3],
            side,
            options,
          );
          expect(split.energy).toBeNear(joined.energy, { relative: 1e-5 });
          const shares = [-3, 1, 2].flatMap((charge) =>
            [...joined.forces.slice(3)].map((force) => (force * charge) / 3),
          );
          expect(relativeL2(split.forces, shares)).toBeLessThan(1e-5);
        },
      ),
      { numRuns: 25 },
    );
  });

  test('are told from charges that are only close', () => {
    expect(ewaldEnergy([0.1, 0, 0, 1.1 + 1e-10, 0, 0], [1, -1], 1, options)).toBeNear(-1e10, {
      relative: 1e-4,
    });
    expect(ewaldEnergy([1e-20, 0, 0, 2e-20, 0, 0], [1, -1], 1, options)).toBeNear(-1e20, { relative: 1e-4 });
  });
});
