// Sheets in space.
// A disc rolls up into a ring; a wavy disc into a wavy ring; and two tilted discs into rings that merge.
import { writeVtu } from 'trivortex/io';
import { discSheet, SurfaceSimulation } from 'trivortex/particles';
import { spacePng } from 'trivortex/render';
import { advance, pathFor, save } from './support.js';

const spacing = 0.15;
const runs = {
  disc: [[discSheet({ spacing })], 4],
  waves: [[discSheet({ spacing, waves: 5 })], 4],
  merging: [
    [-1, 1].map((side) => discSheet({ spacing, center: [side, 0, 0], tilt: (-side * Math.PI) / 6 })),
    3,
  ],
};
for (const [name, [surfaces, time]] of Object.entries(runs)) {
  const flow = new SurfaceSimulation({ surfaces, delta: 0.2, gap: spacing, dt: 0.2, tolerance: 1e-3 });
  const [, , impulse] = flow.impulse();
  advance(flow, time);
  const { geometry } = flow;
  console.log(
    `${name}: ${geometry.points.length / 3} points, relative change of impulse ${(flow.impulse()[2] / impulse - 1).toExponential(1)}`,
  );
  save(`${name}.png`, spacePng(flow, { title: `Sheets in space: ${name}`, azimuth: -1.3, elevation: 0.5 }));
  writeVtu(pathFor(`${name}.vtu`), { ...geometry, velocity: flow.velocity() });
}
