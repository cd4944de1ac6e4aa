// A quadrature on the vertices alone. With gradients it is exact for quadratics:
//   ∫g dA ≈ Σ area·g + moment·∇g,   where each triangle gives a corner area/3 and area·(centroid − corner)/8.
import type { Mesh } from '../../mesh/mesh.js';
import type { NodalField } from '../../mesh/nodal-field.js';

export class VertexQuadrature {
  /** The vector along each half-edge. */
  readonly sides: Float64Array;
  readonly areas: Float64Array;
  /** x0, y0, x1, y1, … */
  readonly moments: Float64Array;

  /** Folded triangles count with their sign. */
  constructor({ points, triangles, periodicity }: Omit<Mesh, 'vorticity'>) {
    const sides = (this.sides = new Float64Array(2 * triangles.length));
    const areas = (this.areas = new Float64Array(points.length / 2));
    const moments = (this.moments = new Float64Array(points.length));
    for (let first = 0; first < triangles.length; first += 3) {
      for (let e = first + 2, after = first; after < first + 3; e = after++) {
        const a = 2 * triangles[e],
          b = 2 * triangles[after],
          x = points[b] - points[a],
          y = points[b + 1] - points[a + 1];
        sides[2 * e] = periodicity ? periodicity.nearest(x, 0) : x;
        sides[2 * e + 1] = periodicity ? periodicity.nearest(y, 1) : y;
      }
      const third = areaFrom(sides, first) / 3;
      for (let e = first, back = first + 2; e < first + 3; back = e++) {
        const v = triangles[e];
        areas[v] += third;
        moments[2 * v] += 0.125 * third * (sides[2 * e] - sides[2 * back]);
        moments[2 * v + 1] += 0.125 * third * (sides[2 * e + 1] - sides[2 * back + 1]);
      }
    }
  }

  /** What each vertex contributes to a field's integral. */
  partsOf({ values, gradient }: NodalField): Float64Array {
    const { areas, moments } = this;
    const parts = new Float64Array(areas.length);
    for (let v = 0; v < parts.length; v++)
      parts[v] =
        areas[v] * values[v] +
        (gradient ? moments[2 * v] * gradient[0][v] + moments[2 * v + 1] * gradient[1][v] : 0);
    return parts;
  }

  integralOf(field: NodalField): number {
    return this.partsOf(field).reduce((sum, part) => sum + part, 0);
  }

  /** ∫f·g dA. Both have gradients, or neither has. */
  productOf(f: NodalField, { values, gradient }: NodalField): number {
    const { moments } = this;
    const parts = this.partsOf(f);
    let sum = 0;
    for (let v = 0; v < parts.length; v++) {
      sum += parts[v] * values[v];
      if (gradient)
        sum += f.values[v] * (moments[2 * v] * gradient[0][v] + moments[2 * v + 1] * gradient[1][v]);
    }
    return sum;
  }
}

/** The signed area of the triangle that starts at this half-edge. */
export const areaFrom = (sides: Float64Array, first: number): number =>
  (sides[2 * first] * sides[2 * first + 3] - sides[2 * first + 1] * sides[2 * first + 2]) / 2;
