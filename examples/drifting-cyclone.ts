// # A cyclone on the beta plane
//
// A cyclone drifts to the north-west, and leaves a wake of Rossby waves. No box reflects them: the mesh grows as they spread.
//
// ![The stream function of the cyclone and its wake](wake.gif)
import { findVortices, gaussian, Simulation, type Bounds } from 'trivortex';
import { animatedGif, plotSvg, vorticityPng } from 'trivortex/render';
import { addPoint, advance, curve, printBalances, save } from './support.js';

// The unit of length is the deformation radius R. The field is the potential vorticity without the term β·y.
const beta = 0.2;
const flow = new Simulation({
  field: gaussian({ peak: 2 }),
  beta,
  deformationRadius: 1,
  accuracy: 0.01,
});
const bounds: Bounds = [-14, -7, 6, 7];
const frames: Uint8Array[] = [];
const track = curve();
for (let time = 0; time <= 60; time += 2) {
  advance(flow, time);
  frames.push(
    vorticityPng(flow, {
      quantity: 'streamFunction',
      bounds,
      range: 0.15,
      contours: 12,
      width: 560,
    }),
  );
  const [core] = findVortices(flow, { threshold: 0.8 });
  addPoint(track, ...core.center);
}
save('wake.gif', animatedGif(frames));

// The cyclone winds the planet's vorticity into a pair of gyres, which push it to the north-west. It loses strength as it goes north.
//
// ![The potential vorticity and the mesh at t = 60](mesh.png)
save('mesh.png', vorticityPng(flow, { bounds, range: 0.5, mesh: true }));
// ![The track of the core](track.svg)
save('track.svg', plotSvg([track], { xLabel: 'x (east)', yLabel: 'y (north)' }));

// Whatever the core does, the centroid of all the potential vorticity goes west at exactly β·R².
const { circulation, impulse } = flow.invariants();
console.log(
  `speed of the centroid over β·R²: ${(impulse[1] / circulation / flow.time / beta).toFixed(4)}`,
);
printBalances('the cyclone', flow);
