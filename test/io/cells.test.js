import fc from 'fast-check';
import { readMesh } from 'trivortex/io';
import { describe, expect, test } from 'vitest';
import { readWithWarnings, scratchFolder, textOf } from '../support/files.js';
import { gridOf, noisyMesh, rowsOf, uniformPoints } from '../support/inputs.js';
import { circulationOf } from '../support/measures.js';

const file = scratchFolder();

/** Pieces of { points, cells, type, pointData, cellData }, in which a vector is an array. */
function vtu(...pieces) {
  const array = ([name, values]) =>
    `<DataArray type="Float64" Name="${name}" NumberOfComponents="${values[0]?.length ?? 1}">${values.flat().join(' ')}</DataArray>`;
  const section = (name, arrays = {}) => `<${name}>${Object.entries(arrays).map(array).join('\n')}</${name}>`;
  const piece = ({ points, cells, type, pointData, cellData }) => {
    const offsets = cells.map((_, k) => cells.slice(0, k + 1).flat().length);
    return `<Piece NumberOfPoints="${points.length}" NumberOfCells="${cells.length}">
      ${section('Points', { Points: points.map(([x, y]) => [x, y, 0]) })}
      ${section('Cells', { connectivity: cells.flat(), offsets, types: cells.map(() => type) })}
      ${section('PointData', pointData)}${section('CellData', cellData)}</Piece>`;
  };
  return file(
    'a.vtu',
    `<VTKFile><UnstructuredGrid>${pieces.map(piece).join('\n')}</UnstructuredGrid></VTKFile>`,
  );
}

describe('VTK', () => {
  const points = rowsOf(gridOf(3));
  const ones = { vorticity: points.map(() => 1) };

  test.each([
    [
      'quadratic triangles',
      22,
      [
        [0, 2, 8, 1, 5, 4],
        [0, 8, 6, 4, 7, 3],
      ],
      4,
      4,
    ],
    ['Lagrange quadrangles', 70, [[0, 2, 8, 6, 1, 5, 7, 3, 4]], 4, 4],
    ['a polygon that is not convex', 7, [[4, 7, 6, 3, 0, 1, 2, 5]], 9, 3],
    [
      'a cell that is listed twice',
      9,
      [
        [0, 2, 8, 6],
        [2, 8, 6, 0],
      ],
      9,
      4,
    ],
  ])('%s', (_, type, cells, pointCount, area) => {
    const mesh = readMesh(vtu({ points, cells, type, pointData: ones }));
    expect([mesh.vorticity.length, circulationOf(mesh)]).toEqual([pointCount, area]);
  });

  test('points that no cell uses keep their numbers, and take the values of the mesh', () => {
    const vorticity = [0, NaN, 2, 7, 7, 7, 4, 7, 7];
    const mesh = readWithWarnings(vtu({ points, cells: [[0, 2, 6]], type: 5, pointData: { vorticity } }));
    expect([[...mesh.vorticity], mesh.warnings]).toEqual([[0, 1, 2, 2, 3, 0, 4, 0, 0], []]);
  });

  test('a mesh has the same vorticity in any pieces, with ghosts marked or not', () => {
    fc.assert(
      fc.property(fc.integer({ min: 6, max: 30 }), fc.nat(), fc.boolean(), (count, seed, isMarked) => {
        const mesh = noisyMesh(uniformPoints(count, seed));
        const [places, cells] = [rowsOf(mesh.points), rowsOf(mesh.triangles, 3)];
        const velocity = places.map(([x, y]) => [Math.sin(3 * y), x * x, 0]);
        const whole = { points: places, cells, type: 5, pointData: { velocity } };
        const pieces = [0, 1].map((side) => {
          const held = [...cells.keys()].filter((k) => k % 2 === side || k < 3);
          const vtkGhostType = held.map((k) => Number(k % 2 !== side));
          return { ...whole, cells: held.map((k) => cells[k]), cellData: isMarked ? { vtkGhostType } : {} };
        });
        const [expected, found] = [[whole], [{ points: [], cells: [] }, ...pieces]].map((parts) =>
          readMesh(vtu(...parts)),
        );
        expect([found.points, found.triangles.length]).toEqual([expected.points, expected.triangles.length]);
        found.vorticity.forEach((value, i) =>
          expect(value).toBeNear(expected.vorticity[i], { absolute: 1e-9 }),
        );
      }),
      { numRuns: 30 },
    );
  });

  test('values on cells keep their circulation, and a linear velocity on cells its curl', () => {
    const cells = [
      [0, 1, 4, 3],
      [1, 2, 5, 4],
      [3, 4, 7, 6],
      [4, 5, 8, 7],
    ];
    const stretched = points.map(([x, y]) => [x * x, y]);
    const read = (cellData) => readWithWarnings(vtu({ points: stretched, cells, type: 9, cellData }));
    expect(circulationOf(read({ vorticity: [1, 2, 3, 4] }))).toBeNear(1 + 6 + 3 + 12, { relative: 1e-14 });
    const masked = read({ vorticity: [1, NaN, 3, 4] });
    expect([circulationOf(masked).toFixed(9), masked.warnings]).toEqual([
      '16.000000000',
      [expect.stringMatching(/1 of its 4 cells/)],
    ]);
    const U = [0.5, 1.5].flatMap((y) => [0.5, 2.5].map((x) => [x - y, 2 * x, 0]));
    for (const value of read({ U }).vorticity) expect(value).toBeNear(3, { relative: 1e-12 });
  });

  test('a line of an error counts the lines of data before it', () => {
    const text = `<VTKFile><UnstructuredGrid><Piece NumberOfPoints="100">\n<Points><DataArray type="Float64">${'\n0 0 0'.repeat(100)}\n</DataArray></Points>\n</Pieze>`;
    expect(() => readMesh(file('a.vtu', text))).toThrow(/line 104: .*well-formed/);
  });
});

