// The stresses on the walls, at unit density. In a wall's own frame the pressure is the Bernoulli head H less u²/2, plus half
// the square of the wall's velocity. The shear stress on a no-slip wall that turns at Ω is ±ν(ω − 2Ω − 2κu), with + on a body.
import type { Vector } from '../../geometry/placement.js';
import { dot } from '../../numerics/arrays.js';
import { GAUSS_PARAMETERS } from '../../numerics/legendre.js';
import type { Boundary } from '../geometry/boundary.js';
import { isSpanning } from '../geometry/checked-wall.js';
import { velocityOfPoint, ZERO, type Rigid } from '../motion/rigid.js';
import { displacedBy } from '../motion/wall-integrals.js';
import { withoutRinging } from './ringing.js';

/** A force and a moment, per unit of depth and density. */
export interface Load {
  /** The force's x and y components. */
  force: [x: number, y: number];
  /** The counter-clockwise moment about the pivot. */
  moment: number;
}

/** The rate at which one scalar diffuses from a wall into the fluid. */
export interface ScalarFlux {
  /** The flux −κ·∂c/∂n at each node, with n into the fluid. It is 0 where the value is not fixed. */
  flux: Float64Array;
  /** The integral of the flux along the wall. */
  total: number;
  /** The integral of the flux along the parts where it is positive, such as the hot side of a cavity. */
  entering: number;
}

/**
 * The loads of the fluid on one wall: their totals, and their distribution along it. For a wall that spans a period,
 * they are those on one period.
 */
export interface WallLoads extends Load {
  /** The part that is due to pressure. */
  pressureLoad: Load;
  /** The part that is due to friction: none on a slip wall. */
  frictionLoad: Load;
  /**
   * The rate at which the fluid works on the wall through its rigid motion. It is 0 for a wall that stays in its
   * place, even if it slides along itself.
   */
  power: number;
  /** The nodes of the wall's panels, counter-clockwise or along a period toward +x: x0, y0, x1, y1, … */
  points: Float64Array;
  /** The pressure divided by the density, at each node, as `Simulation.pressure` gives it. */
  pressure: Float64Array;
  /** The tangential traction on the wall divided by the density, in the direction of `points`, at each node. */
  shearStress: Float64Array;
  /** The flux of each of the flow's scalars, by its name. */
  scalars: Record<string, ScalarFlux>;
}

export type Stresses = Omit<WallLoads, 'scalars'>;

/** The flow along the walls, at their nodes. */
export interface WallFlow {
  head: Float64Array;
  /** dH/ds */
  headSlope: Float64Array;
  /** The fluid's speed along the wall, counter-clockwise. */
  speed: Float64Array;
  vorticity: Float64Array;
  /**
   * The force of the suction u²/2 for each unit of length, at the two probes of each panel. On slip walls it is singular
   * at corners, and is given in Lagally's form, which has the same sum and moment on each wall.
   */
  suction: Float64Array;
  /**
   * The velocities and accelerations of the walls, if any moves. The head and the speed are then those of each wall's
   * frame.
   */
  velocities?: readonly Rigid[];
  accelerations?: readonly Rigid[];
  /** The gradient of a linear pressure that the head leaves out: a hydrostatic one, and the mean along a period. */
  linear: Vector;
}

/** The pressure at the nodes. */
function pressuresOf(boundary: Boundary, { head, speed, velocities, linear }: WallFlow): Float64Array {
  const { points } = boundary.loops;
  const pressures = head.map(
    (value, node) => value - speed[node] ** 2 / 2 + dot(linear, points.subarray(2 * node, 2 * node + 2)),
  );
  return velocities
    ? pressures.map(
        (value, node) => value + Math.hypot(...boundary.solidVelocityAt(node, velocities)) ** 2 / 2,
      )
    : pressures;
}

/** The mean of the pressure's periodic part along the lowest wall that spans the period. */
export function meanOnLowestWall(boundary: Boundary, flow: WallFlow): number {
  const lower = boundary.spanningWall('above');
  const periodic = pressuresOf(boundary, { ...flow, linear: [0, flow.linear[1]] });
  return boundary.means(periodic)[lower < 0 ? boundary.spanningWall('below') : lower];
}

const noLoad = (): Load => ({ force: [0, 0], moment: 0 });

/**
 * The mean pressure in a container's fluid. The momentum equation times x, with n out of the fluid and t to its left, gives
 *   2∫p dA = ∮ p·x·n ds − ν∮ ω·x·t ds − 2·energy + (d/dt + drag)∫x·u dA.
 * The last integral is the sum of ∓area·x·u at the centroids of the solids.
 * @param energy The energy, with half of ∫x·f dA, for a body force f.
 */
