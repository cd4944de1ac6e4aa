import { checkField, samplerOf, type Field } from '../../fields/field.js';
import { boundsOf, centerOf } from '../../geometry/bounds.js';
import { loopsOf } from '../../geometry/loops.js';
import { polygonArea, subdividedPolygon } from '../../geometry/polygon.js';
import { readPolygon } from '../../geometry/read-polygon.js';
import { windingSum } from '../../geometry/winding.js';
import { concatenate, largestMagnitude } from '../../numerics/arrays.js';
import { checkOptions, checkPositive } from '../../numerics/checks.js';
import { PatchSet } from '../../patches/patch-set.js';
import { flowOptionNames, type FlowOptions } from '../../simulation/flow.js';
import { patchVelocity } from '../../summation/biot-savart/contours.js';
import { PlaneParticleFlow, type Blobs } from '../plane-flow.js';
import { pointVortex } from './kernels.js';
import { latticeIn } from './lattice.js';
import { BlobSums } from './sums.js';

/** Options of a {@link DesingularizedSimulation}. */
export interface DesingularizedOptions extends FlowOptions {
  /** The first vorticity, which is sampled on a square lattice. */
  field: Field;
  /** The lattice's spacing h. */
  spacing: number;
  /** A polygon round the vorticity, which then moves with the fluid. Default: the field's bounds. */
  support?: ArrayLike<number>;
}

const optionNames = ['field', 'spacing', 'support', ...flowOptionNames] as const;

interface Data {
  spacing: number;
  vorticity: Float64Array;
}

/**
 * Hou's desingularized point vortex method, with which Bless Ranero & Chacón Rebollo compare (§5.4). It subtracts
 * the vorticity at the target before it sums: u = Σ K·(ωⱼ − ω)·h² + ω·∫ K dA, over a polygon Ω round the particles.
 */
export class DesingularizedSimulation extends PlaneParticleFlow<Data> {
  /** @internal */
  static readonly fixedOptions = { owner: 'DesingularizedSimulation', names: optionNames };

  /** Starts at time 0. */
  constructor(options: DesingularizedOptions) {
    checkOptions('DesingularizedSimulation', options, optionNames);
    super(options);
    const { field } = options;
    checkField('field', field);
    const spacing = checkPositive('spacing', options.spacing);
    const [minX, minY, maxX, maxY] = field.bounds;
    const support = readPolygon(
      'support',
      options.support ?? [minX, minY, maxX, minY, maxX, maxY, minX, maxY],
    );
    const isInside = windingSum(loopsOf([support]), [1]);
    const nodes = latticeIn(
      boundsOf(support),
      spacing,
      centerOf(field.bounds).map((middle) => middle + spacing / 2),
    ).filter(({ x, y }) => isInside(x, y));
    const sample = samplerOf(field);
    const vorticity = Float64Array.from(nodes, ({ x, y }) => sample(x, y));
    this.begin(
      {
        points: concatenate([nodes.flatMap(({ x, y }) => [x, y]), subdividedPolygon(support, spacing)]),
        data: { spacing, vorticity },
      },
      options,
      2,
    );
    this.chooseStep(largestMagnitude(vorticity));
  }

  /** @internal */
  protected get kind(): string {
    return 'DesingularizedSimulation';
  }

  /** @internal */
  protected afterStep(): undefined {
    return undefined;
  }

  /** @internal */
  protected blobsAt(own: Float64Array): Blobs {
    const { spacing, vorticity } = this.data;
    return {
      kernel: pointVortex(),
      points: own.subarray(0, 2 * vorticity.length),
      circulations: vorticity.map((value) => value * spacing ** 2),
      weights: vorticity.map(() => spacing ** 2),
    };
  }

  /** @internal */
  protected override velocityAt(own: Float64Array, targets: ArrayLike<number>): Float64Array {
    const { kernel, points, weights } = this.blobsAt(own);
    const boundary = own.subarray(points.length);
    const ofRegion = patchVelocity(
      PatchSet.of([{ points: boundary, jump: 1, area: polygonArea(boundary), radius: 0 }]),
      targets,
      this.summation,
    );
    const ofLattice = BlobSums.of(kernel).velocity(points, weights, targets, this.summation);
    // The particles know their own vorticity; other targets need it interpolated.
    const known = points.every((coordinate, i) => coordinate === targets[i]) ? this.data.vorticity : [];
    const others = Array.from(targets).slice(2 * known.length);
    const vorticity = concatenate([known, others.length > 0 ? this.vorticityAt(own, others) : []]);
    return super
      .velocityAt(own, targets)
      .map((speed, i) => speed + vorticity[i >> 1] * (ofRegion[i] - ofLattice[i]));
  }
}
