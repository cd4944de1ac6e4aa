import { spanUnderHalf } from '../../geometry/periodic-predicates.js';
import type { Periodicity } from '../../geometry/periodicity.js';
import { concatenate } from '../../numerics/arrays.js';
import { checkDuplicates, counterClockwise } from '../generation/from-points.js';
import { bareMesh, pointsAt, type Mesh } from '../mesh.js';
import {
  mapField,
  mapFields,
  VORTICITY,
  type FieldMesh,
  type Fields,
  type NodalField,
  type VertexValues,
} from '../nodal-field.js';
import { measureQuality } from '../quality.js';
import { constrainedTriangles, type Outlines } from './constrain.js';
import { Delaunay, withMetricsOf } from './delaunay.js';
import type { Regrid, RegridCounts } from './regrid.js';
import { straightenBoundaries } from './strip-boundaries.js';

/** A vertex to insert, with one that is near it. */
export interface NewVertex {
  x: number;
  y: number;
  values: VertexValues;
  near: number;
}

/** How a triangulation's connectivity is kept. */
export interface TriangulationRules {
  regrid: Regrid;
  /** The number of the first wall node, which is the count of the first mesh's vertices. */
  firstWallId: number;
  /** How the wall nodes are joined. */
  outlines: Outlines;
  /** How many vertices after the wall nodes are in their inflation layers. Default 0. */
  layerCount?: number;
  /** With a periodicity, the vertices are kept in the cell, and the mesh joins across its edges. */
  periodicity?: Periodicity;
}

export interface TriangulationParts extends TriangulationRules {
  points: Float64Array;
  fields: Fields;
  /** A number for each vertex that stays with it, in ascending order, and the first number not yet used. */
  ids: Uint32Array;
  nextId: number;
  delaunay: Delaunay;
  /** The caller's triangles, for as long as they are in force. */
  given?: Uint32Array;
  regrids: RegridCounts;
}

/** The points as the Delaunay triangulation has them, after any fillers. */
function withFillers(
  points: Float64Array,
  { outlines: { fillersAt }, periodicity }: TriangulationRules,
  firstWallNode: number,
): Float64Array {
  if (!fillersAt || !periodicity) return points;
  return concatenate([periodicity.wrapped(fillersAt(points.subarray(2 * firstWallNode))), points]);
}

/** Vertices, their connectivity, and the fields on them. It never changes: each operation returns another. */
export class Triangulation implements Mesh {
  readonly points: Float64Array;
  readonly vorticity: Float64Array;
  /** The triangles of the fluid. */
  readonly triangles: Uint32Array;
  readonly periodicity?: Periodicity;
  /** The range of the vertices that stand on the walls. */
  readonly wallNodes: [first: number, end: number];
  /** The Delaunay triangulation has this many vertices before the mesh's own. */
  private readonly fillers: number;

  /** @param triangles Those of these parts, if they are known. */
  constructor(
    readonly parts: Readonly<TriangulationParts>,
    triangles?: Uint32Array,
  ) {
    const { points, ids, firstWallId, outlines, delaunay, given } = parts;
    const first = outlines.next.length > 0 ? ids.indexOf(firstWallId) : -1;
    this.points = points;
    this.periodicity = parts.periodicity;
    this.vorticity = this.field(VORTICITY).values;
    this.wallNodes = first < 0 ? [0, 0] : [first, first + outlines.next.length];
    this.fillers = outlines.fillersAt && first >= 0 ? (delaunay.points.length - points.length) / 2 : 0;
    this.triangles =
      triangles ??
      given ??
      (first < 0
        ? delaunay.triangles()
        : constrainedTriangles(
            delaunay.topology,
            this.fillers ? delaunay.points : points,
            this.fillers + first,
            outlines,
            this.fillers,
          ));
  }

  /** Copies a mesh. */
  static of(
    mesh: Mesh,
    rules: TriangulationRules,
    ids: Uint32Array = new Uint32Array(mesh.vorticity.length).map((_, v) => v),
  ): Triangulation {
    const points = new Float64Array(mesh.points);
    const vorticity = new Float64Array(mesh.vorticity);
    const given = counterClockwise(points, mesh.triangles);
    const delaunay = new Delaunay(rules.periodicity);
    if (rules.regrid !== 'never' && points.length > 0) {
      const all = withFillers(points, rules, ids.indexOf(rules.firstWallId));
      checkDuplicates(
        delaunay.build(all, given),
        concatenate([new Float64Array((all.length - points.length) / 2), vorticity]),
      );
    }
    return new Triangulation({
      ...rules,
      points,
      fields: new Map([[VORTICITY, { values: vorticity }]]),
      ids,
      nextId: (ids.at(-1) ?? -1) + 1,
      delaunay,
      given: rules.regrid === 'always' ? undefined : given,
      regrids: { repairs: 0, rebuilds: 0 },
    });
  }

