// Gives a mesh the vertices for something new: the first scalars, or more vorticity.
import { refined } from '../../adapt/first-mesh.js';
import { SEARCH, withPoints, withPointsFor } from '../../adapt/found-points.js';
import type { ScalarTarget } from '../../adapt/round.js';
import { neededHalo } from '../../bodies/meshing/walled-mesh.js';
import type { Region } from '../../domain/domain.js';
import { sampledGradients } from '../../fem/reconstruction/sampled-gradients.js';
import { samplerOf, UNBOUNDED, type Field, type Sampler } from '../../fields/field.js';
import { extentOf, padded, type Bounds } from '../../geometry/bounds.js';
import type { Vector } from '../../geometry/placement.js';
import { bisectedMesh } from '../../mesh/generation/adaptive.js';
import { componentsOf, mapField, VORTICITY, type NodalField } from '../../mesh/nodal-field.js';
import { scalarScalesOf } from '../../mesh/scalar-scales.js';
import { scalesOf } from '../../mesh/scales.js';
import type { Triangulation } from '../../mesh/triangulation/triangulation.js';
import { TooManyPoints } from '../../numerics/checks.js';
import { buoyantAmong } from '../../terms/body-force.js';
import { forBuoyancy, hasJump } from '../scalars/buoyant-scales.js';
import { insideTest, turned, withBorder } from '../scalars/channel.js';
import { scalarTargetsOf } from '../scalars/resolution-targets.js';
import type { ScalarSettings } from '../scalars/scalars.js';
import type { ScalarEstimate } from '../scalars/survey.js';
import type { State } from '../state.js';
import { remeshToleranceFor } from './first-mesh.js';
import { rowsOnSlipWalls } from './first-state.js';
import type { Settings } from './settings.js';

/** Where new vertices may go. */
export interface AdmissibleRegion {
  region: Region;
  /** A further limit, if only a part of the fluid is to gain vertices. */
  isWithin?: (x: number, y: number) => boolean;
  threads?: number;
}

/** Added vorticity is meshed to this accuracy in a flow that has no `accuracy`. */
export const ACCURACY_OF_ADDITIONS = 0.01;
/** A scalar on its first mesh spans at most this many times the range by which it is resolved. In a channel c = x comes near that. */
const LARGEST_EXCESS = 32;
/** A channel is searched from this many cells across, which finds a band of a fiftieth of a body's radius. */
const CELLS_ACROSS = 8;
/** Added vorticity is resolved as a scalar of this name, which no user's can have. */
const ADDED = '/added';

export const admissibleAt = (admissible: AdmissibleRegion, { poses }: State): AdmissibleRegion => ({
  ...admissible,
  region: admissible.region.at(poses),
});

export function clearanceOf({ region, isWithin }: AdmissibleRegion): (x: number, y: number) => boolean {
  return (x, y) => (isWithin?.(x, y) ?? true) && region.isClear(x, y) && !region.isCovered(x, y);
}

/** @param isWanted If it is given, the other vertices get 0, and cost no samples. */
export function sampledOn(mesh: Triangulation, sample: Sampler, isWanted?: Float64Array): NodalField {
  const values = mesh.vorticity.map((_, v) =>
    isWanted?.[v] === 0 ? 0 : sample(mesh.points[2 * v], mesh.points[2 * v + 1]),
  );
  return { values, gradient: mesh.carriesGradients ? sampledGradients(mesh, sample, isWanted) : undefined };
}

/** The mesh with the points that a search of the field finds within bounds in a channel's frame. */
export function withPointsAlong(
  mesh: Triangulation,
  field: Field,
  direction: Vector,
  bounds: Bounds,
  admissible: AdmissibleRegion,
): Triangulation {
  const [u, v] = direction;
  const inFrame: Field = {
    vorticity: (x, y) => field.vorticity(u * x - v * y, v * x + u * y),
    bounds: UNBOUNDED,
    features: field.features
      ?.filter(({ center, radius }) => insideTest(direction, padded(bounds, radius))(...center))
      .map(({ center, radius }) => ({ center: [...turned(center, direction)] as Vector, radius })),
  };
  const spacing = Math.min(bounds[2] - bounds[0], bounds[3] - bounds[1]) / CELLS_ACROSS;
  const points = turned(
    bisectedMesh(inFrame, { ...SEARCH, spacing }, undefined, bounds).points,
    direction,
    -1,
  );
  return withPoints(mesh, points, clearanceOf(admissible), admissible.threads);
}

/** Refines for the scalars alone. */
export function refinedFor(
  mesh: Triangulation,
  scalars: ScalarTarget[],
  sampled: [string, Sampler][],
  { order, remesh }: Settings,
  admissible: AdmissibleRegion,
): Triangulation {
  const options = {
    order,
    tolerance: Infinity,
    scales: { vorticity: 1, length: 1 },
    scalars,
    threads: admissible.threads,
  };
  try {
    return refined(mesh, sampled, options, {
      maxVertices: remesh?.maxVertices,
      isClear: clearanceOf(admissible),
    });
  } catch (cause) {
    if (!(cause instanceof TooManyPoints)) throw cause;
    throw new RangeError(`${cause.message} Use a larger value of accuracy, or smooth the jumps.`, { cause });
  }
}

