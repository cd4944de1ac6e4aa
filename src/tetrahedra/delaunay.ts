// Delaunay tetrahedra by Bowyer–Watson insertion, on exact predicates. A vertex at infinity closes the hull. A point
// removes only the tetrahedra whose spheres hold it strictly, so no tie, as on a lattice, makes a flat one.
import { insphere, orient2d, orient3d } from 'robust-predicates';
import { binaryUnitOf, withRoom } from '../numerics/arrays.js';
import { seededRandom } from '../numerics/random.js';

const GHOST = -1;
const FREE = -2;
/** Points in a volume make about seven each. Those on two skew curves make as many as the product of their numbers. */
const MOST_PER_POINT = 40;
const ALWAYS_ALLOWED = 200_000;

/** Rounds that grow eightfold, each along a Morton curve: walks are short, and no order of the input is a bad one. */
function insertionOrder(points: Float64Array): Uint32Array {
  const [least, most] = [Math.min, Math.max].map((pick) =>
    [0, 1, 2].map((k) => points.reduce((found, x, i) => (i % 3 === k ? pick(found, x) : found), points[k])),
  );
  const factor = 2 ** 15 / (Math.max(...most.map((x, k) => x - least[k])) || 1);
  const random = seededRandom(1);
  const keys = new Float64Array(points.length / 3).map((_, i) => {
    let key = 0;
    for (let bit = 15; bit >= 0; bit--)
      for (let k = 0; k < 3; k++) key = 2 * key + ((((points[3 * i + k] - least[k]) * factor) >> bit) & 1);
    return key + 2 ** 48 * Math.ceil(Math.log2(1 - random()) / 3);
  });
  return Uint32Array.from(keys.keys()).sort((a, b) => keys[a] - keys[b]);
}

class Builder {
  /** Four vertices a tetrahedron. Face k is opposite vertex k, and `twins` has the same face as its neighbour knows it. */
  private corners = new Int32Array(1024);
  private twins = new Int32Array(1024);
  /**
   * For each tetrahedron, twice the index of the last vertex that was tested against it, and one more if that was in
   * its sphere.
   */
  private marks = new Int32Array(256);
  private count = 0;
  private readonly free: number[] = [];
  private latest = 0;
  private readonly random = seededRandom(2);

  constructor(private readonly points: Float64Array) {}

  /** Positive if the points have a positive volume. */
  orientation(a: number, b: number, c: number, d: number): number {
    const p = this.points;
    // prettier-ignore
    return -orient3d(p[3 * a], p[3 * a + 1], p[3 * a + 2], p[3 * b], p[3 * b + 1], p[3 * b + 2], p[3 * c], p[3 * c + 1], p[3 * c + 2], p[3 * d], p[3 * d + 1], p[3 * d + 2]);
  }

  start(first: number[]): void {
    const [a, b, c, d] = first;
    const corners = this.orientation(a, b, c, d) > 0 ? first : [b, a, c, d];
    this.create(corners);
    const faces = [0, 1, 2, 3].map((k) => {
      // Seen from outside, the face is turned over.
      const [i, j] = [(k + 1) % 4, (k + 2) % 4];
      const face = 4 * this.create(corners.with(k, GHOST).with(i, corners[j]).with(j, corners[i])) + k;
      this.join(k, face);
      return face;
    });
    this.joinAround(faces);
  }

  /** A point that is already there is left out. */
  insert(vertex: number): void {
    const { points } = this;
    const first = this.locate(vertex);
    for (let k = 4 * first; k < 4 * first + 4; k++) {
      const other = 3 * this.corners[k];
      if (
        points[other] === points[3 * vertex] &&
        points[other + 1] === points[3 * vertex + 1] &&
        points[other + 2] === points[3 * vertex + 2]
      )
        return;
    }
    const [cavity, created] = [[first], [] as number[]];
    this.marks[first] = 2 * vertex + 1;
    for (const old of cavity) {
      for (let k = 0; k < 4; k++) {
        const twin = this.twins[4 * old + k];
        const beyond = twin >> 2;
        if (this.marks[beyond] >> 1 !== vertex) {
          this.marks[beyond] = 2 * vertex + Number(this.conflicts(beyond, vertex));
          if (this.marks[beyond] & 1) cavity.push(beyond);
        }
        if (this.marks[beyond] & 1) continue;
        const face = 4 * this.create(this.corners.subarray(4 * old, 4 * old + 4)) + k;
        this.corners[face] = vertex;
        this.join(face, twin);
        created.push(face);
      }
    }
    this.joinAround(created);
    for (const old of cavity) {
      this.corners[4 * old] = FREE;
      this.free.push(old);
    }
    this.latest = created[0] >> 2;
  }

  finiteCorners(): Uint32Array {
    const all = this.corners.subarray(0, 4 * this.count);
    return new Uint32Array(
      all.filter((_, i) => (all[i & ~3] | all[(i & ~3) + 1] | all[(i & ~3) + 2] | all[i | 3]) >= 0),
    );
  }

