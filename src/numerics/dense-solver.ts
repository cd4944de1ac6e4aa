import { LuDecomposition } from 'ml-matrix';

/** A dense system that is factored once and solved at every stage, by loops several times as fast as the library's general ones. */
export class DenseSolver {
  /** L below the diagonal and U from it on. */
  private readonly rows: Float64Array[];
  private readonly pivots: number[];

  constructor(rows: Float64Array[]) {
    const factors = new LuDecomposition(rows as unknown as number[][]);
    if (factors.isSingular()) throw new RangeError('The equations are singular.');
    const { lowerTriangularMatrix: lower, upperTriangularMatrix: upper } = factors;
    this.rows = rows.map((row, i) => row.map((_, j) => (j < i ? lower : upper).get(i, j)));
    this.pivots = factors.pivotPermutationVector;
  }

  solve(load: Float64Array): Float64Array {
    const { rows } = this;
    const x = Float64Array.from(this.pivots, (row) => load[row]);
    for (let i = 0; i < x.length; i++) x[i] -= dot(rows[i], x, 0, i);
    for (let i = x.length - 1; i >= 0; i--) x[i] = (x[i] - dot(rows[i], x, i + 1, x.length)) / rows[i][i];
    return x;
  }
}

function dot(a: Float64Array, b: Float64Array, first: number, end: number): number {
  let sum = 0;
  for (let i = first; i < end; i++) sum += a[i] * b[i];
  return sum;
}
