// # The lid-driven cavity
//
// The top of a unit box slides to the right at Re = 100, and drives one large eddy.
//
// ![Vorticity and streamlines in the cavity](cavity.png)
import { gridPoints, rectangleWall, Simulation, type Bounds } from 'trivortex';
import { vorticityPng } from 'trivortex/render';
import { advance, save } from './support.js';

// A wall's `speed` counts counter-clockwise, so a lid that moves to the right has a negative speed. The fluid starts at
// rest, and is steady by t = 15.
const bounds: Bounds = [0, 0, 1, 1];
const lid = (x: number, y: number): number => (y > 0.999999 ? -1 : 0);
const flow = new Simulation({
  walls: [rectangleWall({ bounds, fluid: 'inside', noSlip: true, speed: lid })],
  viscosity: 1 / 100,
});
advance(flow, 15);
const title = 'The cavity at Re = 100';
save(
  'cavity.png',
  vorticityPng(flow, { title, bounds: [-0.05, -0.05, 1.05, 1.05], range: 6, streamlines: 14 }),
);

// The usual measure is the least value of the stream function, relative to its value on the wall.
const grid = gridPoints({ bounds, columns: 250, rows: 250 });
const psi = flow.streamFunction(grid);
const least = psi.reduce((best, value, i) => (value < psi[best] ? i : best), 0);
const depth = psi[least] - flow.streamFunction([0.5, 0])[0];
console.log(
  `least ψ ${depth.toFixed(4)} at (${grid[2 * least].toFixed(3)}, ${grid[2 * least + 1].toFixed(3)})`,
);
console.log('Marchi et al. 2009: -0.1035 at (0.616, 0.737)');
