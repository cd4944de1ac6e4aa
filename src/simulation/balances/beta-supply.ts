// What the rate −β·v supplies. By parts it changes neither the circulation nor the energy, and since ∫ψ dA = R²·Γ in the open plane,
//   d(−∫x·ω dA)/dt = β·R²·Γ,   d(∫r²·ω dA)/dt = −2β·R²·∫x·ω dA,   dZ/dt = −β·∮|u|²/2 dy round the fluid.
import type { Domain, Fluid } from '../../domain/domain.js';
import type { FlowAtVertices } from '../../terms/term.js';
import type { State } from '../state.js';
import { momentsWithWallFlux } from './integrals.js';

/** The order is that of `supplyRatesOf`: circulation, impulse, second moment, energy and enstrophy. */
const inOrder = ({ impulseY = 0, secondMoment = 0, enstrophy = 0 }): number[] => [
  0,
  0,
  impulseY,
  secondMoment,
  0,
  enstrophy,
];

export function betaSupplyRatesOf(
  { velocity }: FlowAtVertices,
  { sources, budget, mesh }: State,
  domain: Domain,
  { beta = 0 }: Fluid,
): number[] {
  const { boundary } = domain.region;
  const { deformationRadius, periodicity } = domain.green;
  if (deformationRadius && !periodicity) {
    const { circulation, impulse } = momentsWithWallFlux(sources, budget.travel ?? [0, 0]);
    const speed = beta * deformationRadius ** 2;
    return inOrder({ impulseY: speed * circulation, secondMoment: 2 * speed * impulse[1] });
  }
  if (!boundary) return [];
  const onWalls = velocity.subarray(2 * mesh.wallNodes[0]);
  const squaredAt = (node: number): number => onWalls[2 * node] ** 2 + onWalls[2 * node + 1] ** 2;
  const round = boundary.loops.next.reduce(
    (sum, b, a) =>
      sum - (boundary.signAt(a) * boundary.sides.vectorOf(a)[1] * (squaredAt(a) + squaredAt(b))) / 4,
    0,
  );
  return inOrder({ enstrophy: -beta * round });
}
