// Where to look for a flow's scalars, and the warnings that they earn.
import { isChannel, radiusOf } from '../../bodies/geometry/checked-wall.js';
import { fixedValuesAlong, fixesValueOf } from '../../bodies/geometry/fixed-values.js';
import { samplerOf, type Field } from '../../fields/field.js';
import { seamWarning } from '../../fields/seam-warning.js';
import { boundsOf, padded, unionOf, type Bounds } from '../../geometry/bounds.js';
import type { Periodicity } from '../../geometry/periodicity.js';
import { pointsAt } from '../../mesh/mesh.js';
import { scalarScalesOf } from '../../mesh/scalar-scales.js';
import type { Triangulation } from '../../mesh/triangulation/triangulation.js';
import { concatenate, largestMagnitude } from '../../numerics/arrays.js';
import { readPatches } from '../../patches/contour.js';
import { isForced, sourcesOn } from '../forcing/terms.js';
import { FAINT } from '../no-slip/wake-anchors.js';
import type { Warn } from '../operators/operator.js';
import type { SimulationOptions } from '../setup/options.js';
import type { Settings } from '../setup/settings.js';
import type { State } from '../state.js';
import { cellOf } from './cell.js';
import { channelRound, cornersOf } from './channel.js';
import { checkScalars, type ScalarSettings } from './scalars.js';
import { estimateScalar, type Extent, type ScalarEstimate } from './survey.js';

/** A layer as long as a channel would be resolved as one vast pattern. The bodies bend it over about this many of their radii. */
const LENGTH_IN_RADII = 3;

function fluidExtentOf(
  { field, mesh, patches = [] }: SimulationOptions,
  settings: Settings,
  periodicity?: Periodicity,
): Extent {
  const { walls } = settings;
  const container = walls.find(({ fluid }) => fluid === 'inside');
  if (container) return { bounds: boundsOf(container.points), isOpen: [false, false] };
  const shapes = [...(mesh ? [mesh] : []), ...readPatches(patches), ...walls];
  const found = unionOf([
    ...[field, ...sourcesOn(settings)].flatMap((part) => (part?.bounds ? [part.bounds] : [])),
    ...shapes.map(({ points }) => boundsOf(points)),
  ]);
  const bounds = found[0] < found[2] ? found : padded([0, 0, 0, 0], periodicity?.shortest ?? 1);
  return {
    bounds: periodicity?.fluidCell(bounds) ?? bounds,
    isOpen: [!periodicity, (periodicity?.isStrip ?? true) && !isChannel(walls)],
    heights: periodicity?.heights,
  };
}

/** The walls' fixed values count in a scalar's range, and such a wall's radius limits its length. */
function withWallValues(estimate: ScalarEstimate, { walls }: Settings, extent: Extent): ScalarEstimate {
  const { name, range, level, extremes } = estimate;
  const values = walls.flatMap((_, wall) => {
    const own = fixedValuesAlong(walls, wall, name).filter((value) => value !== undefined);
    if (own.length === 0 && fixesValueOf(walls[wall], name))
      throw new RangeError(
        `walls[${wall}].scalars.${name} is undefined all along that wall. The points at which it is asked are rounded, so test for x > 0.999999, not for x === 1.`,
      );
    return own.length > 0 ? [Math.min(...own), Math.max(...own)] : [];
  });
  if (values.length === 0) return estimate;
  const all = [...values, ...(estimate.isLocal ? extremes : [level, level + range])];
  const radius = Math.min(...walls.filter((wall) => fixesValueOf(wall, name)).map(radiusOf));
  return {
    ...estimate,
    range: Math.max(...all) - Math.min(...all),
    length: Math.min(estimate.length, radius),
    bounds: unionOf([estimate.bounds, extent.bounds]),
  };
}

/** A stratification without end carries waves without end, unless a period keeps them in a strip. */
function checkStratification(
  { name, buoyancy, isLocal, variesAlongX }: ScalarEstimate,
  periodicity?: Periodicity,
): void {
  if (!buoyancy || isLocal) return;
  if (!periodicity)
    throw new RangeError(
      `scalars.${name} is buoyant and varies without end, so its internal waves would fill the plane. Put it in a container, or give the flow a period along x.`,
    );
  if (buoyancy[0] !== 0 || variesAlongX)
    throw new RangeError(
      `scalars.${name} is buoyant and varies without end, but not in layers across its buoyancy, so it would make vorticity at every height. Make its buoyancy point along y, and let any disturbance die away above and below.`,
    );
}

