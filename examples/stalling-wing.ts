// A wing that stalls.
// A NACA 0012 section starts at 20° and Re = 1,000. A vortex rolls up at its nose, lifts it, and is then torn away.
// The Kutta condition knows nothing of that.
import { nacaWall, Simulation } from 'trivortex';
import { plotSvg, vorticityPng } from 'trivortex/render';
import { advance, forceRecorder, save } from './support.js';

const section = { digits: '0012', angle: (-20 * Math.PI) / 180 };
const ideal = new Simulation({ walls: [nacaWall({ ...section, kutta: true })], freestream: [1, 0] });
const flow = new Simulation({
  walls: [nacaWall({ ...section, noSlip: true })],
  freestream: [1, 0],
  viscosity: 1 / 1000,
  accuracy: 0.01,
});

const { drag, lift, record } = forceRecorder(flow);
for (let tenths = 1; tenths <= 50; tenths++) {
  advance(flow, tenths / 10);
  record();
  if (tenths !== 25 && tenths !== 45) continue;
  const view = { title: 'NACA 0012 at 20°, Re = 1,000', bounds: [-0.8, -0.7, 2, 0.7], range: 25 };
  save(`t${tenths / 10}.png`, vorticityPng(flow, view));
}
console.log(`lift coefficient by the Kutta condition ${(2 * ideal.forces()[1]).toFixed(2)}`);
console.log(`with no slip, from ${Math.min(...lift.y).toFixed(2)} to ${Math.max(...lift.y).toFixed(2)}`);
save('forces.svg', plotSvg([drag, lift], { title: 'Force coefficients', xLabel: 'time' }));

const pressures = Object.entries({ 'Kutta condition': ideal, 'no slip, t = 5': flow }).map(
  ([label, each]) => {
    const [{ points, pressure }] = each.wallLoads();
    return {
      label,
      x: points.filter((_, i) => i % 2 === 0),
      y: pressure.map((value) => Math.min(4, -2 * value)),
    };
  },
);
save(
  'pressure.svg',
  plotSvg(pressures, { title: 'Suction along the wall, up to 4', xLabel: 'x', yLabel: '−Cp' }),
);
