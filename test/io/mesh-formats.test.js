import { readFileSync, truncateSync } from 'node:fs';
import { deflateSync } from 'node:zlib';
import fc from 'fast-check';
import { readMesh, writePvd, writeVtu } from 'trivortex/io';
import { describe, expect, test } from 'vitest';
import { scratchFolder, textOf } from '../support/files.js';
import { noisyMesh, rowsOf, uniformPoints } from '../support/inputs.js';

const file = scratchFolder();
const meshes = fc
  .tuple(fc.integer({ min: 3, max: 25 }), fc.nat())
  .map(([count, seed]) => noisyMesh(uniformPoints(count, seed)));
const lines = (...rows) => textOf(rows);

function gmsh({ points, vorticity, triangles }, version) {
  const tag = (i) => 1000 - 7 * i;
  const [nodes, cells] = [rowsOf(points, 2), rowsOf(triangles, 3).map((cell) => cell.map(tag))];
  const body =
    version === 2.2
      ? [
          '$Nodes',
          nodes.length,
          ...nodes.map((xy, i) => [tag(i), ...xy, 0]),
          '$EndNodes',
          '$Elements',
          cells.length + 2,
          [1, 15, 0, tag(0)],
          ...[...cells, cells[0]].map((cell, i) => [i + 2, 2, 2, 0, 1, ...cell]),
        ]
      : [
          '$Nodes',
          [1, nodes.length, 1, 1000],
          [2, 1, 0, nodes.length],
          ...nodes.map((_, i) => tag(i)),
          ...nodes.map((xy) => [...xy, 0]),
          '$EndNodes',
          '$Elements',
          [2, cells.length + 1, 1, 99],
          [1, 1, 1, 1],
          [1, tag(0), tag(1)],
          [2, 1, 2, cells.length],
          ...cells.map((cell, i) => [i + 2, ...cell]),
        ];
  const data = [
    '$NodeData',
    1,
    '"Vorticity"',
    1,
    0,
    3,
    0,
    1,
    nodes.length,
    ...Array.from(vorticity, (value, i) => [tag(i), value]).reverse(),
    '$EndNodeData',
  ];
  return lines('$MeshFormat', [version, 0, 8], '$EndMeshFormat', ...body, '$EndElements', ...data);
}

function vtu({ points, vorticity, triangles }, { format, zlib, wide, big }) {
  const appended = [];
  const bytesOf = (array) => {
    const bytes = Buffer.from(array.slice().buffer);
    return big && array.BYTES_PER_ELEMENT > 1 ? bytes[`swap${8 * array.BYTES_PER_ELEMENT}`]() : bytes;
  };
  const header = (...words) => bytesOf(wide ? BigUint64Array.from(words, BigInt) : Uint32Array.from(words));
  const array = (name, values, components = 1) => {
    const start = `<DataArray type="${values.constructor.name.replace('Array', '').replace('Uint', 'UInt')}" Name="${name}" NumberOfComponents="${components}"`;
    if (format === 'ascii') return `${start} format="ascii">\n${values.join(' ')}\n</DataArray>`;
    const bytes = bytesOf(values);
    const blocks = rowsOf(
      { length: 64 * Math.ceil(bytes.length / 64), slice: (a, b) => deflateSync(bytes.subarray(a, b)) },
      64,
    ).map(Buffer.from);
    const parts = zlib
      ? [
          header(blocks.length, 64, bytes.length % 64, ...blocks.map(({ length }) => length)),
          Buffer.concat(blocks),
        ]
      : [Buffer.concat([header(bytes.length), bytes])];
    const encoded = Buffer.concat(
      format === 'raw' ? parts : parts.map((part) => Buffer.from(part.toString('base64'))),
    );
    if (format === 'inline') return `${start} format="binary">\n${encoded}\n</DataArray>`;
    const offset = Buffer.concat(appended).length;
    appended.push(encoded);
    return `${start} format="appended" offset="${offset}"/>`;
  };
  const count = triangles.length / 3;
  const xml = `<VTKFile type="UnstructuredGrid" byte_order="${big ? 'Big' : 'Little'}Endian" header_type="UInt${wide ? 64 : 32}"${zlib ? ' compressor="vtkZLibDataCompressor"' : ''}>
<UnstructuredGrid><Piece NumberOfPoints="${vorticity.length}" NumberOfCells="${count}">
<PointData>${array(
    'pressure',
    vorticity.map(() => 1),
  )}${array('omega', vorticity)}</PointData>
<Points>${array('Points', Float64Array.from(rowsOf(points, 2).flatMap((xy) => [...xy, 0])), 3)}</Points>
<Cells>${array('connectivity', triangles)}${array(
    'offsets',
    Int32Array.from({ length: count }, (_, i) => 3 * i + 3),
  )}${array('types', new Uint8Array(count).fill(5))}</Cells>
</Piece></UnstructuredGrid>`;
  const tail = appended.length
    ? [`<AppendedData encoding="${format}">\n _`, ...appended, '\n</AppendedData>']
    : [];
  return Buffer.concat([xml, ...tail, '</VTKFile>'].map((part) => Buffer.from(part)));
}

const vtuStyles = fc.record({
  format: fc.constantFrom('ascii', 'inline', 'raw', 'base64'),
  zlib: fc.boolean(),
  wide: fc.boolean(),
  big: fc.boolean(),
});

