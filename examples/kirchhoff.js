// Kirchhoff's ellipse over one period.
// An ellipse of uniform vorticity turns without changing shape.
import { adaptiveMesh, kirchhoff, Simulation } from 'trivortex';
import { plotSvg, vorticityPng } from 'trivortex/render';
import { errorAxes, errorCurve, save } from './support.js';

const ellipse = kirchhoff({ a: 1, b: 0.5 });
const period = 9 * Math.PI;
const curves = [];
for (const [tolerance, steps] of [
  [0.016, 48],
  [0.004, 64],
  [0.001, 96],
]) {
  const mesh = adaptiveMesh(ellipse, { tolerance });
  const flow = new Simulation({ mesh, dt: period / steps });
  curves.push(errorCurve(`${mesh.vorticity.length} vertices`, flow, ellipse, period));
  if (tolerance === 0.001) save('mesh.png', vorticityPng(flow, { title: "Kirchhoff's ellipse", mesh: true }));
}
save('errors.svg', plotSvg(curves, { title: "Kirchhoff's ellipse", ...errorAxes }));
