// Whether an edge is to be flipped: by Delaunay's test, or where triangles are stretched by the same test in their metric.
// A metric is given by its Beltrami coefficient μ, and measures a vector e as the length of e + μ·conj(e).
import { inCircleIn, orientationIn } from '../../geometry/periodic-predicates.js';
import { LONGEST_SIDE } from '../../geometry/periodicity.js';
import type { Topology } from './topology.js';

/** A flip must gain this fraction of the determinant's terms. Four points on one ellipse would otherwise flip by turns, from rounding. */
const LEAST_GAIN = 1e-6;

/** Whether the edge a → b between the triangles abc and bad should be flipped. */
export function isIllegal(
  { metrics, periodicity }: Topology,
  points: Float64Array,
  a: number,
  b: number,
  c: number,
  d: number,
): boolean {
  if (!metrics) return inCircleIn(periodicity, points, a, b, c, d) > 0;
  const x = points[2 * d],
    y = points[2 * d + 1];
  let ax = points[2 * a] - x,
    ay = points[2 * a + 1] - y,
    bx = points[2 * b] - x,
    by = points[2 * b + 1] - y,
    cx = points[2 * c] - x,
    cy = points[2 * c + 1] - y;
  const longest = periodicity ? (LONGEST_SIDE * periodicity.shortest) ** 2 : Infinity;
  // Four points that are this near as they stand need no images.
  if (periodicity && 2 * (ax * ax + ay * ay + bx * bx + by * by + cx * cx + cy * cy) > longest) {
    [ax, bx, cx] = [periodicity.nearest(ax, 0), periodicity.nearest(bx, 0), periodicity.nearest(cx, 0)];
    [ay, by, cy] = [periodicity.nearest(ay, 1), periodicity.nearest(by, 1), periodicity.nearest(cy, 1)];
    if (Math.max(cx * cx + cy * cy, (bx - ax) ** 2 + (by - ay) ** 2) > longest)
      return inCircleIn(periodicity, points, a, b, c, d) > 0;
  }
  const p = (metrics[2 * a] + metrics[2 * b] + metrics[2 * c] + metrics[2 * d]) / 4,
    q = (metrics[2 * a + 1] + metrics[2 * b + 1] + metrics[2 * c + 1] + metrics[2 * d + 1]) / 4;
  const xx = (1 + p) * (1 + p) + q * q,
    xy = 4 * q,
    yy = (1 - p) * (1 - p) + q * q;
  const first = (xx * ax * ax + xy * ax * ay + yy * ay * ay) * (bx * cy - by * cx),
    second = (xx * bx * bx + xy * bx * by + yy * by * by) * (cx * ay - cy * ax),
    third = (xx * cx * cx + xy * cx * cy + yy * cy * cy) * (ax * by - ay * bx);
  // This test is not exact, so exact ones see to it that the new triangles are upright.
  return (
    first + second + third > LEAST_GAIN * (Math.abs(first) + Math.abs(second) + Math.abs(third)) &&
    orientationIn(periodicity, points, d, b, c) > 0 &&
    orientationIn(periodicity, points, c, a, d) > 0
  );
}
