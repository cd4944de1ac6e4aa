// Several polygons in one set of arrays.
import { boundsOf } from './bounds.js';
import { BoxIndex } from './box-index.js';
import { nearestParameter, pointAlong, shortestImage } from './polygon.js';
import { orientation } from './predicates.js';

/** Several polygons in one array, with the corner that follows each. */
export interface Loops {
  points: Float64Array;
  next: Uint32Array;
  /** The polygon that each corner belongs to. */
  owner: Uint32Array;
  /** With a period along x, each side ends at the nearest image of its next corner. Only `Sides` and `nodeNormals` heed that. */
  period?: number;
}

export function loopsOf(polygons: readonly ArrayLike<number>[], period?: number): Loops {
  const count = polygons.reduce((sum, polygon) => sum + polygon.length / 2, 0);
  const loops = {
    points: new Float64Array(2 * count),
    next: new Uint32Array(count),
    owner: new Uint32Array(count),
    period,
  };
  let first = 0;
  polygons.forEach((polygon, index) => {
    const end = first + polygon.length / 2;
    loops.points.set(polygon, 2 * first);
    loops.owner.fill(index, first, end);
    for (let i = first; i < end; i++) loops.next[i] = i + 1 < end ? i + 1 : first;
    first = end;
  });
  return loops;
}

export function indexSides({ points, next }: Loops): BoxIndex {
  return new BoxIndex(next.length, (a) =>
    boundsOf([points[2 * a], points[2 * a + 1], points[2 * next[a]], points[2 * next[a] + 1]]),
  );
}

/** Two sides, named by the corners that they leave, that meet at this fraction of the first. */
export type Crossing = [side: number, other: number, fraction: number];

/** The fraction of the side a → b at which the side c → d meets it. Their boxes must overlap. */
export function meetingOf(
  points: Float64Array,
  a: number,
  b: number,
  c: number,
  d: number,
): number | undefined {
  if (orientation(points, a, b, c) * orientation(points, a, b, d) > 0) return undefined;
  if (orientation(points, c, d, a) * orientation(points, c, d, b) > 0) return undefined;
  const [x, y] = [points[2 * a], points[2 * a + 1]];
  const [dx, dy] = [points[2 * b] - x, points[2 * b + 1] - y];
  const [ex, ey] = [points[2 * d] - points[2 * c], points[2 * d + 1] - points[2 * c + 1]];
  const fraction = ((points[2 * c] - x) * ey - (points[2 * c + 1] - y) * ex) / (dx * ey - dy * ex);
  return Number.isFinite(fraction)
    ? Math.max(0, Math.min(1, fraction))
    : nearestParameter(points, a, b, points[2 * c], points[2 * c + 1]);
}

/** Every meeting of two sides that are not neighbours, once for each of the two. Touching counts. */
export function* crossings(loops: Loops): Generator<Crossing> {
  const { points, next } = loops;
  const index = indexSides(loops);
  for (let a = 0; a < next.length; a++) {
    const b = next[a];
    for (const c of index.meeting(
      ...boundsOf([points[2 * a], points[2 * a + 1], points[2 * b], points[2 * b + 1]]),
    )) {
      const d = next[c];
      const fraction = c === a || c === b || d === a ? undefined : meetingOf(points, a, b, c, d);
      if (fraction !== undefined) yield [a, c, fraction];
    }
  }
}

export function describePlace({ points, next }: Loops, [side, , fraction]: Crossing): string {
  return `(${pointAlong(points, side, next[side], fraction)
    .map((value) => Number(value.toPrecision(6)))
    .join(', ')})`;
}

/** The largest values at the nodes that are nowhere above the given ones, and change by at most `slope` along each unit of length. */
export function limitedInSlope(
  given: Float64Array,
  next: ArrayLike<number>,
  lengths: Float64Array,
  slope: number,
): Float64Array {
  const values = given.slice();
  // A second round carries each limit past the first node of its loop.
  for (let k = 0, count = values.length; k < 2 * count; k++) {
    const [forth, back] = [k % count, count - 1 - (k % count)];
    values[next[forth]] = Math.min(values[next[forth]], values[forth] + slope * lengths[forth]);
    values[back] = Math.min(values[back], values[next[back]] + slope * lengths[back]);
  }
  return values;
}

/** At each node, the unit vector to the right that halves the angle between its two sides. */
export function nodeNormals({ points, next, period = 0 }: Loops): Float64Array {
  const normals = new Float64Array(points.length);
  next.forEach((b, a) => {
    const [x, y] = [
      shortestImage(points[2 * b] - points[2 * a], period),
      points[2 * b + 1] - points[2 * a + 1],
    ];
    const length = Math.sqrt(x ** 2 + y ** 2);
    for (const node of [a, b]) {
      normals[2 * node] += y / length;
      normals[2 * node + 1] -= x / length;
    }
  });
  return normals.map((component, i) => component / Math.hypot(normals[i & ~1], normals[i | 1]) || 0);
}
