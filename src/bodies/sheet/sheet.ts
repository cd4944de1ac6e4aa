import type { Vector } from '../../geometry/placement.js';
import { addScaled } from '../../numerics/arrays.js';
import { GAUSS_PARAMETERS } from '../../numerics/legendre.js';
import { fastStream, fastVelocity } from '../../summation/fmm/evaluate.js';
import type { SumSettings } from '../../wasm/sum-options.js';
import type { Boundary } from '../geometry/boundary.js';
import { isSpanning } from '../geometry/checked-wall.js';
import type { Rigid } from '../motion/rigid.js';
import { imageSourcesOf, layerSourcesOf } from './moving-solids.js';
import type { SheetSolver } from './sheet-solver.js';

/** The walls' vortex sheet at one instant. */
export class Sheet {
  readonly boundary: Boundary;
  /** γ at the nodes: the slip velocity along a body, and its negative along a container. It is relative to the wall. */
  readonly strengths: Float64Array;
  private readonly summation: SumSettings;

  /** The arguments after the first are those of its `solve`. */
  constructor(
    readonly solver: SheetSolver,
    private readonly ambient: Float64Array,
    circulations: readonly number[],
    readonly velocities?: readonly Rigid[],
    impulse?: number,
  ) {
    this.boundary = solver.boundary;
    this.summation = solver.summation;
    this.strengths = solver.solve(ambient, circulations, velocities, impulse);
  }

  /** The fluid's speed along the walls at their nodes, counter-clockwise. */
  get slip(): Float64Array {
    return this.strengths.map((strength, node) => this.boundary.signAt(node) * strength);
  }

  /** Adds the velocity that the walls cause in the fluid to `out`, and its rate of strain to `strain`. */
  addVelocity(
    targets: ArrayLike<number>,
    out: Float64Array,
    buffer: Float64Array,
    strain?: Float64Array,
  ): void {
    const own = strain && new Float64Array(strain.length);
    const sources = layerSourcesOf(this.boundary, this.strengths, this.velocities);
    addScaled(out, out, 1, fastVelocity(sources, targets, this.summation, buffer, own));
    if (strain && own) addScaled(strain, strain, 1, own);
  }

  /** The velocity that some of the walls cause, outside their own solids. */
  velocityOf(isChosen: (wall: number) => boolean, targets: ArrayLike<number>): Float64Array {
    return fastVelocity(
      layerSourcesOf(this.boundary, this.strengths, this.velocities, isChosen),
      targets,
      this.summation,
    );
  }

  /** The velocity on the fluid's side of a point that is on these panels: the wall's own and ±γ·t, or at a node the mean of both. */
  velocityOnWall(panels: readonly number[], x: number, y: number): Vector {
    const { boundary, strengths } = this;
    const { next, owner } = boundary.loops;
    let [u, v] = [0, 0];
    for (const a of panels) {
      const fraction = boundary.sides.nearestFraction(a, x, y);
      const slip =
        boundary.signOf(owner[a]) * (strengths[a] + fraction * (strengths[next[a]] - strengths[a]));
      const [tx, ty] = boundary.tangent(a);
      u += slip * tx;
      v += slip * ty;
    }
    if (!this.velocities) return [u / panels.length, v / panels.length];
    const wall = owner[panels[0]];
    const own = boundary.velocityIn(wall, this.velocities[wall], x, y, panels[0]);
    return [own[0] + u / panels.length, own[1] + v / panels.length];
  }

  /** The stream function of γ alone. */
  streamFunction(targets: ArrayLike<number>): Float64Array {
    return fastStream(layerSourcesOf(this.boundary, this.strengths), targets, this.summation);
  }

  /** ∮ γ·f ds over all walls, from f at the equation's probes. */
  integral(values: ArrayLike<number>): number {
    let sum = 0;
    this.eachProbe((probe, panel, weight, strength) => (sum += weight * strength * values[probe]));
    return sum;
  }

  /**
   * The force of the suction γ²/2 for each unit of length at the probes, in Lagally's form γ·(v, −u). A sheet exerts no
   * force or moment on itself, so (u, v) leaves out the wall's own, and is smooth at corners. It is relative to the wall.
   *
   * @param isWanted The other walls get no true values.
   */
  suction(isWanted: (wall: number) => boolean = () => true): Float64Array {
    const { boundary, solver } = this;
    const velocity = solver.relativeToSolids(this.ambient, this.velocities).slice();
    for (const wall of [...boundary.walls.keys()].filter(isWanted)) {
      const [from, to] = boundary.nodesOf(wall).map((node) => 4 * node);
      const onWall = velocity.subarray(from, to);
      addScaled(
        onWall,
        onWall,
        1,
        this.velocityOf((other) => other !== wall, solver.probes.subarray(from, to)),
      );
      if (!boundary.period || isSpanning(boundary.walls[wall])) continue;
      const images = imageSourcesOf(boundary, this.strengths, this.velocities, wall);
      addScaled(onWall, onWall, 1, fastVelocity(images, solver.probes.subarray(from, to), this.summation));
    }
    const suction = new Float64Array(velocity.length);
    this.eachProbe((probe, _panel, _weight, strength) =>
      suction.set([strength * velocity[2 * probe + 1], -strength * velocity[2 * probe]], 2 * probe),
    );
    return suction;
  }

  private eachProbe(visit: (probe: number, panel: number, weight: number, strength: number) => void): void {
    const { strengths, boundary } = this;
    boundary.loops.next.forEach((b, a) => {
      GAUSS_PARAMETERS.forEach((fraction, k) =>
        visit(2 * a + k, a, boundary.lengths[a] / 2, strengths[a] + fraction * (strengths[b] - strengths[a])),
      );
    });
  }
}
