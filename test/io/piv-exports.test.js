// One Gaussian vortex, of circulation π, in the layouts of several programs.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readWithWarnings, scratchFolder, textOf } from '../support/files.js';
import { gridOf, randomValues, rowsOf } from '../support/inputs.js';
import { circulationOf } from '../support/measures.js';

const file = scratchFolder();
const fault = (name, options) => readWithWarnings(`test/fixtures/faults/${name}`, options);
const SIDE = 33;
const VECTORS = rowsOf(gridOf(SIDE)).map(([i, j], k) => {
  const [x, y] = [i / 4 - 4, j / 4 - 4];
  const squared = x * x + y * y;
  const turn = squared ? (1 - Math.exp(-squared)) / (2 * squared) : 0.5;
  return { i, j, k, x, y, u: -y * turn, v: x * turn, isBad: k % 37 === 5 };
});
const read = (header, rowOf, options) =>
  readWithWarnings(file('vectors.csv', textOf([header, ...VECTORS.map(rowOf)], ',')), options);
const DANTEC = '>>*HEADER*<<\nFileID:DSExport.CSV\nVersion:2\nGridSize:{Width=33, Height=33}\n>>*DATA*<<\n';
const MILLISECOND = expect.stringMatching(/unit of time is the millisecond/);

/** Thirty holes of a cell each take 1.2% of the circulation, and the grid's differences 4% of the peak. */
function expectVortex(mesh, warnings, relative = 1e-3) {
  expect(circulationOf(mesh)).toBeNear(Math.PI, { relative });
  expect(Math.max(...mesh.vorticity.map(Math.abs))).toBeNear(1, { relative: 0.05 });
  expect(mesh.warnings).toEqual(warnings);
}

describe('several coordinates', () => {
  const places = ({ i, j, x, y }) => [i, j, 16 * i, 16 * j, x, y];
  const names = `${DANTEC}x,y,x (pix)[pix],y (pix)[pix],x (mm)[mm],y (mm)[mm]`;

  test("Dantec's lengths go before its indices and pixels", () => {
    expectVortex(
      read(`${names},U[m/s],V[m/s],Status`, (p) => [...places(p), p.u, p.v, 0]),
      [MILLISECOND],
    );
    const both = read(`${names},U pix[pix],V pix[pix],U[m/s],V[m/s]`, (p) => [
      ...places(p),
      9 * p.u,
      9 * p.v,
      p.u,
      p.v,
    ]);
    expectVortex(both, [MILLISECOND]);
  });

  test('pixels go with a velocity that is only in pixels', () => {
    const mesh = read(`${names},U pix[pix],V pix[pix]`, (p) => [...places(p), p.u, p.v]);
    expect(circulationOf(mesh)).toBeNear(64 * Math.PI, { relative: 1e-3 });
    expect(mesh.warnings).toEqual([]);
  });

  test("the columns may come in any order, and the velocity's unit is preferred", () => {
    const columns = Object.entries({
      X: (p) => p.i,
      Y: (p) => p.j,
      'x [px]': (p) => 16 * p.i,
      'y [px]': (p) => 16 * p.j,
      'x [mm]': (p) => 1000 * p.x,
      'y [mm]': (p) => 1000 * p.y,
      'x [m]': (p) => p.x,
      'y [m]': (p) => p.y,
      'u [px/frame]': (p) => 9 * p.u,
      'v [px/frame]': (p) => 9 * p.v,
      'u [m/s]': (p) => p.u,
      'v [m/s]': (p) => p.v,
    });
    fc.assert(
      fc.property(fc.shuffledSubarray(columns, { minLength: columns.length }), (order) =>
        expectVortex(
          read(
            order.map(([name]) => name),
            (p) => order.map(([, cellOf]) => cellOf(p)),
          ),
          [],
        ),
      ),
      { numRuns: 8 },
    );
  });

  test("Fluent's may be repeated, but not with other values", () => {
    const header =
      'nodenumber, x-coordinate, y-coordinate, x-velocity, y-velocity, x-coordinate, y-coordinate';
    expectVortex(
      read(header, (p) => [p.k + 1, p.x, p.y, p.u, p.v, p.x * (1 + 1e-7), p.y]),
      [],
    );
    expect(() => read(header, (p) => [p.k + 1, p.x, p.y, p.u, p.v, p.x, p.j])).toThrow(
      /named twice, with different values, in columns 3 "y-coordinate" and 7/,
    );
  });
});

describe('a status', () => {
  const marked = (good, bad) => (p) => [p.x, p.y, ...(p.isBad ? [5, -5, bad] : [p.u, p.v, good])];
  const dantec = `${DANTEC}x (m)[m],y (m)[m],U[m/s],V[m/s],Status`;

  test.each([
    [dantec, 0, 1, {}],
    [dantec, 0, 1, { valid: 'Status' }],
    [dantec, 0, 4, {}],
    [dantec, 0, 16, {}],
    [dantec, '"Valid"', '"Rejected"', {}],
    [dantec, 'VALID', 'outside', { valid: 'status' }],
    ['x,y,u,v,status', 0, 1, {}],
    ['x,y,u,v,status', 1, 0, {}],
    ['x,y,u,v,status', 1, 0, { valid: 'status' }],
  ])('masks the outliers %#', (header, good, bad, options) => {
    const masked = expect.stringMatching(/30 of its 1,089 points.*masked by "status"/i);
    expectVortex(read(header, marked(good, bad), options), [masked], 0.015);
  });

  test.each([16, 17, 'Substituted'])('%s is kept where the neighbours agree', (mark) => {
    const good = typeof mark === 'string' ? 'Valid' : 0;
    expectVortex(
      read(dantec, (p) => [p.x, p.y, p.u, p.v, Math.hypot(p.x, p.y) < 0.6 ? mark : good]),
      [],
    );
  });

  test('one that is empty or rejects everything masks nothing', () => {
    expectVortex(
      read(dantec, (p) => [p.x, p.y, p.u, p.v, '']),
      [],
    );
    expectVortex(
      read(dantec, (p) => [p.x, p.y, p.u, p.v, 16]),
      [expect.stringMatching(/"Status".*ignored/)],
    );
  });

  test('a word that is not known gets a warning', () => {
    expect(read(dantec, marked('Valid', 'Peak2')).warnings).toEqual([
      expect.stringMatching(/"Peak2" in "Status" were taken as valid/),
    ]);
  });

  test.each([
    ['dantec-m.dat', []],
    ['dantec-index.dat', [MILLISECOND]],
  ])('%s loses its outlier', (name, warnings) => {
    const mesh = fault(name);
    for (const value of mesh.vorticity) expect(value).toBeNear(2, { relative: 1e-12 });
    expect(mesh.warnings).toEqual([...warnings, expect.stringMatching(/1 of its 49 points.*"Status"/)]);
  });
});

