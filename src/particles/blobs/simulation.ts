import { checkField, samplerOf, type Field } from '../../fields/field.js';
import { boundsOf, centerOf, padded } from '../../geometry/bounds.js';
import { largestMagnitude } from '../../numerics/arrays.js';
import {
  checkBetween,
  checkChoice,
  checkInteger,
  checkOptions,
  checkPoints,
  checkPositive,
  checkValues,
} from '../../numerics/checks.js';
import { flowOptionNames, type FlowOptions } from '../../simulation/flow.js';
import type { Particles } from '../particle-flow.js';
import { PlaneParticleFlow, type Blobs } from '../plane-flow.js';
import { bealeMajda, checkBlobKernel, type BlobKernel } from './kernels.js';
import { latticeIn } from './lattice.js';
import { BlobSums } from './sums.js';

/** When and how blobs are put back on their lattice. Give `every` or `growth`. */
export interface RezoneOptions {
  /** The number of steps between rezonings, which is Beale & Majda's rule. */
  every?: number;
  /**
   * Nordmark's rule: the blobs are rezoned when their error in their own vorticity has grown by this factor η, such as 1.25.
   */
  growth?: number;
  /**
   * The version of Nordmark's rezoning. Version 2 carries a lattice of half the spacing along, and takes the new
   * values from it. Default 1.
   */
  version?: 1 | 2;
  /** New blobs below this fraction of the largest are left out. Default 1e-6. */
  threshold?: number;
}

/** Options of a {@link BlobSimulation}. Give `field`, or `points` and `circulations`. */
export interface BlobOptions extends FlowOptions {
  /** The first vorticity, which is sampled on a square lattice. */
  field?: Field;
  /** The lattice's spacing h; for given points, their typical spacing. */
  spacing: number;
  /** Whether the middle of the field's bounds is between four blobs, and not at one. Default false. */
  staggered?: boolean;
  /** The positions of your own blobs: x0, y0, x1, y1, … */
  points?: ArrayLike<number>;
  /** The circulation of each blob in `points`. */
  circulations?: ArrayLike<number>;
  /** The smoothing kernel. Default: `bealeMajda(4, 2 * spacing)`. */
  kernel?: BlobKernel;
  /** When and how the blobs are put back on their lattice. By default the blobs are never rezoned. */
  rezone?: RezoneOptions;
}

const optionNames = [
  'field',
  'spacing',
  'staggered',
  'points',
  'circulations',
  'kernel',
  'rezone',
  ...flowOptionNames,
] as const;

interface Data {
  kernel: BlobKernel;
  spacing: number;
  origin: number[];
  rezone?: RezoneOptions;
  /** ω·h² of the blobs, and then of the passive points of the finer lattice. */
  circulations: Float64Array;
  activeCount: number;
  /** The vorticity error just after the last rezoning, the steps since, and the rezonings so far. */
  firstError: number;
  age: number;
  rezonings: number;
}

type Node = ReturnType<typeof latticeIn>[number];

/** Lattice points at which the field is below this fraction of its peak get no blob. */
const NEGLIGIBLE = 1e-14;
/** A new lattice reaches this many spacings past the old blobs. */
const MARGIN = 2;

function readRezone(rezone: RezoneOptions, kernel: BlobKernel): RezoneOptions {
  checkOptions('rezone', rezone, ['every', 'growth', 'version', 'threshold']);
  const { every, growth, version = 1, threshold = 1e-6 } = rezone;
  if (kernel.type === 'point')
    throw new RangeError('Point vortices have no smooth vorticity to rezone. Use a blob kernel.');
  if ((every === undefined) === (growth === undefined))
    throw new TypeError('rezone needs either every or growth.');
  const when =
    every === undefined
      ? { growth: checkBetween('rezone.growth', growth, 1, 1e6) }
      : { every: checkInteger('rezone.every', every, 1, 1e9) };
  return {
    ...when,
    version: checkChoice('rezone.version', version, [1, 2] as const),
    threshold: checkBetween('rezone.threshold', threshold, 0, 0.1),
  };
}

/**
 * The vortex blob method: blobs move with the fluid and keep their circulations.
 *
 * @example
 * ```ts
 * import { perlman, velocityError } from 'trivortex';
 * import { bealeMajda, BlobSimulation } from 'trivortex/particles';
 *
 * const field = perlman();
 * const flow = new BlobSimulation({ field, spacing: 0.1, kernel: bealeMajda(4, 0.2) });
 * flow.advanceTo(2);
 * console.log(velocityError(flow, field).linf);
 * ```
 */
export class BlobSimulation extends PlaneParticleFlow<Data> {
  /** @internal */
  static readonly fixedOptions = { owner: 'BlobSimulation', names: optionNames };

