// Periodic flows, scalars and pressure, against independent sums, spectral runs and exact solutions.
import {
  convergenceStudy,
  gaussian,
  gridPoints,
  lambOseen,
  shearLayer,
  Simulation,
  stuartVortices,
  uniformMesh,
  velocity,
} from 'trivortex';
import { mapPoints, noisyMesh, rowsOf, uniformPoints } from '../support/inputs.js';
import { largestDistance, largestSpeed, relativeError } from '../support/measures.js';
import {
  doubleShearLayer,
  largestMiss,
  periodicVelocity,
  taylorGreen,
  woundDye,
} from '../support/periodic.js';
import { atLeast, atMost, near, note } from './check.js';

const TWO_PI = 2 * Math.PI;

export function periodicSums() {
  for (const period of [[1], [1, 1], [3, 2], [8, 1], [1, 8]]) {
    const inCell = (points) => points.map((value, i) => ((value + 1) / 2) * (period[i & 1] ?? 1));
    const [mesh, targets] = [noisyMesh(inCell(uniformPoints(400))), inCell(uniformPoints(12, 5))];
    const [exact, scale] = [
      periodicVelocity(mesh, period, targets),
      largestSpeed(velocity(mesh, { period })),
    ];
    const errors = [1e-3, 1e-6, 1e-9, 1e-12].map(
      (tolerance) =>
        largestDistance(velocity(mesh, { period, targets, tolerance }), exact) / scale / tolerance,
    );
    atMost(`period ${period.join(' × ')}: worst error over the tolerance`, Math.max(...errors), 1);
  }
}

export function doubleShearLayers() {
  const { options, time, probes, velocity: exact, energy, enstrophy } = doubleShearLayer;
  const run = (name, more) => {
    const flow = new Simulation({ ...options, ...more });
    let most = 0;
    flow.advanceTo(time, () => (most = Math.max(most, flow.nodes().weights.length)));
    atMost(`${name}: velocity error at t = 1.2`, relativeError(flow.velocity(probes), exact), 2e-3);
    atMost('most vertices', most, 40_000);
    atMost('warnings', flow.warnings.length, 0);
    return flow;
  };
  const flow = run('accuracy 1e-3');
  near('energy', flow.invariants().energy, energy, 1e-3);
  near('enstrophy', flow.invariants().enstrophy, enstrophy, 3e-3);
  run('uncorrected', { conserve: false });
  const vorticity = (x, y) => options.field.vorticity(x, y - Math.floor(y));
  const shifted = run('in a shifted cell', { field: { vorticity, bounds: [0.37, 0.24, 1.37, 1.24] } });
  atMost(
    'its difference from the first',
    relativeError(shifted.velocity(probes), flow.velocity(probes)),
    1e-3,
  );
}

export function steadyPeriodicFlows() {
  const probes = uniformPoints(400).map((value) => 5 * value);
  // Each runs for two turns of its strongest vortex.
  const cases = {
    "Stuart's vortices, ρ = 0.25": [stuartVortices(), { period: [TWO_PI] }, 15],
    'ρ = 0.7': [stuartVortices({ concentration: 0.7 }), { period: [TWO_PI] }, 4.5],
    'Taylor–Green, ν = 0.01': [taylorGreen(0.01), { period: [TWO_PI, TWO_PI], viscosity: 0.01 }, 12.5],
    'ν = 0.1': [taylorGreen(0.1), { period: [TWO_PI, TWO_PI], viscosity: 0.1 }, 12.5],
    'ν = 0.001': [taylorGreen(0.001), { period: [TWO_PI, TWO_PI], viscosity: 0.001 }, 12.5],
  };
  for (const [name, [field, options, time]] of Object.entries(cases)) {
    for (const accuracy of [1e-2, 1e-3, 1e-4]) {
      const flow = new Simulation({ field, ...options, accuracy, conserve: false });
      const errors = [0.25, 0.5, 1].map((fraction) => {
        flow.advanceTo(fraction * time);
        return relativeError(
          flow.velocity(probes),
          mapPoints(probes, (x, y) => field.velocity(x, y, flow.time)),
        );
      });
      atMost(`${name}, uncorrected: error over accuracy ${accuracy}`, Math.max(...errors) / accuracy, 2);
    }
  }
}

export function tanhLayer() {
  const layer = shearLayer({ amplitudes: [0.002] });
  const flow = new Simulation({ field: layer, period: layer.period });
  const line = gridPoints({ bounds: [0, -1, layer.period[0], 1], columns: 64, rows: 1 });
  const amplitudeAt = (time) => {
    flow.advanceTo(time);
    const v = rowsOf(flow.velocity(line)).map(([, upward]) => upward);
    return Math.hypot(
      ...[Math.cos, Math.sin].map((wave) =>
        v.reduce((sum, value, i) => sum + value * wave((TWO_PI * i) / 64), 0),
      ),
    );
  };
  const [early, late] = [16, 24].map(amplitudeAt);
  near('growth rate from t = 16 to 24 (Michalke 1964)', Math.log(late / early) / 8, 0.1897, 0.02);
}

