import type { Constant, Exports, Pointer } from '../../wasm/module.js';
import { workspaceOpener, type Workspace } from '../../wasm/workspace.js';
import { binary } from './binary.js';

type TaskName =
  | 'describeSources'
  | 'describePoints'
  | 'splitCells'
  | 'coverCells'
  | 'gatherCells'
  | 'screenCells'
  | 'sharpenLeaves'
  | 'evaluateCells';

/** The exports of assembly/index.ts. */
interface Kernels extends Exports<TaskName> {
  planBytes: Constant;
  treeBytes: Constant;
  maxOrder: Constant;
  itemBytes: Constant;
  cellBytes: Constant;
  cubicLeafBytes: Constant;
  leafBytesPerTriangle: Constant;
  factorBytes: Constant;
  chunk: Constant;
  screeningBytes: Constant;
  screenedCellBytes: Constant;
  largestRule: Constant;
  mostEdgeTerms: Constant;
  widestCell: Constant;
  setTree(
    tree: Pointer,
    items: Pointer,
    cells: Pointer,
    capacity: number,
    leafSize: number,
    leafSpread: number,
    leafWidth: number,
    sizeUnit: number,
  ): void;
  keepIndices(tree: Pointer, count: number): void;
  makeRoot(tree: Pointer, count: number, filter: boolean): number;
  cellsUsed(tree: Pointer): number;
  childOf(tree: Pointer, cell: number): number;
  countOf(tree: Pointer, cell: number): number;
  rootOf(tree: Pointer): Pointer;
  coverCell(tree: Pointer, cell: number): void;
  setSources(
    plan: Pointer,
    tree: Pointer,
    points: Pointer,
    values: Pointer,
    elements: Pointer,
    corners: number,
    signed: boolean,
  ): void;
  setBubbles(plan: Pointer, bubbles: Pointer): void;
  setLeaves(plan: Pointer, leaves: Pointer, leafData: Pointer, factors: Pointer): void;
  setMoments(plan: Pointer, moments: Pointer, order: number, tolerance: number, unit: number): void;
  gatherMoments(plan: Pointer, cell: number, scratch: Pointer): void;
  setCore(plan: Pointer, core: number, table: Pointer, span: number): void;
  fieldScale(tree: Pointer): number;
  setScreening(plan: Pointer, screening: Pointer, lambda: number, offset: number, tables: Pointer): void;
  screenedScale(plan: Pointer): number;
  setBudget(plan: Pointer, budget: number): void;
  screenCell(plan: Pointer, cell: number, scratch: Pointer): void;
  setImages(
    plan: Pointer,
    shifts: Pointer,
    roots: Pointer,
    count: number,
    farTaylor: Pointer,
    farDisc: Pointer,
    farPotential: number,
  ): void;
  setTargets(
    plan: Pointer,
    tree: Pointer,
    output: Pointer,
    strain: Pointer,
    stream: Pointer,
    potential: boolean,
    budget: number,
    stamp: number,
  ): void;
}

export const program = { binary };
/** The module also holds the kernels that work on meshes, so that all share one memory and one set of threads. */
export const openWorkspace = workspaceOpener(program);
export type FmmWorkspace = Workspace<TaskName, Kernels>;
export const openFmmWorkspace = openWorkspace<TaskName, Kernels>;
