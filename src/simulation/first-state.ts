// From the user's mesh, patches and tracers to the state at time 0.
import { circulationOf } from '../mesh/moments.js';
import type { Domain, Region } from '../domain/domain.js';
import { cutOffWarning } from '../fields/cut-off.js';
import { samplerOf, type Field } from '../fields/field.js';
import { ownPeriodOf } from '../fields/repeated.js';
import { inspectBoundary } from '../mesh/boundary.js';
import { NO_OUTLINES } from '../mesh/constrain.js';
import { fenceWhere } from '../mesh/fence.js';
import { bareMesh, NO_MESH, type Mesh } from '../mesh/mesh.js';
import { Triangulation } from '../mesh/triangulation.js';
import { interpolate } from '../mesh/sample.js';
import { unrolled } from '../mesh/unrolling.js';
import { concatenate, largestMagnitude } from '../numerics/arrays.js';
import { checkPoints } from '../numerics/checks.js';
import { readPatches } from '../patches/contour.js';
import { subdivided } from '../patches/nodes.js';
import { PatchSet } from '../patches/patch-set.js';
import { withGradients } from '../reconstruction/first-gradients.js';
import { mostVertices, type Reconstruction } from '../reconstruction/reconstruction.js';
import { rowsAlongWalls } from '../walls/first-vertices.js';
import { NO_LAYERS, type Inflation } from '../walls/inflation.js';
import { fluidTest } from '../walls/read-walls.js';
import type { Warn } from './operators/operator.js';
import type { Settings, SimulationOptions } from './options.js';
import { State } from './state.js';

/** Of the peak. Less vorticity on a convex boundary adds less than the usual error of a mesh, and earns no warning. */
const NOTABLE_ON_BOUNDARY = 0.01;
/** A hole can be any size, so round one all but the far tail of a smooth vortex counts. */
const NOTABLE_ROUND_HOLES = 1e-6;

/** Of the circulation: what a fence may change too. */
const NOTABLE_CHANGE = 0.01;

export function checkFirstField(field: Field, mesh: Mesh, { walls, period }: Settings, warn: Warn): void {
  if (mesh.vorticity.every((value) => value === 0)) {
    warn(
      'emptyField',
      'The field is zero wherever it was sampled. If it has a vortex that is small beside its bounds, name that in features, or draw the bounds in.',
    );
  }
  const cutOff = !period && cutOffWarning(field, fluidTest(walls));
  const isPeriodic = ownPeriodOf(field) !== undefined;
  if (cutOff)
    warn(
      'cutOff',
      isPeriodic
        ? 'The field repeats, but the flow does not, and has only one cell of it. Pass period: field.period.'
        : cutOff,
    );
}

/** `ids` are those of a mesh that has lost or gained vertices since the user gave it. */
export function firstState(
  {
    field,
    mesh: given = NO_MESH,
    patches: shapes = [],
    tracers = [],
    order,
    threads,
    ids: givenIds,
  }: SimulationOptions & { ids?: Uint32Array },
  settings: Settings,
  domain: Domain,
  reconstruct: (mesh: Triangulation) => Reconstruction,
  warn: Warn,
  inflation?: Inflation,
): State {
  const { region, periodicity } = domain;
  checkPoints('tracers', tracers);
  const patches = PatchSet.of(readPatches(shapes).map((contour) => subdivided(contour, settings.contours)));
  if (!field) region.checkMesh(given);
  region.checkPatches(patches);
  region.checkPoints('tracers', tracers);

  const fenced = settings.regrid === 'never' || periodicity ? given : fencedIfExposed(given, settings, warn);
  const sampler = field && samplerOf(field);
  const { mesh, ids = givenIds } = region.fitted(
    fenced,
    sampler,
    withRowsOnSlipWalls(inflation, fenced, region, settings),
  );
  const limit = mostVertices(settings.order);
  if (settings.order === 4 && mesh.vorticity.length > limit) {
    throw new RangeError(
      `Order 4 takes at most ${limit.toLocaleString('en-US')} vertices, but the mesh has ${mesh.vorticity.length.toLocaleString('en-US')}. Use order: 3, or a coarser mesh.`,
    );
  }
  const rules = {
    regrid: settings.regrid,
    firstWallId: fenced.vorticity.length,
    outlines: region.boundary?.outlines ?? NO_OUTLINES,
    layerCount: inflation?.layers.reaches.length,
    periodicity,
  };
  const triangulation = Triangulation.of(mesh, rules, ids);
  const state = new State(
    {
      mesh: settings.order === 4 ? withGradients(triangulation, { field: sampler, threads }) : triangulation,
      patches: patches.at(region.cleared(patches.loops.points)),
      tracers: region.cleared(tracers),
      budget: {
        meshCirculation: 0,
        wallFlux: settings.walls.map(() => 0),
        secondMoment: 0,
        energy: 0,
        enstrophy: 0,
        restored: 0,
        outflow: 0,
      },
      stored: {},
      onWalls: {},
    },
    reconstruct,
  );
  const meshCirculation = circulationOf(state.reconstruction.sources);
  if (!field && order === undefined) checkResolved(state.mesh, meshCirculation, settings, warn);
  const wallFlux = settings.walls.some(({ kutta }) => kutta)
    ? domain.kuttaCirculations(state.sources)
    : state.budget.wallFlux;
  return state.with({ budget: { meshCirculation, wallFlux } });
}

