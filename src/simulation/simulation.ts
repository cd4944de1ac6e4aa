import type { FlowState, Nodes } from '../diagnostics/errors.js';
import { vertexAreas, type Invariants } from '../diagnostics/invariants.js';
import { boundsOf, unionOf, type Bounds } from '../geometry/bounds.js';
import { sideLengths } from '../geometry/polygon.js';
import { copyMesh, type Mesh } from '../mesh/mesh.js';
import type { RegridCounts } from '../mesh/regrid.js';
import { readRemeshOptions } from '../remeshing/options.js';
import { interpolate } from '../mesh/sample.js';
import { scalesOf } from '../mesh/scales.js';
import { addScaled, concatenate, largestMagnitude } from '../numerics/arrays.js';
import { checkOptions, checkPoints } from '../numerics/checks.js';
import { patchOf, readPatches, type Contour } from '../patches/contour.js';
import { subdivided } from '../patches/nodes.js';
import { PatchSet } from '../patches/patch-set.js';
import type { Patch } from '../patches/patch.js';
import type { Wall } from '../walls/wall.js';
import { Flow, type FlowOptions, type FlowRecord } from './flow.js';
import { InducedField } from '../domain/induced-field.js';
import {
  readInput,
  simulationOptionNames,
  type Settings,
  type SimulationOptions,
  type Warn,
} from './options.js';
import { SmoothPart, type SmoothRecord } from './smooth-part.js';
import { Surroundings } from './surroundings.js';

interface Own extends SmoothRecord {
  settings: Settings;
  contours: readonly Contour[];
}

/** A jump in vorticity needs a step this much shorter than smooth vorticity does. */
const CONTOUR_HASTE = 2.5;
/** Times ν over a vortex's radius squared, the rate that keeps its area from growing over a tenth in a step. */
const VISCOUS_HASTE = 20;

/** A flow by the triangulated vortex method, with any sharp patches, viscosity, walls and free stream. */
export class Simulation extends Flow implements FlowState {
  private readonly settings: Settings;
  private readonly surroundings: Surroundings;
  private readonly smooth: SmoothPart;
  private patchSet: PatchSet;

  /** Copies its input, and starts at time 0. */
  constructor(options: SimulationOptions) {
    checkOptions('Simulation', options, simulationOptionNames);
    super(options);
    const warn: Warn = (kind, message) => this.warn(kind, message);
    const { mesh, tracers, settings } = readInput(options, warn);
    this.settings = settings;
    this.patchSet = PatchSet.of(
      readPatches(options.patches ?? []).map((contour) => subdivided(contour, settings.contours)),
    );
    const surroundings = (this.surroundings = new Surroundings(
      settings.walls,
      settings.freestream,
      this.summation,
    ));
    if (options.mesh) surroundings.checkMesh(options.mesh);
    surroundings.checkPatches(this.patchSet);
    this.smooth = new SmoothPart(settings, surroundings, options.threads, warn);
    const vertices = this.smooth.start(mesh);
    // Only now is the number of vertices known, since walls add some and remove others.
    if (options.remesh !== undefined)
      settings.remesh = readRemeshOptions(options.remesh, vertices.length / 2);

    const sharpest = largestMagnitude([
      ...this.patchSet.vorticity(this.patchSet.loops.points),
      ...this.patchSet.contours.map(({ jump }) => jump),
    ]);
    const spreading =
      settings.viscosity &&
      settings.viscosity / (scalesOf(this.smooth.at(vertices))?.length ?? Infinity) ** 2;
    this.chooseStep(
      largestMagnitude(mesh.vorticity) +
        CONTOUR_HASTE * sharpest +
        VISCOUS_HASTE * spreading +
        surroundings.fastestRate,
    );
    this.state = concatenate([
      this.smooth.withMargin(vertices, this.dt),
      surroundings.cleared('patches', this.patchSet.loops.points),
      surroundings.cleared('tracers', tracers),
    ]);
  }

  /** A copy of the mesh as it is now; empty in a flow that has none. */
  get mesh(): Mesh {
    return copyMesh(this.now.mesh);
  }

  /** A copy of the patches as they are now. Surgery may join and split them. */
  get patches(): Patch[] {
    return this.patchesAt(this.state).contours.map(patchOf);
  }

  /**
   * A number for each vertex that stays with it through remeshing, in ascending order.
   * The first mesh's vertices have their indices, and no number is used twice.
   */
  get vertexIds(): Uint32Array {
    return this.smooth.moving.ids.slice();
  }

  /** A copy of the walls, each body with the circulation that it has now. */
  get walls(): Wall[] {
    const { absorbed } = this.now;
    return this.settings.walls.map(({ points, fluid, circulation }, i) => ({
      points: points.slice(),
      fluid,
      circulation: fluid === 'outside' ? circulation + absorbed[i] : 0,
    }));
  }

  get bounds(): Bounds {
    return unionOf(
      [this.carriers(this.state), ...this.settings.walls.map(({ points }) => points)].map(boundsOf),
    );
  }

  /** How the mesh has been kept Delaunay so far. */
  get regrids(): RegridCounts {
    return { ...this.smooth.moving.counts };
  }

  /** The vertices, then the nodes of the contours. */
  nodes(): Nodes {
    const lengths = this.patchesAt(this.state).contours.map(({ points, radius }) =>
      sideLengths(points).map((length) => (length * radius) / 2),
    );
    return {
      points: this.carriers(this.state).slice(),
      weights: concatenate([vertexAreas(this.now.mesh), ...lengths]),
    };
  }

