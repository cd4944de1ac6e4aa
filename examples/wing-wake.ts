// # The wake of a wing
//
// The vortex sheet behind a wing rolls up into its tip vortices. Seen from behind, that is a plane flow.
//
// ![Behind a wing with fuselage and flaps](fuselage-flap.png) ![Behind an elliptically loaded wing](elliptic.png)
import { ellipticWing, fuselageFlap, SheetSimulation } from 'trivortex/particles';
import { vorticityPng } from 'trivortex/render';
import { advance, save } from './support.js';

// `delta` is the width of Krasny's kernel, which keeps the spirals finite. Points are inserted as the sheet stretches.
// The exact flow keeps its Hamiltonian.
for (const [name, sheet] of Object.entries({
  elliptic: ellipticWing(),
  'fuselage-flap': fuselageFlap(),
})) {
  const flow = new SheetSimulation({ sheets: [sheet], delta: 0.1, dt: 0.02, tolerance: 1e-5 });
  const { energy } = flow.invariants();
  advance(flow, 4);
  const change = flow.invariants().energy / energy - 1;
  console.log(
    `${name}: ${flow.circulations.length} points, relative change of the Hamiltonian ${change.toExponential(1)}`,
  );
  save(`${name}.png`, vorticityPng(flow, { title: `Wake, ${name}` }));
}
