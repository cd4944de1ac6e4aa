import { checkSpan } from '../mesh/from-points.js';
import type { Mesh } from '../mesh/mesh.js';
import {
  checkChoice,
  checkFinite,
  checkFunction,
  checkOptions,
  checkPoints,
  checkValues,
  show,
} from '../numerics/checks.js';
import { MeshAssembly, type Measurements } from './mesh-assembly.js';
import { checkFlat, type MeshData } from './mesh-data.js';
import { readMeshData } from './mesh-file.js';
import { lengthUnitOf } from './quantities.js';
import { chooseSource, type Source } from './source.js';
import { counted, FileError, quote } from './text-file.js';
import { maskOf } from './validity.js';

/** Options of {@link readMesh}. */
export interface ReadMeshOptions {
  /**
   * The name of the column or array that holds the vorticity, in any letter case, or a function that gives it.
   * Columns without a header, and Triangle's attributes, are named by their number from 1. By default it is the one
   * with a name such as vorticity or omega; or else the curl of the velocity; or else the only one, unless its name
   * means another quantity.
   */
  vorticity?: string | ((x: number, y: number) => number);
  /** The names of u and v, or of one vector, whose curl is to be the vorticity. */
  velocity?: string | readonly [u: string, v: string];
  /** The zone of a Tecplot file, by its title or its number from 1. Default: all, if they are parts of one mesh. */
  zone?: number | string;
  /** Whether masked points and the gaps in a grid are holes. With `false` the valid points are joined across them. Default true. */
  holes?: boolean;
  /** The decimal mark of a table, needed only where a comma could also part thousands. */
  decimal?: '.' | ',';
  /** Hears of masked points, gaps, and whatever the reader had to assume. Default: `console.warn`. */
  onWarning?: (message: string) => void;
}

const METRES: Record<string, number> = { km: 1e3, m: 1, cm: 1e-2, mm: 1e-3, µm: 1e-6 };

/**
 * Reads a mesh from a table (CSV, TSV, aligned columns, or a PIV program's export), Tecplot ASCII, Triangle's .node and
 * .ele, Gmsh's .msh, VTK's .vtu, or a JSON array of points. Points keep the file's order. A file without cells gets its
 * Delaunay triangulation, and one with a velocity and no vorticity gets the curl.
 */
export function readMesh(path: string, options: ReadMeshOptions = {}): Mesh {
  return readDescribedMesh(path, options).mesh;
}

/** The mesh, and a sentence that says where its vorticity came from and how many points it uses. */
export function readDescribedMesh(
  path: string,
  options: ReadMeshOptions,
): { mesh: Mesh; description: string } {
  const { holes = true, onWarning = (message) => console.warn(`trivortex: ${message}`) } = checked(options);
  const { data, source, warnings } = dataAndSource(path, options);
  const measured = measurementsOf(
    path,
    data,
    source ?? (options.vorticity as (x: number, y: number) => number),
  );
  data.finish?.();
  let mesh: Mesh, used: number;
  try {
    checkPoints('points', data.points);
    checkSpan(data.points);
    const assembly = new MeshAssembly(data, measured, holes);
    ({ mesh, used } = assembly.build());
    checkValues('vorticity', mesh.vorticity, mesh.points.length / 2, 'one value a point');
    warnings.push(...assembly.warnings, ...unitWarnings(data, source));
  } catch (error) {
    throw new FileError(path, undefined, (error as Error).message);
  }
  for (const warning of warnings) onWarning(`${path}: ${warning}`);
  const names = source?.arrays.map(({ name }) => quote(name)).join(' and ');
  const origin = !source
    ? 'the formula'
    : `${source.quantity === 'velocity' ? 'the curl of ' : ''}${names}${measured.onCells ? ', from the cells' : ''}`;
  return {
    mesh,
    description: `${path}: the vorticity is ${origin}, on ${counted(used)} of its ${counted(data.points.length / 2)} points.`,
  };
}

