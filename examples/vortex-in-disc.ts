// # A vortex orbits in a disc
//
// The wall acts as an opposite image vortex, which carries the real one round.
//
// ![The vortex and its streamlines](t120.png)
import { circleWall, perlman, Simulation } from 'trivortex';
import { vorticityPng } from 'trivortex/render';
import { advance, save } from './support.js';

// `fluid: 'inside'` makes the wall a container.
const distance = 0.55;
const flow = new Simulation({
  field: perlman({ center: [distance, 0], radius: 0.3 }),
  walls: [circleWall({ fluid: 'inside' })],
  accuracy: 0.01,
});
advance(flow, 120);
const title = 'A vortex in a disc';
save(
  't120.png',
  vorticityPng(flow, { title, bounds: [-1.1, -1.1, 1.1, 1.1], streamlines: 16 }),
);

// The impulse gives the vortex's centre. A point vortex at the distance d in a unit disc orbits at the rate Γ/(2π(1 − d²)).
const { circulation, impulse } = flow.invariants();
const rate = Math.atan2(impulse[0], -impulse[1]) / flow.time;
const exact = circulation / (2 * Math.PI * (1 - distance ** 2));
console.log(
  `orbital rate ${rate.toPrecision(4)}, and for a point vortex ${exact.toPrecision(4)}`,
);
