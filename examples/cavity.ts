// The lid-driven cavity.
// The top of a unit box slides to the right, which is clockwise, at Re = 100.
import { gridPoints, rectangleWall, Simulation } from 'trivortex';
import { vorticityPng } from 'trivortex/render';
import { advance, save } from './support.js';

const bounds = [0, 0, 1, 1];
const flow = new Simulation({
  walls: [rectangleWall({ bounds, fluid: 'inside', noSlip: true, speed: (x, y) => (y > 0.999999 ? -1 : 0) })],
  viscosity: 1 / 100,
});
advance(flow, 15);

const grid = gridPoints({ bounds, columns: 250, rows: 250 });
const psi = flow.streamFunction(grid);
const least = psi.reduce((best, value, i) => (value < psi[best] ? i : best), 0);
const depth = psi[least] - flow.streamFunction([0.5, 0])[0];
console.log(
  `least ψ ${depth.toFixed(4)} at (${grid[2 * least].toFixed(3)}, ${grid[2 * least + 1].toFixed(3)})`,
);
console.log('Marchi et al. 2009: -0.1035 at (0.616, 0.737)');
save(
  'cavity.png',
  vorticityPng(flow, {
    title: 'The cavity at Re = 100',
    bounds: [-0.05, -0.05, 1.05, 1.05],
    range: 6,
    streamlines: 14,
  }),
);
