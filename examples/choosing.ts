// # What remeshing and order gain
//
// Two Gaussian vortices merge, with and without remeshing, at each order. The best choices lie toward the
// lower left of the plot, where both the error and the run time are small.
//
// ![Error against run time for each choice of options](errors.svg)
import {
  adaptiveMesh,
  difference,
  gaussian,
  Simulation,
  superpose,
  type SimulationOptions,
} from 'trivortex';
import { plotSvg } from 'trivortex/render';
import { costCurve, errorAxes, save } from './support.js';

const field = superpose(
  gaussian({ center: [-0.6, 0], radius: 0.45 }),
  gaussian({ center: [0.6, 0], radius: 0.45 }),
);

function run(options: SimulationOptions): Simulation {
  const flow = new Simulation({ ...options, threads: 1, onWarning() {} });
  flow.advanceTo(20);
  return flow;
}

// There is no exact solution, so a much finer run stands in for one.
const reference = run({ field, accuracy: 5e-5 });
const errorOf = (flow: Simulation): number => difference(flow, reference).velocity.linf;

// A `mesh` without `accuracy` keeps its vertices, as in the published method. Once the flow has drawn out filaments,
// more vertices gain little.
const orders = [2, 3, 4] as const;
const fixed = orders.map((order) =>
  costCurve(
    `fixed vertices, order ${order}`,
    [8e-3, 2e-3, 5e-4],
    (tolerance) => run({ mesh: adaptiveMesh(field, { tolerance }), order }),
    errorOf,
  ),
);

// `accuracy` remeshes after each step. Its default order is 4.
const remeshed = orders.map((order) =>
  costCurve(
    `accuracy, order ${order}`,
    [3e-2, 5e-3, 1e-3],
    (accuracy) => run({ field, accuracy, order }),
    errorOf,
  ),
);

const curves = [...fixed, ...remeshed];
for (const { label, y } of curves)
  console.log(`${label}: errors ${y.map((error) => error.toExponential(1)).join(', ')}`);
const title = 'Two Gaussians at t = 20';
save(
  'errors.svg',
  plotSvg(curves, { ...errorAxes, title, xLabel: 'run time in seconds', logX: true }),
);
