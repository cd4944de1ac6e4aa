import type { Invariants } from '../diagnostics/invariants.js';
import type { Vector } from '../geometry/placement.js';
import type { SumSettings } from '../wasm/sum-options.js';
import type { Domain, Region, Sources } from './domain.js';
import { InducedField } from './induced-field.js';

const WHOLE_PLANE: Region = {
  isBounded: false,
  isClear: () => true,
  confine() {},
  cleared: (points) => new Float64Array(points),
  checkPoints() {},
  checkPatches() {},
  checkMesh() {},
  fitted: (mesh) => ({ mesh }),
  onMesh: (targets) => targets,
};

/** The plane without walls, with a uniform stream far away. */
export class FreePlane implements Domain {
  readonly region = WHOLE_PLANE;
  readonly fastestRate = 0;

  constructor(
    private readonly freestream: Vector,
    private readonly summation: SumSettings,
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

  invariants(sources: Sources): Invariants {
    return this.induced(sources).invariants();
  }

  unwantedSheet(): Float64Array {
    return new Float64Array(0);
  }

  kuttaCirculations(): [] {
    return [];
  }

  loads(): [] {
    return [];
  }

  private induced({ mesh, patches }: Sources): InducedField {
    return new InducedField(mesh, patches, this.summation);
  }
}
