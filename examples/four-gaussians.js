// Four Gaussian vortices.
// The flow of Strain 2000, Table 3. It has no exact solution, so a finer run estimates the error.
import { adaptiveMesh, difference, gaussian, Simulation, superpose } from 'trivortex';
import { vorticityPng } from 'trivortex/render';
import { advance, printDrift, save } from './support.js';

const vortices = [
  { center: [-0.6988, -1.7756], radius: 0.6768, peak: -0.4515 },
  { center: [1.4363, -1.4566], radius: 0.3294, peak: 0.4968 },
  { center: [-0.1722, 0.4175], radius: 0.5807, peak: -0.9643 },
  { center: [-1.5009, -0.0937], radius: 0.2504, peak: 0.3418 },
];
const field = superpose(...vortices.map(gaussian));

const [coarse, fine] = [1e-3, 2.5e-4].map((tolerance) => {
  const flow = new Simulation({
    mesh: adaptiveMesh(field, { tolerance }),
    tracers: vortices.flatMap(({ center }) => center),
  });
  const start = flow.invariants();
  advance(flow, 28);
  printDrift(flow, start);
  return flow;
});
console.log(
  `velocity error of the coarse run: about ${difference(coarse, fine).velocity.linf.toExponential(1)}`,
);
save('t28.png', vorticityPng(fine, { title: 'Four Gaussians' }));
