// # A flapping wing
//
// A NACA 0012 section plunges up and down in a stream. Its vortices turn the opposite way to a cylinder's, and drive a jet.
//
// ![The reverse Kármán street](street.gif)
import { measureOscillation, nacaWall, Simulation } from 'trivortex';
import { animatedGif, plotSvg, vorticityPng, type PictureOptions } from 'trivortex/render';
import { addPoint, advance, curve, save } from './support.js';

// The chord and the stream's speed are 1. The Strouhal number, based on the height of the stroke, is 0.36.
const [amplitude, frequency] = [0.18, 1];
const omega = 2 * Math.PI * frequency;
const wing = nacaWall({
  digits: '0012',
  noSlip: true,
  motion: (t) => ({ y: amplitude * Math.cos(omega * t) }),
});
const flow = new Simulation({
  walls: [wing],
  freestream: [1, 0],
  viscosity: 1 / 500,
  accuracy: 0.03,
});

const view: PictureOptions = {
  title: 'A plunging wing at Re = 500',
  bounds: [-1, -1.2, 4.5, 1.2],
  range: 15,
};
const [thrust, input] = [curve('thrust'), curve('power put in')];
const frames: Uint8Array[] = [];
for (let sample = 1; sample <= 100; sample++) {
  advance(flow, sample / 20);
  const [{ force, power }] = flow.wallLoads();
  addPoint(thrust, flow.time, -2 * force[0]);
  addPoint(input, flow.time, -2 * power);
  if (sample > 80) frames.push(vorticityPng(flow, view));
}
save('street.gif', animatedGif(frames));
save('forces.svg', plotSvg([thrust, input], { title: 'Coefficients', xLabel: 'time' }));

// ![Thrust and power against time](forces.svg)
//
// Garrick's (1936) theory is for a thin plate, small strokes and no viscosity. It has no friction and no vortex at the
// nose, so a real wing gets less thrust for more power. F + iG is Theodorsen's function at the reduced frequency ω/2 = π.
const [F, G] = [0.5058, -0.0383];
const ideal = Math.PI * (omega * amplitude) ** 2;
const [meanThrust, meanInput] = [thrust, input].map(
  ({ x, y }) => measureOscillation(x, y, { from: 3, frequency }).mean,
);
console.log(
  `mean thrust coefficient ${meanThrust.toFixed(2)} (Garrick: ${(ideal * (F * F + G * G)).toFixed(2)})`,
);
console.log(`mean power coefficient ${meanInput.toFixed(2)} (${(ideal * F).toFixed(2)})`);
