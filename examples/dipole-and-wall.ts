// A dipole hitting a no-slip wall.
// It peels off the boundary layers that it has raised, pairs with them and rebounds (Clercx & Bruneau 2006, Re = 625).
import { rectangleWall, Simulation } from 'trivortex';
import { plotSvg, vorticityPng } from 'trivortex/render';
import { advance, save } from './support.js';

const bounds = [-1, -1, 1, 1];
const monopole = (x, y) => 299.528 * (1 - (x * x + y * y) / 0.01) * Math.exp(-(x * x + y * y) / 0.01);
const flow = new Simulation({
  field: { vorticity: (x, y) => monopole(x, y - 0.1) - monopole(x, y + 0.1), bounds },
  walls: [rectangleWall({ bounds, fluid: 'inside', noSlip: true })],
  viscosity: 1 / 625,
  accuracy: 0.01,
});

const enstrophy = { label: 'enstrophy', x: [], y: [] };
for (let hundredths = 1; hundredths <= 75; hundredths++) {
  advance(flow, hundredths / 100);
  enstrophy.x.push(flow.time);
  enstrophy.y.push(flow.invariants().enstrophy);
  if ([32, 42, 65].includes(hundredths))
    save(
      `t${flow.time}.png`,
      vorticityPng(flow, { title: 'A dipole hits a wall', bounds: [0.25, -0.5, 1.05, 0.5], range: 150 }),
    );
}
const peakAfter = (time) => Math.max(...enstrophy.y.filter((_, i) => enstrophy.x[i] > time)).toFixed(0);
console.log(`enstrophy peaks ${peakAfter(0.3)} and ${peakAfter(0.58)} (published: 934 and 305)`);
save('enstrophy.svg', plotSvg([enstrophy], { title: 'Each collision makes enstrophy', xLabel: 'time' }));
