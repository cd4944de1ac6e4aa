// # A dipole hits a no-slip wall
//
// The dipole peels off the boundary layers that it has raised, pairs with them and rebounds (Clercx & Bruneau 2006, Re = 625).
//
// ![The dipole rebounding from the wall](rebound.gif)
import { rectangleWall, Simulation, type Bounds } from 'trivortex';
import { animatedGif, plotSvg, vorticityPng, type PictureOptions } from 'trivortex/render';
import { addPoint, advance, curve, save } from './support.js';

// The dipole is two shielded vortices in the middle of a box. Their peak vorticity is chosen to make the r.m.s. speed 1.
const bounds: Bounds = [-1, -1, 1, 1];
const monopole = (x: number, y: number): number =>
  299.528 * (1 - (x * x + y * y) / 0.01) * Math.exp(-(x * x + y * y) / 0.01);
const flow = new Simulation({
  field: { vorticity: (x, y) => monopole(x, y - 0.1) - monopole(x, y + 0.1), bounds },
  walls: [rectangleWall({ bounds, fluid: 'inside', noSlip: true })],
  viscosity: 1 / 625,
  accuracy: 0.01,
});

const view: PictureOptions = {
  title: 'A dipole hits a wall',
  bounds: [0.05, -0.5, 1.05, 0.5],
  range: 150,
  width: 480,
};
const enstrophy = curve();
const frames: Uint8Array[] = [];
for (let hundredths = 1; hundredths <= 75; hundredths++) {
  advance(flow, hundredths / 100);
  addPoint(enstrophy, flow.time, flow.invariants().enstrophy);
  if (hundredths >= 20) frames.push(vorticityPng(flow, view));
}
save('rebound.gif', animatedGif(frames));

// Each collision makes enstrophy at the wall. The two peaks are the benchmark's hardest numbers.
//
// ![Enstrophy against time](enstrophy.svg)
const peakAfter = (time: number): string =>
  Math.max(...enstrophy.y.filter((_, i) => enstrophy.x[i] > time)).toFixed(0);
console.log(
  `enstrophy peaks ${peakAfter(0.3)} and ${peakAfter(0.58)} (published: 934 and 305)`,
);
save(
  'enstrophy.svg',
  plotSvg([enstrophy], { title: view.title, xLabel: 'time', yLabel: 'enstrophy' }),
);
