import { hasCirculation, haveMotion } from '../bodies/geometry/checked-wall.js';
import { presentWallOf } from '../bodies/geometry/present-wall.js';
import type { Wall } from '../bodies/geometry/wall.js';
import type { WallLoads } from '../bodies/loads/loads.js';
import { poseOf, type Pose } from '../bodies/motion/rigid.js';
import type { FlowState, Nodes } from '../diagnostics/errors.js';
import type { Invariants } from '../diagnostics/invariants.js';
import type { Domain, Region } from '../domain/domain.js';
import type { Space } from '../fem/space/space.js';
import { boundsOf, unionOf, type Bounds } from '../geometry/bounds.js';
import type { Period, Periodicity } from '../geometry/periodicity.js';
import { sideLengths } from '../geometry/polygon.js';
import type { Kernel } from '../green/green.js';
import { bareMesh, copyMesh, vertexAreas, type Mesh } from '../mesh/mesh.js';
import { VORTICITY } from '../mesh/nodal-field.js';
import type { RegridCounts } from '../mesh/triangulation/regrid.js';
import { unrolled, unrollingOf, withCopies } from '../mesh/unrolling.js';
import { addScaled, concatenate } from '../numerics/arrays.js';
import { checkChoice, checkPoints, checkVector } from '../numerics/checks.js';
import { patchOf } from '../patches/contour.js';
import type { Patch } from '../patches/patch.js';
import { baselineOf, type Balances, type Baseline } from './balances/balances.js';
import { Monitor } from './balances/monitor.js';
import type { FlowRecord } from './checkpoint/flow-record.js';
import { baselineIn, derivedIn, recordOf, stateIn, type SimulationRecord } from './checkpoint/record.js';
import {
  checkSamePaths,
  neededNamesOf,
  optionsIn,
  scalarsIn,
  type FlowFunctions,
} from './checkpoint/recorded-functions.js';
import { coefficientsIn, spaceOf } from './fem/flow-space.js';
import { rememberOrigin } from './fem/start.js';
import { rememberIfStretched } from './fem/stretched-meshes.js';
import { Flow, type ChosenStep, type FlowOptions } from './flow.js';
import { checkHasPressure } from './geophysical/options.js';
import type { WallResolution } from './no-slip/wall-resolution.js';
import type { Warn } from './operators/operator.js';
import { velocityAt, velocityGradientAt } from './point-values.js';
import { scalarAt } from './scalars/values.js';
import { scalarFluxesIn } from './scalars/wall-diffusion.js';
import { checkAdditions, withTracers, withVorticity, type Additions } from './setup/additions.js';
import type { DerivedParameters } from './setup/derived-parameters.js';
import { fixedSimulationOptions, type SimulationOptions } from './setup/options.js';
import {
  flowOptionsOf,
  leftToAccuracyIn,
  optionsOf,
  type LeftToAccuracy,
  type Settings,
} from './setup/settings.js';
import { setUp } from './setup/setup.js';
import { State, type Reconstruct } from './state.js';
import { Stepping } from './stepping/stepping.js';
import { restingAmong, withStarts, type TracerStarts } from './tracers.js';

/**
 * A flow by the triangulated vortex method, with any sharp patches, viscosity, walls, period, scalars and free stream.
 *
 * @example
 * ```ts
 * import { lambDipole, Simulation } from 'trivortex';
 *
 * const flow = new Simulation({ field: lambDipole(), accuracy: 0.01, tracers: [0, 0.48] });
 * flow.advanceTo(1);
 * console.log(flow.tracers); // The upper core has travelled to about (1, 0.48).
 * console.log(flow.velocity([0, 2]), flow.balances());
 * ```
 */
export class Simulation extends Flow implements FlowState {
  /** @internal */
  static readonly fixedOptions = fixedSimulationOptions;

  private readonly settings: Settings;
  private domain: Domain;
  private resolution?: WallResolution;
  private readonly reconstruct: Reconstruct;
  private stepping: Stepping;
  private latest: State;
  private monitor: Monitor;
  private tracerStarts: TracerStarts;
  /** What queries have worked out since the last step. */
  private cache: { completed?: State; stressed?: State; invariants?: Invariants; space?: Space } = {};

