// What a running flow can be given.
import { readRemeshOptions } from '../../adapt/options.js';
import type { Boundary } from '../../bodies/geometry/boundary.js';
import { fluidTest, givenWallOf } from '../../bodies/geometry/checked-wall.js';
import type { Domain } from '../../domain/domain.js';
import type { WalledRegion } from '../../domain/walled-region.js';
import { mostVertices } from '../../fem/reconstruction/reconstruction.js';
import { cutOffWarning } from '../../fields/cut-off.js';
import { checkField, type Field } from '../../fields/field.js';
import { boundsOf, unionOf, type Bounds } from '../../geometry/bounds.js';
import { scalesOf } from '../../mesh/scales.js';
import { hullOf } from '../../mesh/triangulation/hull.js';
import type { Triangulation } from '../../mesh/triangulation/triangulation.js';
import { concatenate, largestMagnitude } from '../../numerics/arrays.js';
import { checkOptions, checkPointCount, checkPoints } from '../../numerics/checks.js';
import { readPatches } from '../../patches/contour.js';
import { subdivided } from '../../patches/nodes.js';
import { PatchSet } from '../../patches/patch-set.js';
import type { Patch } from '../../patches/patch.js';
import type { SumSettings } from '../../wasm/sum-options.js';
import { FRESH_BUDGET } from '../balances/budget.js';
import { checkExtent } from '../geophysical/options.js';
import { withVelocitiesKept } from '../moving/momenta.js';
import { refitted, resolutionAfter, startsLayers } from '../no-slip/refitting.js';
import { checkReynolds } from '../no-slip/reynolds-check.js';
import type { Warn } from '../operators/operator.js';
import { withFarValues } from '../scalars/inflow.js';
import { withVorticityOn, type State } from '../state.js';
import { placedTracers } from '../tracers.js';
import { withAddedFlux } from './first-flux.js';
import { meshFor, remeshToleranceFor } from './first-mesh.js';
import { checkPatchesMayMove } from './input-checks.js';
import { checkPeriodicState, periodicField } from './periodic-input.js';
import { ACCURACY_OF_ADDITIONS, withMoreVorticity } from './resolving.js';
import { optionsOf, type LeftToAccuracy, type Settings } from './settings.js';
import { domainOf, setUp, type Setup } from './setup.js';

/** What {@link Simulation.add} takes. */
export interface Additions {
  /** Vorticity, which adds to what is there. The mesh gains the vertices for it. */
  field?: Field;
  /**
   * Sharp regions of uniform vorticity. To take them, a flow that starts with neither patches nor walls needs a
   * `tolerance` of `accuracy`/100.
   */
  patches?: readonly Patch[];
  /** New tracers, which come after the present ones in the flow's `tracers`. */
  tracers?: ArrayLike<number>;
}

interface Context extends Pick<Setup, 'settings' | 'domain' | 'resolution'> {
  summation: SumSettings;
  automatic: LeftToAccuracy;
  time: number;
  warn: Warn;
  /** The state with nothing pending. */
  completed(state: State): State;
}

/** A flow that has been given vorticity. */
interface Outcome extends Pick<Setup, 'domain' | 'resolution'> {
  state: State;
  remesh: Settings['remesh'];
  /** Whether the operators begin anew from this state, with nothing pending. */
  isFresh: boolean;
}

/** Tells whether there is vorticity among them. */
export function checkAdditions(additions: Additions): boolean {
  checkOptions('add', additions, ['field', 'patches', 'tracers']);
  if (additions.field !== undefined) checkField('field', additions.field);
  return additions.field !== undefined || readPatches(additions.patches ?? []).length > 0;
}

export function withTracers(
  state: State,
  tracers: ArrayLike<number>,
  time: number,
  { region }: Domain,
): State {
  checkPointCount('tracers', checkPoints('tracers', tracers) + state.tracers.length / 2);
  if (tracers.length === 0) return state;
  return state.with({
    tracers: concatenate([state.tracers, placedTracers(tracers, region.at(state.poses))]),
    stored: { firstNewTracer: state.tracers.length / 2, tracersSince: time },
  });
}