describe("OpenPIV's flag 1", () => {
  const header = '# x,y,u,v,flags,mask';
  const isInCore = ({ x, y }) => Math.hypot(x, y) < 0.8;

  test('a repaired core keeps its circulation', () => {
    const mesh = fault('openpiv-core-replaced.txt');
    expect(circulationOf(mesh)).toBeNear(1, { relative: 1e-3 });
    expect(mesh.warnings).toEqual([]);
  });

  test('local means are kept, whatever the patch and the kernel', () => {
    const place = fc.integer({ min: 0, max: SIDE - 1 });
    fc.assert(
      fc.property(
        place,
        place,
        fc.integer({ min: 1, max: 4 }),
        fc.integer({ min: 1, max: 2 }),
        (i, j, radius, kernel) => {
          const patch = VECTORS.filter((p) => Math.hypot(p.i - i, p.j - j) < radius);
          const filled = new Map(patch.map((p) => [p, undefined]));
          const stencils = patch.map((p) =>
            VECTORS.filter((q) => q !== p && Math.max(Math.abs(q.i - p.i), Math.abs(q.j - p.j)) <= kernel),
          );
          for (let sweep = 0; sweep < 10; sweep++)
            patch.forEach((p, n) => {
              const known = stencils[n]
                .map((q) => (filled.has(q) ? filled.get(q) : [q.u, q.v]))
                .filter(Boolean);
              if (known.length > 0)
                filled.set(
                  p,
                  [0, 1].map((c) => known.reduce((sum, uv) => sum + uv[c], 0) / known.length),
                );
            });
          const mesh = read(header, (p) => [
            p.x,
            p.y,
            ...(filled.get(p) ?? [p.u, p.v]),
            Number(filled.has(p)),
            0,
          ]);
          expect(mesh.warnings).toEqual([]);
          expect(circulationOf(mesh)).toBeNear(Math.PI, { relative: 0.02 });
        },
      ),
      { numRuns: 15 },
    );
  });

  test.each([
    ['equal outliers', () => [5, -5, 1, 0]],
    ['zeros', () => [0, 0, 1, 0]],
    ['masked vectors', (p) => [p.u, p.v, 1, 1]],
  ])('a patch of %s is a hole', (_, cellsOf) => {
    const mesh = read(header, (p) => [p.x, p.y, ...(isInCore(p) ? cellsOf(p) : [p.u, p.v, 0, 0])]);
    expect(mesh.warnings).toEqual([expect.stringMatching(/ 37 of its 1,089 points.*holes/)]);
  });

  test('outliers beside repaired vectors are masked, and both are counted', () => {
    const mesh = read(header, (p) => [
      p.x,
      p.y,
      ...(p.k === 40 ? [5, -5] : [p.u, p.v]),
      Number(p.k === 40 || isInCore(p)),
      0,
    ]);
    expectVortex(mesh, [
      expect.stringMatching(/37 of the 38.*kept as repaired/),
      expect.stringMatching(/ 1 of its 1,089/),
    ]);
  });
});

describe('a y that counts downward against v', () => {
  const DIVERGENCE = expect.stringMatching(/divergence of "u" and "v" is.*the curl.*y counts downward/);

  test('gets a warning, beside a vorticity too', () => {
    expect(read('x,y,u,v', (p) => [p.x, 4 - p.y, p.u, p.v]).warnings).toEqual([DIVERGENCE]);
    expect(read('x,y,u,v,omega', (p) => [p.x, 4 - p.y, p.u, p.v, 1]).warnings).toEqual([DIVERGENCE]);
  });

  test('is told from noise and outliers, in any stream', () => {
    fc.assert(
      fc.property(fc.nat(), fc.constantFrom(0, 0.01, 0.04), fc.constantFrom(0, 3), (seed, level, stream) => {
        const noise = randomValues(2 * VECTORS.length, seed);
        const warningsOf = (sign, strength, outlier) =>
          read('x,y,u,v', ({ k, x, y, u, v }) => [
            x,
            sign * y,
            ...[stream + strength * u, strength * v].map(
              (value, c) => value + level * noise[2 * k + c] + (k === seed % 1089 ? outlier : 0),
            ),
          ]).warnings.filter((warning) => /divergence/.test(warning));
        expect([warningsOf(-1, 1, 0), warningsOf(1, 1, 5), warningsOf(1, 0, 5)]).toEqual([
          [DIVERGENCE],
          [],
          [],
        ]);
      }),
      { numRuns: 10 },
    );
  });
});
