// What a running flow can be given.
import type { Domain } from '../domain/domain.js';
import { cutOffWarning } from '../fields/cut-off.js';
import { checkField, type Field } from '../fields/field.js';
import { concatenate } from '../numerics/arrays.js';
import { checkOptions, checkPointCount, checkPoints } from '../numerics/checks.js';
import { readPatches } from '../patches/contour.js';
import { subdivided } from '../patches/nodes.js';
import { PatchSet } from '../patches/patch-set.js';
import type { Patch } from '../patches/patch.js';
import { fluidTest } from '../walls/read-walls.js';
import type { SumSettings } from '../wasm/sum-options.js';
import type { Warn } from './operators/operator.js';
import { checkViscousPatches, DEFAULT_ACCURACY, type Settings } from './options.js';
import { checkNetCirculation, periodicField } from './periodic-input.js';
import { withMoreVorticity } from './resolving.js';
import { setUp, type Setup } from './setup.js';
import { withVorticityOn, type State } from './state.js';

/** What {@link Simulation.add} takes. */
export interface Additions {
  /** Vorticity, which adds to what is there. The mesh gains the vertices for it. */
  field?: Field;
  /** Sharp regions of uniform vorticity. */
  patches?: readonly Patch[];
  /** They follow the present ones. */
  tracers?: ArrayLike<number>;
}

interface Context extends Pick<Setup, 'settings' | 'domain' | 'resolution'> {
  summation: SumSettings;
  warn: Warn;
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
  region.checkPoints('tracers', tracers);
  if (tracers.length === 0) return state;
  return state.with({
    tracers: concatenate([state.tracers, region.cleared(tracers)]),
    stored: { tracersSince: time },
  });
}

function withPatches(
  state: State,
  shapes: readonly Patch[],
  { settings, domain: { region } }: Context,
): State {
  checkViscousPatches(settings.viscosity, shapes);
  const added = PatchSet.of(readPatches(shapes).map((contour) => subdivided(contour, settings.contours)));
  region.checkPatches(added);
  return state.with({
    patches: PatchSet.of([
      ...state.patches.contours,
      ...added.at(region.cleared(added.loops.points)).contours,
    ]),
  });
}

/** A flow that has had no mesh gets one as a new flow would, with its remeshing. */
function withField(
  state: State,
  given: Field,
  context: Context,
): { state: State; remesh: Settings['remesh'] } {
  const { settings, domain, resolution, summation, warn } = context;
  const { periodicity, region } = domain;
  if (state.mesh.count === 0) {
    const { accuracy = DEFAULT_ACCURACY } = settings;
    const fresh = setUp({ ...settings, accuracy, scalars: {}, field: given }, summation, warn, {
      periodicity,
    });
    return { state: withVorticityOn(state, fresh.first.mesh), remesh: fresh.settings.remesh };
  }
  if (settings.regrid !== 'always')
    throw new RangeError("A field can be added only to a Delaunay mesh, which needs regrid: 'always'.");
  const cutOff = !periodicity && cutOffWarning(given, fluidTest(settings.walls));
  if (cutOff) warn('cutOff', cutOff);
  const field = periodicity ? periodicField(given, periodicity, warn) : given;
  const room = { region, layers: resolution?.layers, threads: summation.threads };
  const mesh = withMoreVorticity(state.mesh, field, given.bounds, settings, room);
  if (mesh === state.mesh)
    warn('emptyField', 'The added field is zero wherever it was sampled in the fluid.');
  return { state: withVorticityOn(state, mesh), remesh: settings.remesh };
}

/** The state with more vorticity, and a budget that starts afresh. */
export function withVorticity(
  start: State,
  { field, patches = [] }: Additions,
  context: Context,
): { state: State; remesh: Settings['remesh'] } {
  const { domain, settings, warn } = context;
  const patched = withPatches(start, patches, context);
  const { state, remesh } = field
    ? withField(patched, field, context)
    : { state: patched, remesh: settings.remesh };
  if (domain.periodicity) checkNetCirculation(state.sources, domain.periodicity, warn);
  // The slip that it makes on a no-slip wall is to be cancelled, but is no rate to be reckoned with.
  const { sheet } = state.onWalls;
  const [before, after] = sheet ? [start, state].map(({ sources }) => domain.unwantedSheet(sources)) : [];
  return {
    remesh,
    state: state.with({
      budget: { secondMoment: 0, energy: 0, enstrophy: 0, restored: 0, outflow: 0 },
      onWalls: sheet && { sheet: sheet.map((strength, node) => strength + after[node] - before[node]) },
    }),
  };
}
