import type { FlowState, Nodes } from '../diagnostics/errors.js';
import { circulationOf, vertexAreas, type Invariants } from '../diagnostics/invariants.js';
import { boundsOf, type Bounds } from '../geometry/bounds.js';
import { sideLengths } from '../geometry/polygon.js';
import { copyMesh, type Mesh } from '../mesh/mesh.js';
import { MovingMesh, type MovingMeshRecord, type RegridCounts } from '../mesh/moving-mesh.js';
import { Remesher } from '../mesh/remesh.js';
import { interpolate } from '../mesh/sample.js';
import { scalesOf } from '../mesh/scales.js';
import { addScaled, concatenate, largestMagnitude } from '../numerics/arrays.js';
import { checkOptions, checkPoints } from '../numerics/checks.js';
import { patchOf, readPatches, type Contour } from '../patches/contour.js';
import { subdivided } from '../patches/nodes.js';
import { PatchSet } from '../patches/patch-set.js';
import type { Patch } from '../patches/patch.js';
import { ThirdOrder } from '../velocity/third-order.js';
import { Flow, type FlowOptions, type FlowRecord } from './flow.js';
import { InducedField } from './induced-field.js';
import { readInput, simulationOptionNames, type Settings, type SimulationOptions } from './options.js';

interface Own {
  settings: Settings;
  circulation: number;
  mesh: MovingMeshRecord;
  contours: readonly Contour[];
}

/** A jump in vorticity needs a step this much shorter than smooth vorticity does. */
const CONTOUR_HASTE = 2.5;

/** A flow by the triangulated vortex method, with sharp patches if it has any. */
export class Simulation extends Flow implements FlowState {
  private readonly settings: Settings;
  private readonly moving: MovingMesh;
  private readonly saved: MovingMesh;
  private readonly thirdOrder?: ThirdOrder;
  private readonly remesher?: Remesher;
  private patchSet: PatchSet;
  /** The mesh's circulation at the start. */
  private circulation: number;

  /** Copies its input, and starts at time 0. */
  constructor(options: SimulationOptions) {
    checkOptions('Simulation', options, simulationOptionNames);
    super(options);
    const { mesh, tracers, settings } = readInput(options, (kind, message) => this.warn(kind, message));
    this.settings = settings;
    this.moving = new MovingMesh(settings.regrid);
    this.saved = new MovingMesh(settings.regrid);
    if (settings.order === 3) this.thirdOrder = new ThirdOrder(options.threads);
    if (settings.remesh) this.remesher = new Remesher(settings.remesh, options.threads);
    this.patchSet = PatchSet.of(
      readPatches(options.patches ?? []).map((contour) => subdivided(contour, settings.contours)),
    );

    const sharpest = largestMagnitude([
      ...this.patchSet.vorticity(this.patchSet.loops.points),
      ...this.patchSet.contours.map(({ jump }) => jump),
    ]);
    this.begin(
      concatenate([mesh.points, this.patchSet.loops.points, tracers]),
      largestMagnitude(mesh.vorticity) + CONTOUR_HASTE * sharpest,
    );
    this.moving.start(this.state.subarray(0, mesh.points.length), mesh);
    this.circulation = circulationOf(this.corrected(this.vertices(this.state)));
  }

  /** A copy of the mesh as it is now; empty in a flow of patches alone. */
  get mesh(): Mesh {
    return copyMesh(this.meshAt(this.state));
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
    return this.moving.ids.slice();
  }

  get bounds(): Bounds {
    return boundsOf(this.carriers(this.state));
  }

  /** How the mesh has been kept Delaunay so far. */
  get regrids(): RegridCounts {
    return { ...this.moving.counts };
  }

  /** The vertices, then the nodes of the contours. */
  nodes(): Nodes {
    const lengths = this.patchesAt(this.state).contours.map(({ points, radius }) =>
      sideLengths(points).map((length) => (length * radius) / 2),
    );
    return {
      points: this.carriers(this.state).slice(),
      weights: concatenate([vertexAreas(this.meshAt(this.state)), ...lengths]),
    };
  }

  /** The velocity of the whole flow. By default it is at the vertices, or without a mesh at the nodes of the contours. */
  velocity(targets: ArrayLike<number> = this.defaultTargets()): Float64Array {
    checkPoints('targets', targets);
    return this.velocityAt(this.state, targets, new Float64Array(targets.length));
  }

  /** The stream function ψ, with (u, v) = (∂ψ/∂y, −∂ψ/∂x), at the same default points as the velocity. */
  streamFunction(targets: ArrayLike<number> = this.defaultTargets()): Float64Array {
    checkPoints('targets', targets);
    return this.fieldAt(this.state).streamFunction(targets);
  }

