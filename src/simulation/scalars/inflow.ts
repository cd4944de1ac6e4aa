// Fluid that the mesh has not held before brings the far field of each endless scalar with it.
import { rounded } from '../../numerics/checks.js';
import { withPointsFor } from '../../adapt/found-points.js';
import type { Domain } from '../../domain/domain.js';
import { UNBOUNDED, type Feature, type Field, type Sampler } from '../../fields/field.js';
import { boundsOf, type Bounds } from '../../geometry/bounds.js';
import type { Vector } from '../../geometry/placement.js';
import { componentsOf, mapField } from '../../mesh/nodal-field.js';
import { freePeakOf } from '../../mesh/scales.js';
import { beyondTest, ontoHull } from '../../mesh/triangulation/hull.js';
import type { Triangulation } from '../../mesh/triangulation/triangulation.js';
import type { SumSettings } from '../../wasm/sum-options.js';
import type { MovedStep, Operator, Step } from '../operators/operator.js';
import { pendingKeyOf } from '../operators/split-diffusion.js';
import { scalarToleranceFor } from '../setup/accuracy.js';
import {
  clearanceOf,
  refinedFor,
  sampledOn,
  withPointsAlong,
  type AdmissibleRegion,
} from '../setup/resolving.js';
import type { LeftToAccuracy, Settings } from '../setup/settings.js';
import type { State } from '../state.js';
import { cornersOf, insideTest, turned, withBorder, type Channel } from './channel.js';
import { departuresWithin, patternAt, warnOfLostPattern } from './far-field.js';
import { samplerOfProfile } from './profile.js';
import { scalarTargetsOf, scalarToleranceOf } from './resolution-targets.js';
import type { ScalarSettings } from './scalars.js';

/** The border upstream is renewed when this fraction of it has flowed in. The rest keeps the mesh's edge from the channel. */
const SPENT = 0.6;
/** The values across a channel's inlet are read at this many points. */
const INLET_POINTS = 2000;
/** Vorticity of this fraction of the peak is a vortex, which stirs the pattern. */
const STIRRING = 0.1;

interface Context {
  settings: Settings;
  automatic: LeftToAccuracy;
  domain: Domain;
  summation: SumSettings;
}

type Now = Pick<Step, 'time' | 'warn'>;

/** The part of the mesh that is to take the far field. */
interface Zone {
  bounds: Bounds;
  /** The flow that has brought the fluid there. */
  carrier: State;
  isWithin(x: number, y: number): boolean;
  /** Gives the mesh the points that a search of the field finds in the zone. */
  searched(mesh: Triangulation, field: Field, admissible: AdmissibleRegion): Triangulation;
  /** What stands for a pattern that a checkpoint has lost. */
  substitute?(scalar: ScalarSettings): Sampler;
}

function renewed(
  state: State,
  scalars: readonly ScalarSettings[],
  zone: Zone,
  context: Context,
  { time, warn }: Now,
): State {
  const { settings, automatic, domain, summation } = context;
  const departureOf = departuresWithin(zone.bounds, { state: zone.carrier, time, domain, settings });
  const fields = scalars.flatMap((scalar): [ScalarSettings, Field][] => {
    // The mesh's values have yet to diffuse for the half step that is pending.
    const pattern = patternAt(scalar, time - (state.stored[pendingKeyOf(scalar.name)] ?? 0));
    if (!pattern) warnOfLostPattern(scalar, warn);
    const vorticity = pattern
      ? (x: number, y: number) => pattern(...departureOf(x, y))
      : zone.substitute?.(scalar);
    const features = scalar.pattern?.features?.map(({ center, radius }): Feature => {
      // The displacement changes slowly, so that at the stream's own image of the spot leads nearly to the spot.
      const [x, y] = center.map((place, k) => place + time * settings.freestream.mean[k]);
      const [fromX, fromY] = departureOf(x, y);
      return { center: [x + center[0] - fromX, y + center[1] - fromY], radius };
    });
    return vorticity ? [[scalar, { vorticity, bounds: UNBOUNDED, features }]] : [];
  });
  const { isWithin } = zone;
  const admissible = {
    region: domain.region.at(state.poses),
    threads: summation.threads,
    isWithin,
  };
  const { accuracy, remesh } = settings;
  const tolerance =
    scalarToleranceOf(settings, automatic.remeshing) ?? (accuracy && scalarToleranceFor(accuracy));
  const mayGrow = tolerance && fields.length > 0 && state.mesh.count < (remesh?.maxVertices ?? Infinity);
  let { mesh } = state;
  for (const [, field] of mayGrow ? fields : []) mesh = zone.searched(mesh, field, admissible);

  const { points } = mesh;
  const isFresh = mesh.vorticity.map((_, v) => Number(isWithin(points[2 * v], points[2 * v + 1])));
  for (const [{ name }, { vorticity }] of fields) {
    const fresh = componentsOf(sampledOn(mesh, vorticity, isFresh));
    const merged = mapField(mesh.field(name), (old, k) =>
      old.map((value, v) => (isFresh[v] ? fresh[k][v] : value)),
    );
    mesh = mesh.withField(name, merged);
  }
  if (!mayGrow) return state.with({ mesh });
  const sampled = fields.map(([{ name }, { vorticity }]): [string, Sampler] => [name, vorticity]);
  const targets = scalarTargetsOf(settings, tolerance).map((target) =>
    fields.some(([{ name }]) => name === target.name)
      ? { ...target, isSampled: true }
      : { ...target, tolerance: Infinity },
  );
  return state.with({ mesh: refinedFor(mesh, targets, sampled, settings, admissible) });
}

