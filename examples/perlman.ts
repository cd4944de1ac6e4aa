// # Perlman's vortex
//
// The standard test of accuracy over long times. The vortex is steady, but it shears any mesh.
//
// ![The mesh after eight turns of the centre](mesh.png)
import { adaptiveMesh, perlman, Simulation } from 'trivortex';
import { plotSvg, vorticityPng } from 'trivortex/render';
import { errorAxes, errorCurve, save } from './support.js';

// By t = 32π the centre has turned eight times, and the edge once. With a `mesh` and no `accuracy`, this is the method as
// published: of second order, on a fixed set of vertices. The coarsest run warns of its drift.
const vortex = perlman();
const end = 32 * Math.PI;
const runs = [
  { tolerance: 0.016, steps: 96 },
  { tolerance: 0.004, steps: 128 },
  { tolerance: 0.001, steps: 192 },
];
const flows = runs.map(
  ({ tolerance, steps }) =>
    new Simulation({ mesh: adaptiveMesh(vortex, { tolerance }), dt: end / steps }),
);
const curves = flows.map((flow) =>
  errorCurve(`${flow.vertexIds.length} vertices`, flow, vortex, end),
);
save('mesh.png', vorticityPng(flows[2], { title: "Perlman's vortex", mesh: true }));
save('errors.svg', plotSvg(curves, { title: "Perlman's vortex", ...errorAxes }));

// Four times the vertices give about a quarter of the error, and it hardly grows with time.
//
// ![Error against time on three meshes](errors.svg)