  /** The vorticity at any points: that of the patches, plus the mesh's by linear interpolation. */
  vorticity(targets: ArrayLike<number>): Float64Array {
    checkPoints('targets', targets);
    const values = interpolate(this.meshAt(this.state), targets);
    addScaled(values, values, 1, this.patchesAt(this.state).vorticity(targets));
    return values;
  }

  /** The conserved integrals. They cost about as much as a step. */
  invariants(): Invariants {
    return this.fieldAt(this.state).invariants();
  }

  /** @internal */
  record(): FlowRecord<Own> {
    const { settings, circulation } = this;
    return this.recordWith('Simulation', {
      settings,
      circulation,
      mesh: this.moving.record(),
      contours: this.patchesAt(this.state).contours,
    });
  }

  /** @internal */
  static revive(record: FlowRecord<Own>, options: FlowOptions): Simulation {
    const { settings, circulation, mesh, contours } = record.own;
    const flow = new Simulation({ ...record.options, ...settings, ...options, patches: [] });
    flow.load(record);
    flow.moving.load(mesh);
    flow.patchSet = PatchSet.of(contours);
    flow.circulation = circulation;
    return flow;
  }

  /** @internal */
  protected open(): () => void {
    const { patchSet } = this;
    this.saved.copyFrom(this.moving);
    return () => {
      this.moving.copyFrom(this.saved);
      this.patchSet = patchSet;
    };
  }

  /** @internal */
  protected rate(state: Float64Array, out: Float64Array): void {
    if (state !== this.state) this.moving.moveTo(this.vertices(state));
    this.velocityAt(state, state, out);
    this.moving.tieDuplicates(out);
  }

  /** @internal */
  protected settle(state: Float64Array): Float64Array {
    const tracers = state.subarray(this.carriers(state).length);
    const [vertices, patches] = [this.vertices(state), this.patchesAt(state)];
    this.moving.moveTo(vertices);
    this.patchSet = patches.maintained(this.settings.contours);
    const remeshed = this.remeshed(vertices);
    return remeshed === vertices && this.patchSet === patches
      ? state
      : concatenate([remeshed, this.patchSet.loops.points, tracers]);
  }

  private remeshed(vertices: Float64Array): Float64Array {
    const scales = this.remesher && scalesOf(this.moving.at(vertices));
    if (!this.remesher || !scales) return vertices;
    const plan = this.remesher.plan(
      this.moving,
      this.saved.delaunay.topology,
      vertices,
      scales,
      this.circulation - circulationOf(this.corrected(vertices)),
    );
    if (plan.unmet) {
      const { tolerance, maxVertices } = this.remesher.options;
      this.warn(
        'maxVertices',
        `The mesh has reached maxVertices = ${maxVertices} after time ${this.time}, so the remeshing tolerance of ${tolerance} is no longer met. Vertices now go where they matter most.`,
      );
    }
    return this.moving.edit(vertices, plan);
  }

  private velocityAt(state: Float64Array, targets: ArrayLike<number>, out: Float64Array): Float64Array {
    const field = this.fieldAt(state);
    field.velocity(targets, out);
    if (this.thirdOrder && field.mesh.points.every((coordinate, i) => coordinate === targets[i]))
      this.thirdOrder.addLocalVelocity(field.mesh, out);
    return out;
  }

  private fieldAt(state: Float64Array): InducedField {
    return new InducedField(this.corrected(this.vertices(state)), this.patchesAt(state), this.accuracy);
  }

  /** The mesh that induces the velocity. */
  private corrected(vertices: Float64Array): Mesh {
    const mesh = this.moving.at(vertices);
    return this.thirdOrder?.corrected(mesh) ?? mesh;
  }

  // A state holds the vertices, then the contours' nodes, then the tracers.

  private vertices(state: Float64Array): Float64Array {
    return state.subarray(0, 2 * this.moving.vorticity.length);
  }

  private carriers(state: Float64Array): Float64Array {
    return state.subarray(0, 2 * (this.moving.vorticity.length + this.patchSet.loops.next.length));
  }

  private defaultTargets(): Float64Array {
    const vertices = this.vertices(this.state);
    return vertices.length > 0 ? vertices : concatenate(this.patches.map((patch) => patch.points));
  }

  private meshAt(state: Float64Array): Mesh {
    return this.moving.at(this.vertices(state));
  }

  private patchesAt(state: Float64Array): PatchSet {
    return this.patchSet.at(this.carriers(state).subarray(2 * this.moving.vorticity.length));
  }
}
