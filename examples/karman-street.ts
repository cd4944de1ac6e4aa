// # The Kármán vortex street
//
// A cylinder at Re = 100 sheds vortices from its two sides in turn.
//
// ![One period of the vortex street](street.gif)
import { circleWall, measureOscillation, Simulation } from 'trivortex';
import { animatedGif, plotSvg, vorticityPng, type PictureOptions } from 'trivortex/render';
import { addPoint, advance, curve, save } from './support.js';

// The diameter and the stream's speed are 1, so Re = 1/ν. The wall makes all the vorticity. A little circulation at the
// start breaks the symmetry, which would otherwise last for hundreds of diameters.
const flow = new Simulation({
  walls: [circleWall({ radius: 0.5, noSlip: true, circulation: 0.5 })],
  freestream: [1, 0],
  viscosity: 1 / 100,
  accuracy: 0.01,
});

// In these units the drag and lift coefficients are twice the forces. The last period becomes the animation.
const view: PictureOptions = {
  title: 'A cylinder at Re = 100',
  bounds: [-2, -3.5, 18, 3.5],
  range: 2,
};
const [drag, lift] = [curve('drag'), curve('lift')];
const frames: Uint8Array[] = [];
const interval = 0.25;
for (let time = interval; time <= 60; time += interval) {
  advance(flow, time);
  const [alongX, alongY] = flow.forces();
  addPoint(drag, time, 2 * alongX);
  addPoint(lift, time, 2 * alongY);
  if (time > 54) frames.push(vorticityPng(flow, view));
}
save('street.gif', animatedGif(frames));
save(
  'mesh.png',
  vorticityPng(flow, { ...view, bounds: [-1, -1.5, 5, 1.5], mesh: true, width: 1100 }),
);
save('forces.svg', plotSvg([drag, lift], { title: 'Force coefficients', xLabel: 'time' }));

// ![The mesh round the cylinder](mesh.png) ![Drag and lift against time](forces.svg)
const { frequency, rms } = measureOscillation(lift.x, lift.y, { from: 40 });
const { mean } = measureOscillation(drag.x, drag.y, { from: 40, frequency });
console.log(`Strouhal number ${frequency.toFixed(3)} (Qu et al. 2013: 0.165)`);
console.log(`mean drag coefficient ${mean.toFixed(3)} (1.32)`);
console.log(`r.m.s. lift coefficient ${rms.toFixed(3)} (0.225)`);
console.log(`${flow.vertexIds.length} vertices`);
