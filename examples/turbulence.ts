// # Decaying turbulence
//
// Random vorticity in a periodic square gathers into fewer and larger vortices.
//
// ![The vorticity at t = 2](t2.png) ![The vorticity at t = 10](t10.png)
import {
  energySpectrum,
  findVortices,
  gridPoints,
  lyapunovExponents,
  randomVorticity,
  Simulation,
} from 'trivortex';
import { plotSvg, vorticityPng } from 'trivortex/render';
import { advance, printBalances, save } from './support.js';

// The first field has random phases, and an energy spectrum that peaks at k = 4.
const field = randomVorticity({
  spectrum: (k) => k ** 4 * Math.exp(-2 * (k / 4) ** 2),
  energy: 0.5,
  seed: 3,
});
const flow = new Simulation({ field, period: field.period, viscosity: 1e-3, accuracy: 0.03 });

// Energy moves to long waves, and enstrophy to short ones, where viscosity takes it.
//
// ![The energy spectrum at three times](spectrum.svg)
const spectra = [0, 2, 10].map((time) => {
  advance(flow, time);
  console.log(`t = ${time}: ${findVortices(flow, { threshold: 0.3 }).length} vortices`);
  if (time > 0)
    save(`t${time}.png`, vorticityPng(flow, { title: 'Decaying turbulence', range: 12 }));
  const { wavenumbers, energy } = energySpectrum(flow, { count: 60 });
  const shown = energy.findLastIndex((value) => value > 1e-8) + 1;
  return { label: `t = ${time}`, x: wavenumbers.slice(0, shown), y: energy.slice(0, shown) };
});
printBalances('turbulence', flow);
const slope = { label: '1/k³', x: [8, 40], y: [0.1, 0.1 / 5 ** 3] };
const axes = { title: 'Energy spectra', xLabel: 'k', yLabel: 'E(k)', logX: true, logY: true };
save('spectrum.svg', plotSvg([...spectra, slope], axes));

// Tracers on a grid join the running flow. The ridges of their finite-time Lyapunov exponents mark where the fluid's paths part.
//
// ![Lyapunov exponents from t = 10 to 12](lyapunov.png)
const grid = { bounds: flow.bounds, columns: 300, rows: 300 };
flow.add({ tracers: gridPoints(grid) });
advance(flow, 12);
const exponents = { grid, values: lyapunovExponents(flow, grid), label: 'σ' };
save(
  'lyapunov.png',
  vorticityPng(flow, { title: 'Lyapunov exponents from t = 10', quantity: exponents }),
);
