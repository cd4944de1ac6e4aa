// A viscous merger.
// Two Gaussian vortices spread until they are close enough to merge. Energy falls at the rate ν∫ω².
import { gaussian, Simulation, superpose } from 'trivortex';
import { plotSvg, vorticityPng } from 'trivortex/render';
import { advance, save } from './support.js';

const viscosity = 1e-3;
const pair = superpose(...[-0.6, 0.6].map((x) => gaussian({ center: [x, 0], radius: 0.35 })));
const flow = new Simulation({ field: pair, viscosity, accuracy: 3e-3 });

const history = [{ time: 0, ...flow.invariants() }];
advance(flow, 45, () => history.push({ time: flow.time, ...flow.invariants() }));
const x = history.map(({ time }) => time);
let sum = 0;
const dissipated = history.map(
  ({ time, enstrophy }, i) =>
    (sum += i && viscosity * (enstrophy + history[i - 1].enstrophy) * (time - x[i - 1])),
);
const lost = history.map(({ energy }) => history[0].energy - energy);
console.log(`energy lost: ${lost.at(-1).toPrecision(4)}, dissipated: ${dissipated.at(-1).toPrecision(4)}`);
save('t45.png', vorticityPng(flow, { title: 'A viscous merger', contours: 24 }));
save(
  'energy.svg',
  plotSvg(
    [
      { label: 'energy lost', x, y: lost },
      { label: 'ν∫∫ω²', x, y: dissipated },
    ],
    { xLabel: 'time' },
  ),
);
