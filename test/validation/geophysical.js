// The deformation radius and the beta plane.
import { velocity } from 'trivortex';
import {
  basinMode,
  driftError,
  modonRun,
  patchWaveRate,
  rossbyWave,
  spectralRunError,
  spectralRuns,
} from '../support/geophysical.js';
import { forcedCellError } from '../support/driven.js';
import { rowsOf } from '../support/inputs.js';
import { largestDistance, largestSpeed, relativeError } from '../support/measures.js';
import { jitteredMesh, polarVelocity } from '../support/screened.js';
import { atMost, near, note } from './check.js';

export function screenedSums() {
  const rough = jitteredMesh(33);
  const smooth = jitteredMesh(
    33,
    rowsOf(rough.points).map(([x, y]) => Math.exp(-6 * (x * x + y * y))),
  );
  const probes = [0, 37, 250, 400, 544, 549, 700, 1000].flatMap((v) => [
    ...rough.points.subarray(2 * v, 2 * v + 2),
  ]);
  probes.push(0.31, 0.02, -0.1, 0.25, 1.03, 0.4, 3, -2);
  for (const [name, mesh] of Object.entries({ rough, smooth })) {
    // The flow's size is 2.
    for (const deformationRadius of [0.02, 0.2, 2, 20, 2000]) {
      const exact = polarVelocity(mesh, deformationRadius, probes);
      const errors = [1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8].map((tolerance) => {
        const found = velocity(mesh, { deformationRadius, tolerance, targets: [...probes, ...mesh.points] });
        return largestDistance(found.subarray(0, probes.length), exact) / largestSpeed(found) / tolerance;
      });
      atMost(`${name}, R = ${deformationRadius}: worst error over the tolerance`, Math.max(...errors), 1);
    }
    const [screened, plain] = [1e6, undefined].map((deformationRadius) =>
      velocity(mesh, { deformationRadius, tolerance: 1e-10 }),
    );
    atMost(`${name}, R = 1e6: difference from the plain flow`, relativeError(screened, plain), 1e-9);
  }
}

export function driftingCyclone() {
  for (const [accuracy, conserve] of [
    [1e-2, true],
    [1e-3, true],
    [1e-3, false],
  ]) {
    const { flow, error } = driftError({ accuracy, conserve });
    atMost(
      `velocity error over the accuracy of ${accuracy}${conserve ? '' : ', uncorrected'}`,
      error / accuracy,
      2,
    );
    note('energy balance', flow.balances().energy, `${flow.vertexIds.length} vertices`);
  }
}

export function forcedBetaPlane() {
  atMost('velocity error over the accuracy', forcedCellError(1e-3, true).error / 1e-3, 2);
}

export function quasiGeostrophicFlows() {
  for (const name of Object.keys(spectralRuns)) {
    const { flow, error } = spectralRunError(name, { conserve: false });
    atMost(`${name}: velocity error over the accuracy, uncorrected`, error / 1e-3, 2);
    atMost('warnings', flow.warnings.length, 0);
  }
}

export function rossbyWaves() {
  for (const deformationRadius of [undefined, 0.5])
    for (const amplitude of [1e-4, 1]) {
      const { frequency, exact } = rossbyWave({ deformationRadius, amplitude });
      atMost(
        `error of the frequency at R = ${deformationRadius ?? '∞'} and an amplitude of ${amplitude}`,
        Math.abs(frequency / exact - 1),
        1e-3,
      );
    }
  const { flow, period, error } = basinMode();
  flow.advanceTo(period);
  atMost("error of a basin's mode after its period", error(), 2e-3);
}

/** The rates I₁K₁(γ) − IₘKₘ(γ) are from SciPy. */
export function patchWaves() {
  for (const [crests, gamma, rate] of [
    [2, 1, 0.1196053],
    [3, 1, 0.1827495],
    [2, 0.2, 0.2316008],
    [4, 5, 0.0204814],
  ])
    near(
      `rate of ${crests} crests at γ = ${gamma}`,
      patchWaveRate(crests, 0.8 / (crests * rate), { deformationRadius: 1 / gamma }),
      rate,
      2e-3,
    );
}

export function modons() {
  for (const options of [{ speed: 1 }, { speed: -2, accuracy: 0.01 }]) {
    const { speed, error } = modonRun({ beta: 1, deformationRadius: 1, radii: 5, ...options });
    near('speed over five radii', speed, options.speed, 5e-3);
    note('its error', Math.abs(speed / options.speed - 1));
    note('velocity error', error);
  }
}
