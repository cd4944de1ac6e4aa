import { offsetOf, separationOf } from '../geometry/periodicity.js';
import { largestMagnitude } from '../numerics/arrays.js';
import { next } from './halfedges.js';
import { signedArea, type Mesh } from './mesh.js';
import type { Triangulation } from './triangulation.js';

/** The Gaussian vortex that is as strong and as concentrated as a mesh's vorticity. */
export interface Scales {
  /** Its peak: the largest |ω|. */
  vorticity: number;
  /** Its radius, √(2·∫ω² dA/π) over the peak. */
  length: number;
}

/** The largest |ω| off the walls and their layers, where it is shear that turns no fluid round. */
export function freePeakOf({ vorticity, fixedNodes: [first, end] }: Triangulation): number {
  return Math.max(largestMagnitude(vorticity.subarray(0, first)), largestMagnitude(vorticity.subarray(end)));
}

/** Nothing if the mesh has no vorticity. */
export function scalesOf({ points, vorticity, triangles, periodicity }: Mesh): Scales | undefined {
  const peak = largestMagnitude(vorticity);
  let area = 0;
  for (let e = 0; e < triangles.length; e += 3) {
    const a = triangles[e],
      b = triangles[e + 1],
      c = triangles[e + 2];
    area +=
      (signedArea(points, a, b, c, periodicity) *
        ((vorticity[a] / peak) ** 2 + (vorticity[b] / peak) ** 2 + (vorticity[c] / peak) ** 2)) /
      3;
  }
  return area > 0 ? { vorticity: peak, length: Math.sqrt((2 * area) / Math.PI) } : undefined;
}

/** The length √(2·∫ω² dA/∫|∇ω|² dA), on which viscosity acts. For a Gaussian vortex it is the radius. */
export function microscaleOf({ points, vorticity, triangles, periodicity }: Mesh): number | undefined {
  const overPeak = 1 / largestMagnitude(vorticity);
  let [squares, slopes] = [0, 0];
  for (let e = 0; e < triangles.length; e += 3) {
    const a = triangles[e],
      b = triangles[e + 1],
      c = triangles[e + 2];
    const area = signedArea(points, a, b, c, periodicity);
    if (!(area > 0)) continue;
    const atA = vorticity[a] * overPeak,
      toB = vorticity[b] * overPeak - atA,
      toC = vorticity[c] * overPeak - atA;
    const x = toB * offsetOf(points, a, c, 0, periodicity) - toC * offsetOf(points, a, b, 0, periodicity);
    const y = toB * offsetOf(points, a, c, 1, periodicity) - toC * offsetOf(points, a, b, 1, periodicity);
    squares += area * (atA + (toB + toC) / 3) ** 2;
    slopes += (x * x + y * y) / (4 * area);
  }
  return slopes > 0 ? Math.sqrt((2 * squares) / slopes) : undefined;
}

/** Of the peak. A smaller change along an edge is no layer, however close its ends have come. */
const FAINT_CHANGE = 1e-3;

/** The distance over which the steepest edge would rise by the largest |ω|: the thickness of the thinnest layer that remeshing follows. */
export function thinnestLayerOf({
  points,
  vorticity,
  triangles,
  periodicity,
  fixedNodes: [first, end],
}: Triangulation): number {
  const overPeak = 1 / largestMagnitude(vorticity);
  let steepest = 0;
  for (let e = 0; e < triangles.length; e++) {
    const a = triangles[e],
      b = triangles[next(e)];
    const change = Math.abs(vorticity[a] - vorticity[b]) * overPeak;
    if (!(change > FAINT_CHANGE) || (a >= first && a < end && b >= first && b < end)) continue;
    steepest = Math.max(steepest, change / separationOf(points, a, b, periodicity));
  }
  return 1 / steepest;
}

/** The mesh's edges must resolve a vortex's core however loose the tolerance: errors count in full from a seventh of its radius. */
const LARGEST_SMALL = 0.14;

/**
 * How much an interpolation error counts on an edge of a given size, for a vortex of radius `length`. An error on a
 * small area induces little velocity, and one on a large area much. That ends the refinement at a jump, and extends
 * it into faint tails, the more so if viscosity will spread vorticity there.
 */
export class SizeWeight {
  /** Between these sizes the weight is 1. */
  private readonly small: number;
  private readonly large: number;

  constructor(
    length: number,
    tolerance: number,
    private readonly isViscous: boolean,
  ) {
    // A Gaussian vortex needs edges of this size at its peak.
    this.large = 2 * length * Math.sqrt(tolerance);
    this.small = Math.min(this.large, LARGEST_SMALL * length);
  }

  of(size: number): number {
    if (size < this.small) return (size / this.small) ** 2;
    const ratio = Math.max(1, size / this.large);
    return this.isViscous ? ratio ** 2 : ratio;
  }
}

/** ∫|∇f| dA and ∫|∇f|² dA of the linear interpolant. */
function variationOf({ points, vorticity, triangles, periodicity }: Mesh): {
  total: number;
  squares: number;
} {
  let [total, squares] = [0, 0];
  for (let e = 0; e < triangles.length; e += 3) {
    const a = triangles[e],
      b = triangles[e + 1],
      c = triangles[e + 2];
    const area = signedArea(points, a, b, c, periodicity);
    const across = (axis: number): number =>
      (vorticity[b] - vorticity[a]) * offsetOf(points, a, c, axis, periodicity) -
      (vorticity[c] - vorticity[a]) * offsetOf(points, a, b, axis, periodicity);
    const squared = (across(0) ** 2 + across(1) ** 2) / 4;
    total += Math.sqrt(squared);
    // A sliver along the hull has a slope that means nothing.
    if (area > 1e-3 * separationOf(points, a, b, periodicity) ** 2) squares += squared / area;
  }
  return { total, squares };
}

/** What is measured of a scalar, which need not vanish anywhere. For a Gaussian both lengths are its radius. */
export interface Pattern {
  /** Its largest value less its least. */
  range: number;
  /** ∫|∇c| dA over π^(3/2) times the range. */
  size: number;
  /** The length on which it varies: the range times ∫|∇c| dA over √π·∫|∇c|² dA. */
  width: number;
}

export function patternOf(mesh: Mesh): Pattern {
  let [least, most] = [Infinity, -Infinity];
  for (const value of mesh.vorticity) [least, most] = [Math.min(least, value), Math.max(most, value)];
  const { total, squares } = variationOf(mesh);
  const range = most - least;
  return {
    range,
    size: total / (Math.PI ** 1.5 * range),
    width: (total * range) / (Math.sqrt(Math.PI) * squares),
  };
}
