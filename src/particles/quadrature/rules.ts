// Strain's rules on scattered points (1995): in each cell, the weights of least norm that are exact for polynomials.
import type { Bounds } from '../../geometry/bounds.js';
import {
  checkBetween,
  checkFunction,
  checkInteger,
  checkOptions,
  checkPoints,
  checkValues,
  checkVector,
  MAX_POINTS,
} from '../../numerics/checks.js';
import { leastNorm } from '../../numerics/least-norm.js';
import { basisOf, basisRows, checkOrder, termCount } from './basis.js';
import { areaOf, cellAt, cellsNear, cellsOf, levelFor, type Cell } from './cells.js';
import { cubature } from './cubature.js';

/** Options of {@link smoothRule}. */
export interface RuleOptions {
  /** The order of accuracy, from 1 to 16. Polynomials of lower degree are integrated exactly. */
  order: number;
  /** The rectangle to integrate over. Default: the smallest that holds the points. */
  bounds?: Bounds;
  /**
   * The fewest points in a cell. Default: 1.5 times the number of polynomials that are integrated exactly, or twice
   * that number for interpolation.
   */
  pointsPerCell?: number;
  /**
   * The largest condition number that a cell may have before it is merged with its sibling. By default only cells with
   * no solution are merged.
   */
  maxCondition?: number;
}

/** Options of {@link singularRule}. */
export interface SingularRuleOptions extends RuleOptions {
  /** The singular point. */
  at: ArrayLike<number>;
  /** The singular factor σ, as a function of the offset from that point, with one or more components. */
  singularity(dx: number, dy: number): number | ArrayLike<number>;
  /** The width of the corrected region about the singular point, in cells. Default 3. */
  radius?: number;
}

/** Weights for scattered points. */
export interface Rule {
  /** The weight of each point. */
  weights: Float64Array;
  /** The condition number Ω = 1 + Σ|weights|/area. It is 2 when no weight is negative, and multiplies the error bound. */
  condition: number;
}

const ruleOptionNames = ['order', 'bounds', 'pointsPerCell', 'maxCondition'] as const;
/** A cell that fails with this many points will not be saved by more, and its solve would be slow. */
const MOST_MERGED = 1e5;

/** Points in a cell for each equation. With none to spare, random points give ill-conditioned weights. */
export const OVERSAMPLING = 1.5;

/** Writes the smooth weights, and cuts the tree where cells had to be merged. */
export function fillSmoothWeights(
  root: Cell,
  points: ArrayLike<number>,
  order: number,
  maxCondition: number,
): Float64Array {
  const weights = new Float64Array(points.length / 2);
  const fill = (cell: Cell): boolean => {
    if (cell.children?.map(fill).every(Boolean)) return true;
    if (cell.members.length > MOST_MERGED) return false;
    delete cell.children;
    const load = new Float64Array(termCount(order));
    load[0] = areaOf(cell);
    const { solution, exact } = leastNorm(basisRows(cell, points, order), load);
    cell.members.forEach((point, j) => (weights[point] = solution[j]));
    return exact && (cell === root || ruleOf(solution, cell).condition <= maxCondition);
  };
  if (!fill(root))
    throw new RangeError(
      `No rule of order ${order} exists on these points: too many lie on one line or curve. Lower the order.`,
    );
  return weights;
}

function ruleOf(weights: Float64Array, cell: Cell): Rule {
  return {
    weights,
    condition: 1 + weights.reduce((sum, weight) => sum + Math.abs(weight), 0) / areaOf(cell),
  };
}

function build(points: ArrayLike<number>, options: RuleOptions): { root: Cell; weights: Float64Array } {
  const order = checkOrder('order', options.order);
  const { pointsPerCell = Math.floor(OVERSAMPLING * termCount(order)), maxCondition = 1e60 } = options;
  const level = levelFor(
    checkPoints('points', points),
    checkInteger('pointsPerCell', pointsPerCell, termCount(order), MAX_POINTS),
  );
  const root = cellsOf(points, options.bounds, level);
  return {
    root,
    weights: fillSmoothWeights(root, points, order, checkBetween('maxCondition', maxCondition, 2, 1e60)),
  };
}

