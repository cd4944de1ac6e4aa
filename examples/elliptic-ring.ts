// # An elliptic vortex ring, on tetrahedra
//
// The ring's sharp ends run ahead and bend inward, which stretches it toward a circle.
//
// ![The surface on which the vorticity is half its largest value](ring.gif)
import { writeVtu } from 'trivortex/io';
import { animatedGif, spacePng } from 'trivortex/render';
import { TetrahedralSimulation } from 'trivortex/tetrahedra';
import { advance, pathFor, save } from './support.js';

// The points lie on nested tubes, and the outermost has no vorticity. The vortex lines are similar ellipses, each of one
// strength, so ω has no divergence.
const [a, b, core] = [1.2, 0.8, 0.45];
const [tubes, around] = [6, 72];
const points: number[] = [];
const vorticity: number[] = [];
for (let tube = 0; tube <= tubes; tube++) {
  const [radius, count] = [(core * tube) / tubes, 6 * tube || 1];
  const strength = 4 * (1 - (tube / tubes) ** 2) ** 2;
  for (let i = 0; i < count; i++) {
    const [out, z] = [Math.cos, Math.sin].map((f) => radius * f((2 * Math.PI * i) / count));
    for (let j = 0; j < around; j++) {
      const [cos, sin] = [Math.cos, Math.sin].map((f) =>
        f((2 * Math.PI * (j + (i % 2) / 2)) / around),
      );
      points.push(a * (1 + out) * cos, b * (1 + out) * sin, z);
      vorticity.push(-strength * a * sin, strength * b * cos, 0);
    }
  }
}

// Nothing enforces the impulse, the energy or a zero divergence, so they measure the error. It grows as the flow shears
// the points apart, since tetrahedra are not remeshed.
const flow = new TetrahedralSimulation({ points, vorticity, dt: 0.4 });
const frames: Uint8Array[] = [];
for (let step = 0; step <= 10; step++) {
  advance(flow, 0.4 * step);
  frames.push(spacePng(flow, { title: 'An elliptic ring', elevation: 0.55, width: 540 }));
  if (step % 5 > 0) continue;
  const [impulse, energy, divergence] = [
    flow.impulse()[2],
    flow.energy(),
    flow.divergence(),
  ].map((x) => x.toFixed(3));
  console.log(
    `t = ${flow.time}: impulse ${impulse}, energy ${energy}, divergence ${divergence}`,
  );
}
save('ring.gif', animatedGif(frames, { framesPerSecond: 4 }));
writeVtu(pathFor('ring.vtu'), { ...flow.geometry, velocity: flow.velocity() });
