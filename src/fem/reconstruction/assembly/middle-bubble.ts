// Cubic ω from values and gradients at the vertices. These fix a cubic on each edge, and nine of a triangle's ten
// coefficients. The tenth is fitted to the three vertices that face the triangle, and what that fit leaves over
// estimates the quartic terms, which are the interpolation error.
//
// The velocity feels a triangle's mean most. Of the quartic terms, it is mostly r⁴ that changes the mean. Its error is
// P², with P the power of a point in the circumcircle. So P² is fitted too, and the tenth coefficient takes on its mean.
// Facing vertices that are near the circle cannot see P², so that fit is pooled over all triangles that share a corner.
// Lengths and circles are those of the mesh's metric. The first pass takes two triangles at a time, one in each lane.
import {
  add,
  complex,
  get,
  getReal,
  highs,
  im,
  larger,
  lows,
  mul,
  put,
  putReal,
  re,
  scale,
  smaller,
  sub,
  within,
} from '../../../wasm/assembly/complex';
import { BUBBLES, cornerAfter } from '../../../summation/fmm/assembly/cubic-leaf';
import { TABLES } from '../../../summation/fmm/assembly/plan';
import { HermiteMesh, triangleOf } from './hermite-mesh';
import { areaFactorOf, sheared } from './metric';

/** On equilateral triangles, a quartic's misfit at the facing vertices is this many times its interpolation error. */
const MISFIT_PER_ERROR = 32.0;
/** Keeps the tenth coefficient at the value that suits quadratics where the neighbours say nothing of it. Regular ones give a weight of 20. */
const RIDGE = 0.05;
/** This ridge likewise keeps P² at zero. Regular neighbours give it a weight near 1. */
const POWER_RIDGE = 0.02;

/** A corner of the triangles in hand. */
@unmanaged
class Corner {
  /** The corner's place, relative to the first corner. */
  x: v128;
  y: v128;
  value: v128;
  /** The squared length of the side that starts here, divided by the longest side's, and that side's bubbles. */
  squared: v128;
  nearStart: v128;
  nearEnd: v128;
  /** The vertex that faces that side, with its value and its bubbles toward the side's start and end. */
  facingX: v128;
  facingY: v128;
  facingValue: v128;
  towardStart: v128;
  towardEnd: v128;
}

/** Weighted sums of products of the middle bubble (b), of P² (p) and of the data (d). */
@unmanaged
class NormalEquations {
  bb: v128;
  bp: v128;
  pp: v128;
  bd: v128;
  pd: v128;
  dd: v128;
}

function cornerAt(scratch: usize, index: i32): Corner {
  return changetype<Corner>(scratch + TABLES + usize(index) * offsetof<Corner>());
}

function sumOf(a: v128, x: v128, b: v128, y: v128, c: v128, z: v128): v128 {
  return add(add(mul(a, x), mul(b, y)), mul(c, z));
}

function crossOf(ax: v128, ay: v128, bx: v128, by: v128): v128 {
  return sub(mul(ax, by), mul(ay, bx));
}

function squareOf(x: v128, y: v128): v128 {
  return add(mul(x, x), mul(y, y));
}

