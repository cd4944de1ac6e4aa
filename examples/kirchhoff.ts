// Kirchhoff's ellipse over one period.
// An ellipse of uniform vorticity turns without changing shape. On a mesh, a band of fine triangles holds its edge.
// As a patch, it needs only its contour, and is far more accurate.
import { ellipsePatch, kirchhoff, Simulation } from 'trivortex';
import { animatedGif, plotSvg, vorticityPng } from 'trivortex/render';
import { errorAxes, errorCurve, printBalances, save } from './support.js';

const shape = { a: 1, b: 0.5 };
const ellipse = kirchhoff(shape);
const period = 9 * Math.PI;
const view = { title: "Kirchhoff's ellipse", bounds: [-1.2, -1.2, 1.2, 1.2], range: 1.5 };

const meshed = new Simulation({ field: ellipse, accuracy: 0.004, dt: period / 72 });
const frames = [];
const ofMesh = errorCurve('mesh', meshed, ellipse, period, ({ steps }) => {
  if (steps % 2 === 0) frames.push(vorticityPng(meshed, { ...view, width: 480 }));
  if (steps === 0) save('start.png', vorticityPng(meshed, { ...view, mesh: true, width: 1100 }));
});
printBalances('mesh', meshed);
const ofPatch = errorCurve('patch', new Simulation({ patches: [ellipsePatch(shape)] }), ellipse, period);

save('errors.svg', plotSvg([ofMesh, ofPatch], { title: view.title, ...errorAxes }));
save('end.png', vorticityPng(meshed, { ...view, mesh: true, width: 1100 }));
save('kirchhoff.gif', animatedGif(frames));
