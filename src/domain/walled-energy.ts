// The stream function and the energy of a flow with walls. Here the solids count as fluid that moves rigidly. A turning one is a
// patch of vorticity, and the velocity of a container is added everywhere, as that of a stream is.
import { streamOfPoint, type Rigid } from '../bodies/motion/rigid.js';
import { displacedBy, momentumOf } from '../bodies/motion/wall-integrals.js';
import { spinPatchesOf } from '../bodies/sheet/moving-solids.js';
import type { Sheet } from '../bodies/sheet/sheet.js';
import type { Invariants } from '../diagnostics/invariants.js';
import { fanOf } from '../diagnostics/patch-integrals.js';
import type { Vector } from '../geometry/placement.js';
import { addMoments, meshMoments } from '../mesh/cubics/moments.js';
import { addScaled, dot } from '../numerics/arrays.js';
import { PatchSet } from '../patches/patch-set.js';
import type { Sources } from './domain.js';
import type { Plane } from './plane.js';

function withSpins(sources: Sources, { boundary, velocities }: Sheet): Sources {
  const spins = velocities && spinPatchesOf(boundary, velocities);
  return spins?.contours.length
    ? { ...sources, patches: PatchSet.of([...sources.patches.contours, ...spins.contours]) }
    : sources;
}

/** The motion of a container that moves. */
function containerOf({ boundary, velocities }: Sheet): { velocity: Rigid; pivot: Vector } | undefined {
  const wall = boundary.walls.findIndex(({ fluid, mobility }) => fluid === 'inside' && mobility);
  return velocities && wall >= 0 ? { velocity: velocities[wall], pivot: boundary.pivots[wall] } : undefined;
}

export function streamFunctionWith(
  sheet: Sheet,
  plane: Plane,
  sources: Sources,
  targets: ArrayLike<number>,
): Float64Array {
  const psi = plane.streamFunction(withSpins(sources, sheet), targets);
  addScaled(psi, psi, 1, sheet.streamFunction(targets));
  const container = containerOf(sheet);
  return container
    ? psi.map(
        (value, i) =>
          value + streamOfPoint(container.velocity, container.pivot, targets[2 * i], targets[2 * i + 1]),
      )
    : psi;
}

/**
 * The sheet counts as vorticity, and the ψ of the stream or the container acts on all vorticity. The solids' own energy is taken away.
 * @param known Those of the sources without walls.
 */
export function energyWith(sheet: Sheet, plane: Plane, sources: Sources, known: Invariants): number {
  const { boundary, velocities = [] } = sheet;
  const { probes } = sheet.solver;
  const whole = withSpins(sources, sheet);
  const { velocity, pivot } = containerOf(sheet) ?? {
    velocity: [...plane.streamIn(sources), 0],
    pivot: [0, 0],
  };
  const own = sheet.streamFunction(probes);
  const psi = plane.green
    .bind(whole)
    .streamFunction(probes)
    .map((value, i) => value + own[i] / 2 + streamOfPoint(velocity, pivot, probes[2 * i], probes[2 * i + 1]));
  const { impulse, secondMoment } = addMoments(
    meshMoments(whole.mesh, pivot),
    meshMoments(fanOf(whole.patches), pivot),
  );
  const ofWalls = sheet.integral(psi) + dot(velocity, [...impulse, -secondMoment / 2]);
  return velocities.reduce(
    (sum, rigid, wall) => sum - dot(rigid, momentumOf(displacedBy(boundary, wall), rigid)) / 2,
    (whole === sources ? known : plane.invariants(whole)).energy + ofWalls,
  );
}
