// # A falling plate
//
// An aluminium plate sinks in water. It flutters from side to side, and sheds a pair of vortices at each turn.
//
// ![The plate and its wake](flutter.gif)
import { measureOscillation, plateWall, Simulation } from 'trivortex';
import { animatedGif, plotSvg, vorticityPng, type PictureOptions } from 'trivortex/render';
import { addPoint, advance, curve, save } from './support.js';

// The plate's length is 1. Gravity is chosen so that, at a speed of 1, a drag coefficient of 1 would carry the plate's weight.
const [thickness, density] = [1 / 14, 2.7];
const plate = plateWall({
  thickness,
  density,
  angle: 1.1,
  noSlip: true,
  free: { x: {}, y: {}, angle: {} },
});
const gravity = [0, -1 / (2 * thickness * (density - 1))];
const flow = new Simulation({ walls: [plate], gravity, viscosity: 1 / 200, accuracy: 0.03 });

// With `follow`, the picture's bounds move along with the plate.
const view: PictureOptions = {
  title: 'A falling plate',
  follow: 0,
  bounds: [-3, -1.2, 3, 4],
  range: 6,
  width: 560,
};
const [path, sideways] = [curve(), curve()];
const frames: Uint8Array[] = [];
for (let fifths = 1; fifths <= 110; fifths++) {
  advance(flow, fifths / 5);
  const [{ x, y, velocity }] = flow.poses();
  addPoint(path, x, y);
  addPoint(sideways, flow.time, velocity.x);
  if (fifths > 45) frames.push(vorticityPng(flow, view));
}
save('flutter.gif', animatedGif(frames));
save(
  'path.svg',
  plotSvg([path], { title: 'The path of the middle', xLabel: 'x', yLabel: 'y' }),
);

// ![The plate's path](path.svg)
//
// Andersen, Pesavento & Wang (2005) filmed such plates at a Reynolds number near 1,000. They found that the flutter settles after a
// brief start, and is then a simple harmonic. The amplitude of a sine is √2 times its root mean square. This plate sinks at a
// Reynolds number of 130. It settles as fast, but lingers at each turn.
const { amplitude, rms, frequency } = measureOscillation(sideways.x, sideways.y, { from: 8 });
console.log(
  `period ${(1 / frequency).toFixed(1)}, mean speed of descent ${(-flow.poses()[0].y / flow.time).toFixed(2)}`,
);
console.log(
  `sideways speed: amplitude over r.m.s. ${(amplitude / rms).toFixed(2)} (a simple harmonic: 1.41)`,
);
