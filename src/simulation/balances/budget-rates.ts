// The entries of the budget that the motion integrates. A rate f of the vorticity, and rates Γ′ of the bodies' circulations, give
//   dΓ/dt = ∫f dA + ΣΓ′,   dI/dt = ∫f·(y, −x) dA,   dE/dt = ∫ψf dA + ΣψΓ′,   dZ/dt = ∫ωf dA.
import { hasCirculation, isSpanning } from '../../bodies/geometry/checked-wall.js';
import { streamOfPoint, velocitiesIn } from '../../bodies/motion/rigid.js';
import { nodalStreamIntegral } from '../../diagnostics/energy.js';
import type { Domain } from '../../domain/domain.js';
import { meanStreamOf } from '../../green/green.js';
import type { CubicMesh } from '../../mesh/cubics/cubic-mesh.js';
import { circulationOf, meshMoments, productIntegral } from '../../mesh/cubics/moments.js';
import { unrollingOf, withCopies } from '../../mesh/unrolling.js';
import type { State } from '../state.js';
import type { Budget } from './budget.js';

/** The rates at which terms change the vorticity and each wall's circulation. */
export interface Supply {
  mesh: CubicMesh;
  walls: number[];
}

/** The unknowns are the stream's travel in x and y; then a supply's circulation, two impulses, second moment, energy and two enstrophies; then each wall's circulation. */
const [OF_TRAVEL, OF_INTEGRALS] = [2, 7];

export function budgetLengthOf({ travel }: Budget, { stream, region }: Domain, isSupplied: boolean): number {
  if (isSupplied) return OF_TRAVEL + OF_INTEGRALS + (region.boundary?.walls.length ?? 0);
  return stream.isSteady && !travel ? 0 : OF_TRAVEL;
}

/** @param velocity That of the vertices, along the walls at their nodes. */
export function supplyRatesOf(
  supply: Supply,
  state: State,
  velocity: Float64Array,
  domain: Domain,
): number[] {
  const { circulation, impulse, secondMoment } = meshMoments(supply.mesh, state.budget.travel);
  const enstrophy = productIntegral(state.sources.mesh, supply.mesh);
  const power = powerOf(supply, state, velocity, domain);
  return [circulation, ...impulse, secondMoment, power, enstrophy, Math.abs(enstrophy), ...supply.walls];
}

/** The rate at which a supply changes the walls' sheet. That is linear in its sources, so it is theirs less that of the stream and the walls' motion. */
export function sheetRateOf({ mesh, walls }: Supply, { sources }: State, domain: Domain): Float64Array {
  const wallFlux = walls.map((rate, wall) => rate - (domain.region.boundary?.walls[wall].circulation ?? 0));
  const ofStream = domain.potentialSheet(
    sources.poses,
    domain.stream.at(sources.time),
    velocitiesIn(sources.poses),
  );
  return domain.wallSheet({ ...sources, mesh, wallFlux }).map((strength, node) => strength - ofStream[node]);
}

/** Without walls the energy leaves the stream out, and so does its ψ. The balance also leaves out a periodic cell's mean ψ. */
export function powerOf(
  supply: Supply,
  { mesh, sources, time }: State,
  velocity: Float64Array,
  domain: Domain,
): number {
  const { boundary } = domain.region.at(sources.poses);
  const integralOf = (psi: Float64Array, slopes: Float64Array): number => {
    if (!mesh.periodicity) return nodalStreamIntegral(supply.mesh, psi, slopes);
    const unrolling = unrollingOf(mesh, mesh.periodicity);
    return nodalStreamIntegral(supply.mesh, withCopies(psi, unrolling), withCopies(slopes, unrolling, 2));
  };
  if (boundary) {
    const { points, owner } = boundary.loops;
    const psi = domain.streamFunction(sources, mesh.points);
    const atNodes = mesh.count > 0 ? psi.subarray(...mesh.wallNodes) : domain.streamFunction(sources, points);
    // The part of ψ that a wall has by its own motion is in the walls' work.
    const onWalls = boundary.means(
      atNodes.map(
        (value, node) =>
          value -
          streamOfPoint(
            sources.poses[owner[node]].velocity,
            boundary.pivots[owner[node]],
            points[2 * node],
            points[2 * node + 1],
          ),
      ),
    );
    // A wall that spans the period and has no circulation of its own makes up for all that is supplied.
    const { walls } = boundary;
    const balancing = walls.findIndex((wall, i) => isSpanning(wall) && !hasCirculation(walls, i));
    const level = onWalls[balancing] ?? 0;
    return supply.walls.reduce(
      (sum, rate, wall) => sum + rate * (onWalls[wall] - level),
      integralOf(
        psi.map((value) => value - level),
        velocity,
      ),
    );
  }
  const stream = domain.stream.at(time);
  const mean = meanStreamOf(domain.green, circulationOf(sources.mesh));
  const psi = domain.green
    .bind(sources)
    .streamFunction(mesh.points)
    .map((value) => value - mean);
  const induced = velocity.map((component, i) => component - stream[i & 1]);
  return integralOf(psi, induced);
}

/** The budget with the gains that its unknowns hold. */
export function budgetAfter(budget: Budget, gains: Float64Array): Budget {
  if (gains.length === 0) return budget;
  const [x, y, ofMesh, impulseX, impulseY, secondMoment, energy, enstrophy, gross, ...ofWalls] = gains;
  const { travel = [0, 0], supplied: old } = budget;
  const moved: Budget = { ...budget, travel: [travel[0] + x, travel[1] + y] };
  if (gains.length === OF_TRAVEL) return moved;
  return {
    ...moved,
    meshCirculation: budget.meshCirculation + ofMesh,
    wallFlux: budget.wallFlux.map((flux, wall) => flux + ofWalls[wall]),
    supplied: {
      circulation: ofWalls.reduce((sum, gain) => sum + gain, (old?.circulation ?? 0) + ofMesh),
      impulse: [(old?.impulse[0] ?? 0) + impulseX, (old?.impulse[1] ?? 0) + impulseY],
      secondMoment: (old?.secondMoment ?? 0) + secondMoment,
      energy: (old?.energy ?? 0) + energy,
      enstrophy: (old?.enstrophy ?? 0) + enstrophy,
      grossEnstrophy: (old?.grossEnstrophy ?? 0) + gross,
    },
  };
}
