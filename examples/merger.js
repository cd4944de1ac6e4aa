// The merger of two patches.
// Two discs of uniform vorticity circle each other, merge and throw off filaments. The paper's method smears
// their edges across triangles, and warns when it loses the filaments; as sharp patches they stay sharp.
import { adaptiveMesh, difference, ellipsePatch, rankine, Simulation, superpose } from 'trivortex';
import { vorticityPng } from 'trivortex/render';
import { advance, printDrift, save } from './support.js';

const centers = [
  [-1.4, 0],
  [1.4, 0],
];
const flows = {
  sharp: new Simulation({ patches: centers.map((center) => ellipsePatch({ a: 1, b: 1, center })) }),
  smeared: new Simulation({
    mesh: adaptiveMesh(superpose(...centers.map((center) => rankine({ center }))), { tolerance: 0.016 }),
  }),
};
for (const [name, flow] of Object.entries(flows)) {
  const start = flow.invariants();
  for (const time of [15, 30]) {
    advance(flow, time);
    save(
      `${name}-t${time}.png`,
      vorticityPng(flow, { title: `Merger, ${name}`, bounds: [-3.6, -3.6, 3.6, 3.6] }),
    );
  }
  printDrift(name, flow, start);
}
console.log(
  `velocity error of the smeared run: ${difference(flows.smeared, flows.sharp).velocity.linf.toExponential(1)}`,
);
