// A polygon is a flat array of its corners, without the first repeated at the end. With a period along x, its sides are short, and
// the last one ends at the nearest image of the first corner. So it may close across the period.

/** The shortest image of a difference along x. A period of 0 is none. */
export const shortestImage = (difference: number, period: number): number =>
  period ? difference - period * Math.round(difference / period) : difference;

/** The corners, and then the end of the last side. */
export function closedPolygon(points: ArrayLike<number>, period = 0): Float64Array {
  const closed = new Float64Array(points.length + 2);
  closed.set(points);
  const turns = period && Math.round((points[points.length - 2] - points[0]) / period);
  closed.set([turns ? points[0] + turns * period : points[0], points[1]], points.length);
  return closed;
}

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
export function sideLengths(points: ArrayLike<number>, period = 0): Float64Array {
  const lengths = new Float64Array(points.length / 2);
  const closed = closedPolygon(points, period);
  for (let i = 0; i < lengths.length; i++) lengths[i] = distance(closed, i, i + 1);
  return lengths;
}

/** The angle by which the outline turns counter-clockwise at each corner. */
export function turningAngles(points: ArrayLike<number>, period = 0): Float64Array {
  const turns = new Float64Array(points.length / 2);
  for (let i = 0; i < points.length; i += 2) {
    const before = (i + points.length - 2) % points.length;
    const after = (i + 2) % points.length;
    const ax = shortestImage(points[i] - points[before], period),
      ay = points[i + 1] - points[before + 1];
    const bx = shortestImage(points[after] - points[i], period),
      by = points[after + 1] - points[i + 1];
    turns[i / 2] = Math.atan2(ax * by - ay * bx, ax * bx + ay * by);
  }
  return turns;
}

export function perimeterOf(points: ArrayLike<number>, period = 0): number {
  return sideLengths(points, period).reduce((sum, length) => sum + length, 0);
}

export function reversed(points: ArrayLike<number>): Float64Array {
  return Float64Array.from(points, (_, i) => points[points.length - 2 - i + 2 * (i % 2)]);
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

export function distanceToSide(
  points: ArrayLike<number>,
  a: number,
  b: number,
  x: number,
  y: number,
): number {
  const [footX, footY] = pointAlong(points, a, b, nearestParameter(points, a, b, x, y));
  return Math.hypot(footX - x, footY - y);
}

/** The same polygon, with each side cut into equal parts of at most this length. */
export function subdividedPolygon(points: ArrayLike<number>, longest: number, period = 0): Float64Array {
  return subdividedPath(closedPolygon(points, period), longest);
}

/** The same for a path, whose last point is left out. */
export function subdividedPath(points: ArrayLike<number>, longest: number): Float64Array {
  const cut: number[] = [];
  for (let i = 0; 2 * i + 2 < points.length; i++) {
    const parts = Math.ceil(distance(points, i, i + 1) / longest - 1e-9);
    for (let k = 0; k < parts || k === 0; k++)
      cut.push(...pointAlong(points, i, i + 1, k === 0 ? 0 : k / parts));
  }
  return new Float64Array(cut);
}

/** The area of a counter-clockwise polygon, its centroid from a point, and its polar moment ∫r² dA about that point. */
export function areaMomentsOf(
  points: ArrayLike<number>,
  [originX, originY]: readonly number[],
): { area: number; centroid: [x: number, y: number]; polarMoment: number } {
  let [area, x, y, polarMoment] = [0, 0, 0, 0];
  for (let i = 0; i < points.length; i += 2) {
    const after = (i + 2) % points.length;
    const ax = points[i] - originX,
      ay = points[i + 1] - originY;
    const bx = points[after] - originX,
      by = points[after + 1] - originY;
    const part = (ax * by - ay * bx) / 2;
    area += part;
    x += (part * (ax + bx)) / 3;
    y += (part * (ay + by)) / 3;
    polarMoment += (part * (ax * ax + ax * bx + bx * bx + ay * ay + ay * by + by * by)) / 6;
  }
  return { area, centroid: [x / area, y / area], polarMoment };
}

/** The greatest distance of the corners from a point. */
export function farthestFrom(points: ArrayLike<number>, center: ArrayLike<number>): number {
  let farthest = 0;
  for (let i = 0; i < points.length; i += 2)
    farthest = Math.max(farthest, Math.hypot(points[i] - center[0], points[i + 1] - center[1]));
  return farthest;
}

export function centroidOfPolygon(points: ArrayLike<number>): [x: number, y: number] {
  const { centroid } = areaMomentsOf(points, [points[0], points[1]]);
  return [points[0] + centroid[0], points[1] + centroid[1]];
}