  /** Copies its input, and starts at time 0. */
  constructor(options: SimulationOptions);
  /** @internal */
  // eslint-disable-next-line @typescript-eslint/unified-signatures -- only the first is public
  constructor(options: SimulationOptions, derived: DerivedParameters);
  constructor(options: SimulationOptions, derived?: DerivedParameters) {
    super(flowOptionsOf(options));
    const { settings, domain, resolution, reconstruct, first, isExact } = setUp(
      options,
      this.summation,
      this.report,
      derived,
    );
    this.settings = settings;
    this.domain = domain;
    this.resolution = resolution;
    this.reconstruct = reconstruct;
    this.tracerStarts = { points: Float64Array.from(options.tracers ?? []), poses: first.poses };
    this.stepping = this.steppingFor(leftToAccuracyIn(options));
    const prepared = this.stepping.withInitialStores(first);
    this.chooseStep(1, this.stepping.defaultStep(prepared));
    this.latest = isExact ? prepared : this.started(prepared);
    this.monitor = this.monitorFrom();
  }

  /**
   * A copy of the mesh as it is now; empty in a flow that has none. It is linear, whatever the flow's order. A periodic
   * one covers the cell once: triangles at its upper and right edges end at copies of vertices, which come last.
   */
  get mesh(): Mesh {
    const own = this.now.mesh.meshOf(VORTICITY);
    return rememberIfStretched(copyMesh(unrolled(own)), own);
  }

  /** The period, if the flow has one. */
  get period(): Period | undefined {
    return structuredClone(this.settings.period);
  }

  /** The names of the scalars. */
  get scalarNames(): string[] {
    return this.settings.scalars.map(({ name }) => name);
  }

  /**
   * A copy of the tracers' coordinates along their unbroken paths, whereas `tracers` brings them back into a periodic
   * cell.
   */
  get unwrappedTracers(): Float64Array {
    return this.state.tracers.slice();
  }

  /** A copy of the patches as they are now. Surgery may join and split them. */
  get patches(): Patch[] {
    return this.state.patches.contours.map(patchOf);
  }

  /**
   * A number for each vertex that stays with it through remeshing, in ascending order.
   * The first mesh's vertices have their indices, and no number is used twice, but for the copies in a periodic `mesh`.
   */
  get vertexIds(): Uint32Array {
    const { mesh } = this.state;
    return mesh.periodicity
      ? withCopies(mesh.parts.ids, unrollingOf(mesh, mesh.periodicity))
      : mesh.parts.ids.slice();
  }

  /**
   * A copy of the walls where they are now, each body with its present circulation in place of any `kutta`. The functions and the
   * springs of one that moves count from now, so that a new flow which is given these walls goes on from here.
   */
  get walls(): Wall[] {
    const { poses, budget, time } = this.now;
    return (this.region.boundary?.walls ?? []).map((wall, i, all) =>
      presentWallOf(wall, poses[i], hasCirculation(all, i) ? wall.circulation + budget.wallFlux[i] : 0, time),
    );
  }

  /** Where each wall is, and how it moves. Every entry is 0 for a wall that stays in its place. */
  poses(): Pose[] {
    return this.now.poses.map(poseOf);
  }

  /** The rectangle that holds all that moves, and the walls. Along a period it has the cell's extent. */
  get bounds(): Bounds {
    const { mesh, patches } = this.state;
    const bounds = unionOf(
      [mesh, patches.loops, ...(this.region.boundary?.walls ?? [])].map(({ points }) => boundsOf(points)),
    );
    return this.periodicity?.cell(bounds) ?? bounds;
  }

  /** How often the moving mesh has been repaired by flips, and how often built afresh. */
  get regrids(): RegridCounts {
    return { ...this.state.mesh.parts.regrids };
  }

  /** The vertices, then the nodes of the contours. */
  nodes(): Nodes {
    const { mesh, patches } = this.state;
    const lengths = patches.contours.map(({ points, radius }) =>
      sideLengths(points).map((length) => (length * radius) / 2),
    );
    return {
      points: concatenate([mesh.points, patches.loops.points]),
      weights: concatenate([vertexAreas(mesh), ...lengths]),
    };
  }

  /**
   * The velocity of the whole flow; on a wall, that of the fluid's side.
   * By default it is at the vertices, or without a mesh at the nodes of the contours.
   */
  velocity(targets: ArrayLike<number> = this.defaultTargets()): Float64Array {
    checkPoints('targets', targets);
    return velocityAt(this.now, this.domain, targets);
  }

