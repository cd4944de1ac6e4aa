import { orientationIn } from '../../geometry/periodic-predicates.js';
import { offsetOf, type Periodicity } from '../../geometry/periodicity.js';
import { concatenate } from '../../numerics/arrays.js';
import { next, previous } from '../halfedges.js';
import { pointsAt } from '../mesh.js';
import { adoptTriangles, inexactDelaunay, seedTriangle, sortInMortonOrder } from './delaunay-build.js';
import { closeHull, insertVertex, legalize, removeVertex } from './delaunay-moves.js';
import { isIllegal } from './flip-test.js';
import { buildPeriodic, coversOnce } from './periodic-build.js';
import { GHOST, Topology } from './topology.js';

/** Past this fraction of the vertices, removing and inserting them costs more than a rebuild. */
const MOST_REMOVED = 0.3;

/** A vertex that is not connected, and a connected one at or near its place. */
type Waiting = [vertex: number, near: number];

/** A triangulation that follows its vertices, and is Delaunay in Euclid's metric or in its topology's. Exact predicates keep it valid. */
export class Delaunay {
  readonly topology: Topology;
  /** Where the vertices were when the topology was last made Delaunay. Copies share the array. */
  points: Float64Array = new Float64Array(0);
  /** The vertices that are left unconnected, each with the vertex that stands exactly in its place. */
  duplicates: Waiting[] = [];

  /** With a periodicity all points must be wrapped, and the lowest and the highest of a strip make its boundaries. */
  constructor(periodicity?: Periodicity) {
    this.topology = new Topology(periodicity);
  }

  /** Starts from the given counter-clockwise triangles if they are usable, so that ties keep their diagonals. */
  build(points: Float64Array, triangles?: Uint32Array): this {
    const { topology } = this;
    const { metrics } = topology;
    if (metrics) {
      topology.metrics = undefined;
      this.build(points, triangles);
      topology.metrics = metrics;
      this.flipAll(points);
      return this;
    }
    if (topology.periodicity) {
      this.finish(points, buildPeriodic(topology, points, topology.periodicity));
      return this;
    }
    const seed = seedTriangle(points);
    const adopt = (start?: Uint32Array): boolean =>
      start !== undefined && adoptTriangles(topology, points, start);
    if (!adopt(triangles) && !adopt(inexactDelaunay(points))) adopt(seed);
    this.flipAll(points);

    const missing: number[] = [];
    for (let vertex = 0; 2 * vertex < points.length; vertex++)
      if (topology.edgeFrom(vertex) < 0) missing.push(vertex);
    const order = missing.length > 1 ? sortInMortonOrder(points, missing) : missing;
    const first = topology.end(topology.edgeFrom(GHOST));
    this.finish(
      points,
      order.map((vertex, i) => [vertex, order[i - 1] ?? first]),
    );
    return this;
  }

  /** Follows the vertices to new places by local repair. Returns false if that took a rebuild. With `inPlace` its old points are overwritten. */
  moveTo(points: Float64Array, inPlace = false): boolean {
    const { topology } = this;
    topology.indexVertices(points.length / 2);
    const removed = this.untangle(points);
    if (!removed || !(topology.periodicity ? coversOnce : closeHull)(topology, points)) {
      this.build(points);
      return false;
    }
    this.flipAll(points);
    this.finish(points, [...removed.reverse(), ...this.duplicates], inPlace);
    return true;
  }

  /**
   * Inserts the last `near.length` of the points, each from a vertex near it, and removes others. Returns the
   * vertices that are then there, whose places in that list are their new numbers. A new vertex that falls on
   * another is left out, and one that cannot be removed stays, as does one that a duplicate stands on.
   */
  edit(points: Float64Array, near: number[], removed: number[], sortsTriangles = false): Uint32Array {
    const { topology } = this;
    const count = points.length / 2;
    const gone = new Uint8Array(count);
    topology.indexVertices(count);
    topology.metrics &&= withMetricsOf(near, topology.metrics);
    const representativeOf = new Map(this.duplicates);
    near.forEach((start, i) => {
      const vertex = count - near.length + i;
      gone[vertex] = Number(
        insertVertex(topology, points, vertex, representativeOf.get(start) ?? start) !== vertex,
      );
    });
    for (const vertex of removed) gone[vertex] = Number(representativeOf.has(vertex));
    this.duplicates = this.duplicates.filter(([vertex]) => !gone[vertex]);
    const represented = new Set(this.duplicates.map(([, representative]) => representative));
    for (const vertex of removed) {
      if (gone[vertex] || represented.has(vertex)) continue;
      const touched: number[] = [];
      gone[vertex] = Number(removeVertex(topology, points, vertex, touched));
      legalize(topology, points, touched);
    }
    topology.compact();
    if (sortsTriangles) topology.sortTriangles();

    const listed = new Uint32Array(count);
    const numbers = new Int32Array(count);
    let length = 0;
    for (let vertex = 0; vertex < count; vertex++)
      if (!gone[vertex]) {
        numbers[vertex] = length;
        listed[length++] = vertex;
      }
    const kept = listed.subarray(0, length);
    this.points = pointsAt(points, kept);
    topology.metrics &&= pointsAt(topology.metrics, kept);
    const { corners, size } = topology;
    for (let e = 0; e < size; e++) if (corners[e] >= 0) corners[e] = numbers[corners[e]];
    topology.indexVertices(kept.length);
    this.duplicates = this.duplicates.map(([vertex, representative]) => [
      numbers[vertex],
      numbers[representative],
    ]);
    return kept;
  }

