import {
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  readdirSync,
  readSync,
  rmSync,
  statSync,
  truncateSync,
} from 'node:fs';
import { join } from 'node:path';
import { PARTIAL, writeDurably, writing } from '../io/files/atomic-file.js';
import { csvHeaderOf, csvLines } from './csv.js';

export const SCENARIO = 'resolved-scenario.json';
export const CHECKPOINT = 'checkpoint.bin';
export const SUMMARY = 'run-summary.json';
export const SERIES = 'flow.pvd';
export const ANIMATION = 'animation.gif';
const TABLES = ['diagnostics.csv', 'probes.csv', 'tracers.csv', 'forces.csv'] as const;
export type TableName = (typeof TABLES)[number];
/** More than any table's header takes. */
const HEADER_BYTES = 65_536;
const NUMBERED = {
  snapshots: /^[a-z]+-\d{5,}\.vtu$/,
  frames: /^frame-\d{5,}\.png$/,
  grids: /^grid-\d{5,}\.npz$/,
};

export const numbered = (index: number): string => String(index).padStart(5, '0');

/** The files of one run. It touches no others. */
export class RunFolder {
  constructor(readonly root: string) {}

  path(name: string): string {
    return join(this.root, name);
  }

  /** The files here that a run writes, whole or half-written. */
  ownFiles(): string[] {
    const list = (folder: string, isOwn: (name: string) => boolean): string[] =>
      existsSync(this.path(folder))
        ? readdirSync(this.path(folder))
            .filter((name) => isOwn(name.replace(PARTIAL, '')))
            .map((name) => join(folder, name))
        : [];
    const fixed: string[] = [SCENARIO, CHECKPOINT, SUMMARY, SERIES, ANIMATION, ...TABLES];
    return [
      ...list('.', (name) => fixed.includes(name)),
      ...Object.entries(NUMBERED).flatMap(([folder, pattern]) => list(folder, (name) => pattern.test(name))),
    ];
  }

  /** Removes the run's files: the checkpoint first and the scenario last, so that an interruption leaves a folder that can be resumed. */
  clear(): void {
    for (const name of [CHECKPOINT, ...this.ownFiles().filter((file) => file !== SCENARIO), SCENARIO])
      rmSync(this.path(name), { force: true });
  }

  create(folder = '.'): void {
    writing(this.path(folder), () => mkdirSync(this.path(folder), { recursive: true }));
  }

  /** Adds rows to a table, whole or not at all, and the header before the first. */
  append(name: TableName, header: string[], rows: number[][]): void {
    const path = this.path(name);
    const size = this.sizeOf(name);
    try {
      writing(path, () => writeDurably(path, 'a', csvLines(size === 0 ? [header, ...rows] : rows)));
    } catch (error) {
      if (this.sizeOf(name) > size) truncateSync(path, size);
      throw error;
    }
  }

  /** The names of a table's columns, if it has been started. */
  columnsOf(name: TableName): string[] | undefined {
    if (this.sizeOf(name) === 0) return undefined;
    const start = Buffer.alloc(HEADER_BYTES);
    const file = openSync(this.path(name), 'r');
    try {
      return csvHeaderOf(start.toString('utf8', 0, readSync(file, start)));
    } finally {
      closeSync(file);
    }
  }

  tableSizes(): Record<string, number> {
    return Object.fromEntries(TABLES.map((name) => [name, this.sizeOf(name)]));
  }

  /** Goes back to when the tables had these sizes. Later frames stay, and are written again as they were. */
  rewind(sizes: Record<string, number>): void {
    const short = TABLES.find((name) => this.sizeOf(name) < (sizes[name] ?? 0));
    if (short)
      throw new Error(
        `${this.path(short)} is missing rows that the checkpoint counts on. Restore it, or start again with --force.`,
      );
    for (const name of TABLES)
      if (this.sizeOf(name) > (sizes[name] ?? 0)) truncateSync(this.path(name), sizes[name] ?? 0);
    for (const name of this.ownFiles()) if (name.endsWith(PARTIAL)) rmSync(this.path(name));
  }

  private sizeOf(name: string): number {
    return statSync(this.path(name), { throwIfNoEntry: false })?.size ?? 0;
  }
}
