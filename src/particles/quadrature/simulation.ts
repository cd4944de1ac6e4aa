import { checkField, samplerOf, type Field } from '../../fields/field.js';
import { extentOf, padded } from '../../geometry/bounds.js';
import { largestMagnitude } from '../../numerics/arrays.js';
import { checkBetween, checkOptions, checkPoints, checkValues, roundedTime } from '../../numerics/checks.js';
import { flowOptionNames, type FlowOptions } from '../../simulation/flow.js';
import { pointVortex } from '../blobs/kernels.js';
import { BlobSums } from '../blobs/sums.js';
import { PlaneParticleFlow, type Blobs } from '../plane-flow.js';
import { checkOrder, termCount } from './basis.js';
import { cellsNear, cellsOf, levelFor, type Cell } from './cells.js';
import { correctorOf, type Corrector } from './local-correction.js';
import { adaptiveRandomGrid } from './random-grid.js';
import { fillSmoothWeights, OVERSAMPLING } from './rules.js';

/** Options of a {@link QuadratureSimulation}. Give `field` with `count` or `points`, or else `points` and `vorticity`. */
export interface QuadratureOptions extends FlowOptions {
  /** The first vorticity, which is sampled at the points. */
  field?: Field;
  /** The number of points of an {@link adaptiveRandomGrid}, which reaches a fifth of the field's extent past its bounds. */
  count?: number;
  /** Your own points: x0, y0, x1, y1, … They must reach out to where the vorticity is zero. */
  points?: ArrayLike<number>;
  /** The vorticity at each of `points`. */
  vorticity?: ArrayLike<number>;
  /** The orders q_g of the smooth rule and q_l of the local corrections. Default `[2, 2]`. Higher ones need thousands of points to be stable. */
  orders?: [smooth: number, singular: number];
  /** The width of the corrected region, in cells. Default 1. */
  radius?: number;
}

const optionNames = [
  'field',
  'count',
  'points',
  'vorticity',
  'orders',
  'radius',
  ...flowOptionNames,
] as const;

interface Data {
  vorticity: Float64Array;
  orders: number[];
  radius: number;
  /** ∫ω dA and ∫|ω| dA at the start. */
  circulation: number;
  strength: number;
}

/** Cells worse than this are merged, as the flow can leave a cell's points nearly on a line. */
const MAX_CONDITION = 30;
/** The cells at the boundary extrapolate, so they must hold no vorticity. Without this margin, long runs are unstable. */
const MARGIN = 0.2;
/** A drift in circulation of this fraction of ∫|ω| dA earns a warning. */
const NOTABLE_DRIFT = 0.2;

function gridRound(field: Field, count: number): Float64Array {
  return adaptiveRandomGrid(field, { count, bounds: padded(field.bounds, MARGIN * extentOf(field.bounds)) });
}

/**
 * The vortex method of Strain 2000. At every stage it builds a new quadrature rule on the points, sums them
 * as point vortices, and corrects the weights near each target for the singularity.
 */
export class QuadratureSimulation extends PlaneParticleFlow<Data> {
  /** @internal */
  static readonly fixedOptions = { owner: 'QuadratureSimulation', names: optionNames };

  /** Starts at time 0. */
  constructor(options: QuadratureOptions) {
    checkOptions('QuadratureSimulation', options, optionNames);
    super(options);
    const { field, count, orders = [2, 2], radius = 1 } = options;
    if (!field === !options.vorticity || (count === undefined) === !options.points)
      throw new TypeError('Give field with count or points, or else points and vorticity.');
    if (field) checkField('field', field);
    const points = options.points ?? gridRound(field as Field, count as number);
    const total = checkPoints('points', points);
    const sample = field && samplerOf(field);
    const vorticity =
      options.vorticity ??
      Array.from({ length: total }, (_, i) => sample?.(points[2 * i], points[2 * i + 1]) as number);
    checkValues('vorticity', vorticity, total, 'one a point');
    checkValues('orders', orders, 2, 'the smooth and the singular order');
    const data = {
      vorticity: new Float64Array(vorticity),
      orders: orders.map((order) => checkOrder('Each order', order)),
      radius: checkBetween('radius', radius, 0, 10),
      circulation: 0,
      strength: 0,
    };
    this.begin({ points: new Float64Array(points), data }, options, 2);
    const { circulations, weights } = this.ruleAt(this.own());
    data.circulation = circulations.reduce((sum, value) => sum + value);
    data.strength = weights.reduce((sum, weight, i) => sum + weight * Math.abs(vorticity[i]), 0);
    this.chooseStep(largestMagnitude(vorticity));
  }

  /** @internal */
  protected get kind(): string {
    return 'QuadratureSimulation';
  }

  /** @internal */
  protected afterStep(own: Float64Array): undefined {
    const { circulation, strength } = this.data;
    const drift = this.ruleAt(own).circulations.reduce((sum, value) => sum + value, -circulation);
    if (Math.abs(drift) > NOTABLE_DRIFT * Math.abs(strength))
      this.warn(
        'circulation',
        `The circulation has drifted by more than ${100 * NOTABLE_DRIFT}% of ∫|ω| after time ${roundedTime(this.time)}: the quadrature rule is unstable on so few points. Use more points, or lower orders.`,
      );
    return undefined;
  }

  /** @internal */
  protected blobsAt(own: Float64Array): Blobs {
    return this.ruleAt(own);
  }

  /** @internal */
  protected override velocityAt(own: Float64Array, targets: ArrayLike<number>): Float64Array {
    const { vorticity, orders, radius } = this.data;
    const { kernel, circulations, weights, root, level } = this.ruleAt(own);
    // The corrections take back the terms of the nearest points, which are large, so the sum needs more digits.
    const velocity = BlobSums.of(kernel).velocity(own, circulations, targets, {
      ...this.summation,
      tolerance: Math.max(1e-12, this.summation.tolerance / 100),
    });
    const correctors = new Map<Cell, Corrector | undefined>();
    for (let i = 0; i < targets.length; i += 2) {
      for (const cell of cellsNear(root, targets[i], targets[i + 1], level, radius)) {
        if (!correctors.has(cell))
          correctors.set(cell, correctorOf(cell, orders[1], own, weights, vorticity));
        correctors.get(cell)?.(targets[i], targets[i + 1], velocity, i);
      }
    }
    return velocity;
  }

  private ruleAt(points: Float64Array): Blobs & { root: Cell; level: number } {
    const { vorticity, orders } = this.data;
    const [smoothLevel, level] = [termCount(orders[0]), 2 * termCount(orders[1])].map((equations) =>
      levelFor(vorticity.length, Math.floor(OVERSAMPLING * equations)),
    );
    const root = cellsOf(points, undefined, smoothLevel);
    const weights = fillSmoothWeights(root, points, orders[0], MAX_CONDITION);
    return {
      kernel: pointVortex(),
      points,
      weights,
      circulations: weights.map((weight, i) => weight * vorticity[i]),
      root,
      level,
    };
  }
}
