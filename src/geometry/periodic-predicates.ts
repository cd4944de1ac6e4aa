// The exact predicates on the nearest images of points in a periodic cell. Points that span half a period have no
// images that are all nearest to each other, so they make no triangle.
import type { Periodicity } from './periodicity.js';
import { inCircle, orientation } from './predicates.js';

/**
 * The widest spread of the points in a test, in periods. It is short of a half, so that rounding never decides which
 * image is nearest.
 */
const WIDEST = 0.499;

const images = new Float64Array(8);

/** Writes the images that are nearest to the first point. False if they span half a period. */
function gather(
  points: Float64Array,
  periodicity: Periodicity,
  a: number,
  b: number,
  c: number,
  d: number,
): boolean {
  for (let k = 0; k < 2; k++) {
    const first = points[2 * a + k],
      length = periodicity.lengths[k],
      inverse = periodicity.inverses[k];
    const second = points[2 * b + k] - length * Math.round((points[2 * b + k] - first) * inverse),
      third = points[2 * c + k] - length * Math.round((points[2 * c + k] - first) * inverse),
      fourth = points[2 * d + k] - length * Math.round((points[2 * d + k] - first) * inverse);
    if ((Math.max(first, second, third, fourth) - Math.min(first, second, third, fourth)) * inverse > WIDEST)
      return false;
    images[k] = first;
    images[2 + k] = second;
    images[4 + k] = third;
    images[6 + k] = fourth;
  }
  return true;
}

/** Whether a point is within a quarter of a period of another, as it stands. Points that are all so near one need no images. */
function isBeside(points: Float64Array, a: number, b: number, { inverses }: Periodicity): boolean {
  return (
    Math.abs(points[2 * b] - points[2 * a]) * inverses[0] +
      Math.abs(points[2 * b + 1] - points[2 * a + 1]) * inverses[1] <
    WIDEST / 2
  );
}

/** The first half-edges of the triangles that may need images of their corners. Few do. */
export function trianglesOnSeam(
  points: Float64Array,
  triangles: Uint32Array,
  { inverses }: Periodicity,
): number[] {
  const overWidth = inverses[0],
    overHeight = inverses[1];
  const found: number[] = [];
  for (let e = 0; e < triangles.length; e += 3) {
    const a = 2 * triangles[e],
      b = 2 * triangles[e + 1],
      c = 2 * triangles[e + 2];
    const alongX = Math.abs(points[b] - points[a]) + Math.abs(points[c] - points[a]),
      alongY = Math.abs(points[b + 1] - points[a + 1]) + Math.abs(points[c + 1] - points[a + 1]);
    if (!(alongX * overWidth + alongY * overHeight < WIDEST)) found.push(e);
  }
  return found;
}

/** Whether every triangle spans less than half a period. */
export function spanUnderHalf(
  points: Float64Array,
  triangles: Uint32Array,
  periodicity: Periodicity,
): boolean {
  return trianglesOnSeam(points, triangles, periodicity).every((e) =>
    gather(points, periodicity, triangles[e], triangles[e + 1], triangles[e + 2], triangles[e + 2]),
  );
}

/** The result of `orientation` with any period, or −1 for points that make no triangle. */
export function orientationIn(
  periodicity: Periodicity | undefined,
  points: Float64Array,
  a: number,
  b: number,
  c: number,
): number {
  if (!periodicity || (isBeside(points, a, b, periodicity) && isBeside(points, a, c, periodicity)))
    return orientation(points, a, b, c);
  return gather(points, periodicity, a, b, c, c) ? orientation(images, 0, 1, 2) : -1;
}

/** The result of `inCircle` with any period, or −1 where a flip would make an edge too long. */
export function inCircleIn(
  periodicity: Periodicity | undefined,
  points: Float64Array,
  a: number,
  b: number,
  c: number,
  d: number,
): number {
  if (!periodicity) return inCircle(points, a, b, c, d);
  return gather(points, periodicity, a, b, c, d) ? inCircle(images, 0, 1, 2, 3) : -1;
}
