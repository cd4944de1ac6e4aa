// Error against run time.
// Two Gaussian vortices merge. Each choice of options runs at three tolerances, and is compared with a finer run.
import { adaptiveMesh, difference, gaussian, Simulation, superpose } from 'trivortex';
import { plotSvg } from 'trivortex/render';
import { advance, errorAxes, save } from './support.js';

const pair = superpose(
  gaussian({ center: [-0.6, 0], radius: 0.45 }),
  gaussian({ center: [0.6, 0], radius: 0.45 }),
);

function run(tolerance, order, remeshed) {
  const start = performance.now();
  const flow = new Simulation({
    mesh: adaptiveMesh(pair, { tolerance }),
    order,
    remesh: remeshed ? { tolerance: 2 * tolerance } : undefined,
  });
  advance(flow, 20);
  return { flow, seconds: (performance.now() - start) / 1000 };
}

const reference = run(3e-4, 3, true).flow;
const curves = [false, true].flatMap((remeshed) =>
  [2, 3].map((order) => {
    const runs = (remeshed ? [2e-2, 5e-3, 1.2e-3] : [8e-3, 2e-3, 5e-4]).map((tolerance) =>
      run(tolerance, order, remeshed),
    );
    const curve = {
      label: `order ${order}${remeshed ? ', remeshed' : ''}`,
      x: runs.map(({ seconds }) => seconds),
      y: runs.map(({ flow }) => difference(flow, reference).velocity.linf),
    };
    console.log(`${curve.label}: errors ${curve.y.map((error) => error.toExponential(1)).join(', ')}`);
    return curve;
  }),
);
save(
  'errors.svg',
  plotSvg(curves, {
    ...errorAxes,
    title: 'Two Gaussians at t = 20',
    xLabel: 'run time in seconds',
    logX: true,
  }),
);
