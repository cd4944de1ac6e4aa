// # A dipole meets a cylinder
//
// The dipole splits, each half pairs with its image to travel round the body, and the two meet again behind it.
//
// ![The dipole passing the cylinder](dipole.gif)
import { circleWall, lambDipole, Simulation } from 'trivortex';
import { animatedGif, plotSvg, vorticityPng, type PictureOptions } from 'trivortex/render';
import { addPoint, advance, curve, printBalances, save } from './support.js';

// There is no viscosity, and the fluid slips along the wall. The dipole is aimed a little off centre.
const field = lambDipole({ center: [-3, 0.15], radius: 0.8 });
const flow = new Simulation({ field, accuracy: 5e-3, walls: [circleWall()] });

const view: PictureOptions = {
  title: 'A dipole meets a cylinder',
  bounds: [-4, -2.4, 4, 2.4],
  range: 14,
  streamlines: 16,
  width: 600,
};
const [drag, lift] = [curve('drag'), curve('lift')];
const frames: Uint8Array[] = [];
for (let eighths = 0; eighths <= 48; eighths++) {
  advance(flow, eighths / 8);
  const [alongX, alongY] = flow.forces();
  addPoint(drag, flow.time, alongX);
  addPoint(lift, flow.time, alongY);
  frames.push(vorticityPng(flow, view));
}
printBalances('dipole', flow);
save('dipole.gif', animatedGif(frames));
save(
  'forces.svg',
  plotSvg([drag, lift], { title: 'The force on the cylinder', xLabel: 'time' }),
);

// The low pressure in the vortices draws the cylinder toward them: first back, and then forward.
//
// ![Drag and lift against time](forces.svg)
