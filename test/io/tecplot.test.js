import fc from 'fast-check';
import { readMesh } from 'trivortex/io';
import { expect, test } from 'vitest';
import { readWithWarnings, scratchFolder, textOf } from '../support/files.js';
import { gridOf, noisyMesh, rowsOf, uniformPoints } from '../support/inputs.js';
import { circulationOf } from '../support/measures.js';

const file = scratchFolder();
const read = (text, options) => readWithWarnings(file('a.dat', text), options);
const NAMES = 'VARIABLES = "X" "Y" "Vorticity"\n';

const styles = fc.record({
  mesh: fc
    .tuple(fc.integer({ min: 3, max: 25 }), fc.nat())
    .map(([count, seed]) => noisyMesh(uniformPoints(count, seed))),
  packing: fc.constantFrom('POINT', 'BLOCK'),
  isOld: fc.boolean(),
  asQuadrangles: fc.boolean(),
  gap: fc.constantFrom(' ', ', ', '\n', ',\r\n '),
  perLine: fc.integer({ min: 1, max: 7 }),
  isLower: fc.boolean(),
});

function written({
  mesh: { points, vorticity, triangles },
  packing,
  isOld,
  asQuadrangles,
  gap,
  perLine,
  isLower,
}) {
  const type = asQuadrangles ? 'QUADRILATERAL' : 'TRIANGLE';
  const [nodes, cells] = [vorticity.length, triangles.length / 3];
  const zone = isOld
    ? [`N=${nodes}`, `E = ${cells}`, `F=FE${packing}`, `ET=${type}`]
    : [
        `Nodes=${nodes}`,
        `Elements=${cells}`,
        `ZONETYPE=FE${type}`,
        'AUXDATA Common.Re="1, 2"',
        `DATAPACKING=${packing}`,
        'DT=(DOUBLE DOUBLE DOUBLE )',
      ];
  const header = [
    '# a comment\nTITLE = "A ZONE I=3"\nVARIABLES = "Vorticity"',
    '"Y [m]"',
    '"X [m]"\nZONE T="a"',
    ...zone,
  ].join(gap);
  const rows = rowsOf(points).map(([x, y], i) => [vorticity[i], y, x]);
  const values = packing === 'POINT' ? rows.flat() : [0, 1, 2].flatMap((k) => rows.map((row) => row[k]));
  const corners = rowsOf(triangles, 3).map(([a, b, c]) =>
    (asQuadrangles ? [a, b, c, c] : [a, b, c]).map((k) => k + 1),
  );
  const data = values.map((value, i) => `${value.toExponential()}${(i + 1) % perLine ? ' ' : '\n'}`).join('');
  return textOf([isLower ? header.toLowerCase() : header, data, ...corners, 'TEXT X=1, Y=2, T="ZONE"']);
}

test('finite elements read back exactly, however they are written', () => {
  fc.assert(
    fc.property(styles, (style) => void expect(readMesh(file('a.dat', written(style)))).toEqual(style.mesh)),
  );
});

test('a file that is cut among its numbers is refused', () => {
  fc.assert(
    fc.property(styles, fc.nat(), (style, cut) => {
      const whole = written(style).replace(/\d+\nTEXT.*\n/, '');
      expect(() => read(whole.slice(0, cut % whole.length))).toThrow(/a\.dat/);
    }),
  );
});

const square = (x, value, more = '') =>
  `ZONE T="at ${x}" I=2 J=2 F=BLOCK ${more}\n${x} ${x + 1} ${x} ${x + 1}\n2*0 2*1\n${value}\n`;

