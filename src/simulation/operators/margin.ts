// Operators that keep the edge of an unbounded mesh clear of what it holds.
import { withBoundariesAt, withBoundariesIn } from '../../adapt/found-points.js';
import { hasFaintHull, marginOf } from '../../adapt/margin.js';
import type { Boundary } from '../../bodies/geometry/boundary.js';
import { haveMotion } from '../../bodies/geometry/checked-wall.js';
import type { Region } from '../../domain/domain.js';
import { withNodalValues } from '../../fem/reconstruction/nodal-values.js';
import { boundsOf } from '../../geometry/bounds.js';
import { BOUNDARY_DISTANCE } from '../../mesh/generation/periodic-mesh.js';
import { VORTICITY } from '../../mesh/nodal-field.js';
import { locateAnywhere } from '../../mesh/sample.js';
import { scalarScalesOf } from '../../mesh/scalar-scales.js';
import { scalesOf } from '../../mesh/scales.js';
import { beyondTest } from '../../mesh/triangulation/hull.js';
import type { NewVertex, Triangulation } from '../../mesh/triangulation/triangulation.js';
import { largestMagnitude } from '../../numerics/arrays.js';
import { varies } from '../scalars/resolution-targets.js';
import type { ScalarSettings } from '../scalars/scalars.js';
import type { Settings } from '../setup/settings.js';
import type { State } from '../state.js';
import type { Operator, Step } from './operator.js';

/** Diffusion reaches this many times √(ν·dt) in a step. The heat kernel has fallen to exp(−8²/4) = 1e-7 there. */
const DIFFUSION_REACH = 8;
/** The margin ahead of a vortex is this many of its radii. A dipole travels about a quarter of one in a step. */
const TRAVEL_REACH = 0.5;
/** A diffusion that changes a field by a tenth in a step reaches this many times its size. `accuracy` keeps an operator's change in a step below that. */
const OPERATOR_REACH = 1.5;
/** The mesh round a moving wall is kept to the first of these multiples of its size, where it moves the fluid by a few per cent of its own speed. It is then grown to the second. */
const [LEAST_ROUND_WALL, ROUND_WALL] = [6, 8];
const RING_VERTICES = 16;
/** A strip's boundaries are so far out that they need not heed less than this fraction of a field's range. */
const FAINT_AT_BOUNDARY = 1e-4;

/** Behind a cascade the stream takes a boundary away. It is brought back once it is this many periods farther out than it need be. */
const SPARE_PERIODS = 2;
/** A scalar below this fraction of its peak needs no margin. Its large triangles are noisier than the vorticity's, and rings would chase that noise. */
const FAINT_SCALAR = 1e-4;

/** The state stores 1 under this name once an operator has changed a field at the hull. Rings would then chase that change without end. */
export const endlessKeyOf = (field: string): string => `endless:${field}`;

export interface Limits {
  maxVertices: number;
  region: Region;
  threads?: number;
}

/**
 * A ring is clear of the field that it is made for, but may cross the others within the mesh, and takes their values there.
 * Beyond the mesh it has no vorticity, and no scalar but those that vary without end.
 */
export function withRing(
  state: State,
  ring: NewVertex[],
  { maxVertices, region, threads }: Limits,
  settings: Settings,
  clearOf = VORTICITY,
): State {
  const { mesh } = state;
  const { scalars } = settings;
  if (mesh.count + ring.length > maxVertices || state.stored[endlessKeyOf(clearOf)]) return state;
  const inFluid = ring.filter(({ x, y }) => region.at(state.poses).isClear(x, y));
  if (!scalars.some((scalar) => varies(scalar, settings))) return state.with({ mesh: mesh.edited(inFluid) });
  const vertices = withNodalValues(mesh, inFluid, threads);
  const inMesh = new Set<number>();
  locateAnywhere(
    mesh,
    inFluid.flatMap(({ x, y }) => [x, y]),
    (i) => inMesh.add(i),
  );
  const local = scalars.flatMap(({ name, isLocal }) => (isLocal ? name : []));
  vertices.forEach(({ values }, i) => {
    for (const name of [clearOf, ...(inMesh.has(i) ? [] : local)]) values[name] = [];
  });
  return state.with({ mesh: mesh.edited(vertices) });
}

