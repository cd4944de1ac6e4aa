import { streamIntegral } from '../diagnostics/energy.js';
import type { FlowState, Nodes } from '../diagnostics/errors.js';
import { meshMoments, vertexAreas, type Invariants } from '../diagnostics/invariants.js';
import { boundsOf, type Bounds } from '../geometry/bounds.js';
import { checkMesh, copyMesh, type Mesh } from '../mesh/mesh.js';
import { checkRegrid, MovingMesh, type Regrid, type RegridCounts } from '../mesh/moving-mesh.js';
import { interpolate } from '../mesh/sample.js';
import { concatenate, largestMagnitude } from '../numerics/arrays.js';
import { checkOptions, checkPoints } from '../numerics/checks.js';
import { fastStream, fastVelocity, triangleSources } from '../velocity/fast.js';
import { Flow, flowOptionNames, type FlowOptions } from './flow.js';

/** Options of a {@link Simulation}. */
export interface SimulationOptions extends FlowOptions {
  /** The vorticity. Its vertices move with the fluid and keep their values. */
  mesh: Mesh;
  /** Default `'always'`. The other choices exist for comparison. */
  regrid?: Regrid;
}

/** A flow by the triangulated vortex method. */
export class Simulation extends Flow implements FlowState {
  private readonly moving: MovingMesh;
  private readonly saved: MovingMesh;

  /** Copies its input, and starts at time 0. */
  constructor(options: SimulationOptions) {
    checkOptions('Simulation', options, ['mesh', 'regrid', ...flowOptionNames]);
    super(options);
    const { mesh, regrid = 'always', tracers = [] } = options;
    checkMesh(mesh);
    checkPoints('tracers', tracers);
    this.moving = new MovingMesh(checkRegrid(regrid));
    this.saved = new MovingMesh(regrid);
    this.begin(concatenate([mesh.points, tracers]), largestMagnitude(mesh.vorticity));
    this.moving.start(this.state.subarray(0, mesh.points.length), mesh);
  }

  /** A copy of the mesh as it is now. */
  get mesh(): Mesh {
    return copyMesh(this.meshAt(this.state));
  }

  get bounds(): Bounds {
    return boundsOf(this.vertices(this.state));
  }

  /** How the mesh has been kept Delaunay so far. */
  get regrids(): RegridCounts {
    return { ...this.moving.counts };
  }

  nodes(): Nodes {
    const mesh = this.meshAt(this.state);
    return { points: mesh.points.slice(), weights: vertexAreas(mesh) };
  }

  /** The velocity of the whole flow, at the vertices by default. */
  velocity(targets: ArrayLike<number> = this.vertices(this.state)): Float64Array {
    checkPoints('targets', targets);
    return fastVelocity(triangleSources(this.meshAt(this.state), true), targets, this.accuracy);
  }

  /** The stream function ψ, with (u, v) = (∂ψ/∂y, −∂ψ/∂x), at the vertices by default. */
  streamFunction(targets: ArrayLike<number> = this.vertices(this.state)): Float64Array {
    checkPoints('targets', targets);
    return fastStream(triangleSources(this.meshAt(this.state), true), targets, this.accuracy);
  }

  vorticity(targets: ArrayLike<number>): Float64Array {
    checkPoints('targets', targets);
    return interpolate(this.meshAt(this.state), targets);
  }

  /** The conserved integrals. They cost about as much as three velocity evaluations. */
  invariants(): Invariants {
    const { mesh } = this;
    return { ...meshMoments(mesh), energy: streamIntegral(mesh, this) / 2 };
  }

  /** @internal */
  protected open(): () => void {
    this.saved.copyFrom(this.moving);
    return () => this.moving.copyFrom(this.saved);
  }

  /** @internal */
  protected rate(state: Float64Array, out: Float64Array): void {
    if (state !== this.state) this.moving.moveTo(this.vertices(state));
    fastVelocity(triangleSources(this.meshAt(state), true), state, this.accuracy, out);
    this.moving.tieDuplicates(out);
  }

  /** @internal */
  protected settle(state: Float64Array): Float64Array {
    this.moving.moveTo(this.vertices(state));
    return state;
  }

  private vertices(state: Float64Array): Float64Array {
    return state.subarray(0, 2 * this.moving.vorticity.length);
  }

  private meshAt(state: Float64Array): Mesh {
    return this.moving.at(this.vertices(state));
  }
}
