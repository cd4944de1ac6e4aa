// Turns a Simulation's options into what it starts with.
import { longEdgesOf } from '../../adapt/long-edges.js';
import { hasFaintHull } from '../../adapt/margin.js';
import { DEFAULT_MAX_VERTICES, readRemeshOptions, type RemeshOptions } from '../../adapt/options.js';
import { Boundary } from '../../bodies/geometry/boundary.js';
import { haveFreeDegrees, isSpanning } from '../../bodies/geometry/checked-wall.js';
import { gapWarning } from '../../bodies/geometry/gaps.js';
import { panelingOf } from '../../bodies/geometry/paneling.js';
import { wallSeamWarning } from '../../bodies/geometry/wall-seams.js';
import { missedSpeedWarning } from '../../bodies/geometry/wall-speeds.js';
import type { Layers } from '../../bodies/meshing/inflation.js';
import type { Domain } from '../../domain/domain.js';
import { Plane } from '../../domain/plane.js';
import { WalledPlane } from '../../domain/walled-plane.js';
import { reconstruct } from '../../fem/reconstruction/reconstruct.js';
import { mostVertices, type Order } from '../../fem/reconstruction/reconstruction.js';
import { checkField, samplerOf } from '../../fields/field.js';
import { boundsOf } from '../../geometry/bounds.js';
import type { Periodicity } from '../../geometry/periodicity.js';
import { FreeSpaceGreen } from '../../green/green.js';
import { PeriodicGreen } from '../../green/periodic.js';
import { ScreenedGreen } from '../../green/screened.js';
import { bareMesh, checkMesh, type Mesh } from '../../mesh/mesh.js';
import { VORTICITY } from '../../mesh/nodal-field.js';
import type { SumSettings } from '../../wasm/sum-options.js';
import { Start } from '../fem/start.js';
import { sourcesOn } from '../forcing/terms.js';
import { checkExtent } from '../geophysical/options.js';
import { withVelocitiesKept } from '../moving/momenta.js';
import { disturbanceOf } from '../no-slip/disturbance.js';
import { thermalPanelsOf } from '../no-slip/driven-scales.js';
import { linesNoSlipWalls, resolutionForMesh } from '../no-slip/restart.js';
import { checkReynolds } from '../no-slip/reynolds-check.js';
import { wallResolutionOf, type WallResolution } from '../no-slip/wall-resolution.js';
import { checkEdgeLimit } from '../operators/edge-limit.js';
import type { Warn } from '../operators/operator.js';
import { checkBuoyantJumps } from '../scalars/buoyant-scales.js';
import { checkHeld, emptyFieldFor, scalarEstimatesOf, withChannel } from '../scalars/first-values.js';
import { scalarToleranceOf, varies } from '../scalars/resolution-targets.js';
import { withVorticityOn, type Reconstruct, type State } from '../state.js';
import { scalarToleranceFor } from './accuracy.js';
import type { DerivedParameters } from './derived-parameters.js';
import { meshFor, remeshToleranceFor } from './first-mesh.js';
import { firstState } from './first-state.js';
import { checkFirstField, checkPatchesMayMove } from './input-checks.js';
import type { SimulationOptions } from './options.js';
import {
  checkPeriodicState,
  periodicField,
  periodicityOf,
  periodicMesh,
  withinWalls,
} from './periodic-input.js';
import { withFirstScalars } from './resolving.js';
import { hasNoSlip, leftToAccuracyIn, readSettings, startsEmpty, type Settings } from './settings.js';

export interface Setup {
  settings: Settings;
  domain: Domain;
  /** The resolution of the no-slip walls, if there are any. */
  resolution?: WallResolution;
  reconstruct: Reconstruct;
  first: State;
  /** Whether the first state is to stay as it is until the first step. */
  isExact: boolean;
}

export function domainOf(
  settings: Settings,
  { resolution, panels, periodicity }: DerivedParameters,
  summation: SumSettings,
): Domain {
  const { walls, freestream, maxEdge, deformationRadius } = settings;
  const green = deformationRadius
    ? new ScreenedGreen(deformationRadius, periodicity, summation)
    : periodicity
      ? new PeriodicGreen(periodicity, summation)
      : new FreeSpaceGreen(summation);
  if (walls.length === 0) return new Plane(green, freestream, summation);
  const polygons =
    resolution?.polygons ??
    panels ??
    panelingOf(walls, [], { maxEdge, onSlipWalls: thermalPanelsOf(settings) }).polygons;
  const boundary = new Boundary(walls, polygons, resolution?.speeds);
  return new WalledPlane(green, freestream, boundary, summation, { ...settings, layers: resolution?.layers });
}

