// An elliptic vortex ring, on tetrahedra.
// Its sharp ends run ahead and bend inward, which stretches it toward a circle. The surface is where |ω| is a third of its largest.
import { writeVtu } from 'trivortex/io';
import { animatedGif, spacePng } from 'trivortex/render';
import { TetrahedralSimulation } from 'trivortex/tetrahedra';
import { advance, pathFor, save } from './support.js';

const [a, b, core] = [1.2, 0.8, 0.45];
const [shells, around] = [5, 56];
const [points, vorticity] = [[], []];
for (let shell = 0; shell <= shells; shell++) {
  const [radius, count] = [(core * shell) / shells, 6 * shell || 1];
  const strength = 4 * (1 - (shell / shells) ** 2) ** 2;
  for (let i = 0; i < count; i++) {
    const [out, z] = [Math.cos, Math.sin].map((f) => radius * f((2 * Math.PI * i) / count));
    for (let j = 0; j < around; j++) {
      const [cos, sin] = [Math.cos, Math.sin].map((f) => f((2 * Math.PI * (j + (i % 2) / 2)) / around));
      // The vortex lines are similar ellipses, each of one strength, so ω has no divergence.
      points.push(a * (1 + out) * cos, b * (1 + out) * sin, z);
      vorticity.push(-strength * a * sin, strength * b * cos, 0);
    }
  }
}

const flow = new TetrahedralSimulation({ points, vorticity, dt: 0.5 });
const view = { title: 'An elliptic ring', level: 1 / 3, elevation: 0.7 };
const frames = [];
for (let time = 0; time <= 6; time += 0.5) {
  advance(flow, time);
  frames.push(spacePng(flow, { ...view, width: 420 }));
  if (time % 3 !== 0) continue;
  console.log(
    `t = ${time}: impulse ${flow.impulse()[2].toFixed(3)}, energy ${flow.energy().toFixed(3)}, divergence ${flow.divergence().toFixed(3)}`,
  );
  save(`ring-${time}.png`, spacePng(flow, view));
}
save('ring.gif', animatedGif(frames));
writeVtu(pathFor('ring.vtu'), { ...flow.geometry, velocity: flow.velocity() });
