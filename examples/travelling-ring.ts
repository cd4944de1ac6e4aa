// # A travelling ring of blobs
//
// A vortex ring moves along its axis, by Beale & Majda's blob method in space. A bead's area shows its blob's strength.
//
// ![The blobs of the ring](ring.png)
import { writeVtu } from 'trivortex/io';
import { Blob3dSimulation, vortexRing } from 'trivortex/particles';
import { spacePng } from 'trivortex/render';
import { advance, pathFor, save } from './support.js';

// The ring has a radius and a circulation of 1, and a Gaussian core. The blobs overlap, since δ exceeds their spacing.
const core = 0.2;
const flow = new Blob3dSimulation({
  ...vortexRing({ core, spacing: 0.1 }),
  delta: 0.14,
  dt: 0.1,
  tolerance: 1e-3,
});
advance(flow, 1);
save('ring.png', spacePng(flow, { title: 'A ring of blobs', elevation: 0.6 }));
writeVtu(pathFor('ring.vtu'), { ...flow.geometry, velocity: flow.velocity() });

// The ring's height is the mean height of its blobs, weighted by their strengths. Saffman gives the speed of a thin ring.
const { points, arrays } = flow.geometry;
const sizes = Array.from({ length: points.length / 3 }, (_, i) =>
  Math.hypot(...arrays.strength.subarray(3 * i, 3 * i + 3)),
);
const height =
  sizes.reduce((sum, size, i) => sum + size * points[3 * i + 2], 0) /
  sizes.reduce((sum, size) => sum + size);
const thin = (Math.log(8 / core) - 0.558) / (4 * Math.PI);
console.log(
  `speed ${(height / flow.time).toFixed(4)}, and for a thin ring ${thin.toFixed(4)}`,
);
