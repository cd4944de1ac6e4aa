import type { Periodicity } from '../../geometry/periodicity.js';
import { withRoom } from '../../numerics/arrays.js';
import { findTwins, next, previous } from '../halfedges.js';

/** The vertex at infinity. Each hull edge makes a triangle with it, so every half-edge has a twin. */
export const GHOST = -1;
/** The corners of a triangle that is not in use. */
export const UNUSED = -2;

/** The connectivity of a triangulation, with the moves that change it. It knows no coordinates. */
export class Topology {
  corners: Int32Array = new Int32Array(0);
  twins: Int32Array = new Int32Array(0);
  /** The half-edges in use or freed; the arrays may be longer. */
  size = 0;
  /** Where triangles are stretched, the metric at each vertex that decides the flips. The array is replaced, never changed. */
  metrics?: Float64Array;
  /** A half-edge that leaves each vertex, at index vertex + 1; −1 for a vertex that is not connected. */
  private leaving: Int32Array = new Int32Array(0);
  private freed: number[] = [];

  /** @param periodicity With it the surface is a torus, which has no ghost, or a strip, whose two straight boundaries share it. */
  constructor(readonly periodicity?: Periodicity) {}

  /** Takes over the corners of a closed surface. False if they do not close. */
  reset(corners: Int32Array, vertexCount: number): boolean {
    this.corners = corners;
    this.twins = findTwins(corners, vertexCount);
    this.size = corners.length;
    this.freed = [];
    this.indexVertices(vertexCount);
    return !this.twins.includes(-1);
  }

  /** Chooses each vertex's half-edge from the corners alone, so that equal corners behave equally. */
  indexVertices(vertexCount: number): void {
    const leaving = (this.leaving = withRoom(this.leaving, vertexCount + 1).fill(-1));
    const { corners, size } = this;
    for (let e = 0; e < size; e++) leaving[corners[e] + 1] = e;
  }

  copyFrom(other: Topology): void {
    this.size = other.size;
    this.metrics = other.metrics;
    this.corners = withRoom(this.corners, other.size);
    this.twins = withRoom(this.twins, other.size);
    this.corners.set(other.corners.subarray(0, other.size));
    this.twins.set(other.twins.subarray(0, other.size));
    this.freed = [];
  }

  /** A half-edge that leaves the vertex, or −1. */
  edgeFrom(vertex: number): number {
    return this.leaving[vertex + 1] ?? -1;
  }

  /** The next half-edge counter-clockwise about the start of this one. */
  rotate(edge: number): number {
    return this.twins[previous(edge)];
  }

  end(edge: number): number {
    return this.corners[next(edge)];
  }

  /** The corner that faces a half-edge. */
  apex(edge: number): number {
    return this.corners[previous(edge)];
  }

  /** Whether the half-edge's triangle is in use and has no ghost. */
  isFinite(edge: number): boolean {
    return (this.corners[edge] | this.end(edge) | this.apex(edge)) >= 0;
  }

  /** The half-edges that leave a vertex, counter-clockwise. */
  starOf(vertex: number): number[] {
    const first = this.edgeFrom(vertex);
    const stars = [first];
    for (let e = this.rotate(first); e !== first; e = this.rotate(e)) stars.push(e);
    return stars;
  }

  /**
   * Turns the edge a → b, between the triangles abc and bad, into the edge between c and d.
   * The triangles become dbc and cad: `edge` runs d → b and its old twin c → a.
   */
  flip(edge: number): void {
    const { corners, twins, leaving } = this;
    const twin = twins[edge];
    const toA = previous(edge);
    const toB = previous(twin);
    leaving[corners[edge] + 1] = next(twin);
    leaving[corners[twin] + 1] = next(edge);
    corners[edge] = corners[toB];
    corners[twin] = corners[toA];
    this.link(edge, twins[toB]);
    this.link(twin, twins[toA]);
    this.link(toA, toB);
  }