  /** The stream function ψ, with (u, v) = (∂ψ/∂y, −∂ψ/∂x), at the same default points as the velocity. */
  streamFunction(targets: ArrayLike<number> = this.defaultTargets()): Float64Array {
    checkPoints('targets', targets);
    return this.domain.streamFunction(this.now.sources, targets);
  }

  /** The vorticity at any points: that of the patches, plus the mesh's, interpolated to the flow's order. */
  vorticity(targets: ArrayLike<number>): Float64Array {
    checkPoints('targets', targets);
    const { reconstruction, patches } = this.now;
    const values = reconstruction.valuesAt(this.region.onMesh(targets));
    addScaled(values, values, 1, patches.vorticity(targets, this.periodicity));
    return values;
  }

  /** The derivatives ∂u/∂x, ∂u/∂y, ∂v/∂x and ∂v/∂y at each point, from the same sums as the velocity. */
  velocityGradient(targets: ArrayLike<number>): Float64Array {
    checkPoints('targets', targets);
    return velocityGradientAt(this.now, this.domain, targets);
  }

  /**
   * The pressure divided by the density. It is zero far away and in solids, or has a mean of zero in a container or a
   * doubly periodic cell, or along the lowest wall that spans a period. The linear parts that drive a stream or a
   * channel and that hold a uniform buoyancy come on top of that. It costs about as much as a step. A flow with `beta`
   * or a `deformationRadius` has none.
   */
  pressure(targets: ArrayLike<number>): Float64Array {
    checkPoints('targets', targets);
    checkHasPressure(this.settings);
    return this.domain.pressure(this.stressed, this.settings, targets);
  }

  /** A scalar at any points, interpolated to the flow's order. */
  scalar(name: string, targets: ArrayLike<number>): Float64Array {
    const { scalarNames, settings } = this;
    if (scalarNames.length === 0) throw new RangeError('The flow has no scalars. Give them in its options.');
    const scalar = settings.scalars[scalarNames.indexOf(checkChoice("The scalar's name", name, scalarNames))];
    checkPoints('targets', targets);
    return scalarAt(
      { state: this.now, time: this.time, domain: this.domain, settings },
      scalar,
      targets,
      this.report,
    );
  }

  /**
   * The finite elements on the mesh as it is now: linear at order 2, and cubic Hermite ones at order 4. The next step leaves
   * the space as it is, and moves on to another. Order 3 and patches are refused.
   */
  space(): Space {
    if (this.cache.space) return this.cache.space;
    const { now, settings, domain, resolution, periodicity } = this;
    const space = spaceOf(now, settings, domain);
    const derived = { resolution, periodicity, panels: domain.region.boundary?.polygons };
    rememberOrigin(space, { mesh: now.mesh, settings, derived });
    return (this.cache.space = space);
  }

  /** A copy of the vorticity, or of the scalar of this name, as coefficients in the present {@link Simulation.space | space}. */
  coefficients(name: string = VORTICITY): Float64Array {
    return coefficientsIn(this.space(), this.now, name, this.settings);
  }

  /**
   * Adds tracers or vorticity at the present time. After new vorticity, the balances count from now.
   * If it fails, it throws and leaves the flow as it was.
   */
  add(additions: Additions): void {
    const { settings, summation, scheme } = this;
    const { automatic } = this.stepping;
    const hasVorticity = checkAdditions(additions);
    const traced = withTracers(this.state, additions.tracers ?? [], this.time, this.domain);
    const starts = withStarts(this.tracerStarts, additions.tracers ?? [], traced.poses);
    if (!hasVorticity) {
      [this.state, this.history, this.cache, this.tracerStarts] = [traced, undefined, {}, starts];
      return;
    }
    const {
      state: added,
      remesh,
      domain,
      resolution,
      isFresh,
    } = withVorticity(traced, additions, {
      settings,
      domain: this.domain,
      resolution: this.resolution,
      summation,
      automatic,
      time: this.time,
      warn: this.report,
      completed: (state) => this.completed(state),
    });
    const stepping = new Stepping({ ...settings, remesh }, automatic, domain, scheme, summation, resolution);
    const stocked = stepping.withInitialStores(added);
    const prepared = stepping.control?.withoutEstimate(stocked) ?? stocked;
    const longest = automatic.step || automatic.hasDefaultStep ? stepping.defaultStep(prepared) : Infinity;
    const state = isFresh
      ? stepping.started(prepared, Math.min(this.dt, longest), { time: this.time, warn: this.report })
      : prepared;

    settings.remesh = remesh;
    [this.domain, this.resolution, this.tracerStarts] = [domain, resolution, starts];
    [this.stepping, this.state, this.history, this.cache] = [stepping, state, undefined, {}];
    this.shortenStep(longest);
    this.monitor = this.monitorFrom();
  }

