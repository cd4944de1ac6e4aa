import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readWithWarnings, scratchFolder, textOf } from '../support/files.js';
import { randomValues } from '../support/inputs.js';
import { circulationOf } from '../support/measures.js';

const file = scratchFolder();
const read = (...sections) => readWithWarnings(file('a.msh', textOf(sections.flat())));

// A trapezium under y = 1 + x/2 for 0 < x < 2, and a clockwise triangle of area 1 against its right side.
const MESH = [
  '$MeshFormat\n2.2 0 8\n$EndMeshFormat',
  '$Nodes\n5\n1 0 0 0\n2 2 0 0\n3 2 2 0\n4 0 1 0\n5 3 0 0\n$EndNodes',
  '$Elements\n2\n1 3 0 1 2 3 4\n2 2 0 2 3 5\n$EndElements',
];
const viewOf = (rows, { scheme = 'modal', name = 'vorticity', components = 1 } = {}) => [
  `$ElementNodeData\n2\n"${name}"\n"${scheme}"\n0\n3\n0\n${components}\n${rows.length}`,
  ...rows.map((row, k) => [k + 1, row.length / components, ...row]),
  '$EndElementNodeData',
];
const matrixOf = (rows) => [[rows.length, rows[0].length], ...rows];
/** The same functions for quadrangles and triangles, after a line's, which is of no use. */
const schemeOf = (coefficients, powers) => [
  '$InterpolationScheme\n"modal"\n3\n2 2 1 1 1 1 1 0',
  ...[4, 3].flatMap((topology) => [topology, 2, ...matrixOf(coefficients), ...matrixOf(powers)]),
  '$EndInterpolationScheme',
];
const identity = (size) =>
  Array.from({ length: size }, (_, i) => Array.from({ length: size }, (_, j) => Number(i === j)));
const LINEAR = schemeOf(identity(3), [
  [0, 0, 0],
  [1, 0, 0],
  [0, 1, 0],
]);

test('a constant in a modal basis is that constant', () => {
  const mesh = readWithWarnings('test/fixtures/faults/gmsh-scheme.msh');
  for (const value of mesh.vorticity) expect(value).toBeNear(2, { relative: 1e-14 });
  expect([circulationOf(mesh).toFixed(12), mesh.warnings]).toEqual(['2.000000000000', []]);
});

test('any polynomials keep their integral, wherever the scheme stands', () => {
  const factorial = (n) => (n > 1 ? n * factorial(n - 1) : 1);
  const alongSide = (power) => (power % 2 ? 0 : 2 / (power + 1));
  // The trapezium's Jacobian is (3 + u)/4, and the triangle's is 2.
  const integrals = [
    ([a, b]) => ((3 * alongSide(a) + alongSide(a + 1)) / 4) * alongSide(b),
    ([a, b]) => (2 * factorial(a) * factorial(b)) / factorial(a + b + 2),
  ];
  const monomials = fc.array(fc.tuple(fc.nat(5), fc.nat(5)), { minLength: 1, maxLength: 8 });
  fc.assert(
    fc.property(monomials, fc.nat(), fc.boolean(), (powers, seed, isLast) => {
      const [first, second, ...coefficients] = [0, 1, ...powers].map((_, k) => [
        ...randomValues(powers.length, seed + k),
      ]);
      const sections = [schemeOf(coefficients, powers), viewOf([first, second])];
      let exact = 0;
      [first, second].forEach((values, cell) =>
        values.forEach((value, i) =>
          powers.forEach((power, j) => (exact += value * coefficients[i][j] * integrals[cell](power))),
        ),
      );
      expect(circulationOf(read(MESH, ...(isLast ? sections.reverse() : sections)))).toBeNear(exact, {
        absolute: 1e-11,
      });
    }),
    { numRuns: 40 },
  );
});

test('a linear field is exact at the nodes, as a vorticity and as a velocity', () => {
  // In the trapezium x = 1 + u, and in the triangle x = 2 + v.
  const { vorticity } = read(
    MESH,
    LINEAR,
    viewOf([
      [1, 1, 0],
      [2, 0, 1],
    ]),
  );
  [0, 2, 2, 0, 3].forEach((x, i) => expect(vorticity[i]).toBeNear(x, { absolute: 1e-14 }));
  const shear = viewOf(
    [
      [0, 1, 0, 0, 1, 0, 0, 0, 0],
      [0, 2, 0, 0, 0, 0, 0, 1, 0],
    ],
    { name: 'velocity', components: 3 },
  );
  for (const value of read(MESH, LINEAR, shear).vorticity) expect(value).toBeNear(1, { absolute: 1e-14 });
});

test('a view keeps its scheme when a later one has the same name', () => {
  const views = [2, 5].flatMap((factor) => [
    schemeOf([[factor]], [[0, 0, 0]]),
    viewOf([[1], [1]], { name: factor === 2 ? 'vorticity' : 'p' }),
  ]);
  expect(circulationOf(read(MESH, ...views))).toBeNear(8, { relative: 1e-14 });
});

test('values at the nodes that jump between elements keep their integral', () => {
  const steps = [
    [1, 1, 1, 1],
    [5, 5, 5],
  ];
  const mesh = read(MESH, viewOf(steps, { scheme: '' }));
  expect([circulationOf(mesh).toFixed(12), mesh.warnings]).toEqual(['8.000000000000', []]);
  expect(read(MESH, viewOf(steps)).warnings).toEqual([
    expect.stringMatching(/\$InterpolationScheme "modal", which the file lacks/),
  ]);
});

test.each([
  [
    [LINEAR, viewOf([[1, 2, 3, 4]])],
    /4 numbers on an element, but the \$InterpolationScheme "modal" needs 3/,
  ],
  [[viewOf([[1]])], /its corners need 4/],
  [[LINEAR.toSpliced(-2, 1), viewOf([[1, 2, 3]])], /\$InterpolationScheme "modal" is not matrices/],
  [[schemeOf([[1]], [[-1, 0]]), viewOf([[1]])], /\$InterpolationScheme "modal" is not matrices/],
])('refuses a scheme that does not fit %#', (sections, message) => {
  expect(() => read(MESH, ...sections)).toThrow(message);
});