  /**
   * The velocity of the whole flow; on a wall, that of the fluid's side.
   * By default it is at the vertices, or without a mesh at the nodes of the contours.
   */
  velocity(targets: ArrayLike<number> = this.defaultTargets()): Float64Array {
    checkPoints('targets', targets);
    const { now, state } = this;
    const velocity = this.velocityOf(now, state, targets, new Float64Array(targets.length));
    this.surroundings.takeFluidSide(() => this.induced(now.mesh, state), now.absorbed, targets, velocity);
    return velocity;
  }

  /** The stream function ψ, with (u, v) = (∂ψ/∂y, −∂ψ/∂x), at the same default points as the velocity. */
  streamFunction(targets: ArrayLike<number> = this.defaultTargets()): Float64Array {
    checkPoints('targets', targets);
    const { mesh, absorbed } = this.now;
    return this.surroundings.streamFunction(this.induced(mesh, this.state), absorbed, targets);
  }

  /** The vorticity at any points: that of the patches, plus the mesh's by linear interpolation. */
  vorticity(targets: ArrayLike<number>): Float64Array {
    checkPoints('targets', targets);
    const values = interpolate(this.now.mesh, targets);
    addScaled(values, values, 1, this.patchesAt(this.state).vorticity(targets));
    return values;
  }

  /** The integrals of the vorticity. Only the energy takes account of walls. They cost about as much as a step. */
  invariants(): Invariants {
    const { mesh, absorbed } = this.now;
    const induced = this.induced(mesh, this.state);
    const invariants = induced.invariants();
    return {
      ...invariants,
      energy: invariants.energy + this.surroundings.energy(induced, absorbed, invariants),
    };
  }

  /** The force of the fluid on each wall, per unit of depth and density: x0, y0, x1, y1, … */
  forces(): Float64Array {
    if (!this.surroundings.walls) return new Float64Array(0);
    const velocity = this.velocity(this.state);
    this.smooth.constrain(velocity);
    const { mesh, absorbed } = this.now;
    const source = this.smooth.corrected(mesh);
    const inducedAfter = (time: number): InducedField => {
      const state = this.state.map((coordinate, i) => coordinate + time * velocity[i]);
      // Differencing in time magnifies the evaluator's error.
      return new InducedField({ ...source, points: this.vertices(state) }, this.patchesAt(state), {
        ...this.summation,
        tolerance: 1e-11,
      });
    };
    return Float64Array.from(this.surroundings.forces(inducedAfter, absorbed, 1e-4 * this.dt).flat());
  }

  /** @internal */
  record(): FlowRecord<Own> {
    return this.recordWith('Simulation', {
      settings: this.settings,
      ...this.smooth.record(),
      contours: this.patchesAt(this.state).contours,
    });
  }

  /** @internal */
  static revive(record: FlowRecord<Own>, options: FlowOptions): Simulation {
    const flow = new Simulation({ ...record.options, ...record.own.settings, ...options, patches: [] });
    flow.load(record);
    flow.smooth.load(record.own);
    flow.patchSet = PatchSet.of(record.own.contours);
    return flow;
  }

  /** @internal */
  protected open(dt: number): () => void {
    const { patchSet } = this;
    const undo = this.smooth.open(this.vertices(this.state), dt);
    return () => {
      undo();
      this.patchSet = patchSet;
    };
  }

  /** @internal */
  protected rate(state: Float64Array, out: Float64Array): void {
    if (state !== this.state) {
      this.surroundings.walls?.guard.confine(this.state, state);
      this.smooth.moving.moveTo(this.vertices(state));
    }
    this.velocityOf(
      { mesh: this.smooth.at(this.vertices(state)), absorbed: this.smooth.absorbed },
      state,
      state,
      out,
    );
    this.smooth.constrain(out);
  }

  /** @internal */
  protected settle(state: Float64Array, dt: number): Float64Array {
    this.surroundings.walls?.guard.confine(this.state, state);
    const tracers = state.subarray(this.carriers(state).length);
    const [vertices, patches] = [this.vertices(state), this.patchesAt(state)];
    this.patchSet = patches.maintained(this.settings.contours);
    const settled = this.smooth.settle(vertices, dt, this.time);
    // Diffusion changes the velocity between steps, which a multistep method must not extrapolate.
    if (settled === vertices && this.patchSet === patches && this.settings.viscosity === 0) return state;
    return concatenate([settled, this.surroundings.cleared(undefined, this.patchSet.loops.points), tracers]);
  }

  private get now(): ReturnType<SmoothPart['observed']> {
    return this.smooth.observed(this.vertices(this.state));
  }

  private velocityOf(
    { mesh, absorbed }: Simulation['now'],
    state: Float64Array,
    targets: ArrayLike<number>,
    out: Float64Array,
  ): Float64Array {
    this.surroundings.velocity(this.induced(mesh, state), absorbed, targets, out);
    this.smooth.addLocalVelocity(mesh, targets, out);
    return out;
  }

  private induced(mesh: Mesh, state: Float64Array): InducedField {
    return new InducedField(this.smooth.corrected(mesh), this.patchesAt(state), this.summation);
  }

  // A state holds the vertices, then the contours' nodes, then the tracers.

  private vertices(state: Float64Array): Float64Array {
    return state.subarray(0, this.smooth.length);
  }

  private carriers(state: Float64Array): Float64Array {
    return state.subarray(0, this.smooth.length + this.patchSet.loops.points.length);
  }

  private patchesAt(state: Float64Array): PatchSet {
    return this.patchSet.at(this.carriers(state).subarray(this.smooth.length));
  }

  private defaultTargets(): Float64Array {
    return this.smooth.length > 0
      ? this.vertices(this.state)
      : concatenate(this.patches.map((patch) => patch.points));
  }
}
