// # Kirchhoff's ellipse
//
// An ellipse of uniform vorticity turns without changing shape. It is an exact solution with a jump.
//
// ![The ellipse over one period](kirchhoff.gif)
import { ellipsePatch, kirchhoff, Simulation } from 'trivortex';
import { animatedGif, plotSvg, vorticityPng, type PictureOptions } from 'trivortex/render';
import { errorAxes, errorCurve, printBalances, save } from './support.js';

const shape = { a: 1, b: 0.5 };
const ellipse = kirchhoff(shape);
const period = 9 * Math.PI;
const view: PictureOptions = {
  title: "Kirchhoff's ellipse",
  bounds: [-1.2, -1.2, 1.2, 1.2],
  range: 1.5,
};

// When the ellipse is given as a `field`, a band of fine triangles resolves its edge.
//
// ![The first mesh at one end of the ellipse](edge.png)
const meshed = new Simulation({ field: ellipse, accuracy: 0.004, dt: period / 72 });
save(
  'edge.png',
  vorticityPng(meshed, { ...view, bounds: [0.6, -0.25, 1.1, 0.25], mesh: true, width: 1100 }),
);
const frames: Uint8Array[] = [];
const ofMesh = errorCurve('mesh', meshed, ellipse, period, () => {
  if (meshed.steps % 2 === 0) frames.push(vorticityPng(meshed, { ...view, width: 480 }));
});
printBalances('mesh', meshed);
save('kirchhoff.gif', animatedGif(frames));

// Given as a patch, it needs only its contour, and is a hundred times as accurate.
//
// ![Error against time for the mesh and the patch](errors.svg)
const ofPatch = errorCurve(
  'patch',
  new Simulation({ patches: [ellipsePatch(shape)] }),
  ellipse,
  period,
);
save('errors.svg', plotSvg([ofMesh, ofPatch], { title: view.title, ...errorAxes }));
