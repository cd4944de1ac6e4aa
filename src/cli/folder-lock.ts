// Keeps two runs out of one folder. Each claims it with an empty file whose name says which process it is, and then
// looks for other claims. So no two can both miss each other, and a dead run's claim is simply removed.
import { existsSync, readdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { writing } from '../io/files/atomic-file.js';
import { UsageError } from '../scenario/errors.js';
import { startThread, threadsThatFit, type Thread } from '../wasm/threads.js';

const CLAIM = /^\.run-(\d+)-(\d*)-(.*)\.lock$/;
/** A process on another machine, or in another container, cannot be asked. It is dead if it leaves its claim untouched this long. */
const SILENCE_MS = 30_000;
const HEARTBEAT_MS = 1000;
/** Clocks differ, so a claim that looks younger than this is watched. */
const SURELY_DEAD_MS = 120_000;
/** Two runs that claim a folder at the same moment both step back, and try again after one to two such waits. */
const WAIT_MS = 50;

// The heartbeat runs on a thread of its own, since a step may take minutes.
const heartbeatCode = `({ path }) => setInterval(() => {
  process.getBuiltinModule('fs').utimes(path, new Date(), new Date(), () => {});
}, ${HEARTBEAT_MS})`;

/** The machine, and on Linux the namespace in which this process has its number. */
function thisHost(): string {
  const namespace = statSync('/proc/self/ns/pid', { throwIfNoEntry: false })?.ino;
  return `${hostname().replace(/[^\w.-]/g, '_')}${namespace ? `+${namespace}` : ''}`;
}

/** When a process began, which tells it from a later one with its number: '' where that is unknown, nothing if it has ended. */
function startOf(pid: number): string | undefined {
  try {
    process.kill(pid, 0);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EPERM') return undefined;
  }
  try {
    const [state, ...fields] = readFileSync(`/proc/${pid}/stat`, 'latin1')
      .replace(/^.*\) /s, '')
      .split(' ');
    return state === 'Z' ? undefined : fields[18];
  } catch {
    return '';
  }
}

export class FolderLock {
  private readonly name = `.run-${process.pid}-${startOf(process.pid)}-${thisHost()}.lock`;
  private readonly path: string;
  private heartbeat?: Thread;

  constructor(private readonly root: string) {
    this.path = join(root, this.name);
  }

  /** Throws if a live run has the folder, and removes the claims of dead ones. */
  async checkFree(): Promise<void> {
    for (const name of this.rivals()) {
      const [, pid, , host] = CLAIM.exec(name) as string[];
      if (await this.isLive(name))
        throw new UsageError(
          `${this.root} is in use by another run (process ${pid} on ${host.split('+')[0]}). Wait for it, or use another folder.`,
        );
      rmSync(join(this.root, name), { force: true });
    }
  }

  async acquire(): Promise<void> {
    for (;;) {
      writing(this.path, () => writeFileSync(this.path, ''));
      if (this.rivals().length === 0) break;
      this.release();
      await setTimeout(WAIT_MS * (1 + Math.random()));
      await this.checkFree();
    }
    if (threadsThatFit() > 1) this.heartbeat ??= startThread(heartbeatCode, { path: this.path });
  }

  /** Shows that this run is alive, and throws if another has taken it for dead. */
  renew(): void {
    if (!existsSync(this.path))
      throw new Error(`${this.root} has been removed, or taken over by another run. This one stops.`);
    utimesSync(this.path, new Date(), new Date());
  }

  release(): void {
    this.heartbeat?.terminate();
    if (existsSync(this.path)) rmSync(this.path, { force: true });
  }

  private rivals(): string[] {
    const isFolder = existsSync(this.root) && statSync(this.root).isDirectory();
    return isFolder ? readdirSync(this.root).filter((name) => CLAIM.test(name) && name !== this.name) : [];
  }

  private async isLive(name: string): Promise<boolean> {
    const [, pid, start, host] = CLAIM.exec(name) as string[];
    if (host === thisHost()) return [start, ''].includes(startOf(Number(pid)) as string);
    const touched = (): number | undefined =>
      statSync(join(this.root, name), { throwIfNoEntry: false })?.mtimeMs;
    const first = touched() ?? 0;
    if (Date.now() - first > SURELY_DEAD_MS) return false;
    console.error(
      `trivortex: waiting up to ${SILENCE_MS / 1000} s to see whether the run on ${host.split('+')[0]} is alive.`,
    );
    for (let waited = 0; waited < SILENCE_MS && touched() === first; waited += WAIT_MS)
      await setTimeout(WAIT_MS);
    return (touched() ?? first) !== first;
  }
}
