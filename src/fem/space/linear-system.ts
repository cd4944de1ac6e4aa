// A space's linear system, with its boundary values or its mean.
import { addScaled, dot, largestMagnitude } from '../../numerics/arrays.js';
import { checkFinite, checkOptions } from '../../numerics/checks.js';
import {
  matrixFromRows,
  productOf,
  transposed,
  type CompressedRows,
} from '../../numerics/sparse/compressed-rows.js';
import { SINGULAR, SparseLU } from '../../numerics/sparse/lu.js';
import { massTimes } from './assembler.js';
import type { Basis } from './basis.js';
import { Cell } from './cell.js';
import { dirichletEquations, fixedAt, type Equation } from './dirichlet.js';
import { edgesOf, type BoundaryPart } from './quadrature.js';
import type { PlaneFunction } from './sampling.js';

/**
 * The conditions that a solution must meet besides its linear system. With neither `dirichlet` nor `mean`, the
 * boundary has the natural condition.
 */
export interface SolveOptions {
  /** The solution's values on the boundary. A function is asked only there. */
  dirichlet?: PlaneFunction;
  /** The part of the boundary that has those values. Default: all of it. */
  boundary?: BoundaryPart;
  /**
   * The solution's mean, for a system that leaves a constant free, as Poisson's does with a period or Neumann values.
   * Such a system has a solution only if its source has no mean, so any mean of the source is taken away.
   */
  mean?: number;
}

/** A row that sums to under this fraction of its entries leaves a constant free. */
const BALANCED = 1e-9;

/** Factors a system, and returns what solves it for any load. */
export function solverOf(
  basis: Basis,
  matrix: CompressedRows,
  options: SolveOptions,
): (load: Float64Array) => Float64Array {
  const { dirichlet, boundary, mean } = checked(options);
  const units = unitsOf(basis);
  const equations =
    dirichlet === undefined
      ? new Map<number, Equation>()
      : dirichletEquations(
          basis,
          edgesOf(basis, boundary ? 'boundary' : 'dirichlet', boundary ?? true),
          dirichlet,
        );
  // A point that is in no triangle has no function.
  units.forEach((unit, unknown) => unit || equations.set(unknown, fixedAt(unknown, 0)));
  if (mean !== undefined) equations.set(basis.vertexAt(0), fixedAt(basis.vertexAt(0), 0));
  const centering = mean === undefined ? undefined : new Centering(basis, matrix, mean);

  const factors = new SparseLU(
    withEquations(matrix, equations),
    units.map((unit) => unit || 1),
  );
  if (!(factors.condition() < SINGULAR)) throw singularity(basis, matrix, options);
  return (given) => {
    const load = centering?.withoutMean(given) ?? given;
    const right = load.slice();
    for (const [row, equation] of equations)
      right[row] =
        'rows' in equation
          ? equation.rows.reduce((sum, [i, weight]) => sum + weight * load[i], 0)
          : equation.value;
    const solution = factors.solve(right);
    // Rounding is not to blur a value that was given.
    for (const [row, equation] of equations)
      if ('value' in equation && equation.unknowns.length === 1) solution[row] = equation.value;
    return centering?.centered(solution) ?? solution;
  };
}

function checked(options: SolveOptions): SolveOptions {
  checkOptions('A solve', options, ['dirichlet', 'boundary', 'mean']);
  const { dirichlet, boundary, mean } = options;
  if (boundary !== undefined && dirichlet === undefined)
    throw new TypeError(
      'boundary tells where the dirichlet values hold, but there are none. Give them, as dirichlet: 0 does.',
    );
  if (mean !== undefined && dirichlet !== undefined)
    throw new TypeError('Both dirichlet and mean fix the constant of the solution. Remove one of them.');
  if (mean !== undefined) checkFinite('mean', mean);
  return options;
}

/** The size of each unknown's function: 1, or for a derivative its vertex's longest side. It is 0 at a point without triangles. */
function unitsOf(basis: Basis): Float64Array {
  const units = new Float64Array(basis.size);
  const cell = new Cell(basis);
  for (let t = 0; t < basis.triangleCount; t++) {
    const { unknowns } = cell.moveTo(t);
    const longest = Math.max(cell.lengthOf(0), cell.lengthOf(1), cell.lengthOf(2));
    for (let k = 0; k < unknowns.length; k++)
      units[unknowns[k]] = Math.max(units[unknowns[k]], basis.isHermite && k % 3 > 0 ? longest : 1);
  }
  return units;
}

function withEquations(
  { indptr, indices, data }: CompressedRows,
  equations: Map<number, Equation>,
): CompressedRows {
  let capacity = indices.length;
  for (const equation of equations.values())
    capacity +=
      'rows' in equation ? equation.rows.reduce((sum, [i]) => sum + indptr[i + 1] - indptr[i], 0) : 2;
  return matrixFromRows(indptr.length - 1, capacity, (row, add) => {
    const equation = equations.get(row) ?? { rows: [[row, 1]] };
    if ('unknowns' in equation) return equation.unknowns.forEach(([unknown, weight]) => add(unknown, weight));
    for (const [i, weight] of equation.rows)
      for (let n = indptr[i]; n < indptr[i + 1]; n++) add(indices[n], weight * data[n]);
  });
}

const constantOf = ({ size, vertexCount }: Basis): Float64Array =>
  new Float64Array(size).fill(1, 0, vertexCount);

/** Whether the matrix takes a constant to zero. */
function leavesConstantFree(basis: Basis, matrix: CompressedRows): boolean {
  const constant = constantOf(basis);
  const sizes = productOf({ ...matrix, data: Float64Array.from(matrix.data, Math.abs) }, constant);
  return productOf(matrix, constant).every((sum, row) => Math.abs(sum) <= BALANCED * sizes[row]);
}

function singularity(basis: Basis, matrix: CompressedRows, { dirichlet, mean }: SolveOptions): RangeError {
  const cause =
    largestMagnitude(matrix.data) === 0
      ? 'its matrix is zero.'
      : !leavesConstantFree(basis, matrix)
        ? 'some function that is not zero solves it without a load. Look for a coefficient that vanishes, an eigenvalue, or flat triangles.'
        : dirichlet === undefined && mean === undefined
          ? 'any constant can be added to its solution. Give dirichlet values, or its mean.'
          : 'a part of the solution is left free. Look for a piece of the mesh without dirichlet values, a coefficient that vanishes, or flat triangles.';
  return new RangeError(`The system is singular: ${cause}`);
}

/** The solution of a system that leaves a constant free. It is found with one value held at zero, and then shifted. */
class Centering {
  private readonly constant: Float64Array;
  /** The integral of each unknown's function. */
  private readonly integrals: Float64Array;
  private readonly area: number;

  constructor(
    basis: Basis,
    matrix: CompressedRows,
    private readonly mean: number,
  ) {
    this.constant = constantOf(basis);
    this.integrals = massTimes(basis, this.constant);
    this.area = dot(this.constant, this.integrals);
    if (![matrix, transposed(matrix)].every((each) => leavesConstantFree(basis, each)))
      throw new RangeError(
        'mean is for a form that is zero whenever u or v is constant, as the stiffness is. This one is not, so remove mean.',
      );
  }

  withoutMean(load: Float64Array): Float64Array {
    const balanced = new Float64Array(load.length);
    addScaled(balanced, load, -dot(this.constant, load) / this.area, this.integrals);
    return balanced;
  }

  centered(solution: Float64Array): Float64Array {
    addScaled(solution, solution, this.mean - dot(this.integrals, solution) / this.area, this.constant);
    return solution;
  }
}
