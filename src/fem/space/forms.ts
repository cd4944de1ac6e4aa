// The user's bilinear and linear forms. A form is linear in each function's value and two derivatives, so at each node
// it is asked only for those three, and not for every shape function.
import { checkFunction, checkFinite } from '../../numerics/checks.js';
import type { CompressedRows } from '../../numerics/sparse/compressed-rows.js';
import { failureOf } from '../../numerics/user-function.js';
import { assembled } from './assembler.js';
import type { Basis } from './basis.js';
import type { Cell } from './cell.js';
import { Quadrature, type QuadratureOptions } from './quadrature.js';

/** A trial or a test function at one point. */
export interface FunctionValue {
  /** Its value. */
  readonly value: number;
  /** Its derivative with respect to x. */
  readonly dx: number;
  /** Its derivative with respect to y. */
  readonly dy: number;
}

/** A point at which a form is asked for its integrand. The object is reused, so copy what you want to keep. */
export interface FormPoint {
  /** The point's x coordinate. With a period, the point is in the cell. */
  x: number;
  /** The point's y coordinate. */
  y: number;
  /** The point's index among the space's `quadraturePoints`, for values that were found there beforehand. */
  index: number;
  /** The number of its triangle in the space. */
  triangle: number;
  /** That triangle's longest side. */
  h: number;
  /** The x component of the outward unit normal on the boundary, and 0 elsewhere. */
  nx: number;
  /** The y component of that normal. */
  ny: number;
}

/** The integrand of a(u, v), for a trial function u and a test function v. */
export type BilinearForm = (u: FunctionValue, v: FunctionValue, at: FormPoint) => number;
/** The integrand of l(v), for a test function v. */
export type LinearForm = (v: FunctionValue, at: FormPoint) => number;

const functionOf = ([value, dx, dy]: number[]): FunctionValue => Object.freeze({ value, dx, dy });
const UNITS = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
].map(functionOf);
/** A form that is not linear all but surely shows it on a pair of functions as unremarkable as these. */
const MIXTURES = [
  [-0.7, 1.3, 0.4],
  [1.7, -0.6, 1.1],
];
const [MIXED_TRIAL, MIXED_TEST] = MIXTURES.map(functionOf);

/** A form's factors at one node after another. Entry 3i + k multiplies the ith part of v and the kth of u. */
class Integrand {
  readonly factors = new Float64Array(9);
  private readonly at: FormPoint = { x: 0, y: 0, index: 0, triangle: 0, h: 0, nx: 0, ny: 0 };

  /** @param trialParts 3, or 1 for a form without a trial function. */
  constructor(
    private readonly basis: Basis,
    private readonly quadrature: Quadrature,
    private readonly form: BilinearForm,
    private readonly trialParts: number,
  ) {}

  /** Visits each node of a region with the mapped shapes, after setting the factors, which include its weight. */
  over(cell: Cell, region: number, shapes: Float64Array, visit: () => void): void {
    const { at, factors, quadrature } = this;
    const { periodicity } = this.basis.cells;
    const [side, measure] = [quadrature.sideOf(region), quadrature.measureOf(region, cell)];
    at.triangle = cell.triangle;
    at.h = Math.max(cell.lengthOf(0), cell.lengthOf(1), cell.lengthOf(2));
    if (side >= 0) [at.nx, at.ny] = [cell.sides[2 * side + 1] / measure, -cell.sides[2 * side] / measure];
    quadrature.nodesOf(region).forEach((node, n) => {
      const x = cell.coordinateAt(node.place, 0),
        y = cell.coordinateAt(node.place, 1);
      at.x = periodicity ? periodicity.wrap(x, 0) : x;
      at.y = periodicity ? periodicity.wrap(y, 1) : y;
      at.index = region * quadrature.nodesPerRegion + n;
      for (let i = 0; i < 3; i++)
        for (let k = 0; k < this.trialParts; k++) factors[3 * i + k] = this.valueFor(UNITS[k], UNITS[i]);
      if (n === 0) this.checkLinear();
      for (let i = 0; i < 9; i++) factors[i] *= node.weight * measure;
      cell.mapShapes(node.shapes, shapes);
      visit();
    });
  }

  private valueFor(u: FunctionValue, v: FunctionValue): number {
    let value: number;
    try {
      value = this.form(u, v, this.at);
    } catch (cause) {
      throw failureOf(this.subject, cause);
    }
    return Number.isFinite(value) ? value : checkFinite(this.subject, value);
  }

  private checkLinear(): void {
    const { factors, trialParts } = this;
    let [expected, scale] = [0, 0];
    for (let i = 0; i < 3; i++) {
      for (let k = 0; k < trialParts; k++) {
        const term = factors[3 * i + k] * MIXTURES[1][i] * (trialParts > 1 ? MIXTURES[0][k] : 1);
        expected += term;
        scale += Math.abs(term);
      }
    }
    // The slack is for a form whose terms cancel, and for numbers so small that they have lost digits.
    if (Math.abs(this.valueFor(MIXED_TRIAL, MIXED_TEST) - expected) <= 1e-6 * scale + 1e-290) return;
    throw new RangeError(
      `${this.subject} is not linear in ${trialParts > 1 ? 'each of u and v' : 'v'}. Each of its terms needs exactly one factor of value, dx or dy from ${trialParts > 1 ? 'each' : 'v'}.`,
    );
  }

  private get subject(): string {
    return `The form at (${this.at.x}, ${this.at.y})`;
  }
}

export function matrixOf(basis: Basis, form: BilinearForm, options?: QuadratureOptions): CompressedRows {
  checkFunction('The form', form);
  const quadrature = new Quadrature(basis, options);
  const integrand = new Integrand(basis, quadrature, form, 3);
  const { factors } = integrand;
  const { size } = basis.element;
  const shapes = new Float64Array(3 * size);
  return assembled(
    basis,
    (cell, local, region) =>
      integrand.over(cell, region, shapes, () => {
        for (let i = 0; i < size; i++) {
          const value = shapes[i],
            byX = shapes[size + i],
            byY = shapes[2 * size + i];
          const a = value * factors[0] + byX * factors[3] + byY * factors[6],
            b = value * factors[1] + byX * factors[4] + byY * factors[7],
            c = value * factors[2] + byX * factors[5] + byY * factors[8];
          for (let k = 0; k < size; k++)
            local[i * size + k] += a * shapes[k] + b * shapes[size + k] + c * shapes[2 * size + k];
        }
      }),
    quadrature.triangles,
  );
}

export function vectorOf(basis: Basis, form: LinearForm, quadrature: Quadrature): Float64Array {
  checkFunction('The form', form);
  const integrand = new Integrand(basis, quadrature, (_, v, at) => form(v, at), 1);
  const { factors } = integrand;
  const { size } = basis.element;
  const [shapes, vector] = [new Float64Array(3 * size), new Float64Array(basis.size)];
  quadrature.forEach((cell, region) =>
    integrand.over(cell, region, shapes, () => {
      for (let i = 0; i < size; i++)
        vector[cell.unknowns[i]] +=
          factors[0] * shapes[i] + factors[3] * shapes[size + i] + factors[6] * shapes[2 * size + i];
    }),
  );
  return vector;
}
