// # The stability of a shielded vortex
//
// A core in a ring of opposite vorticity breaks up into a tripole. Finite-element matrices predict how fast.
//
// ![The tripole at t = 90](tripole.png)
import { Simulation, uniformMesh, type Field } from 'trivortex';
import { Space, type SparseMatrix } from 'trivortex/fem';
import { plotSvg, vorticityPng } from 'trivortex/render';
import { addPoint, advance, curve, save } from './support.js';

// The vortex of Carton & McWilliams (1989) with the steepness 3 turns at the rate Ω(r). `slope` is ω′(r)/r.
const turning = (r: number): number => Math.exp(-(r ** 3)) / 2;
const vorticity = (r: number): number => (2 - 3 * r ** 3) * turning(r);
const slope = (r: number): number => (9 * r ** 4 - 15 * r) * turning(r);
const bump = (x: number, y: number): number =>
  (x * x - y * y) * Math.exp(-2 * (x * x + y * y));
const field: Field = {
  vorticity: (x, y) => vorticity(Math.hypot(x, y)) + 2e-3 * bump(x, y),
  bounds: [-3, -3, 3, 3],
};

// A small disturbance q with the stream function ψ obeys M·dq/dt = −A·q − B·ψ and K·ψ = M·q. M is the mass
// matrix and K the stiffness matrix. A describes how the vortex carries q, and B how the disturbance's velocity carries the vortex.
const where = (x: number, y: number): boolean => Math.hypot(x, y) < 5;
const mesh = uniformMesh({ ...field, bounds: [-5, -5, 5, 5] }, { spacing: 0.25, where });
const space = new Space(mesh, { element: 'hermite' });
const around = (factor: (r: number) => number): SparseMatrix =>
  space.matrix((u, v, { x, y }) => factor(Math.hypot(x, y)) * (x * u.dy - y * u.dx) * v.value);
const [M, A, B] = [space.mass(), around(turning), around(slope)];
const [overMass, poisson] = [
  space.solver(M),
  space.solver(space.stiffness(), { dirichlet: 0 }),
];
const rateOf = (q: Float64Array): Float64Array => {
  const carried = A.times(q);
  return overMass(B.times(poisson(M.times(q))).map((term, i) => -term - carried[i]));
};

// The fastest mode outgrows all others, so integrating this equation acts as a power iteration. Each step is a Taylor
// series of order 4.
const dt = 0.25;
let q = space.interpolate(bump);
const sizes = [1, 2, 3, 4].map(() => {
  for (let step = 0; step < 20 / dt; step++) {
    const start = q;
    for (const k of [4, 3, 2, 1]) q = rateOf(q).map((rate, i) => start[i] + (dt / k) * rate);
  }
  return space.error(q, 0).l2;
});
const growth = Math.log(sizes[3] / sizes[2]) / 20;

// In a run of the whole flow, the wave's size is the amplitude of the two-lobed part of ψ round the circle r = 0.7.
const flow = new Simulation({ field, accuracy: 1e-4 });
const angles = Array.from({ length: 64 }, (_, k) => (Math.PI * k) / 32);
const circle = angles.flatMap((angle) => [0.7 * Math.cos(angle), 0.7 * Math.sin(angle)]);
const [run, linear] = [curve('the run'), curve('the matrices')];
for (let time = 0; time <= 90; time += 5) {
  advance(flow, time);
  const psi = flow.streamFunction(circle);
  const partOf = (wave: (angle: number) => number): number =>
    angles.reduce((sum, angle, k) => sum + (psi[k] * wave(2 * angle)) / 32, 0);
  addPoint(run, time, Math.hypot(partOf(Math.cos), partOf(Math.sin)));
}
for (const time of [5, 70]) addPoint(linear, time, run.y[6] * Math.exp(growth * (time - 30)));
const measured = Math.log(run.y[8] / run.y[5]) / 15;
console.log(
  `growth rate: ${growth.toFixed(4)} by the matrices, ${measured.toFixed(4)} in the run`,
);

// ![The wave's size against time](growth.svg)
const axes = { xLabel: 'time', yLabel: 'size of the wave in ψ', logY: true };
save('growth.svg', plotSvg([run, linear], { title: 'The growth of the wave', ...axes }));
save(
  'tripole.png',
  vorticityPng(flow, { title: 'A tripole', bounds: [-2.5, -2.5, 2.5, 2.5] }),
);
