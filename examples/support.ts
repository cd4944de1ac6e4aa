// What the examples share: a folder for their pictures, a progress bar, and curves to plot.
import { mkdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { Presets, SingleBar } from 'cli-progress';
import {
  velocityError,
  type ExactField,
  type Flow,
  type FlowState,
  type Simulation,
} from 'trivortex';
import type { PlotOptions } from 'trivortex/render';

const folder = join(process.argv[2] ?? 'output', basename(process.argv[1], '.ts'));

/** The path of a file in output/<example>/, or in the folder given on the command line. */
export function pathFor(name: string): string {
  mkdirSync(folder, { recursive: true });
  console.log(`wrote ${join(folder, name)}`);
  return join(folder, name);
}

export function save(name: string, contents: string | Uint8Array): void {
  writeFileSync(pathFor(name), contents);
}

/** Does what flow.advanceTo does, with a progress bar on a terminal. */
export function advance(flow: Flow, time: number, onStep?: () => void): void {
  const bar = new SingleBar(
    { format: '{bar} t = {value} of {total}', clearOnComplete: true },
    Presets.shades_classic,
  );
  bar.start(Number(time.toFixed(2)), 0);
  try {
    flow.advanceTo(time, () => {
      onStep?.();
      bar.update(Number(flow.time.toFixed(2)));
    });
  } finally {
    bar.stop();
  }
}

/** A series for plotSvg, which can grow. */
export interface Curve {
  label?: string;
  x: number[];
  y: number[];
}

export const curve = (label?: string): Curve => ({ label, x: [], y: [] });

export function addPoint({ x, y }: Curve, abscissa: number, ordinate: number): void {
  x.push(abscissa);
  y.push(ordinate);
}

export const errorAxes: PlotOptions = {
  xLabel: 'time',
  yLabel: 'velocity error / largest speed',
  logY: true,
};

/** Advances a flow, prints its largest velocity error, and returns the error against time. */
export function errorCurve(
  label: string,
  flow: Flow & FlowState,
  exact: ExactField,
  time: number,
  onStep?: () => void,
): Curve {
  const errors = curve(label);
  const record = (): void => {
    addPoint(errors, flow.time, velocityError(flow, exact).linf);
    onStep?.();
  };
  record();
  advance(flow, time, record);
  const [first, largest] = [errors.y[0], Math.max(...errors.y)].map((error) =>
    error.toExponential(1),
  );
  console.log(`${label}: velocity error ${first} at first, ${largest} at most`);
  return errors;
}

/** The largest error against the time that a run takes, for each resolution. Each run counts with the best of three times. */
export function costCurve<Run>(
  label: string,
  resolutions: number[],
  run: (resolution: number) => Run,
  errorOf: (run: Run) => number,
): Curve {
  const costs = curve(label);
  for (const resolution of resolutions) {
    const runs = [1, 2, 3].map(() => {
      const start = performance.now();
      return { result: run(resolution), seconds: (performance.now() - start) / 1000 };
    });
    addPoint(costs, Math.min(...runs.map(({ seconds }) => seconds)), errorOf(runs[0].result));
  }
  return costs;
}

/** Prints by how much the flow has missed each balance law. */
export function printBalances(label: string, flow: Simulation): void {
  const laws = Object.entries(flow.balances()).map(
    ([law, fraction]) => `${law} ${fraction.toExponential(1)}`,
  );
  const time = Number(flow.time.toPrecision(4));
  console.log(
    `${label}, t = ${time}, ${flow.nodes().weights.length} nodes:\n  ${laws.join(', ')}`,
  );
}
