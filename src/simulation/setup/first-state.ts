// Turns the user's mesh, patches and tracers into the state at time 0.
import { firstPosesOf } from '../../bodies/geometry/checked-wall.js';
import { rowsAlongWalls } from '../../bodies/meshing/first-vertices.js';
import { NO_LAYERS, type Inflation } from '../../bodies/meshing/inflation.js';
import { wallOutlinesOf } from '../../bodies/meshing/outlines.js';
import type { Domain, Region } from '../../domain/domain.js';
import { withGradients } from '../../fem/reconstruction/first-gradients.js';
import { mostVertices } from '../../fem/reconstruction/reconstruction.js';
import { samplerOf } from '../../fields/field.js';
import { circulationOf } from '../../mesh/cubics/moments.js';
import { bareMesh, NO_MESH, type Mesh } from '../../mesh/mesh.js';
import { interpolate } from '../../mesh/sample.js';
import { NO_OUTLINES } from '../../mesh/triangulation/constrain.js';
import { Triangulation } from '../../mesh/triangulation/triangulation.js';
import { unrolled } from '../../mesh/unrolling.js';
import { concatenate, largestMagnitude } from '../../numerics/arrays.js';
import { checkPoints } from '../../numerics/checks.js';
import { readPatches } from '../../patches/contour.js';
import { subdivided } from '../../patches/nodes.js';
import { PatchSet } from '../../patches/patch-set.js';
import { FRESH_BUDGET } from '../balances/budget.js';
import type { Warn } from '../operators/operator.js';
import { State, type Reconstruct } from '../state.js';
import { placedTracers } from '../tracers.js';
import { withFirstFlux } from './first-flux.js';
import { checkResolved, fencedIfExposed } from './input-checks.js';
import type { SimulationOptions } from './options.js';
import type { Settings } from './settings.js';

/** The options once the first mesh is known. `remesh` is as `accuracy` has chosen. */
interface FirstOptions extends SimulationOptions {
  /** The vertex ids of a mesh that has lost or gained vertices since the user gave it. */
  ids?: Uint32Array;
  /** The triangulation of an earlier flow with the same walls, which is taken as it is. */
  triangulation?: Triangulation;
}

export function firstState(
  options: FirstOptions,
  settings: Settings,
  domain: Domain,
  reconstruct: Reconstruct,
  warn: Warn,
  inflation?: Inflation,
): State {
  const { field, patches: shapes = [], tracers = [], order, triangulation } = options;
  const { region } = domain;
  checkPoints('tracers', tracers);
  const patches = PatchSet.of(readPatches(shapes).map((contour) => subdivided(contour, settings.contours)));
  if (!field) region.checkMesh(options.mesh ?? NO_MESH);
  region.checkPatches(patches);
  const blank = new State(
    {
      time: 0,
      mesh: triangulation ?? firstTriangulation(options, settings, domain, warn, inflation),
      patches: patches.at(region.cleared(patches.loops.points)),
      tracers: placedTracers(tracers, region),
      poses: firstPosesOf(settings.walls),
      budget: { ...FRESH_BUDGET, meshCirculation: 0, wallFlux: settings.walls.map(() => 0) },
      stored: {},
      onWalls: {},
    },
    reconstruct,
  );
  const meshCirculation = circulationOf(blank.reconstruction.sources);
  const state = withFirstFlux(blank, domain, settings, options);
  if (!field && order === undefined) checkResolved(state.mesh, meshCirculation, settings, warn);
  const wallFlux = settings.walls.some(({ kutta }) => kutta)
    ? domain.kuttaCirculations(state.sources).map((gain, wall) => gain + state.budget.wallFlux[wall])
    : state.budget.wallFlux;
  return state.with({ budget: { meshCirculation, wallFlux } });
}

/** The mesh with any fence that it needs, fitted to the walls. */
function firstTriangulation(
  { field, mesh: given = NO_MESH, remesh, threads, ids: givenIds }: FirstOptions,
  settings: Settings,
  { region, periodicity }: Domain,
  warn: Warn,
  inflation?: Inflation,
): Triangulation {
  const fenced =
    settings.regrid === 'never' || periodicity
      ? given
      : fencedIfExposed(given, settings, Boolean(remesh), warn);
  const sampler = field && samplerOf(field);
  const rows = rowsOnSlipWalls(fenced, region, settings);
  const { mesh, ids = givenIds } = region.fitted(fenced, {
    field: sampler,
    periodicity,
    inflation:
      rows.length > 0
        ? { layers: inflation?.layers ?? NO_LAYERS, halo: concatenate([inflation?.halo ?? [], rows]) }
        : inflation,
  });
  const limit = mostVertices(settings.order);
  if (settings.order === 4 && mesh.vorticity.length > limit) {
    throw new RangeError(
      `Order 4 takes at most ${limit.toLocaleString('en-US')} vertices, but the mesh has ${mesh.vorticity.length.toLocaleString('en-US')}. Use order: 3, or a coarser mesh.`,
    );
  }
  const rules = {
    regrid: settings.regrid,
    firstWallId: fenced.vorticity.length,
    outlines: region.boundary ? wallOutlinesOf(region.boundary) : NO_OUTLINES,
    layerCount: inflation?.layers.reaches.length,
    periodicity,
  };
  const triangulation = Triangulation.of(mesh, rules, ids);
  return settings.order === 4 ? withGradients(triangulation, { field: sampler, threads }) : triangulation;
}

/** Under `accuracy`, viscous vorticity that starts on a slip wall gets rows of vertices for the layer that it will form. So does a fixed value there. */
export function rowsOnSlipWalls(mesh: Mesh, region: Region, { accuracy, viscosity }: Settings): Float64Array {
  const { boundary } = region;
  if (!boundary || !accuracy) return new Float64Array(0);
  const notable = accuracy * largestMagnitude(mesh.vorticity);
  // A mesh that is already fitted to the walls ends just short of them.
  const isWanted = boundary.walls.map(
    ({ noSlip, points, scalars = {} }) =>
      !noSlip &&
      (Object.keys(scalars).length > 0 ||
        (viscosity > 0 &&
          largestMagnitude(interpolate(unrolled(bareMesh(mesh)), region.onMesh(points))) > notable)),
  );
  return Float64Array.from(isWanted.includes(true) ? rowsAlongWalls(boundary, isWanted) : []);
}
