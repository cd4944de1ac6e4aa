// Error against run time.
// Two Gaussian vortices merge. Each way of running them is tried at three resolutions, and compared with a finer run.
import { adaptiveMesh, difference, gaussian, Simulation, superpose } from 'trivortex';
import { plotSvg } from 'trivortex/render';
import { advance, errorAxes, save } from './support.js';

const field = superpose(
  gaussian({ center: [-0.6, 0], radius: 0.45 }),
  gaussian({ center: [0.6, 0], radius: 0.45 }),
);

function run(optionsOf) {
  const start = performance.now();
  const flow = new Simulation({ ...optionsOf(), onWarning() {} });
  advance(flow, 20);
  return { flow, seconds: (performance.now() - start) / 1000 };
}

const fixed = (order) =>
  [8e-3, 2e-3, 5e-4].map((tolerance) => () => ({ mesh: adaptiveMesh(field, { tolerance }), order }));
const chosen = (order) => [3e-2, 5e-3, 1e-3].map((accuracy) => () => ({ field, accuracy, order }));
const ways = {
  'fixed vertices, order 2': fixed(2),
  'fixed vertices, order 3': fixed(3),
  'fixed vertices, order 4': fixed(4),
  'accuracy, order 2': chosen(2),
  'accuracy, order 3': chosen(3),
  accuracy: chosen(),
};

const reference = run(() => ({ field, accuracy: 5e-5 })).flow;
const curves = Object.entries(ways).map(([label, resolutions]) => {
  const runs = resolutions.map(run);
  const y = runs.map(({ flow }) => difference(flow, reference).velocity.linf);
  console.log(`${label}: errors ${y.map((error) => error.toExponential(1)).join(', ')}`);
  return { label, x: runs.map(({ seconds }) => seconds), y };
});
save(
  'errors.svg',
  plotSvg(curves, {
    ...errorAxes,
    title: 'Two Gaussians at t = 20',
    xLabel: 'run time in seconds',
    logX: true,
  }),
);
