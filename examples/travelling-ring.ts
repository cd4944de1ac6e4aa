// A travelling ring of blobs.
// Beale & Majda's method in space, with stretching. The ring's speed is set beside Saffman's for a thin one.
import { writeVtu } from 'trivortex/io';
import { Blob3dSimulation, vortexRing } from 'trivortex/particles';
import { spacePng } from 'trivortex/render';
import { advance, pathFor, save } from './support.js';

const core = 0.2;
const flow = new Blob3dSimulation({
  ...vortexRing({ core, spacing: 0.1 }),
  delta: 0.14,
  dt: 0.1,
  tolerance: 1e-3,
});
advance(flow, 1);
const { points, arrays } = flow.geometry;
const sizes = Array.from({ length: points.length / 3 }, (_, i) =>
  Math.hypot(...arrays.strength.subarray(3 * i, 3 * i + 3)),
);
const height =
  sizes.reduce((sum, size, i) => sum + size * points[3 * i + 2], 0) / sizes.reduce((sum, size) => sum + size);
console.log(
  `speed ${(height / flow.time).toFixed(4)}, and for a thin ring ${((Math.log(8 / core) - 0.558) / (4 * Math.PI)).toFixed(4)}`,
);
save('ring.png', spacePng(flow, { title: 'A ring of blobs' }));
writeVtu(pathFor('ring.vtu'), { ...flow.geometry, velocity: flow.velocity() });
