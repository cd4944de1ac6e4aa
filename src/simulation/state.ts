import type { Sources } from '../domain/domain.js';
import { circulationOf } from '../mesh/moments.js';
import { keysOf, scalarsOn, viewOf, VORTICITY_KEYS, type FieldKeys } from '../mesh/scalar-fields.js';
import type { NodalFields, Triangulation } from '../mesh/triangulation.js';
import { concatenate } from '../numerics/arrays.js';
import type { PatchSet } from '../patches/patch-set.js';
import { carriesGradients, type Reconstruction } from '../reconstruction/reconstruction.js';
import type { Budget } from './budget.js';

export interface StateParts {
  mesh: Triangulation;
  patches: PatchSet;
  tracers: Float64Array;
  budget: Budget;
  /** The numbers that the operators carry from step to step. */
  stored: Readonly<Record<string, number>>;
  /** Likewise those with an entry for each wall node. */
  onWalls: Readonly<Record<string, Float64Array>>;
}

export type Reconstruct = (mesh: Triangulation, storage?: Float64Array) => Reconstruction;

interface Changes extends Partial<Pick<StateParts, 'mesh' | 'patches' | 'tracers' | 'stored' | 'onWalls'>> {
  budget?: Partial<Budget>;
}

/** A flow at one instant. It never changes: each operation returns another. */
export class State implements StateParts {
  readonly mesh: Triangulation;
  readonly patches: PatchSet;
  readonly tracers: Float64Array;
  readonly budget: Budget;
  readonly stored: StateParts['stored'];
  readonly onWalls: StateParts['onWalls'];
  private readonly ofScalars = new Map<string, Reconstruction>();

  /** @param revision Counts the changes of vorticity other than motion, across which no method may extrapolate. */
  constructor(
    parts: StateParts,
    private readonly reconstruct: Reconstruct,
    readonly revision = 0,
    readonly reconstruction = reconstruct(parts.mesh),
  ) {
    this.mesh = parts.mesh;
    this.patches = parts.patches;
    this.tracers = parts.tracers;
    this.budget = parts.budget;
    this.stored = parts.stored;
    this.onWalls = parts.onWalls;
  }

  /** The coordinates of all that moves: the vertices, the nodes of the contours, then the tracers. */
  get positions(): Float64Array {
    return concatenate([this.mesh.points, this.patches.loops.points, this.tracers]);
  }

  /** The length of `positions`. */
  get positionCount(): number {
    return this.mesh.points.length + this.patches.loops.points.length + this.tracers.length;
  }

  /** The fields whose gradients the vertices carry: at order 4 the vorticity, then the scalars. */
  get carried(): FieldKeys[] {
    return carriesGradients(this.mesh) ? [VORTICITY_KEYS, ...scalarsOn(this.mesh).map(keysOf)] : [];
  }

  /** All that the motion changes: the positions, then the derivatives by x and by y of each field that is `carried`. */
  get unknowns(): Float64Array {
    const fields = carriesGradients(this.mesh)
      ? [this.reconstruction, ...scalarsOn(this.mesh).map((name) => this.reconstructionOf(name))]
      : [];
    const gradients = fields.flatMap(({ gradients }) =>
      gradients ? [gradients.gradientX, gradients.gradientY] : [],
    );
    return concatenate([this.mesh.points, this.patches.loops.points, this.tracers, ...gradients]);
  }

  /** That of a scalar's difference from its level. */
  reconstructionOf(scalar: string): Reconstruction {
    if (!this.ofScalars.has(scalar)) this.ofScalars.set(scalar, this.reconstruct(viewOf(this.mesh, scalar)));
    return this.ofScalars.get(scalar) as Reconstruction;
  }

  get sources(): Sources {
    return { mesh: this.reconstruction.sources, patches: this.patches, wallFlux: this.budget.wallFlux };
  }

  /** Entries of `budget`, `stored` and `onWalls` that are left out stay. */
  with({
    mesh = this.mesh,
    patches = this.patches,
    tracers = this.tracers,
    budget,
    stored,
    onWalls,
  }: Changes): State {
    const isSameMesh = mesh === this.mesh;
    return new State(
      {
        mesh,
        patches,
        tracers,
        budget: { ...this.budget, ...budget },
        stored: { ...this.stored, ...stored },
        onWalls: { ...this.onWalls, ...onWalls },
      },
      this.reconstruct,
      isSameMesh && patches === this.patches ? this.revision : this.revision + 1,
      isSameMesh ? this.reconstruction : undefined,
    );
  }

  /** The state without what the operators have stored, but for these entries. */
  afresh(kept: readonly string[]): State {
    const stored = Object.fromEntries(Object.entries(this.stored).filter(([name]) => kept.includes(name)));
    return new State({ ...this, stored, onWalls: {} }, this.reconstruct, this.revision, this.reconstruction);
  }

  /** The state at other unknowns, which are copied. In a chain of moves, only `start` and the last stay whole. */
  movedTo(unknowns: Float64Array, start: State = this, values: Partial<NodalFields> = {}): State {
    return this.at(unknowns, this.mesh.movedTo(this.split(unknowns)[0], start.mesh).withFields(values));
  }

  /**
   * The same on the present triangles, however they fold, unless a period forbids that. It shares the array, and serves only to be summed.
   * @param spent An earlier result, which hands its storage on.
   */
  carriedTo(unknowns: Float64Array, values: Partial<NodalFields>, spent?: State): State | undefined {
    const mesh = this.mesh.carriedTo(this.split(unknowns)[0]);
    return mesh && this.at(unknowns, mesh.withFields(values), spent?.sources.mesh.bubbles);
  }

  /** Views of the vertices', the nodes' and the tracers' entries in an array that starts as `positions` does. */
  split(values: Float64Array): [vertices: Float64Array, nodes: Float64Array, tracers: Float64Array] {
    const first = this.mesh.points.length;
    const end = first + this.patches.loops.points.length;
    return [values.subarray(0, first), values.subarray(first, end), values.subarray(end, this.positionCount)];
  }

  private at(unknowns: Float64Array, moved: Triangulation, storage?: Float64Array): State {
    const [, nodes, tracers] = this.split(unknowns);
    const gradients = this.carried
      .flatMap(([, byX, byY]) => [byX, byY])
      .map((key, k) => [
        key,
        unknowns.slice(this.positionCount + k * moved.count, this.positionCount + (k + 1) * moved.count),
      ]);
    const mesh = gradients.length > 0 ? moved.withFields(Object.fromEntries(gradients)) : moved;
    const parts = { ...this, mesh, patches: this.patches.at(nodes.slice()), tracers: tracers.slice() };
    return new State(parts, this.reconstruct, this.revision, this.reconstruct(mesh, storage));
  }
}

/** The state on a mesh whose circulation is from now on the right one. */
export function withVorticityOn(state: State, mesh: Triangulation): State {
  const changed = state.with({ mesh });
  return changed.with({ budget: { meshCirculation: circulationOf(changed.sources.mesh) } });
}
