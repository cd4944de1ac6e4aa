import type { Stream } from '../diagnostics/energy.js';
import type { Invariants } from '../diagnostics/invariants.js';
import type { Vector } from '../geometry/placement.js';
import { crossings, describePlace, loopsOf, type Loops } from '../geometry/polygon.js';
import type { Mesh } from '../mesh/mesh.js';
import { addScaled, withLength } from '../numerics/arrays.js';
import type { PatchSet } from '../patches/patch-set.js';
import { Boundary, type CheckedWall } from '../walls/boundary.js';
import { Guard } from '../walls/guard.js';
import { SheetEquation } from '../walls/sheet-equation.js';
import { Sheet } from '../walls/sheet.js';
import { checkCores } from '../walls/walled-mesh.js';
import type { SumSettings } from '../wasm/sum-options.js';

/** The walls and the free stream: what is added to the flow that the vorticity induces. */
export class Surroundings {
  readonly walls?: { boundary: Boundary; guard: Guard; equation: SheetEquation };
  private joined: Float64Array = new Float64Array(0);
  private buffer: Float64Array = new Float64Array(0);

  constructor(
    walls: readonly CheckedWall[],
    private readonly freestream: Vector,
    private readonly summation: SumSettings,
  ) {
    if (walls.length === 0) return;
    const boundary = new Boundary(walls);
    this.walls = { boundary, guard: new Guard(boundary), equation: new SheetEquation(boundary) };
  }

  get fastestRate(): number {
    return this.walls?.boundary.fastestRate(Math.hypot(...this.freestream)) ?? 0;
  }

  /** Refuses a mesh that covers a body with vorticity. It takes the mesh as given, since a fence fills the holes. */
  checkMesh(given: Mesh): void {
    if (this.walls) checkCores(given, this.walls.boundary, this.walls.guard);
  }

  /** Refuses patches that reach into a solid. */
  checkPatches(patches: PatchSet): void {
    if (!this.walls || patches.isEmpty) return;
    const { boundary, guard } = this.walls;
    const refuse = (place: string): never => {
      throw new RangeError(
        `Vorticity starts inside a body or outside the container: a patch reaches ${place}.`,
      );
    };
    const { points } = patches.loops;
    for (let i = 0; i < points.length; i += 2)
      if (!guard.admits(points[i], points[i + 1])) refuse(`(${points[i]}, ${points[i + 1]})`);
    boundary.walls.forEach(({ points: corners, fluid }, i) => {
      if (fluid === 'outside' && patches.vorticity(corners).every((value) => value !== 0))
        refuse(`round walls[${i}]`);
    });
    const both: Loops = loopsOf([
      ...boundary.walls.map((wall) => wall.points),
      ...patches.contours.map((contour) => this.cleared('patches', contour.points)),
    ]);
    const isWall = (side: number): boolean => both.owner[side] < boundary.walls.length;
    for (const crossing of crossings(both))
      if (isWall(crossing[0]) !== isWall(crossing[1])) refuse(describePlace(both, crossing));
  }

  /** The points, moved off the walls where they touch. With a name, points in a solid are refused. */
  cleared(name: string | undefined, points: ArrayLike<number>): Float64Array {
    const moved = new Float64Array(points);
    const guard = this.walls?.guard;
    for (let i = 0; guard && i < moved.length; i += 2) {
      const [x, y] = [moved[i], moved[i + 1]];
      if (name && !guard.admits(x, y))
        throw new RangeError(
          `${name}: point ${i / 2}, (${x}, ${y}), is inside a body or outside the container.`,
        );
      moved.set(guard.cleared(x, y) ?? [x, y], i);
    }
    return moved;
  }