/** Weights that integrate smooth functions over a rectangle from their values at scattered points. */
export function smoothRule(points: ArrayLike<number>, options: RuleOptions): Rule {
  checkOptions('smoothRule', options, ruleOptionNames);
  const { root, weights } = build(points, options);
  return ruleOf(weights, root);
}

/**
 * Weights that integrate φ·σ + ψ, for smooth φ and ψ and a given singular σ. Only those near the singular point differ from
 * the smooth rule's. A point exactly there gets the weight 0.
 */
export function singularRule(points: ArrayLike<number>, options: SingularRuleOptions): Rule {
  checkOptions('singularRule', options, [...ruleOptionNames, 'at', 'singularity', 'radius']);
  checkFunction('singularity', options.singularity);
  const [x, y] = checkVector('at', options.at);
  const { root, weights } = build(points, options);
  const { order, radius = 3 } = options;
  const factorsAt = (dx: number, dy: number): number[] => [
    1,
    ...[options.singularity(dx, dy)].flatMap((parts) =>
      typeof parts === 'number' ? parts : Array.from(parts),
    ),
  ];
  const equations =
    factorsAt(root.bounds[2] - root.bounds[0], root.bounds[3] - root.bounds[1]).length * termCount(order);
  for (const cell of cellsNear(
    root,
    x,
    y,
    levelFor(weights.length, Math.floor(OVERSAMPLING * equations)),
    checkBetween('radius', radius, 0, 100),
  )) {
    // Offsets from the singular point keep their digits, however near the cubature comes to it.
    const box = cell.bounds.map((edge, k) => edge - (k % 2 ? y : x)) as Bounds;
    const basis = basisOf(box, order);
    const integrand = (dx: number, dy: number): number[] =>
      factorsAt(dx, dy).flatMap((factor) => Array.from(basis(dx, dy), (value) => factor * value));
    const columns = Array.from(cell.members, (point) => [
      points[2 * point] - x,
      points[2 * point + 1] - y,
    ]).map(([dx, dy]) => (dx || dy ? integrand(dx, dy) : []));
    const rows = Array.from({ length: equations }, (_, i) =>
      Float64Array.from(columns, (column) => column[i] ?? 0),
    );
    const { solution } = leastNorm(
      rows,
      cubature(integrand, box, { singularAt: [0, 0], tolerance: 1e-12, nodes: Math.max(8, order + 2) })
        .values,
    );
    cell.members.forEach((point, j) => (weights[point] = solution[j]));
  }
  return ruleOf(weights, root);
}

/** Interpolates scattered values to any order: in each cell, by the polynomial that fits its points best (Strain 1995, §5.1). */
export function interpolateScattered(
  points: ArrayLike<number>,
  values: ArrayLike<number>,
  targets: ArrayLike<number>,
  options: Omit<RuleOptions, 'maxCondition'>,
): Float64Array {
  checkOptions('interpolateScattered', options, ['order', 'bounds', 'pointsPerCell']);
  checkValues('values', values, checkPoints('points', points), 'one a point');
  const { root } = build(points, {
    ...options,
    pointsPerCell:
      options.pointsPerCell ?? Math.min(values.length, 2 * termCount(checkOrder('order', options.order))),
  });
  const { order } = options;
  const fits = new Map<Cell, (x: number, y: number) => number>();
  const fitOf = (cell: Cell): ((x: number, y: number) => number) => {
    // The weights are linear in the basis at the target, so each basis function's are found once.
    const unit = (term: number): Float64Array => new Float64Array(termCount(order)).fill(1, term, term + 1);
    const rows = basisRows(cell, points, order);
    const coefficients = rows.map((_, term) =>
      leastNorm(
        rows.map((row) => row.slice()),
        unit(term),
      ).solution.reduce((sum, weight, j) => sum + weight * values[cell.members[j]], 0),
    );
    const basis = basisOf(cell.bounds, order);
    return (x, y) => basis(x, y).reduce((sum, value, term) => sum + value * coefficients[term], 0);
  };
  return new Float64Array(checkPoints('targets', targets)).map((_, i) => {
    const cell = cellAt(root, targets[2 * i], targets[2 * i + 1], Infinity);
    const fit = fits.get(cell) ?? fitOf(cell);
    fits.set(cell, fit);
    return fit(targets[2 * i], targets[2 * i + 1]);
  });
}
