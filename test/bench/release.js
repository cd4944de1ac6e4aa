// Whole runs against those of an earlier release, whose built folder is given by --release.
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import * as today from 'trivortex';
import { fixture } from '../support/inputs.js';
import { largestDifference, relativeError } from '../support/measures.js';
import { doubleShearLayer } from '../support/periodic.js';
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

/** @param accuracies Those at which today's code and the release have about the same error. */
async function compare(folder, optionsOf, errorOf, accuracies, rounds) {
  const release = folder && (await import(pathToFileURL(resolve(folder, 'dist/index.js'))));
  const errors = {};
  const runOf = (name, library, accuracy, threads) => () =>
    (errors[name] = errorOf(new library.Simulation({ ...optionsOf(library), accuracy, threads })));
  const tasks = { one: runOf('one', today, accuracies[0], 1), two: runOf('two', today, accuracies[0], 2) };
  if (release) tasks.release = runOf('release', release, accuracies[1], 1);
  const time = race(tasks, rounds);
  report(`seconds at accuracy ${accuracies[0]}`, time.one, `error ${errors.one.toExponential(1)}`);
  report('gain from a second thread', time.one / time.two, '≥ 1.6');
  if (release)
    report(
      `time over the release's at accuracy ${accuracies[1]}`,
      time.one / time.release,
      `≤ 0.4, its error ${errors.release.toExponential(1)}`,
    );
}

export function releaseGaussians({ release }) {
  const optionsOf = ({ gaussian, superpose }) => ({
    field: superpose(
      ...four.vortices.map(([x, y, radius, peak]) => gaussian({ center: [x, y], radius, peak })),
    ),
  });
  return compare(release, optionsOf, (flow) => velocityErrorOf(flow, four), [1.4e-3, 1e-3], 4);
}

export function releaseShearLayer({ release }) {
  const { options } = doubleShearLayer;
  return compare(
    release,
    () => options,
    (flow) => velocityErrorOf(flow, doubleShearLayer),
    [1e-3, 1e-3],
    2,
  );
}

export function releaseCylinder({ release }) {
  const errorOf = (flow) => worstDragError(flow, cylinderReferences[550]);
  return compare(release, cylinder(550, 0), errorOf, [5e-3, 5e-3], 3);
}

export function releaseStreet({ release }) {
  return compare(release, cylinder(100, 1), streetErrorOf, [0.03, 0.03], 1);
}

/** The error is the largest of the forces over their peak, against a run at a fifth of the accuracy. */
export function releaseWing({ release }) {
  const reference = wingForcesOf(new today.Simulation({ ...wing(today), accuracy: 2e-3 }));
  const errorOf = (flow) => largestDifference(wingForcesOf(flow), reference) / Math.max(...reference);
  return compare(release, wing, errorOf, [0.01, 0.01], 1);
}
