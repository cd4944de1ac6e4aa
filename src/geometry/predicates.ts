// Exact signs, with y pointing up. robust-predicates takes y down, which flips the sign of its orientation.
import { incircle, orient2d } from 'robust-predicates';

// Floating-point expansions are exact unless they underflow, which takes a coordinate this small.
const TINY = 1e-50;
const DOUBTFUL = 1e-250;

// Shewchuk's bounds on the rounding error of the plain determinants. Testing them here, in functions that
// take indices and return integers, spares the common case the boxing of every coordinate.
const ORIENTATION_ERROR = 3.4e-16;
const CIRCLE_ERROR = 1.2e-15;

/** 1 when the points a, b, c run counter-clockwise, −1 when clockwise, 0 when they are collinear. */
export function orientation(points: ArrayLike<number>, a: number, b: number, c: number): number {
  const x = points[2 * c],
    y = points[2 * c + 1];
  const left = (points[2 * a] - x) * (points[2 * b + 1] - y);
  const right = (points[2 * a + 1] - y) * (points[2 * b] - x);
  if (Math.abs(left - right) > ORIENTATION_ERROR * Math.abs(left + right) + DOUBTFUL)
    return left > right ? 1 : -1;
  return Math.sign(side(points, a, b, x, y)) | 0;
}

/** Positive when (x, y) is to the left of the line from a to b, zero on it. */
export function side(points: ArrayLike<number>, a: number, b: number, x: number, y: number): number {
  const ax = points[2 * a],
    ay = points[2 * a + 1],
    bx = points[2 * b],
    by = points[2 * b + 1];
  const value = -orient2d(ax, ay, bx, by, x, y);
  if (Math.abs(value) > DOUBTFUL || !(isTiny(ax, ay) || isTiny(bx, by) || isTiny(x, y))) return value;
  const [px, py, qx, qy] = integerOffsets([ax, ay, bx, by], x, y);
  return signOf(px * qy - py * qx);
}

/** 1 when d is inside the circle through the counter-clockwise points a, b, c, −1 outside, 0 on it. */
export function inCircle(points: ArrayLike<number>, a: number, b: number, c: number, d: number): number {
  const x = points[2 * d],
    y = points[2 * d + 1];
  const ax = points[2 * a] - x,
    ay = points[2 * a + 1] - y,
    bx = points[2 * b] - x,
    by = points[2 * b + 1] - y;
  const cx = points[2 * c] - x,
    cy = points[2 * c + 1] - y;
  const liftA = ax * ax + ay * ay,
    liftB = bx * bx + by * by,
    liftC = cx * cx + cy * cy;
  const value = liftA * (bx * cy - by * cx) + liftB * (cx * ay - cy * ax) + liftC * (ax * by - ay * bx);
  // This sum of products bounds the determinant's permanent.
  const bound = CIRCLE_ERROR * (liftA * liftB + liftB * liftC + liftC * liftA) + DOUBTFUL;
  if (value < -bound) return -1;
  return value > bound ? 1 : Math.sign(exactInCircle(points, a, b, c, d)) | 0;
}

function exactInCircle(points: ArrayLike<number>, a: number, b: number, c: number, d: number): number {
  const ax = points[2 * a],
    ay = points[2 * a + 1],
    bx = points[2 * b],
    by = points[2 * b + 1];
  const cx = points[2 * c],
    cy = points[2 * c + 1],
    dx = points[2 * d],
    dy = points[2 * d + 1];
  const value = incircle(ax, ay, bx, by, cx, cy, dx, dy);
  if (Math.abs(value) > DOUBTFUL) return value;
  if (!(isTiny(ax, ay) || isTiny(bx, by) || isTiny(cx, cy) || isTiny(dx, dy))) return value;
  const [px, py, qx, qy, rx, ry] = integerOffsets([ax, ay, bx, by, cx, cy], dx, dy);
  return signOf(
    (px * px + py * py) * (qx * ry - qy * rx) +
      (qx * qx + qy * qy) * (rx * py - ry * px) +
      (rx * rx + ry * ry) * (px * qy - py * qx),
  );
}

function isTiny(x: number, y: number): boolean {
  return (x !== 0 && Math.abs(x) < TINY) || (y !== 0 && Math.abs(y) < TINY);
}

function signOf(value: bigint): number {
  return Number(value > 0n) - Number(value < 0n);
}

/** The coordinates relative to (x, y), exactly, in units of 2⁻¹⁰⁷⁴. */
function integerOffsets(coordinates: number[], x: number, y: number): bigint[] {
  const integers = Array.from(new BigUint64Array(Float64Array.of(x, y, ...coordinates).buffer), (bits) => {
    const exponent = (bits >> 52n) & 0x7ffn;
    const fraction = BigInt.asUintN(52, bits);
    const size = exponent ? (fraction | (1n << 52n)) << (exponent - 1n) : fraction;
    return bits >> 63n ? -size : size;
  });
  return integers.slice(2).map((value, i) => value - integers[i % 2]);
}

export function coincide(points: ArrayLike<number>, a: number, b: number): boolean {
  return points[2 * a] === points[2 * b] && points[2 * a + 1] === points[2 * b + 1];
}

/** Whether a comes before b in the order of x, then y. */
export function precedes(points: ArrayLike<number>, a: number, b: number): boolean {
  return (points[2 * a] - points[2 * b] || points[2 * a + 1] - points[2 * b + 1]) < 0;
}
