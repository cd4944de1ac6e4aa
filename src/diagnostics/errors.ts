import type { ExactField } from '../fields/field.js';
import { unionOf, type Bounds } from '../geometry/bounds.js';
import { gridPoints, type Grid } from '../geometry/grid.js';
import { checkFunction, checkPoints } from '../numerics/checks.js';

/** Points with the fraction of the area, or of a curve's length, that each stands for. */
export interface Nodes {
  /** The points' coordinates: x0, y0, x1, y1, … */
  points: Float64Array;
  /** The fraction that each point stands for. */
  weights: Float64Array;
}

/** A plane flow at one instant, by whichever method it is computed. */
export interface FlowState {
  /** The time it has reached. */
  readonly time: number;
  /** A rectangle that holds its vorticity. */
  readonly bounds: Bounds;
  /** The points that carry its vorticity. */
  nodes(): Nodes;
  /** Its velocity at any points. */
  velocity(targets: ArrayLike<number>): Float64Array;
  /** Its vorticity at any points. */
  vorticity(targets: ArrayLike<number>): Float64Array;
}

/** Norms of an error, each divided by the same norm of the reference (unless that is zero). */
export interface Norms {
  /** The relative L¹ error: the error's mean magnitude, divided by the reference's. */
  l1: number;
  /** The relative L² error: the error's root mean square, divided by the reference's. */
  l2: number;
  /** The relative maximum error: the error's largest magnitude, divided by the reference's. */
  linf: number;
}

const GRID_SIDE = 200;

function relativeNorms(
  values: Float64Array,
  reference: Float64Array,
  components: number,
  weights?: Float64Array,
): Norms {
  const count = values.length / components;
  if (count === 0) throw new RangeError('There are no points at which to measure the error.');
  const norms = (entry: (index: number) => number): Norms => {
    let l1 = 0,
      squares = 0,
      linf = 0,
      total = 0;
    for (let i = 0; i < count; i++) {
      const size = components === 1 ? Math.abs(entry(i)) : Math.hypot(entry(2 * i), entry(2 * i + 1));
      const weight = weights?.[i] ?? 1;
      l1 += weight * size;
      squares += weight * size * size;
      linf = Math.max(linf, size);
      total += weight;
    }
    return { l1: l1 / total, l2: Math.sqrt(squares / total), linf };
  };
  const error = norms((i) => values[i] - reference[i]);
  const scale = norms((i) => reference[i]);
  if (!Number.isFinite(scale.linf))
    throw new RangeError('The reference solution is not finite at every point.');
  return {
    l1: error.l1 / (scale.l1 || 1),
    l2: error.l2 / (scale.l2 || 1),
    linf: error.linf / (scale.linf || 1),
  };
}

function gridOver(...bounds: Bounds[]): Grid {
  return { bounds: unionOf(bounds), columns: GRID_SIDE, rows: GRID_SIDE };
}

/** The velocity error against an exact solution: at the flow's own nodes, weighted by area, or at `targets`. */
export function velocityError(
  flow: FlowState,
  exact: Pick<ExactField, 'velocity'>,
  targets?: ArrayLike<number>,
): Norms {
  checkFunction("The exact solution's velocity", exact?.velocity);
  const { points, weights } = targets ? { points: targets, weights: undefined } : flow.nodes();
  const reference = new Float64Array(2 * checkPoints('targets', points));
  for (let i = 0; i < points.length; i += 2)
    reference.set(exact.velocity(points[i], points[i + 1], flow.time), i);
  return relativeNorms(flow.velocity(points), reference, 2, weights);
}

/** The vorticity error against an exact solution: on a 200 × 200 grid over the flow, or at `targets`. */
export function vorticityError(
  flow: FlowState,
  exact: Pick<ExactField, 'vorticity'>,
  targets?: ArrayLike<number>,
): Norms {
  checkFunction("The exact solution's vorticity", exact?.vorticity);
  const points = targets ?? gridPoints(gridOver(flow.bounds));
  const reference = Float64Array.from({ length: checkPoints('targets', points) }, (_, i) =>
    exact.vorticity(points[2 * i], points[2 * i + 1], flow.time),
  );
  return relativeNorms(flow.vorticity(points), reference, 1);
}

/** The differences between two runs. */
export interface Difference {
  /** The norms of the difference in velocity. */
  velocity: Norms;
  /** The norms of the difference in vorticity. */
  vorticity: Norms;
}

/**
 * Estimates a run's error from a finer run at the same time (Russo & Strain 1994, §7.5).
 * The default grid has 200 × 200 cells and covers both.
 *
 * @example
 * ```ts
 * import { difference, lambDipole, Simulation } from 'trivortex';
 *
 * const [coarse, fine] = [0.04, 0.01].map((accuracy) => new Simulation({ field: lambDipole(), accuracy }));
 * coarse.advanceTo(1);
 * fine.advanceTo(1);
 * console.log(difference(coarse, fine).velocity.linf);
 * ```
 */
export function difference(flow: FlowState, reference: FlowState, grid?: Grid): Difference {
  if (Math.abs(flow.time - reference.time) > 1e-9 * Math.abs(reference.time)) {
    throw new RangeError(
      `The runs are at different times, ${flow.time} and ${reference.time}. Advance them to the same time.`,
    );
  }
  const points = gridPoints(grid ?? gridOver(flow.bounds, reference.bounds));
  return {
    velocity: relativeNorms(flow.velocity(points), reference.velocity(points), 2),
    vorticity: relativeNorms(flow.vorticity(points), reference.vorticity(points), 1),
  };
}
