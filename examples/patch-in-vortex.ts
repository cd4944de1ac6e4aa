// # A patch in a smooth vortex
//
// A Gaussian vortex winds up a weak sharp patch, and is disturbed by it in turn.
//
// ![The vortex and the patch at t = 30](t30.png)
import { ellipsePatch, gaussian, Simulation } from 'trivortex';
import { vorticityPng } from 'trivortex/render';
import { advance, printBalances, save } from './support.js';

// The field goes on the mesh, and the patch moves by contour dynamics. Their velocities add.
const flow = new Simulation({
  field: gaussian(),
  patches: [ellipsePatch({ a: 0.5, b: 0.5, center: [1.5, 0], vorticity: -0.3, nodes: 192 })],
  accuracy: 2e-3,
});
advance(flow, 30);
printBalances('patch in a vortex', flow);
save(
  't30.png',
  vorticityPng(flow, { title: 'A patch in a smooth vortex', bounds: [-2.6, -2.8, 2.2, 2] }),
);
