import { checkSpan } from '../mesh/generation/from-points.js';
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
import { counted, quote, FileError } from './files/file-error.js';
import { maskOf } from './measured/validity.js';
import { velocityWarnings } from './measured/velocity-checks.js';
import { MeshAssembly, type Measurements } from './mesh-assembly.js';
import { checkFlat, type MeshData } from './mesh-data.js';
import { readMeshData } from './mesh-file.js';
import { checkUnits, convertedPoints, convertedValues, unitWarning } from './names/unit-conversion.js';
import { arrayNamed, chooseSource, readVelocity, type Source } from './source.js';
import { withCubics } from './vtk/cubic-cells.js';

/** Options of {@link readMesh}. */
export interface ReadMeshOptions {
  /**
   * The name of the column or array that holds the vorticity, in any letter case, or a function that gives it.
   * Columns without a header, and Triangle's attributes, are named by their number from 1. By default it is the one
   * with a name such as vorticity or omega; or else the curl of the velocity; or else the only one, with a warning
   * if its name means another quantity.
   */
  vorticity?: string | ((x: number, y: number) => number);
  /** The names of u and v, or of one vector, whose curl is to be the vorticity. */
  velocity?: string | readonly [u: string, v: string];
  /**
   * The column or array that is positive at the valid points, or `false` to heed none. By default such columns are
   * known by their names. Dantec's Status column is 0 at the valid points, whether or not it is named here. NaN is never valid.
   */
  valid?: string | false;
  /** The zone of a Tecplot file, by its title or its number from 1. Default: all, if they are parts of one mesh. */
  zone?: number | string;
  /** Whether masked points and the gaps in a grid are holes. With `false` the valid points are joined across them. Default true. */
  holes?: boolean;
  /**
   * The units of length and time to convert to, written as a speed such as `'m/s'` or `'mm/s'`. The file's columns must
   * name theirs. By default numbers are taken as they stand, with a warning if their units do not match.
   */
  units?: string;
  /** The decimal mark of a table, needed only where a comma could also separate thousands. */
  decimal?: '.' | ',';
  /** A function that is told of masked points, gaps, and whatever the reader had to assume. Default: `console.warn`. */
  onWarning?: (message: string) => void;
}

/**
 * Reads a mesh from a table (CSV, TSV, aligned columns, or a PIV program's export), Tecplot ASCII, Triangle's .node and
 * .ele, Gmsh's .msh, VTK's .vtu, or a JSON array of points. Points keep the file's order. A file without cells gets its
 * Delaunay triangulation, and one with a velocity and no vorticity gets the curl. Cubic cells that {@link writeVtu} has
 * written come back as the mesh's `coefficients`.
 *
 * @example
 * ```ts
 * import { writeFileSync } from 'node:fs';
 * import { readMesh } from 'trivortex/io';
 *
 * writeFileSync('measured.csv', 'x,y,vorticity\n0,0,1\n1,0,0\n0,1,0\n');
 * const { points, triangles, vorticity } = readMesh('measured.csv');
 * console.log(points, triangles, vorticity);
 * ```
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
  const units = options.units === undefined ? undefined : checkUnits(options.units);
  const { data, source, warnings } = dataAndSource(path, options);
  for (const z of data.arrays.filter((array) => array.isCoordinate && !source?.arrays.includes(array)))
    checkFlat(
      path,
      data.points,
      z.read(),
      ` If ${quote(z.name)} is the vorticity, give that name as the option vorticity.`,
    );
  if (units) data.points = convertedPoints(path, data, units);
  const measured = measurementsOf(
    path,
    data,
    source ?? (options.vorticity as (x: number, y: number) => number),
    options.valid,
  );
  if (units && source) measured.values = convertedValues(path, source, measured.values, units);
  data.finish?.();
  let mesh: Mesh, used: number;
  try {
    checkPoints('points', data.points);
    checkSpan(data.points);
    const assembly = new MeshAssembly(data, measured, holes);
    const built = assembly.build();
    ({ mesh, used } = built);
    checkValues('vorticity', mesh.vorticity, mesh.points.length / 2, 'one value a point');
    if (source && measured.values.length === 1 && !measured.onCells)
      mesh = withCubics(mesh, data, measured.values[0]);
    warnings.push(
      ...assembly.warnings,
      ...(source ? velocityWarnings(data, source, measured.values, built.whole) : []),
    );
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
    description: `${path}: the vorticity is ${origin}, on ${counted(used)} of its ${counted(data.points.length / 2)} points${units ? `, converted to ${units.length.symbol} and ${units.time.symbol}` : ''}.`,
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
  checkOptions('readMesh', options, [
    'vorticity',
    'velocity',
    'valid',
    'zone',
    'holes',
    'units',
    'decimal',
    'onWarning',
  ]);
  const { vorticity, velocity, valid = false, holes = true, onWarning } = options;
  if (!['undefined', 'string', 'function'].includes(typeof vorticity))
    throw new TypeError(`vorticity must be a name or a function, but is ${show(vorticity)}.`);
  const isPair =
    Array.isArray(velocity) && velocity.length === 2 && velocity.every((name) => typeof name === 'string');
  if (velocity !== undefined && typeof velocity !== 'string' && !isPair)
    throw new TypeError(`velocity must be the names of u and v, or of one vector, but is ${show(velocity)}.`);
  if (vorticity !== undefined && velocity !== undefined)
    throw new TypeError('Both vorticity and velocity give the vorticity. Remove one of them.');
  if (valid !== false && typeof valid !== 'string')
    throw new TypeError(`valid must be a name or false, but is ${show(valid)}.`);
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
  const assumed = [vorticity, velocity, options.valid].every((name) => name === undefined)
    ? found.convention?.()
    : undefined;
  const data = { ...found, arrays: assumed?.arrays ?? found.arrays };
  const source =
    typeof vorticity === 'function'
      ? undefined
      : chooseSource(path, data, {
          vorticity,
          velocity: velocity === undefined ? undefined : [velocity].flat(),
        });
  const warnings = [
    ...(data.warnings ?? []),
    assumed?.warning,
    source?.warning,
    options.units === undefined ? unitWarning(data, source) : undefined,
    ...(source?.arrays.map((array) => array.warning?.()) ?? []),
  ];
  return { data, source, warnings: warnings.filter((warning) => warning !== undefined) };
}

function measurementsOf(
  path: string,
  data: MeshData,
  from: Source | ((x: number, y: number) => number),
  validName?: string | false,
): Measurements {
  const { points } = data;
  const source = typeof from === 'function' ? undefined : from;
  const valid = typeof validName === 'string' ? arrayNamed(path, data.arrays, validName) : validName;
  if (valid && !valid.onCells !== !source?.arrays[0].onCells)
    throw new FileError(
      path,
      undefined,
      `${quote(valid.name)} and the vorticity must both be at the points, or both on the cells.`,
    );
  if (typeof from === 'function') {
    const values = new Float64Array(points.length / 2).map((_, i) => {
      const value = from(points[2 * i], points[2 * i + 1]);
      return Number.isFinite(value)
        ? value
        : checkFinite(`${path}: the vorticity at (${points[2 * i]}, ${points[2 * i + 1]})`, value);
    });
    return { values: [values], onCells: false, mask: maskOf(data, values.length, [], undefined, valid) };
  }
  const { quantity, arrays } = from;
  const values = quantity === 'velocity' ? readVelocity(arrays) : [arrays[0].read()];
  return {
    values,
    onCells: arrays[0].onCells ?? false,
    mask: maskOf(data, values[0].length, values, source, valid),
  };
}
