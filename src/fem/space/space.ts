import { checkPeriod, type Period } from '../../geometry/periodicity.js';
import { checkTriangles } from '../../mesh/mesh.js';
import { checkChoice, checkOptions, checkPoints, show } from '../../numerics/checks.js';
import type { CompressedRows } from '../../numerics/sparse/compressed-rows.js';
import { elementNames } from '../elements/elements.js';
import { massOf, stiffnessOf } from './assembler.js';
import { Basis } from './basis.js';
import { cellsOfMesh, cornersOf } from './cells.js';
import { unknownsOn } from './dirichlet.js';
import { errorNormsOf, Evaluator, type ErrorNorms } from './evaluation.js';
import { matrixOf, vectorOf, type BilinearForm, type LinearForm } from './forms.js';
import { interpolantOf } from './interpolation.js';
import { solverOf, type SolveOptions } from './linear-system.js';
import { checkMatrixIn, SparseMatrix } from './matrix.js';
import { ownedBy, vectorIn } from './ownership.js';
import { edgesOf, Quadrature, type BoundaryPart, type QuadratureOptions } from './quadrature.js';
import { sampled, type PlaneFunction } from './sampling.js';

/** Options of a {@link Space}. */
export interface SpaceOptions {
  /**
   * The kind of finite element. Linear elements have a value at each vertex. Cubic Hermite ones add its gradient, and
   * one unknown a triangle. Default `'linear'`.
   */
  element?: 'linear' | 'hermite';
  /**
   * The period with which the functions repeat. The mesh must span one period, with the same points on opposite edges,
   * as `flow.mesh` does.
   */
  period?: Period;
}

/** What a flow gives its own space. */
interface OfFlow {
  basis: Basis;
  period?: Period;
  /** Brings points on the walls to the mesh, which ends just short of them. */
  onMesh(targets: ArrayLike<number>): ArrayLike<number>;
}

/**
 * The continuous functions that are linear, or cubic, on each triangle of a mesh. A function is an array of `size`
 * coefficients. The values at the n vertices come first. In a Hermite space, n derivatives by x follow, then n by y,
 * then for each triangle the factor of its bubble 6·λ₀·λ₁·λ₂. A space never changes.
 *
 * @example
 * ```ts
 * import { meshFromPoints } from 'trivortex';
 * import { Space } from 'trivortex/fem';
 *
 * const ticks = [0, 0.25, 0.5, 0.75, 1];
 * const points = ticks.flatMap((y) => ticks.flatMap((x) => [x, y]));
 * const mesh = meshFromPoints(points, new Float64Array(25));
 * const space = new Space(mesh, { element: 'hermite' });
 * const u = space.solve(space.stiffness(), space.load(1), { dirichlet: 0 }); // −∇²u = 1
 * console.log(space.evaluate(u, [0.5, 0.5])); // About 0.074
 * ```
 */
export class Space {
  /** @internal */
  readonly basis: Basis;
  /** The period, if the space has one. */
  readonly period?: Period;
  private readonly onMesh?: OfFlow['onMesh'];
  private readonly cache: { evaluator?: Evaluator; points?: Float64Array; triangles?: Uint32Array } = {};

  /** Copies the mesh's points and triangles. It needs no vorticity. */
  constructor(mesh: { points: ArrayLike<number>; triangles: ArrayLike<number> }, options?: SpaceOptions);
  /** @internal */
  constructor(ofFlow: OfFlow);
  constructor(
    mesh: { points: ArrayLike<number>; triangles: ArrayLike<number> } | OfFlow,
    options: SpaceOptions = {},
  ) {
    if (typeof mesh !== 'object' || mesh === null || !('points' in mesh || 'onMesh' in mesh))
      throw new TypeError(
        `mesh must have points and triangles, but is ${show(mesh)}. A flow gives its own by flow.space().`,
      );
    if ('onMesh' in mesh) {
      ({ basis: this.basis, period: this.period, onMesh: this.onMesh } = mesh);
      return;
    }
    checkOptions('Space', options, ['element', 'period']);
    const element = checkChoice('element', options.element ?? 'linear', elementNames);
    this.period = options.period === undefined ? undefined : checkPeriod(options.period);
    checkTriangles('mesh.triangles', mesh.triangles, checkPoints('mesh.points', mesh.points));
    this.basis = new Basis(cellsOfMesh(mesh, this.period), element);
    if (this.basis.triangleCount === 0)
      throw new RangeError('The mesh has no triangle with an area, and so no functions.');
  }

  /** The kind of its elements. */
  get element(): 'linear' | 'hermite' {
    return this.basis.name;
  }

  /** The number of its unknowns. */
  get size(): number {
    return this.basis.size;
  }

  /** The vertices, in the mesh's order: x0, y0, x1, y1, … With a period, those that repeat another are left out. */
  get points(): Float64Array {
    return (this.cache.points ??= this.basis.cells.vertices.slice());
  }

  /**
   * The three vertices of each triangle, counter-clockwise and in the mesh's order. Flat triangles on the boundary are
   * left out.
   */
  get triangles(): Uint32Array {
    return (this.cache.triangles ??= cornersOf(this.basis.cells));
  }

