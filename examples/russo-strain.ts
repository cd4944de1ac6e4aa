// # The method as published
//
// Two runs of Russo & Strain 1994 are repeated at the paper's tolerances, steps and times. They are of second order, on a fixed set of vertices.
//
// ![Three smooth patches at t = 25](t25.png) ![The same at t = 200](t200.png)
import {
  adaptiveMesh,
  difference,
  kirchhoff,
  perlman,
  Simulation,
  superpose,
  type Field,
} from 'trivortex';
import { plotSvg, vorticityPng } from 'trivortex/render';
import { advance, errorAxes, errorCurve, printBalances, save } from './support.js';

// Each flow runs on four meshes. Their balances drift in time, and the warnings about that are turned off here.
const tolerances = [0.064, 0.016, 0.004, 0.001];
const runsOf = (field: Field, time: number, steps: number[]): Simulation[] =>
  tolerances.map(
    (tolerance, i) =>
      new Simulation({
        mesh: adaptiveMesh(field, { tolerance }),
        dt: time / steps[i],
        onWarning() {},
      }),
  );

// §7.5 has three patches at random places; these places are our own. Each run's error is estimated from the next finer.
const patches = superpose(
  perlman({ center: [-0.8, -0.35], radius: 0.8, peak: 0.5 }),
  perlman({ center: [0.75, -0.45], radius: 0.7, peak: 0.45 }),
  perlman({ center: [0.05, 0.9], radius: 0.6, peak: 0.4 }),
);
const flows = runsOf(patches, 200, [96, 128, 192, 256]);
for (const time of [25, 200]) {
  for (const flow of flows) advance(flow, time);
  const errors = flows
    .slice(0, -1)
    .map((flow, i) => difference(flow, flows[i + 1]).velocity.linf.toExponential(1));
  console.log(
    `three patches, t = ${time}: each run differs from the next finer by ${errors.join(', ')}`,
  );
  const title = 'Three patches, as published';
  save(
    `t${time}.png`,
    vorticityPng(flows[3], { title, mesh: true, bounds: [-1.9, -1.9, 1.9, 1.9], width: 1100 }),
  );
}
printBalances('ε = 0.001', flows[3]);

// §7.4 has Kirchhoff's ellipse over one period, against its exact solution.
//
// ![Error against time on four meshes](kirchhoff.svg)
const ellipse = kirchhoff({ a: 1, b: 0.5 });
const curves = runsOf(ellipse, 9 * Math.PI, [32, 48, 64, 96]).map((flow, i) =>
  errorCurve(`ε = ${tolerances[i]}`, flow, ellipse, 9 * Math.PI),
);
save(
  'kirchhoff.svg',
  plotSvg(curves, { title: "Kirchhoff's ellipse, as published", ...errorAxes }),
);