const blob = (x, y) => Math.exp(-((x - 0.8) ** 2 + y * y) / 0.5);
const probes = uniformPoints(2000).map((value) => 2 * value);

export function scalarOrders() {
  const vortex = gaussian();
  const spread = lambOseen({ center: [0.8, 0], radius: Math.sqrt(0.5), viscosity: 0.05 });
  const rootMeanSquare = (flow, exact) =>
    Math.hypot(
      ...flow.scalar('dye', probes).map((value, i) => value - exact(probes[2 * i], probes[2 * i + 1])),
    ) / Math.sqrt(2000);
  for (const order of [2, 3, 4]) {
    const wound = convergenceStudy([0.2, 0.1, 0.05], (spacing) => {
      const flow = new Simulation({
        mesh: uniformMesh(vortex, { spacing, where: (x, y) => x * x + y * y < 16 }),
        order,
        dt: 0.25,
        scalars: { dye: { initial: blob } },
      });
      flow.advanceTo(4);
      return rootMeanSquare(flow, woundDye(blob, vortex, 4));
    });
    atLeast(`order ${order}: observed for a dye in a steady vortex`, wound.order, order - 0.2);
    const diffused = convergenceStudy([0.2, 0.1, 0.05], (spacing) => {
      const mesh = uniformMesh({ vorticity: () => 0, bounds: [-3, -3, 4, 3] }, { spacing });
      const flow = new Simulation({
        mesh,
        order,
        dt: 2.5 * spacing ** 2,
        scalars: { dye: { initial: blob, diffusivity: 0.05 } },
      });
      flow.advanceTo(0.5);
      return rootMeanSquare(flow, (x, y) => spread.vorticity(x, y, 0.5));
    });
    atLeast('for a diffusing dye', diffused.order, order - 0.2);
  }
}

export function scalarAccuracy() {
  const vortex = gaussian();
  const far = (x, y) => blob(x - 8, y);
  const spread = lambOseen({ center: [0.8, 0], radius: Math.sqrt(0.5), viscosity: 0.05 });
  for (const accuracy of [1e-2, 1e-3]) {
    const flow = new Simulation({
      field: vortex,
      accuracy,
      scalars: { near: { initial: blob }, far: { initial: far } },
    });
    flow.advanceTo(8 * Math.PI);
    const ring = mapPoints(probes, (x, y) => [x + 8.7, y + 1.4]);
    atMost(
      `accuracy ${accuracy}: a dye's error over it, after two turns`,
      largestMiss(flow.scalar('near', probes), probes, woundDye(blob, vortex, flow.time)) / accuracy,
      5,
    );
    atMost(
      'where there is no vorticity',
      largestMiss(flow.scalar('far', ring), ring, woundDye(far, vortex, flow.time)) / accuracy,
      5,
    );
    note('vertices', flow.vertexIds.length);
    const still = new Simulation({ accuracy, scalars: { dye: { initial: blob, diffusivity: 0.05 } } });
    still.advanceTo(10);
    atMost(
      'as its area grows fivefold',
      largestMiss(still.scalar('dye', probes), probes, (x, y) => spread.vorticity(x, y, 10)) / accuracy,
      2,
    );
  }
}

export function gradientAndPressure() {
  const vortex = gaussian();
  const flow = new Simulation({ field: vortex });
  const exact = rowsOf(probes).flatMap(([x, y]) =>
    [0, 1].flatMap((k) =>
      [
        [1e-5, 0],
        [0, 1e-5],
      ].map(([dx, dy]) => (vortex.velocity(x + dx, y + dy)[k] - vortex.velocity(x - dx, y - dy)[k]) / 2e-5),
    ),
  );
  // p(r) = −∫ u²/r dr from r outward, with r = 1/s
  const pressureAt = (x, y) => {
    const step = 1 / Math.hypot(x, y) / 2000;
    let sum = 0;
    for (let s = step / 2; s < 2000 * step; s += step) sum -= (vortex.velocity(1 / s, 0)[1] ** 2 * step) / s;
    return sum;
  };
  for (const time of [0, 8 * Math.PI]) {
    flow.advanceTo(time);
    atMost(
      `a Gaussian vortex at t = ${time.toFixed(0)}: error of the gradient`,
      relativeError(flow.velocityGradient(probes), exact),
      0.005,
    );
    near('pressure at the centre', flow.pressure([0, 0])[0], -Math.LN2 / 4, 0.005);
    atMost(
      'its largest error, over that',
      largestMiss(flow.pressure(probes), probes, pressureAt) / (Math.LN2 / 4),
      0.005,
    );
  }
}
