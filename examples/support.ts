// What the examples share: a progress bar, and a folder for their pictures.
import { mkdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { Presets, SingleBar } from 'cli-progress';
import { velocityError } from 'trivortex';

const folder = join(process.argv[2] ?? 'output', basename(process.argv[1], '.js'));

/** Writes a file into output/<example>/, or into the folder given on the command line. */
export function save(name, contents) {
  writeFileSync(pathFor(name), contents);
}

/** As flow.advanceTo, with a progress bar on a terminal. */
export function advance(flow, time, onStep) {
  const bar = new SingleBar(
    { format: '{bar} t = {value} of {total}', clearOnComplete: true },
    Presets.shades_classic,
  );
  bar.start(Number(time.toFixed(2)), 0);
  flow.advanceTo(time, () => {
    onStep?.(flow);
    bar.update(Number(flow.time.toFixed(2)));
  });
  bar.stop();
}

/** Advances a flow, prints its largest velocity error, and returns the error against time as a series to plot. */
export function errorCurve(label, flow, exact, time, onStep) {
  const series = { label, x: [], y: [] };
  const record = () => {
    series.x.push(flow.time);
    series.y.push(velocityError(flow, exact).linf);
    onStep?.(flow);
  };
  record();
  advance(flow, time, record);
  console.log(
    `${label}: velocity error ${series.y[0].toExponential(1)} at first, ${Math.max(...series.y).toExponential(1)} at most`,
  );
  return series;
}

export const errorAxes = { xLabel: 'time', yLabel: 'velocity error / largest speed', logY: true };

/** Series for the force coefficients on the first wall, in a unit stream and for a unit size, and what adds to them. */
export function forceRecorder(flow) {
  const [drag, lift] = ['drag', 'lift'].map((label) => ({ label, x: [], y: [] }));
  const record = () => {
    const force = flow.forces();
    [drag, lift].forEach((series, k) => {
      series.x.push(flow.time);
      series.y.push(2 * force[k]);
    });
  };
  return { drag, lift, record };
}

/** Prints by how much the flow has missed each balance law. */
export function printBalances(label, flow) {
  const laws = Object.entries(flow.balances()).map(
    ([law, fraction]) => `${law} ${fraction.toExponential(1)}`,
  );
  console.log(
    `${label}, t = ${Number(flow.time.toPrecision(4))}, ${flow.nodes().weights.length} nodes:\n  ${laws.join(', ')}`,
  );
}

/** The path of a file that the example is about to write itself. */
export function pathFor(name) {
  mkdirSync(folder, { recursive: true });
  console.log(`wrote ${join(folder, name)}`);
  return join(folder, name);
}
