// # The critical distance of merger
//
// Two equal patches merge if they start closer than a critical distance. A deformation radius shortens the range
// of their velocity, and so shortens that distance.
//
// ![The critical distance against the patches' radius over the deformation radius](distance.svg)
import { ellipsePatch, Simulation } from 'trivortex';
import { plotSvg, vorticityPng } from 'trivortex/render';
import { addPoint, curve, save } from './support.js';

// The patches are discs of radius 1 and vorticity 1, and γ is 1/R, where R is the deformation radius.
const pairAt = (distance: number, gamma: number): Simulation =>
  new Simulation({
    patches: [-1, 1].map((side) =>
      ellipsePatch({ a: 1, b: 1, center: [(side * distance) / 2, 0], nodes: 64 }),
    ),
    deformationRadius: gamma > 0 ? 1 / gamma : undefined,
    accuracy: 0.03,
  });

// They count as merged once they cover the point between them. A deformation radius screens their
// velocity and slows them, so the wait grows with γ.
function merges(flow: Simulation, gamma: number): boolean {
  const patience = 40 * (1 + gamma ** 2);
  while (flow.time < patience) {
    flow.advanceTo(flow.time + 1 + gamma);
    if (flow.vorticity([0, 0])[0] > 0.5) return true;
  }
  return false;
}

// Five bisections find each distance to within 0.02 radii.
const critical = curve();
for (const gamma of [0, 0.5, 1, 2]) {
  let [near, far] = [2.4, 3.68];
  for (let round = 0; round < 5; round++) {
    const distance = (near + far) / 2;
    if (merges(pairAt(distance, gamma), gamma)) near = distance;
    else far = distance;
  }
  addPoint(critical, gamma, (near + far) / 2);
  console.log(`γ = ${gamma}: the critical distance is ${((near + far) / 2).toFixed(2)} radii`);
}
save(
  'distance.svg',
  plotSvg([critical], {
    xLabel: 'radius / deformation radius',
    yLabel: 'critical distance / radius',
  }),
);

// Screened patches merge with few filaments, and keep waves on their edge.
//
// ![A merger at γ = 2](merger.png)
const flow = pairAt(2.5, 2);
flow.advanceTo(120);
save('merger.png', vorticityPng(flow, { streamlines: 16 }));