  /** The integrals of the vorticity. Only the energy takes account of walls. They cost about as much as a step. */
  invariants(): Invariants {
    return structuredClone((this.cache.invariants ??= this.domain.invariants(this.now.sources)));
  }

  /**
   * By how much the run has missed the exact laws for circulation, impulse, second moment, energy and enstrophy.
   * It needs no reference solution. It costs as much as `invariants`, and nothing more after that.
   */
  balances(): Balances {
    return this.monitor.balances(this.now, this.invariants(), () => this.stressed);
  }

  /** The force of the fluid on each wall, per unit of depth and density: x0, y0, x1, y1, … */
  forces(): Float64Array {
    return Float64Array.from(this.wallLoads().flatMap(({ force }) => force));
  }

  /**
   * The force and moment on each wall, their parts due to pressure and friction, and the stresses and the scalars' fluxes along it. They follow
   * from the flow at this instant, with no difference in time, and cost about as much as a step.
   *
   * @param pivot - The point about which moments are taken. Default `[0, 0]`.
   */
  wallLoads(pivot: ArrayLike<number> = [0, 0]): WallLoads[] {
    const about = checkVector('pivot', pivot);
    const { domain, settings, scalarNames } = this;
    if (!domain.region.boundary) return [];
    const fluxes = scalarFluxesIn(this.stressed, domain.region.boundary, scalarNames);
    return domain
      .loads(this.stressed, settings, about)
      .map((loads, wall) => ({ ...loads, scalars: fluxes[wall] }));
  }

  /** The time from which the balances count: 0, unless vorticity has been added, or the flow comes from a checkpoint of version 1. @internal */
  get balancesSince(): number {
    return this.monitor.baseline.time;
  }

  /** The index of the first of the tracers that were last given, and the time of that. @internal */
  get lastTracers(): { first: number; since: number } {
    const { firstNewTracer = 0, tracersSince = 0 } = this.state.stored;
    return { first: firstNewTracer, since: tracersSince };
  }

  /** @internal */
  get tracerOrigins(): { points: Float64Array; region: Region } | undefined {
    const { points, poses } = this.tracerStarts;
    return points && { points, region: this.domain.region.at(poses) };
  }

  /** The tracers, without those of a grid that rest in solids. @internal */
  get movingTracers(): Float64Array {
    const resting = new Set(restingAmong(this.state.tracers, this.region));
    return this.tracerPositions.filter((_, i) => !resting.has(i >> 1));
  }

  /** @internal */
  get periodicity(): Periodicity | undefined {
    return this.domain.periodicity;
  }

  /** @internal */
  get kernel(): Kernel {
    return this.domain.green;
  }

  /** What the pressure gains over one period along x. @internal */
  get pressureRise(): number {
    const { settings, domain, period = [0] } = this;
    const [x, y] = domain.region.boundary?.loops.points ?? [0, 0];
    const [first, image] = domain.pressure(this.stressed, settings, [x, y, x + period[0], y]);
    return image - first;
  }

  /** The vorticity of the vortices that no-slip walls shed. On a wall it is some ten times as much. @internal */
  get shedVorticity(): number | undefined {
    if (!this.resolution) return undefined;
    const { speed, length } = this.resolution;
    return (0.3 * speed * Math.sqrt(Math.max(1, (speed * length) / this.settings.viscosity))) / length;
  }

  /** Warns of any law that has drifted, the energy's included. @internal */
  judgeBalances(): void {
    const { now, time, steps } = this;
    if (steps === 0) return;
    this.monitor.watch(
      { state: now, steps, dt: time / steps, previous: now, invariants: this.invariants() },
      this.report,
    );
  }

