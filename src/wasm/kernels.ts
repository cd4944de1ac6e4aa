import { binary } from './binary.js';

/** A byte offset in the module's memory. */
export type Pointer = number;

type Task = (task: number, scratch: Pointer, a: number, b: number, c: number) => void;

/** The exports that threads may run side by side. */
export const taskNames = [
  'describeSources',
  'describePoints',
  'splitCells',
  'coverCells',
  'gatherCells',
  'evaluateCells',
  'fitVertices',
] as const;
export type TaskName = (typeof taskNames)[number];

/** The exports of assembly/index.ts. */
export interface Kernels extends Record<TaskName, Task> {
  heapBase: WebAssembly.Global;
  scratchBytes: WebAssembly.Global;
  itemBytes: WebAssembly.Global;
  cellBytes: WebAssembly.Global;
  chunk: WebAssembly.Global;
  setTree(tree: Pointer, items: Pointer, leafSize: number, sizeUnit: number): void;
  setCells(tree: Pointer, cells: Pointer, capacity: number): void;
  plantTree(tree: Pointer, count: number, filter: boolean): number;
  cellsUsed(tree: Pointer): number;
  childOf(tree: Pointer, cell: number): number;
  countOf(tree: Pointer, cell: number): number;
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
  setMoments(plan: Pointer, moments: Pointer, order: number): void;
  gatherMoments(plan: Pointer, cell: number, scratch: Pointer): void;
  setFit(
    fit: Pointer,
    points: Pointer,
    values: Pointer,
    starts: Pointer,
    neighbors: Pointer,
    gradients: Pointer,
    misfits: Pointer,
  ): void;
  fieldScale(tree: Pointer): number;
  setTargets(
    plan: Pointer,
    tree: Pointer,
    output: Pointer,
    potential: boolean,
    budget: number,
    stamp: number,
  ): void;
}

export interface Loaded {
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
  kernels: Kernels;
}

const MAX_PAGES = 65536;

/** Compiles the kernels on a new memory, shared between threads or not. */
export function loadKernels(shared: boolean): Loaded {
  const bytes = Uint8Array.from(atob(binary), (character) => character.charCodeAt(0));
  if (!shared) {
    // The import's name is followed by its kind and then by flags, of which 2 means shared.
    const name = 'env\x06memory';
    bytes[atob(binary).indexOf(name) + name.length + 1] &= ~2;
  }
  if (!WebAssembly.validate(bytes)) {
    throw new Error('trivortex needs WebAssembly with SIMD: Node 20, or a browser from 2023 or later.');
  }
  const module = new WebAssembly.Module(bytes);
  const memory = new WebAssembly.Memory({ initial: 2, maximum: MAX_PAGES, shared });
  const kernels = new WebAssembly.Instance(module, { env: { memory } }).exports as unknown as Kernels;
  return { module, memory, kernels };
}
