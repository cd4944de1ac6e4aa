// What a checkpoint holds of a Simulation. These types are the file format, apart from the code's own:
// a change to them needs a new version and a migration.
import { haveMotion } from '../../bodies/geometry/checked-wall.js';
import { Periodicity } from '../../geometry/periodicity.js';
import { componentsOf, fieldOf, mapFields, VORTICITY, type Fields } from '../../mesh/nodal-field.js';
import { Delaunay } from '../../mesh/triangulation/delaunay.js';
import { Triangulation } from '../../mesh/triangulation/triangulation.js';
import { PatchSet } from '../../patches/patch-set.js';
import type { Baseline } from '../balances/balances.js';
import type { Budget } from '../balances/budget.js';
import type { WallResolution } from '../no-slip/wall-resolution.js';
import type { DerivedParameters } from '../setup/derived-parameters.js';
import type { SimulationOptions } from '../setup/options.js';
import { optionsOf, type LeftToAccuracy, type Settings } from '../setup/settings.js';
import type { StateParts } from '../state.js';
import type { FlowRecord } from './flow-record.js';

type Triple = readonly [x: number, y: number, angle: number];

export interface SimulationRecord {
  /** The public options, whose names are permanent, with their defaults filled in. The constructor reads them back, and refuses any other name. */
  options: SimulationOptions;
  /** The functions that the options lack, and the reader must be given. They are named as `walls[0].speedInTime` is. */
  functions?: string[];
  /** What was left to `accuracy`. Without it, nothing was. */
  automatic?: {
    step: boolean;
    remeshing: boolean;
    methods?: boolean;
    remaps?: boolean;
    hasDefaultStep?: boolean;
    remesh?: { tolerance?: number; maxVertices?: number; maxEdge?: number } | false;
  };
  mesh: {
    /** Each component of each field, under the name that `keysOf` gives it. */
    fields: Record<string, Float64Array>;
    ids: Uint32Array;
    nextId: number;
    firstWallId: number;
    /** The caller's triangles, if they are still in force. */
    triangles?: Uint32Array;
    /** The Delaunay triangulation, with a vertex −1 at infinity, and the places at which it was last made so. */
    delaunay: {
      corners: Int32Array;
      points: Float64Array;
      duplicates: [vertex: number, representative: number][];
      /** If the triangles are stretched, the Beltrami coefficient of the metric at each vertex. */
      metrics?: Float64Array;
    };
    repairs: number;
    rebuilds: number;
  };
  /** Their nodes follow the vertices in the flow's positions. */
  contours: { nodes: number; jump: number; area: number; radius: number }[];
  budget: {
    meshCirculation: number;
    wallFlux: readonly number[];
    secondMoment: number;
    energy: number;
    enstrophy: number;
    restored: number;
    outflow?: number;
    travel?: [x: number, y: number];
    supplied?: {
      circulation: number;
      impulse: [x: number, y: number];
      secondMoment: number;
      energy: number;
      enstrophy: number;
      grossEnstrophy: number;
    };
    work?: { time: number; impulses: Triple[]; velocities: Triple[]; suctionPower: number };
    /**
     * Without this history, the balance of the bodies' force has yet to start. A sample's values are the force's x and
     * y, and its size.
     */
    forceHistory?: {
      forces: {
        samples: { time: number; values: number[] }[];
        settled: { time: number; values: number[] };
        hasReplaced?: boolean;
      };
      first: { time: number; impulse: [x: number, y: number]; circulation: number };
      due: { time: number; steps: number };
      mismatch: number;
    };
    spin?: number;
  };
  /** If walls move: for each wall, its x, y and angle, their rates, and with a free degree its momenta. */
  poses?: readonly { position: Triple; velocity: Triple; momentum?: Triple }[];
  /** What the balance laws are measured from. Without it, they start when the checkpoint is opened. */
  baseline?: {
    time: number;
    center: [x: number, y: number];
    circulation: number;
    impulse: [x: number, y: number];
    secondMoment: number;
    meshEnstrophy: number;
    meshAbsoluteCirculation: number;
    absoluteCirculation: number;
    absoluteSecondMoment: number;
    energy: number;
    energyScale: number;
    enstrophy: number;
  };
  /** The numbers that the operators store, by the names that they give them. */
  stored: Record<string, number>;
  /**
   * The values at the walls' nodes: `sheet`, `advectiveRate`, `diffusiveRate`, `drivenRate`, `sourceRate`, `lastFlux`, and
   * `rate:name` for each scalar with fixed values.
   */
  onWalls?: Record<string, Float64Array>;
  /** Where the tracers were given. Without it, Lyapunov exponents take them for a whole grid. */
  tracerStarts?: Float64Array;
  /** If walls move, their poses when tracers were last given. */
  tracerPoses?: SimulationRecord['poses'];
  /** With a period, the cell's lower left corner. */
  cellOrigin?: [x: number, y: number];
  /** Their values, less their levels, are among the mesh's fields. */
  scalars?: {
    name: string;
    diffusivity: number;
    buoyancy?: [x: number, y: number];
    level: number;
    range: number;
    length: number;
    isLocal: boolean;
    /**
     * For a scalar that keeps varying far away: its first values less the level, if it is in layers, and where it is
     * followed in a stream.
     */
    profile?: { normal: [x: number, y: number]; distances: Float64Array; values: Float64Array };
    /** The small spots of one that is not in layers. */
    features?: readonly { center: [x: number, y: number]; radius: number }[];
    channel?: {
      direction: [x: number, y: number];
      bounds: [minX: number, minY: number, maxX: number, maxY: number];
      border: number;
      wake: number;
    };
  }[];
  /** With slip walls alone, the nodes of each wall's panels. */
  panels?: Float64Array[];
  /** With no-slip walls: what was chosen for them from the first flow. */
  noSlip?: {
    speed: number;
    length: number;
    firstRows: number[];
    disturbance?: number;
    fieldEnd?: number;
    fieldBounds?: [minX: number, minY: number, maxX: number, maxY: number][];
    polygons: Float64Array[];
    speeds: Float64Array;
    layers: {
      points: Float64Array;
      normals: Float64Array;
      bends: Float64Array;
      reaches: Float64Array;
      nodes?: Uint32Array;
    };
  };
}

