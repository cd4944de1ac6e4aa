// The figures by which a run is judged: a row of diagnostics.csv at each output time, and run-summary.json.
import { writeAtomically } from '../io/files/atomic-file.js';
import { largestMagnitude } from '../numerics/arrays.js';
import type { PlaneFlow } from '../scenario/method.js';
import type { Balances } from '../simulation/balances/balances.js';
import { Simulation } from '../simulation/simulation.js';
import { SUMMARY, type RunFolder } from './run-folder.js';

/** How far a run has come, or how it ended. */
export type Outcome = { status: 'running' | 'finished' | 'stopped' } | { status: 'failed'; error: string };

function resolutionOf(flow: PlaneFlow): { vertices: number; peakVorticity: number } {
  const { points } = flow.nodes();
  // At a contour's own nodes the vorticity may be that of either side.
  const values =
    flow instanceof Simulation && flow.patches.length === 0
      ? [flow.mesh.vorticity]
      : [
          flow.vorticity(points),
          flow instanceof Simulation ? flow.patches.map(({ vorticity }) => vorticity) : [],
        ];
  return { vertices: points.length / 2, peakVorticity: Math.max(...values.map(largestMagnitude)) };
}

/** What both the table and the summary report. The particle methods have no balances. */
interface Figures {
  vertices: number;
  peakVorticity: number;
  balances?: Balances;
  balancesSince?: number;
}

export function figuresOf(flow: PlaneFlow): Figures {
  return {
    ...resolutionOf(flow),
    ...(flow instanceof Simulation && { balances: flow.balances(), balancesSince: flow.balancesSince }),
  };
}

function balanceColumnsOf({ restored, ...laws }: Balances): Record<string, number> {
  return {
    ...Object.fromEntries(Object.entries(laws).map(([law, value]) => [`${law}Balance`, value])),
    restored,
  };
}

export function appendDiagnostics(
  folder: RunFolder,
  flow: PlaneFlow,
  { vertices, peakVorticity, balances }: Figures,
): void {
  const { circulation, impulse, secondMoment, enstrophy, energy } = flow.invariants();
  const row: Record<string, number> = {
    time: flow.time,
    circulation,
    impulseX: impulse[0],
    impulseY: impulse[1],
    secondMoment,
    enstrophy,
    energy,
    ...(balances && balanceColumnsOf(balances)),
    vertices,
    peakVorticity,
  };
  // A run that an earlier release began keeps its columns.
  const header = folder.columnsOf('diagnostics.csv') ?? Object.keys(row);
  folder.append('diagnostics.csv', header, [header.map((name) => row[name] ?? NaN)]);
}

export function writeSummary(
  folder: RunFolder,
  flow: PlaneFlow,
  outcome: Outcome,
  ownWarnings: string[],
  figures: Figures & { statistics?: object },
): void {
  const { time, steps, dt } = flow;
  const warnings = [...ownWarnings, ...flow.warnings];
  const summary = { ...outcome, warnings, time, steps, dt, ...figures };
  writeAtomically(folder.path(SUMMARY), `${JSON.stringify(summary, undefined, 2)}\n`);
}
