// Keeps two runs out of one folder. Each claims it with an empty file whose name says which process it is, and then
// looks for other claims. So no two can both miss each other, and a dead run's claim is simply removed.
import { existsSync, readdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { writing } from '../io/atomic-file.js';
import { UsageError } from './errors.js';

const CLAIM = /^\.run-(\d+)-(\d*)-(.*)\.lock$/;
/** A process on another machine cannot be asked, so it counts as dead once it has not touched its claim for this long. */
const SILENCE_SECONDS = 60;
/** Two runs that claim a folder at the same moment both step back, and try again after different waits. */
const ATTEMPTS = 6;

const thisHost = (): string => hostname().replace(/[^\w.-]/g, '_');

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

  constructor(private readonly root: string) {
    this.path = join(root, this.name);
  }

  /** Throws if a live run has the folder. */
  checkFree(): void {
    const rival = this.rivals().find((name) => this.isLive(name));
    if (!rival) return;
    const [, pid, , host] = CLAIM.exec(rival) as string[];
    const remedy =
      host === thisHost()
        ? ''
        : ` If that run is dead, wait ${SILENCE_SECONDS} s, or remove ${join(this.root, rival)}.`;
    throw new UsageError(
      `${this.root} is in use by another run (process ${pid} on ${host}). Wait for it, or use another folder.${remedy}`,
    );
  }

  async acquire(): Promise<void> {
    for (let attempt = 1; ; attempt++) {
      writing(this.path, () => writeFileSync(this.path, ''));
      const rivals = this.rivals();
      if (!rivals.some((name) => this.isLive(name)))
        return rivals.forEach((name) => rmSync(join(this.root, name), { force: true }));
      this.release();
      await setTimeout(50 * Math.random());
      if (attempt >= ATTEMPTS) this.checkFree();
    }
  }

  /** Shows that this run is alive, and throws if another has taken it for dead. */
  renew(): void {
    if (!existsSync(this.path))
      throw new Error(`${this.root} has been removed, or taken over by another run. This one stops.`);
    utimesSync(this.path, new Date(), new Date());
  }

  release(): void {
    rmSync(this.path, { force: true });
  }

  private rivals(): string[] {
    const isFolder = statSync(this.root, { throwIfNoEntry: false })?.isDirectory();
    return isFolder ? readdirSync(this.root).filter((name) => CLAIM.test(name) && name !== this.name) : [];
  }

  private isLive(name: string): boolean {
    const [, pid, start, host] = CLAIM.exec(name) as string[];
    if (host === thisHost()) return [start, ''].includes(startOf(Number(pid)) as string);
    const touched = statSync(join(this.root, name), { throwIfNoEntry: false })?.mtimeMs ?? 0;
    return Date.now() - touched < 1000 * SILENCE_SECONDS;
  }
}
