import { convergenceStudy, perlman, Simulation } from 'trivortex';
import { pair, perlmanGrid } from '../support/inputs.js';
import { atLeast, atMost, near, note, worstError } from './check.js';

export function fourthOrder() {
  const { errors, order } = convergenceStudy([0.1, 0.05, 0.025], (spacing) =>
    worstError(
      // The step's error must fall with the mesh's.
      new Simulation({ mesh: perlmanGrid(spacing), order: 4, dt: ((Math.PI / 12) * spacing) / 0.05 }),
      perlman(),
      32 * Math.PI,
    ),
  );
  atMost('Perlman to t = 32π, h = 0.05, dt = π/12: velocity error', errors[1], 1e-4);
  note('the same at h = 0.025', errors[2]);
  atLeast('observed order over that run, h = 0.1 to 0.025', order, 3.7);
}

/** Advances a flow by stages, and returns the most vertices that it has had. */
function mostVertices(flow, times, onStage) {
  let most = 0;
  for (const time of times) {
    flow.advanceTo(time, () => (most = Math.max(most, flow.vertexIds.length)));
    onStage?.();
  }
  return most;
}

export function longMergerAtOrder4() {
  for (const conserve of [true, false]) {
    const flow = new Simulation({
      field: pair,
      accuracy: 1e-3,
      remesh: { maxVertices: 15_000 },
      conserve,
      onWarning() {},
    });
    const seen = [];
    const vertices = mostVertices(flow, [20, 30, 40, 50, 60], () => seen.push(flow.balances()));
    atMost(`conserve: ${conserve}: vertices of the pair to t = 60`, vertices, 15_000);
    for (const law of ['energy', 'secondMoment'])
      atMost(`its largest drift of ${law}`, Math.max(...seen.map((balances) => balances[law])), 1e-3);
  }
}

export function faintViscosityAtOrder4() {
  for (const conserve of [true, false]) {
    const flow = new Simulation({ field: pair, accuracy: 2e-4, viscosity: 1e-5, conserve });
    const start = flow.invariants();
    atMost(`conserve: ${conserve}: vertices of the pair with ν = 1e-5`, mostVertices(flow, [40]), 30_000);
    near(
      'growth of its second moment by t = 40, over 4νΓt',
      (flow.invariants().secondMoment - start.secondMoment) / (4e-5 * start.circulation * 40),
      1,
      0.1,
    );
    atMost('warnings', flow.warnings.length, 0);
  }
}
