// The cubic on each edge, from the values and gradients at its ends, with the limits that jumps and lost filaments need.
import {
  add,
  complex,
  dot,
  get,
  getReal,
  highs,
  im,
  larger,
  lows,
  mul,
  norm,
  put,
  putReal,
  re,
  scale,
  sub,
  swap,
} from '../../../wasm/assembly/complex';
import { BUBBLES, cornerAfter } from '../../../summation/fmm/assembly/cubic-leaf';
import { HermiteMesh, previous } from './hermite-mesh';

/** A tangent that rises by up to this many times the edge's change keeps the cubic monotone. */
const MONOTONE_RISE = 3.0;
/** Across a peak, one end may be this many times as curved as the other, and rise by this many times its vertex's range. */
const CURVATURE_RATIO = 3.0;
const LARGEST_RISE = 2.0;
/** The limiter allows this fraction of the range. Smooth data never needs more, so the limiter costs no order, and a jump overshoots by 4% of itself. */
const SLACK = 0.25;
/** A gradient that is this many times the slopes to the neighbours belongs to a filament that the mesh has lost. */
const STEEPEST = 8.0;

/** Sets the vertex's range, and shortens a gradient that its neighbours do not bear out. Stretching would make it grow without end. */
export function limitGradient(mesh: HermiteMesh, vertex: i32): void {
  const here = mesh.point(vertex),
    gradient = mesh.gradient(vertex);
  const value = mesh.value(vertex);
  let range = 0.0,
    slopes = 0.0,
    tangents = 0.0;
  for (let n = mesh.starStart(vertex), end = mesh.starStart(vertex + 1); n < end; n++) {
    const other = mesh.end(n);
    const side = mesh.offset(here, other);
    const change = abs(mesh.value(other) - value);
    const overLength = 1 / (norm(side) + 1e-150);
    range = larger(range, larger(change, abs(mesh.value(mesh.corner(previous(mesh.starEdge(n)))) - value)));
    slopes += change * overLength;
    tangents += abs(dot(gradient, side)) * overLength;
  }
  putReal(mesh.ranges, vertex, range);
  if (tangents < STEEPEST * slopes) return;
  const factor = slopes > 0 ? (STEEPEST * slopes) / tangents : 0;
  putReal(mesh.gradientX, vertex, factor * getReal(mesh.gradientX, vertex));
  putReal(mesh.gradientY, vertex, factor * getReal(mesh.gradientY, vertex));
}

function clamped(values: v128, lowest: v128, highest: v128): v128 {
  return f64x2.pmin(highest, f64x2.pmax(lowest, values));
}

/**
 * The bubbles next to a and to b, one in each lane. A tangent may rise as far as keeps the cubic monotone, or as
 * the curvature at the other end bears out. A rise far past that tells of a jump beside the vertex, and counts less.
 */
function bubblesOn(mesh: HermiteMesh, a: i32, b: i32): v128 {
  const side = mesh.side(a, b);
  const change = f64x2.splat(mesh.value(b) - mesh.value(a));
  const range = atBoth(mesh.ranges, a, b);
  const rise = add(
    mul(atBoth(mesh.gradientX, a, b), lows(side, side)),
    mul(atBoth(mesh.gradientY, a, b), highs(side, side)),
  );
  const slack = scale(range, SLACK),
    bend = sub(rise, change);
  const monotone = scale(change, MONOTONE_RISE),
    steepest = scale(range, LARGEST_RISE);
  const curved = clamped(sub(change, scale(swap(bend), CURVATURE_RATIO)), f64x2.neg(steepest), steepest);
  const zero = f64x2.splat(0);
  const allowed = clamped(
    rise,
    f64x2.pmin(f64x2.pmin(zero, monotone), curved),
    f64x2.pmax(f64x2.pmax(zero, monotone), curved),
  );
  const excess = sub(rise, allowed);
  const isFree = v128.or(f64x2.le(f64x2.abs(bend), slack), f64x2.le(f64x2.abs(excess), slack));
  const limited = sub(add(allowed, mul(f64x2.div(slack, excess), slack)), change);
  return mul(v128.bitselect(bend, limited, isFree), complex(1.0 / 3, -1.0 / 3));
}

function atBoth(array: usize, a: i32, b: i32): v128 {
  return complex(getReal(array, a), getReal(array, b));
}

/** The middle bubble that makes a triangle's cubic exact for quadratics. */
function quadraticMiddleOf(bubbles: usize): f64 {
  const sum = add(add(get(bubbles, 0), get(bubbles, 1)), get(bubbles, 2));
  return (re(sum) + im(sum)) / 4;
}

/** Sets the bubbles of a triangle's sides, and the middle one that suits quadratics. With `keepsFit`, that keeps what a fit had added to it. */
export function setEdgeBubbles(mesh: HermiteMesh, triangle: i32, keepsFit: bool): void {
  const bubbles = mesh.bubbles + usize(triangle) * (8 * BUBBLES);
  const fitted = keepsFit ? getReal(bubbles, 6) - quadraticMiddleOf(bubbles) : 0;
  let side = 0,
    start = mesh.corner(3 * triangle);
  do {
    const end = mesh.corner(3 * triangle + cornerAfter(side));
    put(bubbles, side, bubblesOn(mesh, start, end));
    start = end;
  } while (++side < 3);
  putReal(bubbles, 6, quadraticMiddleOf(bubbles) + fitted);
}