/** The names of a field's values and of its two derivatives. */
const keysOf = (name: string): string[] =>
  name === VORTICITY
    ? ['vorticity', 'gradientX', 'gradientY']
    : [`value:${name}`, `gradientX:${name}`, `gradientY:${name}`];

const flattened = (fields: Fields): SimulationRecord['mesh']['fields'] =>
  Object.fromEntries(
    [...fields].flatMap(([name, field]) =>
      componentsOf(field).map((component, k) => [keysOf(name)[k], component]),
    ),
  );

function budgetFrom(budget: SimulationRecord['budget']): Budget {
  const { meshCirculation, wallFlux, secondMoment, energy, enstrophy, restored } = budget;
  const { outflow = 0, travel, supplied, work, forceHistory, spin } = budget;
  return {
    meshCirculation,
    wallFlux: [...wallFlux],
    secondMoment,
    energy,
    enstrophy,
    restored,
    outflow,
    travel,
    supplied,
    work,
    forceHistory,
    spin,
  };
}

export function recordOf(
  settings: Settings,
  { mesh, patches, poses, budget, stored, onWalls }: StateParts,
  baseline: Baseline,
  { step, remeshing, methods, remaps, hasDefaultStep, remesh }: LeftToAccuracy,
  resolution?: WallResolution,
): SimulationRecord {
  const { time, center, integrals } = baseline;
  const { circulation, impulse, secondMoment, absolute } = integrals;
  const { energy, energyScale, enstrophy } = baseline.energetics();
  const { fields, ids, nextId, firstWallId, given, delaunay, regrids } = mesh.parts;
  const { topology, points, duplicates } = delaunay;
  return {
    // JSON leaves the functions out.
    options: optionsOf(settings),
    automatic: { step, remeshing, methods, remaps, hasDefaultStep, remesh },
    mesh: {
      fields: flattened(fields),
      ids,
      nextId,
      firstWallId,
      triangles: given,
      delaunay: {
        corners: topology.corners.subarray(0, topology.size),
        points,
        duplicates,
        metrics: topology.metrics,
      },
      repairs: regrids.repairs,
      rebuilds: regrids.rebuilds,
    },
    contours: patches.contours.map(({ points, jump, area, radius }) => ({
      nodes: points.length / 2,
      jump,
      area,
      radius,
    })),
    budget: budgetFrom(budget),
    poses: haveMotion(settings.walls) ? poses : undefined,
    baseline: {
      time,
      center,
      circulation,
      impulse,
      secondMoment,
      meshEnstrophy: integrals.enstrophy,
      meshAbsoluteCirculation: integrals.meshAbsolute,
      absoluteCirculation: absolute.circulation,
      absoluteSecondMoment: absolute.secondMoment,
      energy,
      energyScale,
      enstrophy,
    },
    stored,
    onWalls,
    cellOrigin: mesh.periodicity?.origin,
    scalars: settings.scalars.map(
      ({ name, diffusivity, buoyancy, level, range, length, isLocal, profile, pattern, channel }) => ({
        name,
        diffusivity,
        buoyancy,
        level,
        range,
        length,
        isLocal,
        profile,
        features: pattern?.features,
        channel,
      }),
    ),
    noSlip: resolution && {
      speed: resolution.speed,
      length: resolution.length,
      firstRows: resolution.firstRows,
      disturbance: resolution.disturbance,
      fieldEnd: resolution.fieldEnd,
      fieldBounds: resolution.fieldBounds,
      polygons: resolution.polygons,
      speeds: resolution.speeds,
      layers: {
        points: resolution.layers.points,
        normals: resolution.layers.normals,
        bends: resolution.layers.bends,
        reaches: resolution.layers.reaches,
        nodes: haveMotion(settings.walls) ? resolution.layers.nodes : undefined,
      },
    },
  };
}