  /** @internal */
  record(): FlowRecord<SimulationRecord> {
    return this.recordWith('Simulation', this.state.positions, {
      ...recordOf(this.settings, this.state, this.monitor.baseline, this.stepping.automatic, this.resolution),
      functions: neededNamesOf(optionsOf(this.settings)),
      tracerStarts: this.tracerStarts.points,
      tracerPoses: haveMotion(this.settings.walls) ? this.tracerStarts.poses : undefined,
      panels: this.resolution ? undefined : this.domain.region.boundary?.polygons,
    });
  }

  /** @internal */
  static revive(
    record: FlowRecord<SimulationRecord>,
    { threads, onWarning, ...functions }: FlowOptions & FlowFunctions,
  ): Simulation {
    const flow = new Simulation(
      { ...record.options, ...optionsIn(record.own, functions), threads, onWarning, patches: [] },
      { ...derivedIn(record.own), scalars: scalarsIn(record.own.scalars, functions) },
    );
    flow.stepping = flow.steppingFor(record.own.automatic ?? { step: false, remeshing: false });
    flow.load(record);
    flow.tracerStarts = {
      points: record.tracerLength > 0 ? record.own.tracerStarts : new Float64Array(0),
      poses: record.own.tracerPoses ?? flow.tracerStarts.poses,
    };
    flow.state = new State(stateIn(record, flow.state), flow.reconstruct);
    checkSamePaths(flow.settings.walls, flow.state.poses, flow.time);
    flow.monitor = flow.monitorFrom(baselineIn(record.own));
    return flow;
  }

  /** @internal */
  protected get tracerPositions(): Float64Array {
    return this.periodicity?.wrapped(this.state.tracers) ?? this.state.tracers;
  }

  /** @internal */
  protected takeStep(longest: number, isLast: boolean): ChosenStep | undefined {
    const { monitor, steps, stepping, report } = this;
    // A restarted mesh is prepared only now. For any other flow that is done already, and doing it again changes nothing.
    const previous = steps === 0 ? this.started(this.state) : this.state;
    const motion = stepping.move(previous, longest, this.history, this.checkFor.bind(this), report);
    const { start, dt } = motion.step;
    // The motion has needed this state's reconstruction too, so watching it costs little.
    const due = monitor.dueAfter(steps);
    const invariants = due === 'energy' ? this.domain.invariants(start.sources) : undefined;
    if (due) monitor.watch({ state: start, steps, dt, previous, invariants }, report);

    const end = stepping.finished(motion);
    const observation = { state: end, steps: steps + 1, dt, previous };
    if ((isLast && dt === longest) || monitor.isRisky(previous, dt)) monitor.watch(observation, report);
    const chosen = stepping.control && { taken: dt, next: stepping.control.nextStep(end) };

    this.state = monitor.withForce(observation, (state) => stepping.forPressure(state), report);
    this.history = end.revision === previous.revision ? motion.history : undefined;
    this.cache = {};
    return chosen;
  }

  /** The clock lands exactly on a time that was asked for, where the sum of the steps may miss it by rounding. */
  private get state(): State {
    if (this.latest.time !== this.time) this.latest = this.latest.with({ time: this.time });
    return this.latest;
  }

  private set state(state: State) {
    this.latest = state;
  }

  private get region(): Region {
    return this.domain.region.at(this.state.poses);
  }

  /** The state as queries see it, with nothing pending. */
  private get now(): State {
    return (this.cache.completed ??= this.completed(this.state));
  }

  /** The state as the pressure and the loads see it. */
  private get stressed(): State {
    return (this.cache.stressed ??= this.stepping.forPressure(this.state, this.now));
  }

  private started(first: State): State {
    return this.stepping.started(first, this.dt, { time: 0, warn: this.report });
  }

  private completed(pending: State): State {
    return this.steps === 0 ? pending : this.stepping.completed(pending);
  }

  private steppingFor(automatic: LeftToAccuracy): Stepping {
    return new Stepping(this.settings, automatic, this.domain, this.scheme, this.summation, this.resolution);
  }

  private monitorFrom(known?: Baseline): Monitor {
    const { state, domain, settings, stepping } = this;
    return new Monitor(
      known ?? baselineOf(state.sources, domain, settings),
      settings,
      stepping.limits,
      domain,
      this.resolution,
    );
  }

  private defaultTargets(): Float64Array {
    const { mesh } = this.state;
    return mesh.count > 0
      ? unrolled(bareMesh(mesh)).points
      : concatenate(this.patches.map((patch) => patch.points));
  }

  private readonly report: Warn = (kind, message) => this.warn(kind, message);
}
