import type { Invariants } from '../diagnostics/invariants.js';
import type { Periodicity } from '../geometry/periodicity.js';
import type { Vector } from '../geometry/placement.js';
import type { Green } from '../green/green.js';
import { addScaled } from '../numerics/arrays.js';
import type { SumSettings } from '../wasm/sum-options.js';
import type { Domain, Fluid, NodalFlow, Region, Sources } from './domain.js';
import type { FreeStream } from './free-stream.js';
import { forcePotential, lessKineticEnergy, realParts, vertexFlowOf } from './pressure/head-potential.js';
import { addHydrostatic } from './pressure/hydrostatic.js';

const WHOLE_PLANE: Region = {
  isBounded: false,
  at: () => WHOLE_PLANE,
  isCovered: () => false,
  isClear: () => true,
  confine() {},
  cleared: (points) => new Float64Array(points),
  admits: () => true,
  checkPatches() {},
  checkMesh() {},
  fitted: (mesh) => ({ mesh }),
  onMesh: (targets) => targets,
};

/** A = dU/dt + drag·U. The pressure that drives the stream has the gradient −A. */
export function drivingAccelerationOf(stream: FreeStream, time: number, { drag }: Fluid): Vector {
  const velocity = stream.at(time);
  return stream.accelerationAt(time).map((rate, k) => rate + drag * velocity[k]) as Vector;
}

/** A domain without walls: a Green's function, and a uniform stream. */
export class Plane implements Domain {
  readonly region = WHOLE_PLANE;
  readonly periodicity?: Periodicity;

  constructor(
    readonly green: Green,
    readonly stream: FreeStream,
    private readonly summation: SumSettings,
  ) {
    this.periodicity = green.periodicity;
  }

  fastestRateAt(): number {
    return 0;
  }

  velocityInFluid(
    sources: Sources,
    targets: ArrayLike<number>,
    out: Float64Array,
    strain?: Float64Array,
    _onSheet?: unknown,
    inducedStream?: Float64Array,
  ): Float64Array {
    const [u, v] = this.streamIn(sources);
    this.green.bind(sources).velocity(targets, out, strain, inducedStream);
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
    const [u, v] = this.streamIn(sources);
    return this.green
      .bind(sources)
      .streamFunction(targets)
      .map((value, i) => value + u * targets[2 * i + 1] - v * targets[2 * i]);
  }

  pressure(flow: NodalFlow, fluid: Fluid, targets: ArrayLike<number>): Float64Array {
    const { sources } = flow;
    const head = forcePotential(this, flow, vertexFlowOf(this, flow, fluid), targets, this.summation);
    addScaled(head, head, 1, realParts(this.drivingPotential(sources.time, fluid, targets)));
    addHydrostatic(head, flow.mesh, fluid, targets);
    return lessKineticEnergy(head, this.farHead(sources), this.velocity(sources, targets));
  }

  invariants(sources: Sources): Invariants {
    return this.green.bind(sources).invariants();
  }

  wallSheet(): Float64Array {
    return new Float64Array(0);
  }

  potentialSheet(): Float64Array {
    return new Float64Array(0);
  }

  kuttaCirculations(): [] {
    return [];
  }

  loads(): [] {
    return [];
  }

  /** The uniform part of the velocity. In a strip, circulation that has left downstream still acts, as a vortex sheet at infinity. */
  streamIn({ time, outflow = 0 }: Sources): Vector {
    const { stream, periodicity } = this;
    const [u, v] = stream.at(time);
    return periodicity && outflow
      ? [u + (Math.sign(stream.mean[1]) * outflow * periodicity.inverses[0]) / 2, v]
      : [u, v];
  }

  /** The Bernoulli head where no force has a potential. */
  farHead(sources: Sources): number {
    return Math.hypot(...this.stream.at(sources.time)) ** 2 / 2 + this.green.farHead(sources);
  }

  /** The complex potential −Ā·z of the pressure that drives the stream. */
  drivingPotential(time: number, fluid: Fluid, targets: ArrayLike<number>): Float64Array {
    const [x, y] = drivingAccelerationOf(this.stream, time, fluid);
    return new Float64Array(targets.length).map((_, i) =>
      i & 1 ? y * targets[i - 1] - x * targets[i] : -x * targets[i] - y * targets[i + 1],
    );
  }
}
