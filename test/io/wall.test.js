import fc from 'fast-check';
import { nacaWall, Simulation } from 'trivortex';
import { readPoints, readWall } from 'trivortex/io';
import { expect, test } from 'vitest';
import { scratchFolder, textOf } from '../support/files.js';
import { circleOf, rowsOf } from '../support/inputs.js';

const file = scratchFolder();
const read = (rows, options) => readWall(file('wall.dat', textOf(rows)), options);

test('a section reads back exactly, in any format and among any words', () => {
  const styles = fc.record({
    digits: fc.constantFrom('0012', '2412', '6409'),
    half: fc.integer({ min: 6, max: 40 }),
    format: fc.constantFrom('Selig', 'open Selig', 'Lednicer', 'Lednicer without counts'),
    above: fc.constantFrom(
      [],
      ['NACA 2412'],
      ['E387\t(9.06%)'],
      ['2412'],
      ['SECTION', '-2.0 3.0 -2.6 3.4'],
      ['x y'],
    ),
    below: fc.constantFrom([], ['', '20 nov 2005', 'smoothed 0.99 -> 1.00'], ['Thickness: 12 %']),
    separator: fc.constantFrom('  ', '\t', ', ', ';'),
    chord: fc.constantFrom(1, 100),
  });
  fc.assert(
    fc.property(styles, ({ digits, half, format, above, below, separator, chord }) => {
      const { points } = nacaWall({ digits, chord, nodes: 2 * half, center: [chord / 2, 0] });
      const loop = [...rowsOf(points), [points[0], points[1]]].map((row) => row.join(separator));
      const surfaces = [...loop.slice(0, half + 1).reverse(), '', ...loop.slice(half)];
      const counts = [`${half + 1}.${separator}${half + 1}.`, ''];
      const rows =
        { Selig: loop, 'open Selig': loop.slice(0, -1), Lednicer: [...counts, ...surfaces] }[format] ??
        surfaces;
      expect(read([...above, ...rows, ...below])).toEqual({ points, fluid: 'outside' });
    }),
    { numRuns: 300 },
  );
});

test('a table of corners, in either winding and any order of columns, is placed', () => {
  const wall = read(['y,x,label', '0,0,a', '1,0,b', '0,2,c'], {
    fluid: 'inside',
    scale: 2,
    angle: Math.PI / 2,
    center: [10, 0],
  });
  expect(wall.fluid).toBe('inside');
  expect(rowsOf(wall.points.map(Math.round)).sort()).toEqual([
    [10, 0],
    [10, 4],
    [8, 0],
  ]);
});

test('the stream beside a cylinder from a file is twice as fast', () => {
  const flow = new Simulation({ walls: [read(rowsOf(circleOf(256)))], freestream: [1, 0] });
  expect(flow.velocity([0, 1.001])[0]).toBeNear(2, { relative: 0.01 });
});

const section = ['NAME', '1 0', '0.7 0.04', '0.3 0.06', '0 0', '0.3 -0.06', '0.7 -0.04', '1 -0.001'];

test.each([
  [section.with(3, '0.3 (0.06)'), /line 4: "0.3 \(0.06\)" stands among the points/],
  [section.with(7, '1.0 ......'), /line 8.*"\.{6}"/],
  [section.with(1, 'NaN 0'), /wall.dat, line \d/],
  [['x,y', ',0', ...section.slice(2).map((row) => row.replace(' ', ','))], /line 2: column "x" is missing/],
  [section.with(2, '0.7 -0.05'), /wall.dat: the outline crosses itself/],
  [['1 1 0', '2 0.5 0.1', '3 0 0', '4 0.5 -0.1'], /more than two columns, and no names/],
  [[...section, '999.0 999.0', ...section.slice(1)], /line 9: a second element/],
  [['x,y'], /no row of numbers was found. A table needs a row for each point, with its x and y.$/],
  [['0 0', '1 1'], /at least 3 different corners/],
  [rowsOf(circleOf(5000)), /past a wall's limit of 4,000/],
  [['x y z', '0 0 0', '1 0 0', '0 1 1'], /z is not constant/],
])('refuses a bad wall %#', (rows, message) => {
  expect(() => read(rows)).toThrow(message);
});

test('a name of two numbers is no point', () => {
  expect(read(section.with(0, '63 412'))).toEqual(read(section));
});

test('points that only resemble two surfaces keep their order', () => {
  const rays = [0, 0, 1, 0, 2, 0, 0, 0, 1, 1, 2, 2];
  expect([...readPoints(file('rays.txt', textOf(['x y', ...rowsOf(rays)])))]).toEqual(rays);
});