describe('Gmsh', () => {
  const places = [
    [0, 0],
    [2, 0],
    [0, 2],
    [1, 0],
    [1, 1],
    [0, 1],
  ];
  const kinds = { i: ['Int32', Number], z: ['BigUint64', BigInt], d: ['Float64', Number] };

  /** One second-order triangle, with ω = 1 + x. Strings are text in either form, and arrays a layout with its numbers. */
  function gmsh(version, form, data) {
    const tags = [...places.keys()].map((k) => 10 + k);
    const body =
      version === 2.2
        ? [
            '$Nodes',
            '6',
            ...places.map((xy, k) => ['iddd', tags[k], ...xy, 0]),
            '$EndNodes',
            '$Elements',
            '1',
            form === 'text' ? ['', 7, 9, 1, 5, ...tags] : ['iiiiiiiiiii', 9, 1, 1, 7, 5, ...tags],
          ]
        : [
            '$Entities',
            ['zz', 10, 36],
            '$EndEntities',
            '$Nodes',
            ['zzzz', 1, 6, 10, 15],
            ['iiiz', 2, 1, 0, 6],
            ...tags.map((tag) => ['z', tag]),
            ...places.map((xy) => ['ddd', ...xy, 0]),
            '$EndNodes',
            '$Elements',
            ['zzzz', 1, 1, 7, 7],
            ['iiiz', 2, 1, 9, 1],
            ['zzzzzzz', 7, ...tags],
          ];
    const values = {
      NodeData: places.map(([x], k) => ['id', tags[k], 1 + x]),
      ElementData: [['id', 7, 5 / 3]],
      ElementNodeData: [['iidddddd', 7, 6, ...places.map(([x]) => 1 + x)]],
    }[data];
    const parts = [
      '$MeshFormat',
      `${version} ${Number(form !== 'text')} 8`,
      ...(form === 'text' ? [] : [['i', 1]]),
      '$EndMeshFormat',
      ...body,
      '$EndElements',
      `$${data}`,
      `1\n"vorticity"\n0\n3\n0\n1\n${values.length}`,
      ...values,
      `$End${data}`,
    ];
    if (form === 'text') return textOf(parts.map((part) => (Array.isArray(part) ? part.slice(1) : part)));
    const bytesOf = (kind, value) => {
      const view = new DataView(new ArrayBuffer(kind === 'i' ? 4 : 8));
      view[`set${kinds[kind][0]}`](0, kinds[kind][1](value), form === 'little-endian');
      return Buffer.from(view.buffer);
    };
    return Buffer.concat(
      parts.flatMap((part) =>
        Array.isArray(part)
          ? part.slice(1).map((value, k) => bytesOf(part[0][k], value))
          : Buffer.from(`${part.startsWith('$End') ? '\n' : ''}${part}\n`),
      ),
    );
  }

  const styles = [2.2, 4.1].flatMap((version) =>
    ['text', 'little-endian', 'big-endian'].flatMap((form) =>
      ['NodeData', 'ElementData', 'ElementNodeData'].map((data) => [version, form, data]),
    ),
  );

  test.each(styles)('%f as %s, with %s', (...style) => {
    const whole = gmsh(...style);
    const mesh = readMesh(file('a.msh', whole));
    expect([...mesh.points]).toEqual([0, 0, 2, 0, 0, 2]);
    expect(circulationOf(mesh)).toBeNear(10 / 3, { relative: 1e-14 });
    for (let cut = 1; cut < whole.length - 1; cut += 7)
      expect(() => readMesh(file('cut.msh', whole.slice(0, cut)))).toThrow(/cut\.msh/);
  });
});

test("Triangle's second-order cells", () => {
  file('a.node', '6 2 1\n1 0 0 1\n2 2 0 3\n3 0 2 1\n4 1 1 9\n5 0 1 9\n6 1 0 9');
  expect([...readMesh(file('a.ele', '1 6\n1 1 2 3 4 5 6')).vorticity]).toEqual([1, 3, 1]);
});
