import { constants } from 'node:os';
import { setImmediate } from 'node:timers/promises';
import { writeCheckpoint } from '../io/checkpoint/checkpoint.js';
import type { PlaneFlow } from '../scenario/method.js';
import { Simulation } from '../simulation/simulation.js';
import { outputTimes, type Bookmark } from './bookmark.js';
import { appendDiagnostics, figuresOf, writeSummary, type Outcome } from './diagnostics.js';
import { FolderLock } from './folder-lock.js';
import { following, writeAnimation, writeFrame } from './frames.js';
import { writeGrid } from './grids.js';
import { printWarning } from './host.js';
import { Progress } from './progress.js';
import { CHECKPOINT, RunFolder, SUMMARY } from './run-folder.js';
import { RunSetup, type Ready, type RunOptions } from './run-setup.js';
import { startSeries, writeSnapshots } from './snapshots.js';
import { appendRows, appendWallRows } from './tables.js';
import { addSample, isSampleDue, statisticsOf, wallRowsOf, type WallHistory } from './wall-history.js';

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;
type Signal = (typeof SIGNALS)[number];

/** Runs a scenario, and returns the exit status. */
export async function run(path: string, options: RunOptions): Promise<number> {
  const folder = new RunFolder(options.out);
  const lock = new FolderLock(folder.root);
  try {
    const ready = await new RunSetup(path, options, folder, lock).ready();
    return await new Run(folder, lock, ready, options.quiet ?? false).finish();
  } finally {
    lock.release();
  }
}

class Run {
  private readonly flow: PlaneFlow;
  private readonly bookmark: Bookmark;
  private readonly warnings: string[];
  private readonly history: WallHistory;
  private savedAt = performance.now();

  constructor(
    private readonly folder: RunFolder,
    private readonly lock: FolderLock,
    { flow, bookmark }: Ready,
    private readonly quiet: boolean,
  ) {
    this.flow = flow;
    this.bookmark = bookmark;
    this.warnings = bookmark.warnings ??= [];
    this.history = bookmark.wallHistory ??= { steps: 0, samples: [] };
  }

  async finish(): Promise<number> {
    const { flow, folder, bookmark } = this;
    const signal = await this.advance();
    if (signal) {
      this.summarise({ status: 'stopped' });
      console.error(
        `trivortex: stopped by ${signal} at t = ${flow.time}, with a checkpoint. Add --resume to go on.`,
      );
      return 128 + constants.signals[signal];
    }
    const { frames, animation, framesPerSecond } = bookmark.scenario.output;
    if (frames && animation)
      this.draw('The animation', () => writeAnimation(folder, bookmark.outputs, framesPerSecond));
    this.summarise({ status: 'finished' });
    if (!this.quiet) {
      console.log(`Reached t = ${flow.time} in ${flow.steps} steps. The results are in ${folder.root}.`);
      if (flow.warnings.length + this.warnings.length > 0)
        console.log(`Before you rely on them, read the warnings in ${folder.path(SUMMARY)}.`);
    }
    return 0;
  }

  /** Only here does a signal wait for a checkpoint. Before and after there is nothing to save, and it ends the command at once. */
  private async advance(): Promise<Signal | undefined> {
    const { flow, bookmark } = this;
    const { endTime, output } = bookmark.scenario;
    const times = outputTimes(bookmark);
    if (output.snapshots) startSeries(this.folder, times.slice(0, bookmark.outputs));
    let signal: Signal | undefined;
    const note = (name: Signal): void => {
      signal = name;
    };
    for (const name of SIGNALS) process.on(name, note);
    const progress = new Progress(flow.time, endTime, this.quiet);
    try {
      for (; bookmark.outputs < times.length && !signal; await setImmediate()) {
        this.lock.renew();
        if (flow.time < times[bookmark.outputs]) {
          this.step(times[bookmark.outputs]);
          if (
            this.isInSecondHalf &&
            flow.time < times[bookmark.outputs] &&
            isSampleDue(this.history, flow, bookmark.scenario)
          )
            addSample(this.history, flow, wallRowsOf(flow), bookmark.scenario);
          progress.step(flow.time);
        } else {
          this.writeOutput(bookmark.outputs++, times);
          progress.output(flow.time);
        }
        if (performance.now() - this.savedAt >= 1000 * output.checkpointSeconds) this.save();
      }
      this.save();
      return signal;
    } finally {
      progress.stop();
      for (const name of SIGNALS) process.off(name, note);
    }
  }

  /** A step that fails leaves the last good state, which is worth keeping. */
  private step(until: number): void {
    try {
      this.flow.step(until);
    } catch (error) {
      this.save();
      this.summarise({ status: 'failed', error: (error as Error).message });
      throw error;
    }
  }

  private writeOutput(index: number, times: number[]): void {
    const { flow, folder, bookmark } = this;
    const { probes, grid, snapshots, cubicCells, frames, pictures } = bookmark.scenario.output;
    if (flow instanceof Simulation) flow.judgeBalances();
    const figures = figuresOf(flow);
    appendDiagnostics(folder, flow, figures);
    writeSummary(folder, flow, { status: 'running' }, this.warnings, figures);
    appendRows(folder, flow, probes);
    const rows = wallRowsOf(flow);
    appendWallRows(folder, rows);
    if (this.isInSecondHalf) addSample(this.history, flow, rows, bookmark.scenario);
    if (snapshots) writeSnapshots(folder, flow, index, times, cubicCells);
    if (grid) writeGrid(folder, flow, index, grid);
    if (!frames) return;
    this.draw('A frame', () => {
      const { view } = bookmark;
      if (view.bounds && !pictures.bounds) view.bounds = following(view.bounds, flow, pictures.quantity);
      writeFrame(folder, flow, index, view);
    });
  }

  /** No picture is worth a run. The first failure of each kind is a warning. */
  private draw(what: string, write: () => void): void {
    try {
      write();
    } catch (error) {
      const start = `${what} could not be made`;
      if (this.warnings.some((warning) => warning.startsWith(start))) return;
      this.warnings.push(
        `${start}, at t = ${this.flow.time}. The other results are not affected. ${(error as Error).message}`,
      );
      printWarning(this.warnings[this.warnings.length - 1]);
    }
  }

  private save(): void {
    const { folder } = this;
    this.lock.renew();
    writeCheckpoint(folder.path(CHECKPOINT), this.flow, {
      ...this.bookmark,
      tableSizes: folder.tableSizes(),
    });
    this.savedAt = performance.now();
  }

  private summarise(outcome: Outcome): void {
    const { folder, flow, history, bookmark } = this;
    const statistics = statisticsOf(history, bookmark.scenario);
    writeSummary(folder, flow, outcome, this.warnings, { ...figuresOf(flow), statistics });
  }

  /** The statistics leave out the first half of the run, which has the start. */
  private get isInSecondHalf(): boolean {
    return this.flow.time >= this.bookmark.scenario.endTime / 2;
  }
}
