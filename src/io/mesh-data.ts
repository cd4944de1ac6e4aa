import { boundsOf, extentOf } from '../geometry/bounds.js';
import type { CellList } from './cells.js';
import { FileError } from './files/file-error.js';

/** A column or an array. Its values are read only if it is chosen, so that a flaw in another does no harm. */
export interface NamedValues {
  name: string;
  /** The number of components of each value. Default 1. */
  components?: number;
  /** Whether it has a value for each cell, not for each point. */
  onCells?: boolean;
  /** Whether it is stored as integers, as labels are. */
  isInteger?: boolean;
  /** Whether it is z, which must be constant unless it is asked for as the vorticity. */
  isCoordinate?: boolean;
  /** Whether the file names it, but leaves out its values in some zone. They read as zeros. */
  isPassive?: boolean;
  /** What a caller who uses it should be told. */
  warning?(): string | undefined;
  /** One component, by default the last. A value that is missing is NaN. */
  read(component?: number): Float64Array;
  /** The cells of a column that holds words in place of numbers. */
  words?(): string[] | undefined;
}

/** What a reader finds in a file. */
export interface MeshData {
  points: Float64Array;
  cells?: CellList;
  arrays: NamedValues[];
  /** The names of x and y, which may give their units. */
  axisNames?: string[];
  /** Whether the program that wrote the file marks a missing vector as (0, 0). */
  zeroIsMissing?: boolean;
  /** Whether it is Dantec's, whose Status is 0 at the good vectors. */
  isFromDantec?: boolean;
  /** In a table without names, its columns as a convention names them, and the warning for a caller that relies on that. */
  convention?(): { arrays: NamedValues[]; warning: string } | undefined;
  /** What the reader has had to pass over. */
  warnings?: string[];
  /** The line of a point, for messages. */
  lineOf?(point: number): number;
  /** Checks that need everything to have been read. */
  finish?(): void;
}

/** x0, y0, x1, y1, … */
export function interleaved(x: ArrayLike<number>, y: ArrayLike<number>): Float64Array {
  const points = new Float64Array(2 * x.length);
  for (let i = 0; i < x.length; i++) {
    points[2 * i] = x[i];
    points[2 * i + 1] = y[i];
  }
  return points;
}

/** One component of interleaved vectors. */
export function componentOf(vectors: ArrayLike<number>, components: number, component: number): Float64Array {
  const values = new Float64Array(vectors.length / components);
  for (let i = 0; i < values.length; i++) values[i] = vectors[components * i + component];
  return values;
}

/** The x and y of points in space, which must lie in a plane of constant z. */
export function flattened(path: string, xyz: ArrayLike<number>): Float64Array {
  const points = interleaved(componentOf(xyz, 3, 0), componentOf(xyz, 3, 1));
  checkFlat(path, points, componentOf(xyz, 3, 2));
  return points;
}

export function checkFlat(path: string, points: Float64Array, z: Float64Array, remedy = ''): void {
  const level = z.find((value) => !Number.isNaN(value)) ?? 0;
  // A tilt of 1e-3 changes areas by under 1e-6. Single precision blurs a plane that is far from the origin.
  const slack = 1e-3 * extentOf(boundsOf(points)) + 2.5e-7 * Math.abs(level);
  const other = z.find((value) => Math.abs(value - level) > slack);
  if (other === undefined) return;
  throw new FileError(
    path,
    undefined,
    `the mesh is not flat: z is not constant, but runs from ${level} to ${other}. Only meshes in a plane of constant z are supported.${remedy}`,
  );
}
