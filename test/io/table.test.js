import fc from 'fast-check';
import { readMesh } from 'trivortex/io';
import { expect, test } from 'vitest';
import { readWithWarnings, scratchFolder } from '../support/files.js';
import { noisyMesh, uniformPoints } from '../support/inputs.js';

const file = scratchFolder();
const read = (text, options) => readMesh(file('table.csv', text), options);

test('a table reads back exactly, however it is saved', () => {
  const style = fc.record({
    count: fc.integer({ min: 3, max: 30 }),
    seed: fc.nat(),
    separator: fc.constantFrom(',', ', ', ';', '\t', '   ', '|'),
    newline: fc.constantFrom('\n', '\r\n', '\r'),
    header: fc.constantFrom(
      undefined,
      ['x', 'y', 'vorticity'],
      ['X', 'Y', 'OMEGA'],
      ['"x [m]"', '"y [m]"', '"ω (1/s)"'],
      ['# x', 'y', 'w'],
    ),
    title: fc.constantFrom([], ['Run 12 of 2024', ''], ['# made by a program', '% with, commas']),
    number: fc.constantFrom('plain', 'fortran', 'comma'),
    encoding: fc.constantFrom('utf8', 'bom', 'utf16le', 'utf16be'),
  });
  fc.assert(
    fc.property(style, ({ count, seed, separator, newline, header, title, number, encoding }) => {
      const mesh = noisyMesh(uniformPoints(count, seed));
      const spell = (x) =>
        ({
          plain: `${x}`,
          fortran: x.toExponential().replace('e', 'D'),
          comma: separator.includes(',') ? `"${x}"`.replace('.', ',') : `${x}`.replace('.', ','),
        })[number];
      const rows = Array.from(mesh.vorticity, (value, i) =>
        [mesh.points[2 * i], mesh.points[2 * i + 1], value].map(spell),
      );
      const text = [
        ...title,
        ...[...(header ? [header] : []), ...rows].map((row) => row.join(separator)),
        '',
        '',
      ].join(newline);
      const wide = Buffer.from(`\ufeff${text}`, 'utf16le');
      expect(
        read(
          { utf8: text, bom: `\ufeff${text}`, utf16le: wide, utf16be: Buffer.from(wide).swap16() }[encoding],
        ),
      ).toEqual(mesh);
    }),
    { numRuns: 300 },
  );
});

test.each([
  ['columns in another order, among others', 'id,Omega,label,Y,X\n1,5,a,0,0\n2,6,b,0,1\n3,7,c,1,0'],
  ["pandas' index column", ',x,y,q\n0,0,0,5\n1,1,0,6\n2,0,1,7'],
  ['a row of units', 'x;y;vorticity\nm;m;1/s\n0;0;5\n1;0;6\n0;1;7\n;;'],
  ['a Tecplot header', 'TITLE = "run"\nVARIABLES = "W", "X", "Y"\nZONE I=3\n5 0 0\n6 1 0\n7 0 1'],
  ['a count on the first line, and comments', '3\n0 0 5 # first\n! note\n1 0 6\n0 1 0.7+001'],
  ["Excel's sep line and trailing separators", 'sep=;\nx;y;w;\n0;0;5;\n1;0;6;\n0;1;7;'],
])('reads %s', (_, text) => {
  const { points, vorticity } = read(text);
  expect([...points, ...vorticity]).toEqual([0, 0, 1, 0, 0, 1, 5, 6, 7]);
});

const XYW = '0 0 5\n1 0 6\n0 1 7';
const YXW = '0 0 5\n0 1 6\n1 0 7';
const WXY = '5 0 0\n6 1 0\n7 0 1';
const commas = (rows) => rows.replaceAll(' ', ',');

test.each([
  '0,1,2\n0.0,0.0,5.0\n1.0,0.0,6.0\n0.0,1.0,7.0',
  ',0,1,2\n0,0,0,5\n1,1,0,6\n2,0,1,7',
  '\t0\t1\t2\n0\t0\t0\t5\n1\t1\t0\t6\n2\t0\t1\t7',
  '   0  1  2\n0  0  0  5\n1  1  0  6\n2  0  1  7',
  'id,0,1,2\n0,0,0,5\n1,1,0,6\n2,0,1,7',
  ',Unnamed: 0,x,y,w\n0,0,0,0,5\n1,1,1,0,6\n2,2,0,1,7',
  '"","V1","V2","V3"\n"1",0,0,5\n"2",1,0,6\n"3",0,1,7',
  'x,y,z,w\n0,0,2,5\n1,0,2,6\n0,1,2,7',
  ...['omega x/D y/D', 'omega x1 x2', 'omega x0 x1', 'w x* y*', 'w xc yc', '# columns: w x y'].map(
    (header) => `${header}\n${WXY}`,
  ),
  ...[
    'y (mm) x (mm) Vorticity z (1/s)',
    'y / mm x / mm omega',
    'y in mm x in mm omega in 1/s',
    'Y position X position Z vorticity',
    'y/D   x/D   rate of spin',
    '"y [m]" "x [m]" "rate of spin"',
    '# (y, x, omega)',
    'x2 x1 w',
  ].map((header) => `${header}\n${YXW}`),
  `y/D,x/D,omega\n${commas(YXW)}`,
  `# y/D x/D omega\n${commas(YXW)}`,
  ...[
    'time = 2.5',
    'Step 100 0.25',
    't= 1 2',
    'Step 100 0.25\nTime 1 2',
    'Lamb vortex 3',
    '100 time steps',
    'x y w\ntime = 2.5',
    'Vorticity field data',
    'Initial vorticity distribution',
    'Vorticity in the x y plane',
  ].map((title) => `${title}\n${XYW}`),
  `Step,100,0.25\n${commas(XYW)}`,
  `# made by me, here, today\n${commas(XYW)}`,
])('finds the header and the first row of %j', (text) => {
  const { points, vorticity } = read(text);
  expect([...points, ...vorticity]).toEqual([0, 0, 1, 0, 0, 1, 5, 6, 7]);
});