test.each([
  ['runs of values', square(0, '4*3'), 3],
  ['values on cells', square(0, '5', 'VARLOCATION=([3]=CELLCENTERED)'), 5],
  ['locations in a list', square(0, '5', 'VARLOCATION=(NODAL, NODAL, CELLCENTERED)'), 5],
  ['a passive variable', square(0, '', 'PASSIVEVARLIST=[3]'), 0],
  ['blocks side by side', square(0, '4*1') + square(1, '4*1') + square(3, '4*2'), 4],
  [
    'a line beside the surface',
    `${square(0, '4*3')}ZONE N=2 E=1 ZONETYPE=FELINESEG F=FEPOINT\n5 5 9\n6 6 9\n1 2`,
    3,
  ],
  ['a geometry', `GEOMETRY X=0 Y=0 T=LINE\n1\n2\n0 0\n1 1\n${square(0, '4*3')}`, 3],
  ['a plane of J and K', 'ZONE I=1 J=2 K=2\n0 0 3\n1 0 3\n0 1 3\n1 1 3', 3],
  ['blocks by default', 'ZONE I=2 J=2\n0 1 0 1\n0 0 1 1\n3 3 3 3', 3],
  ['points that wrap', 'ZONE I=3 J=2\n0 0\n3 1 0\n3 3 0 3 0 1 3 1 1 3 3 1 3', 9],
  [
    'blocks of as many values a line as variables',
    'ZONE I=3 J=2\n0 1 3\n0 1 3\n0 0 0\n1 1 1\n3 3 3\n3 3 3',
    9,
  ],
  [
    "Fortran's habits",
    "'an overflow'\nZONE T=Step 1, I=2.0, J=2\n! a note\n0 0 3 *****\n1 0 3 Infinity\n0 1 3 1\n1 1 3 1",
    3,
  ],
  ['no zone record', '"Pressure"\n0 0 3 1\n1 0 3 1\n0 2 3 1', 3],
  [
    'polygons',
    'ZONE ZONETYPE=FEPOLYGON NODES=6 FACES=6 ELEMENTS=1 VARLOCATION=([3]=CELLCENTERED) DATAPACKING=BLOCK\n0 2 2 1 1 0\n0 0 1 1 2 2\n5\n1 2 4 3 2 3 4 5 5 6 6 1\n1 0 1 1 1 1\n0 1 0 0 0 0',
    15,
  ],
])('reads %s', (_, zones, circulation) => {
  expect(circulationOf(read(NAMES + zones))).toBeNear(circulation, { absolute: 1e-12 });
});

test('a passive vorticity gives way to the curl', () => {
  const mesh = readWithWarnings('test/fixtures/faults/tec-passive-vorticity.dat');
  expect([circulationOf(mesh), mesh.warnings]).toEqual([72, []]);
  const zones = square(0, '0 0 -1 -1\n0 1 0 1\n4*2') + square(1, '0 0 -1 -1\n1 2 1 2', 'PASSIVEVARLIST=[5]');
  expect(circulationOf(read(`VARIABLES = x y u v vorticity\n${zones}`))).toBeNear(4, { relative: 1e-14 });
});

test('a passive variable masks nothing, and is used only with a warning', () => {
  const mesh = read(`VARIABLES = x y u v isValid\n${square(0, '0 0 -1 -1', 'PASSIVEVARLIST=[4-5]')}`);
  expect(circulationOf(mesh)).toBeNear(1, { relative: 1e-14 });
  expect(mesh.warnings).toEqual([expect.stringMatching(/"v" is a passive variable.*taken for zero/)]);
  expect(read(NAMES + square(0, '4*3') + square(1, '', 'PASSIVEVARLIST=[3]')).warnings).toEqual([
    expect.stringMatching(/"Vorticity" is a passive variable in 1 of the 2 zones/),
  ]);
});

test('any variables may be passive, however they are listed', () => {
  expect(circulationOf(readMesh('test/fixtures/faults/tec-passive-list.dat'))).toBe(72);
  const lists = fc.record({
    passive: fc.subarray([3, 4, 6, 7], { minLength: 1 }),
    gap: fc.constantFrom(',', ', ', ' ', '],['),
    brackets: fc.constantFrom('[@]', '([@])', '[ @ ]', '( [@] )'),
  });
  fc.assert(
    fc.property(lists, ({ passive, gap, brackets }) => {
      const values = [3, 4, 5, 6, 7].filter((k) => !passive.includes(k)).map((k) => `4*${k}`);
      const list = `PassiveVarList = ${brackets.replace('@', passive.join(gap))}, C=RED`;
      const mesh = read(`VARIABLES = x y a b vorticity c d\n${square(0, values.join(' '), list)}`);
      expect([[...mesh.vorticity], mesh.warnings]).toEqual([[5, 5, 5, 5], []]);
    }),
    { numRuns: 40 },
  );
});