/** A closure that `setUp` made itself would keep the first state alive. */
const reconstructionAt =
  (order: Order, threads?: number): Reconstruct =>
  (field, inheritance) =>
    reconstruct(field, order, threads, inheritance);

export function setUp(
  givenOptions: SimulationOptions,
  summation: SumSettings,
  warn: Warn,
  recorded: DerivedParameters = {},
): Setup {
  const start = Start.of(givenOptions);
  const options = start?.options ?? givenOptions;
  const settings = readSettings(options, recorded.scalars);
  const inherited = start?.inherited(settings);
  const derived = inherited?.derived ?? recorded;
  const { walls, order, period } = settings;
  const { threads } = summation;

  if (settings.gravity?.some(Boolean) && !haveFreeDegrees(walls))
    warn(
      'idleGravity',
      'gravity acts only on walls with a free degree, and there is none. Give a wall free: { y: {} }, for one.',
    );
  if (options.field !== undefined) checkField('field', options.field);
  if (options.mesh !== undefined) checkMesh(options.mesh);
  const periodicity =
    period && withinWalls(derived.periodicity ?? periodicityOf(period, options, walls), walls);
  const estimates = scalarEstimatesOf(options, settings, periodicity, warn, (name) => start?.has(name));
  settings.scalars = derived.scalars ?? estimates;
  checkPatchesMayMove(settings, options.patches);
  const given = startsEmpty(options)
    ? emptyFieldFor(options, estimates, settings, periodicity)
    : options.field;
  const field = given && periodicity ? periodicField(given, periodicity, warn) : given;
  const own =
    options.mesh && periodicity && !inherited
      ? periodicMesh(options.mesh, periodicity, walls, warn)
      : { mesh: inherited ? bareMesh(inherited.mesh) : options.mesh };

  checkExtent(
    options,
    [field && (periodicity?.cell(field.bounds) ?? field.bounds), own.mesh && boundsOf(own.mesh.points)],
    settings,
  );
  const disturbance =
    field && periodicity && hasNoSlip(walls.filter(isSpanning))
      ? disturbanceOf(field, periodicity)
      : undefined;
  const { mesh, remesh } = firstMeshAndRemesh({ ...options, field, mesh: own.mesh }, settings, {
    periodicity,
    disturbance,
  });
  if (options.field && mesh) checkFirstField(options.field, mesh, settings, warn);
  const isNew = hasNoSlip(walls) && !derived.resolution;
  const resolution = !isNew
    ? derived.resolution
    : options.mesh
      ? resolutionForMesh(settings, own.mesh as Mesh, threads)
      : { ...wallResolutionOf(settings, mesh, threads), disturbance };
  const missed = isNew && resolution && missedSpeedWarning(walls, resolution.polygons, resolution.speeds);
  if (missed) warn('wallSpeed', missed);
  const domain = domainOf(settings, { ...derived, resolution, periodicity }, summation);
  const ofGap = domain.region.boundary && gapWarning(walls, domain.region.boundary.polygons);
  if (ofGap) warn('gap', ofGap);
  const ofSeam = wallSeamWarning(walls);
  if (ofSeam) warn('wallSeam', ofSeam);
  const toOrder = reconstructionAt(order, threads);
  let first = firstState(
    { ...options, ...own, field, mesh, remesh, triangulation: inherited?.mesh },
    settings,
    domain,
    toOrder,
    warn,
    resolution && { halo: resolution.halo, layers: domain.region.layers as Layers },
  );
  if (start && !inherited) first = withVorticityOn(first, start.onFirstMesh(first.mesh));
  if (resolution && options.mesh && linesNoSlipWalls(options.mesh, settings))
    first = first.with({ stored: { hasOldLayers: 1 } });
  if (periodicity) checkPeriodicState(first, domain, warn);

  // Only now is the number of vertices known, since walls add some and remove others.
  if (remesh !== undefined) {
    const [{ count }, limit] = [first.mesh, mostVertices(order)];
    if (resolution && isNew) {
      const { maxVertices } = readRemeshOptions(remesh, remesh.maxVertices === undefined ? count : 0, limit);
      checkReynolds(resolution, settings, { first: count, most: maxVertices }, warn);
    }
    settings.remesh = readRemeshOptions(remesh, count, limit);
  }

  // The record's own mesh will take this one's place.
  for (const { name } of derived.scalars ?? [])
    first = first.with({
      mesh: first.mesh.withField(name, first.mesh.field(VORTICITY)),
    });
  if (estimates.length > 0) {
    const admissible = { region: domain.region, threads };
    const ofAccuracy =
      field && settings.regrid === 'always' ? scalarToleranceFor(settings.accuracy as number) : undefined;
    const tolerance = scalarToleranceOf(settings, leftToAccuracyIn(options).remeshing) ?? ofAccuracy;
    const resolved = withFirstScalars(
      first.mesh,
      withChannel(estimates, settings, first),
      field && samplerOf(field),
      settings,
      admissible,
      tolerance,
      ({ name, level }) => (start?.has(name) ? start.fieldOn(first.mesh, name, level) : undefined),
    );
    if (!tolerance) checkHeld(resolved.mesh, resolved.scalars, warn);
    settings.scalars = resolved.scalars;
    checkBuoyantJumps(settings, resolved.mesh, warn);
    first = withVorticityOn(first, resolved.mesh);
  }
  return {
    settings,
    domain,
    resolution,
    reconstruct: toOrder,
    first: withVelocitiesKept(first, domain),
    isExact: isExact(options, settings, first, Boolean(start)),
  };
}

