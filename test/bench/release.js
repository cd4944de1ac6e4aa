// Whole runs against those of an earlier release, whose built folder is given by --release.
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import * as today from '../../build/index.js';
import { Workspace } from '../../build/wasm/workspace.js';
import { fixture, uniformPoints } from '../support/inputs.js';
import { largestDifference, relativeError } from '../support/measures.js';
import { doubleShearLayer, turbulence } from '../support/periodic.js';
import { cylinderReferences, worstDragError } from '../support/walls.js';
import { race, report } from './timing.js';

const four = fixture('four-gaussians.json');

function velocityErrorOf(flow, { time, probes, velocity }) {
  flow.advanceTo(time);
  return relativeError(flow.velocity(probes), velocity);
}

/** The worst of the Strouhal number, the mean drag and the r.m.s. lift over the last 30 diameters, against Qu et al. 2013. */
function streetErrorOf(flow) {
  const [times, drags, lifts] = [[], [], []];
  for (let time = 60; time <= 120; time += 0.75) {
    flow.advanceTo(time);
    const [drag, lift] = flow.forces();
    times.push(time);
    drags.push(drag);
    lifts.push(lift);
  }
  const { frequency, rms } = today.measureOscillation(times, lifts);
  const { mean } = today.measureOscillation(times, drags, { frequency });
  return largestDifference([(2 * frequency) / 0.165, mean / 1.32, rms / 0.225], [1, 1, 1]);
}

const wing = ({ nacaWall }) => ({
  walls: [nacaWall({ digits: '0012', angle: -Math.PI / 18, noSlip: true })],
  freestream: [1, 0],
  viscosity: 1e-3,
});
const wingForcesOf = (flow) =>
  [0.5, 1, 1.5, 2, 2.5, 3, 3.5, 4].flatMap((time) => (flow.advanceTo(time), [...flow.forces()]));

const cylinder =
  (reynolds, circulation) =>
  ({ circleWall }) => ({
    walls: [circleWall({ noSlip: true, circulation })],
    freestream: [1, 0],
    viscosity: 2 / reynolds,
  });

/** The fraction of a task's time that is spent outside the kernels that threads can share. */
function serialShareOf(task) {
  const { run } = Workspace.prototype;
  let shared = 0;
  Workspace.prototype.run = function (...job) {
    const start = performance.now();
    run.apply(this, job);
    shared += performance.now() - start;
  };
  const start = performance.now();
  task();
  Workspace.prototype.run = run;
  return 1 - shared / (performance.now() - start);
}

/** @param accuracies The release's, and today's. The last of those has no larger an error than the release. */
async function compare(folder, optionsOf, errorOf, [then, ...now], rounds) {
  const release = folder && (await import(pathToFileURL(resolve(folder, 'dist/index.js'))));
  const errors = {};
  const runOf = (name, library, accuracy, threads) => () =>
    (errors[name] = errorOf(
      new library.Simulation({ ...optionsOf(library), accuracy, threads }),
    ).toExponential(1));
  const tasks = Object.fromEntries(now.map((accuracy) => [accuracy, runOf(accuracy, today, accuracy, 1)]));
  const [first] = now;
  let serial;
  tasks[first] = () => (serial = serialShareOf(runOf(first, today, first, 1)));
  tasks.two = runOf('two', today, first, 2);
  if (release) tasks.release = runOf('release', release, then, 1);
  const time = race(tasks, rounds);
  for (const accuracy of now) {
    report(`seconds at accuracy ${accuracy}`, time[accuracy], `error ${errors[accuracy]}`);
    if (release)
      report(
        `over the release's at accuracy ${then}`,
        time[accuracy] / time.release,
        `≤ 0.4, its error ${errors.release}`,
      );
  }
  report(`gain from a second thread at accuracy ${first}`, time[first] / time.two, '≥ 1.6');
  report('serial share', serial, '≤ 0.04');
}

export function releaseGaussians({ release }) {
  const optionsOf = ({ gaussian, superpose }) => ({
    field: superpose(
      ...four.vortices.map(([x, y, radius, peak]) => gaussian({ center: [x, y], radius, peak })),
    ),
  });
  return compare(release, optionsOf, (flow) => velocityErrorOf(flow, four), [1e-3, 1.4e-3], 4);
}

export function releaseShearLayer({ release }) {
  const { options } = doubleShearLayer;
  return compare(
    release,
    () => options,
    (flow) => velocityErrorOf(flow, doubleShearLayer),
    [1e-3, 1e-3, 8e-4],
    2,
  );
}

/** The error is against a run at a tenth of the accuracy. */
export function releaseTurbulence({ release }) {
  const [time, probes] = [3, uniformPoints(400).map((x) => Math.PI * x)];
  const fine = new today.Simulation({ ...turbulence(today), accuracy: 3e-3 });
  fine.advanceTo(time);
  const reference = { time, probes, velocity: fine.velocity(probes) };
  return compare(release, turbulence, (flow) => velocityErrorOf(flow, reference), [0.03, 0.03], 2);
}

export function releaseCylinder({ release }) {
  const errorOf = (flow) => worstDragError(flow, cylinderReferences[550]);
  return compare(release, cylinder(550, 0), errorOf, [5e-3, 5e-3, 0.02], 3);
}

export function releaseStreet({ release }) {
  return compare(release, cylinder(100, 1), streetErrorOf, [0.03, 0.03, 0.02], 1);
}

/** The error is the largest of the forces over their peak, against a run at a fifth of the accuracy. */
export function releaseWing({ release }) {
  const reference = wingForcesOf(new today.Simulation({ ...wing(today), accuracy: 2e-3 }));
  const errorOf = (flow) => largestDifference(wingForcesOf(flow), reference) / Math.max(...reference);
  return compare(release, wing, errorOf, [0.01, 0.01, 0.1], 1);
}
