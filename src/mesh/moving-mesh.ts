import { concatenate } from '../numerics/arrays.js';
import type { Regrid, RegridCounts } from './regrid.js';
import type { NewVertex } from './triangulation.js';
import { Delaunay } from './delaunay.js';
import { checkDuplicates, counterClockwise } from './from-points.js';
import type { Mesh } from './mesh.js';
import { measureQuality } from './quality.js';

export interface Edit {
  added: NewVertex[];
  removed: number[];
}

export interface MovingMeshRecord
  extends
    Pick<MovingMesh, 'vorticity' | 'ids' | 'nextId' | 'given' | 'counts'>,
    Pick<Delaunay, 'points' | 'duplicates'> {
  corners: Int32Array;
}

/** The connectivity and vorticity of vertices that move. Arrays are replaced, never changed in place. */
export class MovingMesh {
  readonly delaunay = new Delaunay();
  vorticity: Float64Array = new Float64Array(0);
  ids: Uint32Array = new Uint32Array(0);
  nextId = 0;
  /** The caller's triangles, for as long as they are in force. */
  given: Uint32Array | undefined;
  counts: RegridCounts = { repairs: 0, rebuilds: 0 };

  constructor(readonly regrid: Regrid) {}

  start(
    points: Float64Array,
    { vorticity, triangles }: Mesh,
    ids: Uint32Array = Uint32Array.from(vorticity, (_, i) => i),
  ): void {
    this.vorticity = new Float64Array(vorticity);
    this.ids = ids;
    this.nextId = (ids.at(-1) ?? -1) + 1;
    this.given = counterClockwise(points, triangles);
    if (this.regrid === 'never' || points.length === 0) return;
    checkDuplicates(this.delaunay.build(points, this.given), this.vorticity);
    if (this.regrid === 'always') this.given = undefined;
  }

  /** The mesh at the given places with the present connectivity, valid until the next call. */
  at(points: Float64Array): Mesh {
    return { points, vorticity: this.vorticity, triangles: this.given ?? this.delaunay.triangles() };
  }

  moveTo(points: Float64Array): void {
    if (this.regrid === 'never' || points.length === 0) return;
    if (this.regrid !== 'always') {
      const { inverted, minAngle } = measureQuality(this.at(points));
      if (inverted === 0 && minAngle >= this.regrid.minAngle) return;
    }
    this.given = undefined;
    const outcome = this.delaunay.moveTo(points) ? 'repairs' : 'rebuilds';
    this.counts = { ...this.counts, [outcome]: this.counts[outcome] + 1 };
  }

  /** Returns the vertices after an edit: those that stay, in order, then the new ones. */
  edit(points: Float64Array, { added, removed }: Edit): Float64Array {
    if (added.length + removed.length === 0) return points;
    const count = this.vorticity.length;
    const all = concatenate([points, added.flatMap(({ x, y }) => [x, y])]);
    const kept = this.delaunay.edit(
      all,
      added.map(({ near }) => near),
      removed,
    );
    const { ids, vorticity } = this;
    this.vorticity = Float64Array.from(kept, (v) =>
      v < count ? vorticity[v] : (added[v - count].values.vorticity ?? 0),
    );
    this.ids = kept.map((v) => (v < count ? ids[v] : this.nextId++));
    return this.delaunay.points.slice();
  }

  /** Gives coincident vertices the same velocity, so that rounding does not part them. */
  tieDuplicates(velocity: Float64Array): void {
    for (const [vertex, holder] of this.delaunay.duplicates)
      velocity.copyWithin(2 * vertex, 2 * holder, 2 * holder + 2);
  }

  record(): MovingMeshRecord {
    const { vorticity, ids, nextId, given, counts } = this;
    const { topology, points, duplicates } = this.delaunay;
    return {
      vorticity,
      ids,
      nextId,
      given,
      counts,
      corners: topology.corners.subarray(0, topology.size),
      points,
      duplicates,
    };
  }

  load({ corners, points, duplicates, ...own }: MovingMeshRecord): void {
    Object.assign(this, { given: undefined }, own);
    Object.assign(this.delaunay, { points, duplicates }).topology.reset(corners, points.length / 2);
  }

  copyFrom(other: MovingMesh): void {
    this.delaunay.copyFrom(other.delaunay);
    this.vorticity = other.vorticity;
    this.ids = other.ids;
    this.nextId = other.nextId;
    this.given = other.given;
    this.counts = other.counts;
  }
}
