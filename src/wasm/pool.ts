import { PAGE_BYTES } from './address-space.js';
import type { Exports, Loaded, Pointer } from './module.js';
import { startThread, type Thread } from './threads.js';

// Words of the control block.
const JOB = 0;
const THREADS = 1;
const UNCLAIMED = 2;
const UNFINISHED = 3;
const FAILED = 4;
const KERNEL = 5;
const COUNT = 6;
const PAGES = 7;
const ARGUMENTS = 8;
/** Even threads take tasks from the front and odd ones from the back, so that from job to job each finds its data in its own cache. */
const TAKEN_FROM_FRONT = 11;
const TAKEN_FROM_BACK = 12;

/** Checks of the control block before a thread sleeps: jobs often follow each other within microseconds. */
const SPINS = 20_000;
const WAIT_MS = 100;

// Text, not a function: bundlers and coverage tools rewrite functions. A job's description is read only
// after a task is claimed, when it cannot change. A thread that checks its own bounds hears late that the memory has
// grown, unless it asks by growing it by nothing.
const workerCode = `({ module, memory, control, message, names, id, scratch }) => {
  const kernels = new WebAssembly.Instance(module, { env: { memory }, host: { callKernel() {} } }).exports;
  for (let pages = 0; ; ) {
    const job = Atomics.load(control, ${JOB});
    for (let left; id < control[${THREADS}] && (left = Atomics.load(control, ${UNCLAIMED})) > 0; ) {
      if (Atomics.compareExchange(control, ${UNCLAIMED}, left, left - 1) !== left) continue;
      try {
        if (pages !== control[${PAGES}]) pages = memory.grow(0);
        const task = id % 2
          ? control[${COUNT}] - 1 - Atomics.add(control, ${TAKEN_FROM_BACK}, 1)
          : Atomics.add(control, ${TAKEN_FROM_FRONT}, 1);
        kernels[names[control[${KERNEL}]]](task, scratch,
          control[${ARGUMENTS}], control[${ARGUMENTS + 1}], control[${ARGUMENTS + 2}]);
      } catch (error) {
        message.set(new TextEncoder().encode(String(error)).subarray(0, message.length));
        Atomics.store(control, ${FAILED}, 1);
      }
      if (Atomics.sub(control, ${UNFINISHED}, 1) === 1) Atomics.notify(control, ${UNFINISHED});
    }
    for (let spin = 0; spin < ${SPINS} && Atomics.load(control, ${JOB}) === job; spin++);
    Atomics.wait(control, ${JOB}, job);
  }
}`;

/** Workers that take tasks beside the calling thread, which never waits for one to start. */
export class Pool<Name extends string> {
  private readonly control = new Int32Array(new SharedArrayBuffer(64));
  private readonly message = new Uint8Array(new SharedArrayBuffer(256));
  private readonly workers: (Thread | undefined)[] = [];
  private canWait = true;

  /** @param patienceMs How long a worker may hold its last task, at the least, before it counts as lost. */
  constructor(
    private readonly loaded: Loaded<Exports<Name>>,
    private readonly scratchOf: (thread: number) => Pointer,
    private readonly patienceMs = 30_000,
  ) {}

  /** Runs tasks 0 to count − 1 on up to `threads` threads. After an error the pool must be closed. */
  run(name: Name, count: number, threads: number, a: number, b: number, c: number): void {
    const { control, message } = this;
    const { module, memory, kernels } = this.loaded;
    const taskNames = Object.keys(kernels);
    for (let id = this.workers.length + 1; id < threads; id++) {
      const data = { module, memory, control, message, names: taskNames, id, scratch: this.scratchOf(id) };
      this.workers.push(startThread(workerCode, data));
    }
    control.set(
      [taskNames.indexOf(name), count, memory.buffer.byteLength / PAGE_BYTES, a, b, c, 0, 0],
      KERNEL,
    );
    control[THREADS] = threads;
    Atomics.store(control, UNFINISHED, count);
    Atomics.store(control, UNCLAIMED, count);
    Atomics.add(control, JOB, 1);
    Atomics.notify(control, JOB);

    const start = performance.now();
    for (let left; (left = Atomics.load(control, UNCLAIMED)) > 0;) {
      if (Atomics.compareExchange(control, UNCLAIMED, left, left - 1) !== left) continue;
      kernels[name](Atomics.add(control, TAKEN_FROM_FRONT, 1), this.scratchOf(0), a, b, c);
      Atomics.sub(control, UNFINISHED, 1);
    }
    this.awaitWorkers(this.patienceMs + 100 * (performance.now() - start));
    if (Atomics.load(control, FAILED)) {
      throw new Error(`A worker thread failed: ${new TextDecoder().decode(message.filter(Boolean))}`);
    }
  }

  close(): void {
    for (const worker of this.workers.splice(0)) worker?.terminate();
  }

  private awaitWorkers(patienceMs: number): void {
    const { control } = this;
    for (let spin = 0; spin < SPINS && Atomics.load(control, UNFINISHED) > 0; spin++);
    // Waits are counted, not timed, so that a suspended process does not lose its patience.
    for (let waits = 0, left; (left = Atomics.load(control, UNFINISHED)) > 0;) {
      if (this.timedOut(left) && ++waits * WAIT_MS > patienceMs) {
        throw new Error('A worker thread stopped answering. Try again, or pass threads: 1.');
      }
    }
  }

  private timedOut(left: number): boolean {
    if (this.canWait) {
      try {
        return Atomics.wait(this.control, UNFINISHED, left, WAIT_MS) === 'timed-out';
      } catch {
        this.canWait = false; // a page's main thread may only spin
      }
    }
    const end = performance.now() + WAIT_MS;
    while (performance.now() < end) if (Atomics.load(this.control, UNFINISHED) !== left) return false;
    return true;
  }
}