  /** @param storage Memory that may be overwritten. */
  triangles(storage?: ArrayBufferLike): Uint32Array {
    return this.topology.finiteTriangles(storage);
  }

  copyFrom(other: Delaunay): void {
    this.topology.copyFrom(other.topology);
    this.points = other.points;
    this.duplicates = other.duplicates;
  }

  /**
   * Removes vertices until no triangle is inverted at the new places. Removal works at the old places,
   * where the mesh is valid, so it cannot get stuck. Returns nothing if too many would have to go.
   */
  private untangle(points: Float64Array): Waiting[] | undefined {
    const { topology } = this;
    const { corners, size, periodicity } = topology;
    const isInverted = (e: number): boolean => {
      const a = corners[e],
        b = corners[e + 1],
        c = corners[e + 2];
      return (a | b | c) >= 0 && orientationIn(periodicity, points, a, b, c) <= 0;
    };
    // The vertex that has crossed over has the most inverted triangles, or else the widest angle.
    const blame = (e: number): number => {
      const inverted = topology
        .starOf(corners[e])
        .filter((outgoing) => isInverted(outgoing - (outgoing % 3)));
      return (
        inverted.length +
        Number(isObtuse(this.points, corners[e], topology.end(e), topology.apex(e), periodicity)) / 2
      );
    };
    const suspects: number[] = [];
    for (let e = 0; e < size; e += 3) if (isInverted(e)) suspects.push(e);

    const removed: Waiting[] = [];
    for (let edge = suspects.pop(); edge !== undefined; edge = suspects.pop()) {
      if (edge % 3 !== 0 || !isInverted(edge)) continue;
      const culprit = [edge, edge + 1, edge + 2]
        .map((e) => [blame(e), e])
        .reduce((a, b) => (b[0] > a[0] ? b : a))[1];
      const entry: Waiting = [corners[culprit], topology.end(culprit)];
      removed.push(entry);
      if (removed.length > 8 + (MOST_REMOVED * points.length) / 2) return undefined;
      if (!removeVertex(topology, this.points, entry[0], suspects, points)) return undefined;
    }
    return removed;
  }

  private flipAll(points: Float64Array): void {
    const { topology } = this;
    const { corners, twins, size } = topology;
    const pending: number[] = [];
    for (let first = 0; first < size; first += 3) {
      for (let edge = first; edge < first + 3; edge++) {
        const twin = twins[edge];
        if (twin < edge) continue;
        const a = corners[edge],
          b = corners[twin],
          c = corners[edge > first ? edge - 1 : edge + 2],
          d = corners[previous(twin)];
        if ((a | b | c | d) < 0 || !isIllegal(topology, points, a, b, c, d)) continue;
        topology.flip(edge);
        pending.push(edge, next(edge), twin, next(twin));
        legalize(topology, points, pending);
      }
    }
  }

  /** Connects the waiting vertices. Each `near` is connected already, or comes earlier in the list. */
  private finish(points: Float64Array, waiting: Waiting[], inPlace = false): void {
    const representatives = new Map<number, number>();
    for (const [vertex, near] of waiting) {
      const representative = insertVertex(this.topology, points, vertex, representatives.get(near) ?? near);
      if (representative !== vertex) representatives.set(vertex, representative);
    }
    this.duplicates = [...representatives];
    this.topology.compact();
    // A new view tells whatever is kept for the old array that this is another.
    this.points = inPlace ? this.points.subarray() : new Float64Array(points.length);
    this.points.set(points);
  }
}

/** The metrics, and then those of new vertices, which take them from the vertices near them. */
export const withMetricsOf = (near: number[], metrics: Float64Array): Float64Array =>
  concatenate([metrics, pointsAt(metrics, near)]);

function isObtuse(
  points: Float64Array,
  corner: number,
  a: number,
  b: number,
  periodicity?: Periodicity,
): boolean {
  const product = (k: number): number =>
    offsetOf(points, corner, a, k, periodicity) * offsetOf(points, corner, b, k, periodicity);
  return product(0) + product(1) < 0;
}
