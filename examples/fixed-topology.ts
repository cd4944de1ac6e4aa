// # Why the mesh is kept Delaunay
//
// Without flips, shear winds the triangles up until they invert (Russo & Strain 1994, §7.2).
//
// ![The mesh with its first connectivity](fixed.png) ![The same vertices, kept Delaunay](delaunay.png)
import { meshQuality, perlman, Simulation, uniformMesh, type Regrid } from 'trivortex';
import { plotSvg, vorticityPng } from 'trivortex/render';
import { errorAxes, errorCurve, save } from './support.js';

// Perlman's vortex is steady, so any change is an error. The three runs start from one mesh.
const vortex = perlman();
const mesh = uniformMesh(vortex, {
  spacing: 1 / 12,
  where: (x, y) => Math.hypot(x, y) <= 1.2,
});
const runs: Record<string, Regrid> = {
  delaunay: 'always',
  'below 10°': { minAngle: Math.PI / 18 },
  fixed: 'never',
};

const curves = Object.entries(runs).map(([name, regrid]) => {
  const flow = new Simulation({ mesh, regrid, onWarning() {} });
  const errors = errorCurve(name, flow, vortex, 12 * Math.PI);
  console.log(`  ${meshQuality(flow.mesh).inverted} inverted triangles at the end`);
  if (typeof regrid === 'string')
    save(`${name}.png`, vorticityPng(flow, { title: `regrid: '${regrid}'`, mesh: true }));
  return errors;
});
save('errors.svg', plotSvg(curves, { title: "Perlman's vortex, h = 1/12", ...errorAxes }));

// Repairing the mesh only when an angle falls below 10° does as well as repairing it always.
//
// ![Error against time for the three runs](errors.svg)
