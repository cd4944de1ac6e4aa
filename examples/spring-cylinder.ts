// # A cylinder on a spring
//
// A cylinder at Re = 100 is free to move across the stream. The vortex shedding locks on to its oscillation.
//
// ![One period of the vibration](vibration.gif)
import { circleWall, measureOscillation, Simulation } from 'trivortex';
import { animatedGif, plotSvg, vorticityPng, type PictureOptions } from 'trivortex/render';
import { addPoint, advance, curve, save } from './support.js';

// The diameter, the stream's speed and the fluid's density are 1. A push at the start saves the wait for the symmetry to break.
const cylinder = circleWall({
  radius: 0.5,
  noSlip: true,
  mass: 2.5,
  free: { y: { stiffness: 4.94, velocity: 0.6 } },
});
const flow = new Simulation({
  walls: [cylinder],
  freestream: [1, 0],
  viscosity: 1 / 100,
  accuracy: 0.01,
});

const view: PictureOptions = {
  title: 'A cylinder on a spring, Re = 100',
  bounds: [-2, -3.5, 14, 3.5],
  range: 3,
};
const [height, drag] = [curve('height'), curve('drag coefficient')];
const frames: Uint8Array[] = [];
for (let time = 0.25; time <= 45; time += 0.25) {
  advance(flow, time);
  addPoint(height, time, flow.poses()[0].y);
  addPoint(drag, time, 2 * flow.forces()[0]);
  if (time > 40) frames.push(vorticityPng(flow, view));
}
save('vibration.gif', animatedGif(frames));
save('motion.svg', plotSvg([height, drag], { title: 'Height and drag', xLabel: 'time' }));

// ![Height and drag against time](motion.svg)
const { amplitude, frequency } = measureOscillation(height.x, height.y, { from: 33 });
const { mean } = measureOscillation(drag.x, drag.y, { from: 33, frequency });
console.log(`amplitude ${amplitude.toFixed(3)} (Shiels, Leonard & Roshko 2001: 0.57)`);
console.log(`frequency ${frequency.toFixed(3)} (0.198)`);
console.log(`mean drag coefficient ${mean.toFixed(2)} (2.23)`);
