// # Three patches, smooth and sharp
//
// Three vortices of one sign merge, after Russo & Strain 1994, §7.5. They are run as smooth vortices and as sharp
// patches. Two runs of each give an estimate of the error.
//
// ![Smooth vortices on a mesh](smooth.png) ![Uniform patches as contours](sharp.png)
import {
  difference,
  ellipsePatch,
  perlman,
  Simulation,
  superpose,
  type SimulationOptions,
} from 'trivortex';
import { vorticityPng } from 'trivortex/render';
import { advance, save } from './support.js';

const discs = [
  { center: [-0.8, -0.3], radius: 0.65 },
  { center: [0.75, -0.45], radius: 0.55 },
  { center: [0.1, 0.9], radius: 0.5 },
];
const field = superpose(
  ...discs.map(({ center, radius }) => perlman({ center, radius: 2 * radius })),
);
const patches = discs.map(({ center, radius }) =>
  ellipsePatch({ a: radius, b: radius, center, nodes: 192 }),
);

// Without an exact solution, a run's error is about its difference from one at a quarter of its `accuracy`.
function compare(name: string, options: SimulationOptions, time: number, range: number): void {
  const [coarse, fine] = [0.012, 0.003].map(
    (accuracy) => new Simulation({ ...options, accuracy }),
  );
  for (const flow of [coarse, fine]) advance(flow, time);
  const error = difference(coarse, fine).velocity.linf;
  console.log(`${name}: velocity error of the coarser run about ${error.toExponential(1)}`);
  save(
    `${name}.png`,
    vorticityPng(fine, {
      title: `Three patches, ${name}`,
      bounds: [-2.3, -2.3, 2.3, 2.3],
      range,
    }),
  );
}
compare('smooth', { field }, 40, 1);
compare('sharp', { patches }, 20, 1.5);
