// The equations of motion of walls with free degrees. The pressure's slope along a wall is the rate at which its sheet γ grows
// and releases vorticity. So with ψ the stream function of a rigid degree, and at unit density, the fluid's load in that degree is
//   the displaced fluid's own inertia − d/dt (∮ψγ ds + ∫2Ωψ dA) − ∮ψ·(the flux of vorticity) ds + suction + friction,
// with the derivative taken in the wall's frame (Shiels, Leonard & Roshko 2001; Eldredge 2008). All time derivatives are gathered
// in one momentum. The velocity is solved from that, together with the added mass, and so is stable at any density.
import type { Vector } from '../../geometry/placement.js';
import { dot } from '../../numerics/arrays.js';
import { rounded } from '../../numerics/checks.js';
import { DenseSolver } from '../../numerics/dense-solver.js';
import type { Boundary } from '../geometry/boundary.js';
import { radiusOf } from '../geometry/checked-wall.js';
import type { Spring } from '../geometry/wall.js';
import type { SheetSolver } from '../sheet/sheet-solver.js';
import { massOf, type Mobility } from './mobility.js';
import { DEGREES, plus, rigidOf, ZERO, type Poses, type Rigid, type RigidState } from './rigid.js';
import { boundImpulseOf, displacedBy, momentumOf, type Inertia } from './wall-integrals.js';

/** An inertia below this fraction of the displaced fluid's is lost in the error of the panels. */
const NO_INERTIA = 1e-4;
/** For its acceleration at one instant, a no-slip wall drags a layer of this fraction of its radius along. A massless circle has no other inertia. */
const THIN_LAYER = 1e-4;

export interface FreeDegree {
  wall: number;
  degree: number;
  spring: Required<Spring>;
}

export interface Surroundings {
  gravity?: Vector;
  viscosity: number;
  drag: number;
}

/** The wall's own. */
function inertiaOf(boundary: Boundary, wall: number): Inertia {
  const { mass, center, moment } = displacedBy(boundary, wall);
  return { ...massOf(boundary.walls[wall].mobility as Mobility, mass, moment), center };
}

/** The wall's own, less that of the fluid which it displaces. */
function excessInertiaOf(boundary: Boundary, wall: number): Inertia {
  const [own, displaced] = [inertiaOf(boundary, wall), displacedBy(boundary, wall)];
  return { mass: own.mass - displaced.mass, center: own.center, moment: own.moment - displaced.moment };
}

/** The momentum of a wall with the fluid's part, from the sheet and the wall's velocity. */
export function totalMomentumOf(
  boundary: Boundary,
  wall: number,
  strengths: Float64Array,
  velocity: Rigid,
): Rigid {
  return plus(
    momentumOf(excessInertiaOf(boundary, wall), velocity),
    boundImpulseOf(boundary, wall, strengths, velocity[2]),
  );
}

/** Some of a flow's free degrees. Lists of numbers have one for each of them. */
export class FreeBodies {
  /** The walls that they belong to. */
  readonly walls: number[];

  private constructor(
    readonly degrees: readonly FreeDegree[],
    private readonly surroundings: Surroundings,
  ) {
    this.walls = [...new Set(degrees.map(({ wall }) => wall))];
  }

  /** Nothing if there are none. */
  static of(
    boundary: Boundary | undefined,
    surroundings: Surroundings,
    kind?: 'slip' | 'noSlip',
  ): FreeBodies | undefined {
    const degrees = (boundary?.walls ?? []).flatMap(({ mobility, noSlip }, wall) =>
      !mobility || kind === (noSlip ? 'slip' : 'noSlip')
        ? []
        : mobility.springs.flatMap((spring, degree) => (spring ? { wall, degree, spring } : [])),
    );
    return degrees.length > 0 ? new FreeBodies(degrees, surroundings) : undefined;
  }

  /** The free components of what is given for each wall. */
  gathered(of: (wall: number) => Rigid): Float64Array {
    const byWall = new Map(this.walls.map((wall) => [wall, of(wall)]));
    return Float64Array.from(this.degrees, ({ wall, degree }) => (byWall.get(wall) as Rigid)[degree]);
  }

  /** What is given for each wall, with changes to its free components. */
  changed(all: readonly Rigid[], changes: Float64Array): Rigid[] {
    const sums = all.map((rigid): [number, number, number] => [...rigid]);
    this.degrees.forEach(({ wall, degree }, i) => (sums[wall][degree] += changes[i]));
    return sums;
  }

  /**
   * The change of each momentum with each velocity: the walls' inertia and added mass.
   * @param layer The depth of the fluid that no-slip walls drag along.
   */
  inertiaMatrix(solver: SheetSolver, layer = 0): Float64Array[] {
    const { boundary } = solver;
    const columns = this.degrees.map(({ wall, degree }) => {
      const [sheet, unit] = [solver.unitSheetOf(wall, degree), rigidOf((k) => Number(k === degree))];
      const friction = this.frictionOf(solver, sheet);
      return this.gathered((each) => totalMomentumOf(boundary, each, sheet, each === wall ? unit : ZERO)).map(
        (inertia, i) => inertia + layer * friction[i],
      );
    });
    return columns.map((_, row) => Float64Array.from(columns, (column) => column[row]));
  }