  /** Puts a vertex into the half-edge's triangle. Returns the three outer half-edges, `edge` first. */
  split(edge: number, vertex: number): [number, number, number] {
    const second = this.takeTriangle();
    const third = this.takeTriangle();
    if (vertex + 2 > this.leaving.length) {
      const known = this.leaving.length;
      this.leaving = withRoom(this.leaving, vertex + 2).fill(-1, known);
    }
    const { corners, twins } = this;
    const [a, b, c] = [corners[edge], this.end(edge), this.apex(edge)];
    this.link(second, twins[next(edge)]);
    this.link(third, twins[previous(edge)]);
    corners[previous(edge)] = vertex;
    this.setTriangle(second, b, c, vertex);
    this.setTriangle(third, c, a, vertex);
    this.link(next(edge), second + 2);
    this.link(second + 1, third + 2);
    this.link(third + 1, previous(edge));
    return [edge, second, third];
  }

  /** Takes out a vertex that has three neighbours. Returns a half-edge of the triangle that is left. */
  merge(vertex: number): number {
    const [first, second, third] = this.starOf(vertex);
    const { corners, twins, leaving } = this;
    corners[first] = this.end(third);
    this.link(previous(first), twins[next(second)]);
    this.link(first, twins[next(third)]);
    for (const outgoing of [second, third]) {
      const triangle = outgoing - (outgoing % 3);
      corners.fill(UNUSED, triangle, triangle + 3);
      this.freed.push(triangle);
    }
    for (const edge of [first, next(first), previous(first)]) leaving[corners[edge] + 1] = edge;
    leaving[vertex + 1] = -1;
    return first;
  }

  /** Closes the gaps that removed vertices have left. */
  compact(): void {
    const { corners, twins } = this;
    for (const gap of this.freed.splice(0).sort((a, b) => b - a)) {
      this.size -= 3;
      if (gap === this.size) continue;
      this.setTriangle(gap, corners[this.size], corners[this.size + 1], corners[this.size + 2]);
      for (let k = 0; k < 3; k++) this.link(gap + k, twins[this.size + k]);
    }
  }

  /**
   * Renumbers the triangles breadth first, so that neighbours are near in memory. There must be no gaps, and
   * `indexVertices` must follow.
   */
  sortTriangles(): void {
    const { corners, twins, size } = this;
    const sorted = { corners: new Int32Array(corners.length), twins: new Int32Array(twins.length) };
    // By first half-edge: each new triangle's old place, and each old one's new place, plus one.
    const [queue, places] = [new Int32Array(size), new Int32Array(size)];
    places[0] = 1;
    for (let first = 0, end = 3; first < size; first += 3) {
      for (let k = 0; k < 3; k++) {
        const twin = twins[queue[first] + k];
        const neighbor = twin - (twin % 3);
        if (places[neighbor] === 0) {
          queue[end] = neighbor;
          places[neighbor] = end + 1;
          end += 3;
        }
        sorted.corners[first + k] = corners[queue[first] + k];
        sorted.twins[first + k] = places[neighbor] - 1 + twin - neighbor;
      }
    }
    Object.assign(this, sorted);
  }

  /** The triangles without a ghost. */
  finiteTriangles(storage?: ArrayBufferLike): Uint32Array {
    const { corners, size } = this;
    const out = storage && storage.byteLength >= 4 * size ? new Uint32Array(storage) : new Uint32Array(size);
    let length = 0;
    for (let e = 0; e < size; e += 3) {
      const a = corners[e],
        b = corners[e + 1],
        c = corners[e + 2];
      if ((a | b | c) < 0) continue;
      out[length++] = a;
      out[length++] = b;
      out[length++] = c;
    }
    return out.subarray(0, length);
  }

  private link(a: number, b: number): void {
    this.twins[a] = b;
    this.twins[b] = a;
  }

  private setTriangle(first: number, a: number, b: number, c: number): void {
    const { corners, leaving } = this;
    corners[first] = a;
    corners[first + 1] = b;
    corners[first + 2] = c;
    leaving[a + 1] = first;
    leaving[b + 1] = first + 1;
    leaving[c + 1] = first + 2;
  }

  private takeTriangle(): number {
    const freed = this.freed.pop();
    if (freed !== undefined) return freed;
    this.size += 3;
    this.corners = withRoom(this.corners, this.size);
    this.twins = withRoom(this.twins, this.size);
    return this.size - 3;
  }
}
