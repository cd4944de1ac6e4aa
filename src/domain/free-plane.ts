import type { Stream } from '../diagnostics/energy.js';
import type { Invariants } from '../diagnostics/invariants.js';
import type { Periodicity } from '../geometry/periodicity.js';
import type { Vector } from '../geometry/placement.js';
import type { SumSettings } from '../wasm/sum-options.js';
import type { Domain, NodalFlow, Region, Sources } from './domain.js';
import { forcePotential, lessKineticEnergy, vertexFlowOf } from './head-potential.js';
import { InducedField } from './induced-field.js';

const WHOLE_PLANE: Region = {
  isBounded: false,
  isClear: () => true,
  confine() {},
  cleared: (points) => new Float64Array(points),
  admits: () => true,
  checkPatches() {},
  checkMesh() {},
  fitted: (mesh) => ({ mesh }),
  onMesh: (targets) => targets,
};

/** The flow that the vorticity induces at one instant. */
export interface Induced extends Stream {
  velocity(targets: ArrayLike<number>, out?: Float64Array, strain?: Float64Array): Float64Array;
  invariants(): Invariants;
}

/** The plane without walls, with a uniform stream far away. */
export class FreePlane implements Domain {
  readonly region = WHOLE_PLANE;
  readonly fastestRate = 0;
  declare readonly periodicity?: Periodicity;

  constructor(
    private readonly freestream: Vector,
    protected readonly summation: SumSettings,
  ) {}

  velocityInFluid(
    sources: Sources,
    targets: ArrayLike<number>,
    out: Float64Array,
    strain?: Float64Array,
  ): Float64Array {
    const [u, v] = this.freestream;
    this.induced(sources).velocity(targets, out, strain);
    for (let i = 0; (u !== 0 || v !== 0) && i < out.length; i += 2) {
      out[i] += u;
      out[i + 1] += v;
    }
    return out;
  }

  velocity(sources: Sources, targets: ArrayLike<number>): Float64Array {
    return this.velocityInFluid(sources, targets, new Float64Array(targets.length));
  }

  streamFunction(sources: Sources, targets: ArrayLike<number>): Float64Array {
    const [u, v] = this.freestream;
    return this.induced(sources)
      .streamFunction(targets)
      .map((value, i) => value + u * targets[2 * i + 1] - v * targets[2 * i]);
  }

  pressure(flow: NodalFlow, _viscosity: number, targets: ArrayLike<number>): Float64Array {
    const { sources } = flow;
    const head = forcePotential(this, flow, vertexFlowOf(this, flow), targets, this.summation);
    return lessKineticEnergy(head, this.farHead(sources), this.velocity(sources, targets));
  }

  invariants(sources: Sources): Invariants {
    return this.induced(sources).invariants();
  }

  wallSheet(): Float64Array {
    return new Float64Array(0);
  }

  kuttaCirculations(): [] {
    return [];
  }

  loads(): [] {
    return [];
  }

  /** The Bernoulli head where the force u × ω has no potential. */
  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- a periodic plane needs them
  protected farHead(_sources: Sources): number {
    return Math.hypot(...this.freestream) ** 2 / 2;
  }

  protected induced({ mesh, patches }: Sources): Induced {
    return new InducedField(mesh, patches, this.summation);
  }
}
