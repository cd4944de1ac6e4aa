// Decaying turbulence.
// Random vorticity in a periodic square gathers into fewer and larger vortices. Energy moves to long waves, and
// enstrophy to short ones, where viscosity takes it. The ridges of the Lyapunov exponents part the fluid's paths.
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

const field = randomVorticity({
  spectrum: (k) => k ** 4 * Math.exp(-2 * (k / 4) ** 2),
  energy: 0.5,
  seed: 3,
});
const flow = new Simulation({ field, period: field.period, viscosity: 1e-3, accuracy: 0.03 });
const spectra = [0, 2, 10].map((time) => {
  advance(flow, time);
  const { wavenumbers, energy } = energySpectrum(flow, { count: 60 });
  console.log(`t = ${time}: ${findVortices(flow, { threshold: 0.3 }).length} vortices`);
  if (time > 0) save(`t${time}.png`, vorticityPng(flow, { title: 'Decaying turbulence', range: 12 }));
  const shown = energy.findLastIndex((value) => value > 1e-8) + 1;
  return { label: `t = ${time}`, x: wavenumbers.slice(0, shown), y: energy.slice(0, shown) };
});
printBalances('turbulence', flow);
const slope = { label: '1/k³', x: [5, 40], y: [0.1, 0.1 / 8 ** 3] };
save('spectrum.svg', plotSvg([...spectra, slope], { xLabel: 'k', yLabel: 'E(k)', logX: true, logY: true }));

const grid = { bounds: flow.bounds, columns: 300, rows: 300 };
flow.add({ tracers: gridPoints(grid) });
advance(flow, 12);
const exponents = { grid, values: lyapunovExponents(flow, grid), label: 'σ' };
save('lyapunov.png', vorticityPng(flow, { title: 'Lyapunov exponents from t = 10', quantity: exponents }));