  private create(corners: ArrayLike<number>): number {
    const index = this.free.pop() ?? this.count++;
    if (index > ALWAYS_ALLOWED + (MOST_PER_POINT * this.points.length) / 3)
      throw new RangeError(
        `The points make more than ${MOST_PER_POINT} tetrahedra each, as they do when they lie on a few curves. Let them fill a volume.`,
      );
    this.corners = withRoom(this.corners, 4 * this.count);
    this.twins = withRoom(this.twins, 4 * this.count);
    this.marks = withRoom(this.marks, this.count);
    this.corners.set(corners, 4 * index);
    this.marks[index] = -1;
    return index;
  }

  private join(face: number, twin: number): void {
    this.twins[face] = twin;
    this.twins[twin] = face;
  }

  /** Joins tetrahedra that share their vertex opposite these faces. Each two meet at an edge of those faces. */
  private joinAround(faces: number[]): void {
    const { corners } = this;
    const waiting = new Map<number, number>();
    for (const face of faces) {
      for (let step = 1; step < 4; step++) {
        const a = corners[face ^ ((step % 3) + 1)] + 1,
          b = corners[face ^ (((step + 1) % 3) + 1)] + 1;
        const edge = Math.min(a, b) * this.points.length + Math.max(a, b);
        const twin = waiting.get(edge);
        if (twin === undefined) waiting.set(edge, face ^ step);
        else this.join(face ^ step, twin);
      }
    }
  }

  /** The face opposite the vertex at infinity; −1 if there is none. */
  private hullFace(tetrahedron: number): number {
    for (let face = 4 * tetrahedron; face < 4 * tetrahedron + 4; face++)
      if (this.corners[face] === GHOST) return face;
    return -1;
  }

  /** Positive if the vertex is on the tetrahedron's own side of a face. */
  private sideOf(face: number, vertex: number): number {
    const at = (k: number): number => (k === (face & 3) ? vertex : this.corners[(face & ~3) + k]);
    return this.orientation(at(0), at(1), at(2), at(3));
  }

  /** Whether a sphere holds the vertex strictly. At infinity that is a half space, with the open disc through the hull's face. */
  private conflicts(tetrahedron: number, vertex: number): boolean {
    const face = this.hullFace(tetrahedron);
    if (face >= 0) {
      const side = this.sideOf(face, vertex);
      return side === 0 ? this.conflicts(this.twins[face] >> 2, vertex) : side > 0;
    }
    const { points: p, corners } = this;
    const a = 3 * corners[4 * tetrahedron],
      b = 3 * corners[4 * tetrahedron + 1],
      c = 3 * corners[4 * tetrahedron + 2],
      d = 3 * corners[4 * tetrahedron + 3],
      e = 3 * vertex;
    // prettier-ignore
    return insphere(p[a], p[a + 1], p[a + 2], p[b], p[b + 1], p[b + 2], p[c], p[c + 1], p[c + 2], p[d], p[d + 1], p[d + 2], p[e], p[e + 1], p[e + 2]) > 0;
  }

  /** Walks to the tetrahedron that holds a point, or to one at infinity that sees it. Random turns rule out cycles. */
  private locate(vertex: number): number {
    const hull = this.hullFace(this.latest);
    let current = hull >= 0 ? this.twins[hull] >> 2 : this.latest;
    for (let tried = 0, turn = 0; tried < 4;) {
      const face = 4 * current + ((turn + tried++) & 3);
      if (this.sideOf(face, vertex) >= 0) continue;
      current = this.twins[face] >> 2;
      if (this.hullFace(current) >= 0) break;
      [tried, turn] = [0, Math.floor(4 * this.random())];
    }
    return current;
  }
}

/** Four points that are not in one plane. */
function firstCorners(points: Float64Array, order: Uint32Array, builder: Builder): number[] {
  const [a] = order;
  const b = order.find((v) => [0, 1, 2].some((k) => points[3 * v + k] !== points[3 * a + k])) ?? a;
  const turns = (v: number, i: number, j: number): boolean =>
    orient2d(
      points[3 * a + i],
      points[3 * a + j],
      points[3 * b + i],
      points[3 * b + j],
      points[3 * v + i],
      points[3 * v + j],
    ) !== 0;
  const c = order.find((v) => turns(v, 0, 1) || turns(v, 1, 2) || turns(v, 2, 0)) ?? a;
  const d = order.find((v) => builder.orientation(a, b, c, v) !== 0);
  if (d === undefined)
    throw new RangeError('Tetrahedra need at least four points that are not in one plane.');
  return [a, b, c, d];
}

/** Four indices a tetrahedron, each with a positive volume. Of points that coincide, one is used. */
export function delaunayTetrahedra(givenPoints: Float64Array): Uint32Array {
  // The predicates are exact only while fifth powers neither underflow nor overflow, as for integers of 190 bits.
  const unit = binaryUnitOf(givenPoints);
  const points = givenPoints.map((x) => Math.round((x / unit) * 2 ** 190));
  const order = insertionOrder(points);
  const builder = new Builder(points);
  const first = firstCorners(points, order, builder);
  builder.start(first);
  for (const vertex of order) if (!first.includes(vertex)) builder.insert(vertex);
  return builder.finiteCorners();
}
