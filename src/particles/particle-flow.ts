import { concatenate } from '../numerics/arrays.js';
import { checkPoints } from '../numerics/checks.js';
import { Flow, type FlowOptions, type FlowRecord } from '../simulation/flow.js';

/** The coordinates of a flow's particles, with the rest of what it knows about them. */
export interface Particles<Data> {
  points: Float64Array;
  data: Data;
}

/**
 * What the particle methods share. All that a method knows, apart from coordinates, is one value of plain
 * data that is replaced and never changed, so that a step can be undone and a checkpoint written.
 */
export abstract class ParticleFlow<Data = unknown> extends Flow {
  /** @internal */
  protected data!: Data;

  /** The name of the class in checkpoints. @internal */
  protected abstract get kind(): string;

  /** @internal */
  static revive(this: { prototype: object }, record: FlowRecord, options: FlowOptions): Flow {
    // A method has no fields of its own, so its constructor, which makes the first particles, can be passed over.
    const flow: ParticleFlow = Reflect.construct(
      ParticleFlow,
      [{ ...record.options, ...options }],
      this as never,
    );
    flow.load(record);
    flow.data = record.own;
    return flow;
  }

  /** @internal */
  record(): FlowRecord<Data> {
    return this.recordWith(this.kind, this.data);
  }

  /** @internal */
  protected begin({ points, data }: Particles<Data>, { tracers = [] }: FlowOptions, dimension: 2 | 3): void {
    checkPoints('tracers', tracers, dimension);
    this.data = data;
    this.state = concatenate([points, tracers]);
  }

  /** A state without its tracers. @internal */
  protected own(state: Float64Array = this.state): Float64Array {
    return state.subarray(0, state.length - this.tracerLength);
  }

  /** The particles after a step, if any have come or gone. @internal */
  protected abstract renewed(points: Float64Array): Particles<Data> | undefined;

  /** @internal */
  protected open(): () => void {
    const { data } = this;
    return () => void (this.data = data);
  }

  /** @internal */
  protected settle(state: Float64Array): Float64Array {
    const own = this.own(state);
    const renewed = this.renewed(own);
    if (!renewed) return state;
    this.data = renewed.data;
    return concatenate([renewed.points, state.subarray(own.length)]);
  }
}
