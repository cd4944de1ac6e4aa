// How finely a buoyant flow is resolved. A scalar's error makes vorticity, so it counts beside the part of the scalar that drives the
// flow. For a thermal that is the whole range, and for a small wave on a stratification far less.
import type { Importance, RoundOptions, ScalarTarget } from '../../adapt/round.js';
import type { Region } from '../../domain/domain.js';
import { WalledRegion } from '../../domain/walled-region.js';
import { separationOf } from '../../geometry/periodicity.js';
import type { Vector } from '../../geometry/placement.js';
import { next } from '../../mesh/halfedges.js';
import { vertexAreas } from '../../mesh/mesh.js';
import { freePeakOf, scalesOf, type Scales } from '../../mesh/scales.js';
import { Triangulation } from '../../mesh/triangulation/triangulation.js';
import { addScaled, dot, largestMagnitude, leastAndLargest } from '../../numerics/arrays.js';
import { buoyantAmong } from '../../terms/body-force.js';
import { buoyancyFrequencyOf } from '../../terms/buoyancy.js';
import type { Warn } from '../operators/operator.js';
import type { Settings } from '../setup/settings.js';
import type { ScalarSettings } from './scalars.js';

/** A curved stratification is resolved to at most this fraction of its departure from a linear one, which takes some six times the vertices. */
const OF_CURVED = 0.03;
/** A fainter disturbance than this fraction of the range is resolved as one of that size. A finer tolerance would chase the solver's own noise. */
const FAINTEST = 1e-4;
/** Vorticity below this fraction of what the active part makes in its own time is a wave that passes through zero, or noise. */
const FAINT_VORTICITY = 0.8;

/** A jump is at least this fraction of the range, and this many times what the slopes beside it would give. */
const [JUMP_OF_RANGE, JUMP_OF_SLOPE] = [0.05, 30];

type Buoyant = ScalarSettings & { buoyancy: Vector };

function spreadOf(values: Float64Array): number {
  const [least, largest] = leastAndLargest(values);
  return largest - least;
}

/** The range of a scalar less its least-squares line along the buoyancy. Cubics hold a linear field exactly. */
function curvedRangeOf({ points }: Triangulation, values: Float64Array, [alongX, alongY]: Vector): number {
  const heights = new Float64Array(values.length);
  let sum = 0;
  for (let v = 0; v < heights.length; v++)
    sum += heights[v] = (points[2 * v] - points[0]) * alongX + (points[2 * v + 1] - points[1]) * alongY;
  for (let v = 0; v < heights.length; v++) heights[v] -= sum / heights.length;
  addScaled(heights, values, -dot(heights, values) / dot(heights, heights) || 0, heights);
  return spreadOf(heights);
}

interface Activity {
  /** The amplitude of the part which drives the flow. */
  amplitude: number;
  range: number;
  /** The rate at which a unit of it makes vorticity, times the time that it has. */
  gain: number;
}

function activityOf(scalar: Buoyant, mesh: Triangulation, { viscosity }: Settings): Activity {
  const { name, buoyancy, length } = scalar;
  const { values, gradient } = mesh.field(name);
  const [strength, range] = [Math.hypot(...buoyancy), spreadOf(values)];
  const frequency = buoyancyFrequencyOf([scalar], mesh);
  const gain = strength / length / (frequency + (4 * viscosity) / length ** 2);
  if (!gradient) return { amplitude: range, range, gain };
  let torque = 0;
  for (let v = 0; v < values.length; v++)
    torque = Math.max(torque, Math.abs(buoyancy[1] * gradient[0][v] - buoyancy[0] * gradient[1][v]));
  const driving = Math.max((torque * length) / strength, freePeakOf(mesh) / gain || 0);
  if (driving >= range) return { amplitude: range, range, gain };
  const least = Math.max(OF_CURVED * curvedRangeOf(mesh, values, buoyancy), FAINTEST * range);
  return { amplitude: Math.min(range, Math.max(driving, least)), range, gain };
}

/** Whether a field with sampled gradients changes along some side by much more than those explain. */
export function hasJump(mesh: Triangulation, name: string): boolean {
  const { points, triangles, periodicity } = mesh;
  const { values, gradient } = mesh.field(name);
  if (!gradient) return false;
  const least = JUMP_OF_RANGE * spreadOf(values);
  return triangles.some((a, e) => {
    const b = triangles[next(e)];
    const change = Math.abs(values[a] - values[b]);
    if (!(change > least)) return false;
    const slope = Math.max(...[a, b].map((v) => Math.hypot(gradient[0][v], gradient[1][v])));
    return change > JUMP_OF_SLOPE * slope * separationOf(points, a, b, periodicity);
  });
}

