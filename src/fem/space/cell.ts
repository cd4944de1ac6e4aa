// One triangle of a basis at a time: its map from the reference triangle, and its share of the unknowns.
import type { Basis } from './basis.js';

export class Cell {
  triangle = -1;
  /** The first corner. */
  x = 0;
  y = 0;
  /** The x and y of the side from each corner to the next. */
  readonly sides: Float64Array = new Float64Array(6);
  area = 0;
  readonly unknowns: Int32Array;

  constructor(private readonly basis: Basis) {
    this.unknowns = new Int32Array(basis.element.size);
  }

  moveTo(triangle: number): this {
    const { basis, sides, unknowns } = this;
    const { points, triangles } = basis.cells;
    this.triangle = triangle;
    for (let k = 0; k < 3; k++) {
      const a = 2 * triangles[3 * triangle + k],
        b = 2 * triangles[3 * triangle + (k < 2 ? k + 1 : 0)];
      sides[2 * k] = points[b] - points[a];
      sides[2 * k + 1] = points[b + 1] - points[a + 1];
    }
    this.x = points[2 * triangles[3 * triangle]];
    this.y = points[2 * triangles[3 * triangle] + 1];
    this.area = (sides[1] * sides[4] - sides[0] * sides[5]) / 2;
    for (let k = 0; k < unknowns.length; k++) unknowns[k] = basis.unknownOf(triangle, k);
    return this;
  }

  lengthOf(side: number): number {
    return Math.sqrt(this.sides[2 * side] ** 2 + this.sides[2 * side + 1] ** 2);
  }

  /** Half the cotangent of the angle that faces a side. */
  cotangentWeightOf(side: number): number {
    const { sides } = this;
    const a = 2 * ((side + 1) % 3),
      b = 2 * ((side + 2) % 3);
    return -(sides[a] * sides[b] + sides[a + 1] * sides[b + 1]) / (4 * this.area);
  }

  /** The x, for axis 0, or the y of the point with these barycentric coordinates. */
  coordinateAt(place: ArrayLike<number>, axis: number): number {
    return (axis ? this.y : this.x) + place[1] * this.sides[axis] - place[2] * this.sides[4 + axis];
  }

  /** Turns what `Element.shapesAt` gives into the values, and then the derivatives by x and by y, of the unknowns' own functions. */
  mapShapes(reference: Float64Array, out: Float64Array): Float64Array {
    const { sides } = this;
    const size = this.unknowns.length;
    const overJacobian = 0.5 / this.area;
    for (let k = 0; k < size; k++) {
      out[k] = reference[k];
      if (out.length === size) continue;
      const first = reference[size + k],
        second = reference[2 * size + k];
      out[size + k] = -(sides[5] * first + sides[1] * second) * overJacobian;
      out[2 * size + k] = (sides[4] * first + sides[0] * second) * overJacobian;
    }
    for (let start = 0; start < out.length; start += size) this.toDerivatives(out, start, 1);
    return out;
  }

  /** In a list with an entry for each shape function, turns those of each corner's two rises into those of its two derivatives. */
  toDerivatives(entries: Float64Array, start: number, stride: number): void {
    const { sides } = this;
    for (let corner = 0; this.basis.isHermite && corner < 3; corner++) {
      const i = start + (3 * corner + 1) * stride,
        forth = 2 * corner,
        back = corner ? 2 * corner - 2 : 4;
      const ofForth = entries[i],
        ofBack = entries[i + stride];
      entries[i] = ofForth * sides[forth] - ofBack * sides[back];
      entries[i + stride] = ofForth * sides[forth + 1] - ofBack * sides[back + 1];
    }
  }

  /** A function's value, for part 0, or a derivative, from mapped shapes. */
  combine(coefficients: ArrayLike<number>, shapes: Float64Array, part = 0): number {
    const { unknowns } = this;
    let sum = 0;
    for (let k = 0; k < unknowns.length; k++)
      sum += coefficients[unknowns[k]] * shapes[part * unknowns.length + k];
    return sum;
  }
}
