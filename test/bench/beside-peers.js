// Whole runs at several accuracies, beside another code's.
import { execSync } from 'node:child_process';
import { uniformPoints } from '../support/inputs.js';
import { delaunatorBuild, race, report } from './timing.js';

const build = () => delaunatorBuild(uniformPoints(200_000));
export const numbersFrom = (command) =>
  execSync(command, { encoding: 'utf8' }).trim().split(/\s+/).map(Number);

export function reportRuns(name, runs) {
  const errors = {};
  const tasks = Object.entries(runs).map(([label, run]) => [label, () => (errors[label] = run())]);
  const time = race({ build: build(), ...Object.fromEntries(tasks) }, 2);
  for (const [label, error] of Object.entries(errors))
    report(`${name}, ${label}: builds`, time[label] / time.build, `error ${error.toExponential(1)}`);
}

export const runsAt = (accuracies, errorAt) =>
  Object.fromEntries(
    accuracies.map((accuracy) => [`accuracy ${accuracy}`, () => errorAt({ accuracy, threads: 1 })]),
  );