export function checkBuoyantJumps({ scalars, viscosity }: Settings, mesh: Triangulation, warn: Warn): void {
  const sharp = buoyantAmong(scalars).find(
    ({ name, diffusivity }) => diffusivity === 0 && hasJump(mesh, name),
  );
  if (sharp && viscosity === 0)
    warn(
      'buoyantJump',
      `scalars.${sharp.name} is buoyant and has a jump. Without viscosity or diffusivity that becomes a vortex sheet, which no mesh resolves. Smooth the jump, or add either.`,
    );
}

/** The targets, with each buoyant scalar's tolerance on its active part. */
export function forBuoyancy(
  targets: readonly ScalarTarget[],
  settings: Settings,
  mesh: Triangulation,
): ScalarTarget[] {
  return targets.map((target) => {
    const scalar = buoyantAmong(settings.scalars).find(({ name }) => name === target.name);
    if (!scalar) return target;
    const { amplitude, range } = activityOf(scalar, mesh, settings);
    return { ...target, tolerance: target.tolerance * (amplitude / range || 1) };
  });
}

/** The largest ∫|c| dA/max|c| of the buoyant scalars. */
export function buoyantAreaOf({ scalars }: Settings, mesh: Triangulation): number {
  const areas = vertexAreas(mesh);
  const sizes = buoyantAmong(scalars).map(({ name }) => mesh.field(name).values.map(Math.abs));
  return Math.max(...sizes.map((size) => dot(areas, size) / largestMagnitude(size) || 0));
}

/** The scales by which the vorticity is remeshed. */
export function buoyantScalesOf(settings: Settings, mesh: Triangulation): Scales | undefined {
  return buoyantAmong(settings.scalars).reduce((scales, scalar) => {
    const { amplitude, gain } = activityOf(scalar, mesh, settings);
    const vorticity = FAINT_VORTICITY * amplitude * gain;
    if (!scales) return vorticity > 0 ? { vorticity, length: scalar.length } : undefined;
    // A thin layer on a heated wall may have the peak but little speed. Its own length would refine the whole flow.
    const least = scalar.length * Math.min(1, vorticity / scales.vorticity || 0);
    return { vorticity: Math.max(vorticity || 0, scales.vorticity), length: Math.max(scales.length, least) };
  }, scalesOf(mesh));
}

/**
 * A sheet cannot hold back a flow that is finer than its panels. Across a stratification that leak makes vorticity, on which finer triangles
 * would feed without end. So errors count less within this many panels of a slip wall, as the fourth power of the distance.
 */
const SHEET_REACH = 2;

/** The factor by which errors count at a place; nothing without slip walls. */
function importanceBeside(region: Region): Importance | undefined {
  if (!(region instanceof WalledRegion) || region.boundary.walls.every(({ noSlip }) => noSlip))
    return undefined;
  const { boundary, collision } = region;
  const reach = SHEET_REACH * largestMagnitude(boundary.lengths);
  return (x, y) => {
    const near = collision.nearestPanel(x, y, reach);
    if (!near || boundary.isNoSlipAt(near.panel)) return 1;
    return Math.min(1, near.distance / (SHEET_REACH * boundary.lengths[near.panel])) ** 4;
  };
}

/** The options of remeshing in a buoyant flow, from those of a passive one. */
export function buoyantRemeshing(
  options: Partial<RoundOptions>,
  settings: Settings,
  mesh: Triangulation,
  region: Region,
): Partial<RoundOptions> {
  const ofSheets = importanceBeside(region);
  const weighted = (own?: Importance): Importance | undefined =>
    own && ofSheets ? (x, y) => own(x, y) * ofSheets(x, y) : (own ?? ofSheets);
  const scalars = forBuoyancy(options.scalars ?? [], settings, mesh);
  return {
    ...options,
    scales: options.scales ?? buoyantScalesOf(settings, mesh),
    importanceAt: weighted(options.importanceAt),
    scalars: scalars.map((target) => ({ ...target, importanceAt: weighted(target.importanceAt) })),
  };
}
