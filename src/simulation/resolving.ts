// Gives a mesh the vertices for something new: the first scalars, or more vorticity.
import type { Region } from '../domain/domain.js';
import { samplerOf, type Field, type Sampler } from '../fields/field.js';
import type { Bounds } from '../geometry/bounds.js';
import { keysOf, viewOf, VORTICITY_KEYS, withScalar, type FieldKeys } from '../mesh/scalar-fields.js';
import { scalarScalesOf } from '../mesh/scalar-scales.js';
import { scalesOf } from '../mesh/scales.js';
import { Triangulation, type NodalFields } from '../mesh/triangulation.js';
import { TooManyPoints } from '../numerics/checks.js';
import { carriesGradients } from '../reconstruction/reconstruction.js';
import { sampledGradients } from '../reconstruction/sampled-gradients.js';
import { refined } from '../remeshing/first-mesh.js';
import { withPointsFor } from '../remeshing/found-points.js';
import type { ScalarDemand } from '../remeshing/round.js';
import { coverOf, type Layers } from '../walls/inflation.js';
import { remeshToleranceFor } from './first-mesh.js';
import { demandsOf } from './scalars/demands.js';
import type { ScalarSettings } from './scalars/scalars.js';
import type { ScalarSurvey } from './scalars/survey.js';
import type { Settings } from './settings.js';

/** Where new vertices may go. */
export interface Room {
  region: Region;
  layers?: Layers;
  threads?: number;
}

/** Of the first mesh for added vorticity, in a flow that has no `accuracy`. */
export const ACCURACY_OF_ADDITIONS = 0.01;
/** Added vorticity is resolved as a scalar of this name, which no user's can have. */
const ADDED = '/added';

function clearanceOf({ region, layers }: Room): (x: number, y: number) => boolean {
  const covers = layers && coverOf(layers);
  return (x, y) => region.isClear(x, y) && !covers?.(x, y);
}

function sampledOn(mesh: Triangulation, sample: Sampler): Partial<NodalFields> {
  const vorticity = mesh.vorticity.map((_, v) => sample(mesh.points[2 * v], mesh.points[2 * v + 1]));
  return { vorticity, ...(carriesGradients(mesh) && sampledGradients(mesh, sample)) };
}

/** Refines for the scalars alone. */
function refinedFor(
  mesh: Triangulation,
  scalars: ScalarDemand[],
  sampled: [FieldKeys, Sampler][],
  { order, remesh }: Settings,
  room: Room,
): Triangulation {
  const options = {
    order,
    tolerance: Infinity,
    scales: { vorticity: 1, length: 1 },
    scalars,
    threads: room.threads,
  };
  try {
    return refined(mesh, sampled, options, { maxVertices: remesh?.maxVertices, isClear: clearanceOf(room) });
  } catch (cause) {
    if (!(cause instanceof TooManyPoints)) throw cause;
    throw new RangeError(`${cause.message} Use a larger value of accuracy, or smooth the jumps.`, { cause });
  }
}

/**
 * The first mesh with its scalars. Only one that is remeshed gains vertices for them.
 * @param vorticity The first field, if there is one.
 */
export function withFirstScalars(
  start: Triangulation,
  surveys: readonly ScalarSurvey[],
  vorticity: Sampler | undefined,
  settings: Settings,
  room: Room,
  tolerance: number | undefined,
): { mesh: Triangulation; scalars: ScalarSettings[] } {
  let mesh = start;
  for (const { field, bounds, range } of tolerance ? surveys : [])
    if (range > 0) mesh = withPointsFor(mesh, field, bounds, clearanceOf(room), room.threads);
  if (vorticity && mesh !== start) mesh = mesh.withFields(sampledOn(mesh, vorticity));
  for (const { name, field } of surveys) mesh = withScalar(mesh, name, sampledOn(mesh, samplerOf(field)));

  const ofVortices = scalesOf(mesh)?.length ?? Infinity;
  const scalars = surveys.map(({ name, diffusivity, level, range, isLocal }): ScalarSettings => {
    const own = scalarScalesOf(viewOf(mesh, name)).size;
    return { name, diffusivity, level, range, isLocal, length: Math.min(own || 1, ofVortices) };
  });
  if (!tolerance) return { mesh, scalars };
  const sampled = surveys.map(({ name, field }): [FieldKeys, Sampler] => [keysOf(name), samplerOf(field)]);
  if (vorticity) sampled.push([VORTICITY_KEYS, vorticity]);
  const demands = demandsOf(scalars, tolerance).map((demand) => ({ ...demand, isSampled: true }));
  return { mesh: refinedFor(mesh, demands, sampled, settings, room), scalars };
}

/** The new vorticity is resolved as a field of its own, and then added. */
export function withMoreVorticity(
  start: Triangulation,
  field: Field,
  bounds: Bounds,
  settings: Settings,
  room: Room,
): Triangulation {
  const sample = samplerOf(field);
  const found = withPointsFor(start, field, bounds, clearanceOf(room), room.threads);
  const rough = withScalar(found, ADDED, sampledOn(found, sample));
  const scales = scalesOf(viewOf(rough, ADDED));
  if (!scales) return start;
  const tolerance = remeshToleranceFor(
    viewOf(rough, ADDED),
    settings.accuracy ?? ACCURACY_OF_ADDITIONS,
    room.threads,
  ) as number;
  const demands = [...demandsOf(settings.scalars), { name: ADDED, tolerance, scales, isSampled: true }];
  const { parts, triangles } = refinedFor(rough, demands, [[keysOf(ADDED), sample]], settings, room);
  const fields = Object.fromEntries(Object.keys(start.parts.fields).map((key) => [key, parts.fields[key]]));
  VORTICITY_KEYS.forEach((key, k) => {
    if (key in fields) fields[key] = fields[key].map((value, v) => value + parts.fields[keysOf(ADDED)[k]][v]);
  });
  return new Triangulation({ ...parts, fields: fields as NodalFields }, triangles);
}
