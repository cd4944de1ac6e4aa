import type { Poses } from '../bodies/motion/rigid.js';
import type { Sources } from '../domain/domain.js';
import type { Inheritance } from '../fem/reconstruction/reconstruct.js';
import type { Reconstruction } from '../fem/reconstruction/reconstruction.js';
import { circulationOf } from '../mesh/cubics/moments.js';
import { VORTICITY, type FieldMesh, type NodalField } from '../mesh/nodal-field.js';
import type { Triangulation } from '../mesh/triangulation/triangulation.js';
import { concatenate } from '../numerics/arrays.js';
import type { PatchSet } from '../patches/patch-set.js';
import type { Budget } from './balances/budget.js';

export interface StateParts {
  time: number;
  mesh: Triangulation;
  patches: PatchSet;
  tracers: Float64Array;
  /** One for each wall. */
  poses: Poses;
  budget: Budget;
  /** The numbers that the operators carry from step to step. */
  stored: Readonly<Record<string, number>>;
  /** The arrays that the operators carry likewise, with an entry for each wall node. */
  onWalls: Readonly<Record<string, Float64Array>>;
}

export type Reconstruct = (field: FieldMesh, inheritance?: Inheritance) => Reconstruction;

interface Changes extends Partial<Omit<StateParts, 'budget'>> {
  budget?: Partial<Budget>;
  /** Whether the mesh's vorticity has changed so little that the cubics need no new fit. */
  isClose?: boolean;
}

/** A flow at one instant. It never changes: each operation returns another. */
export class State implements StateParts {
  readonly time: number;
  readonly mesh: Triangulation;
  readonly patches: PatchSet;
  readonly tracers: Float64Array;
  readonly poses: Poses;
  readonly budget: Budget;
  readonly stored: StateParts['stored'];
  readonly onWalls: StateParts['onWalls'];
  private readonly ofScalars = new Map<string, Reconstruction>();

  /** @param revision Counts the changes of vorticity other than motion, across which no method may extrapolate. */
  constructor(
    parts: StateParts,
    private readonly reconstruct: Reconstruct,
    readonly revision = 0,
    readonly reconstruction = reconstruct(parts.mesh.meshOf(VORTICITY)),
  ) {
    this.time = parts.time;
    this.mesh = parts.mesh;
    this.patches = parts.patches;
    this.tracers = parts.tracers;
    this.poses = parts.poses;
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

  /** A scalar's reconstruction is that of its difference from its level. */
  reconstructionOf(name: string): Reconstruction {
    if (name === VORTICITY) return this.reconstruction;
    if (!this.ofScalars.has(name)) this.ofScalars.set(name, this.reconstruct(this.mesh.meshOf(name)));
    return this.ofScalars.get(name) as Reconstruction;
  }

  /** Any other field on the same triangles. */
  reconstructed({ values, gradient }: NodalField): Reconstruction {
    const { knownCubics: cubics } = this.reconstruction;
    return this.reconstruct(
      { ...this.mesh.meshOf(VORTICITY), vorticity: values, gradient },
      { known: cubics && { cubics, field: 'other' } },
    );
  }

  get sources(): Sources {
    const { time, reconstruction, patches, budget, poses } = this;
    return {
      time,
      mesh: reconstruction.sources,
      patches,
      wallFlux: budget.wallFlux,
      outflow: budget.outflow,
      poses,
    };
  }

  /** Entries of `budget`, `stored` and `onWalls` that are left out stay. */
  with({
    time = this.time,
    mesh = this.mesh,
    patches = this.patches,
    tracers = this.tracers,
    poses = this.poses,
    budget,
    stored,
    onWalls,
    isClose = false,
  }: Changes): State {
    const isSameMesh = mesh === this.mesh;
    return new State(
      {
        time,
        mesh,
        patches,
        tracers,
        poses,
        budget: { ...this.budget, ...budget },
        stored: { ...this.stored, ...stored },
        onWalls: { ...this.onWalls, ...onWalls },
      },
      this.reconstruct,
      isSameMesh && patches === this.patches ? this.revision : this.revision + 1,
      isSameMesh ? this.reconstruction : this.reconstructionOn(mesh, isClose),
    );
  }

  /** @param isClose Whether that mesh's vorticity is this one's, moved or changed a little. */
  private reconstructionOn(mesh: Triangulation, isClose: boolean, storage?: Float64Array): Reconstruction {
    const { reconstruction: own } = this;
    const cubics =
      mesh.triangles === this.mesh.triangles ? (isClose ? own.cubics : own.knownCubics) : undefined;
    return this.reconstruct(mesh.meshOf(VORTICITY), {
      known: cubics && { cubics, field: isClose ? 'close' : 'other' },
      storage,
    });
  }

  /** The state without what the operators have stored, but for these entries. */
  afresh(kept: readonly string[]): State {
    const stored = Object.fromEntries(Object.entries(this.stored).filter(([name]) => kept.includes(name)));
    return new State({ ...this, stored, onWalls: {} }, this.reconstruct, this.revision, this.reconstruction);
  }

  /**
   * The state after a motion, which starts no new revision. The positions are copied.
   * @param spent An earlier result on the same triangles, which hands its storage on.
   */
  movedTo(
    positions: Float64Array,
    { isClose, ...changes }: Pick<StateParts, 'time' | 'mesh' | 'poses' | 'budget'> & { isClose: boolean },
    spent?: State,
  ): State {
    const [, nodes, tracers] = this.split(positions);
    const parts = { ...this, ...changes, patches: this.patches.at(nodes.slice()), tracers: tracers.slice() };
    const reconstruction = this.reconstructionOn(changes.mesh, isClose, spent?.sources.mesh.bubbles);
    return new State(parts, this.reconstruct, this.revision, reconstruction);
  }

  /** Views of the vertices', the nodes' and the tracers' entries in an array that starts as `positions` does. */
  split(values: Float64Array): [vertices: Float64Array, nodes: Float64Array, tracers: Float64Array] {
    const first = this.mesh.points.length;
    const end = first + this.patches.loops.points.length;
    return [values.subarray(0, first), values.subarray(first, end), values.subarray(end, this.positionCount)];
  }
}

/** The state on a mesh whose circulation is from now on the right one. */
export function withVorticityOn(state: State, mesh: Triangulation): State {
  const changed = state.with({ mesh });
  return changed.with({ budget: { meshCirculation: circulationOf(changed.sources.mesh) } });
}
