// Four Gaussian vortices.
// The flow of Strain 2000, Table 3. A fixed set of vertices cannot follow its filaments; remeshing does.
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

const tracers = vortices.flatMap(({ center }) => center);
const mesh = adaptiveMesh(field, { tolerance: 2e-3 });
const flows = {
  paper: new Simulation({ mesh, tracers }),
  remeshed: new Simulation({ mesh, tracers, order: 3, remesh: { tolerance: 3e-3 } }),
};

for (const [name, flow] of Object.entries(flows)) {
  const start = flow.invariants();
  advance(flow, 28);
  printDrift(name, flow, start);
  save(
    `${name}.png`,
    vorticityPng(flow, { title: `Four Gaussians, ${name}`, mesh: true, bounds: [-3.8, -4, 2.8, 2.2] }),
  );
}
console.log(
  `velocity error of the paper's method: about ${difference(flows.paper, flows.remeshed).velocity.linf.toExponential(1)}`,
);