/** Reads only the points of any file that {@link readMesh} or {@link readWall} can read, as x0, y0, x1, y1, … */
export function readPoints(
  path: string,
  options: Pick<ReadMeshOptions, 'decimal' | 'zone'> = {},
): Float64Array {
  checkOptions('readPoints', options, ['decimal', 'zone']);
  const data = readMeshData(path, options);
  data.finish?.();
  return data.points;
}

function checked(options: ReadMeshOptions): ReadMeshOptions {
  checkOptions('readMesh', options, ['vorticity', 'velocity', 'zone', 'holes', 'decimal', 'onWarning']);
  const { vorticity, velocity, holes = true, onWarning } = options;
  if (!['undefined', 'string', 'function'].includes(typeof vorticity))
    throw new TypeError(`vorticity must be a name or a function, but is ${show(vorticity)}.`);
  const isPair =
    Array.isArray(velocity) && velocity.length === 2 && velocity.every((name) => typeof name === 'string');
  if (velocity !== undefined && typeof velocity !== 'string' && !isPair)
    throw new TypeError(`velocity must be the names of u and v, or of one vector, but is ${show(velocity)}.`);
  if (vorticity !== undefined && velocity !== undefined)
    throw new TypeError('Both vorticity and velocity give the vorticity. Remove one of them.');
  checkChoice('holes', holes, [true, false]);
  if (onWarning !== undefined) checkFunction('onWarning', onWarning);
  return options;
}

function dataAndSource(
  path: string,
  options: ReadMeshOptions,
): { data: MeshData; source?: Source; warnings: string[] } {
  const { vorticity, velocity } = options;
  const found = readMeshData(path, options);
  const assumed = vorticity === undefined && velocity === undefined ? found.convention?.() : undefined;
  const data = { ...found, arrays: assumed?.arrays ?? found.arrays };
  const source =
    typeof vorticity === 'function'
      ? undefined
      : chooseSource(path, data, {
          vorticity,
          velocity: velocity === undefined ? undefined : [velocity].flat(),
        });
  return { data, source, warnings: [...(data.warnings ?? []), ...(assumed ? [assumed.warning] : [])] };
}

function measurementsOf(
  path: string,
  data: MeshData,
  from: Source | ((x: number, y: number) => number),
): Measurements {
  const { points } = data;
  const source = typeof from === 'function' ? undefined : from;
  for (const z of data.arrays.filter((array) => array.isCoordinate && !source?.arrays.includes(array)))
    checkFlat(path, points, z.read());
  if (typeof from === 'function') {
    const values = new Float64Array(points.length / 2).map((_, i) => {
      const value = from(points[2 * i], points[2 * i + 1]);
      return Number.isFinite(value)
        ? value
        : checkFinite(`${path}: the vorticity at (${points[2 * i]}, ${points[2 * i + 1]})`, value);
    });
    return { values: [values], onCells: false, mask: maskOf(data, values.length, []) };
  }
  const { quantity, arrays } = from;
  const values =
    quantity === 'velocity' && arrays.length === 1
      ? [0, 1].map((k) => arrays[0].read(k))
      : arrays.map((array) => array.read());
  return {
    values,
    onCells: arrays[0].onCells ?? false,
    mask: maskOf(data, values[0].length, values, source),
  };
}

/** Numbers are taken as they stand, so a velocity in another unit of length than x changes the unit of time. */
function unitWarnings({ xName = '' }: MeshData, source?: Source): string[] {
  if (source?.quantity !== 'velocity') return [];
  const [ofX, ofU] = [xName, source.arrays[0].name].map(lengthUnitOf);
  if (!ofX || !ofU || ofX === ofU) return [];
  const factor = Number((METRES[ofU] / METRES[ofX]).toPrecision(1));
  const effect = factor
    ? `: multiply the vorticity by ${factor}, and divide times by it, to have the file's unit of time`
    : '';
  return [
    `${quote(xName)} and ${quote(source.arrays[0].name)} have different units of length. Nothing was converted${effect}.`,
  ];
}
