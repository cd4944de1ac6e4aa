import { fenceWhere, inspectBoundary } from '../mesh/fence.js';
import { checkMesh, type Mesh } from '../mesh/mesh.js';
import { checkRegrid, type Regrid } from '../mesh/regrid.js';
import type { RemeshOptions } from '../remeshing/options.js';
import { checkBetween, checkChoice, checkPoints, checkVector, MAX_MAGNITUDE } from '../numerics/checks.js';
import { readContourOptions, type ContourOptions, type ContourSettings } from '../patches/contour.js';
import type { Patch } from '../patches/patch.js';
import { fluidTest, readWalls, type CheckedWall } from '../walls/boundary.js';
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
  'viscosity',
  'walls',
  'freestream',
  'contours',
  'regrid',
  ...flowOptionNames,
] as const;

/** The options that hold throughout a run, checked and with their defaults. */
export interface Settings {
  order: 2 | 3;
  remesh?: Required<RemeshOptions>;
  contours: ContourSettings;
  regrid: Regrid;
  viscosity: number;
  walls: CheckedWall[];
  freestream: [u: number, v: number];
}

const NO_MESH: Mesh = {
  points: new Float64Array(0),
  vorticity: new Float64Array(0),
  triangles: new Uint32Array(0),
};

/** Vorticity at the rim counts from this fraction of the largest. */
const NOTICEABLE = 0.01;

export type Warn = (kind: string, message: string) => void;

export function readInput(
  options: SimulationOptions,
  warn: Warn,
): { mesh: Mesh; tracers: ArrayLike<number>; settings: Settings } {
  const {
    mesh: given = NO_MESH,
    tracers = [],
    order = 2,
    remesh,
    contours = {},
    regrid = 'always',
    viscosity = 0,
    walls = [],
    freestream = [0, 0],
  } = options;
  if (options.mesh === undefined && !(options.patches ?? options.walls ?? options.freestream))
    throw new TypeError('A Simulation needs a mesh, patches, walls or a free stream.');
  checkMesh(given);
  checkPoints('tracers', tracers);
  const settings: Settings = {
    order: checkChoice('order', order, [2, 3] as const),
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
  const mesh = regrid === 'never' ? given : guarded(given, settings, warn);
  return { mesh, tracers, settings };
}

/** Regridding fills the convex hull, so vorticity at the rim would spread into whatever the mesh leaves out. */
function guarded(mesh: Mesh, { viscosity, walls }: Settings, warn: Warn): Mesh {
  const { fraction, hasHollows } = inspectBoundary(mesh);
  const isExposed = fraction > NOTICEABLE;
  if ((hasHollows && fraction > NOTICEABLE ** 3) || (isExposed && (viscosity > 0 || walls.length > 0))) {
    const fenced = fenceWhere(mesh, fluidTest(walls));
    if (fenced.vorticity.length === mesh.vorticity.length) return mesh;
    warn(
      'rim',
      `The mesh has vorticity at its rim or round its holes, which regridding would spread beyond them. A fence of ${fenced.vorticity.length - mesh.vorticity.length} vertices was added after its own. Without remesh the flow will in time tear that fence, and circulation will drift.`,
    );
    return fenced;
  }
  if (isExposed) {
    warn(
      'rim',
      `The vorticity does not fall to zero at the edge of the mesh (it reaches ${Math.round(100 * fraction)}% of its peak), so circulation will be gained where the edge bends and regridding fills the hull. Pass the mesh through fenceMesh, and use remesh.`,
    );
  }
  return mesh;
}