export function meanPressure(
  boundary: Boundary,
  flow: WallFlow,
  { viscosity, drag }: { viscosity: number; drag: number },
  energy: number,
): number {
  const { vorticity, velocities, accelerations = [] } = flow;
  const pressures = pressuresOf(boundary, flow);
  const { points, next } = boundary.loops;
  let [integral, area] = [-energy, 0];
  next.forEach((b, a) => {
    // Taken about the first node, the moments keep their digits far from the origin.
    const [x, y] = [0, 1].map((k) => (points[2 * a + k] + points[2 * b + k]) / 2 - points[k]);
    const [dx, dy] = boundary.tangent(a).map((part) => -boundary.signAt(a) * boundary.lengths[a] * part);
    const pressure = (pressures[a] + pressures[b]) / 2;
    integral +=
      (pressure * (x * dy - y * dx) - (viscosity * (vorticity[a] + vorticity[b]) * (x * dx + y * dy)) / 2) /
      2;
    area += (x * dy - y * dx) / 2;
  });
  velocities?.forEach((velocity, wall) => {
    const { mass, center } = displacedBy(boundary, wall);
    const [own, rate] = [velocity, accelerations[wall]].map((rigid) =>
      velocityOfPoint(rigid, [0, 0], ...center),
    );
    for (const k of [0, 1]) {
      const acceleration = rate[k] - velocity[2] ** 2 * center[k] + drag * own[k];
      integral -=
        (mass * (own[k] ** 2 + (boundary.pivots[wall][k] + center[k] - points[k]) * acceleration)) / 2;
    }
  });
  return integral / area;
}

/** Each wall's moment is about its own entry of `pivots`. `level` is taken from the pressure. */
export function loadsOf(
  boundary: Boundary,
  probes: Float64Array,
  flow: WallFlow,
  { viscosity, pivots, level }: { viscosity: number; pivots: readonly Vector[]; level: number },
): Stresses[] {
  const { head, headSlope, speed, suction, velocities, linear } = flow;
  const vorticity = flow.vorticity.map(
    (value, node) => value - 2 * (velocities?.[boundary.loops.owner[node]][2] ?? 0),
  );
  const { walls, lengths, loops } = boundary;
  const viscosityAt = (node: number): number =>
    boundary.isNoSlipAt(node) ? boundary.signAt(node) * viscosity : 0;
  const [pressureLoad, frictionLoad] = [walls.map(noLoad), walls.map(noLoad)];
  loops.next.forEach((b, a) => {
    const [tangent, normal, wall] = [boundary.tangent(a), boundary.normal(a), loops.owner[a]];
    const pivot = pivots[wall];
    // A pressure that grows along the period has no load on one period of an endless wall, and a constant one has.
    const [byX, constant] = isSpanning(walls[wall]) ? [0, -level] : [linear[0], 0];
    GAUSS_PARAMETERS.forEach((t, k) => {
      const probe = 2 * (2 * a + k);
      const add = (load: Load, [x, y]: number[]): void => {
        const weight = lengths[a] / 2;
        load.force[0] += weight * x;
        load.force[1] += weight * y;
        load.moment += weight * ((probes[probe] - pivot[0]) * y - (probes[probe + 1] - pivot[1]) * x);
      };
      const bulge = (t * (1 - t) * lengths[a] * (headSlope[a] - headSlope[b])) / 2;
      const [u, v] = velocities
        ? velocityOfPoint(velocities[wall], boundary.pivots[wall], probes[probe], probes[probe + 1])
        : [0, 0];
      const atProbe =
        head[a] +
        t * (head[b] - head[a]) +
        bulge +
        (u * u + v * v) / 2 +
        (byX * probes[probe] + linear[1] * probes[probe + 1] + constant);
      const friction = viscosityAt(a) * (vorticity[a] + t * (vorticity[b] - vorticity[a]));
      add(
        pressureLoad[wall],
        normal.map((n, axis) => suction[probe + axis] - atProbe * n),
      );
      add(
        frictionLoad[wall],
        tangent.map((component) => friction * component),
      );
    });
  });
  // The viscous stress of a wall's own sliding is a derivative along it, and leaves only this moment.
  boundary
    .integrals(speed.map((value, node) => -2 * viscosityAt(node) * value))
    .forEach((moment, wall) => (frictionLoad[wall].moment += moment));

  const pressure = withoutRinging(boundary, pressuresOf(boundary, flow));
  const shearStress = withoutRinging(boundary, vorticity).map(
    (value, node) => viscosityAt(node) * (value - 2 * boundary.curvatureAt(node) * speed[node]) + 0,
  );
  return walls.map((_, wall) => {
    const [first, end] = boundary.nodesOf(wall);
    const [p, f] = [pressureLoad[wall], frictionLoad[wall]];
    const force: Vector = [p.force[0] + f.force[0], p.force[1] + f.force[1]];
    const [moment, velocity] = [p.moment + f.moment, velocities?.[wall] ?? ZERO];
    return {
      force,
      moment,
      power:
        dot(force, velocityOfPoint(velocity, boundary.pivots[wall], ...pivots[wall])) + moment * velocity[2],
      pressureLoad: p,
      frictionLoad: f,
      points: loops.points.slice(2 * first, 2 * end),
      pressure: pressure.slice(first, end).map((value) => value - level),
      shearStress: shearStress.slice(first, end),
    };
  });
}
