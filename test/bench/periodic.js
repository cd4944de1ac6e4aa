// Periodic sums against the free plane's, and a periodic run against a spectral code.
import { fileURLToPath } from 'node:url';
import { Simulation, velocity } from 'trivortex';
import { noisyMesh, uniformPoints } from '../support/inputs.js';
import { relativeError } from '../support/measures.js';
import { doubleShearLayer } from '../support/periodic.js';
import { runSpectral } from './outside.js';
import { delaunatorBuild, race, report } from './timing.js';

export function periodicSum() {
  for (const count of [5000, 200_000]) {
    for (const period of [[1], [1, 1], [8, 1]]) {
      const mesh = noisyMesh(
        uniformPoints(count).map((value, i) => ((value + 1) / 2) * (period[i & 1] ?? 1)),
      );
      const time = race({
        free: () => velocity(mesh, { threads: 1 }),
        periodic: () => velocity(mesh, { period, threads: 1 }),
      });
      report(
        `N = ${count}, period ${period.join(' × ')}: time over the free plane's`,
        time.periodic / time.free,
        '≤ 1.5',
      );
    }
  }
}

export function shearLayerRuns({ spectral }) {
  const build = delaunatorBuild(uniformPoints(200_000));
  const { options, time: end, probes, velocity: exact } = doubleShearLayer;
  const errorText = (found) => `error ${relativeError(found, exact).toExponential(1)}`;
  for (const accuracy of [1e-2, 3e-3, 1e-3, 8e-4]) {
    let flow;
    const time = race(
      { build, run: () => (flow = new Simulation({ ...options, accuracy, threads: 1 })).advanceTo(end) },
      2,
    );
    report(
      `accuracy ${accuracy}, ${flow.nodes().weights.length} vertices: builds`,
      time.run / time.build,
      errorText(flow.velocity(probes)),
    );
  }
  const path = fileURLToPath(new URL('../fixtures/double-shear-layer.json', import.meta.url));
  for (const grid of spectral ? [64, 96, 128, 192] : []) {
    const { velocity: found, seconds } = runSpectral(spectral, path, grid);
    report(`spectral, grid ${grid}: builds`, seconds / race({ build }, 3).build, errorText(found));
  }
}
