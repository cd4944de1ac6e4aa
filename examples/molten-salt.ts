// # A molten salt, by both Ewald sums
//
// Molecular dynamics of 216 ions checks the two methods for periodic charges against each other (Boateng 2010).
//
// ![The radial distribution of like and unlike ions](distribution.svg)
import { plotSvg } from 'trivortex/render';
import { differenceInNoise, measureSalt, meltedSalt } from './salt/dynamics.js';
import { save } from './support.js';

// `salt/dynamics.ts` melts a crystal, and takes 2,000 Verlet steps with the forces of `ewald`.
const salt = meltedSalt();
const [pme, treecode] = [measureSalt(salt, 'pme'), measureSalt(salt, 'treecode')];
console.log(
  `the energy drifts by ${pme.drift.toExponential(1)} with PME, and ${treecode.drift.toExponential(1)} with the treecode`,
);

// The ions' paths in the two runs soon diverge, but the salt's structure must agree within its statistical noise.
console.log(
  `the radial distributions differ by ${differenceInNoise(pme, treecode).toFixed(2)} times their noise`,
);
const { radii } = pme;
const everyOther = (values: ArrayLike<number>): number[] =>
  Array.from(values).filter((_, i) => i % 2 === 0);
const series = (['unlike', 'like'] as const).flatMap((kind, k) => {
  const [first, second] = [pme, treecode].map(({ distribution }) =>
    distribution.subarray(k * radii.length, (k + 1) * radii.length),
  );
  return [
    { label: `${kind} ions, treecode`, x: everyOther(radii), y: everyOther(second) },
    { label: `${kind} ions, PME`, x: radii, y: first },
  ];
});
save(
  'distribution.svg',
  plotSvg(series, {
    title: 'Radial distribution of a molten salt',
    xLabel: 'r',
    yLabel: 'g(r)',
  }),
);
