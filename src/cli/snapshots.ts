// A run's VTU files, and the series that lists them.
import { existsSync } from 'node:fs';
import { isSpanning } from '../bodies/geometry/checked-wall.js';
import { fixesValueOf } from '../bodies/geometry/fixed-values.js';
import type { WallLoads } from '../bodies/loads/loads.js';
import { loopsOf } from '../geometry/loops.js';
import { closedPolygon } from '../geometry/polygon.js';
import { appendToPvd, writePvd, type PvdEntry } from '../io/vtk/pvd-writer.js';
import type { VtuSpaceContents } from '../io/vtk/space-contents.js';
import { writeVtu, type VtuContents } from '../io/vtk/vtu-writer.js';
import { concatenate } from '../numerics/arrays.js';
import type { PlaneFlow } from '../scenario/method.js';
import { Simulation } from '../simulation/simulation.js';
import { numbered, SERIES, type RunFolder } from './run-folder.js';

const PARTS = ['particles', 'mesh', 'contours', 'walls'];

const fileOf = (name: string, index: number): string => `snapshots/${name}-${numbered(index)}.vtu`;
const entriesOf = (files: string[], time: number): PvdEntry[] =>
  files.map((file, part) => ({ time, part, file }));

/** Writes the series of the snapshots so far, which are at these times. */
export function startSeries(folder: RunFolder, times: number[]): void {
  const filesAt = (index: number): string[] =>
    PARTS.map((name) => fileOf(name, index)).filter((file) => existsSync(folder.path(file)));
  writePvd(
    folder.path(SERIES),
    times.flatMap((time, index) => entriesOf(filesAt(index), time)),
  );
}

export function writeSnapshots(
  folder: RunFolder,
  flow: PlaneFlow,
  index: number,
  times: number[],
  hasCubicCells = false,
): void {
  folder.create('snapshots');
  if (!existsSync(folder.path(SERIES))) startSeries(folder, times.slice(0, index));
  const files = snapshotsOf(flow, hasCubicCells).map(([name, contents]) => {
    writeVtu(folder.path(fileOf(name, index)), contents);
    return fileOf(name, index);
  });
  appendToPvd(folder.path(SERIES), entriesOf(files, flow.time));
}

type Snapshot = [name: string, contents: VtuContents | VtuSpaceContents];

function meshContentsOf(flow: Simulation, hasCubicCells: boolean): Snapshot[1] {
  const { mesh } = flow;
  const scalarsBy = (valuesOf: (name: string) => Float64Array): Record<string, Float64Array> =>
    Object.fromEntries(flow.scalarNames.map((name) => [name, valuesOf(name)]));
  if (hasCubicCells)
    return {
      space: flow.space(),
      vorticity: flow.coefficients(),
      velocity: { at: (points) => flow.velocity(points) },
      arrays: scalarsBy((name) => flow.coefficients(name)),
    };
  const scalars = scalarsBy((name) => flow.scalar(name, mesh.points));
  return { ...mesh, velocity: flow.velocity(), arrays: { id: flow.vertexIds, ...scalars } };
}

/** A wall that spans the period ends with its first node's image. */
function wallContentsOf(flow: Simulation): VtuContents {
  const [{ walls, period = [0] }, loads] = [flow, flow.wallLoads()];
  const isOpen = walls.map(isSpanning);
  const { points, next, owner } = loopsOf(
    loads.map((wall, i) => (isOpen[i] ? closedPolygon(wall.points, period[0]) : wall.points)),
  );
  const joined = (valuesOf: (wall: WallLoads) => Float64Array, rise = 0): Float64Array =>
    concatenate(
      loads
        .map(valuesOf)
        .flatMap((values, i) => (isOpen[i] ? [values, Float64Array.of(values[0] + rise)] : [values])),
    );
  const fixed = flow.scalarNames.filter((name) => walls.some((wall) => fixesValueOf(wall, name)));
  return {
    points,
    lines: Array.from(next).flatMap((to, from) => (to < from && isOpen[owner[from]] ? [] : [from, to])),
    vorticity: flow.vorticity(points),
    velocity: flow.velocity(points),
    arrays: {
      wall: owner,
      pressure: joined(({ pressure }) => pressure, isOpen.includes(true) ? flow.pressureRise : 0),
      shearStress: joined(({ shearStress }) => shearStress),
      ...Object.fromEntries(
        fixed.map((name) => [`${name}Flux`, joined(({ scalars }) => scalars[name].flux)]),
      ),
    },
  };
}

function snapshotsOf(flow: PlaneFlow, hasCubicCells: boolean): Snapshot[] {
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
  const { mesh, patches } = flow;

  const snapshots: Snapshot[] = mesh.points.length > 0 ? [['mesh', meshContentsOf(flow, hasCubicCells)]] : [];
  if (patches.length > 0) {
    const { points, next, owner } = loopsOf(patches.map((patch) => patch.points));
    snapshots.push([
      'contours',
      {
        points,
        lines: Array.from(next).flatMap((to, from) => [from, to]),
        vorticity: Array.from(owner, (i) => patches[i].vorticity),
        velocity: flow.velocity(points),
        arrays: { patch: owner },
      },
    ]);
  }
  if (flow.walls.length > 0) snapshots.push(['walls', wallContentsOf(flow)]);
  return snapshots;
}
