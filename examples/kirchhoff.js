// Kirchhoff's ellipse over one period.
// An ellipse of uniform vorticity turns without changing shape. A mesh smears its edge; a patch does not.
import { adaptiveMesh, ellipsePatch, kirchhoff, Simulation } from 'trivortex';
import { plotSvg, vorticityPng } from 'trivortex/render';
import { errorAxes, errorCurve, save } from './support.js';

const shape = { a: 1, b: 0.5 };
const mesh = adaptiveMesh(kirchhoff(shape), { tolerance: 0.016 });
const flows = {
  paper: new Simulation({ mesh }),
  remeshed: new Simulation({ mesh, remesh: { tolerance: 0.016 } }),
  patch: new Simulation({ patches: [ellipsePatch(shape)] }),
};
const curves = Object.entries(flows).map(([name, flow]) =>
  errorCurve(name, flow, kirchhoff(shape), 9 * Math.PI),
);
save('paper.png', vorticityPng(flows.paper, { title: "The paper's method", mesh: true }));
save('patch.png', vorticityPng(flows.patch, { title: 'A sharp patch' }));
save('errors.svg', plotSvg(curves, { title: "Kirchhoff's ellipse", ...errorAxes }));