/** Keeps the hull far enough out that the vorticity, or a scalar, does not diffuse to it in a step. */
class DiffusionMargin implements Operator {
  constructor(
    private readonly settings: Settings,
    private readonly limits: Limits,
    private readonly scalar?: ScalarSettings,
  ) {}

  start(state: State, dt: number): State {
    const { settings, scalar } = this;
    const reach = DIFFUSION_REACH * Math.sqrt((scalar?.diffusivity ?? settings.viscosity) * dt);
    const ring = scalar
      ? marginOf(state.mesh, scalar.name, reach, Math.min(FAINT_SCALAR, settings.accuracy ?? 1))
      : marginOf(state.mesh, VORTICITY, reach);
    return withRing(state, ring, this.limits, settings, scalar?.name);
  }

  afterMotion(state: State, { dt }: Step): State {
    return this.start(state, dt);
  }
}

/** Keeps the hull clear of a field that a user's operator may spread. */
class OperatorMargin implements Operator {
  constructor(
    private readonly settings: Settings,
    private readonly limits: Limits,
    private readonly field: string,
  ) {}

  start(state: State): State {
    const { settings, field } = this;
    const { mesh } = state;
    const size = field === VORTICITY ? scalesOf(mesh)?.length : scalarScalesOf(mesh, field).size;
    const ring = size ? marginOf(mesh, field, OPERATOR_REACH * size, FAINT_SCALAR) : [];
    return withRing(state, ring, this.limits, settings, field);
  }

  afterMotion(state: State): State {
    return this.start(state);
  }
}

/** Keeps vertices ahead of a travelling vortex, which would sweep them aside and become the hull itself. */
class TravelMargin implements Operator {
  constructor(
    private readonly settings: Settings,
    private readonly limits: Limits,
  ) {}

  /** Vorticity that is already on the hull would spread to a ring. */
  afterMotion(state: State): State {
    const scales = scalesOf(state.mesh);
    if (!scales || !hasFaintHull(state.mesh)) return state;
    return withRing(
      state,
      marginOf(state.mesh, VORTICITY, TRAVEL_REACH * scales.length),
      this.limits,
      this.settings,
    );
  }
}

/** Keeps a mesh round each moving wall, for the scalars that vary without end and that it would otherwise meet unresolved. */
class WallMargin implements Operator {
  constructor(
    private readonly settings: Settings,
    private readonly limits: Limits,
  ) {}

  start(first: State): State {
    const { walls, pivots } = this.limits.region.at(first.poses).boundary as Boundary;
    return walls.reduce((state, { mobility }, wall) => {
      if (!mobility) return state;
      const isBeyond = beyondTest(state.mesh);
      const beyondAt = (reaches: number): NewVertex[] =>
        Array.from({ length: RING_VERTICES }, (_, k) => {
          const [angle, radius] = [(2 * Math.PI * k) / RING_VERTICES, reaches * mobility.reach];
          return {
            x: pivots[wall][0] + radius * Math.cos(angle),
            y: pivots[wall][1] + radius * Math.sin(angle),
            values: {},
            near: state.mesh.wallNodes[0],
          };
        }).filter(({ x, y }) => isBeyond(x, y));
      return beyondAt(LEAST_ROUND_WALL).length > 0
        ? withRing(state, beyondAt(ROUND_WALL), this.limits, this.settings)
        : state;
    }, first);
  }

  afterMotion(state: State): State {
    return this.start(state);
  }
}

