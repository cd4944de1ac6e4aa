// VTK's XML unstructured grids.
import { XMLParser, XMLValidator } from 'fast-xml-parser';
import { concatenate } from '../numerics/arrays.js';
import { checkPointCount, MAX_POINTS } from '../numerics/checks.js';
import { flattened, triangulated, type MeshData } from './mesh-data.js';
import { decodeText, FileError, isUtf16, lineAt, quote } from './text-file.js';
import { decodeArray, type BinaryLayout, type DataArray } from './vtu-arrays.js';

type Section = { DataArray?: DataArray[] };
interface Piece {
  NumberOfPoints?: string;
  NumberOfCells?: string;
  Points?: Section;
  Cells?: Section;
  PointData?: Section;
  CellData?: Section;
}

const [TRIANGLE, STRIP, POLYGON, PIXEL, QUADRANGLE] = [5, 6, 7, 8, 9];
/** Empty cells, points and lines. */
const SKIPPED = [0, 1, 2, 3, 4, 21];
const UNSUPPORTED: Record<number, string> = {
  [POLYGON]: 'polygons of more than four corners',
  10: 'tetrahedra',
  11: 'voxels',
  12: 'hexahedra',
  13: 'wedges',
  14: 'pyramids',
  22: 'quadratic triangles',
  23: 'quadratic quadrangles',
  28: 'biquadratic quadrangles',
};

/** Parts the XML from the appended data, which need not be text. */
function splitAppended(file: Buffer): { xml: string; appended?: BinaryLayout['appended'] } {
  const bytes = isUtf16(file) ? Buffer.from(decodeText(file)) : file;
  const start = bytes.indexOf('<AppendedData');
  const mark = start < 0 ? -1 : bytes.indexOf('_', start);
  if (mark < 0) return { xml: decodeText(bytes).trimStart() };
  const isBase64 = /base64/.test(bytes.toString('latin1', start, mark));
  return {
    xml: `${decodeText(bytes.subarray(0, start)).trimStart()}</VTKFile>`,
    appended: { bytes: bytes.subarray(mark + 1), isBase64 },
  };
}

export function readVtu(path: string, file: Buffer): MeshData {
  const { xml, appended } = splitAppended(file);
  if (/<!DOCTYPE/i.test(xml))
    throw new FileError(path, undefined, 'a DOCTYPE is not supported in a VTK file.');
  const verdict = XMLValidator.validate(xml);
  if (verdict !== true)
    throw new FileError(
      path,
      verdict.err.line,
      `this is not whole, well-formed XML: ${verdict.err.msg.replace(/\s+/g, ' ')}`,
    );
  const options = {
    ignoreAttributes: false,
    attributeNamePrefix: '',
    parseTagValue: false,
    captureMetaData: true,
    htmlEntities: true,
  };
  const root = new XMLParser({
    ...options,
    isArray: (name) => name === 'Piece' || name === 'DataArray',
  }).parse(xml).VTKFile;
  const pieces: Piece[] | undefined = root?.UnstructuredGrid?.Piece;
  if (!pieces)
    throw new FileError(
      path,
      undefined,
      `only VTK files of type UnstructuredGrid are supported, but this one's is ${quote(String(root?.type))}.`,
    );
  const layout = {
    littleEndian: root.byte_order !== 'BigEndian',
    headerType: root.header_type ?? 'UInt32',
    compressor: root.compressor,
    appended,
  };

  const errorAt = (node: object, problem: string): FileError => {
    const place = (node as Record<symbol, { startIndex: number } | undefined>)[
      XMLParser.getMetaDataSymbol() as symbol
    ];
    return new FileError(path, place && lineAt(xml, place.startIndex), problem);
  };
  const read = (
    piece: Piece,
    section: Section | undefined,
    name: string | undefined,
    count: number,
  ): Float64Array => {
    const array = section?.DataArray?.find(({ Name }) => name === undefined || Name === name);
    if (!array) throw errorAt(piece, `the array ${quote(name ?? 'Points')} is missing.`);
    try {
      if (!(Number.isInteger(count) && count >= 0 && count <= 10 * MAX_POINTS))
        throw new Error(`it would have ${count} values`);
      return decodeArray(array, count, layout);
    } catch (error) {
      throw errorAt(array, `cannot read the array ${quote(name ?? 'Points')}: ${(error as Error).message}.`);
    }
  };

  const sizes = pieces.map((piece) => Number(piece.NumberOfPoints));
  checkPointCount(
    path,
    sizes.reduce((sum, size) => sum + (size || 0), 0),
  );
  const points = flattened(
    path,
    concatenate(pieces.map((piece, i) => read(piece, piece.Points, undefined, 3 * sizes[i]))),
  );
  const cells: number[][] = [];
  let first = 0;
  pieces.forEach((piece, i) => {
    const count = Number(piece.NumberOfCells ?? 0);
    if (count !== 0) {
      const [offsets, types] = ['offsets', 'types'].map((name) => read(piece, piece.Cells, name, count));
      const connectivity = read(piece, piece.Cells, 'connectivity', offsets[count - 1]);
      const stray = connectivity.find((index) => index >>> 0 !== index || index >= sizes[i]);
      if (stray !== undefined)
        throw errorAt(piece, `a cell uses point ${stray}, but there are only ${sizes[i]}.`);
      types.forEach((type, k) => {
        const corners = Array.from(
          connectivity.subarray(offsets[k - 1] ?? 0, offsets[k]),
          (index) => first + index,
        );
        const found = cellsOf(type, corners);
        if (!found)
          throw errorAt(
            piece,
            `${UNSUPPORTED[type] ?? `cells of ${corners.length} points`} (VTK type ${type}) are not supported, only linear triangles and quadrangles.`,
          );
        for (const cell of found) cells.push(cell);
      });
    }
    first += sizes[i];
  });

  const arrays = (pieces[0].PointData?.DataArray ?? []).flatMap(({ Name: name, NumberOfComponents }) => {
    const components = Number(NumberOfComponents || 1);
    if (name === undefined || (components !== 1 && components !== 3)) return [];
    const all = (): Float64Array =>
      concatenate(pieces.map((piece, i) => read(piece, piece.PointData, name, components * sizes[i])));
    return [
      { name, isVector: components === 3, read: () => all().filter((_, i) => (i + 1) % components === 0) },
    ];
  });
  return {
    points,
    triangles: triangulated(points, cells),
    arrays,
    hasCellData: pieces[0].CellData?.DataArray !== undefined,
  };
}

/** A VTK cell as triangles and quadrangles; nothing if it is of an unsupported kind. */
function cellsOf(type: number, corners: number[]): number[][] | undefined {
  const { length } = corners;
  if (SKIPPED.includes(type)) return [];
  if (type === STRIP) return corners.slice(2).map((_, k) => corners.slice(k, k + 3));
  if (type === PIXEL && length === 4) return [[corners[0], corners[1], corners[3], corners[2]]];
  const fits = length === 3 ? [TRIANGLE, POLYGON] : length === 4 ? [QUADRANGLE, POLYGON] : [];
  return fits.includes(type) ? [corners] : undefined;
}
