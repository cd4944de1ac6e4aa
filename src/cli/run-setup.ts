// Turns a scenario and a folder into a flow that is ready to step: a new one, or the one in the folder's checkpoint.
import { existsSync } from 'node:fs';
import { checkBounds } from '../geometry/bounds.js';
import { openCheckpoint } from '../io/checkpoint/checkpoint.js';
import { PARTIAL, writeAtomically } from '../io/files/atomic-file.js';
import { at, UsageError } from '../scenario/errors.js';
import { functionsOf } from '../scenario/functions.js';
import { differences, loadScenario } from '../scenario/load.js';
import { flowOf, type PlaneFlow } from '../scenario/method.js';
import type { Scenario } from '../scenario/schema.js';
import { MAX_STEPS } from '../simulation/flow.js';
import { checkUnchanged, continued, digestsOf, type Bookmark } from './bookmark.js';
import type { FolderLock } from './folder-lock.js';
import { firstView } from './frames.js';
import { checkGrid } from './grids.js';
import { hostOf, printWarning } from './host.js';
import { CHECKPOINT, SCENARIO, type RunFolder } from './run-folder.js';

export interface RunOptions {
  out: string;
  set?: string[];
  resume?: boolean;
  force?: boolean;
  quiet?: boolean;
}

export interface Ready {
  flow: PlaneFlow;
  bookmark: Bookmark;
}

export class RunSetup {
  constructor(
    private readonly path: string,
    private readonly options: RunOptions,
    private readonly folder: RunFolder,
    private readonly lock: FolderLock,
  ) {}

  /** Takes the lock on the way. */
  async ready(): Promise<Ready> {
    const scenario = this.scenario();
    await this.lock.checkFree();
    return this.canResume() ? this.resumed(scenario.threads) : this.started(scenario);
  }

  private canResume(): boolean {
    return Boolean(this.options.resume) && existsSync(this.folder.path(CHECKPOINT));
  }

  private scenario(defaultEvery?: number): Scenario {
    return loadScenario(this.path, this.options.set ?? [], defaultEvery);
  }

  /** Everything that can be refused is built before the folder is touched. */
  private async started(scenario: Scenario): Promise<Ready> {
    const { folder } = this;
    this.checkMayReplace();
    const warnings: string[] = [];
    const flow = flowOf(scenario, hostOf(warnings));
    const { bounds } = scenario.output.pictures;
    if (bounds) at('output.pictures', () => checkBounds('bounds', bounds));
    checkSteps(scenario, flow);
    checkGrid(flow, scenario.output.grid);
    const bookmark = {
      scenario,
      ...digestsOf(scenario),
      view: firstView(flow, scenario),
      outputs: 0,
      tableSizes: {},
      warnings,
    };
    folder.create();
    await this.lock.acquire();
    // Another run may have come and gone in the meantime.
    if (this.canResume()) return this.resumed(scenario.threads);
    this.checkMayReplace();
    folder.clear();
    this.record(scenario);
    return { flow, bookmark };
  }

  private async resumed(threads?: number): Promise<Ready> {
    const { folder } = this;
    await this.lock.acquire();
    const { revive, metadata } = openCheckpoint<PlaneFlow>(folder.path(CHECKPOINT));
    const saved = metadata as Bookmark | undefined;
    if (!saved?.scenario)
      throw new UsageError(`${folder.path(CHECKPOINT)} was written by a program, not by trivortex run.`);
    const flow = revive({ ...functionsOf(saved.scenario, hostOf()), threads, onWarning: printWarning });
    const bookmark = continued(folder.root, saved, flow.time, this.scenario(saved.scenario.output.every));
    checkSteps(bookmark.scenario, flow);
    folder.rewind(bookmark.tableSizes);
    this.record(bookmark.scenario);
    return { flow, bookmark };
  }

  private checkMayReplace(): void {
    const { folder, options } = this;
    const existing = folder.ownFiles().filter((name) => !name.endsWith(PARTIAL));
    if (options.resume && existing.includes(SCENARIO)) {
      const begun = loadScenario(folder.path(SCENARIO), []);
      checkUnchanged(folder.root, differences(begun, this.scenario(begun.output.every)));
    } else if (existing.length > 0 && !options.force) {
      throw new UsageError(
        `${folder.root} already holds a run (${existing[0]}). Go on with --resume, replace it with --force, or use another folder.`,
      );
    }
  }

  private record(scenario: Scenario): void {
    writeAtomically(this.folder.path(SCENARIO), `${JSON.stringify(scenario, undefined, 2)}\n`);
  }
}

function checkSteps({ endTime }: Scenario, { dt }: PlaneFlow): void {
  if (endTime / dt > MAX_STEPS)
    throw new UsageError(`endTime: ${endTime} is more than 1e9 steps of dt = ${dt} away.`);
}
