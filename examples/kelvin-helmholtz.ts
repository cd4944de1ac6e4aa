// Kelvin–Helmholtz billows.
// A shear layer in a periodic strip rolls up into two billows, which then pair. A dye marks the upper stream.
import { findVortices, shearLayer, Simulation } from 'trivortex';
import { animatedGif, vorticityPng } from 'trivortex/render';
import { advance, printBalances, save } from './support.js';

// The second harmonic grows fastest, and the first makes the billows pair.
const layer = shearLayer({ wavelength: 28, amplitudes: [0.1, 0.3] });
const flow = new Simulation({
  field: layer,
  period: layer.period,
  viscosity: 2e-3,
  scalars: { dye: { initial: (x, y) => Math.tanh(y), diffusivity: 2e-3 } },
  accuracy: 0.01,
});
const view = { title: 'Kelvin–Helmholtz billows', bounds: [0, -9, 28, 9], quantity: 'dye', range: 1.2 };
const frames = [];
for (let time = 0; time <= 64; time += 1) {
  advance(flow, time);
  frames.push(vorticityPng(flow, { ...view, width: 540 }));
  if (time !== 28) continue;
  save('billows.png', vorticityPng(flow, view));
  save(
    'pressure.png',
    vorticityPng(flow, { ...view, quantity: 'pressure', range: undefined, streamlines: 16 }),
  );
  for (const { center, circulation } of findVortices(flow))
    console.log(`a billow at x = ${center[0].toFixed(1)} has the circulation ${circulation.toFixed(1)}`);
}
printBalances('after pairing', flow);
save('paired.png', vorticityPng(flow, { ...view, quantity: 'vorticity', range: 1 }));
save('dye.gif', animatedGif(frames));
