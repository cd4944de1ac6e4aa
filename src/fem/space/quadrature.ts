// Gauss rules on the triangles of a basis, or on the sides of its boundary.
import { next } from '../../mesh/halfedges.js';
import { checkInteger, checkOptions, show } from '../../numerics/checks.js';
import { gaussRule } from '../../numerics/legendre.js';
import { failureOf } from '../../numerics/user-function.js';
import type { Basis } from './basis.js';
import { Cell } from './cell.js';

/** A part of the boundary: all of it, or the sides whose middles pass a test. */
export type BoundaryPart = true | ((x: number, y: number) => boolean);

/** Where and how a form is integrated. */
export interface QuadratureOptions {
  /** The degree of the polynomials that are integrated exactly, up to 30. Default 4 for linear elements, and 8 for Hermite ones. */
  degree?: number;
  /**
   * The part of the boundary along which to integrate, as for a Neumann or a Robin condition. Without it, the integral
   * is over the triangles.
   */
  boundary?: BoundaryPart;
}

interface Node {
  /** Its barycentric coordinates. */
  place: number[];
  /** Its fraction of the area, or of the side's length. */
  weight: number;
  /** The element's `shapesAt` there. */
  shapes: Float64Array;
}

const MOST_DEGREE = 30;

/** The half-edges of a part of the boundary. An empty part is a mistake. */
export function edgesOf(basis: Basis, name: string, part: BoundaryPart): number[] {
  if (part !== true && typeof part !== 'function')
    throw new TypeError(`${name} must be true or a function of x and y, but is ${show(part)}.`);
  const { points, triangles } = basis.cells;
  const edges = basis.boundary.filter((edge) => {
    const [x, y] = [0, 1].map(
      (k) => (points[2 * triangles[edge] + k] + points[2 * triangles[next(edge)] + k]) / 2,
    );
    try {
      return part === true || part(x, y);
    } catch (cause) {
      throw failureOf(`${name} at (${x}, ${y})`, cause);
    }
  });
  if (edges.length > 0) return edges;
  throw new RangeError(
    basis.boundary.length === 0
      ? `${name} finds no boundary: a doubly periodic space has none.`
      : `${name} holds at the middle of no side of the boundary. Allow for rounding, and for a curve's chords.`,
  );
}

/** Gauss's rule on [0, 1], as nodes with their weights. */
function lineRuleOf(degree: number): number[][] {
  const { nodes, weights } = gaussRule(Math.ceil((degree + 1) / 2));
  return nodes.map((node, i) => [(node + 1) / 2, weights[i] / 2]);
}

/** The regions of integration, which are triangles or sides, with the nodes of each. */
export class Quadrature {
  /** The triangle of each region, if they are sides. */
  readonly triangles?: number[];
  readonly regionCount: number;
  readonly nodesPerRegion: number;
  private readonly edges?: number[];
  /** The nodes of a triangle, or of each of its sides. */
  private readonly rules: Node[][];

  constructor(
    private readonly basis: Basis,
    options: QuadratureOptions = {},
  ) {
    const { element } = basis;
    checkOptions('A quadrature', options, ['degree', 'boundary']);
    const degree = checkInteger('degree', options.degree ?? 2 * element.degree + 2, 0, MOST_DEGREE);
    const nodeAt = (place: number[], weight: number): Node => ({
      place,
      weight,
      shapes: element.shapesAt(place, new Float64Array(3 * element.size)),
    });
    if (options.boundary === undefined) {
      // A square is folded onto the triangle. Its Jacobian raises the degree along one axis (Stroud's conical product).
      const along = lineRuleOf(degree);
      this.rules = [
        lineRuleOf(degree + 1).flatMap(([s, a]) =>
          along.map(([t, b]) => nodeAt([1 - s, s * (1 - t), s * t], 2 * s * a * b)),
        ),
      ];
    } else {
      this.edges = edgesOf(basis, 'boundary', options.boundary);
      this.triangles = this.edges.map((edge) => Math.floor(edge / 3));
      this.rules = [0, 1, 2].map((side) =>
        lineRuleOf(degree).map(([s, weight]) =>
          nodeAt(
            [0, 1, 2].map((k) => (k === side ? 1 - s : k === (side + 1) % 3 ? s : 0)),
            weight,
          ),
        ),
      );
    }
    this.regionCount = this.edges?.length ?? basis.triangleCount;
    this.nodesPerRegion = this.rules[0].length;
  }

  /** The side of its triangle that a region is, or −1 if it is the whole. */
  sideOf(region: number): number {
    return this.edges ? this.edges[region] % 3 : -1;
  }

  nodesOf(region: number): Node[] {
    return this.rules[Math.max(0, this.sideOf(region))];
  }

  /** A region's area or length. */
  measureOf(region: number, cell: Cell): number {
    return this.edges ? cell.lengthOf(this.sideOf(region)) : cell.area;
  }

  /** Visits each region, with the cell on its triangle. */
  forEach(visit: (cell: Cell, region: number) => void): void {
    const cell = new Cell(this.basis);
    for (let region = 0; region < this.regionCount; region++)
      visit(cell.moveTo(this.triangles?.[region] ?? region), region);
  }

  /** All nodes, region by region. With a period they are in the cell. */
  points(): Float64Array {
    const points = new Float64Array(2 * this.regionCount * this.nodesPerRegion);
    let end = 0;
    this.forEach((cell, region) => {
      for (const { place } of this.nodesOf(region)) {
        points[end++] = cell.coordinateAt(place, 0);
        points[end++] = cell.coordinateAt(place, 1);
      }
    });
    return this.basis.cells.periodicity?.wrapped(points) ?? points;
  }
}