test('the row 0, 1, 2 is a point under a header, and a header above long floats', () => {
  expect([...read('x,y,w\n0,1,2\n0.0,0.0,3.0\n1.0,0.0,4.0').vorticity]).toEqual([2, 3, 4]);
  expect([...read('0,1,2\n0.1234567,0.2,1.5\n1.1,0.3,2.5\n0.4,1.2,3.5').vorticity]).toEqual([1.5, 2.5, 3.5]);
});

test.each([
  ['z', `x y z\n${XYW}`],
  ['Z [m]', `X [m],Y [m],Z [m]\n${commas(XYW)}`],
  ['mask', `x y mask\n${XYW}`],
  ['w', 'x,y,zc,w\n0,0,2,5\n1,0,2,6\n0,1,2,7'],
  ['p', 'x,y,z,p\n0,0,2,5\n1,0,2,6\n0,1,2,7'],
])('a lone column %s is the vorticity, with a warning unless it is asked for', (name, text) => {
  const { vorticity, warnings } = readWithWarnings(file('table.csv', text));
  expect([...vorticity]).toEqual([5, 6, 7]);
  expect(warnings).toEqual([expect.stringContaining(`"${name}" was taken for the vorticity`)]);
  expect(readWithWarnings(file('table.csv'), { vorticity: name }).warnings).toEqual([]);
});

test('a constant z is the vorticity if it is asked for', () => {
  expect([...read('x,y,z\n0,0,1\n1,0,1\n0,1,1', { vorticity: 'z' }).vorticity]).toEqual([1, 1, 1]);
});

test('the vorticity can be named, numbered or computed', () => {
  expect([...read('x,y,a,b\n0,0,1,2\n1,0,3,4\n0,1,5,6', { vorticity: 'B' }).vorticity]).toEqual([2, 4, 6]);
  expect([...read('0 0 1 2\n1 0 3 4\n0 1 5 6', { vorticity: '3' }).vorticity]).toEqual([1, 3, 5]);
  expect([...read('0,0\n1,0\n0,1', { vorticity: (x, y) => x - y }).vorticity]).toEqual([0, 1, -1]);
  expect([...read('0\t0\t1,500\n1\t0\t2\n0\t1\t3', { decimal: '.' }).vorticity]).toEqual([1500, 2, 3]);
});

test.each([
  ['x,y,w\n0,0,1\n1,0,abc\n0,1,3', /table.csv, line 3: column "w" is "abc"/],
  ['x,y,w\n0,oops,?\n1,0,2\n0,1,3\n1,1,4', /line 2: column "y"/],
  ['x,y,w\n0,0,NaN\n1,0,2\n0,1,3', /line 2.*"NaN"/],
  ['x,y,w\n0,0,1\n1,0,2\n0,1', /line 4: this row has 2 cells/],
  ['x,y,w\n0,0,0,0,1,5\n1,0,0,0,2,5\n0,0,1,0,3,5', /line 2.*decimals have commas/],
  ['0\t0\t1,500\n1\t0\t2\n0\t1\t3', /line 1: "1,500" is ambiguous/],
  ['0;0;1,5\n1.5;0;2\n0;1;3', /has a comma, but "1.5" on line 2 has a point/],
  ['x,y,a,b\n0,0,1,2\n1,0,3,4\n0,1,5,6', /several columns.*"a", "b"/],
  ['x,y,w\n0,0,1\n1,0,2\n0,1,3\n\n1,0,9', /lines 3 and 6 coincide/],
  ['x,y,w\n#DIV/0!,0,1\n1,0,2\n0,1,3\n1,1,4', /line 2.*#DIV/],
  [`0,1,2\n${commas(XYW)}`, /line 1: "0,1,2" is ambiguous.*pandas/],
  [`r,theta,vorticity\n${commas(XYW)}`, /do not say which are x and y.*polar/],
  [`# r theta w\n${XYW}`, /do not say which are x and y/],
  [`r theta data\n${XYW}`, /do not say which are x and y/],
  [`r theta local spin\n${XYW}`, /line 1.*cannot be matched/],
  [`lat,lon,vorticity\n${commas(XYW)}`, /do not say which are x and y/],
  [`omega across along\n${WXY}`, /do not say which are x and y/],
  [`local spin y x\n${WXY}`, /line 1.*cannot be matched to the 3 columns/],
  ['x,y,z,p\n0,0,5,1\n1,0,6,1\n0,1,7,1', /no vorticity.*"z", "p"/],
  ['x,y,z,w\n0,0,5,1\n1,0,6,1\n0,1,7,1', /not flat.*If "z" is the vorticity/],
  ['x,y,z\n0,0,0\n1,0,0\n0,1,0', /no vorticity.*"z"/],
  ['x y z\n0 0 0\n1 0 1e-17\n0 1 0', /no vorticity.*"z"/],
  [`oops 1 1\n${XYW}`, /line 1.*a title or a flawed row/],
  [`1 oops 1\n${XYW}`, /line 1: column "2" is "oops"/],
  [`NA NA 1\n${XYW}`, /line 1: column "1" is "NA"/],
  [`x y w\nbad bad 1\n${XYW}`, /line 2: column "x" is "bad"/],
  ['just words', /no row of numbers/],
  ['', /empty/],
  ['PK\x03\x04\0\0', /binary file/],
])('refuses %j', (text, message) => {
  expect(() => read(text)).toThrow(message);
});
