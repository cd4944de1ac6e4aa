// What a run keeps in its checkpoints beside the flow, and whether a scenario may go on from there.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { meshFilesOf } from '../io/triangle-format.js';
import type { PictureOptions } from '../render/picture.js';
import { UsageError } from '../scenario/errors.js';
import { differences } from '../scenario/load.js';
import type { Scenario } from '../scenario/schema.js';
import type { WallHistory } from './wall-history.js';

export interface Bookmark {
  scenario: Scenario;
  meshDigest?: string;
  wallDigest?: string;
  /** The view of the last frame. */
  view: PictureOptions;
  /** The number of outputs that are complete, and the sizes of the tables after them. */
  outputs: number;
  tableSizes: Record<string, number>;
  /** The times at which the run ended before it was made longer. */
  earlierEnds?: number[];
  /** The command's own warnings, about files and pictures. */
  warnings?: string[];
  wallHistory?: WallHistory;
}

function digestOf(paths: string[]): string | undefined {
  if (paths.length === 0 || !paths.every((path) => existsSync(path))) return undefined;
  return paths.reduce((hash, path) => hash.update(readFileSync(path)), createHash('sha256')).digest('hex');
}

export function digestsOf({ mesh, walls = [] }: Scenario): Pick<Bookmark, 'meshDigest' | 'wallDigest'> {
  return {
    meshDigest: digestOf(mesh?.type === 'file' ? meshFilesOf(mesh.path) : []),
    wallDigest: digestOf(walls.flatMap((wall) => (wall.type === 'file' ? wall.path : []))),
  };
}

/** The output times, from 0 to the end. */
export function outputTimes({
  scenario,
  earlierEnds = [],
}: Pick<Bookmark, 'scenario' | 'earlierEnds'>): number[] {
  const {
    endTime,
    output: { every = endTime },
  } = scenario;
  const isNearEnd = (time: number): boolean =>
    earlierEnds.some((end) => Math.abs(time - end) <= 1e-9 * every);
  // Rounding to 15 digits makes the third of steps of 0.1 be 0.3.
  const regular = Array.from({ length: Math.max(1, Math.ceil(endTime / every - 1e-9)) }, (_, i) =>
    Number((i * every).toPrecision(15)),
  );
  return [...regular.filter((time) => time === 0 || !isNearEnd(time)), ...earlierEnds, endTime].sort(
    (a, b) => a - b,
  );
}

export function checkUnchanged(folder: string, changes: string[]): void {
  if (changes.length === 0) return;
  throw new UsageError(
    `The scenario has changed since the run in ${folder} began: ${changes.slice(0, 5).join('; ')}. Use another folder, or start again with --force.`,
  );
}

/** The bookmark with which a run at this time goes on. Only its end may have moved. */
export function continued(folder: string, bookmark: Bookmark, time: number, scenario: Scenario): Bookmark {
  const digests = digestsOf(scenario);
  const isDifferent = (name: keyof typeof digests): boolean =>
    digests[name] !== undefined && digests[name] !== bookmark[name];
  checkUnchanged(folder, [
    ...differences(bookmark.scenario, scenario),
    ...(isDifferent('meshDigest') ? ['the mesh file is different'] : []),
    ...(isDifferent('wallDigest') ? ["a wall's file is different"] : []),
  ]);
  const [before, now] = [bookmark.scenario.endTime, scenario.endTime];
  if (now === before) return bookmark;
  if (now <= time + 1e-9 * (scenario.output.every ?? now))
    throw new UsageError(
      `endTime: the run in ${folder} is at t = ${time} already, so it cannot end at ${now}. Give its own end, ${before}, or a later one.`,
    );
  const hasEnded = bookmark.outputs === outputTimes(bookmark).length;
  return {
    ...bookmark,
    scenario: { ...bookmark.scenario, endTime: now },
    ...(hasEnded && { earlierEnds: [...(bookmark.earlierEnds ?? []), before] }),
  };
}
