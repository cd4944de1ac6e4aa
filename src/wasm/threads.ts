// Starts threads on Node and in isolated browser pages, with no import that a bundler would trip over.

export interface Thread {
  terminate(): unknown;
}

interface NodeModules {
  os: typeof import('os');
  worker_threads: typeof import('worker_threads');
}

function nodeModule<Name extends keyof NodeModules>(name: Name): NodeModules[Name] | undefined {
  return globalThis.process?.getBuiltinModule?.(name) as NodeModules[Name] | undefined;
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

/**
 * Calls the function whose source is `code` with `data` on a new thread that never keeps the process
 * alive. A thread that cannot start is no error: it takes no tasks, and the others do its part.
 */
export function startThread(code: string, data: object): Thread | undefined {
  try {
    const threads = nodeModule('worker_threads');
    if (threads) {
      const script = `(${code})(process.getBuiltinModule('worker_threads').workerData)`;
      const worker = new threads.Worker(script, { eval: true, workerData: data, execArgv: [] });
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
