import type { Sources } from '../domain/domain.js';
import type { Mesh } from '../mesh/mesh.js';
import type { Triangulation } from '../mesh/triangulation.js';
import { concatenate } from '../numerics/arrays.js';
import type { PatchSet } from '../patches/patch-set.js';
import type { Reconstruction } from '../reconstruction/reconstruction.js';

/** What the physical effects have added to the integrals of the flow since time 0. */
export interface Budget {
  /** The circulation that the mesh should have. */
  meshCirculation: number;
  /** The circulation that has diffused into each wall. */
  wallFlux: readonly number[];
  secondMoment: number;
  energy: number;
  enstrophy: number;
  /** What the circulation correction has added. Unlike the rest, it stands for no physics. */
  restored: number;
}

export interface StateParts {
  mesh: Triangulation;
  patches: PatchSet;
  tracers: Float64Array;
  budget: Budget;
  /** The numbers that the operators carry from step to step. */
  stored: Readonly<Record<string, number>>;
}

interface Changes extends Partial<Pick<StateParts, 'mesh' | 'patches' | 'stored'>> {
  budget?: Partial<Budget>;
}

/** A flow at one instant. It never changes: each operation returns another. */
export class State implements StateParts {
  readonly mesh: Triangulation;
  readonly patches: PatchSet;
  readonly tracers: Float64Array;
  readonly budget: Budget;
  readonly stored: StateParts['stored'];

  /** @param revision Counts the changes of vorticity other than motion, across which no method may extrapolate. */
  constructor(
    parts: StateParts,
    private readonly reconstruct: (mesh: Mesh) => Reconstruction,
    readonly revision = 0,
    readonly reconstruction = reconstruct(parts.mesh),
  ) {
    this.mesh = parts.mesh;
    this.patches = parts.patches;
    this.tracers = parts.tracers;
    this.budget = parts.budget;
    this.stored = parts.stored;
  }

  /** The coordinates of all that moves: the vertices, the nodes of the contours, then the tracers. */
  get positions(): Float64Array {
    return concatenate([this.mesh.points, this.patches.loops.points, this.tracers]);
  }

  get sources(): Sources {
    return { mesh: this.reconstruction.sources, patches: this.patches, wallFlux: this.budget.wallFlux };
  }

  /** Entries of `budget` and `stored` that are left out stay. */
  with({ mesh = this.mesh, patches = this.patches, budget, stored }: Changes): State {
    const isSameMesh = mesh === this.mesh;
    return new State(
      {
        mesh,
        patches,
        tracers: this.tracers,
        budget: { ...this.budget, ...budget },
        stored: { ...this.stored, ...stored },
      },
      this.reconstruct,
      isSameMesh && patches === this.patches ? this.revision : this.revision + 1,
      isSameMesh ? this.reconstruction : undefined,
    );
  }

  /** The same vorticity carried to other positions, which are copied. In a chain of moves, only `start` and the last stay whole. */
  movedTo(positions: Float64Array, start: State = this): State {
    const [vertices, nodes, tracers] = this.split(positions);
    const mesh = this.mesh.movedTo(vertices, start.mesh);
    const parts = { ...this, mesh, patches: this.patches.at(nodes.slice()), tracers: tracers.slice() };
    return new State(parts, this.reconstruct, this.revision);
  }

  /** Views of the vertices', the nodes' and the tracers' entries in an array that is laid out as `positions`. */
  split(values: Float64Array): [vertices: Float64Array, nodes: Float64Array, tracers: Float64Array] {
    const first = this.mesh.points.length;
    const end = first + this.patches.loops.points.length;
    return [values.subarray(0, first), values.subarray(first, end), values.subarray(end)];
  }
}
