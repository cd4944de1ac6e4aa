// A patch in a smooth vortex.
// A weak sharp patch is wound up by a Gaussian vortex, and disturbs it in turn. Both move in one flow.
import { ellipsePatch, gaussian, Simulation } from 'trivortex';
import { vorticityPng } from 'trivortex/render';
import { advance, printBalances, save } from './support.js';

const flow = new Simulation({
  field: gaussian(),
  patches: [ellipsePatch({ a: 0.5, b: 0.5, center: [1.5, 0], vorticity: -0.3, nodes: 192 })],
  accuracy: 2e-3,
});
advance(flow, 30);
printBalances('patch in a vortex', flow);
save('t30.png', vorticityPng(flow, { title: 'A patch in a smooth vortex' }));
