// The merger of two sharp patches.
// Contour dynamics follows only the edges of the patches, so they stay sharp however thin the filaments get.
import { ellipsePatch, Simulation } from 'trivortex';
import { vorticityPng } from 'trivortex/render';
import { advance, printBalances, save } from './support.js';

const patches = [-1.4, 1.4].map((x) => ellipsePatch({ a: 1, b: 1, center: [x, 0] }));
const flow = new Simulation({ patches, accuracy: 1e-3 });
for (const time of [15, 30]) {
  advance(flow, time);
  save(
    `t${time}.png`,
    vorticityPng(flow, { title: 'Two sharp patches merge', bounds: [-4.4, -4.4, 4.4, 4.4], range: 1.5 }),
  );
}
printBalances('sharp merger', flow);
