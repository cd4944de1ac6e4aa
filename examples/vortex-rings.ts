// # Sheets that roll up into rings
//
// A disc of fluid that is given a push leaves a vortex sheet, whose edge rolls up (Lindsay & Krasny 2001).
//
// ![Two tilted discs become rings that merge](merging.png) ![One disc](disc.png) ![A wavy disc](waves.png)
import { writeVtu } from 'trivortex/io';
import { discSheet, SurfaceSimulation, type VortexSurface } from 'trivortex/particles';
import { spacePng } from 'trivortex/render';
import { advance, pathFor, save } from './support.js';

// A sheet is a set of closed vortex lines. Points and lines are inserted to keep their gaps below `gap`. The exact flow
// keeps the impulse.
const spacing = 0.15;
function rollUp(name: string, surfaces: VortexSurface[], time: number): void {
  const flow = new SurfaceSimulation({
    surfaces,
    delta: 0.2,
    gap: spacing,
    dt: 0.2,
    tolerance: 1e-3,
  });
  const [, , impulse] = flow.impulse();
  advance(flow, time);
  const change = flow.impulse()[2] / impulse - 1;
  console.log(
    `${name}: ${flow.geometry.points.length / 3} points, relative change of impulse ${change.toExponential(1)}`,
  );
  save(
    `${name}.png`,
    spacePng(flow, { title: `Sheets in space: ${name}`, azimuth: -1.3, elevation: 0.5 }),
  );
  writeVtu(pathFor(`${name}.vtu`), { ...flow.geometry, velocity: flow.velocity() });
}

rollUp('disc', [discSheet({ spacing })], 4);
rollUp('waves', [discSheet({ spacing, waves: 5 })], 4);
const tilted = [-1, 1].map((side) =>
  discSheet({ spacing, center: [side, 0, 0], tilt: (-side * Math.PI) / 6 }),
);
rollUp('merging', tilted, 3);
