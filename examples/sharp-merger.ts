// # Two sharp patches merge
//
// Contour dynamics follows only the edges of the patches, so they stay sharp however thin the filaments get.
//
// ![The two patches merging](merger.gif)
import { ellipsePatch, Simulation } from 'trivortex';
import { animatedGif, vorticityPng, type PictureOptions } from 'trivortex/render';
import { advance, printBalances, save } from './support.js';

// There is no mesh. Nodes are added where a contour bends, and contour surgery joins the patches where they touch.
const patches = [-1.4, 1.4].map((x) => ellipsePatch({ a: 1, b: 1, center: [x, 0] }));
const flow = new Simulation({ patches, accuracy: 1e-3 });

const view: PictureOptions = {
  title: 'Two sharp patches merge',
  bounds: [-4.4, -4.4, 4.4, 4.4],
  range: 1.5,
};
const frames: Uint8Array[] = [];
for (let frame = 0; frame <= 40; frame++) {
  advance(flow, 0.75 * frame);
  frames.push(vorticityPng(flow, { ...view, width: 480 }));
}
printBalances('sharp merger', flow);
save('merger.gif', animatedGif(frames));
save('t30.png', vorticityPng(flow, { ...view, width: 1100 }));

// ![The filaments at t = 30](t30.png)