  get count(): number {
    return this.vorticity.length;
  }

  /** The range of the vertices that remeshing leaves alone: the wall nodes, then their layers. */
  get fixedNodes(): [first: number, end: number] {
    return [this.wallNodes[0], this.wallNodes[1] + (this.parts.layerCount ?? 0)];
  }

  get fields(): Fields {
    return this.parts.fields;
  }

  /** The metrics of flip-test.ts, if the triangles are stretched. */
  get metrics(): Float64Array | undefined {
    return this.parts.delaunay.topology.metrics;
  }

  /** Linear elements keep the maximum principle only on Delaunay's triangles. */
  get forLinearElements(): Triangulation {
    return this.metrics ? this.inMetrics() : this;
  }

  /** The vertices that stand exactly on another, each with that one. */
  get duplicates(): [vertex: number, representative: number][] {
    return this.parts.delaunay.duplicates.map(([vertex, other]) => [
      vertex - this.fillers,
      other - this.fillers,
    ]);
  }

  get carriesGradients(): boolean {
    return this.field(VORTICITY).gradient !== undefined;
  }

  field(name: string): NodalField {
    return this.fields.get(name) as NodalField;
  }

  /** One field with the points and the triangles. */
  meshOf(name: string): FieldMesh {
    const { values, gradient } = this.field(name);
    return { ...bareMesh(this), vorticity: values, gradient, metrics: this.metrics };
  }

  withField(name: string, field: NodalField): Triangulation {
    return this.withFields(new Map(this.fields).set(name, field));
  }

  /** The same vertices and triangles, with these fields in place of their own. */
  withFields(fields: Fields): Triangulation {
    return new Triangulation({ ...this.parts, fields }, this.triangles);
  }

  /**
   * The vertices at other places, which are copied, with the connectivity that `regrid` asks for.
   * @param start In a chain of moves, the first. Those in between hand their storage on, and are not to be used again.
   */
  movedTo(places: Float64Array, start: Triangulation = this): Triangulation {
    const { parts, triangles } = this;
    const points = this.inCell(places);
    if (!this.needsRegrid(points)) return new Triangulation({ ...parts, points: points.slice() }, triangles);
    return this.repairedAt(points, { isSpent: parts.delaunay !== start.parts.delaunay });
  }

  /** The same vertices, connected by Delaunay's rule in these metrics, or without them in Euclid's. The triangles may have been folded. */
  inMetrics(metrics?: Float64Array): Triangulation {
    return this.repairedAt(this.points, { metrics });
  }

  /** The same vertices on stretched triangles that are known from elsewhere. Those stay until the mesh is first changed. Its metrics are zero, since they are not known. */
  onStretched(given: Uint32Array): Triangulation {
    const delaunay = this.copyOfDelaunay();
    delaunay.topology.indexVertices(this.count);
    delaunay.topology.metrics = new Float64Array(this.points.length);
    return new Triangulation({ ...this.parts, delaunay, given });
  }

  /** The same on the present triangles, however they fold; nothing if one would span half a period. It may share the array. */
  carriedTo(places: Float64Array): Triangulation | undefined {
    const { parts, triangles, periodicity } = this;
    const points = this.inCell(places);
    if (periodicity && !spanUnderHalf(points, triangles, periodicity)) return undefined;
    return new Triangulation({ ...parts, points }, triangles);
  }

  /**
   * The vertices that stay, in order, then the new ones.
   * @param sortsTriangles Edits scatter the triangles in memory. Sorting them makes a large mesh faster to work on.
   */
  edited(added: readonly NewVertex[], removed: number[] = [], sortsTriangles = false): Triangulation {
    if (added.length + removed.length === 0) return this;
    const delaunay = this.copyOfDelaunay();
    const { fillers } = this;
    const kept = delaunay.edit(
      this.pointsWith(added),
      added.map(({ near }) => near + fillers),
      removed.map((vertex) => vertex + fillers),
      sortsTriangles,
    );
    return this.withVertices(
      fillers ? kept.subarray(fillers).map((vertex) => vertex - fillers) : kept,
      added,
      delaunay,
    );
  }

