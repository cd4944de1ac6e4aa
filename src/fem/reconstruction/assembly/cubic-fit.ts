// The gradient of ω at a vertex, from a cubic fitted by weighted least squares to two rings of neighbours.
import {
  add,
  complex,
  get,
  getIndex,
  getReal,
  highs,
  im,
  lows,
  mul,
  nearestImage,
  norm,
  normSquared,
  put,
  putIndex,
  re,
  scale,
  sub,
  swap,
} from '../../../wasm/assembly/complex';
import { solveNormalEquations } from '../../../wasm/assembly/normal-equations';
import { TABLES } from '../../../summation/fmm/assembly/plan';

@unmanaged
export class Fit {
  /** The period and its inverse, as in a `HermiteMesh`. */
  period: v128;
  overPeriod: v128;
  points: usize;
  values: usize;
  /** The neighbours of vertex v are neighbors[starts[v]] up to neighbors[starts[v + 1]]. */
  starts: usize;
  neighbors: usize;
  /** Two numbers a vertex. */
  gradients: usize;
  /** The fraction of the variation's weighted square that the cubic leaves unexplained. */
  misfits: usize;
}

/** The neighbours of a vertex with more than this many are mostly far away, and are left out of the second ring. */
const HUB_DEGREE = 20;
/** The scratch tables hold this many vertices, over three times the 19 of two regular rings. */
const LARGEST_STENCIL = 64;
/** Added to the squared distances, in units of the spacing, so that no one neighbour rules the fit. */
const SOFTENING = 0.3;
/** Damps what a lopsided stencil cannot determine, for x, y, x², xy, y², x³, x²y, xy², y³. */
const RIDGES = memory.data<f64>([1e-9, 1e-9, 1e-4, 5e-5, 1e-4, 1e-3, 3.3e-4, 3.3e-4, 1e-3]);
const UNKNOWNS = 9;

// Byte offsets among the scratch tables. A row of the Gram matrix has five vectors: nine terms, then the data.
const ROW_BYTES = 80;
const GRAM = 0;
const TERMS = GRAM + 10 * ROW_BYTES;
const STENCIL = TERMS + LARGEST_STENCIL * ROW_BYTES;
const PLACE_BY_HASH = STENCIL + 256 * 4;

/** Appends a vertex to the stencil unless it is there. A hash collision only repeats it. */
function include(tables: usize, size: i32, vertex: i32): i32 {
  const slot = tables + PLACE_BY_HASH + ((u32(vertex) * 0x9e3779b1) >> 19);
  const entry = i32(load<u8>(slot));
  const known = i32(entry < size) & i32(getIndex(tables + STENCIL, entry) === vertex);
  putIndex(tables + STENCIL, size, vertex);
  store<u8>(slot, size + ((entry - size) & -known));
  return size + 1 - known;
}

/** Lists the vertex, then its rings, and returns their number. */
function gatherRings(fit: Fit, vertex: i32, tables: usize): i32 {
  let size = include(tables, 0, vertex);
  for (let i = 0, ring = 1; i < ring; i++) {
    const center = getIndex(tables + STENCIL, i);
    const first = getIndex(fit.starts, center);
    const end = min(getIndex(fit.starts, center + 1), first + LARGEST_STENCIL - size);
    if (i > 0 && end - first > HUB_DEGREE) continue;
    for (let n = first; n < end; n++) size = include(tables, size, getIndex(fit.neighbors, n));
    if (i === 0) ring = size;
  }
  return size;
}

/** Sums the two-by-two block of the Gram matrix at the vectors i and k of the weighted terms. */
function sumBlock(gram: usize, terms: usize, end: usize, i: i32, k: i32): void {
  let straight = f64x2.splat(0);
  let crossed = straight;
  for (; terms < end; terms += ROW_BYTES) {
    straight = add(straight, mul(get(terms, i), get(terms, k)));
    crossed = add(crossed, mul(get(terms, i), swap(get(terms, k))));
  }
  put(gram, 10 * i + k, lows(straight, crossed));
  put(gram, 10 * i + 5 + k, highs(crossed, straight));
}

function offsetTo(fit: Fit, place: v128, vertex: i32): v128 {
  return sub(nearestImage(get(fit.points, vertex), place, fit.period, fit.overPeriod), place);
}

export function fitCubic(fit: Fit, vertex: i32, scratch: usize): void {
  const here = get(fit.points, vertex);
  const value = getReal(fit.values, vertex);
  const first = getIndex(fit.starts, vertex);
  const end = getIndex(fit.starts, vertex + 1);
  let roots = 0.0;
  let spread = 0.0;
  for (let n = first; n < end; n++) {
    const other = getIndex(fit.neighbors, n);
    roots += sqrt(norm(offsetTo(fit, here, other)));
    spread += abs(getReal(fit.values, other) - value);
  }
  put(fit.gradients, vertex, f64x2.splat(0));
  store<f64>(fit.misfits + (usize(vertex) << 3), 1);
  if (spread < 1e-140 || roots < 1e-60) return;

  // The mean of the roots of the distances is swayed little by one very near or very far neighbour.
  const overSpacing = (f64(end - first) / roots) * (f64(end - first) / roots);
  const tables = scratch + TABLES;
  const gram = tables + GRAM;
  const terms = tables + TERMS;
  let row = terms;
  for (let n = 1, size = gatherRings(fit, vertex, tables); n < size; n++, row += ROW_BYTES) {
    const other = getIndex(tables + STENCIL, n);
    const offset = scale(offsetTo(fit, here, other), overSpacing);
    // The weight falls as a cubic's error grows.
    const softened = normSquared(offset) + SOFTENING;
    const weight = 1 / (softened * softened);
    const linear = scale(offset, weight);
    const timesX = scale(linear, re(offset));
    const yy = im(linear) * im(offset);
    put(row, 0, linear);
    put(row, 1, timesX);
    put(row, 2, complex(yy, re(timesX) * re(offset)));
    put(row, 3, scale(offset, im(timesX)));
    put(row, 4, complex(yy * im(offset), weight * (getReal(fit.values, other) - value)));
  }
  for (let i = 0; i < 5; i++) {
    for (let k = i; k < 5; k++) sumBlock(gram, terms, row, i, k);
  }
  const variation = getReal(gram, 99);
  solveNormalEquations(gram, UNKNOWNS + 1, RIDGES, terms);
  const residual = getReal(gram, 99);
  put(fit.gradients, vertex, scale(get(terms, 0), overSpacing));
  store<f64>(fit.misfits + (usize(vertex) << 3), variation > 0 ? residual / variation : 1);
}
