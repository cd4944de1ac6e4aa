// Perlman's vortex to t = 32π.
// The vortex is steady, but its centre turns eight times while its edge turns once, which shears any mesh.
import { adaptiveMesh, perlman, Simulation } from 'trivortex';
import { plotSvg, vorticityPng } from 'trivortex/render';
import { errorAxes, errorCurve, save } from './support.js';

const vortex = perlman();
const end = 32 * Math.PI;
const curves = [];
for (const [tolerance, steps] of [
  [0.016, 96],
  [0.004, 128],
  [0.001, 192],
]) {
  const mesh = adaptiveMesh(vortex, { tolerance });
  const flow = new Simulation({ mesh, dt: end / steps });
  curves.push(errorCurve(`${mesh.vorticity.length} vertices`, flow, vortex, end));
  if (tolerance === 0.001) save('mesh.png', vorticityPng(flow, { title: "Perlman's vortex", mesh: true }));
}
save('errors.svg', plotSvg(curves, { title: "Perlman's vortex", ...errorAxes }));