  /** Starts at time 0. */
  constructor(options: BlobOptions) {
    checkOptions('BlobSimulation', options, optionNames);
    super(options);
    const { field, points, circulations, staggered = false } = options;
    const spacing = checkPositive('spacing', options.spacing);
    const kernel = checkBlobKernel(options.kernel ?? bealeMajda(4, 2 * spacing));
    const rezone = options.rezone && readRezone(options.rezone, kernel);
    if (field ? (points ?? circulations) : rezone?.version === 2)
      throw new TypeError(
        'Give a field, or else points and circulations. Rezoning of version 2 needs a field.',
      );
    const shift = checkChoice('staggered', staggered, [true, false]) ? spacing / 2 : 0;
    const data = {
      kernel,
      spacing,
      origin: [0, 0],
      rezone,
      circulations: new Float64Array(0),
      activeCount: 0,
      firstError: 0,
      age: 0,
      rezonings: 0,
    };
    if (field) {
      checkField('field', field);
      data.origin = centerOf(field.bounds).map((middle) => middle + shift);
      const sample = samplerOf(field);
      const nodes = this.nodesIn(field.bounds, data);
      this.begin(
        this.placed(
          nodes,
          nodes.map(({ x, y }) => sample(x, y)),
          NEGLIGIBLE,
          data,
        ),
        options,
        2,
      );
    } else {
      const activeCount = checkPoints('points (or field)', points as ArrayLike<number>);
      checkValues('circulations', circulations as ArrayLike<number>, activeCount, 'one a point');
      this.begin(
        this.measured(new Float64Array(points ?? []), {
          ...data,
          activeCount,
          circulations: new Float64Array(circulations ?? []),
        }),
        options,
        2,
      );
    }
    this.chooseStep(
      largestMagnitude(this.data.circulations) / Math.max(spacing ** 2, field ? 0 : kernel.delta ** 2),
    );
  }

  /** How often the blobs have been rezoned. */
  get rezonings(): number {
    return this.data.rezonings;
  }

  /** @internal */
  protected get kind(): string {
    return 'BlobSimulation';
  }

  /** @internal */
  protected blobsAt(
    own: Float64Array,
    { kernel, circulations, activeCount, spacing }: Data = this.data,
  ): Blobs {
    return {
      kernel,
      points: own.subarray(0, 2 * activeCount),
      circulations: circulations.subarray(0, activeCount),
      weights: new Float64Array(activeCount).fill(spacing ** 2),
    };
  }

  /** @internal */
  protected afterStep(own: Float64Array): Particles<Data> | undefined {
    const data = (this.data = { ...this.data, age: this.data.age + 1 });
    const { rezone, kernel, spacing, circulations } = data;
    if (!rezone || own.length === 0) return undefined;
    if (
      rezone.growth
        ? this.errorOf(own, data) <= rezone.growth * data.firstError
        : data.age < (rezone.every as number)
    )
      return undefined;

    // With δ ∝ √h, the finer lattice has blobs narrower by √2, each of a quarter of the area.
    const isFine = rezone.version === 2;
    const nodes = this.nodesIn(padded(boundsOf(own), MARGIN * spacing), data);
    const sums = BlobSums.of(isFine ? { ...kernel, delta: kernel.delta / Math.SQRT2 } : kernel);
    const values = sums.vorticity(
      own,
      circulations.map((value) => (isFine ? value / 4 : value)),
      nodes.flatMap(({ x, y }) => [x, y]),
      this.tightSummation,
    );
    return this.placed(nodes, values, rezone.threshold as number, {
      ...data,
      age: 0,
      rezonings: data.rezonings + 1,
    });
  }

  /** The error that triggers rezoning may be far below the velocity's tolerance. */
  private get tightSummation(): typeof this.summation {
    return { ...this.summation, tolerance: Math.min(this.summation.tolerance, 1e-9) };
  }

  private nodesIn(bounds: Field['bounds'], { spacing, origin, rezone }: Data): Node[] {
    return rezone?.version === 2
      ? latticeIn(bounds, spacing / 2, origin)
      : latticeIn(bounds, spacing, origin).map((node) => ({ ...node, isEven: true }));
  }

  private placed(
    nodes: Node[],
    vorticity: ArrayLike<number>,
    threshold: number,
    data: Data,
  ): Particles<Data> {
    const least = threshold * largestMagnitude(vorticity);
    const kept = [...nodes.keys()].filter((i) => Math.abs(vorticity[i]) > least);
    const active = kept.filter((i) => nodes[i].isEven);
    const all = [...active, ...kept.filter((i) => !nodes[i].isEven)];
    const circulations = Float64Array.from(all, (i) => vorticity[i] * data.spacing ** 2);
    return this.measured(Float64Array.from(all.flatMap((i) => [nodes[i].x, nodes[i].y])), {
      ...data,
      circulations,
      activeCount: active.length,
    });
  }

  private measured(points: Float64Array, data: Data): Particles<Data> {
    return { points, data: data.rezone?.growth ? { ...data, firstError: this.errorOf(points, data) } : data };
  }

  /** How far the blobs' summed vorticity is from the values that they carry, in the L2 norm. */
  private errorOf(own: Float64Array, data: Data): number {
    const { kernel, points, circulations, weights } = this.blobsAt(own, data);
    const summed = BlobSums.of(kernel).vorticity(points, circulations, points, this.tightSummation);
    return Math.sqrt(
      summed.reduce((squares, value, i) => squares + (value * weights[i] - circulations[i]) ** 2, 0),
    );
  }
}
