import type { Mesh } from '../mesh/mesh.js';
import { checkRegrid, type Regrid } from '../mesh/regrid.js';
import { orders, type Order } from '../reconstruction/reconstruction.js';
import type { RemeshOptions } from '../remeshing/options.js';
import { checkBetween, checkChoice, checkVector, MAX_MAGNITUDE } from '../numerics/checks.js';
import { readContourOptions, type ContourOptions, type ContourSettings } from '../patches/contour.js';
import type { Patch } from '../patches/patch.js';
import { readWalls, type CheckedWall } from '../walls/boundary.js';
import type { Wall } from '../walls/wall.js';
import { flowOptionNames, type FlowOptions } from './flow.js';

/** Options of a {@link Simulation}. With only a mesh, it is the method of Russo & Strain. */
export interface SimulationOptions extends FlowOptions {
  /** Smooth vorticity. Its vertices move with the fluid and keep their values. */
  mesh?: Mesh;
  /** Sharp regions of uniform vorticity, which add to the mesh's. */
  patches?: readonly Patch[];
  /** The order of accuracy in space on smooth vorticity. Default 2. */
  order?: 2 | 3;
  /** Inserts and removes vertices after each step. By default the set of vertices is fixed. */
  remesh?: RemeshOptions;
  /**
   * Whether to restore the circulation that remeshing, diffusion and the renewal of contours lose. Default true.
   * `balances().restored` tells how much that was.
   */
  conserve?: boolean;
  /** The kinematic viscosity ν. Default 0. The mesh grows as its vorticity spreads. */
  viscosity?: number;
  /** Fixed bodies and containers, along which the fluid slips, with viscosity too. */
  walls?: readonly Wall[];
  /** The velocity far away. Default `[0, 0]`. */
  freestream?: ArrayLike<number>;
  /** The resolution of the patches' contours. */
  contours?: ContourOptions;
  /** Default `'always'`. The other choices exist for comparison. */
  regrid?: Regrid;
}

export const simulationOptionNames = [
  'mesh',
  'patches',
  'order',
  'remesh',
  'conserve',
  'viscosity',
  'walls',
  'freestream',
  'contours',
  'regrid',
  ...flowOptionNames,
] as const;

/** The options that hold throughout a run, checked and with their defaults. Each is a valid value of its public option. */
export interface Settings {
  order: Order;
  remesh?: Required<RemeshOptions>;
  conserve: boolean;
  contours: ContourSettings;
  regrid: Regrid;
  viscosity: number;
  walls: CheckedWall[];
  freestream: [u: number, v: number];
}

/** All settings but `remesh`, whose limit depends on the first state. */
export function readSettings(options: SimulationOptions): Settings {
  const {
    order = 2,
    remesh,
    conserve = true,
    contours = {},
    regrid = 'always',
    viscosity = 0,
    walls = [],
    freestream = [0, 0],
  } = options;
  if (options.mesh === undefined && !(options.patches ?? options.walls ?? options.freestream))
    throw new TypeError('A Simulation needs a mesh, patches, walls or a free stream.');
  const settings: Settings = {
    order: checkChoice('order', order, orders),
    conserve: checkChoice('conserve', conserve, [true, false]),
    contours: readContourOptions(contours),
    regrid: checkRegrid(regrid),
    viscosity: checkBetween('viscosity', viscosity, 0, MAX_MAGNITUDE),
    walls: readWalls(walls),
    freestream: checkVector('freestream', freestream),
  };
  const hasContainer = settings.walls.some(({ fluid }) => fluid === 'inside');
  if (viscosity > 0 && options.patches?.length) {
    throw new RangeError(
      'viscosity cannot act on sharp patches: it would smooth their edges at once. Put that vorticity on the mesh, with rankine or kirchhoff.',
    );
  }
  if (hasContainer && settings.freestream.some(Boolean))
    throw new RangeError('A free stream cannot pass through a closed container. Remove one of them.');
  if (regrid !== 'always' && (remesh !== undefined || viscosity > 0 || walls.length > 0)) {
    throw new RangeError(
      "Each of remesh, viscosity and walls works on a Delaunay mesh, and so needs regrid: 'always'.",
    );
  }
  return settings;
}
