// The host's side of the Galerkin system (M + τ·K)·solution = residual on cubic Hermite elements.
import { addScaled, concatenate } from '../../numerics/arrays.js';
import type { Constant, Exports, Pointer } from '../../wasm/module.js';
import { ITEMS_PER_TASK } from '../../wasm/workspace.js';
import { elementNamed } from '../elements/elements.js';
import type { LoadedMesh } from '../reconstruction/hermite.js';
import type { WallConditions } from './wall-conditions.js';

export type TaskName = 'assembleRows' | 'addInflows' | 'multiplyRows' | 'advanceRows' | 'updateDirections';

/** The exports of assembly/index.ts. */
export interface Kernels extends Exports<TaskName> {
  systemBytes: Constant;
  blockBytes: Constant;
  setSystem(
    system: Pointer,
    mesh: Pointer,
    tables: Pointer,
    firstFixed: number,
    endFixed: number,
    normals: Pointer,
    rows: Pointer,
    places: Pointer,
  ): void;
  layOutRows(system: Pointer, count: number): number;
  setMatrix(system: Pointer, columns: Pointer, blocks: Pointer, inverses: Pointer): void;
  setVectors(
    system: Pointer,
    solution: Pointer,
    residual: Pointer,
    preconditioned: Pointer,
    direction: Pointer,
    product: Pointer,
    sums: Pointer,
  ): void;
  setFactor(system: Pointer, factor: number): void;
}

/** Iterations go as √τ over the spacing, which the step keeps to some tens. Only slivers take this many. */
const MAX_ITERATIONS = 600;

/** The first corner's three rows of the element's mass, then of each side's stiffness. */
function elementTables(): Float64Array {
  const { mass, stiffness, size } = elementNamed('hermite');
  return concatenate([mass, ...stiffness].map((table) => table.subarray(0, 3 * size)));
}

/** It lives in the workspace of its mesh. Vectors have ω, ∂ω/∂x and ∂ω/∂y for each vertex. */
export class HermiteSystem {
  readonly solution: Float64Array;
  /** It starts as −τ·K·ω. At a wall node's ω, what is left of it is the circulation that flows in there. */
  readonly residual: Float64Array;
  private readonly space: LoadedMesh<TaskName, Kernels>['space'];
  private readonly pointer: Pointer;
  private readonly sums: Float64Array;
  private readonly direction: Float64Array;
  private readonly product: Float64Array;

  constructor(
    { space, pointer: mesh }: LoadedMesh<TaskName, Kernels>,
    private readonly count: number,
    edges: number,
    { range, normals }: WallConditions,
    tau: number,
  ) {
    const { kernels } = (this.space = space);
    const pointer = (this.pointer = space.allocate(kernels.systemBytes.value));
    const [rows, places] = [count + 1, edges].map((length) => space.allocate(4 * length));
    kernels.setSystem(
      pointer,
      mesh,
      space.copyReals(elementTables()),
      ...range,
      space.copyReals(normals),
      rows,
      places,
    );
    const size = kernels.layOutRows(pointer, count);
    const [blocks, inverses] = [size, count].map((length) =>
      space.allocate(kernels.blockBytes.value * length),
    );
    kernels.setMatrix(pointer, space.allocate(4 * size), blocks, inverses);
    const [solution, residual, preconditioned, direction, product] = [0, 1, 2, 3, 4].map(() =>
      space.allocate(24 * count),
    );
    const tasks = Math.ceil(count / ITEMS_PER_TASK);
    const sums = space.allocate(8 * tasks);
    kernels.setVectors(pointer, solution, residual, preconditioned, direction, product, sums);

    [this.direction, this.product] = [direction, product].map((vector) =>
      space.reals(vector, 3 * count).fill(0),
    );
    this.solution = space.reals(solution, 3 * count).fill(0);
    this.residual = space.reals(residual, 3 * count);
    this.sums = space.reals(sums, tasks);
    this.sweep('assembleRows', tau);
  }

  /** Starts the solution with these unknowns from a vertex on. The solver keeps those that are fixed. */
  prescribe(unknowns: Float64Array, firstVertex: number): void {
    const { solution, residual, direction, product } = this;
    for (const vector of [solution, direction]) vector.set(unknowns, 3 * firstVertex);
    this.sweep('multiplyRows', 0);
    addScaled(residual, residual, -1, product);
    for (const vector of [direction, product]) vector.fill(0);
  }

  /** The residual's norm in the preconditioner. */
  residualNorm(): number {
    return Math.sqrt(this.sweep('advanceRows', 0));
  }

  /** Adds −τ·K·solution to the residual. */
  addInflow(tau: number): void {
    this.sweep('addInflows', tau);
  }

  /** Improves the solution by conjugate gradients until the residual's norm is within the goal. False if it never is. */
  solve(goal: number): boolean {
    let squares = this.sweep('advanceRows', 0);
    for (let iteration = 0, beta = 0; !(squares <= goal * goal); iteration++) {
      if (iteration === MAX_ITERATIONS || !Number.isFinite(squares)) return false;
      this.sweep('updateDirections', beta);
      const next = this.sweep('advanceRows', squares / this.sweep('multiplyRows', 0));
      [beta, squares] = [next / squares, next];
    }
    return true;
  }

  private sweep(name: TaskName, factor: number): number {
    this.space.kernels.setFactor(this.pointer, factor);
    this.space.runOver(name, this.count, this.pointer);
    let sum = 0;
    for (let task = 0; task < this.sums.length; task++) sum += this.sums[task];
    return sum;
  }
}
