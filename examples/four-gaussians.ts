// # Four Gaussian vortices
//
// A strong vortex tears a weaker one into a filament, which remeshing follows (Strain 2000, Table 3).
//
// ![The vorticity and the mesh at t = 28](t28.png)
import { gaussian, Simulation, superpose } from 'trivortex';
import { vorticityPng } from 'trivortex/render';
import { advance, printBalances, save } from './support.js';

const vortices = [
  { center: [-0.6988, -1.7756], radius: 0.6768, peak: -0.4515 },
  { center: [1.4363, -1.4566], radius: 0.3294, peak: 0.4968 },
  { center: [-0.1722, 0.4175], radius: 0.5807, peak: -0.9643 },
  { center: [-1.5009, -0.0937], radius: 0.2504, peak: 0.3418 },
];
const field = superpose(...vortices.map((vortex) => gaussian(vortex)));

// Tracers move with the fluid and do not act on it. These four mark the centres, and are drawn as dots.
const tracers = vortices.flatMap(({ center }) => center);
const flow = new Simulation({ field, accuracy: 2e-3, tracers });
advance(flow, 28);
printBalances('four Gaussians', flow);
save(
  't28.png',
  vorticityPng(flow, {
    title: 'Four Gaussians',
    mesh: true,
    bounds: [-3.8, -4, 2.8, 2.2],
    range: 0.7,
    width: 1100,
  }),
);
