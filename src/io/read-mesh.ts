import { extname } from 'node:path';
import { meshFromPoints } from '../mesh/from-points.js';
import type { Mesh } from '../mesh/mesh.js';
import { checkChoice, checkOptions, show } from '../numerics/checks.js';
import { readGmsh } from './gmsh.js';
import { parseJson } from './json-file.js';
import { namesVorticity, plainName, type MeshData, type NamedValues } from './mesh-data.js';
import { readTable } from './table.js';
import { decodeText, FileError, quote, readBytes } from './text-file.js';
import { readTriangleFiles } from './triangle-format.js';
import { readVtu } from './vtu-reader.js';

/** Options of {@link readMesh}. */
export interface ReadMeshOptions {
  /**
   * The name of the column or array that holds the vorticity, in any letter case, or a function that gives it.
   * Columns without a header, and Triangle's attributes, are named by their number from 1. By default it is
   * the one with a name such as vorticity or omega, or else the only one.
   */
  vorticity?: string | ((x: number, y: number) => number);
  /** The decimal mark of a table, needed only where a comma could also part thousands. */
  decimal?: '.' | ',';
}

/**
 * Reads a mesh from a table (CSV, TSV or aligned columns), Triangle's .node and .ele, Gmsh's .msh, VTK's .vtu,
 * or a JSON array of points. Points keep the file's order. A file without cells gets its Delaunay triangulation.
 */
export function readMesh(path: string, options: ReadMeshOptions = {}): Mesh {
  checkOptions('readMesh', options, ['vorticity', 'decimal']);
  const { vorticity, decimal } = options;
  if (!['undefined', 'string', 'function'].includes(typeof vorticity))
    throw new TypeError(`vorticity must be a name or a function, but is ${show(vorticity)}.`);
  const data = readMeshData(path, decimal);
  const { points, triangles, lines } = data;
  const values =
    typeof vorticity === 'function'
      ? Array.from({ length: points.length / 2 }, (_, i) => vorticity(points[2 * i], points[2 * i + 1]))
      : chooseArray(path, data, vorticity).read();
  data.finish?.();
  try {
    return meshFromPoints(points, values, triangles?.length ? triangles : undefined);
  } catch (error) {
    const { message } = error as Error;
    const pair = /^Points (\d+) and (\d+)/.exec(message);
    throw new FileError(
      path,
      undefined,
      lines && pair
        ? message.replace(
            pair[0],
            `the points on lines ${lines[Number(pair[1])]} and ${lines[Number(pair[2])]}`,
          )
        : message,
    );
  }
}

/** Reads only the points of any file that {@link readMesh} can read, as x0, y0, x1, y1, … */
export function readPoints(path: string, options: Pick<ReadMeshOptions, 'decimal'> = {}): Float64Array {
  checkOptions('readPoints', options, ['decimal']);
  const data = readMeshData(path, options.decimal);
  data.finish?.();
  return new Float64Array(data.points);
}

function readMeshData(path: string, decimal: '.' | ',' | undefined): MeshData {
  if (decimal !== undefined) checkChoice('decimal', decimal, ['.', ',']);
  const bytes = readBytes(path);
  const ending = extname(path).toLowerCase();
  const start = decodeText(bytes.subarray(0, 512)).trimStart();
  if (ending === '.node' || ending === '.ele') return readTriangleFiles(path);
  if (ending === '.vtu' || start.startsWith('<')) return readVtu(path, bytes);
  if (ending === '.msh' || /^\$MeshFormat/i.test(start)) return readGmsh(path, decodeText(bytes));
  if (/^# vtk DataFile/i.test(start))
    throw new FileError(path, 1, 'the legacy VTK format is not supported. Save the mesh as .vtu.');
  if (start.includes('\0'))
    throw new FileError(
      path,
      undefined,
      'this is a binary file, such as a workbook or an archive. Save it as CSV, .msh or .vtu.',
    );
  return ending === '.json'
    ? readJsonPoints(path, decodeText(bytes))
    : readTable(path, decodeText(bytes), decimal);
}

function readJsonPoints(path: string, text: string): MeshData {
  const rows = parseJson(path, text);
  const width = Array.isArray(rows) && Array.isArray(rows[0]) ? rows[0].length : 0;
  const isRow = (row: unknown): boolean =>
    Array.isArray(row) && row.length === width && row.every(Number.isFinite);
  if (!Array.isArray(rows) || (width !== 2 && width !== 3) || !rows.every(isRow)) {
    throw new FileError(path, undefined, 'a JSON mesh must be an array of [x, y] or of [x, y, vorticity].');
  }
  return {
    points: rows.flatMap(([x, y]) => [x, y]),
    arrays: width === 3 ? [{ name: 'vorticity', read: () => rows.map((row) => row[2]) }] : [],
  };
}

function chooseArray(
  path: string,
  { arrays, hasCellData }: MeshData,
  wanted: string | undefined,
): NamedValues {
  const scalars = arrays.filter(({ isVector, name }) => !isVector && !name.startsWith('gmsh:'));
  const attempts: NamedValues[][] =
    wanted === undefined
      ? [arrays.filter(({ name }) => namesVorticity(name.replace(/ at step \d+$/, ''))), scalars]
      : [
          arrays.filter(({ name }) => name === wanted),
          arrays.filter(({ name }) => plainName(name) === plainName(wanted)),
        ];
  const found = attempts.find((matches) => matches.length > 0) ?? [];
  if (found.length === 1) return found[0];
  const problem =
    found.length > 1
      ? 'several columns or arrays could be the vorticity'
      : wanted === undefined
        ? 'it holds no vorticity at its points'
        : `there is no column or array ${quote(wanted)}`;
  const choices = arrays.length > 0 ? ` It has ${arrays.map(({ name }) => quote(name)).join(', ')}.` : '';
  const cells = hasCellData ? ' Data on cells is not supported.' : '';
  throw new FileError(
    path,
    undefined,
    `${problem}.${choices}${cells} Give the vorticity option a name, or a function of x and y.`,
  );
}
