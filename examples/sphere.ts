// Two sheets on a sphere.
// Each is slightly disturbed, and rolls up into spirals that then meet (Sakajo 2008).
import { writeVtu } from 'trivortex/io';
import { latitudeSheet, SphereSimulation } from 'trivortex/particles';
import { spacePng } from 'trivortex/render';
import { advance, pathFor, save } from './support.js';

const sheets = [0.3, 0.5].map((fraction) =>
  latitudeSheet({ colatitude: fraction * Math.PI, amplitude: 0.02, waves: 3 }),
);
const flow = new SphereSimulation({ sheets, sigma: 0.1, gap: 0.03, dt: 0.25, tolerance: 1e-5 });
const [, , moment] = flow.moment();
for (const time of [25, 45]) {
  advance(flow, time);
  save(`t${time}.png`, spacePng(flow, { title: 'Two sheets on a sphere', elevation: 0.7 }));
}
console.log(
  `${flow.geometry.points.length / 3} points, relative change of the moment ${(flow.moment()[2] / moment - 1).toExponential(1)}`,
);
writeVtu(pathFor('sheets.vtu'), { ...flow.geometry, velocity: flow.velocity() });
