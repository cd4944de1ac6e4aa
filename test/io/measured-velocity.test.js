import fc from 'fast-check';
import { gaussian, sampleVorticity } from 'trivortex';
import { describe, expect, test } from 'vitest';
import { readWithWarnings, scratchFolder, textOf } from '../support/files.js';
import { gridOf, mapPoints, randomValues, rowsOf, uniformPoints } from '../support/inputs.js';
import { circulationOf } from '../support/measures.js';

const file = scratchFolder();
const read = (rows, options) => readWithWarnings(file('piv.txt', textOf(rows)), options);
const tableOf = (points, velocity) => [
  'x y u v',
  ...rowsOf(points).map(([x, y], i) => [x, y, ...velocity(x, y, i)]),
];
const rotation = (x, y) => [3 - y, x + 0.5];

/** ∮ u·dl by the trapezoidal rule, over the edges that belong to one triangle only. */
function lineIntegral({ points, triangles }, u) {
  const edges = rowsOf(triangles, 3).flatMap(([a, b, c]) => [
    [a, b],
    [b, c],
    [c, a],
  ]);
  const known = new Set(edges.map(String));
  const along = (a, b, k) => ((u[2 * a + k] + u[2 * b + k]) / 2) * (points[2 * b + k] - points[2 * a + k]);
  return edges.reduce(
    (sum, [a, b]) => sum + (known.has(`${b},${a}`) ? 0 : along(a, b, 0) + along(a, b, 1)),
    0,
  );
}

describe('the curl', () => {
  const pointSets = fc.oneof(
    fc.tuple(fc.integer({ min: 3, max: 80 }), fc.nat()).map((given) => uniformPoints(...given)),
    fc.tuple(fc.integer({ min: 2, max: 9 }), fc.constantFrom(0, 0.3, 1)).map((given) => gridOf(...given)),
  );

  test("keeps Stokes' theorem for any velocity, and is exact for a linear one", () => {
    fc.assert(
      fc.property(pointSets, fc.nat(), (points, seed) => {
        const u = randomValues(points.length, seed);
        const mesh = read(tableOf(points, (x, y, i) => [u[2 * i], u[2 * i + 1]]));
        expect(circulationOf(mesh)).toBeNear(lineIntegral(mesh, u), { absolute: 1e-10 });
        for (const value of read(tableOf(points, (x, y) => [x - 3 * y, 2 * x + y])).vorticity)
          expect(value).toBeNear(5, { absolute: 1e-8 });
      }),
      { numRuns: 60 },
    );
  });

  test.each([
    ['a grid', 1.9, (x, y) => [x, y]],
    ['a tilted grid', 1.9, (x, y) => [0.8 * x - 0.6 * y, 0.6 * x + 0.8 * y]],
    ['a stretched grid', 1.8, (x, y) => [Math.sinh(x / 2), Math.sinh(y / 1.5)]],
    ['scattered points', 0.9, (x, y, i, noise) => [3 * noise[2 * i], 3 * noise[2 * i + 1]]],
  ])('converges on %s at order %f', (_, order, map) => {
    const vortex = gaussian();
    const [coarse, fine] = [40, 80].map((cells) => {
      const noise = uniformPoints((cells + 1) ** 2);
      const points = mapPoints(gridOf(cells + 1), (i, j, k) =>
        map((6 * i) / cells - 3, (6 * j) / cells - 3, k, noise),
      );
      const mesh = read(tableOf(points, (x, y) => vortex.velocity(x, y)));
      const errors = rowsOf(mesh.points).flatMap(([x, y], i) =>
        Math.hypot(x, y) < 2 ? Math.abs(mesh.vorticity[i] - vortex.vorticity(x, y)) : [],
      );
      return errors.reduce((sum, error) => sum + error) / errors.length;
    });
    expect(Math.log2(coarse / fine)).toBeGreaterThan(order);
  });
});

