// A polygon is a flat array of its corners, without the first repeated at the end.
import { checkPoints } from '../numerics/checks.js';
import { boundsOf } from './bounds.js';
import { BoxIndex } from './box-index.js';
import { orientation } from './predicates.js';

/** Positive when the corners run counter-clockwise. */
export function polygonArea(points: ArrayLike<number>): number {
  let twice = 0;
  for (let i = 2; i + 2 < points.length; i += 2) {
    twice +=
      (points[i] - points[0]) * (points[i + 3] - points[1]) -
      (points[i + 1] - points[1]) * (points[i + 2] - points[0]);
  }
  return twice / 2;
}

export function distance(points: ArrayLike<number>, a: number, b: number): number {
  return Math.sqrt((points[2 * a] - points[2 * b]) ** 2 + (points[2 * a + 1] - points[2 * b + 1]) ** 2);
}

/** The length of the side that leaves each corner. */
export function sideLengths(points: ArrayLike<number>): Float64Array {
  const lengths = new Float64Array(points.length / 2);
  for (let i = 0; i < lengths.length; i++) lengths[i] = distance(points, i, (i + 1) % lengths.length);
  return lengths;
}

/** The angle by which the outline turns counter-clockwise at each corner. */
export function turningAngles(points: ArrayLike<number>): Float64Array {
  const count = points.length / 2;
  const sideFrom = (a: number): number[] =>
    [0, 1].map((k) => points[2 * ((a + 1) % count) + k] - points[2 * a + k]);
  return new Float64Array(count).map((_, corner) => {
    const [[ax, ay], [bx, by]] = [sideFrom((corner + count - 1) % count), sideFrom(corner)];
    return Math.atan2(ax * by - ay * bx, ax * bx + ay * by);
  });
}

export function perimeterOf(points: ArrayLike<number>): number {
  return sideLengths(points).reduce((sum, length) => sum + length, 0);
}

export function reversed(points: ArrayLike<number>): Float64Array {
  return Float64Array.from(points, (_, i) => points[points.length - 2 - i + 2 * (i % 2)]);
}

/** Several polygons in one array, with the corner that follows each. */
export interface Loops {
  points: Float64Array;
  next: Uint32Array;
  /** The polygon that each corner belongs to. */
  owner: Uint32Array;
}

export function loopsOf(polygons: readonly ArrayLike<number>[]): Loops {
  const count = polygons.reduce((sum, polygon) => sum + polygon.length / 2, 0);
  const loops = {
    points: new Float64Array(2 * count),
    next: new Uint32Array(count),
    owner: new Uint32Array(count),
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

/** How far along the side a → b the point nearest to (x, y) lies, from 0 to 1. */
export function nearestParameter(
  points: ArrayLike<number>,
  a: number,
  b: number,
  x: number,
  y: number,
): number {
  const dx = points[2 * b] - points[2 * a],
    dy = points[2 * b + 1] - points[2 * a + 1];
  return Math.max(
    0,
    Math.min(1, ((x - points[2 * a]) * dx + (y - points[2 * a + 1]) * dy) / (dx * dx + dy * dy) || 0),
  );
}

export function pointAlong(
  points: ArrayLike<number>,
  a: number,
  b: number,
  fraction: number,
): [x: number, y: number] {
  return [
    points[2 * a] + fraction * (points[2 * b] - points[2 * a]),
    points[2 * a + 1] + fraction * (points[2 * b + 1] - points[2 * a + 1]),
  ];
}

/** Two sides, named by the corners that they leave, that meet at this fraction of the first. */
export type Crossing = [side: number, other: number, fraction: number];

/** Every meeting of two sides that are not neighbours, once for each of the two. Touching counts. */
export function* crossings(loops: Loops): Generator<Crossing> {
  const { points, next } = loops;
  const index = indexSides(loops);
  for (let a = 0; a < next.length; a++) {
    const b = next[a];
    const [x, y, dx, dy] = [
      points[2 * a],
      points[2 * a + 1],
      points[2 * b] - points[2 * a],
      points[2 * b + 1] - points[2 * a + 1],
    ];
    for (const c of index.meeting(...boundsOf([x, y, points[2 * b], points[2 * b + 1]]))) {
      const d = next[c];
      if (c === a || c === b || d === a) continue;
      if (orientation(points, a, b, c) * orientation(points, a, b, d) > 0) continue;
      if (orientation(points, c, d, a) * orientation(points, c, d, b) > 0) continue;
      const [ex, ey] = [points[2 * d] - points[2 * c], points[2 * d + 1] - points[2 * c + 1]];
      const fraction = ((points[2 * c] - x) * ey - (points[2 * c + 1] - y) * ex) / (dx * ey - dy * ex);
      yield [
        a,
        c,
        Number.isFinite(fraction)
          ? Math.max(0, Math.min(1, fraction))
          : nearestParameter(points, a, b, points[2 * c], points[2 * c + 1]),
      ];
    }
  }
}

export function describePlace({ points, next }: Loops, [side, , fraction]: Crossing): string {
  return `(${pointAlong(points, side, next[side], fraction)
    .map((value) => Number(value.toPrecision(6)))
    .join(', ')})`;
}

/** A counter-clockwise copy of a simple polygon, without repeated corners. Anything else is refused. */
export function readPolygon(name: string, given: ArrayLike<number>): Float64Array {
  const count = checkPoints(name, given);
  const closing = 1e-14 * perimeterOf(given);
  // A last corner that repeats the first up to rounding, as sin 2π does, is a repeat too.
  const isNew = (i: number): boolean =>
    (i === 0 || distance(given, i, i - 1) > 0) && (i < count - 1 || distance(given, i, 0) > closing);
  const kept = Array.from({ length: count }, (_, i) => i).filter(isNew);
  const points = Float64Array.from(kept.flatMap((i) => [given[2 * i], given[2 * i + 1]]));
  if (kept.length < 3)
    throw new RangeError(`${name} needs at least 3 different corners, but has ${kept.length}.`);
  const loops = loopsOf([points]);
  for (const crossing of crossings(loops)) {
    throw new RangeError(
      `${name} crosses itself at ${describePlace(loops, crossing)}, where the sides that leave corners ${kept[crossing[0]]} and ${kept[crossing[1]]} meet.`,
    );
  }
  const area = polygonArea(points);
  if (area === 0) throw new RangeError(`${name} encloses no area: its corners are collinear.`);
  return area > 0 ? points : reversed(points);
}

/** The same polygon, with each side cut into equal parts of at most this length. */
export function subdividedPolygon(points: ArrayLike<number>, longest: number): Float64Array {
  const cut: number[] = [];
  sideLengths(points).forEach((length, i, { length: count }) => {
    for (let k = 0, parts = Math.ceil(length / longest - 1e-9); k < parts || k === 0; k++)
      cut.push(...pointAlong(points, i, (i + 1) % count, k && k / parts));
  });
  return new Float64Array(cut);
}

/** At each node, the unit vector to the right that halves the angle between its two sides. */
export function nodeNormals({ points, next }: Loops): Float64Array {
  const normals = new Float64Array(points.length);
  next.forEach((b, a) => {
    const length = distance(points, a, b);
    for (const node of [a, b]) {
      normals[2 * node] += (points[2 * b + 1] - points[2 * a + 1]) / length;
      normals[2 * node + 1] -= (points[2 * b] - points[2 * a]) / length;
    }
  });
  return normals.map((component, i) => component / Math.hypot(normals[i & ~1], normals[i | 1]) || 0);
}
