// # Two sheets on a sphere
//
// Two vortex sheets along circles of latitude roll up into spirals, which then meet (Sakajo 2008).
//
// ![The sheets at t = 45](t45.png) ![The sheets at t = 25](t25.png)
import { writeVtu } from 'trivortex/io';
import { latitudeSheet, SphereSimulation } from 'trivortex/particles';
import { spacePng } from 'trivortex/render';
import { advance, pathFor, save } from './support.js';

// Each sheet starts with three small waves. `sigma` smooths the kernel, and points are inserted to keep their gaps below `gap`.
const sheets = [0.3, 0.5].map((fraction) =>
  latitudeSheet({ colatitude: fraction * Math.PI, amplitude: 0.02, waves: 3 }),
);
const flow = new SphereSimulation({
  sheets,
  sigma: 0.1,
  gap: 0.03,
  dt: 0.25,
  tolerance: 1e-5,
});
const [, , moment] = flow.moment();
for (const time of [25, 45]) {
  advance(flow, time);
  save(`t${time}.png`, spacePng(flow, { title: 'Two sheets on a sphere', elevation: 0.7 }));
}

// The exact flow keeps the moment of the vorticity. The VTU file is for ParaView.
const change = flow.moment()[2] / moment - 1;
console.log(
  `${flow.geometry.points.length / 3} points, relative change of the moment ${change.toExponential(1)}`,
);
writeVtu(pathFor('sheets.vtu'), { ...flow.geometry, velocity: flow.velocity() });
