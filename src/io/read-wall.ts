import { isSpanning } from '../bodies/geometry/checked-wall.js';
import {
  BEHAVIOR_NAMES,
  behaviorOf,
  FLUID_SIDES,
  MAX_WALL_NODES,
  type Wall,
  type WallBehavior,
} from '../bodies/geometry/wall.js';
import { motionOptionsOf } from '../bodies/motion/mobility.js';
import { Frame, type Placement } from '../geometry/placement.js';
import { readPolygon } from '../geometry/read-polygon.js';
import { checkChoice, checkOptions, checkPositive } from '../numerics/checks.js';
import { counted, FileError } from './files/file-error.js';
import { checkFlat } from './mesh-data.js';
import { readMeshData } from './mesh-file.js';

/** Options of {@link readWall}. The outline is scaled, rotated about the file's origin, and then moved. */
export interface ReadWallOptions extends Placement, WallBehavior {
  /**
   * Where the fluid is. The default, `'outside'`, makes the wall a body. With `'above'` or `'below'` the points are a
   * path across the period.
   */
  fluid?: Wall['fluid'];
  /** The factor by which lengths are multiplied. Default 1. */
  scale?: number;
  /** The decimal mark, needed only where a comma could also separate thousands. */
  decimal?: '.' | ',';
}

/**
 * Reads an aerofoil section in Selig's or Lednicer's format, or a table or JSON array of a polygon's corners in order.
 * The last corner is joined to the first, so an open trailing edge is blunt.
 */
export function readWall(path: string, options: ReadWallOptions = {}): Wall {
  checkOptions('readWall', options, ['fluid', 'scale', 'center', 'angle', 'decimal', ...BEHAVIOR_NAMES]);
  const { decimal, scale = 1 } = options;
  const behavior = { ...behaviorOf(options), ...motionOptionsOf(options) };
  const fluid = checkChoice('fluid', options.fluid ?? 'outside', FLUID_SIDES);
  const frame = new Frame(options, checkPositive('scale', scale));
  const { points: given, arrays, cells, convention, finish } = readMeshData(path, { decimal }, true);
  const fail = (problem: string): never => {
    throw new FileError(path, undefined, problem);
  };
  for (const z of arrays) if (z.isCoordinate) checkFlat(path, given, z.read());
  const varies = (values: Float64Array): boolean => values.some((value) => value !== values[0]);
  if (convention && arrays.some((array) => varies(array.read())))
    fail('it has more than two columns, and no names. Name two of them x and y.');
  finish?.();
  if (cells?.count) fail("this is a mesh. A wall's file lists the corners of its outline in order.");
  // One more may repeat the first.
  if (given.length / 2 > MAX_WALL_NODES + 1)
    fail(`its ${counted(given.length / 2)} points are past a wall's limit of ${counted(MAX_WALL_NODES)}.`);
  const points = isSpanning({ fluid })
    ? Float64Array.from(given)
    : readPolygon(`${path}: the outline`, given);
  for (let i = 0; i < points.length; i += 2) points.set(frame.toPlane(points[i], points[i + 1]), i);
  return { points, fluid, ...behavior };
}