describe('exports', () => {
  const grid = rowsOf(gridOf(7));
  const isBad = (x, y) => x >= 2 && x <= 3 && y === 3;
  /** Rows of x, y and the cells that `valid` and `bad` give. */
  const rows = (separator, valid, bad) =>
    grid.map(([x, y]) => [x, y, ...(isBad(x, y) ? bad : [...rotation(x, y), ...valid])].join(separator));
  const commas = (lines) => lines.map((line) => line.replaceAll('.', ','));
  const pivlab = (separator) => [
    'PIVlab, ASCII chart output - 20-Dec-2026',
    'FRAME: 1, filenames: A: a.tif & B: b.tif, conversion factor xy (px -> m): 1, conversion factor uv (px/frame -> m/s): 1',
    ['x [px]', 'y [px]', 'u [px/frame]', 'v [px/frame]', 'Vector type [-]'].join(separator),
    ...rows(separator, [1], [9, 9, 0]),
  ];

  test.each(
    Object.entries({
      'OpenPIV with flags': ['# x\ty\tu\tv\tflags\tmask', ...rows('\t', [0, 0], [9, 9, 1, 0])],
      'OpenPIV with a mask': ['# x\ty\tu\tv\tflags\tmask', ...rows('\t', [2, 0], [0, 0, 0, 1])],
      'OpenPIV without names': rows(' ', [0], [9, 9, 1]),
      'PIVlab with commas': pivlab(','),
      'PIVlab with spaces': pivlab(' '),
      'flags beside other names': ['x y Vx Vy flag', ...rows(' ', [0], [9, 9, 1])],
      'a mask of booleans': ['x,y,u,v,mask', ...rows(',', ['False'], [9, 9, 'True'])],
      'no names, and 1 for the good vectors': rows(' ', [1], [9, 9, 0]),
      'PIVlab without names': rows(',', [1], ['NaN', 'NaN', 0]),
      "PIVlab's Tecplot": [
        '# x [m] y [m]',
        'TITLE = "PIVlab frame: 1"',
        'VARIABLES = "x", "y", "u", "v", "isNaN"',
        'ZONE I=7, J=7, K=1, F=POINT, T="1"',
        ...rows(' ', [0], [0, 0, 1]),
      ],
      'DaVis 8': [
        '#DaVis 8.1.6 2D-vector 32 7 7 "position" "m" "position" "m" "velocity" "m/s"',
        ...commas(rows('\t', [], [0, '-0'])),
      ],
      'DaVis 10': [
        'x [m];y [m];Velocity u [m/s];Velocity v [m/s];Velocity |V| [m/s];|Vorticity| [1/s];isValid',
        ...rows(';', [7, 7, 1], [0, 0, 0, 0, 0]),
      ],
      "DaVis's Tecplot, in a German locale": [
        'TITLE = "B00001"',
        'VARIABLES = "x", "y", "Vx", "Vy"',
        'ZONE T="Frame 0", I=7, J=7',
        ...commas(rows(' ', [], [0, 0])),
      ],
      Insight: [
        'TITLE="C:\\runs\\a.vec" VARIABLES="X pixel", "Y pixel", "U pixel", "V pixel", "CHC", DATASETAUXDATA Application="PIV" ZONE I=7, J=7, F=POINT',
        ...rows(', ', [1], [9.99e9, 9.99e9, -1]),
      ],
      "ParaView's CSV": [
        '"Points:0","Points:1","U:0","U:1","Points:2","vtkValidPointMask"',
        ...rows(',', [5, 1], [0, 0, 5, 0]),
      ],
      'pandas, with empty cells': ['x,y,x-velocity,y-velocity', ...rows(',', [], ['', ''])],
      'a mask that marks the good points': ['x y u v mask', ...rows(' ', [1], [0, 0, 0])],
      'rows left out': ['x y u v', ...rows(' ', [], []).filter((row) => row.length > 3)],
    }),
  )('%s', (_, lines) => {
    const mesh = read(lines);
    for (const value of mesh.vorticity) expect(value).toBeNear(2, { absolute: 1e-12 });
    expect([...sampleVorticity(mesh, [2, 3, 2.5, 3, 3, 3])]).toEqual([0, 0, 0]);
    // Each of the two missing vectors takes about its own cell from the 36.
    expect(circulationOf(mesh) / 2).toBeNear(34, { absolute: 0.6 });
    expect(mesh.warnings.at(-1)).toMatch(/2 of its 49 points|has gaps/);

    const bridged = read(lines, { holes: false });
    expect([bridged.vorticity.length, circulationOf(bridged).toFixed(9)]).toEqual([47, '72.000000000']);
  });

  test('the option valid turns a mask round, or sets it aside', () => {
    const lines = ['x y u v mask', ...rows(' ', [1], [9, 9, 0])];
    expect(() => read(lines)).toThrow(/47 of its 49 points.*"mask".*option valid/);
    expect(circulationOf(read(lines, { valid: 'mask', holes: false }))).toBeNear(72, { relative: 1e-12 });
    expect(read(lines, { valid: false }).vorticity).toHaveLength(49);
  });

  test('a vorticity that opposes its velocity, and a block of zeros, get warnings', () => {
    const withVorticity = (value) =>
      read(['x y u v vorticity', ...grid.map((at) => [...at, ...rotation(...at), value])]).warnings;
    expect([withVorticity(2), withVorticity(-2)]).toEqual([
      [],
      [expect.stringMatching(/sign is opposite to the curl/)],
    ]);
    expect(read(tableOf(gridOf(7), (x, y) => [Number(x > 2 || y > 2), 0])).warnings).toEqual([
      expect.stringMatching(/9 neighbouring vectors are exactly zero/),
    ]);
  });

  test("the still centre of a vortex is no missing vector of DaVis's", () => {
    const title = '#DaVis 8.1.6 2D-vector 32 7 7 "position" "mm" "position" "mm" "velocity" "m/s"';
    const mesh = read([title, ...grid.map(([x, y]) => [x, y, 3 - y, x - 3])]);
    expect(circulationOf(mesh)).toBeNear(72, { relative: 1e-12 });
    expect(mesh.warnings).toEqual([expect.stringMatching(/different units of length.*by 1000/)]);
  });
});

