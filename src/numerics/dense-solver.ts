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
    const x = load.map((_, i) => load[this.pivots[i]]);
    for (let i = 0; i < x.length; i++) x[i] -= dot(rows[i], x, 0, i);
    for (let i = x.length - 1; i >= 0; i--) x[i] = (x[i] - dot(rows[i], x, i + 1, x.length)) / rows[i][i];
    return x;
  }
}

/** Four sums do not wait for each other, as the terms of one would. */
function dot(a: Float64Array, b: Float64Array, first: number, end: number): number {
  let i = first,
    p = 0,
    q = 0,
    r = 0,
    s = 0;
  for (; i + 4 <= end; i += 4) {
    p += a[i] * b[i];
    q += a[i + 1] * b[i + 1];
    r += a[i + 2] * b[i + 2];
    s += a[i + 3] * b[i + 3];
  }
  for (; i < end; i++) p += a[i] * b[i];
  return p + q + r + s;
}