describe('round trips', () => {
  test('Gmsh 2.2 with parametric nodes', () => {
    const mesh = noisyMesh(uniformPoints(3, 1));
    const parameters = ['0 1', '1 1 0.5', '2 1 0.25 0.75'];
    const nodes = rowsOf(mesh.points, 2).map((xy, i) => [1000 - 7 * i, ...xy, 0, parameters[i]]);
    const section = lines('$ParametricNodes', 3, ...nodes, '$EndParametricNodes');
    const text = gmsh(mesh, 2.2).replace(/\$Nodes.*\$EndNodes\n/s, () => section);
    expect(readMesh(file('a.msh', text))).toEqual(mesh);
  });

  test('Gmsh, with sparse unordered tags, other cells and node data', () => {
    fc.assert(
      fc.property(
        meshes,
        fc.constantFrom(2.2, 4.1),
        (mesh, version) => void expect(readMesh(file('a.msh', gmsh(mesh, version)))).toEqual(mesh),
      ),
    );
  });

  test('Triangle, from zero or one', () => {
    fc.assert(
      fc.property(
        meshes,
        fc.constantFrom(0, 1),
        fc.constantFrom('a.1.node', 'a.1.ele'),
        (mesh, base, name) => {
          file(
            'a.1.node',
            lines(
              '# vertices',
              [mesh.vorticity.length, 2, 1, 1],
              ...rowsOf(mesh.points, 2).map((xy, i) => [i + base, ...xy, mesh.vorticity[i], 0]),
            ),
          );
          file(
            'a.1.ele',
            lines(
              [mesh.triangles.length / 3, 3, 0],
              ...rowsOf(mesh.triangles, 3).map((cell, i) => [i, ...cell].map((k) => k + base)),
            ),
          );
          expect(readMesh(file(name))).toEqual(mesh);
        },
      ),
    );
  });

  test('VTU in every encoding, and our own', () => {
    fc.assert(
      fc.property(meshes, vtuStyles, (mesh, style) => {
        expect(readMesh(file('a.vtu', vtu(mesh, style)))).toEqual(mesh);
        writeVtu(file('b.vtu'), { ...mesh, velocity: mesh.points, arrays: { '<a & "b">': mesh.vorticity } });
        for (const vorticity of [undefined, '<a & "b">'])
          expect(readMesh(file('b.vtu'), { vorticity })).toEqual(mesh);
      }),
    );
  });
});

test('a file that is cut anywhere is refused by name, or else reads whole', () => {
  fc.assert(
    fc.property(meshes, fc.oneof(vtuStyles, fc.constantFrom(2.2, 4.1)), fc.nat(), (mesh, style, cut) => {
      const [name, whole] =
        typeof style === 'number' ? ['cut.msh', gmsh(mesh, style)] : ['cut.vtu', vtu(mesh, style)];
      let result;
      try {
        result = readMesh(file(name, whole.slice(0, cut % whole.length)), {
          vorticity: typeof style === 'number' ? 'vorticity' : 'omega',
        });
      } catch (error) {
        return void expect(error.message).toContain(name);
      }
      expect(result).toEqual(mesh);
    }),
    { numRuns: 300 },
  );
});

const square = (element) =>
  lines(
    '$MeshFormat',
    '2.2 0 8',
    '$EndMeshFormat',
    '$Nodes',
    4,
    '1 0 0 0',
    '2 2 0 0',
    '3 0.5 0.5 0',
    '4 0 2 0',
    '$EndNodes',
    '$Elements',
    1,
    element,
    '$EndElements',
  );

test('a quadrangle that is not convex is split along its inner diagonal', () => {
  expect([...readMesh(file('q.msh', square('1 3 0 2 3 4 1')), { vorticity: () => 1 }).triangles]).toEqual([
    1, 2, 0, 2, 3, 0,
  ]);
});

test.each([
  ['a.msh', square('1 4 0 1 2 3 4'), /line 13: tetrahedra/],
  ['a.msh', square('1 2 0 1 2 9'), /line 13: node 9 is not among/],
  ['a.msh', square('1 2 0 1 2 4'), /holds no vorticity/],
  ['a.msh', square('1 2 0 1 2 4').replace('2 2 0 0', '2 2 0 1'), /not flat/],
  ['a.msh', '$MeshFormat\n4.1 1 8\n', /cut short/],
  ['a.msh', '$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n999999999999\n', /past the limit/],
  ['b.node', '4000000 2 0 0\n1 0 0\n', /too short/],
  ['a.vtu', '<VTKFile type="PolyData"/>', /"PolyData"/],
  [
    'a.vtu',
    '<VTKFile><UnstructuredGrid><Piece NumberOfPoints="9e9"/></UnstructuredGrid></VTKFile>',
    /past the limit/,
  ],
  ['a.vtk', '# vtk DataFile Version 3.0\n', /legacy VTK/],
  ['a.json', '[[0, 0],\n[1 0]]', /line 2.*comma expected/],
])('refuses a bad %s %#', (name, text, message) => {
  expect(() => readMesh(file(name, text))).toThrow(message);
});

test('an oversized file is refused before it is read', () => {
  truncateSync(file('huge.csv', '0,0,0'), 6e8);
  expect(() => readMesh(file('huge.csv'))).toThrow(/past the limit of 500 MB/);
});

test('file names in a series stay text', () => {
  writePvd(file('a.pvd'), [{ time: 0.1, file: 'a"<b>.vtu' }]);
  expect(readFileSync(file('a.pvd'), 'utf8')).toContain(
    'timestep="0.1" part="0" file="a&#34;&#60;b&#62;.vtu"',
  );
});