  /**
   * The mesh triangulated afresh, with new vertices and without those that fail a test. Only this can move a strip's
   * boundaries.
   */
  rebuiltWith(added: readonly NewVertex[], isKept: (vertex: number) => boolean = () => true): Triangulation {
    const { count, fillers } = this;
    const all = Uint32Array.from({ length: count + added.length }, (_, v) => v).filter(
      (v) => v >= count || isKept(v),
    );
    const points = this.pointsWith(added);
    const delaunay = new Delaunay(this.periodicity);
    delaunay.topology.metrics =
      this.metrics &&
      pointsAt(
        withMetricsOf(
          added.map(({ near }) => near),
          this.metrics,
        ),
        all,
      );
    delaunay.build(
      concatenate([points.subarray(0, 2 * fillers), pointsAt(points.subarray(2 * fillers), all)]),
    );
    return this.withVertices(all, added, delaunay);
  }

  /** Gives each vertex that stands on another the same `size` entries, so that rounding does not part them. */
  tieDuplicates(values: Float64Array, size: number): void {
    for (const [vertex, representative] of this.duplicates)
      values.copyWithin(size * vertex, size * representative, size * (representative + 1));
  }

  /** One that `isSpent` is not to be used again, and hands its storage on. */
  private repairedAt(
    points: Float64Array,
    { metrics, isSpent }: { metrics?: Float64Array; isSpent?: boolean },
  ): Triangulation {
    const { parts } = this;
    const delaunay = isSpent ? parts.delaunay : this.copyOfDelaunay();
    delaunay.topology.metrics = metrics;
    const outcome = delaunay.moveTo(withFillers(points, parts, this.wallNodes[0]), isSpent)
      ? 'repairs'
      : 'rebuilds';
    const regrids = { ...parts.regrids, [outcome]: parts.regrids[outcome] + 1 };
    return new Triangulation(
      { ...parts, points: this.ownPointsIn(delaunay), delaunay, given: undefined, regrids },
      isSpent && this.wallNodes[1] === 0 ? delaunay.triangles(this.triangles.buffer) : undefined,
    );
  }

  private pointsWith(added: readonly NewVertex[]): Float64Array {
    const places = added.flatMap(({ x, y }) => [x, y]);
    const fillers = this.parts.delaunay.points.subarray(0, 2 * this.fillers);
    return concatenate([fillers, this.points, this.periodicity?.wrapped(places) ?? places]);
  }

  private ownPointsIn({ points }: Delaunay): Float64Array {
    return this.fillers ? points.subarray(2 * this.fillers) : points;
  }

  /** @param kept The old vertices by their indices, and the new ones by theirs after those. */
  private withVertices(kept: Uint32Array, added: readonly NewVertex[], delaunay: Delaunay): Triangulation {
    const { parts, count } = this;
    const fields = mapFields(parts.fields, (field, name) =>
      mapField(field, (old, k) => {
        const values = new Float64Array(kept.length);
        for (let i = 0; i < kept.length; i++)
          values[i] = kept[i] < count ? old[kept[i]] : (added[kept[i] - count].values[name]?.[k] ?? 0);
        return values;
      }),
    );
    let { nextId } = parts;
    const ids = new Uint32Array(kept.length);
    for (let i = 0; i < kept.length; i++) ids[i] = kept[i] < count ? parts.ids[kept[i]] : nextId++;
    return new Triangulation({
      ...parts,
      points: this.ownPointsIn(delaunay),
      fields,
      ids,
      nextId,
      delaunay,
      given: undefined,
    });
  }

  private inCell(places: Float64Array): Float64Array {
    const { periodicity } = this;
    if (!periodicity) return places;
    const points = periodicity.wrapped(places);
    if (periodicity.isStrip && points.length > 0) straightenBoundaries(this.points, points, periodicity);
    return points;
  }

  private needsRegrid(points: Float64Array): boolean {
    const { regrid } = this.parts;
    if (regrid === 'never' || points.length === 0) return false;
    if (regrid === 'always') return true;
    const { inverted, minAngle } = measureQuality({
      points,
      vorticity: this.vorticity,
      triangles: this.triangles,
    });
    return inverted > 0 || minAngle < regrid.minAngle;
  }

  private copyOfDelaunay(): Delaunay {
    const copy = new Delaunay(this.periodicity);
    copy.copyFrom(this.parts.delaunay);
    return copy;
  }
}
