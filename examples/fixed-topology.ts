// Delaunay against fixed topology.
// Without regridding the shear winds the triangles up until they invert (Russo & Strain 1994, §7.2).
import { meshQuality, perlman, Simulation, uniformMesh } from 'trivortex';
import { plotSvg, vorticityPng } from 'trivortex/render';
import { errorAxes, errorCurve, save } from './support.js';

const vortex = perlman();
const mesh = uniformMesh(vortex, { spacing: 1 / 12, where: (x, y) => Math.hypot(x, y) <= 1.2 });
const runs = { delaunay: 'always', 'below-10-degrees': { minAngle: Math.PI / 18 }, fixed: 'never' };

const curves = Object.entries(runs).map(([name, regrid]) => {
  const flow = new Simulation({ mesh, regrid });
  const curve = errorCurve(name, flow, vortex, 12 * Math.PI);
  console.log(`  ${meshQuality(flow.mesh).inverted} inverted triangles at the end`);
  save(`${name}.png`, vorticityPng(flow, { title: `Regridding: ${name}`, mesh: true }));
  return curve;
});
save('errors.svg', plotSvg(curves, { title: "Perlman's vortex, h = 1/12", ...errorAxes }));
