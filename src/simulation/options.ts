import { fenceMesh, inspectRim } from '../mesh/fence.js';
import { checkMesh, type Mesh } from '../mesh/mesh.js';
import { checkRegrid, type Regrid } from '../mesh/moving-mesh.js';
import { readRemeshOptions, type RemeshOptions } from '../mesh/remesh.js';
import { checkChoice, checkPoints } from '../numerics/checks.js';
import { readContourOptions, type ContourOptions, type ContourSettings } from '../patches/contour.js';
import type { Patch } from '../patches/patch.js';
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
}

const NO_MESH: Mesh = {
  points: new Float64Array(0),
  vorticity: new Float64Array(0),
  triangles: new Uint32Array(0),
};

/** Vorticity at the rim counts from this share of the largest. */
const NOTICEABLE = 0.01;

type Warn = (kind: string, message: string) => void;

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
  } = options;
  if (options.mesh === undefined && !options.patches)
    throw new TypeError('A Simulation needs a mesh or patches.');
  checkMesh(given);
  checkPoints('tracers', tracers);
  const mesh = checkRegrid(regrid) === 'never' ? given : guarded(given, warn);
  if (remesh !== undefined && regrid !== 'always')
    throw new RangeError("remesh works on a Delaunay mesh, so it needs regrid: 'always'.");
  const settings = {
    order: checkChoice('order', order, [2, 3] as const),
    remesh: remesh === undefined ? undefined : readRemeshOptions(remesh, mesh.vorticity.length),
    contours: readContourOptions(contours),
    regrid: checkRegrid(regrid),
  };
  return { mesh, tracers, settings };
}

/** Regridding fills the convex hull, so vorticity at the rim would spread into whatever the mesh leaves out. */
function guarded(mesh: Mesh, warn: Warn): Mesh {
  const { share, hasHollows } = inspectRim(mesh);
  if (hasHollows && share > NOTICEABLE ** 3) {
    const fenced = fenceMesh(mesh);
    warn(
      'rim',
      `The mesh has holes or hollows with vorticity at their edge, which regridding would fill. A fence of ${fenced.vorticity.length - mesh.vorticity.length} vertices was added after its own. Without remesh the flow will in time tear that fence, and circulation will drift.`,
    );
    return fenced;
  }
  if (share > NOTICEABLE) {
    warn(
      'rim',
      `The vorticity does not fall to zero at the edge of the mesh (it reaches ${Math.round(100 * share)}% of its peak), so circulation will be gained where the edge bends and regridding fills the hull. Pass the mesh through fenceMesh, and use remesh.`,
    );
  }
  return mesh;
}
