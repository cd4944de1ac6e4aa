// Clusters limit a process's address space (ulimit -v). V8 reserves far more of it than it ever uses.
import { nodeModule } from './node-module.js';

export const PAGE_BYTES = 65536;
const MAX_PAGES = 65536;
/**
 * The fraction of a limited address space that one module reserves. The rest is for JavaScript's own arrays, threads
 * and other modules.
 */
const RESERVED_FRACTION = 1 / 3;

/** The bytes of address space that this process may still reserve; Infinity without a limit that can be seen. */
export function freeAddressSpace(): number {
  try {
    const read = (name: string): string =>
      nodeModule('fs')?.readFileSync(`/proc/self/${name}`, 'latin1') ?? '';
    const limit = /^Max address space +(\d+)/m.exec(read('limits'));
    return limit
      ? Number(limit[1]) - 1024 * Number(/^VmSize:\s*(\d+)/m.exec(read('status'))?.[1] ?? 0)
      : Infinity;
  } catch {
    return Infinity;
  }
}

/** The largest size to give a WebAssembly memory, all of which is reserved at once. */
export function pagesThatFit(): number {
  return Math.max(2, Math.min(MAX_PAGES, Math.floor((RESERVED_FRACTION * freeAddressSpace()) / PAGE_BYTES)));
}

/** Makes a WebAssembly memory, and names the remedy if that fails. */
export function reserving<Result>(reserve: () => Result): Result {
  try {
    return reserve();
  } catch (cause) {
    if (!(cause instanceof RangeError)) throw cause;
    throw new RangeError(
      'WebAssembly cannot reserve its memory. Each module asks for 10 GiB of address space, which a limit such as ulimit -v may deny. ' +
        'Start Node (20.15 or later) with --disable-wasm-trap-handler, or set NODE_OPTIONS=--disable-wasm-trap-handler; or else raise the limit.',
      { cause },
    );
  }
}