/** Compares the triangle's cubic, continued across its side from a to b, with the value at the facing vertex d and the two Bézier ordinates next to it. */
function addNeighbor(
  sums: NormalEquations,
  a: Corner,
  b: Corner,
  c: Corner,
  abc: v128,
  overArea: v128,
  overLongest: v128,
  overRange: v128,
): void {
  const one = f64x2.splat(1),
    third = f64x2.splat(1.0 / 3);
  const toAX = sub(a.x, a.facingX),
    toAY = sub(a.y, a.facingY),
    toBX = sub(b.x, a.facingX),
    toBY = sub(b.y, a.facingY);
  const squaredA = mul(squareOf(toAX, toAY), overLongest),
    squaredB = mul(squareOf(toBX, toBY), overLongest);
  let lb = mul(crossOf(sub(c.x, a.facingX), sub(c.y, a.facingY), toAX, toAY), overArea),
    lc = mul(crossOf(toAX, toAY, toBX, toBY), overArea),
    la = sub(sub(one, lb), lc);
  const stretch = mul(sumOf(la, la, lb, lb, lc, lc), third);
  // A side with no neighbour has NaN for its facing vertex.
  const counts = f64x2.lt(stretch, f64x2.splat(1e12));
  la = v128.and(la, counts);
  lb = v128.and(lb, counts);
  lc = v128.and(lc, counts);
  // A quartic's misfit grows as |da|²·|db|², and continuing a sliver's cubic magnifies its error by the stretch.
  const growth = mul(squaredA, squaredB);
  const weight = v128.and(
    f64x2.div(one, add(mul(growth, growth), mul(mul(stretch, stretch), stretch))),
    counts,
  );

  // De Casteljau's steps to d
  const aa = add(mul(lb, a.nearStart), mul(lc, c.nearEnd)),
    ab = sumOf(la, a.nearStart, lb, a.nearEnd, lc, abc),
    bb = add(mul(la, a.nearEnd), mul(lc, b.nearStart));
  const ac = sumOf(la, c.nearEnd, lb, abc, lc, c.nearStart),
    bc = sumOf(la, abc, lb, b.nearStart, lc, b.nearEnd),
    cc = add(mul(la, c.nearStart), mul(lb, b.nearEnd));
  const nearA = sumOf(la, aa, lb, ab, lc, ac),
    nearB = sumOf(la, ab, lb, bb, lc, bc),
    nearC = sumOf(la, ac, lb, bc, lc, cc);
  const offPlane = sub(
    sub(a.facingValue, a.value),
    add(mul(lb, sub(b.value, a.value)), mul(lc, sub(c.value, a.value))),
  );
  const twoThirds = mul(add(offPlane, offPlane), third);
  const data0 = mul(sub(offPlane, sumOf(la, nearA, lb, nearB, lc, nearC)), overRange),
    dataA = mul(sub(add(twoThirds, a.towardStart), nearA), overRange),
    dataB = mul(sub(add(twoThirds, a.towardEnd), nearB), overRange);
  const twice = add(lc, lc);
  const bubbleA = mul(lb, twice),
    bubbleB = mul(la, twice),
    bubble0 = mul(scale(la, 3), bubbleA);
  const minusPower = sumOf(a.squared, mul(la, lb), b.squared, mul(lb, lc), c.squared, mul(lc, la));
  const aThird = mul(minusPower, third);
  const power0 = mul(minusPower, minusPower),
    powerA = v128.and(mul(aThird, add(minusPower, add(squaredA, squaredA))), counts),
    powerB = v128.and(mul(aThird, add(minusPower, add(squaredB, squaredB))), counts);
  sums.bb = add(sums.bb, mul(weight, sumOf(bubble0, bubble0, bubbleA, bubbleA, bubbleB, bubbleB)));
  sums.bp = add(sums.bp, mul(weight, sumOf(bubble0, power0, bubbleA, powerA, bubbleB, powerB)));
  sums.pp = add(sums.pp, mul(weight, sumOf(power0, power0, powerA, powerA, powerB, powerB)));
  sums.bd = add(sums.bd, mul(weight, sumOf(bubble0, data0, bubbleA, dataA, bubbleB, dataB)));
  sums.pd = add(sums.pd, mul(weight, sumOf(power0, data0, powerA, dataA, powerB, dataB)));
  sums.dd = add(sums.dd, mul(weight, sumOf(data0, data0, dataA, dataA, dataB, dataB)));
}

/** What a triangle keeps between the passes. */
@unmanaged
export class OwnFit {
  /** The right and left side of the normal equation for the coefficient of P². */
  equation: v128;
  /** The change of the tenth coefficient without P², its gain from a unit of P², and its limit. */
  change: f64;
  gain: f64;
  limit: f64;
  /** A number in proportion to the circulation that its error misplaces. */
  misplaced: f64;
}

export function ownFitOf(mesh: HermiteMesh, triangle: i32): OwnFit {
  return changetype<OwnFit>(mesh.ownFits + usize(triangle) * offsetof<OwnFit>());
}

