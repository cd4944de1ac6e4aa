// Square sparse matrices in compressed rows.
import { checkArray, checkValues, show } from '../checks.js';

/** A square matrix in compressed rows, under SciPy's names. */
export interface CompressedRows {
  /** The start of each row: row i has the entries from `indptr[i]` up to, but not including, `indptr[i + 1]`. */
  readonly indptr: Int32Array;
  /** The column of each entry. They ascend within a row. */
  readonly indices: Int32Array;
  /** The value of each entry. */
  readonly data: Float64Array;
}

export const sizeOf = ({ indptr }: CompressedRows): number => indptr.length - 1;

/** Returns the number of rows. */
export function checkMatrix(name: string, matrix: CompressedRows): number {
  if (typeof matrix !== 'object' || matrix === null || !('indptr' in matrix))
    throw new TypeError(`${name} must have indptr, indices and data, but is ${show(matrix)}.`);
  const { indptr, indices, data } = matrix;
  checkArray(`${name}.indptr`, indptr);
  checkArray(`${name}.indices`, indices);
  checkValues(`${name}.data`, data, indices.length, 'one value for each of its indices');
  const size = sizeOf(matrix);
  if (indptr[0] !== 0 || indptr[size] !== indices.length)
    throw new RangeError(`${name}.indptr must run from 0 to the number of entries, ${indices.length}.`);
  for (let row = 0; row < size; row++) {
    if (!(Number.isInteger(indptr[row + 1]) && indptr[row + 1] >= indptr[row]))
      throw new RangeError(
        `${name}.indptr must hold whole numbers that never fall, but does not at row ${row}.`,
      );
    for (let n = indptr[row]; n < indptr[row + 1]; n++)
      if (indices[n] >>> 0 !== indices[n] || indices[n] >= size)
        throw new RangeError(`${name}.indices[${n}] is ${show(indices[n])}, but there are ${size} columns.`);
  }
  return size;
}

export function productOf(matrix: CompressedRows, vector: ArrayLike<number>): Float64Array {
  const { indptr, indices, data } = matrix;
  const product = new Float64Array(sizeOf(matrix));
  for (let row = 0; row < product.length; row++) {
    let sum = 0;
    for (let n = indptr[row]; n < indptr[row + 1]; n++) sum += data[n] * vector[indices[n]];
    product[row] = sum;
  }
  return product;
}

export function transposed(matrix: CompressedRows): CompressedRows {
  const size = sizeOf(matrix);
  const starts = new Int32Array(size + 2);
  const [indices, data] = [new Int32Array(matrix.indices.length), new Float64Array(matrix.indices.length)];
  for (let n = 0; n < indices.length; n++) starts[matrix.indices[n] + 2]++;
  for (let row = 2; row <= size; row++) starts[row] += starts[row - 1];
  for (let row = 0; row < size; row++) {
    for (let n = matrix.indptr[row]; n < matrix.indptr[row + 1]; n++) {
      const place = starts[matrix.indices[n] + 1]++;
      indices[place] = row;
      data[place] = matrix.data[n];
    }
  }
  return { indptr: starts.subarray(0, size + 1), indices, data };
}

/**
 * The matrix that a list of entries adds up to, row by row.
 * @param capacity At least the number of its entries.
 */
export function matrixFromRows(
  size: number,
  capacity: number,
  listRow: (row: number, add: (column: number, value: number) => void) => void,
): CompressedRows {
  const [indptr, indices] = [new Int32Array(size + 1), new Int32Array(capacity)];
  const [data, sums] = [new Float64Array(capacity), new Float64Array(size)];
  const lastRow = new Int32Array(size).fill(-1);
  let [row, end] = [0, 0];
  const add = (column: number, value: number): void => {
    if (lastRow[column] !== row) {
      lastRow[column] = row;
      sums[column] = 0;
      indices[end++] = column;
    }
    sums[column] += value;
  };
  for (; row < size; indptr[++row] = end) {
    listRow(row, add);
    sortRange(indices, indptr[row], end);
    for (let n = indptr[row]; n < end; n++) data[n] = sums[indices[n]];
  }
  return { indptr, indices: indices.slice(0, end), data: data.slice(0, end) };
}

/** Up to this length an insertion sort is faster than the call of the built-in one. */
const SHORT_ROW = 48;

export function sortRange(values: Int32Array, from: number, to: number): void {
  if (to - from > SHORT_ROW) return void values.subarray(from, to).sort();
  for (let n = from + 1; n < to; n++) {
    const value = values[n];
    let place = n;
    for (; place > from && values[place - 1] > value; place--) values[place] = values[place - 1];
    values[place] = value;
  }
}

/** a + factor·b */
export function sumOf(a: CompressedRows, b: CompressedRows, factor: number): CompressedRows {
  return matrixFromRows(sizeOf(a), a.indices.length + b.indices.length, (row, add) => {
    for (let n = a.indptr[row]; n < a.indptr[row + 1]; n++) add(a.indices[n], a.data[n]);
    for (let n = b.indptr[row]; n < b.indptr[row + 1]; n++) add(b.indices[n], factor * b.data[n]);
  });
}
