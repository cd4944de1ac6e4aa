// # The Kármán vortex street
//
// A cylinder at Re = 100 sheds vortices from its two sides in turn.
//
// ![One period of the vortex street](street.gif)
import { circleWall, Simulation } from 'trivortex';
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

// In these units a force's coefficient is twice the force. The last period becomes the animation.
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
//
// Means are taken over whole periods, from one upward zero of the lift to another.
const zeros = lift.x.flatMap((time, i) => {
  const [before, now] = [lift.y[i - 1], lift.y[i]];
  return time > 40 && before < 0 && now >= 0 ? [time - (interval * now) / (now - before)] : [];
});
const [first, last] = [zeros[0], zeros[zeros.length - 1]];
const weightAt = (time: number): number =>
  Math.max(0, Math.min(time + interval / 2, last) - Math.max(time - interval / 2, first)) /
  (last - first);
const meanOf = (values: number[]): number =>
  values.reduce((sum, value, i) => sum + value * weightAt(lift.x[i]), 0);

console.log(
  `Strouhal number ${((zeros.length - 1) / (last - first)).toFixed(3)} (Qu et al. 2013: 0.165)`,
);
console.log(`mean drag coefficient ${meanOf(drag.y).toFixed(3)} (1.32)`);
console.log(
  `r.m.s. lift coefficient ${Math.sqrt(meanOf(lift.y.map((value) => value ** 2))).toFixed(3)} (0.225)`,
);
console.log(`${flow.vertexIds.length} vertices`);