/** Fills one lane of the corners, and returns the triangle's range and its number of neighbours. */
function fillLane(mesh: HermiteMesh, triangle: i32, metric: v128, lane: usize): v128 {
  const origin = mesh.point(mesh.corner(3 * triangle));
  let range = 0.0,
    neighbors = 0;
  for (let edge = 3 * triangle, end = edge + 3; edge < end; edge++, lane += offsetof<Corner>()) {
    const vertex = mesh.corner(edge);
    const toStart = mesh.offset(origin, vertex);
    const place = mesh.starMetrics ? sheared(toStart, metric) : toStart;
    store<f64>(lane, re(place), offsetof<Corner>('x'));
    store<f64>(lane, im(place), offsetof<Corner>('y'));
    store<f64>(lane, mesh.value(vertex), offsetof<Corner>('value'));
    store<f64>(lane, getReal(mesh.bubbles, 2 * edge + triangle), offsetof<Corner>('nearStart'));
    store<f64>(lane, getReal(mesh.bubbles, 2 * edge + triangle + 1), offsetof<Corner>('nearEnd'));
    range = larger(range, getReal(mesh.ranges, vertex));
    const twin = mesh.twin(edge);
    const across = twin < 0 ? edge : twin;
    const other = triangleOf(across),
      side = across - 3 * other;
    const following = 3 * other + cornerAfter(side),
      last = 3 * other + cornerAfter(cornerAfter(side));
    const facing = mesh.corner(last);
    const toFacing = add(toStart, mesh.side(vertex, facing));
    const facingPlace = mesh.starMetrics ? sheared(toFacing, metric) : toFacing;
    store<f64>(lane, twin < 0 ? NaN : re(facingPlace), offsetof<Corner>('facingX'));
    store<f64>(lane, im(facingPlace), offsetof<Corner>('facingY'));
    store<f64>(lane, mesh.value(facing), offsetof<Corner>('facingValue'));
    store<f64>(lane, getReal(mesh.bubbles, 2 * following + other + 1), offsetof<Corner>('towardStart'));
    store<f64>(lane, getReal(mesh.bubbles, 2 * last + other), offsetof<Corner>('towardEnd'));
    neighbors += i32(twin >= 0);
  }
  return complex(range, f64(max(neighbors, 1)));
}

function putBoth(first: usize, second: usize, lanes: v128): void {
  store<f64>(first, re(lanes));
  store<f64>(second, im(lanes));
}

