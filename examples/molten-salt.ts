// A molten salt, by both Ewald sums.
// Boateng's check by molecular dynamics: 216 ions take 2,000 Verlet steps with each. Their paths part, but not their structure.
import { plotSvg } from 'trivortex/render';
import { differenceInNoise, measureSalt, meltedSalt } from './salt/dynamics.js';
import { save } from './support.js';

const salt = meltedSalt();
const runs = ['pme', 'treecode'].map((method) => ({ method, ...measureSalt(salt, method) }));
for (const { method, drift } of runs)
  console.log(`${method}: the energy drifts by ${drift.toExponential(1)}`);
console.log(`the radial distributions differ by ${differenceInNoise(...runs).toFixed(2)} times their noise`);

const series = ['unlike', 'like'].flatMap((kind, k) =>
  runs.map(({ method, radii, distribution }) => ({
    label: `${kind} ions, ${method}`,
    x: radii,
    y: distribution.subarray(k * radii.length, (k + 1) * radii.length),
  })),
);
save(
  'distribution.svg',
  plotSvg(series, { title: 'Radial distribution of a molten salt', xLabel: 'r', yLabel: 'g(r)' }),
);
