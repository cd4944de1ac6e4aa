// The Bernoulli head on the walls. Taken as zero in the solids, it is Φ plus a double layer of its own wall values.
// That layer's gradient is the field of a vortex sheet of strength ±dH/ds, so the sheet's equation solves for it.
// Between walls that span a period, H = G·x + a periodic head, and the sheet tells the mean gradient G.
import type { Boundary } from '../../bodies/geometry/boundary.js';
import { hasCirculation, isSpanning } from '../../bodies/geometry/checked-wall.js';
import type { WallFlow } from '../../bodies/loads/loads.js';
import type { Rigid } from '../../bodies/motion/rigid.js';
import { panelSegmentsOf } from '../../bodies/sheet/segments.js';
import type { SheetSolver } from '../../bodies/sheet/sheet-solver.js';
import { centerOf } from '../../geometry/bounds.js';
import { addScaled, concatenate, dot } from '../../numerics/arrays.js';
import type { SumSettings } from '../../wasm/sum-options.js';
import { linePotential, realParts } from './head-potential.js';

/** A layer on the wall is evaluated this fraction of a panel inside the solid, to be on that side of its jump. */
const DEPTH = 1e-6;

/** What the head on the walls adds to it at points off them. */
export function doubleLayer(
  boundary: Boundary,
  head: Float64Array,
  targets: ArrayLike<number>,
  summation: SumSettings,
): Float64Array {
  const densities = head.map((value, node) => boundary.signAt(node) * value);
  return realParts(
    linePotential(
      boundary.sides,
      panelSegmentsOf(boundary),
      densities,
      (x, y) => [y, -x],
      targets,
      summation,
    ),
  );
}

/** The potential of the force −curl ψ, of which only ∓ψ along the walls is left. That of viscosity has ψ = νω. */
export function tangentialLayer(
  boundary: Boundary,
  psi: Float64Array,
  targets: ArrayLike<number>,
  summation: SumSettings,
): Float64Array {
  const densities = psi.map((value, node) => -boundary.signAt(node) * value);
  return linePotential(
    boundary.sides,
    panelSegmentsOf(boundary),
    densities,
    (x, y) => [x, y],
    targets,
    summation,
  );
}

/** The potential of the force −G along x that a mean gradient G exerts. */
export function gradientLayer(
  boundary: Boundary,
  gradient: number,
  targets: ArrayLike<number>,
  summation: SumSettings,
): Float64Array {
  const { points } = boundary.loops;
  const [, middle] = centerOf(boundary.bounds);
  return realParts(
    tangentialLayer(
      boundary,
      boundary.lengths.map((_, node) => gradient * (points[2 * node + 1] - middle)),
      targets,
      summation,
    ),
  );
}

export interface HeadOnWalls extends Pick<WallFlow, 'head' | 'headSlope'> {
  /** G, which `head` leaves out. */
  meanGradient: number;
  /** What the double layer of `head` has too much in the fluid. */
  excess: number;
}

export class WallHead {
  /** Where the complex potential is needed: at the equation's probes, and then just inside each node. */
  readonly targets: Float64Array;

  private readonly boundary: Boundary;

  constructor(private readonly equation: SheetSolver) {
    const { boundary } = equation;
    this.boundary = boundary;
    const { loops, weights, nodeTangents } = boundary;
    const insideNodes = loops.points.map((coordinate, i) => {
      const toLeft = i & 1 ? nodeTangents[i - 1] : -nodeTangents[i + 1];
      return coordinate + DEPTH * weights[i >> 1] * boundary.signAt(i >> 1) * toLeft;
    });
    this.targets = concatenate([equation.probes, insideNodes]);
  }

  /** The rate at which a force with this complex potential at the `targets` makes a vortex sheet on the walls. */
  sheetRate(potential: Float64Array): Float64Array {
    const { previous, loops, walls, count } = this.boundary;
    // The force leaves −∇Φ in the solids. By parts, ∮ hat·∂Φ/∂s ds is a difference of the panels' means.
    const means = this.panelMeans(realParts(potential));
    const conjugateAt = (node: number): number => potential[4 * count + 2 * node + 1];
    return this.equation.solveFor(
      {
        slips: means.map((mean, node) => mean - means[previous[node]]),
        fluxes: means.map((_, a) => conjugateAt(a) - conjugateAt(loops.next[a])),
      },
      walls.map(() => 0),
    );
  }

  /**
   * @param sheetRate That of all forces, whose sheet the head's slope cancels.
   * @param potential Their complex potential at the `targets`.
   * @param farHead H far away. In a container, any number will do.
   * @param accelerations Those of moving walls in their own frames. The head also accelerates the fluid along with them.
   */
  of(
    sheetRate: Float64Array,
    potential: Float64Array,
    farHead: number,
    accelerations?: readonly Rigid[],
  ): HeadOnWalls {
    const { boundary, equation } = this;
    const { lengths, previous, loops } = boundary;
    const slopes = sheetRate.map((rate, node) => -boundary.signAt(node) * rate);
    // A rigid acceleration has the same part along a panel at all its points.
    const falls = lengths.map((length, a) =>
      accelerations ? length * dot(boundary.solidVelocityAt(a, accelerations), boundary.tangent(a)) : 0,
    );
    const gaps = boundary.means(slopes.map((slope, node) => slope - falls[node] / boundary.weights[node]));
    const { walls, perimeters, period, sides } = boundary;
    const spanning = [...walls.keys()].filter((wall) => isSpanning(walls[wall]));
    const leading = spanning.find((wall) => hasCirculation(walls, wall)) ?? spanning[0];
    const meanGradient = leading === undefined ? 0 : (gaps[leading] * perimeters[leading]) / period;
    for (const wall of spanning) gaps[wall] -= (meanGradient * period) / perimeters[wall];
    const headSlope = slopes.map((slope, node) => slope - gaps[loops.owner[node]]);
    const head = new Float64Array(boundary.count);
    loops.next.forEach((b, a) => {
      if (b > a)
        head[b] =
          head[a] +
          (lengths[a] * (headSlope[a] + headSlope[b])) / 2 -
          falls[a] -
          meanGradient * sides.vectorOf(a)[0];
    });

    // Each wall's constant makes the head zero in its solid. A body's own layer of a constant is minus that constant there.
    const inSolid = equation.probes.map(
      (coordinate, i) => coordinate - DEPTH * lengths[i >> 2] * boundary.normal(i >> 2)[i & 1],
    );
    const total = doubleLayer(boundary, head, inSolid, equation.summation);
    addScaled(total, total, 1, realParts(potential.subarray(0, inSolid.length)));
    if (meanGradient)
      addScaled(total, total, 1, gradientLayer(boundary, meanGradient, inSolid, equation.summation));
    const atNodes = this.panelMeans(total).map((mean, node, means) => (mean + means[previous[node]]) / 2);
    const levels = boundary
      .means(atNodes)
      .map((mean, wall) => farHead + (walls[wall].fluid === 'inside' ? 0 : mean));
    // The layer of a constant on a wall that spans the period has half of it on either side.
    const excess = spanning.reduce((sum, wall) => sum + levels[wall] / 2, 0);
    return {
      head: head.map((value, node) => value + levels[loops.owner[node]]),
      headSlope,
      meanGradient,
      excess,
    };
  }

  private panelMeans(atProbes: Float64Array): Float64Array {
    return this.boundary.lengths.map((_, a) => (atProbes[2 * a] + atProbes[2 * a + 1]) / 2);
  }
}