/** The lowest and the highest vertex whose value differs from that of the boundary on its side. */
export function heightsOf(mesh: Triangulation, name: string, range: number): [low: number, high: number] {
  const { points } = mesh;
  const { values } = mesh.field(name);
  const [, minY, , maxY] = boundsOf(points);
  const [atBottom, atTop] = [minY, maxY].map(
    (boundary) => values.find((_, v) => points[2 * v + 1] === boundary) as number,
  );
  let [low, high] = [Infinity, -Infinity];
  values.forEach((value, v) => {
    if (Math.abs(value - atBottom) > FAINT_AT_BOUNDARY * range) low = Math.min(low, points[2 * v + 1]);
    if (Math.abs(value - atTop) > FAINT_AT_BOUNDARY * range) high = Math.max(high, points[2 * v + 1]);
  });
  return [low, high];
}

/** Moves a strip's boundaries out as the vorticity and the scalars spread. */
class StripMargin implements Operator {
  constructor(
    private readonly settings: Settings,
    private readonly limits: Limits,
  ) {}

  start(state: State, dt: number): State {
    const { mesh } = state;
    const { viscosity, scalars, freestream, period = [0] } = this.settings;
    const { region, threads } = this.limits;
    const [, bottom, , top] = boundsOf(mesh.points.subarray(2 * mesh.fixedNodes[0], 2 * mesh.fixedNodes[1]));
    if (mesh.count === 0 || (mesh.count > this.limits.maxVertices && !region.boundary)) return state;
    // A stream across the strip carries a boundary toward the walls.
    const travel = region.boundary ? 2 * dt * freestream.speed : 0;
    const local = scalars.filter((scalar) => scalar.isLocal && varies(scalar, this.settings));
    const heights = [
      [bottom - travel, top + travel],
      heightsOf(mesh, VORTICITY, largestMagnitude(mesh.vorticity)),
      ...local.map(({ name, range }) => heightsOf(mesh, name, range || scalarScalesOf(mesh, name).range)),
    ];
    const diffusivity = Math.max(viscosity, ...local.map((scalar) => scalar.diffusivity));
    const needed = Math.max(BOUNDARY_DISTANCE * period[0], DIFFUSION_REACH * Math.sqrt(diffusivity * dt));
    const [low, high] = [Math.min(...heights.map(([y]) => y)), Math.max(...heights.map(([, y]) => y))];
    const grown = withBoundariesAt(mesh, low - needed, high + needed, threads);
    if (!region.boundary) return state.with({ mesh: grown });
    const [, minY, , maxY] = boundsOf(grown.points);
    const [room, spare] = [needed + period[0] / 2, needed + SPARE_PERIODS * period[0]];
    const trimmed = withBoundariesIn(
      grown,
      minY < low - spare ? low - room : -Infinity,
      maxY > high + spare ? high + room : Infinity,
      threads,
    );
    return state.with({ mesh: trimmed });
  }

  afterMotion(state: State, { dt }: Step): State {
    return this.start(state, dt);
  }
}

/** @param followsVortices Whether remeshing will fill the room that is made ahead of a vortex. */
export function marginsOf(settings: Settings, limits: Limits, followsVortices: boolean): Operator[] {
  const { viscosity, scalars, period } = settings;
  if (limits.region.isBounded || period?.length === 2) return [];
  if (period) return [new StripMargin(settings, limits)];
  return [
    ...(viscosity > 0 ? [new DiffusionMargin(settings, limits)] : []),
    ...scalars.flatMap((scalar) =>
      scalar.isLocal && scalar.diffusivity > 0 ? new DiffusionMargin(settings, limits, scalar) : [],
    ),
    ...(settings.remesh ? Object.keys(settings.operators) : []).map(
      (field) => new OperatorMargin(settings, limits, field),
    ),
    ...(haveMotion(settings.walls) && scalars.some(({ isLocal, channel }) => !isLocal && !channel)
      ? [new WallMargin(settings, limits)]
      : []),
    ...(followsVortices ? [new TravelMargin(settings, limits)] : []),
  ];
}
