// # All the methods on one vortex
//
// Triangles, blobs, point vortices and singular quadrature run Perlman's vortex, with the same integrator and diagnostics.
//
// ![Error against run time for each method](cost.svg)
import {
  adaptiveMesh,
  perlman,
  Simulation,
  uniformMesh,
  velocityError,
  type Flow,
  type FlowState,
} from 'trivortex';
import {
  bealeMajda,
  BlobSimulation,
  DesingularizedSimulation,
  nordmark,
  pointVortex,
  QuadratureSimulation,
} from 'trivortex/particles';
import { plotSvg } from 'trivortex/render';
import { costCurve, errorAxes, errorCurve, save } from './support.js';

// One line changes the method. The particle methods start from one lattice of spacing h, and the triangles from an
// adaptive mesh with about as many vertices.
const field = perlman();
const triangles = (h: number, order: 2 | 3 | 4): Simulation =>
  new Simulation({ mesh: adaptiveMesh(field, { tolerance: 0.8 * h ** 2 }), order });
const lattice = (h: number): Float64Array =>
  uniformMesh(field, { spacing: h, where: (x, y) => Math.hypot(x, y) <= 1 }).points;

const methods: Record<string, (h: number) => Flow & FlowState> = {
  'triangles, order 2': (h) => triangles(h, 2),
  'triangles, order 3': (h) => triangles(h, 3),
  'triangles, order 4': (h) => triangles(h, 4),
  'point vortices': (h) => new BlobSimulation({ field, spacing: h, kernel: pointVortex() }),
  desingularized: (h) => new DesingularizedSimulation({ field, spacing: h }),
  'blobs, order 4': (h) =>
    new BlobSimulation({ field, spacing: h, kernel: bealeMajda(4, 2 * h) }),
  'blobs, order 8, rezoned': (h) =>
    new BlobSimulation({
      field,
      spacing: h,
      kernel: nordmark(1.7 * Math.sqrt(h)),
      rezone: { every: 4 },
    }),
  'quadrature (2, 2)': (h) => new QuadratureSimulation({ field, points: lattice(h) }),
};
const end = 8 * Math.PI;

// At h = 0.05 each has about 1,300 points. Shear soon spoils the methods that rely on a lattice and do not restore it.
//
// ![Error against time for each method](errors.svg)
const overTime = Object.entries(methods).map(([label, start]) =>
  errorCurve(label, start(0.05), field, end),
);
save(
  'errors.svg',
  plotSvg(overTime, { ...errorAxes, title: "Perlman's vortex on 1,300 points" }),
);

// For the cost, each runs at three spacings. On the coarsest, the triangles of order 2 warn that their mesh is too coarse.
const overCost = Object.entries(methods).map(([label, start]) => {
  const run = (h: number): FlowState => {
    const flow = start(h);
    flow.advanceTo(end);
    return flow;
  };
  return costCurve(label, [0.1, 0.06, 0.035], run, (flow) => velocityError(flow, field).linf);
});
const title = "Perlman's vortex at t = 8π";
save(
  'cost.svg',
  plotSvg(overCost, { ...errorAxes, title, xLabel: 'run time in seconds', logX: true }),
);
