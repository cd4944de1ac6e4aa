// # A viscous merger
//
// Two Gaussian vortices are too far apart to merge, until viscosity has spread them.
//
// ![The vorticity and its contours at t = 45](t45.png)
import { gaussian, Simulation, superpose } from 'trivortex';
import { plotSvg, vorticityPng } from 'trivortex/render';
import { addPoint, advance, curve, save } from './support.js';

const viscosity = 1e-3;
const pair = superpose(...[-0.6, 0.6].map((x) => gaussian({ center: [x, 0], radius: 0.35 })));
const flow = new Simulation({ field: pair, viscosity, accuracy: 3e-3 });

// The energy should fall at the rate ν∫ω² dA, which is 2ν times the enstrophy. The trapezoidal rule adds that up.
//
// ![The energy lost and the dissipation against time](energy.svg)
const [lost, dissipated] = [curve('energy lost'), curve('dissipation')];
const first = flow.invariants();
let [last, total] = [first, 0];
for (let time = 0.5; time <= 45; time += 0.5) {
  advance(flow, time);
  const now = flow.invariants();
  total += viscosity * (last.enstrophy + now.enstrophy) * 0.5;
  last = now;
  addPoint(dissipated, time, total);
  if (time % 3 === 0) addPoint(lost, time, first.energy - now.energy);
}
console.log(
  `energy lost: ${(first.energy - last.energy).toPrecision(4)}, dissipated: ${total.toPrecision(4)}`,
);
save(
  't45.png',
  vorticityPng(flow, { title: 'A viscous merger', bounds: [-2, -2, 2, 2], contours: 24 }),
);
save(
  'energy.svg',
  plotSvg([lost, dissipated], { title: 'The balance of energy', xLabel: 'time' }),
);