/** Under `accuracy`, viscous vorticity that starts on a slip wall gets rows of vertices for the layer that it will form. */
function withRowsOnSlipWalls(
  inflation: Inflation | undefined,
  mesh: Mesh,
  { boundary }: Region,
  { accuracy, viscosity, walls }: Settings,
): Inflation | undefined {
  if (!boundary || !accuracy || viscosity === 0) return inflation;
  const notable = accuracy * largestMagnitude(mesh.vorticity);
  const isWanted = walls.map(
    ({ noSlip, points }) => !noSlip && largestMagnitude(interpolate(mesh, points)) > notable,
  );
  if (!isWanted.includes(true)) return inflation;
  const halo = concatenate([inflation?.halo ?? [], rowsAlongWalls(boundary, isWanted)]);
  return { layers: inflation?.layers ?? NO_LAYERS, halo };
}

/** The order that `accuracy` chooses draws curves through a mesh's values, which noisy or steep data do not pin down. */
function checkResolved(given: Mesh, circulation: number, { accuracy, order }: Settings, warn: Warn): void {
  if (accuracy === undefined) return;
  const mesh = unrolled(bareMesh(given));
  const linear = circulationOf(mesh);
  const magnitude = circulationOf({
    points: mesh.points,
    triangles: mesh.triangles,
    vorticity: mesh.vorticity.map(Math.abs),
  });
  const change = Math.abs(circulation - linear) / Math.max(Math.abs(linear), 0.1 * magnitude);
  if (!(change > Math.max(NOTABLE_CHANGE, 2 * accuracy))) return;
  warn(
    'unresolvedMesh',
    `The mesh does not resolve its vorticity to the accuracy: at order ${order} its circulation is ${circulation.toPrecision(4)}, and between straight lines ${linear.toPrecision(4)}. For noisy or steep measurements, order: 2 keeps the latter.`,
  );
}

/** Regridding fills the convex hull, so vorticity at the boundary would spread into whatever the mesh leaves out. */
function fencedIfExposed(mesh: Mesh, { viscosity, walls }: Settings, warn: Warn): Mesh {
  const { fraction, hasHollows } = inspectBoundary(mesh);
  const isExposed = fraction > NOTABLE_ON_BOUNDARY;
  if ((hasHollows && fraction > NOTABLE_ROUND_HOLES) || (isExposed && (viscosity > 0 || walls.length > 0))) {
    const { fenced, complaint } = fenceWhere(mesh, fluidTest(walls));
    if (complaint) warn('fence', complaint);
    if (fenced.vorticity.length === mesh.vorticity.length) return fenced;
    warn(
      'boundary',
      `The mesh has vorticity at its boundary or round its holes, which regridding would spread beyond them. A fence of ${fenced.vorticity.length - mesh.vorticity.length} vertices was added after its own. Without remesh the flow will in time tear that fence, and circulation will drift.`,
    );
    return fenced;
  }
  if (isExposed) {
    warn(
      'boundary',
      `The vorticity does not fall to zero at the edge of the mesh (it reaches ${Math.round(100 * fraction)}% of its peak), so circulation will be gained where the edge bends and regridding fills the hull. Pass the mesh through fenceMesh, and use remesh.`,
    );
  }
  return mesh;
}
