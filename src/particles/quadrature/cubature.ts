import { checkBounds, type Bounds } from '../../geometry/bounds.js';
import { largestMagnitude } from '../../numerics/arrays.js';
import { checkBetween, checkFunction, checkInteger, checkOptions } from '../../numerics/checks.js';
import { gaussRule } from '../../numerics/legendre.js';

/** Options of {@link cubature}. */
export interface CubatureOptions {
  /** The error allowed, as a fraction of the largest ∫|f| of any component. It may be from 1e-14 to 0.1. Default 1e-10. */
  tolerance?: number;
  /** The number of Gauss points along each side of a cell. Default 8. */
  nodes?: number;
  /**
   * A point at which the function is singular. The rectangle is first cut there, so that the function is never
   * evaluated at it.
   */
  singularAt?: ArrayLike<number>;
}

/** The result of {@link cubature}. */
export interface Cubature {
  /** The integral of each component. */
  values: Float64Array;
  /** The estimated error of the worst component. */
  error: number;
}

const MAX_CELLS = 20_000;

interface Piece {
  bounds: Bounds;
  values: Float64Array;
  size: number;
}

/**
 * Integrates a function with one or more components over a rectangle, by product Gauss rules on cells that are
 * halved where, and in the direction in which, the error is largest (Strain 1995, §4).
 */
export function cubature(
  f: (x: number, y: number) => number | ArrayLike<number>,
  bounds: Bounds,
  options: CubatureOptions = {},
): Cubature {
  checkFunction('f', f);
  checkOptions('cubature', options, ['tolerance', 'nodes', 'singularAt']);
  const tolerance = checkBetween('tolerance', options.tolerance ?? 1e-10, 1e-14, 0.1);
  const { nodes, weights } = gaussRule(checkInteger('nodes', options.nodes ?? 8, 2, 64));

  const integrate = (box: Bounds): Piece => {
    const [halfX, halfY] = [(box[2] - box[0]) / 2, (box[3] - box[1]) / 2];
    let values: Float64Array | undefined;
    let size = 0;
    for (let k = 0; k < nodes.length ** 2; k++) {
      const [i, j] = [k % nodes.length, Math.floor(k / nodes.length)];
      const [x, y, weight] = [
        box[0] + halfX * (1 + nodes[i]),
        box[1] + halfY * (1 + nodes[j]),
        halfX * halfY * weights[i] * weights[j],
      ];
      const result = f(x, y);
      const parts = typeof result === 'number' ? [result] : result;
      values ??= new Float64Array(parts.length);
      for (let c = 0; c < values.length; c++) values[c] += weight * parts[c];
      size += weight * largestMagnitude(parts);
      if (!Number.isFinite(size))
        throw new RangeError(
          `The function is not finite at (${x}, ${y}). If it is singular there, give singularAt.`,
        );
    }
    return { bounds: box, values: values as Float64Array, size };
  };
  const cut = (box: Bounds, axis: number, at: number): Bounds[] =>
    box[axis] < at && at < box[axis + 2] ? ([box.with(axis + 2, at), box.with(axis, at)] as Bounds[]) : [box];
  /** A piece's halves across the direction that changes its integral most, and that change. */
  const examine = ({ bounds: box, values }: Piece): { halves: Piece[]; error: number } =>
    [0, 1]
      .map((axis) => {
        const halves = cut(box, axis, (box[axis] + box[axis + 2]) / 2).map(integrate);
        return {
          halves,
          error: largestMagnitude(
            values.map((value, c) => halves.reduce((rest, half) => rest - half.values[c], value)),
          ),
        };
      })
      .reduce((a, b) => ({ halves: (b.error > a.error ? b : a).halves, error: a.error + b.error }));

  const [x, y] = Array.from(options.singularAt ?? [NaN, NaN]);
  let cells = cut(checkBounds('bounds', bounds), 0, x)
    .flatMap((box) => cut(box, 1, y))
    .map((box) => examine(integrate(box)));
  for (;;) {
    const pieces = cells.flatMap(({ halves }) => halves);
    const error = cells.reduce((sum, cell) => sum + cell.error, 0);
    if (error <= tolerance * pieces.reduce((sum, { size }) => sum + size, 0)) {
      return {
        values: pieces[0].values.map((_, c) => pieces.reduce((sum, { values }) => sum + values[c], 0)),
        error,
      };
    }
    if (cells.length > MAX_CELLS)
      throw new RangeError(
        `The integral's error is still ${error} on ${MAX_CELLS} cells. It may diverge; or loosen the tolerance.`,
      );
    const worst = cells.reduce((most, cell) => Math.max(most, cell.error), 0);
    cells = cells.flatMap((cell) => (cell.error > worst / 4 ? cell.halves.map(examine) : cell));
  }
}
