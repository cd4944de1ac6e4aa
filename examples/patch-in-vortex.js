// A patch in a smooth vortex.
// A weak sharp patch is wound up by a Gaussian vortex, and disturbs it in turn. Both move in one flow.
import { adaptiveMesh, ellipsePatch, gaussian, Simulation } from 'trivortex';
import { vorticityPng } from 'trivortex/render';
import { advance, printDrift, save } from './support.js';

const flow = new Simulation({
  mesh: adaptiveMesh(gaussian(), { tolerance: 2e-3 }),
  patches: [ellipsePatch({ a: 0.5, b: 0.5, center: [1.5, 0], vorticity: -0.3, nodes: 192 })],
  order: 3,
  remesh: { tolerance: 4e-3 },
});
const start = flow.invariants();
advance(flow, 30);
printDrift('patch in a vortex', flow, start);
save('t30.png', vorticityPng(flow, { title: 'A patch in a smooth vortex' }));
