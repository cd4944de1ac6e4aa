import { featuresOf, isSmooth, samplerOf, type Feature, type Field } from '../../fields/field.js';
import { BoxIndex } from '../../geometry/box-index.js';
import type { SizeWeight } from './size-weight.js';

/** A vertex with its vorticity. */
export type Sample = [x: number, y: number, vorticity: number];
/** The ends of the base, then the peak. */
export type SampledTriangle = [Sample, Sample, Sample];

/** Triangles at a feature are halved until their base is at most this fraction of its radius, so that its disc holds several vertices. */
const FEATURE_BASE = 0.7;
/** A triangle is searched for what its midpoints miss on a lattice this much finer than its feature needs: 130 points across a plain field. */
const SEARCH_DIVISIONS = 32;
/** Away from the base's midpoint, an error counts from this many tolerances, which leaves smooth fields to the paper's test. */
const SEARCH_SLACK = 2;

/** Decides which triangles of a bisection to halve. */
export class RefinementTest {
  /** The largest |ω| met so far, to which the tolerance is relative. */
  private largest = 0;
  private readonly field: (x: number, y: number) => number;
  private readonly isSmooth: boolean;
  private readonly features: readonly Feature[];
  /** For each feature, the level at which triangles are small enough to see it. */
  private readonly featureLevels: number[];
  /** The features that the coarse grid is too coarse for. */
  private readonly small: BoxIndex;

  constructor(
    field: Field,
    private readonly tolerance: number,
    private readonly maxLevel: number,
    spacing: number,
    private readonly weight?: SizeWeight,
  ) {
    this.field = samplerOf(field);
    this.isSmooth = isSmooth(field);
    this.features = featuresOf(field);
    this.featureLevels = this.features.map(({ radius }) =>
      Math.ceil(2 * Math.log2((Math.SQRT2 * spacing) / (FEATURE_BASE * radius))),
    );
    // The features' centres give the first estimate of the largest value.
    for (const { center } of this.features) this.sample(center[0], center[1]);
    this.small = new BoxIndex(this.features.length, (i) => {
      const {
        center: [x, y],
        radius,
      } = this.features[i];
      return this.featureLevels[i] > 0 ? [x - radius, y - radius, x + radius, y + radius] : undefined;
    });
  }

  readonly sample = (x: number, y: number): number => {
    const value = this.field(x, y);
    this.largest = Math.max(this.largest, Math.abs(value));
    return value;
  };

  needsHalving(triangle: SampledTriangle, level: number): boolean {
    const [a, b, peak] = triangle;
    // Halving must leave the coordinates some digits.
    if (Math.abs(a[0] - b[0]) + Math.abs(a[1] - b[1]) < 1e-14 * (Math.abs(a[0]) + Math.abs(a[1])))
      return false;
    const near = this.small.meeting(
      Math.min(a[0], b[0], peak[0]),
      Math.min(a[1], b[1], peak[1]),
      Math.max(a[0], b[0], peak[0]),
      Math.max(a[1], b[1], peak[1]),
    );
    const ownLevel = level - near.reduce((most, i) => Math.max(most, this.featureLevels[i]), 0);
    if (ownLevel < 0) return true;
    if (ownLevel >= this.maxLevel) return false;
    const weight = this.weight?.of(Math.hypot(a[0] - b[0], a[1] - b[1])) ?? 1;
    if (weight * this.error(triangle, 0.5, 0.5) > 1) return true;

    const finest = Math.max(2, SEARCH_DIVISIONS >> Math.min(ownLevel >> 1, 30));
    // A triangle that resolves a smooth field has a smooth error, whose peak d divisions find within 2/d².
    const coarsest = this.isSmooth && near.length > 0 ? Math.max(2, finest / 8) : finest;
    let worst = 0;
    for (let divisions = coarsest; divisions <= finest; divisions *= 2) {
      worst = Math.max(worst, this.search(triangle, weight, divisions, divisions > coarsest));
      if (worst > SEARCH_SLACK) return true;
      if (worst < SEARCH_SLACK * (1 - 2 / divisions ** 2)) return false;
    }
    return false;
  }

  /** The largest weighted error on a lattice, or the first past the slack. `onlyNew` passes over the points of the next coarser. */
  private search(triangle: SampledTriangle, weight: number, divisions: number, onlyNew: boolean): number {
    let worst = 0;
    for (let i = 0; i < divisions; i++) {
      for (let j = i ? 0 : 1; i + j <= divisions && j < divisions; j++) {
        const isBaseMidpoint = 2 * i === divisions && i === j;
        if (isBaseMidpoint || (onlyNew && i % 2 === 0 && j % 2 === 0)) continue;
        worst = Math.max(worst, weight * this.error(triangle, i / divisions, j / divisions));
        if (worst > SEARCH_SLACK) return worst;
      }
    }
    return worst;
  }

  /** The interpolation error, in tolerances, at the point with weights s and t on the ends of the base. */
  private error(triangle: SampledTriangle, s: number, t: number): number {
    const a = triangle[0],
      b = triangle[1],
      peak = triangle[2],
      rest = 1 - s - t;
    const value = this.sample(s * a[0] + t * b[0] + rest * peak[0], s * a[1] + t * b[1] + rest * peak[1]);
    const difference = Math.abs(value - (s * a[2] + t * b[2] + rest * peak[2]));
    return difference === 0 ? 0 : difference / (this.tolerance * this.largest);
  }
}