export function derivedIn({
  options: { period },
  noSlip,
  panels,
  cellOrigin = [0, 0],
}: SimulationRecord): DerivedParameters {
  return {
    resolution: noSlip && { ...noSlip, halo: new Float64Array(0) },
    panels,
    periodicity: period && new Periodicity(period, cellOrigin),
  };
}

/** The state in a record. `blank` is the first state of an empty flow with the same options. */
export function stateIn(
  { state: positions, clock, own }: FlowRecord<SimulationRecord>,
  blank: StateParts,
): StateParts {
  const { fields, ids, nextId, firstWallId, triangles, repairs, rebuilds } = own.mesh;
  const delaunay = new Delaunay(blank.mesh.periodicity);
  delaunay.points = own.mesh.delaunay.points;
  delaunay.duplicates = own.mesh.delaunay.duplicates;
  delaunay.topology.metrics = own.mesh.delaunay.metrics;
  delaunay.topology.reset(own.mesh.delaunay.corners, delaunay.points.length / 2);
  let end = 0;
  const next = (count: number): Float64Array => positions.subarray(end, (end += 2 * count));
  return {
    time: clock.time,
    mesh: new Triangulation({
      ...blank.mesh.parts,
      points: next(ids.length),
      fields: mapFields(blank.mesh.fields, (_, name) => fieldOf(keysOf(name).map((key) => fields[key]))),
      ids,
      nextId,
      firstWallId,
      delaunay,
      given: triangles,
      regrids: { repairs, rebuilds },
    }),
    patches: PatchSet.of(
      own.contours.map(({ nodes, jump, area, radius }) => ({ points: next(nodes), jump, area, radius })),
    ),
    tracers: positions.subarray(end),
    poses: own.poses ?? blank.poses,
    budget: budgetFrom(own.budget),
    stored: { ...blank.stored, ...own.stored },
    onWalls: { ...blank.onWalls, ...own.onWalls },
  };
}

export function baselineIn({ baseline }: SimulationRecord): Baseline | undefined {
  if (!baseline) return undefined;
  const { time, center, circulation, impulse, secondMoment, energy, energyScale, enstrophy } = baseline;
  const absolute = { circulation: baseline.absoluteCirculation, secondMoment: baseline.absoluteSecondMoment };
  return {
    time,
    center,
    integrals: {
      circulation,
      impulse,
      secondMoment,
      enstrophy: baseline.meshEnstrophy,
      absolute,
      meshAbsolute: baseline.meshAbsoluteCirculation,
    },
    energetics: () => ({ energy, energyScale, enstrophy }),
  };
}
