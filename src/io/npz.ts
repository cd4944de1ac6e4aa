// NumPy's archive: a zip of .npy files, each a Python literal that gives the type and shape, and then the numbers.
import { zipSync } from 'fflate';
import { gridPoints, type Grid } from '../geometry/grid.js';
import { checkArray, checkFinite, checkValues, show, withoutGaps } from '../numerics/checks.js';
import { checkMatrix, type CompressedRows } from '../numerics/sparse/compressed-rows.js';
import { writeAtomically } from './files/atomic-file.js';

const MAGIC = Buffer.from('\x93NUMPY\x01\x00', 'latin1');
/** The numbers start at a multiple of this. */
const ALIGNMENT = 64;
/** A zip without extensions holds under 4 GiB, and is built in memory. */
const MOST_NUMBERS = 100e6;
/** The same contents give the same bytes. */
const NO_DATE = new Date(2000, 0, 1);

const npyOf = (values: ArrayLike<number>, shape: number[]): Uint8Array =>
  npyOfBytes('<f8', new Uint8Array(Float64Array.from(values).buffer), shape);

/** @param type As NumPy names it. */
function npyOfBytes(type: string, bytes: Uint8Array, shape: number[]): Uint8Array {
  const description = `{'descr': '${type}', 'fortran_order': False, 'shape': (${shape.map((size) => `${size},`).join(' ')})}`;
  const start = ALIGNMENT * Math.ceil((MAGIC.length + 3 + description.length) / ALIGNMENT);
  const header = `${description.padEnd(start - MAGIC.length - 3)}\n`;
  const length = Buffer.from([header.length & 255, header.length >> 8]);
  return Buffer.concat([MAGIC, length, Buffer.from(header, 'latin1'), bytes]);
}

/**
 * Writes values on a grid as an .npz file, which `numpy.load` reads. It holds the cells' centres as `x` and `y`, and each
 * array with the shape (rows, columns), or (rows, columns, n) if it has n numbers a point.
 *
 * @param arrays - The arrays by name. Each holds values at `gridPoints(grid)`, or a single number, such as the time.
 */
export function writeNpz(
  path: string,
  grid: Grid,
  arrays: Readonly<Record<string, ArrayLike<number> | number>>,
): void {
  const points = gridPoints(grid);
  const { columns, rows } = grid;
  if (typeof arrays !== 'object' || arrays === null || Array.isArray(arrays) || ArrayBuffer.isView(arrays))
    throw new TypeError(
      `arrays must hold the values by name, as { vorticity } does, but is ${show(arrays)}.`,
    );
  const files = new Map([
    [
      'x.npy',
      npyOf(
        Array.from({ length: columns }, (_, i) => points[2 * i]),
        [columns],
      ),
    ],
    [
      'y.npy',
      npyOf(
        Array.from({ length: rows }, (_, j) => points[2 * j * columns + 1]),
        [rows],
      ),
    ],
  ]);
  let total = 0;
  for (const [name, values] of Object.entries(arrays)) {
    if (files.has(`${name}.npy`) || name === '' || /[/\\\0]/.test(name))
      throw new RangeError(
        `An array cannot be named ${show(name)}: x and y are the grid's, and a name has no slash.`,
      );
    if (typeof values === 'number') {
      files.set(`${name}.npy`, npyOf([checkFinite(name, values)], []));
      continue;
    }
    checkArray(name, values);
    if ((total += values.length) > MOST_NUMBERS)
      throw new RangeError(`The arrays are past the limit of ${MOST_NUMBERS} numbers.`);
    const depth = Math.max(1, Math.round(values.length / (columns * rows)));
    checkValues(
      name,
      withoutGaps(values),
      depth * columns * rows,
      'the same number of values for each point of the grid',
    );
    files.set(`${name}.npy`, npyOf(values, depth > 1 ? [rows, columns, depth] : [rows, columns]));
  }
  writeAtomically(path, zipSync(Object.fromEntries(files), { level: 0, mtime: NO_DATE }));
}

/** Writes a sparse matrix, such as `space.stiffness()`, as an .npz file that `scipy.sparse.load_npz` opens. */
export function writeMatrix(path: string, matrix: CompressedRows): void {
  const size = checkMatrix('matrix', matrix);
  const { indptr, indices, data } = matrix;
  if (data.length > MOST_NUMBERS)
    throw new RangeError(`The matrix is past the limit of ${MOST_NUMBERS} entries.`);
  const integers = (values: ArrayLike<number>): Uint8Array =>
    npyOfBytes('<i4', new Uint8Array(Int32Array.from(values).buffer), [values.length]);
  const files = {
    'indices.npy': integers(indices),
    'indptr.npy': integers(indptr),
    'format.npy': npyOfBytes('|S3', Buffer.from('csr'), []),
    'shape.npy': integers([size, size]),
    'data.npy': npyOf(data, [data.length]),
  };
  writeAtomically(path, zipSync(files, { level: 0, mtime: NO_DATE }));
}