describe('the choice of an array', () => {
  const meshOf = (names, options) => {
    const columns = names.split(',');
    // Column k holds k + 1 everywhere, but for the last two, which are a rotation if they are taken for u and v.
    const cellsAt = (x, y) =>
      columns.map(
        (_, k) => k + 1 + (k === columns.length - 2 ? -50 * y : k === columns.length - 1 ? 50 * x : 0),
      );
    return read(
      [`x,y,${names}`, ...rowsOf(gridOf(2)).map(([x, y]) => [x, y, ...cellsAt(x, y)].join())],
      options,
    );
  };
  const valueOf = (names, options) => meshOf(names, options).vorticity[0];

  test.each([
    'u,v',
    'U [m/s],V [m/s]',
    'w,Ux,Uy',
    'v_x,v_y',
    'u/U,v/U',
    'UMean:0,UMean:1',
    'u1,u2',
    'X Velocity,Y Velocity',
    'Velocity[i] (m/s),Velocity[j] (m/s)',
    'k,omega,u,v',
    'vorticity-mag,u,v',
    'u_mean,v_mean,u,v',
  ])('%s gives the curl', (names) => expect(valueOf(names)).toBeNear(100, { relative: 1e-12 }));

  test.each([
    ['vorticity,u,v', 1],
    ['|Vorticity|,Vorticity w_z (dv/dx - du/dy),u,v', 2],
    ['Vorticity:0,Vorticity:1,Vorticity:2,u,v', 3],
    ['k,omega,vorticity,u,v', 3],
    ['j,k,omega,u,v', 3],
    ['Vorticity[i],Vorticity[k],u,v', 2],
    ['pz,vorticity', 2],
    ['spin', 1],
  ])('%s gives column %i', (names, column) => expect(valueOf(names)).toBe(column));

  test.each([
    'p',
    'Pressure [Pa]',
    'speed',
    'Velocity Magnitude',
    'u',
    'T',
    'psi',
    'z',
    'Cp',
    'rho',
    'vorticity_x',
    'Vorticity (magnitude)',
    'Q criterion',
    'Q',
    'p_static',
    'Ptot',
    'p0',
    'v_theta',
    'vel',
    'div',
    'k,omega',
    'p,|Vorticity|',
  ])('%s is taken unasked only with a warning', (names) => {
    const warning = `"${names.split(',').at(-1)}" was taken for the vorticity`;
    expect(meshOf(names).warnings).toEqual([expect.stringContaining(warning)]);
  });

  test.each(["u',v'", 'p,T', 'p,mask'])('%s is not taken unasked', (names) =>
    expect(() => valueOf(names)).toThrow(/holds no vorticity and no velocity/),
  );

  test('a velocity can be named', () => {
    expect(valueOf('vorticity,a,b', { velocity: ['A', 'b'] })).toBeNear(100, { relative: 1e-12 });
    expect(() => valueOf('a,b', { velocity: 'a' })).toThrow(/one vector or two scalars/);
    expect(() => valueOf('a,b', { velocity: ['a', 'b'], vorticity: 'a' })).toThrow(
      /Both vorticity and velocity/,
    );
  });

  test('frames that are stacked in one table are refused', () => {
    expect(() => read([...tableOf(gridOf(2), rotation), [0, 0, 7, 7]])).toThrow(
      /lines 2 and 6 coincide.*different velocity/,
    );
  });
});