/** The state with the far field wherever its mesh has grown beyond an earlier state's. A channel has a mesh throughout. */
export function withFarValues(state: State, carrier: State, context: Context, now: Now): State {
  const scalars = context.settings.scalars.filter(({ isLocal, channel }) => !isLocal && !channel);
  const { points, periodicity } = state.mesh;
  if (scalars.length === 0 || state.mesh === carrier.mesh) return state;
  const isWithin = beyondTest(carrier.mesh);
  if (!points.some((x, i) => i % 2 === 0 && isWithin(x, points[i + 1]))) return state;
  const isOutside = beyondTest(state.mesh);
  const bounds = periodicity?.cell(boundsOf(points)) ?? boundsOf(points);
  // A strip's new boundaries come with a lattice of points, and a search would move them again.
  const searched: Zone['searched'] = (mesh, field, admissible) => {
    const isClear = clearanceOf(admissible);
    return periodicity
      ? mesh
      : withPointsFor(mesh, field, bounds, (x, y) => isClear(x, y) && !isOutside(x, y), admissible.threads);
  };
  return renewed(state, scalars, { bounds, carrier, isWithin, searched }, context, now);
}

/** Margins, whose new room takes the far field. */
class FilledMargins implements Operator {
  constructor(
    private readonly margins: readonly Operator[],
    private readonly context: Context,
  ) {}

  start(first: State, dt: number, now: Now): State {
    const grown = this.margins.reduce((state, margin) => margin.start?.(state, dt, now) ?? state, first);
    return withFarValues(grown, first, this.context, now);
  }

  afterMotion(moved: State, step: MovedStep): State {
    const grown = this.margins.reduce((state, margin) => margin.afterMotion?.(state, step) ?? state, moved);
    return withFarValues(grown, moved, this.context, { ...step, time: step.time + step.dt });
  }
}

/** Keeps the border upstream of a channel filled. */
class Inflow implements Operator {
  /** The way that the stream has gone since the border was renewed. */
  readonly stores = { inflowWay: 0 };

  constructor(
    private readonly channel: Channel,
    private readonly context: Context,
  ) {}

  /** The stream must not cross what is left of the border in a step. */
  longestStep(): number {
    return ((1 - SPENT) * this.channel.border) / this.context.settings.freestream.speed;
  }

  afterMotion(state: State, step: Step): State {
    const { channel, context } = this;
    const way = step.dt * context.settings.freestream.speed;
    const inflowWay = state.stored.inflowWay + way;
    if (inflowWay + way <= SPENT * channel.border) return state.with({ stored: { inflowWay } });
    const scalars = context.settings.scalars.filter((scalar) => scalar.channel);
    this.checkStirring(state.mesh, scalars, step);
    const [, minY, , maxY] = withBorder(channel);
    const {
      direction,
      bounds: [inlet],
    } = channel;
    const border: Bounds = [inlet - Math.max(channel.border, way / SPENT), minY, inlet, maxY];
    const zone: Zone = {
      bounds: boundsOf(turned(cornersOf(border), direction, -1)),
      isWithin: insideTest(direction, [
        border[0] - channel.border / 2,
        minY - channel.border / 2,
        inlet,
        maxY + channel.border / 2,
      ]),
      carrier: state,
      searched: (mesh, field, admissible) => withPointsAlong(mesh, field, direction, border, admissible),
      substitute: ({ name }) => this.acrossInlet(state, name),
    };
    return renewed(state, scalars, zone, context, { ...step, time: step.time + step.dt }).with({
      stored: { inflowWay: 0 },
    });
  }

  /** The scalar as it is across the inlet, continued upstream. */
  private acrossInlet(state: State, name: string): Sampler {
    const {
      direction,
      bounds: [inlet],
      border,
    } = this.channel;
    const [, minY, , maxY] = withBorder(this.channel);
    const distances = new Float64Array(INLET_POINTS).map(
      (_, i) => minY - border + (i * (maxY - minY + 2 * border)) / INLET_POINTS,
    );
    const points = turned(
      [...distances].flatMap((y) => [inlet, Math.max(minY, Math.min(maxY, y))]),
      direction,
      -1,
    );
    const values = state.reconstructionOf(name).valuesAt(ontoHull(state.mesh, points));
    const normal: Vector = [-direction[1], direction[0]];
    return samplerOfProfile({ normal, distances, values });
  }

  private checkStirring(mesh: Triangulation, scalars: readonly ScalarSettings[], { time, warn }: Step): void {
    const {
      direction,
      bounds: [minX, minY, , maxY],
    } = this.channel;
    const isInLane = insideTest(direction, [minX, minY, Infinity, maxY]);
    const isWallNode = (v: number): boolean => v >= mesh.wallNodes[0] && v < mesh.wallNodes[1];
    const notable = STIRRING * freePeakOf(mesh);
    if (
      mesh.vorticity.every(
        (value, v) =>
          (Math.abs(value) <= notable && !isWallNode(v)) ||
          isInLane(mesh.points[2 * v], mesh.points[2 * v + 1]),
      )
    )
      return;
    warn(
      'channel',
      `At time ${rounded(time)} a vortex or a wall is upstream of or beside the region in which scalars.${scalars[0].name} is followed, and its stirring is lost. Give that scalar bounds that hold its path.`,
    );
  }
}

/** The margins, and what the endless scalars need besides. */
export function withInflow(margins: Operator[], context: Context): Operator[] {
  const endless = context.settings.scalars.find(({ isLocal }) => !isLocal);
  if (!endless) return margins;
  return endless.channel
    ? [...margins, new Inflow(endless.channel, context)]
    : [new FilledMargins(margins, context)];
}
