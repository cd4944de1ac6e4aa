// A dipole meeting a cylinder.
// The dipole splits, and each half pairs with its image to travel round the body.
import { circleWall, lambDipole, Simulation } from 'trivortex';
import { plotSvg, vorticityPng } from 'trivortex/render';
import { advance, printBalances, save } from './support.js';

const field = lambDipole({ center: [-3, 0.15], radius: 0.8 });
const flow = new Simulation({ field, accuracy: 5e-3, walls: [circleWall()] });
const forces = ['drag', 'lift'].map((label) => ({ label, x: [], y: [] }));
for (const time of [2.5, 4, 5.5]) {
  advance(flow, time, () => {
    flow.forces().forEach((force, k) => {
      forces[k].x.push(flow.time);
      forces[k].y.push(force);
    });
  });
  save(
    `t${time}.png`,
    vorticityPng(flow, {
      title: 'A dipole meets a cylinder',
      bounds: [-3.4, -2.6, 3.4, 2.6],
      streamlines: 16,
    }),
  );
}
printBalances('dipole', flow);
save('forces.svg', plotSvg(forces, { title: 'The force on the cylinder', xLabel: 'time' }));
