// Three interacting patches.
// Smooth patches on a mesh and uniform ones as contours, after Russo & Strain 1994, §7.5.
// Each runs at an accuracy of 0.012, and is compared with a run at 0.003.
import { difference, ellipsePatch, perlman, Simulation, superpose } from 'trivortex';
import { vorticityPng } from 'trivortex/render';
import { advance, save } from './support.js';

const discs = [
  { center: [-0.8, -0.3], radius: 0.65 },
  { center: [0.75, -0.45], radius: 0.55 },
  { center: [0.1, 0.9], radius: 0.5 },
];
const smooth = superpose(...discs.map(({ center, radius }) => perlman({ center, radius: 2 * radius })));
const patches = discs.map(({ center, radius }) => ellipsePatch({ a: radius, b: radius, center, nodes: 192 }));
const runs = { smooth: [40, { field: smooth }], constant: [20, { patches }] };
for (const [name, [time, options]] of Object.entries(runs)) {
  const [coarse, fine] = [0.012, 0.003].map((accuracy) => new Simulation({ ...options, accuracy }));
  for (const flow of [coarse, fine]) advance(flow, time);
  console.log(
    `${name}: velocity error of the coarser run about ${difference(coarse, fine).velocity.linf.toExponential(1)}`,
  );
  save(`${name}.png`, vorticityPng(fine, { title: `Three patches, ${name}` }));
}
