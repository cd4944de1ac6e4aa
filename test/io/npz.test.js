import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { gridPoints } from 'trivortex';
import { writeNpz } from 'trivortex/io';
import { describe, expect, test } from 'vitest';
import { trivortex } from '../support/command.js';
import { scratchFolder } from '../support/files.js';
import { largestDistance } from '../support/measures.js';

const file = scratchFolder();
const python = ['/usr/bin/python3', 'python3'].find(
  (name) => spawnSync(name, ['-c', 'import numpy']).status === 0,
);
const SCRIPT =
  'import json, sys, numpy; print(json.dumps({k: v.tolist() for k, v in numpy.load(sys.argv[1]).items()}))';
const load = (path) => JSON.parse(execFileSync(python, ['-c', SCRIPT, path], { encoding: 'utf8' }));
const grid = { bounds: [0, 0, 3, 4], columns: 3, rows: 2 };

// CI has NumPy, and must not skip these.
describe.skipIf(!python && !process.env.CI)('NumPy reads', () => {
  test('numbers, fields and vectors, to the last bit', () => {
    writeNpz(file('a.npz'), grid, { time: 0.1, 'ω <1>': [1, 2, 3, 4, 5, Math.PI], places: gridPoints(grid) });
    expect(load(file('a.npz'))).toEqual({
      x: [0.5, 1.5, 2.5],
      y: [1, 3],
      time: 0.1,
      'ω <1>': [
        [1, 2, 3],
        [4, 5, Math.PI],
      ],
      places: [1, 3].map((y) => [0.5, 1.5, 2.5].map((x) => [x, y])),
    });
  });

  test("a periodic scenario's grids, beside its dye and its tracers' paths", { tags: 'long' }, () => {
    const scenario = {
      version: 1,
      fields: [{ type: 'stuartVortices' }],
      period: [2 * Math.PI],
      scalars: { '=dye': { initial: '1 / (cosh(y) + 0.25 * cos(x))^2' } },
      tracers: [[6, 9]],
      accuracy: 0.03,
      endTime: 1,
      output: {
        every: 1,
        probes: [[0, 0]],
        grid,
        animation: false,
        pictures: { quantity: '=dye', width: 100 },
      },
    };
    const { status, stderr } = trivortex(
      'run',
      file('stuart.json', JSON.stringify(scenario)),
      '--out',
      file('run'),
      '--quiet',
    );
    expect([status, stderr]).toEqual([0, '']);
    const { x, y, time, u, '=dye': dye } = load(file('run/grids/grid-00001.npz'));
    const size = Math.cosh(y[0]) + 0.25 * Math.cos(x[2]);
    expect(
      largestDistance([u[0][2], dye[0][2], time, 0], [Math.sinh(y[0]) / size, size ** -2, 1, 0]),
    ).toBeLessThan(0.02);
    const rowsOf = (name) =>
      readFileSync(file(`run/${name}`), 'utf8')
        .trim()
        .split('\n');
    expect(rowsOf('probes.csv')[0]).toMatch(/vorticity,"'=dye"$/);
    expect(
      largestDistance(rowsOf('tracers.csv')[2].split(',').slice(2).map(Number), [7 - 2 * Math.PI, 9, 7, 9]),
    ).toBeLessThan(0.02);
    expect(readFileSync(file('run/snapshots/mesh-00001.vtu'), 'utf8')).toContain('Name="=dye"');
  });
});

test.each([
  [{ u: [1, 2] }, /u has length 2, but needs 6/],
  [{ x: 1 }, /cannot be named "x"/],
  [{ u: [1, 2, 3, 4, 5, NaN] }, /u\[5\] must be finite/],
  [[1, 2], /by name/],
])('refuses %j', (arrays, message) => {
  expect(() => writeNpz(file('bad.npz'), grid, arrays)).toThrow(message);
});
