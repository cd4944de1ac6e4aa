// Three interacting patches.
// The flows of Russo & Strain 1994, §7.5, smooth and constant. The paper places its patches at random;
// these places are our own. A coarser run estimates each error.
import { adaptiveMesh, difference, ellipsePatch, perlman, Simulation, superpose } from 'trivortex';
import { vorticityPng } from 'trivortex/render';
import { advance, save } from './support.js';

const discs = [
  { center: [-0.8, -0.3], radius: 0.65 },
  { center: [0.75, -0.45], radius: 0.55 },
  { center: [0.1, 0.9], radius: 0.5 },
];
const smooth = superpose(...discs.map(({ center, radius }) => perlman({ center, radius: 2 * radius })));
const patches = discs.map(({ center, radius }) => ellipsePatch({ a: radius, b: radius, center, nodes: 192 }));
const runs = {
  smooth: [
    40,
    (scale) => ({
      mesh: adaptiveMesh(smooth, { tolerance: 2e-3 * scale }),
      order: 3,
      remesh: { tolerance: 5e-3 * scale },
    }),
  ],
  constant: [20, (scale) => ({ patches, contours: { tolerance: 2e-4 * scale } })],
};
for (const [name, [time, optionsAt]] of Object.entries(runs)) {
  const [coarse, fine] = [4, 1].map((scale) => new Simulation(optionsAt(scale)));
  for (const flow of [coarse, fine]) advance(flow, time);
  console.log(
    `${name}: velocity error of the coarser run about ${difference(coarse, fine).velocity.linf.toExponential(1)}`,
  );
  save(`${name}.png`, vorticityPng(fine, { title: `Three patches, ${name}` }));
}