  /** The coefficients that match a function at the vertices. A Hermite space also matches its gradient there, and its value at the centroids. */
  interpolate(f: PlaneFunction): Float64Array {
    return ownedBy(this.basis, interpolantOf(this.basis, 'The function', f));
  }

  /** The coefficients that are nearest to a function in L², which keep its integral. */
  project(f: PlaneFunction): Float64Array {
    return this.solve(this.mass(), this.load(f));
  }

  /** A function's values at any points. They are 0 outside the mesh. */
  evaluate(coefficients: ArrayLike<number>, targets: ArrayLike<number>): Float64Array {
    return this.partsAt(coefficients, targets, [0]);
  }

  /**
   * A function's derivatives with respect to x and y at each target. On a side they are those of one of its two
   * triangles.
   */
  gradient(coefficients: ArrayLike<number>, targets: ArrayLike<number>): Float64Array {
    return this.partsAt(coefficients, targets, [1, 2]);
  }

  /**
   * The norms of a function's difference from another. Pass 0 as `exact` for the function's own norms.
   * @param gradient - The other's derivatives by x and by y, for the H¹ seminorm.
   */
  error(
    coefficients: ArrayLike<number>,
    exact: PlaneFunction,
    gradient?: readonly [byX: PlaneFunction, byY: PlaneFunction],
  ): ErrorNorms {
    if (gradient !== undefined && !(Array.isArray(gradient) && gradient.length === 2))
      throw new TypeError(`gradient must be two functions, [byX, byY], but is ${show(gradient)}.`);
    return errorNormsOf(this.basis, vectorIn(this.basis, 'coefficients', coefficients), exact, gradient);
  }

  /**
   * The unknowns whose functions are not zero on the boundary, or on a part of it. In a Hermite space they include
   * both derivatives on a slanted side, which is more than Dirichlet values fix. `solve` leaves the normal derivative
   * free.
   */
  boundaryUnknowns(part?: BoundaryPart): Uint32Array {
    const { basis } = this;
    return unknownsOn(basis, part === undefined ? basis.boundary : edgesOf(basis, 'The part', part));
  }

  /** The matrix of ∫ u·v dA. */
  mass(): SparseMatrix {
    return new SparseMatrix(this.basis, massOf(this.basis));
  }

  /** The matrix of ∫ ∇u·∇v dA. */
  stiffness(): SparseMatrix {
    return new SparseMatrix(this.basis, stiffnessOf(this.basis));
  }

  /** The vector of ∫ f·v dA, or with `boundary` of ∫ f·v ds. */
  load(f: PlaneFunction, options?: QuadratureOptions): Float64Array {
    const { basis } = this;
    const quadrature = new Quadrature(basis, options);
    const values = sampled(basis, 'The function', f, quadrature.points());
    return ownedBy(
      basis,
      vectorOf(basis, (v, { index }) => values[index] * v.value, quadrature),
    );
  }

  /** The matrix of a bilinear form of your own, such as `(u, v, { y }) => y * u.dx * v.value`. */
  matrix(form: BilinearForm, options?: QuadratureOptions): SparseMatrix {
    return new SparseMatrix(this.basis, matrixOf(this.basis, form, options));
  }

  /** The vector of a linear form of your own, such as `(v, { x }) => x * v.dy`. */
  vector(form: LinearForm, options?: QuadratureOptions): Float64Array {
    return ownedBy(this.basis, vectorOf(this.basis, form, new Quadrature(this.basis, options)));
  }

  /** The points at which a form with the same options is evaluated, in the order of its `index`. */
  quadraturePoints(options?: QuadratureOptions): Float64Array {
    return new Quadrature(this.basis, options).points();
  }

  /** The coefficients u that solve matrix·u = load, by a sparse LU factorisation. A singular system is refused. */
  solve(matrix: CompressedRows, load: ArrayLike<number>, options?: SolveOptions): Float64Array {
    vectorIn(this.basis, 'load', load);
    return this.solver(matrix, options)(load);
  }

  /** Factors a matrix once, and returns a function that does what `solve` does for any load, in far less time. */
  solver(matrix: CompressedRows, options: SolveOptions = {}): (load: ArrayLike<number>) => Float64Array {
    const { basis } = this;
    checkMatrixIn(basis, 'matrix', matrix);
    const solve = solverOf(basis, matrix, options);
    return (load) => ownedBy(basis, solve(vectorIn(basis, 'load', load)));
  }

  private partsAt(
    coefficients: ArrayLike<number>,
    targets: ArrayLike<number>,
    parts: number[],
  ): Float64Array {
    const checked = vectorIn(this.basis, 'coefficients', coefficients);
    checkPoints('targets', targets);
    return (this.cache.evaluator ??= new Evaluator(this.basis)).evaluate(
      checked,
      this.onMesh?.(targets) ?? targets,
      parts,
    );
  }
}

export function checkSpace(name: string, space: Space): void {
  if (!(space instanceof Space))
    throw new TypeError(`${name} must be a Space, such as flow.space(), but is ${show(space)}.`);
}