function withPatches(state: State, shapes: readonly Patch[], { settings, domain }: Context): State {
  const region = domain.region.at(state.poses);
  checkPatchesMayMove(settings, shapes);
  const added = PatchSet.of(readPatches(shapes).map((contour) => subdivided(contour, settings.contours)));
  region.checkPatches(added);
  return state.with({
    patches: PatchSet.of([
      ...state.patches.contours,
      ...added.at(region.cleared(added.loops.points)).contours,
    ]),
  });
}

/** A gain of this fraction of the mesh's circulation would earn a warning of drift. */
const NOTABLE_GAIN = 0.01;
/** Remeshing soon removes vorticity on the hull that is below this fraction of the peak. */
const NOTABLE_ON_HULL = 1e-3;

/** Triangles from the hull to the new vertices would spread any vorticity that is on it. */
function checkHull(mesh: Triangulation, bounds: Bounds): void {
  const scales = scalesOf(mesh);
  if (!scales) return;
  const [before, after] = [boundsOf(mesh.points), unionOf([boundsOf(mesh.points), bounds])].map(
    ([minX, minY, maxX, maxY]) => (maxX - minX) * (maxY - minY),
  );
  const onHull = largestMagnitude(hullOf(mesh).map((vertex) => mesh.vorticity[vertex]));
  if (
    (onHull * (after - before)) / 3 > NOTABLE_GAIN * Math.PI * scales.vorticity * scales.length ** 2 &&
    onHull > NOTABLE_ON_HULL * scales.vorticity
  )
    throw new RangeError(
      'The mesh has vorticity at its edge, which would spread toward the added field. Start from fenceMesh(mesh), or from a field.',
    );
}

/** The remeshing that `accuracy` would choose for this mesh, if that is finer than the flow has. No-slip walls have their own. */
function remeshFor(
  mesh: Triangulation,
  { settings, resolution, automatic, summation }: Context,
): Settings['remesh'] {
  const { accuracy, remesh, order } = settings;
  if (!accuracy || resolution || !automatic.remeshing || automatic.remesh === false) return remesh;
  const tolerance = remeshToleranceFor(mesh, { ...settings, accuracy }, summation.threads);
  if (tolerance === undefined) return remesh;
  if (remesh) return { ...remesh, tolerance: Math.min(tolerance, remesh.tolerance) };
  return readRemeshOptions({ ...automatic.remesh, tolerance }, mesh.count, mostVertices(order));
}

/** A flow that has had no mesh gets one as a new flow would, with its remeshing. */
function withField(
  state: State,
  given: Field,
  context: Context,
): { state: State; remesh: Settings['remesh'] } {
  const { settings, domain, summation, warn } = context;
  const { periodicity } = domain;
  const region = domain.region.at(state.poses);
  const walls = region.boundary?.walls ?? [];
  if (state.mesh.count === 0) {
    const { accuracy = ACCURACY_OF_ADDITIONS } = settings;
    const fresh = setUp(
      {
        ...optionsOf(settings),
        // The mesh needs only the places of the walls.
        gravity: undefined,
        walls: walls.map((wall) => ({ ...givenWallOf({ ...wall, mobility: undefined }), kutta: false })),
        accuracy,
        remesh: context.automatic.remesh,
        forcing: {},
        operators: {},
        field: given,
        threads: summation.threads,
      },
      summation,
      warn,
      {
        periodicity,
        panels: region.boundary?.polygons,
      },
    );
    return { state: withVorticityOn(state, fresh.first.mesh), remesh: fresh.settings.remesh };
  }
  if (settings.regrid !== 'always')
    throw new RangeError("A field can be added only to a Delaunay mesh, which needs regrid: 'always'.");
  if (!periodicity && !region.isBounded) checkHull(state.mesh, given.bounds);
  const cutOff = !periodicity && cutOffWarning(given, fluidTest(walls));
  if (cutOff) warn('cutOff', cutOff);
  const field = periodicity ? periodicField(given, periodicity, warn) : given;
  const admissible = { region, threads: summation.threads };
  const mesh = withMoreVorticity(state.mesh, field, given.bounds, settings, admissible);
  if (mesh === state.mesh)
    warn('emptyField', 'The added field is zero wherever it was sampled in the fluid.');
  const filled = withFarValues(withVorticityOn(state, mesh), state, context, context);
  return { state: filled, remesh: remeshFor(mesh, context) };
}

