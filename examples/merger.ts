// The merger of two patches.
// Two discs of uniform vorticity with soft edges circle each other, merge and throw off two arms. The mesh moves with
// the fluid, and gains vertices where the arms stretch. The balances show how far the exact laws are missed.
import { place, Simulation, superpose } from 'trivortex';
import { animatedGif, vorticityPng } from 'trivortex/render';
import { advance, printBalances, save } from './support.js';

const patch = {
  vorticity: (x, y) => (1 - Math.tanh((Math.hypot(x, y) - 1) / 0.2)) / 2,
  bounds: [-2.5, -2.5, 2.5, 2.5],
};
const field = superpose(place(patch, { center: [-1.45, 0] }), place(patch, { center: [1.45, 0] }));
const flow = new Simulation({ field, accuracy: 0.005 });

const view = { title: 'Two patches merge', bounds: [-4.4, -4.4, 4.4, 4.4], range: 1.5 };
const frames = [];
for (let frame = 0; frame <= 40; frame++) {
  advance(flow, 0.6 * frame);
  frames.push(vorticityPng(flow, { ...view, width: 480 }));
  if (frame % 20 > 0) continue;
  save(`t${flow.time}.png`, vorticityPng(flow, { ...view, mesh: true, width: 1100 }));
  if (frame > 0) printBalances('merger', flow);
}
save('merger.gif', animatedGif(frames));
