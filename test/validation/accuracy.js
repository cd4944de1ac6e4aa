// The calibration of `accuracy`. Errors are given in units of it.
import {
  difference,
  ellipsePatch,
  kirchhoff,
  lambDipole,
  lambOseen,
  perlman,
  rankine,
  Simulation,
  superpose,
  velocityError,
} from 'trivortex';
import { fixture, gaussiansOf, pair } from '../support/inputs.js';
import { relativeError } from '../support/measures.js';
import { atMost, note, worstError } from './check.js';

const TWO_TURNS = 8 * Math.PI;
const spectralFlows = { 'four Gaussians': fixture('four-gaussians.json'), ...fixture('mergers.json') };
const exactFlows = {
  "Perlman's vortex": [perlman(), TWO_TURNS],
  "Kirchhoff's ellipse": [kirchhoff({ a: 1, b: 0.5 }), 9 * Math.PI],
  'the dipole': [lambDipole(), TWO_TURNS / 11],
  'Lamb–Oseen at ν = 1e-3': [lambOseen({ radius: 0.5, viscosity: 1e-3 }), TWO_TURNS, 1e-3],
  'Lamb–Oseen at ν = 1e-2': [lambOseen({ radius: 0.5, viscosity: 1e-2 }), TWO_TURNS, 1e-2],
};

function checkFlows(accuracy) {
  const flows = [];
  const start = (field, viscosity) => flows[flows.push(new Simulation({ field, viscosity, accuracy })) - 1];
  const check = (name, error) =>
    atMost(`${name} at ${accuracy}, on ${flows.at(-1).vertexIds.length} vertices`, error / accuracy, 2);

  for (const [name, { vortices, viscosity, time, probes, velocity }] of Object.entries(spectralFlows)) {
    const flow = start(gaussiansOf(vortices), viscosity);
    flow.advanceTo(time);
    check(name, relativeError(flow.velocity(probes), velocity));
  }
  for (const [name, [field, end, viscosity]] of Object.entries(exactFlows))
    check(name, worstError(start(field, viscosity), field, end));
  atMost('warnings', flows.flatMap((flow) => flow.warnings).length, 0);
}

export const accuracyCoarse = () => checkFlows(1e-2);
export const accuracyFine = () => checkFlows(1e-3);

export function accuracyLater() {
  const accuracy = 1e-2;
  const start = (options) => new Simulation({ accuracy, onWarning() {}, ...options });
  const follow = (name, flow, time, errorOf, multiples = [1, 2, 4]) => {
    for (const multiple of multiples) {
      flow.advanceTo(multiple * time);
      note(
        `${name}, after ${2 * multiple} turns`,
        errorOf(flow) / accuracy,
        `${flow.warnings.length} warnings`,
      );
    }
  };
  const against = (reference) => (flow) => {
    reference.advanceTo(flow.time);
    return difference(flow, reference).velocity.linf;
  };
  for (const [name, [field, time]] of Object.entries(exactFlows).slice(0, 3))
    follow(name, start({ field }), time, (flow) => velocityError(flow, field).linf);
  follow(
    'two Gaussians that merge',
    start({ field: pair }),
    TWO_TURNS,
    against(start({ field: pair, accuracy: 1.5e-3 })),
    [1, 2],
  );

  const centers = [-1.4, 1.4].map((x) => [x, 0]);
  const patches = centers.map((center) => ellipsePatch({ a: 1, b: 1, center }));
  const sharp = against(start({ patches, accuracy: 3e-4 }));
  follow('two sharp discs that merge, as patches', start({ patches }), TWO_TURNS, sharp, [1]);
  follow(
    'the same as a field',
    start({ field: superpose(...centers.map((center) => rankine({ center }))) }),
    TWO_TURNS,
    sharp,
    [1],
  );
}
