import { pagesThatFit, reserving } from './address-space.js';

/** A byte offset in a module's memory. */
export type Pointer = number;

/** An export that threads may run side by side. */
export type Task = (task: number, scratch: Pointer, a: number, b: number, c: number) => void;

/** A number that a module exports. Declarations do not name `WebAssembly`, which TypeScript knows only with its DOM library. */
export interface Constant {
  readonly value: number;
}

export type Exports<Name extends string> = Record<Name, Task> & {
  heapBase: Constant;
  scratchBytes: Constant;
};

/** A compiled module in base64, and what it calls on the calling thread. */
export interface Program {
  binary: string;
  host?: Record<string, (...args: never[]) => unknown>;
}

export interface Loaded<Kernels> {
  /** @internal */
  module: WebAssembly.Module;
  /** @internal */
  memory: WebAssembly.Memory;
  kernels: Kernels;
}

/** Compiles the kernels on a new memory, shared between threads or not. */
export function loadKernels<Kernels>({ binary, host = {} }: Program, shared: boolean): Loaded<Kernels> {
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
  const memory = reserving(() => new WebAssembly.Memory({ initial: 2, maximum: pagesThatFit(), shared }));
  const kernels = new WebAssembly.Instance(module, { env: { memory }, host }).exports as unknown as Kernels;
  return { module, memory, kernels };
}
