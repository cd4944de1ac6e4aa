import { PAGE_BYTES } from './address-space.js';
import { loadKernels, type Exports, type Loaded, type Pointer, type Program } from './module.js';
import { Pool } from './pool.js';
import { availableThreads, canShareMemory, threadsThatFit } from './threads.js';

/** More threads than this must be asked for. */
const DEFAULT_THREADS = 16;
/** Items that make one more thread worth its wake-up. */
const ITEMS_PER_THREAD = 2000;
/** Enough work to outweigh the claiming of a task, and few enough that threads finish together. */
export const ITEMS_PER_TASK = 256;

/** What has been allocated up to some moment. It lasts until the workspace is next emptied. */
export interface Mark {
  readonly top: Pointer;
}

/**
 * The kernels with their memory and workers. A module has one for the process. Each evaluation lays out its
 * arrays afresh from the bottom, so memory stays at the size of the largest problem so far.
 */
export class Workspace<Name extends string, Kernels extends Exports<Name>> {
  readonly kernels: Kernels;
  threads = 1;
  /** Counts evaluations. */
  stamp = 0;
  isLost = false;
  private readonly loaded: Loaded<Kernels>;
  private readonly pool: Pool<Name> | undefined;
  private readonly mostThreads: number;
  private scratchBlocks = 0;
  private top = 0;
  private latestMark?: Mark;

  constructor(program: Program, shared: boolean) {
    this.loaded = loadKernels(program, shared);
    this.kernels = this.loaded.kernels;
    this.mostThreads = shared ? threadsThatFit() : 1;
    if (shared) this.pool = new Pool(this.loaded, (thread) => this.scratchOf(thread));
  }

  scratchOf(thread: number): Pointer {
    return aligned(this.kernels.heapBase.value) + thread * aligned(this.kernels.scratchBytes.value);
  }

  mark(): Mark {
    return (this.latestMark = { top: this.top });
  }

  holds(mark: Mark): boolean {
    return mark === this.latestMark;
  }

  /** Frees everything that was allocated, or if it can, only what came after a mark. */
  reset(threads: number, kept?: Mark): void {
    this.threads = Math.min(threads, this.mostThreads);
    this.stamp++;
    if (kept !== this.latestMark || this.threads > this.scratchBlocks) this.latestMark = undefined;
    this.top = this.latestMark?.top ?? this.scratchOf(this.scratchBlocks);
    if (this.threads <= this.scratchBlocks) return;
    const bytes = this.scratchOf(this.threads) - this.top;
    const start = this.allocate(bytes);
    new Uint8Array(this.loaded.memory.buffer, start, bytes).fill(0);
    this.scratchBlocks = this.threads;
  }

  /** Takes uninitialised memory. Views made earlier may be detached by it. */
  allocate(bytes: number): Pointer {
    const start = this.top;
    this.top = aligned(start + bytes);
    const missing = this.top - this.loaded.memory.buffer.byteLength;
    if (missing > 0) {
      try {
        this.loaded.memory.grow(Math.ceil(missing / PAGE_BYTES));
      } catch (cause) {
        const needed = (this.top / 2 ** 30).toFixed(1);
        throw new RangeError(
          `The evaluation needs ${needed} GiB of WebAssembly memory, which cannot be had. Use fewer points or a looser tolerance.`,
          { cause },
        );
      }
    }
    return start;
  }

  freeFrom(start: Pointer): void {
    this.top = aligned(start);
  }

  reals(start: Pointer, length: number): Float64Array {
    return new Float64Array(this.loaded.memory.buffer, start, length);
  }

  indices(start: Pointer, length: number): Uint32Array {
    return new Uint32Array(this.loaded.memory.buffer, start, length);
  }

  integers(start: Pointer, length: number): Int32Array {
    return new Int32Array(this.loaded.memory.buffer, start, length);
  }

  copyReals(values: ArrayLike<number>): Pointer {
    const start = this.allocate(8 * values.length);
    this.reals(start, values.length).set(values);
    return start;
  }

  copyIndices(values: ArrayLike<number>): Pointer {
    const start = this.allocate(4 * values.length);
    this.indices(start, values.length).set(values);
    return start;
  }

  /** Runs a kernel whose task is a range of items, with the arguments (task, scratch, job, count, range's size). */
  runOver(name: Name, count: number, job: Pointer): void {
    this.run(name, Math.ceil(count / ITEMS_PER_TASK), job, count, ITEMS_PER_TASK);
  }

  /** Runs tasks 0 to count − 1 of a kernel, in any order and on any thread. */
  run(name: Name, count: number, a: number, b = 0, c = 0): void {
    if (!this.pool || this.threads === 1 || count <= 1) {
      for (let task = 0; task < count; task++) this.kernels[name](task, this.scratchOf(0), a, b, c);
      return;
    }
    try {
      this.pool.run(name, count, this.threads, a, b, c);
    } catch (error) {
      // A lost worker may still write, so the memory is given up with the pool.
      this.pool.close();
      this.isLost = true;
      throw error;
    }
  }
}

function aligned(bytes: number): number {
  return Math.ceil(bytes / 64) * 64;
}

/** Returns what gives the emptied workspace, for a problem of so many items, on the given or a fitting number of threads.
 * The caller names the exports that it uses. */
export function workspaceOpener(
  program: Program,
): <Name extends string, Kernels extends Exports<Name>>(
  items: number,
  threads?: number,
  kept?: Mark,
) => Workspace<Name, Kernels> {
  let current: Workspace<never, Exports<never>> | undefined;
  return <Name extends string, Kernels extends Exports<Name>>(
    items: number,
    threads?: number,
    kept?: Mark,
  ) => {
    if (!current || current.isLost) current = new Workspace(program, canShareMemory());
    const worthwhile = Math.min(Math.floor(items / ITEMS_PER_THREAD), DEFAULT_THREADS);
    current.reset(threads ?? (worthwhile > 1 ? Math.min(worthwhile, availableThreads()) : 1), kept);
    return current as unknown as Workspace<Name, Kernels>;
  };
}
