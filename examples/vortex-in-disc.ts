// A vortex orbiting in a disc.
// The wall acts as an opposite image vortex, which carries the real one round at the rate Γ/2π(R² − d²).
import { circleWall, perlman, Simulation } from 'trivortex';
import { vorticityPng } from 'trivortex/render';
import { advance, save } from './support.js';

const vortex = perlman({ center: [0.55, 0], radius: 0.3 });
const flow = new Simulation({
  field: vortex,
  accuracy: 0.01,
  walls: [circleWall({ fluid: 'inside' })],
});
advance(flow, 120);
const { circulation, impulse } = flow.invariants();
const exact = circulation / (2 * Math.PI * (1 - 0.55 ** 2));
console.log(
  `orbital rate ${(Math.atan2(impulse[0], -impulse[1]) / flow.time).toPrecision(4)}, and for a point vortex ${exact.toPrecision(4)}`,
);
save('t120.png', vorticityPng(flow, { title: 'A vortex in a disc', streamlines: 16 }));