/** The first pass: fits the middle bubbles of two triangles, which may be the same, and sets their errors. */
export function fitMiddles(mesh: HermiteMesh, first: i32, second: i32, scratch: usize): void {
  const firstMetric = mesh.metricOf(first),
    secondMetric = mesh.metricOf(second);
  const ofFirst = fillLane(mesh, first, firstMetric, scratch + TABLES),
    ofSecond = fillLane(mesh, second, secondMetric, scratch + TABLES + 8);
  const range = lows(ofFirst, ofSecond);
  const a = cornerAt(scratch, 0),
    b = cornerAt(scratch, 1),
    c = cornerAt(scratch, 2);
  const one = f64x2.splat(1);
  const ab = squareOf(b.x, b.y),
    bc = squareOf(sub(c.x, b.x), sub(c.y, b.y)),
    ca = squareOf(c.x, c.y);
  const unscaled = f64x2.pmax(ab, f64x2.pmax(bc, ca));
  const overLongest = f64x2.div(one, unscaled),
    overRange = f64x2.div(one, range),
    overArea = f64x2.div(one, crossOf(b.x, b.y, c.x, c.y));
  const p = (a.squared = mul(ab, overLongest)),
    q = (b.squared = mul(bc, overLongest)),
    r = (c.squared = mul(ca, overLongest));
  const middle = complex(
    getReal(mesh.bubbles, BUBBLES * first + 6),
    getReal(mesh.bubbles, BUBBLES * second + 6),
  );
  const sums = changetype<NormalEquations>(cornerAt(scratch, 3));
  sums.bb = f64x2.splat(RIDGE);
  sums.pp = sums.bp = sums.bd = sums.pd = sums.dd = f64x2.splat(0);
  addNeighbor(sums, a, b, c, middle, overArea, overLongest, overRange);
  addNeighbor(sums, b, c, a, middle, overArea, overLongest, overRange);
  addNeighbor(sums, c, a, b, middle, overArea, overLongest, overRange);

  const longest = mesh.starMetrics
    ? f64x2.div(unscaled, complex(areaFactorOf(firstMetric), areaFactorOf(secondMetric)))
    : unscaled;
  const isFit = v128.and(f64x2.gt(range, f64x2.splat(1e-290)), f64x2.gt(longest, f64x2.splat(1e-150)));
  const overBB = f64x2.div(one, sums.bb);
  const ofData = mul(sums.bd, overBB),
    ofPower = mul(sums.bp, overBB);
  // Large triangles see a quartic best, and weigh most. A weight that grew faster than the area would let a far one mislead.
  const right = v128.and(f64x2.div(mul(sub(sums.pd, mul(sums.bp, ofData)), range), longest), isFit),
    left = v128.and(mul(add(sub(sums.pp, mul(sums.bp, ofPower)), f64x2.splat(POWER_RIDGE)), longest), isFit);
  ownFitOf(mesh, first).equation = lows(right, left);
  ownFitOf(mesh, second).equation = highs(right, left);
  // The mean of P² is this sum over 90, and that of the middle bubble a tenth.
  const mean = scale(sumOf(p, add(p, q), q, add(q, r), r, add(r, p)), 1.0 / 9);
  const change = v128.and(mul(ofData, range), isFit),
    gain = v128.and(mul(sub(mean, ofPower), mul(longest, longest)), isFit);
  const residual = f64x2.pmax(f64x2.splat(0), sub(sums.dd, mul(sums.bd, ofData)));
  const misfit = v128.and(mul(range, f64x2.sqrt(f64x2.div(residual, highs(ofFirst, ofSecond)))), isFit);
  const limit = f64x2.pmax(largestOf(a), f64x2.pmax(largestOf(b), largestOf(c)));
  const ofA = changetype<usize>(ownFitOf(mesh, first)),
    ofB = changetype<usize>(ownFitOf(mesh, second));
  putBoth(ofA + offsetof<OwnFit>('change'), ofB + offsetof<OwnFit>('change'), change);
  putBoth(ofA + offsetof<OwnFit>('gain'), ofB + offsetof<OwnFit>('gain'), gain);
  putBoth(ofA + offsetof<OwnFit>('limit'), ofB + offsetof<OwnFit>('limit'), limit);
  putBoth(ofA + offsetof<OwnFit>('misplaced'), ofB + offsetof<OwnFit>('misplaced'), mul(misfit, longest));
  putBoth(
    mesh.errors + usize(8 * first),
    mesh.errors + usize(8 * second),
    scale(misfit, 1 / MISFIT_PER_ERROR),
  );
}

function largestOf(corner: Corner): v128 {
  return f64x2.pmax(f64x2.abs(corner.nearStart), f64x2.abs(corner.nearEnd));
}

/** The second pass: adds up the equations for P² round a vertex. */
export function poolEquations(mesh: HermiteMesh, vertex: i32): void {
  let sum = f64x2.splat(0);
  for (let n = mesh.starStart(vertex), end = mesh.starStart(vertex + 1); n < end; n++)
    sum = add(sum, ownFitOf(mesh, triangleOf(mesh.starEdge(n))).equation);
  put(mesh.pooled, vertex, sum);
}

/** The last pass: solves for P², and returns the change of the middle bubble. */
export function pooledChange(mesh: HermiteMesh, triangle: i32): f64 {
  const ownFit = ownFitOf(mesh, triangle);
  let equation = get(mesh.pooled, mesh.corner(3 * triangle));
  equation = add(
    equation,
    add(get(mesh.pooled, mesh.corner(3 * triangle + 1)), get(mesh.pooled, mesh.corner(3 * triangle + 2))),
  );
  const quartic = im(equation) > 0 ? re(equation) / im(equation) : 0;
  return ownFit.change + quartic * ownFit.gain;
}

/** The quartic terms that only this change has seen count in the error too, with twice their mean. */
export function changeMiddle(mesh: HermiteMesh, triangle: i32, change: f64): void {
  const ownFit = ownFitOf(mesh, triangle);
  const middle = BUBBLES * triangle + 6;
  putReal(mesh.bubbles, middle, getReal(mesh.bubbles, middle) + within(change, ownFit.limit));
  const quarticMean = smaller(ownFit.limit, abs(change - ownFit.change)) / 10;
  putReal(mesh.errors, triangle, larger(getReal(mesh.errors, triangle), 2 * quarticMean));
}
