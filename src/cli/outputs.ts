// What a run writes at each output time.
import { readFileSync } from 'node:fs';
import { centerOf, extentOf, padded } from '../geometry/bounds.js';
import { gridPoints } from '../geometry/grid.js';
import { loopsOf } from '../geometry/polygon.js';
import { writeAtomically } from '../io/atomic-file.js';
import { writePvd, writeVtu, type VtuContents } from '../io/vtu-writer.js';
import { largestMagnitude } from '../numerics/arrays.js';
import { animatedGif } from '../render/gif.js';
import { vorticityPng, type PictureOptions } from '../render/picture.js';
import { contentsOf, defaultView } from '../render/scene.js';
import { Simulation } from '../simulation/simulation.js';
import { appendDiagnostics, figuresOf, writeSummary } from './diagnostics.js';
import { ANIMATION, SERIES, type RunFolder } from './run-folder.js';
import type { PlaneFlow } from './scenario-method.js';
import type { Scenario } from './scenario-schema.js';

/** The animation takes every so many frames, to stay within this number. */
const MOST_ANIMATED = 600;

/** The output times, from 0 to the end. */
export function outputTimes({ endTime, output: { every = endTime } }: Scenario): number[] {
  // Rounding to 15 digits makes the third of steps of 0.1 be 0.3.
  return [
    ...Array.from({ length: Math.max(1, Math.ceil(endTime / every - 1e-9)) }, (_, i) =>
      Number((i * every).toPrecision(15)),
    ),
    endTime,
  ];
}

/** The view and colours for all frames: by default a square with room for the flow to spread. */
export function fixedView(flow: PlaneFlow, { title, output }: Scenario): PictureOptions {
  const view = defaultView(contentsOf(flow));
  const [x, y] = centerOf(view);
  const peak = Math.max(
    largestMagnitude(flow.vorticity(flow.nodes().points)),
    largestMagnitude(flow.vorticity(gridPoints({ bounds: view, columns: 200, rows: 200 }))),
  );
  return { title, bounds: padded([x, y, x, y], 0.65 * extentOf(view)), range: peak || 1, ...output.pictures };
}

const numbered = (index: number): string => String(index).padStart(5, '0');
const frameName = (index: number): string => `frames/frame-${numbered(index)}.png`;

function snapshotsOf(flow: PlaneFlow): [name: string, contents: VtuContents][] {
  if (!(flow instanceof Simulation)) {
    const { points, circulations } = flow;
    return [
      [
        'particles',
        {
          points,
          vorticity: flow.vorticity(points),
          velocity: flow.velocity(),
          arrays: { circulation: circulations },
        },
      ],
    ];
  }
  const { mesh, patches, walls } = flow;
  const sidesOf = (next: Uint32Array): number[] => Array.from(next).flatMap((to, from) => [from, to]);
  const snapshots: [string, VtuContents][] = [];
  if (mesh.points.length > 0)
    snapshots.push(['mesh', { ...mesh, velocity: flow.velocity(), arrays: { id: flow.vertexIds } }]);
  if (patches.length > 0) {
    const { points, next, owner } = loopsOf(patches.map((patch) => patch.points));
    snapshots.push([
      'contours',
      {
        points,
        lines: sidesOf(next),
        vorticity: Array.from(owner, (i) => patches[i].vorticity),
        velocity: flow.velocity(points),
        arrays: { patch: owner },
      },
    ]);
  }
  if (walls.length > 0) {
    const { points, next, owner } = loopsOf(walls.map((wall) => wall.points));
    snapshots.push(['walls', { points, lines: sidesOf(next), arrays: { wall: owner } }]);
  }
  return snapshots;
}

export function writeOutput(
  folder: RunFolder,
  scenario: Scenario,
  flow: PlaneFlow,
  index: number,
  view: PictureOptions,
): void {
  const { probes = [], snapshots, frames } = scenario.output;
  const { time, tracers } = flow;
  if (flow instanceof Simulation) flow.judgeBalances();
  const figures = figuresOf(flow);
  appendDiagnostics(folder, flow, figures);
  writeSummary(folder, flow, { status: 'running' }, figures);
  if (probes.length > 0) {
    const [velocity, vorticity] = [flow.velocity(probes.flat()), flow.vorticity(probes.flat())];
    folder.append(
      'probes.csv',
      ['time', 'probe', 'x', 'y', 'u', 'v', 'vorticity'],
      probes.map(([x, y], i) => [time, i, x, y, velocity[2 * i], velocity[2 * i + 1], vorticity[i]]),
    );
  }
  if (tracers.length > 0) {
    folder.append(
      'tracers.csv',
      ['time', 'tracer', 'x', 'y'],
      Array.from({ length: tracers.length / 2 }, (_, i) => [time, i, tracers[2 * i], tracers[2 * i + 1]]),
    );
  }
  if (flow instanceof Simulation && flow.walls.length > 0) {
    const forces = flow.forces();
    folder.append(
      'forces.csv',
      ['time', 'wall', 'forceX', 'forceY'],
      flow.walls.map((_, i) => [time, i, forces[2 * i], forces[2 * i + 1]]),
    );
  }
  if (snapshots) {
    folder.create('snapshots');
    const parts = snapshotsOf(flow);
    const fileOf = (name: string, i: number): string => `snapshots/${name}-${numbered(i)}.vtu`;
    for (const [name, contents] of parts) writeVtu(folder.path(fileOf(name, index)), contents);
    const times = outputTimes(scenario).slice(0, index + 1);
    writePvd(
      folder.path(SERIES),
      times.flatMap((when, i) => parts.map(([name], part) => ({ time: when, part, file: fileOf(name, i) }))),
    );
  }
  if (frames) {
    folder.create('frames');
    writeAtomically(folder.path(frameName(index)), vorticityPng(flow, view));
  }
}

export function writeAnimation(folder: RunFolder, scenario: Scenario): void {
  const { frames, animation, framesPerSecond } = scenario.output;
  if (!frames || !animation) return;
  const { length } = outputTimes(scenario);
  function* pictures(): Generator<Uint8Array> {
    for (let i = 0; i < length; i += Math.ceil(length / MOST_ANIMATED))
      yield readFileSync(folder.path(frameName(i)));
  }
  writeAtomically(folder.path(ANIMATION), animatedGif(pictures(), { framesPerSecond }));
}
