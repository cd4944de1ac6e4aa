// # A thermal's mushroom
//
// A blob of warm fluid rises from rest through the unbounded plane, and rolls up into a pair of vortices.
//
// ![The temperature of a rising thermal](thermal.gif)
import { Simulation, type Bounds } from 'trivortex';
import { animatedGif, vorticityPng } from 'trivortex/render';
import { advance, printBalances, save } from './support.js';

// A scalar with a `buoyancy` pushes the fluid with that force per unit of its value. There is no vorticity at the start: the
// temperature's horizontal gradient makes it.
const flow = new Simulation({
  scalars: {
    temperature: {
      initial: (x, y) => Math.exp(-4 * (x * x + y * y)),
      diffusivity: 1e-3,
      buoyancy: [0, 1],
    },
  },
  viscosity: 1e-3,
  accuracy: 3e-3,
});
const bounds: Bounds = [-2.2, -1, 2.2, 4.5];
const frames: Uint8Array[] = [];
for (let frame = 0; frame <= 32; frame++) {
  advance(flow, frame / 4);
  frames.push(
    vorticityPng(flow, { quantity: 'temperature', bounds, range: [0, 1], width: 480 }),
  );
}
save('thermal.gif', animatedGif(frames));

// No box holds the flow, so there are no walls or images to disturb it. The vertices go where the vorticity and the temperature need them.
//
// ![The vorticity and the mesh at t = 8](mesh.png)
save('mesh.png', vorticityPng(flow, { bounds, mesh: true }));

// The buoyancy's total is π/4 at all times, so the impulse must grow at that rate.
console.log(
  `impulse over πt/4: ${(flow.invariants().impulse[1] / ((Math.PI * flow.time) / 4)).toFixed(4)}`,
);
printBalances('the thermal', flow);