  /** The impulse that cancelling a sheet on no-slip walls takes from each degree, for a layer of unit depth. It follows from reciprocity. */
  frictionOf(solver: SheetSolver, strengths: Float64Array): Float64Array {
    const { boundary } = solver;
    const weighted = strengths.map((strength, node) =>
      boundary.isNoSlipAt(node) ? boundary.weights[node] * strength : 0,
    );
    return Float64Array.from(this.degrees, ({ wall, degree }) =>
      dot(solver.unitSheetOf(wall, degree), weighted),
    );
  }

  /** The rate of a wall's momentum, without the suction, the buoyancy of scalars and what diffusion gives. */
  momentumRateOf(
    boundary: Boundary,
    wall: number,
    strengths: Float64Array,
    pose: RigidState,
    time: number,
  ): Rigid {
    const { viscosity, drag } = this.surroundings;
    const [u, v, spin] = pose.velocity;
    const displaced = displacedBy(boundary, wall);
    const bound = boundImpulseOf(boundary, wall, strengths, spin);
    const own = momentumOf(excessInertiaOf(boundary, wall), pose.velocity);
    // The viscous stress is that of the vorticity, less what the wall's own turning and sliding explain.
    const turning = boundary.walls[wall].noSlip
      ? 2 * displaced.mass * spin + boundary.signOf(wall) * boundary.integrals(boundary.speedsAt(time))[wall]
      : 0;
    const ofFrame: Rigid = [
      -spin * bound[1],
      spin * bound[0],
      v * own[0] - u * own[1] - 2 * viscosity * turning,
    ];
    const ofDrag = plus(bound, momentumOf(displaced, pose.velocity), -1);
    return plus(plus(this.appliedLoadOf(boundary, wall, pose), ofFrame), ofDrag, -drag);
  }

  /**
   * The accelerations of all walls, by Newton's law.
   * @param known Those in which the free degrees have none.
   * @param loadOf The fluid's load on a wall about its pivot, with those accelerations.
   */
  accelerationsFrom(
    solver: SheetSolver,
    poses: Poses,
    known: readonly Rigid[],
    loadOf: (wall: number) => Rigid,
  ): Rigid[] {
    const { boundary } = solver;
    const unbalanced = this.gathered((wall) => {
      const inertia = inertiaOf(boundary, wall);
      const outward = inertia.mass * poses[wall].velocity[2] ** 2;
      const applied = plus(this.appliedLoadOf(boundary, wall, poses[wall]), [...inertia.center, 0], outward);
      return plus(plus(applied, loadOf(wall)), momentumOf(inertia, known[wall]), -1);
    });
    const layer = THIN_LAYER * Math.min(...this.walls.map((wall) => radiusOf(boundary.walls[wall])));
    return this.changed(known, new DenseSolver(this.inertiaMatrix(solver, layer)).solve(unbalanced));
  }

  /** Refuses a degree that has no inertia of its own, added or viscous, once those before it are accounted for. */
  checkDetermined(solver: SheetSolver): void {
    const { boundary } = solver;
    for (const wall of this.walls) {
      const { mass, center, moment } = inertiaOf(boundary, wall);
      const [x, y, angle] = (boundary.walls[wall].mobility as Mobility).springs;
      const least = mass * ((x ? center[1] ** 2 : 0) + (y ? center[0] ** 2 : 0));
      if (
        angle &&
        moment < least * (1 - NO_INERTIA) - Number.EPSILON * Math.abs(displacedBy(boundary, wall).moment)
      )
        throw new RangeError(
          `walls[${wall}].inertia is about the pivot, and so must be at least ${rounded(least)}, the mass times the square of the centroid's distance. It is ${moment}.`,
        );
    }
    const rows = this.inertiaMatrix(
      solver,
      Math.min(...this.walls.map((wall) => radiusOf(boundary.walls[wall]))),
    );
    this.degrees.forEach(({ wall, degree }, i) => {
      const displaced = displacedBy(boundary, wall);
      if (!(rows[i][i] > NO_INERTIA * Math.abs(degree === 2 ? displaced.moment : displaced.mass)))
        throw new RangeError(
          `walls[${wall}] has a free ${DEGREES[degree]} that nothing determines: it has no inertia, and moves no fluid. A spring or a damper is not enough. Give the wall a density or ${degree === 2 ? 'an inertia' : 'a mass'}, or noSlip, or leave the ${DEGREES[degree]} out of free.`,
        );
      for (const row of rows.slice(i + 1)) {
        const factor = row[i] / rows[i][i];
        rows[i].forEach((entry, j) => (row[j] -= factor * entry));
      }
    });
  }

  /** Gravity, less the weight of what the wall displaces, and the springs and dampers. */
  private appliedLoadOf(boundary: Boundary, wall: number, { position, velocity }: RigidState): Rigid {
    const { gravity = [0, 0] } = this.surroundings;
    const { springs } = boundary.walls[wall].mobility as Mobility;
    const weight = momentumOf(excessInertiaOf(boundary, wall), [...gravity, 0]);
    return rigidOf((k) => {
      const { stiffness = 0, damping = 0, rest = 0 } = springs[k] ?? {};
      return weight[k] - stiffness * (position[k] - rest) - damping * velocity[k];
    });
  }
}
