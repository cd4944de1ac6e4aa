// What a deformation radius adds to a sum, and a drifting cyclone beside another code.
import { velocity } from 'trivortex';
import { drift, driftError } from '../support/geophysical.js';
import { noisyMesh, uniformPoints } from '../support/inputs.js';
import { relativeError } from '../support/measures.js';
import { numbersFrom, reportRuns, runsAt } from './beside-peers.js';
import { race, report } from './timing.js';

export function screenedSums() {
  const fractions = [1000, 1, 0.3, 0.1, 0.03, 0.01];
  for (const count of [10_000, 200_000]) {
    const mesh = noisyMesh(uniformPoints(count));
    const time = race(
      [undefined, ...fractions].map(
        (fraction) => () => velocity(mesh, { deformationRadius: fraction && 2 * fraction, threads: 1 }),
      ),
      count > 10_000 ? 3 : 15,
    );
    fractions.forEach((fraction, i) =>
      report(`N = ${count}, R = ${fraction} of the width: over the plain sum`, time[i + 1] / time[0], '≤ 3'),
    );
  }
}

export function driftRuns({ drift: command }) {
  reportRuns('the drifting cyclone', {
    ...runsAt([0.1, 1e-2, 1e-3], (options) => driftError(options).error),
    ...(command && { outside: () => relativeError(numbersFrom(command), drift.velocity) }),
  });
}
