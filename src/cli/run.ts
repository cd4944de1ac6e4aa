import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { constants } from 'node:os';
import { setImmediate } from 'node:timers/promises';
import { PARTIAL, writeAtomically } from '../io/atomic-file.js';
import { readCheckpoint, writeCheckpoint } from '../io/checkpoint.js';
import { meshFilesOf } from '../io/triangle-format.js';
import type { PictureOptions } from '../render/picture.js';
import { checkBounds } from '../geometry/bounds.js';
import { writeSummary } from './diagnostics.js';
import { at, UsageError } from './errors.js';
import { host } from './host.js';
import { fixedView, outputTimes, writeAnimation, writeOutput } from './outputs.js';
import { Progress } from './progress.js';
import { CHECKPOINT, RunFolder, SCENARIO, SUMMARY } from './run-folder.js';
import { flowOf, type PlaneFlow } from './scenario-method.js';
import type { Scenario } from './scenario-schema.js';
import { differences, loadScenario } from './scenario.js';

export interface RunOptions {
  out: string;
  set?: string[];
  resume?: boolean;
  force?: boolean;
  quiet?: boolean;
}

/** What a run keeps in its checkpoints beside the flow. */
interface Bookmark {
  scenario: Scenario;
  meshDigest?: string;
  view: PictureOptions;
  /** The number of outputs that are complete, and the sizes of the tables after them. */
  outputs: number;
  tableSizes: Record<string, number>;
}

/** Runs a scenario, and returns the exit status. */
export async function run(path: string, options: RunOptions): Promise<number> {
  let signal: 'SIGINT' | 'SIGTERM' | undefined;
  for (const name of ['SIGINT', 'SIGTERM'] as const) process.on(name, () => (signal = name));
  const scenario = loadScenario(path, options.set ?? []);
  const folder = new RunFolder(options.out);
  const { flow, bookmark } =
    options.resume && existsSync(folder.path(CHECKPOINT))
      ? resume(folder, scenario)
      : start(folder, scenario, options);

  const times = outputTimes(scenario);
  let savedAt = performance.now();
  const save = (): void => {
    writeCheckpoint(folder.path(CHECKPOINT), flow, { ...bookmark, tableSizes: folder.tableSizes() });
    savedAt = performance.now();
  };
  const progress = new Progress(flow.time, scenario.endTime, options.quiet ?? false);
  try {
    for (; bookmark.outputs < times.length && !signal; await setImmediate()) {
      if (flow.time < times[bookmark.outputs]) {
        stepOrSave(folder, flow, times[bookmark.outputs], save);
        progress.step(flow.time);
      } else {
        writeOutput(folder, scenario, flow, bookmark.outputs++, bookmark.view);
        progress.output(flow.time);
      }
      if (performance.now() - savedAt >= 1000 * scenario.output.checkpointSeconds) save();
    }
  } finally {
    progress.stop();
  }
  save();
  if (signal) {
    writeSummary(folder, flow, { status: 'stopped' });
    console.error(
      `trivortex: stopped by ${signal} at t = ${flow.time}, with a checkpoint. Add --resume to go on.`,
    );
    return 128 + constants.signals[signal];
  }
  writeAnimation(folder, scenario);
  writeSummary(folder, flow, { status: 'finished' });
  if (!options.quiet) {
    console.log(`Reached t = ${flow.time} in ${flow.steps} steps. The results are in ${folder.root}.`);
    if (flow.warnings.length > 0)
      console.log(`Before you rely on them, read the warnings in ${folder.path(SUMMARY)}.`);
  }
  return 0;
}

/** A step that fails leaves the last good state, which is worth keeping. */
function stepOrSave(folder: RunFolder, flow: PlaneFlow, until: number, save: () => void): void {
  try {
    flow.step(until);
  } catch (error) {
    save();
    writeSummary(folder, flow, { status: 'failed', error: (error as Error).message });
    throw error;
  }
}

function meshDigestOf({ mesh }: Scenario): string | undefined {
  if (mesh?.type !== 'file' || !existsSync(mesh.path)) return undefined;
  return meshFilesOf(mesh.path)
    .reduce((hash, path) => hash.update(readFileSync(path)), createHash('sha256'))
    .digest('hex');
}

function checkUnchanged(folder: RunFolder, changes: string[]): void {
  if (changes.length === 0) return;
  throw new UsageError(
    `The scenario has changed since the run in ${folder.root} began: ${changes.slice(0, 5).join('; ')}. Use another folder, or start again with --force.`,
  );
}

function start(
  folder: RunFolder,
  scenario: Scenario,
  options: RunOptions,
): { flow: PlaneFlow; bookmark: Bookmark } {
  const existing = folder.ownFiles().filter((name) => !name.endsWith(PARTIAL));
  if (options.resume && existing.includes(SCENARIO)) {
    checkUnchanged(folder, differences(loadScenario(folder.path(SCENARIO), []), scenario));
  } else if (existing.length > 0 && !options.force) {
    throw new UsageError(
      `${folder.root} already holds a run (${existing[0]}). Go on with --resume, replace it with --force, or use another folder.`,
    );
  }
  // Everything that can be refused is built before the folder is touched.
  const flow = flowOf(scenario, host);
  const view = fixedView(flow, scenario);
  at('output.pictures', () => checkBounds('bounds', view.bounds as never));
  if (scenario.endTime / flow.dt > 1e9)
    throw new UsageError(`endTime: ${scenario.endTime} is more than 1e9 steps of dt = ${flow.dt} away.`);
  const bookmark = { scenario, meshDigest: meshDigestOf(scenario), view, outputs: 0, tableSizes: {} };
  folder.create();
  folder.clear();
  writeAtomically(folder.path(SCENARIO), `${JSON.stringify(scenario, undefined, 2)}\n`);
  return { flow, bookmark };
}

function resume(folder: RunFolder, scenario: Scenario): { flow: PlaneFlow; bookmark: Bookmark } {
  const { flow, metadata } = readCheckpoint<PlaneFlow>(folder.path(CHECKPOINT), {
    threads: scenario.threads,
    onWarning: host.onWarning,
  });
  const bookmark = metadata as Bookmark | undefined;
  if (!bookmark?.scenario)
    throw new UsageError(`${folder.path(CHECKPOINT)} was written by a program, not by trivortex run.`);
  const digest = meshDigestOf(scenario);
  checkUnchanged(folder, [
    ...differences(bookmark.scenario, scenario),
    ...(digest && digest !== bookmark.meshDigest ? ['the mesh file is different'] : []),
  ]);
  folder.rewind(bookmark.tableSizes);
  return { flow, bookmark };
}
