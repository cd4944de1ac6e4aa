// All the methods on Perlman's vortex.
// One line changes the method. Each has about 1,300 points, and the same integrator and diagnostics.
import { adaptiveMesh, perlman, Simulation, velocityError } from 'trivortex';
import {
  bealeMajda,
  BlobSimulation,
  DesingularizedSimulation,
  nordmark,
  pointVortex,
  QuadratureSimulation,
} from 'trivortex/particles';
import { plotSvg } from 'trivortex/render';
import { errorAxes, errorCurve, save } from './support.js';

const field = perlman();
const meshOf = (spacing) => adaptiveMesh(field, { tolerance: 0.8 * spacing ** 2 });
const methods = {
  triangles: (spacing) => new Simulation({ mesh: meshOf(spacing) }),
  'triangles, order 3': (spacing) => new Simulation({ mesh: meshOf(spacing), order: 3 }),
  'triangles, order 4': (spacing) => new Simulation({ mesh: meshOf(spacing), order: 4 }),
  'point vortices': (spacing) => new BlobSimulation({ field, spacing, kernel: pointVortex() }),
  desingularized: (spacing) => new DesingularizedSimulation({ field, spacing }),
  'blobs, order 4': (spacing) => new BlobSimulation({ field, spacing, kernel: bealeMajda(4, 2 * spacing) }),
  'blobs, order 8, rezoned': (spacing) =>
    new BlobSimulation({
      field,
      spacing,
      kernel: nordmark(1.7 * Math.sqrt(spacing)),
      rezone: { growth: 1.25 },
    }),
  'quadrature (2, 2)': (spacing) =>
    new QuadratureSimulation({ field, count: Math.round(Math.PI / spacing ** 2) }),
};
const end = 8 * Math.PI;

const overTime = Object.entries(methods).map(([label, start]) => errorCurve(label, start(0.05), field, end));
save('errors.svg', plotSvg(overTime, { ...errorAxes, title: "Perlman's vortex" }));

const overCost = Object.entries(methods).map(([label, start]) => {
  // The quadrature method is unstable on a few hundred points.
  const spacings = label.startsWith('quadrature') ? [0.06, 0.05, 0.035] : [0.14, 0.1, 0.07, 0.05];
  const runs = spacings.map((spacing) => {
    const begun = performance.now();
    const flow = start(spacing);
    flow.advanceTo(end);
    return [(performance.now() - begun) / 1000, velocityError(flow, field).linf];
  });
  return { label, x: runs.map(([seconds]) => seconds), y: runs.map(([, error]) => error) };
});
save(
  'cost.svg',
  plotSvg(overCost, { ...errorAxes, title: 'At t = 8π', xLabel: 'run time in seconds', logX: true }),
);
