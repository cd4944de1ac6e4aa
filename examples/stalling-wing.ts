// # A wing that stalls
//
// A NACA 0012 section starts at 20° and Re = 1,000. A vortex rolls up at its nose, lifts it, and is then torn away.
//
// ![The vortex that leaves the nose](stall.gif)
import { nacaWall, Simulation } from 'trivortex';
import {
  animatedGif,
  plotSvg,
  vorticityPng,
  type PictureOptions,
  type Series,
} from 'trivortex/render';
import { addPoint, advance, curve, save } from './support.js';

// `angle` turns the section counter-clockwise, so in a stream along +x the angle of attack is −`angle`.
const section = { digits: '0012', angle: (-20 * Math.PI) / 180 };
const flow = new Simulation({
  walls: [nacaWall({ ...section, noSlip: true })],
  freestream: [1, 0],
  viscosity: 1 / 1000,
  accuracy: 0.01,
});

const view: PictureOptions = {
  title: 'NACA 0012 at 20°, Re = 1,000',
  bounds: [-0.8, -0.7, 2, 0.7],
  range: 25,
};
const [drag, lift] = [curve('drag'), curve('lift')];
const frames: Uint8Array[] = [];
for (let tenths = 1; tenths <= 50; tenths++) {
  advance(flow, tenths / 10);
  const [alongX, alongY] = flow.forces();
  addPoint(drag, flow.time, 2 * alongX);
  addPoint(lift, flow.time, 2 * alongY);
  frames.push(vorticityPng(flow, view));
}
console.log(
  `lift coefficient with no slip, from ${Math.min(...lift.y).toFixed(2)} to ${Math.max(...lift.y).toFixed(2)}`,
);
save('stall.gif', animatedGif(frames));
save('forces.svg', plotSvg([drag, lift], { title: 'Force coefficients', xLabel: 'time' }));

// Potential flow with the Kutta condition knows nothing of stall. It has a peak of suction at the nose, which the
// separated flow has lost.
//
// ![Drag and lift against time](forces.svg) ![Suction along the wall](pressure.svg)
const ideal = new Simulation({
  walls: [nacaWall({ ...section, kutta: true })],
  freestream: [1, 0],
});
console.log(`by the Kutta condition ${(2 * ideal.forces()[1]).toFixed(2)}`);

function suctionOf(label: string, wing: Simulation): Series {
  const [{ points, pressure }] = wing.wallLoads();
  return {
    label,
    x: points.filter((_, i) => i % 2 === 0),
    y: pressure.map((value) => Math.min(4, -2 * value)),
  };
}
const suctions = [suctionOf('Kutta condition', ideal), suctionOf('no slip, t = 5', flow)];
save(
  'pressure.svg',
  plotSvg(suctions, { title: 'Suction along the wall, up to 4', xLabel: 'x', yLabel: '−Cp' }),
);