/** Coefficients are kept as they are. So is a flow's own mesh, which has a faint edge, until the first step needs more room. */
function isExact(
  options: SimulationOptions,
  settings: Settings,
  { mesh }: State,
  hasCoefficients: boolean,
): boolean {
  const { accuracy, remesh, period, scalars, maxEdge } = settings;
  if (mesh.count === 0 || (maxEdge && longEdgesOf(mesh, maxEdge).length > 0)) return false;
  const isPlain =
    options.mesh && accuracy && remesh && !period && !scalars.some((scalar) => varies(scalar, settings));
  return hasCoefficients || Boolean(isPlain && hasFaintHull(mesh));
}

/** The first mesh and the remeshing: as given, or else as `accuracy` chooses. */
function firstMeshAndRemesh(
  { field, mesh, remesh: given, threads }: SimulationOptions,
  settings: Settings,
  { periodicity, disturbance = 1 }: { periodicity?: Periodicity; disturbance?: number },
): { mesh?: Mesh; remesh?: Partial<RemeshOptions> } {
  const { accuracy, order, regrid, walls, scalars, maxEdge, deformationRadius } = settings;
  const remesh = given === false ? undefined : given;
  const isEdgeLimitAlone = maxEdge && (remesh?.tolerance ?? remesh?.maxVertices) === undefined;
  if (accuracy === undefined) return { mesh, remesh: isEdgeLimitAlone ? undefined : remesh };
  if (field && maxEdge) {
    const [minX, minY, maxX, maxY] = periodicity?.cell(field.bounds) ?? field.bounds;
    checkEdgeLimit((maxX - minX) * (maxY - minY), maxEdge, remesh?.maxVertices ?? DEFAULT_MAX_VERTICES);
  }
  const chosen = field
    ? meshFor(
        field,
        { accuracy: accuracy * disturbance, order, periodicity, maxEdge, deformationRadius },
        threads,
      )
    : { mesh, tolerance: mesh && remeshToleranceFor(mesh, { accuracy, deformationRadius }, threads) };
  // Without vorticity there may still be scalars to resolve, or what a source will make.
  const ofRest =
    scalars.some((scalar) => varies(scalar, settings)) || sourcesOn(settings).length > 0 || settings.beta
      ? scalarToleranceFor(accuracy)
      : undefined;
  const { tolerance = hasNoSlip(walls) ? accuracy : (chosen.tolerance ?? ofRest), maxVertices } =
    remesh ?? {};
  const isRemeshed = tolerance !== undefined && given !== false && regrid === 'always';
  return { mesh: chosen.mesh, remesh: isRemeshed ? { tolerance, maxVertices } : undefined };
}
