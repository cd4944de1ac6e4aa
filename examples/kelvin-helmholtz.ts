// # Kelvin–Helmholtz billows
//
// A shear layer in a periodic strip rolls up into two billows, which then pair. A dye marks the upper stream.
//
// ![The dye as the layer rolls up](dye.gif)
import { findVortices, shearLayer, Simulation } from 'trivortex';
import { animatedGif, vorticityPng, type PictureOptions } from 'trivortex/render';
import { advance, printBalances, save } from './support.js';

// The layer is displaced by two sines. The second grows fastest, and the first makes the billows pair.
const layer = shearLayer({ wavelength: 28, amplitudes: [0.1, 0.3] });
const flow = new Simulation({
  field: layer,
  period: layer.period,
  viscosity: 2e-3,
  scalars: { dye: { initial: (x, y) => Math.tanh(y), diffusivity: 2e-3 } },
  accuracy: 0.01,
});

const view: PictureOptions = { title: 'Kelvin–Helmholtz billows', bounds: [0, -9, 28, 9] };
const frames: Uint8Array[] = [];
function filmUntil(end: number): void {
  while (frames.length <= end) {
    advance(flow, frames.length);
    frames.push(vorticityPng(flow, { ...view, quantity: 'dye', range: 1.2, width: 540 }));
  }
}

// At t = 28 there are two billows, each with a minimum of pressure at its centre.
//
// ![Pressure and streamlines at t = 28](pressure.png)
filmUntil(28);
save('pressure.png', vorticityPng(flow, { ...view, quantity: 'pressure', streamlines: 16 }));
for (const { center, circulation } of findVortices(flow))
  console.log(
    `a billow at x = ${center[0].toFixed(1)} has the circulation ${circulation.toFixed(1)}`,
  );

// By t = 64 they have become one.
//
// ![The vorticity at t = 64](paired.png)
filmUntil(64);
printBalances('after pairing', flow);
save('paired.png', vorticityPng(flow, { ...view, range: 1 }));
save('dye.gif', animatedGif(frames));
