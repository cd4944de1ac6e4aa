import { checkFinite } from '../../numerics/checks.js';
import { checkMatrix, productOf, sumOf, type CompressedRows } from '../../numerics/sparse/compressed-rows.js';
import type { Basis } from './basis.js';
import { checkOwner, ownedBy, vectorIn } from './ownership.js';

/** A sparse matrix of a {@link Space}. Its rows belong to the test functions, and its columns to the trial functions. */
export class SparseMatrix implements CompressedRows {
  readonly indptr: Int32Array;
  readonly indices: Int32Array;
  readonly data: Float64Array;
  readonly #basis: Basis;

  /** @internal */
  constructor(basis: Basis, { indptr, indices, data }: CompressedRows) {
    this.indptr = indptr;
    this.indices = indices;
    this.data = data;
    this.#basis = basis;
    ownedBy(basis, this);
  }

  /** The product of this matrix and a vector of coefficients, times a factor. */
  times(coefficients: ArrayLike<number>, factor = 1): Float64Array {
    checkFinite('factor', factor);
    const product = productOf(this, vectorIn(this.#basis, 'coefficients', coefficients));
    return ownedBy(this.#basis, factor === 1 ? product : product.map((value) => factor * value));
  }

  /** A new matrix: this one, plus another times a factor. */
  plus(other: CompressedRows, factor = 1): SparseMatrix {
    checkMatrixIn(this.#basis, 'The other matrix', other);
    return new SparseMatrix(this.#basis, sumOf(this, other, checkFinite('factor', factor)));
  }
}

export function checkMatrixIn(basis: Basis, name: string, matrix: CompressedRows): void {
  const size = checkMatrix(name, matrix);
  checkOwner(basis, name, matrix);
  if (size !== basis.size)
    throw new RangeError(
      `${name} has ${size} rows, but this ${basis.name} space has ${basis.size} unknowns.`,
    );
}
