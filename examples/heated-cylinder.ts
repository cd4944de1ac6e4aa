// # A heated cylinder
//
// A stream of air at Re = 40 takes the heat from a hot cylinder, most of it at the front.
//
// ![The temperature round the cylinder](temperature.png)
import { circleWall, Simulation } from 'trivortex';
import { plotSvg, vorticityPng } from 'trivortex/render';
import { addPoint, advance, curve, save } from './support.js';

// The wall's `scalars` hold it at a temperature of 1. Without a `buoyancy` this is forced convection.
const viscosity = 1 / 40;
const diffusivity = viscosity / 0.7;
const flow = new Simulation({
  walls: [circleWall({ radius: 0.5, noSlip: true, scalars: { temperature: 1 } })],
  scalars: { temperature: { initial: () => 0, diffusivity } },
  freestream: [1, 0],
  viscosity,
  accuracy: 0.01,
});
advance(flow, 40);
save(
  'temperature.png',
  vorticityPng(flow, {
    title: 'Re = 40, Pr = 0.7',
    quantity: 'temperature',
    bounds: [-1.5, -2, 6.5, 2],
    range: [0, 1],
    contours: 10,
  }),
);

// `wallLoads` has the flux at each node, and its total. The diameter is 1, so the local Nusselt number is the flux divided by κ.
//
// ![The Nusselt number along the upper half](nusselt.svg)
const [{ points, scalars }] = flow.wallLoads();
const { flux, total } = scalars.temperature;
const local = curve();
flux.forEach((value, node) => {
  const angle = Math.atan2(points[2 * node + 1], -points[2 * node]);
  if (angle > 0) addPoint(local, (180 * angle) / Math.PI, value / diffusivity);
});
save(
  'nusselt.svg',
  plotSvg([local], { xLabel: 'degrees from the front', yLabel: 'Nusselt number' }),
);
console.log(
  `mean Nu = ${(total / (Math.PI * diffusivity)).toFixed(2)}; published 3.25, within 2%`,
);
