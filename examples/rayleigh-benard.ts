// # Rayleigh–Bénard rolls
//
// A layer of air is heated from below at Ra = 10,000, and settles into rolls that carry 2.65 times the heat of conduction.
//
// ![The temperature and the streamlines of two rolls](rolls.png)
import { flatWall, Simulation } from 'trivortex';
import { plotSvg, vorticityPng } from 'trivortex/render';
import { addPoint, advance, curve, save } from './support.js';

// The height, the difference of temperature and the buoyancy are all 1. Then ν = √(Pr/Ra) and κ = ν/Pr. The period holds one
// pair of rolls of the wavenumber that is the first to grow.
const [rayleigh, prandtl, wavenumber] = [1e4, 0.71, 3.117];
const viscosity = Math.sqrt(prandtl / rayleigh);
const diffusivity = viscosity / prandtl;
const period = (2 * Math.PI) / wavenumber;
const flow = new Simulation({
  period: [period],
  walls: [
    flatWall({ y: 0, fluid: 'above', noSlip: true, scalars: { temperature: 1 } }),
    flatWall({ y: 1, fluid: 'below', noSlip: true, scalars: { temperature: 0 } }),
  ],
  scalars: {
    temperature: {
      initial: (x, y) => 1 - y - 0.01 * Math.sin(Math.PI * y) * Math.cos(wavenumber * x),
      diffusivity,
      buoyancy: [0, 1],
    },
  },
  viscosity,
});

// The Nusselt number is the heat that the floor gives, divided by what conduction alone would carry.
//
// ![The Nusselt number against time](nusselt.svg)
const nusselt = (): number =>
  flow.wallLoads()[0].scalars.temperature.total / (diffusivity * period);
const history = curve();
for (let time = 0; time <= 45; time += 0.5) {
  advance(flow, time);
  addPoint(history, time, nusselt());
}
save('nusselt.svg', plotSvg([history], { xLabel: 'time', yLabel: 'Nusselt number' }));
save(
  'rolls.png',
  vorticityPng(flow, {
    title: 'Rolls at Ra = 10,000',
    quantity: 'temperature',
    streamlines: 12,
  }),
);
console.log(`Nu = ${nusselt().toFixed(4)}; by Chebyshev collocation 2.6525`);
