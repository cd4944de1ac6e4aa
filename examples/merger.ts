// # Two vortices merge
//
// Two discs of uniform vorticity with soft edges circle each other, merge and throw off two arms.
//
// ![The two vortices merging](merger.gif)
import { place, Simulation, superpose, type Field } from 'trivortex';
import { animatedGif, vorticityPng, type PictureOptions } from 'trivortex/render';
import { advance, printBalances, save } from './support.js';

// A field is a function for ω, and the bounds outside which it is zero. Two copies of this one stand 2.9 radii apart,
// which is near enough for them to merge. As a scenario, this flow is `scenarios/soft-merger.json`.
const disc: Field = {
  vorticity: (x, y) => (1 - Math.tanh((Math.hypot(x, y) - 1) / 0.2)) / 2,
  bounds: [-2.5, -2.5, 2.5, 2.5],
};
const field = superpose(
  place(disc, { center: [-1.45, 0] }),
  place(disc, { center: [1.45, 0] }),
);

// `accuracy` chooses the mesh and the time step. The balances show by how much the run misses the conservation laws.
const flow = new Simulation({ field, accuracy: 0.005 });
const view: PictureOptions = {
  title: 'Two vortices merge',
  bounds: [-4.4, -4.4, 4.4, 4.4],
  range: 1.5,
};
const frames: Uint8Array[] = [];
for (let frame = 0; frame <= 40; frame++) {
  advance(flow, 0.6 * frame);
  frames.push(vorticityPng(flow, { ...view, width: 480 }));
  if (frame % 20 > 0) continue;
  save(`t${flow.time}.png`, vorticityPng(flow, { ...view, mesh: true, width: 1100 }));
  if (frame > 0) printBalances('merger', flow);
}
save('merger.gif', animatedGif(frames));

// The mesh moves with the fluid, and gains vertices where the arms stretch.
//
// ![The first mesh](t0.png) ![The mesh at t = 12](t12.png) ![The mesh at t = 24](t24.png)
