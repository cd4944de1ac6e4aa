// The wake of a wing.
// A vortex sheet rolls up behind an elliptically loaded wing, and behind one with fuselage and flaps.
import { ellipticWing, fuselageFlap, SheetSimulation } from 'trivortex/particles';
import { vorticityPng } from 'trivortex/render';
import { advance, save } from './support.js';

for (const [name, sheet] of Object.entries({ elliptic: ellipticWing(), 'fuselage-flap': fuselageFlap() })) {
  const flow = new SheetSimulation({ sheets: [sheet], delta: 0.1, dt: 0.02, tolerance: 1e-5 });
  const { energy } = flow.invariants();
  advance(flow, 4);
  console.log(
    `${name}: ${flow.circulations.length} points, relative change of the Hamiltonian ${(flow.invariants().energy / energy - 1).toExponential(1)}`,
  );
  save(`${name}.png`, vorticityPng(flow, { title: `Wake, ${name}` }));
}