  /** Writes the whole velocity. @param absorbed The circulation that each wall has gained. */
  velocity(induced: Stream, absorbed: number[], targets: ArrayLike<number>, out: Float64Array): void {
    if (!this.walls) {
      this.addFreestream(induced.velocity(targets, out));
      return;
    }
    // One evaluation serves both the targets and the walls.
    const { probes } = this.walls.equation;
    const joined = (this.joined = withLength(this.joined, targets.length + probes.length));
    const buffer = (this.buffer = withLength(this.buffer, joined.length));
    joined.set(targets);
    joined.set(probes, targets.length);
    this.addFreestream(induced.velocity(joined, buffer));
    out.set(buffer.subarray(0, out.length));
    this.sheetFrom(buffer.subarray(out.length), absorbed).addVelocity(
      targets,
      out,
      buffer.subarray(0, out.length),
    );
  }

  /** The velocity jumps across a wall, so targets that are on one are given that of the fluid's side. */
  takeFluidSide(
    induced: () => Stream,
    absorbed: number[],
    targets: ArrayLike<number>,
    out: Float64Array,
  ): void {
    let sheet: Sheet | undefined;
    for (let i = 0; this.walls && i < targets.length; i += 2) {
      const panels = this.walls.guard.panelsAt(targets[i], targets[i + 1]);
      if (panels.length === 0) continue;
      sheet ??= this.sheetOf(induced(), absorbed);
      out.set(sheet.slipAt(panels, targets[i], targets[i + 1]), i);
    }
  }

  streamFunction(induced: Stream, absorbed: number[], targets: ArrayLike<number>): Float64Array {
    const [u, v] = this.freestream;
    const psi = induced
      .streamFunction(targets)
      .map((value, i) => value + u * targets[2 * i + 1] - v * targets[2 * i]);
    if (this.walls) addScaled(psi, psi, 1, this.sheetOf(induced, absorbed).streamFunction(targets));
    return psi;
  }

  /** What walls add to the energy: the sheet counts as vorticity, and the stream's ψ acts on all vorticity. */
  energy(induced: Stream, absorbed: number[], { impulse }: Invariants): number {
    if (!this.walls) return 0;
    const [u, v] = this.freestream;
    const { probes } = this.walls.equation;
    const sheet = this.sheetOf(induced, absorbed);
    const own = sheet.streamFunction(probes);
    const psi = induced
      .streamFunction(probes)
      .map((value, i) => value + own[i] / 2 + u * probes[2 * i + 1] - v * probes[2 * i]);
    return sheet.integral(psi) + u * impulse[0] + v * impulse[1];
  }

  /** The force on each wall, from the induced flow at times a little to either side of now. */
  forces(inducedAfter: (time: number) => Stream, absorbed: number[], moment: number): Vector[] {
    if (!this.walls) return [];
    const ambient = [-moment, 0, moment].map((time) => this.velocityAtProbes(inducedAfter(time)));
    const [before, now, after] = ambient.map((velocity) => this.sheetFrom(velocity, absorbed));
    const rates = after.strengths.map((strength, i) => (strength - before.strengths[i]) / (2 * moment));
    return now.forces(
      new Sheet(this.walls.boundary, rates, this.summation),
      this.walls.equation.probes,
      ambient[1],
    );
  }

  private sheetOf(induced: Stream, absorbed: number[]): Sheet {
    return this.sheetFrom(this.velocityAtProbes(induced), absorbed);
  }

  private velocityAtProbes(induced: Stream): Float64Array {
    return this.addFreestream(induced.velocity(this.walls?.equation.probes ?? []));
  }

  private sheetFrom(velocity: Float64Array, absorbed: number[]): Sheet {
    const { boundary, equation } = this.walls as NonNullable<Surroundings['walls']>;
    const circulations = boundary.walls.map(({ circulation }, i) => circulation + absorbed[i]);
    return new Sheet(boundary, equation.solve(velocity, circulations), this.summation);
  }

  private addFreestream(velocity: Float64Array): Float64Array {
    const [u, v] = this.freestream;
    for (let i = 0; (u !== 0 || v !== 0) && i < velocity.length; i += 2) {
      velocity[i] += u;
      velocity[i + 1] += v;
    }
    return velocity;
  }
}
