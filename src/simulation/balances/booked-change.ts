// Books a change of the vorticity on a mesh that stands still, so that the balances and the circulation correction expect it.
import type { Domain } from '../../domain/domain.js';
import type { Vector } from '../../geometry/placement.js';
import type { CubicMesh } from '../../mesh/cubics/cubic-mesh.js';
import { meshMoments, productIntegral } from '../../mesh/cubics/moments.js';
import { componentsOf, mapField, VORTICITY } from '../../mesh/nodal-field.js';
import type { FarWake } from '../no-slip/far-wake.js';
import { farWakeImpulse } from '../no-slip/wake-impulse.js';
import { velocityAt } from '../point-values.js';
import type { State } from '../state.js';
import { budgetAfter, powerOf } from './budget-rates.js';
import type { ForceHistory } from './budget.js';
import { impulseWithSheets, middleOfWalls } from './integrals.js';

interface Surroundings {
  domain: Domain;
  wake?: FarWake;
  viscosity: number;
}

/** A change that was meant. The states differ by it only to within the mesh's error, which the balances then show. */
interface Change {
  added: CubicMesh;
  /** The vorticity halfway through it, on the same triangles. */
  halfway: CubicMesh;
}

/** The state with the mean of two vorticities on the same mesh. */
export function halfwayBetween(before: State, after: State): State {
  const last = componentsOf(after.mesh.field(VORTICITY));
  const mean = mapField(before.mesh.field(VORTICITY), (first, k) =>
    first.map((value, v) => (value + last[k][v]) / 2),
  );
  return before.with({ mesh: before.mesh.withField(VORTICITY, mean) });
}

export function withChangeBooked(
  before: State,
  after: State,
  { added, halfway }: Change,
  surroundings: Surroundings,
): State {
  const { domain } = surroundings;
  const { circulation, impulse, secondMoment } = meshMoments(added, before.budget.travel);
  const supply = { mesh: added, walls: before.budget.wallFlux.map(() => 0) };
  // The energy and the enstrophy are quadratic, so the midpoint rule is exact for them.
  const middle = halfwayBetween(before, after);
  const energy = powerOf(supply, middle, velocityAt(middle, domain, middle.mesh.points), domain);
  const enstrophy = productIntegral(halfway, added);
  const travel = [0, 0];
  const gains = [
    ...travel,
    circulation,
    ...impulse,
    secondMoment,
    energy,
    enstrophy,
    Math.abs(enstrophy),
    ...supply.walls,
  ];
  const budget = budgetAfter(after.budget, Float64Array.from(gains));
  const forceHistory =
    budget.forceHistory && withImpulseOf(budget.forceHistory, [before, after], surroundings);
  return after.with({ budget: { ...budget, forceHistory } });
}

/** The loads know nothing of the change, so the impulse that it has added is no force of theirs. */
function withImpulseOf(
  history: ForceHistory,
  states: State[],
  { domain, wake, viscosity }: Surroundings,
): ForceHistory {
  const { origin } = middleOfWalls(domain, states[0].poses);
  const [before, after] = states.map(({ sources }) => {
    const far = wake && farWakeImpulse(wake, sources, { domain, viscosity }).impulse;
    return impulseWithSheets(sources, domain, origin).map((whole, k) => whole - (far?.[k] ?? 0));
  });
  const impulse = history.first.impulse.map((first, k) => first + after[k] - before[k]) as Vector;
  return { ...history, first: { ...history.first, impulse } };
}
