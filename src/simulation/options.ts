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

export function readSettings(
  options: SimulationOptions,
): Settings & { mesh: Mesh; tracers: ArrayLike<number> } {
  const { mesh = NO_MESH, tracers = [], order = 2, remesh, contours = {}, regrid = 'always' } = options;
  if (options.mesh === undefined && !options.patches)
    throw new TypeError('A Simulation needs a mesh or patches.');
  checkMesh(mesh);
  checkPoints('tracers', tracers);
  if (remesh !== undefined && regrid !== 'always')
    throw new RangeError("remesh works on a Delaunay mesh, so it needs regrid: 'always'.");
  return {
    mesh,
    tracers,
    order: checkChoice('order', order, [2, 3] as const),
    remesh: remesh === undefined ? undefined : readRemeshOptions(remesh, mesh.vorticity.length),
    contours: readContourOptions(contours),
    regrid: checkRegrid(regrid),
  };
}
