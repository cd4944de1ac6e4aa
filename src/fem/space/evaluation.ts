// A function of a space at any points, and the norms of its error.
import { boundsOf, padded } from '../../geometry/bounds.js';
import { BoxIndex } from '../../geometry/box-index.js';
import { distance, distanceToSide, nearestParameter } from '../../geometry/polygon.js';
import { next } from '../../mesh/halfedges.js';
import { pointsAt } from '../../mesh/mesh.js';
import { locatorOf, type Visit } from '../../mesh/sample.js';
import type { Basis } from './basis.js';
import { Cell } from './cell.js';
import { FLAT_IN_FLOWS } from './cells.js';
import { Quadrature } from './quadrature.js';
import { sampled, type PlaneFunction } from './sampling.js';

/** How far a function of a space is from another. */
export interface ErrorNorms {
  /** The L² norm: the square root of the integral of the squared error. */
  l2: number;
  /** The largest error at a quadrature point. */
  max: number;
  /**
   * The H¹ seminorm: the square root of the integral of the gradient's squared error. It is there only if the exact
   * gradient was given.
   */
  h1?: number;
}

/** A point within this fraction of a side's length of the boundary is on it. That covers rounding, and the flat triangles that were left out. */
const ON_BOUNDARY = 10 * FLAT_IN_FLOWS;

export class Evaluator {
  private readonly locate: ReturnType<typeof locatorOf>;
  private sides?: BoxIndex;

  constructor(private readonly basis: Basis) {
    this.locate = locatorOf(basis.cells, () => true);
  }

  /** @param parts Which of the value, 0, and the two derivatives, 1 and 2, each target gets. */
  evaluate(
    coefficients: Float64Array,
    targets: ArrayLike<number>,
    parts: number[],
    outside = 0,
  ): Float64Array {
    const { element } = this.basis;
    const results = new Float64Array((parts.length * targets.length) / 2).fill(outside);
    const isFound = new Uint8Array(targets.length / 2);
    const [reference, shapes] = [0, 1].map(
      () => new Float64Array((parts.some(Boolean) ? 3 : 1) * element.size),
    );
    const cell = new Cell(this.basis);
    const visit: Visit = (target, firstEdge, ...place) => {
      cell.moveTo(firstEdge / 3).mapShapes(element.shapesAt(place, reference), shapes);
      parts.forEach(
        (part, k) => (results[parts.length * target + k] = cell.combine(coefficients, shapes, part)),
      );
      isFound[target] = 1;
    };
    this.locate(targets, visit);
    isFound.forEach((found, i) => found || this.visitBoundary(i, targets[2 * i], targets[2 * i + 1], visit));
    return results;
  }

  private visitBoundary(target: number, givenX: number, y: number, visit: Visit): void {
    const { boundary, cells } = this.basis;
    const { points, triangles, periodicity } = cells;
    const endsOf = (i: number): [number, number] => [triangles[boundary[i]], triangles[next(boundary[i])]];
    const slackOf = (i: number): number => ON_BOUNDARY * distance(points, ...endsOf(i));
    const sides = (this.sides ??= new BoxIndex(boundary.length, (i) =>
      padded(boundsOf(pointsAt(points, endsOf(i))), slackOf(i)),
    ));
    const inCell = periodicity?.wrap(givenX, 0) ?? givenX;
    for (const x of periodicity ? [inCell, inCell + periodicity.lengths[0]] : [givenX]) {
      const gapOf = (i: number): number => distanceToSide(points, ...endsOf(i), x, y);
      const [nearest] = sides
        .meeting(x, y)
        .filter((i) => gapOf(i) <= slackOf(i))
        .sort((i, k) => gapOf(i) - gapOf(k));
      if (nearest === undefined) continue;
      const edge = boundary[nearest];
      const place: [number, number, number] = [0, 0, 0];
      place[edge % 3] = 1 - (place[next(edge) % 3] = nearestParameter(points, ...endsOf(nearest), x, y));
      return visit(target, edge - (edge % 3), ...place);
    }
  }
}

export function errorNormsOf(
  basis: Basis,
  coefficients: Float64Array,
  exact: PlaneFunction,
  gradient: readonly PlaneFunction[] = [],
): ErrorNorms {
  const quadrature = new Quadrature(basis);
  const points = quadrature.points();
  const wanted = [exact, ...gradient].map((f, part) =>
    sampled(basis, part ? `gradient[${part - 1}]` : 'The exact function', f, points),
  );
  const shapes = new Float64Array(wanted.length * basis.element.size);
  const squares = [0, 0, 0];
  let [max, index] = [0, 0];
  quadrature.forEach((cell, region) => {
    for (const node of quadrature.nodesOf(region)) {
      cell.mapShapes(node.shapes, shapes);
      for (let part = 0; part < wanted.length; part++) {
        const error = cell.combine(coefficients, shapes, part) - wanted[part][index];
        squares[part] += node.weight * cell.area * error * error;
        if (part === 0) max = Math.max(max, Math.abs(error));
      }
      index++;
    }
  });
  return {
    l2: Math.sqrt(squares[0]),
    max,
    ...(gradient.length > 0 && { h1: Math.sqrt(squares[1] + squares[2]) }),
  };
}