/** @param hasCoefficients Tells the scalars whose values do not come from their `initial`. */
export function scalarEstimatesOf(
  options: SimulationOptions,
  settings: Settings,
  periodicity: Periodicity | undefined,
  warn: Warn,
  hasCoefficients: (name: string) => boolean | undefined,
): ScalarEstimate[] {
  return checkScalars(options.scalars ?? {}).map(([name, scalar]) => {
    const extent = fluidExtentOf(options, settings, periodicity);
    const { own, isCut } = periodicity ? cellOf(scalar, extent.bounds, periodicity) : {};
    const estimate = withWallValues(
      estimateScalar(name, scalar, { ...extent, periodicity: own }),
      settings,
      extent,
    );
    checkStratification(estimate, periodicity);
    if (!estimate.isLocal && !settings.freestream.isSteady)
      throw new RangeError(
        `scalars.${name} varies without end, which needs a steady freestream to tell what flows in. Make it uniform outside some region.`,
      );
    if (!estimate.isLocal && isForced(settings, name))
      throw new RangeError(
        `scalars.${name} varies without end, and cannot be forced, or take an operator, where the mesh does not follow it. Make it uniform outside some region.`,
      );
    if (estimate.range === 0 && !scalar.bounds && !hasCoefficients(name) && !isForced(settings, name))
      warn(
        `uniform ${name}`,
        `scalars.${name} is uniform wherever it was sampled. If it varies in a small or a far region, give that as its bounds.`,
      );
    const seam =
      own && seamWarning(`scalars.${name}`, samplerOf(estimate.field), own.cell(estimate.bounds), own);
    if (seam) warn(`mismatch ${name}`, seam);
    if (isCut)
      warn(
        `mismatch ${name}`,
        `scalars.${name} has spots that do not fit in one period, and those outside the cell are left out. Move them into one period, and give that as its bounds.`,
      );
    return estimate;
  });
}

/** In a stream past bodies, the endless scalars share a channel, which holds the first vorticity and their own bounds. */
export function withChannel(
  estimates: readonly ScalarEstimate[],
  { walls, freestream, period }: Settings,
  { mesh, budget, patches }: State,
): ScalarEstimate[] {
  const endless = estimates.filter(({ isLocal }) => !isLocal);
  if (endless.length === 0 || walls.length === 0 || period || freestream.speed === 0) return [...estimates];
  const circulation = [
    ...walls.map((wall, i) => wall.circulation + budget.wallFlux[i]),
    ...patches.contours.map(({ jump, area }) => jump * area),
  ].reduce((sum, part) => sum + part, budget.meshCirculation);
  const bodies = walls.map(({ points }) => points);
  const faint = FAINT * largestMagnitude(mesh.vorticity);
  const vortical = [...mesh.vorticity.keys()].filter((v) => Math.abs(mesh.vorticity[v]) > faint);
  const held = concatenate([
    pointsAt(mesh.points, vortical),
    patches.loops.points,
    ...endless.map(({ bounds }) => cornersOf(bounds)),
  ]);
  const channel = channelRound(bodies, held, freestream.mean, circulation);
  const longest = LENGTH_IN_RADII * Math.max(...walls.map(radiusOf));
  return estimates.map((estimate) =>
    estimate.isLocal ? estimate : { ...estimate, channel, length: Math.min(estimate.length, longest) },
  );
}

/** A mesh that gains no vertices may leave a pattern out, and always one that is yet to flow in. */
export function checkHeld(mesh: Triangulation, scalars: readonly ScalarSettings[], warn: Warn): void {
  for (const { name, range, isLocal, channel } of scalars)
    if (channel || (isLocal && scalarScalesOf(mesh, name).range < range / 2))
      warn(
        `missed ${name}`,
        `The mesh's vertices miss most of scalars.${name}, and without remeshing it gains none. Give accuracy or remesh.`,
      );
}

/** What is meshed in a flow that has scalars, a forcing or patches that radiate, but no field or mesh. */
export function emptyFieldFor(
  options: SimulationOptions,
  estimates: readonly ScalarEstimate[],
  settings: Settings,
  periodicity?: Periodicity,
): Field {
  const extent = fluidExtentOf(options, settings, periodicity);
  const sources = sourcesOn(settings);
  const ofPatches = settings.beta
    ? readPatches(options.patches ?? []).map(({ points }) => ({ bounds: boundsOf(points) }))
    : [];
  const known = [...estimates, ...sources, ...ofPatches].flatMap(({ bounds }) => (bounds ? [bounds] : []));
  const isOpen = extent.isOpen[0];
  if (isOpen && known.length === 0)
    throw new RangeError(
      `${sources[0].name} has no field or mesh to act on. Give its forcing bounds, which tell where it makes one.`,
    );
  const bounds: Bounds = unionOf(isOpen || sources.length === 0 ? known : [...known, extent.bounds]);
  return { vorticity: () => 0, bounds: periodicity?.fluidCell(bounds) ?? bounds };
}
