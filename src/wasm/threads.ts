// Starts threads on Node and in isolated browser pages.
import { freeAddressSpace } from './address-space.js';
import { nodeModule } from './node-module.js';

/** A worker runs a few lines of JavaScript, and needs little of the 512 MiB that V8 would reserve for code. */
const CODE_RANGE_MIB = 16;
/** A worker's stack, heap and allocator's arena take about 90 MiB of this. The rest is left to the program. */
const ADDRESS_SPACE_PER_WORKER = 400 * 2 ** 20;

export interface Thread {
  terminate(): unknown;
}

export function canShareMemory(): boolean {
  return typeof SharedArrayBuffer !== 'undefined' && globalThis.crossOriginIsolated !== false;
}

/** The threads that can run at once here; 1 where none can be started. */
export function availableThreads(): number {
  if (!canShareMemory()) return 1;
  const os = nodeModule('os');
  if (os) return os.availableParallelism();
  return typeof Worker === 'undefined' ? 1 : navigator.hardwareConcurrency || 1;
}

/** The threads that a limited address space has room for. A worker that finds none ends the whole process. */
export function threadsThatFit(): number {
  return Math.max(1, Math.floor(freeAddressSpace() / ADDRESS_SPACE_PER_WORKER));
}

/**
 * Calls the function whose source is `code` with `data` on a new thread that never keeps the process
 * alive. A thread that cannot start is no error: it takes no tasks, and the others do its part.
 */
export function startThread(code: string, data: object): Thread | undefined {
  try {
    const threads = nodeModule('worker_threads');
    if (threads) {
      const script = `(${code})(process.getBuiltinModule('worker_threads').workerData)`;
      const worker = new threads.Worker(script, {
        eval: true,
        workerData: data,
        execArgv: [],
        resourceLimits: { codeRangeSizeMb: CODE_RANGE_MIB },
      });
      worker.on('error', () => {}).unref();
      return worker;
    }
    const script = new Blob([`onmessage = (event) => (${code})(event.data)`], { type: 'text/javascript' });
    const worker = new Worker(URL.createObjectURL(script));
    worker.postMessage(data);
    return worker;
  } catch {
    return undefined;
  }
}
