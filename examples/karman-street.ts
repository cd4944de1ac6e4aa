// The Kármán vortex street.
// A cylinder at Re = 100 sheds vortices from its two sides in turn. A little circulation at the start breaks the symmetry.
import { circleWall, Simulation } from 'trivortex';
import { animatedGif, plotSvg, vorticityPng } from 'trivortex/render';
import { advance, forceRecorder, save } from './support.js';

const flow = new Simulation({
  walls: [circleWall({ radius: 0.5, noSlip: true, circulation: 0.5 })],
  freestream: [1, 0],
  viscosity: 1 / 100,
  accuracy: 0.01,
});
const view = { title: 'A cylinder at Re = 100', bounds: [-2, -3.5, 18, 3.5], range: 2 };
const { drag, lift, record } = forceRecorder(flow);
const frames = [];
for (let time = 0.25; time <= 60; time += 0.25) {
  advance(flow, time);
  record();
  // The last period loops.
  if (time > 54) frames.push(vorticityPng(flow, view));
}

// Whole periods run from one upward zero of the lift to another.
const zeros = lift.x.flatMap((time, i) => {
  const [before, now] = [lift.y[i - 1], lift.y[i]];
  return time > 40 && before < 0 && now >= 0 ? [time - (0.25 * now) / (now - before)] : [];
});
const span = zeros.at(-1) - zeros[0];
const meanOf = (values) =>
  (0.25 / span) * values.reduce((sum, value, i) => sum + value * overlap(lift.x[i]), 0);
const overlap = (time) =>
  Math.max(0, Math.min(time + 0.125, zeros.at(-1)) - Math.max(time - 0.125, zeros[0])) / 0.25;
console.log(`Strouhal number ${((zeros.length - 1) / span).toFixed(3)} (Qu et al. 2013: 0.165)`);
console.log(`mean drag coefficient ${meanOf(drag.y).toFixed(3)} (1.32)`);
console.log(
  `r.m.s. lift coefficient ${Math.sqrt(meanOf(lift.y.map((value) => value ** 2))).toFixed(3)} (0.225)`,
);
console.log(`${flow.vertexIds.length} vertices`);

save('street.gif', animatedGif(frames));
save('mesh.png', vorticityPng(flow, { ...view, bounds: [-1, -1.5, 5, 1.5], mesh: true }));
save('forces.svg', plotSvg([drag, lift], { title: 'Force coefficients', xLabel: 'time' }));