/**
 * The first mesh with its scalars. Only one that is remeshed gains vertices for them.
 * @param vorticity The first field, if there is one.
 * @param givenOf A scalar's values on that mesh, if they are given. It then asks for no vertices.
 */
export function withFirstScalars(
  start: Triangulation,
  estimates: readonly ScalarEstimate[],
  vorticity: Sampler | undefined,
  settings: Settings,
  admissible: AdmissibleRegion,
  tolerance: number | undefined,
  givenOf: (estimate: ScalarEstimate) => NodalField | undefined,
): { mesh: Triangulation; scalars: ScalarSettings[] } {
  let mesh = start;
  const unknown = estimates.filter((estimate) => {
    const given = givenOf(estimate);
    if (given) mesh = mesh.withField(estimate.name, given);
    return !given;
  });
  for (const { field, bounds, range, channel } of tolerance ? unknown : []) {
    if (channel) mesh = withPointsAlong(mesh, field, channel.direction, withBorder(channel), admissible);
    else if (range > 0)
      mesh = withPointsFor(mesh, field, bounds, clearanceOf(admissible), admissible.threads);
  }
  if (vorticity && mesh !== start) mesh = mesh.withField(VORTICITY, sampledOn(mesh, vorticity));
  for (const { name, field } of unknown) mesh = mesh.withField(name, sampledOn(mesh, samplerOf(field)));

  const ofVortices = scalesOf(mesh)?.length ?? Infinity;
  const scalars = estimates.map((estimate): ScalarSettings => {
    const { name, diffusivity, buoyancy, level, isLocal, profile, pattern, channel } = estimate;
    const own = scalarScalesOf(mesh, name);
    // The mesh may have found more than the samples did, and a tolerance on too small a range would fill it.
    const range = unknown.includes(estimate)
      ? estimate.range && Math.max(estimate.range, own.range / LARGEST_EXCESS)
      : Math.max(estimate.range, own.range);
    const length = Math.min(own.size || extentOf(estimate.bounds), ofVortices, estimate.length);
    return { name, diffusivity, buoyancy, level, range, isLocal, length, profile, pattern, channel };
  });
  if (!tolerance || unknown.length === 0 || scalars.every(({ range }) => range === 0))
    return { mesh, scalars };
  const sampled = unknown.map(({ name, field }): [string, Sampler] => [name, samplerOf(field)]);
  if (vorticity) sampled.push([VORTICITY, vorticity]);
  // No mesh resolves a jump to a small fraction of itself.
  const smooth = buoyantAmong(scalars).filter(({ name }) => !hasJump(mesh, name));
  const targets = forBuoyancy(
    scalarTargetsOf({ ...settings, scalars }, tolerance),
    { ...settings, scalars: smooth },
    mesh,
  ).map((target) => ({
    ...target,
    tolerance: unknown.some(({ name }) => name === target.name) ? target.tolerance : Infinity,
    isSampled: true,
  }));
  return { mesh: refinedFor(mesh, targets, sampled, settings, admissible), scalars };
}

/** The new vorticity is resolved as a field of its own, and then added. */
export function withMoreVorticity(
  start: Triangulation,
  field: Field,
  bounds: Bounds,
  settings: Settings,
  admissible: AdmissibleRegion,
): Triangulation {
  const sample = samplerOf(field);
  const found = withPointsFor(start, field, bounds, clearanceOf(admissible), admissible.threads);
  const { boundary } = admissible.region;
  const rows = rowsOnSlipWalls(
    found.withField(VORTICITY, sampledOn(found, sample)),
    admissible.region,
    settings,
  );
  const lined =
    boundary && rows.length > 0
      ? withPoints(found, neededHalo(rows, found, boundary), clearanceOf(admissible), admissible.threads)
      : found;
  const rough = lined.withField(ADDED, sampledOn(lined, sample));
  const scales = scalesOf(rough.meshOf(ADDED));
  if (!scales) return start;
  const tolerance = remeshToleranceFor(
    rough.meshOf(ADDED),
    { ...settings, accuracy: settings.accuracy ?? ACCURACY_OF_ADDITIONS },
    admissible.threads,
  ) as number;
  const targets = [...scalarTargetsOf(settings), { name: ADDED, tolerance, scales, isSampled: true }];
  const mesh = refinedFor(rough, targets, [[ADDED, sample]], settings, admissible);
  const added = componentsOf(mesh.field(ADDED));
  const sum = mapField(mesh.field(VORTICITY), (component, k) =>
    component.map((value, v) => value + added[k][v]),
  );
  return mesh.withFields(new Map([...mesh.fields].filter(([name]) => name !== ADDED)).set(VORTICITY, sum));
}