/**
 * The flow as new vorticity is to find it. Pending diffusion is not to act on what is new, but a no-slip wall's stays
 * pending, for its flux, unless its boundary layer starts anew.
 */
function readyFor(field: Field | undefined, state: State, context: Context): Omit<Outcome, 'remesh'> {
  const { settings, domain, resolution: old, summation, completed, warn } = context;
  if (!old || !field) return { state: completed(state), domain, resolution: old, isFresh: true };
  const { accuracy, order, remesh } = settings as Required<Settings>;
  const [{ threads }, { periodicity }] = [summation, domain];
  const region = domain.region.at(state.poses);
  const boundary = region.boundary as Boundary;
  const added = meshFor(
    periodicity ? periodicField(field, periodicity, warn) : field,
    { accuracy, order, periodicity },
    threads,
  ).mesh;
  const resolution = resolutionAfter(old, settings, { present: state.mesh, added }, boundary, threads);
  const isFiner = resolution.polygons !== old.polygons;
  if (!isFiner && !startsLayers(added, resolution, boundary, threads))
    return { state, domain, resolution, isFresh: false };
  const now = completed(state)
    .afresh(['firstNewTracer', 'tracersSince', 'inflowWay', 'hasOldLayers', 'momentumTime'])
    .with({ stored: context.time > 0 ? { hasOldLayers: 1 } : {} });
  if (!isFiner) return { state: now, domain, resolution, isFresh: true };

  const finer = domainOf(settings, { resolution, periodicity }, summation);
  const mesh = refitted(now, region, finer.region as WalledRegion, resolution.halo, threads);
  checkReynolds(resolution, settings, { first: mesh.count, most: remesh.maxVertices }, warn);
  return {
    state: now.with({ mesh, tracers: finer.region.at(now.poses).cleared(now.tracers) }),
    domain: finer,
    resolution,
    isFresh: true,
  };
}

/** The flow with more vorticity, and a budget that starts afresh. */
export function withVorticity(given: State, { field, patches = [] }: Additions, before: Context): Outcome {
  const present = [given.mesh, given.patches.loops].map(({ points }) => boundsOf(points));
  if (!before.domain.periodicity) checkExtent({ patches }, [...present, field?.bounds], before.settings);
  const { state: start, ...ready } = readyFor(field, given, before);
  const context = { ...before, ...ready };
  const { domain, settings, warn } = context;
  const patched = withPatches(start, patches, context);
  const { state: filled, remesh } = field
    ? withField(patched, field, context)
    : { state: patched, remesh: settings.remesh };
  const state = withAddedFlux(filled, start, domain, settings);
  if (domain.periodicity) checkPeriodicState(state, domain, warn);
  // The slip that it makes on a no-slip wall is to be cancelled, but is no rate to be reckoned with.
  const { sheet } = state.onWalls;
  const slipOf = ({ time, sources }: State): Float64Array =>
    (domain.region.boundary as Boundary).spuriousPartOf(time, domain.wallSheet(sources));
  const [first, second] = sheet ? [start, state].map(slipOf) : [];
  return {
    ...ready,
    remesh,
    state: withVelocitiesKept(state, domain, start).with({
      budget: FRESH_BUDGET,
      onWalls: sheet && { sheet: sheet.map((strength, node) => strength + second[node] - first[node]) },
    }),
  };
}