test('lists of shared and cell-centred variables may lack their parentheses', () => {
  const second = 'ZONE I=2 J=2 VARSHARELIST=[1, 2]=1 VARLOCATION=[1,2]=NODAL,[3]=CELLCENTERED F=BLOCK\n7';
  expect(circulationOf(read(NAMES + square(0, '4*3') + second, { zone: 2 }))).toBeNear(7, {
    relative: 1e-14,
  });
});

test('the frames of a series must be chosen from, and may share their points', () => {
  const series = `${NAMES}ZONE T="first" N=3 E=1 F=FEBLOCK ET=TRIANGLE\n0 2 0\n0 0 1\n3*1\n1 2 3
    ZONE T="second" N=3 E=1 F=FEBLOCK ET=TRIANGLE VARSHARELIST=([1-2]=1) CONNECTIVITYSHAREZONE=1\n3*2
    ZONE T="third" N=3 E=1 F=FEPOINT ET=TRIANGLE D=(1,2,FECONNECT)\n3\n3\n3`;
  expect(() => read(series)).toThrow(/zones overlap.*1 "first", 2 "second", 3 "third"/);
  expect([1, 'Second', '3'].map((zone) => circulationOf(read(series, { zone })))).toEqual([1, 2, 3]);
  expect(() => read(series, { zone: 4 })).toThrow(/no zone "4"/);
});

test('an ordered ring keeps its hole, and is joined at its seam', () => {
  const rows = rowsOf(gridOf(9)).map(([i, j]) => {
    const [x, y] = [Math.cos, Math.sin].map((f) => (1 + i / 8) * f((Math.PI * j) / 4));
    return [x, y, -y, x];
  });
  const mesh = read(textOf(['VARIABLES = x, y, u, v', 'ZONE I=9, J=9', ...rows]));
  expect(mesh.vorticity.length).toBe(72);
  expect(circulationOf(mesh)).toBeNear(2 * 3 * Math.sqrt(8), { relative: 1e-12 });
});

test('points whose I and J are mixed up are joined by their places', () => {
  const mesh = read(
    textOf([
      `${NAMES}ZONE I=3, J=4`,
      ...rowsOf(gridOf(4))
        .slice(0, 12)
        .map((at) => [...at, 1]),
    ]),
  );
  expect([circulationOf(mesh), mesh.warnings]).toEqual([
    6,
    [expect.stringMatching(/order that I and J announce/)],
  ]);
});

test.each([
  [square(0, '3*1'), /variable 3 of zone 1 should be 4 numbers, but the file ends after 3/],
  [square(0, '5*1'), /more numbers than its header announces/],
  [square(0, '1 1 1 1..5'), /line 5: "1..5" is not a finite number/],
  [square(0, '4*1', 'SOLUTIONTIME=1') + square(1, '4*1', 'SOLUTIONTIME=2'), /different times/],
  ['ZONE I=2 J=2 K=2 F=BLOCK\n24*0', /a volume/],
  ['ZONE N=3 E=1 F=FEPOINT ET=TRIANGLE\n0 0 1\n1 0 1\n0 1 1\n0 1 2', /has 0 in its connectivity/],
  ['ZONE I=9999 J=9999 F=BLOCK\n999999999*0', /past the limit/],
  ['ZONE N=3 E=9999999999 F=FEBLOCK ET=TRIANGLE\n9*0 99999999999*1', /past the limit/],
  ['ZONE I=3\n0 1\n0 0\n0 1\n3 3 3', /Add F=POINT or F=BLOCK/],
  [square(0, '1 1 1 ****'), /"Vorticity" has a value that is infinite/],
  ['ZONE T="never closed', /never closed/],
])('refuses %j', (zones, message) => {
  expect(() => read(NAMES + zones)).toThrow(message);
});
