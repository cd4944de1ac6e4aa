import { deflateSync } from 'node:zlib';
import { CUBIC_NODES } from '../../fem/space/lagrange.js';
import {
  checkArray,
  checkChoice,
  checkInteger,
  checkOptions,
  checkPoints,
  checkValues,
} from '../../numerics/checks.js';
import { escapeXml } from '../../numerics/xml-text.js';
import { writeVtkFile } from './file.js';
import { atNodes, type VtuSpaceContents } from './space-contents.js';

/** What goes into a VTU file. A `Mesh` will do as it is. */
export interface VtuContents {
  /** The points, as interleaved coordinates. */
  points: ArrayLike<number>;
  /** The number of coordinates of each point. Default 2. */
  dimension?: 2 | 3;
  /** The three point indices of each triangle. With no cells of any kind, each point is a cell. */
  triangles?: ArrayLike<number>;
  /** The four point indices of each tetrahedron. */
  tetrahedra?: ArrayLike<number>;
  /** The two point indices of each line. */
  lines?: ArrayLike<number>;
  /** The vorticity: one number or one vector at each point. */
  vorticity?: ArrayLike<number>;
  /** The velocity vector at each point. */
  velocity?: ArrayLike<number>;
  /** Further arrays, by name. Each has one number or one vector at each point. */
  arrays?: Record<string, ArrayLike<number>>;
}

const [VERTEX, LINE, TRIANGLE, TETRAHEDRON, LAGRANGE_TRIANGLE] = [1, 3, 5, 10, 69];

function dataArray(name: string, values: Float64Array | Int32Array | Uint8Array, components = 1): string {
  const type = values instanceof Float64Array ? 'Float64' : values instanceof Int32Array ? 'Int32' : 'UInt8';
  const packed = values.length > 0 ? deflateSync(values, { level: 1 }) : Buffer.alloc(0);
  const header = Buffer.from(
    Uint32Array.from(values.length > 0 ? [1, values.byteLength, values.byteLength, packed.length] : [0, 0, 0])
      .buffer,
  );
  const shape = components > 1 ? ` NumberOfComponents="${components}"` : '';
  return `<DataArray type="${type}" Name="${escapeXml(name)}"${shape} format="binary">${header.toString('base64')}${packed.toString('base64')}</DataArray>`;
}

/**
 * Writes a VTK unstructured grid, at full precision, for ParaView and the like. Plane vectors get a z of 0.
 *
 * @param contents - Points with values at them, or a `Space` with coefficients in it.
 *
 * @example
 * ```ts
 * import { adaptiveMesh, gaussian, velocity } from 'trivortex';
 * import { writeVtu } from 'trivortex/io';
 *
 * const mesh = adaptiveMesh(gaussian(), { tolerance: 0.01 });
 * writeVtu('vortex.vtu', { ...mesh, velocity: velocity(mesh) });
 * ```
 */
export function writeVtu(path: string, contents: VtuContents | VtuSpaceContents): void {
  if (typeof contents !== 'object' || contents === null || !('space' in contents))
    return writeGrid(path, contents);
  const { cells, arrays } = atNodes(contents);
  const { points, nodes } = cells;
  if (contents.space.element === 'linear') writeGrid(path, { points, triangles: nodes, arrays });
  else writeGrid(path, { points, arrays }, nodes);
}

/** @param cubics The nodes of any cubic Lagrange triangles. */
function writeGrid(path: string, contents: VtuContents, cubics: ArrayLike<number> = []): void {
  checkOptions('writeVtu', contents, [
    'points',
    'dimension',
    'triangles',
    'tetrahedra',
    'lines',
    'vorticity',
    'velocity',
    'arrays',
  ]);
  const {
    points,
    dimension = 2,
    triangles = [],
    tetrahedra = [],
    lines = [],
    vorticity,
    velocity,
    arrays,
  } = contents;
  const count = checkPoints('points', points, checkChoice('dimension', dimension, [2, 3]));
  const inSpace = (vectors: ArrayLike<number>): Float64Array =>
    new Float64Array(3 * count).map((_, i) =>
      i % 3 < dimension ? vectors[Math.floor(i / 3) * dimension + (i % 3)] : 0,
    );
  const pointData = Object.entries({ vorticity, velocity, ...arrays }).flatMap(([name, values]) => {
    if (values === undefined) return [];
    if (values.length !== count * dimension)
      checkValues(name, values, count, 'one number or one vector a point');
    return values.length === count
      ? dataArray(name, new Float64Array(values))
      : dataArray(name, inSpace(values), 3);
  });

  const loose =
    triangles.length + tetrahedra.length + lines.length + cubics.length === 0
      ? Int32Array.from({ length: count }, (_, i) => i)
      : [];
  const connectivity: number[] = [],
    offsets: number[] = [],
    types: number[] = [];
  for (const [name, indices, size, type] of [
    ['triangles', triangles, 3, TRIANGLE],
    ['cubics', cubics, CUBIC_NODES, LAGRANGE_TRIANGLE],
    ['tetrahedra', tetrahedra, 4, TETRAHEDRON],
    ['lines', lines, 2, LINE],
    ['points', loose, 1, VERTEX],
  ] as const) {
    checkArray(name, indices);
    if (indices.length % size !== 0)
      throw new RangeError(`${name} needs ${size} indices a cell, but its length is ${indices.length}.`);
    for (let i = 0; i < indices.length; i++) {
      connectivity.push(checkInteger(name, indices[i], 0, count - 1));
      if ((i + 1) % size !== 0) continue;
      offsets.push(connectivity.length);
      types.push(type);
    }
  }
  const cells = [
    dataArray('connectivity', new Int32Array(connectivity)),
    dataArray('offsets', new Int32Array(offsets)),
    dataArray('types', new Uint8Array(types)),
  ];
  writeVtkFile(path, 'UnstructuredGrid', ' compressor="vtkZLibDataCompressor"', [
    `<Piece NumberOfPoints="${count}" NumberOfCells="${types.length}">`,
    ...['<PointData>', ...pointData, '</PointData>'],
    ...['<Points>', dataArray('Points', inSpace(points), 3), '</Points>'],
    ...['<Cells>', ...cells, '</Cells>'],
    '</Piece>',
  ]);
}
