// The merger of two vortices.
// Two smooth patches of the same sign circle each other, merge, and throw off filaments.
import { adaptiveMesh, polynomialVortex, Simulation, superpose } from 'trivortex';
import { vorticityPng } from 'trivortex/render';
import { advance, printDrift, save } from './support.js';

const pair = superpose(...[-0.9, 0.9].map((x) => polynomialVortex({ power: 2, center: [x, 0] })));
const flow = new Simulation({ mesh: adaptiveMesh(pair, { tolerance: 5e-4 }) });
const start = flow.invariants();
for (const time of [0, 10, 20, 30]) {
  advance(flow, time);
  printDrift(flow, start);
  save(`t${time}.png`, vorticityPng(flow, { title: 'Merger', bounds: [-2.6, -2.6, 2.6, 2.6] }));
}
