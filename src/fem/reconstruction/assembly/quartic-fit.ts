// A quartic fitted by weighted least squares to the values and gradients round an edge or a vertex.
import {
  add,
  clear,
  get,
  getIndex,
  getReal,
  im,
  mul,
  norm,
  normSquared,
  put,
  putIndex,
  putReal,
  re,
  scale,
} from '../../../wasm/assembly/complex';
import { solveNormalEquations } from '../../../wasm/assembly/normal-equations';
import { TABLES } from '../../../summation/fmm/assembly/plan';
import { HermiteMesh, previous } from './hermite-mesh';
import { areaFactorOf, isotropic, sheared } from './metric';

const UNKNOWNS = 15;
/** A stencil holds this many vertices, over three times the ten round a regular edge. */
const LARGEST_STENCIL = 32;
/** Added to the squared distances, in the fit's unit of length. */
const SOFTENING = 0.5;
/** A quintic's slope times its distance is five times its value. Gradients are carried less exactly than values, too. */
const SLOPE_WEIGHT = 0.3;
/** Damps what a lopsided stencil cannot determine, for 1, x, y, x², xy, y², x³, … */
const RIDGES = memory.data<f64>([
  1e-9, 1e-9, 1e-9, 1e-9, 1e-9, 1e-9, 1e-4, 3.3e-5, 3.3e-5, 1e-4, 1e-3, 2.5e-4, 1.7e-4, 2.5e-4, 1e-3,
]);

// Byte offsets in the scratch block. A row has the fifteen terms, then the data.
const ROW_BYTES = 128;
const GRAM = TABLES;
const ROWS = GRAM + 16 * ROW_BYTES;
const POWERS = ROWS + 3 * ROW_BYTES;
export const STENCIL = POWERS + 6 * 16;
/** The fit's coefficients, in its unit of length. */
export const COEFFICIENTS = STENCIL + 4 * LARGEST_STENCIL;

function include(stencil: usize, size: i32, vertex: i32): i32 {
  for (let n = 0; n < size; n++) if (getIndex(stencil, n) === vertex) return size;
  if (size < LARGEST_STENCIL) putIndex(stencil, size++, vertex);
  return size;
}

/** Adds a vertex and its neighbours to the stencil of this size, and returns the new size. */
export function widenStencil(mesh: HermiteMesh, size: i32, vertex: i32, scratch: usize): i32 {
  const stencil = scratch + STENCIL,
    first = mesh.starStart(vertex);
  size = include(stencil, size, vertex);
  for (let n = first, end = min(mesh.starStart(vertex + 1), first + LARGEST_STENCIL / 2); n < end; n++) {
    size = include(stencil, size, mesh.end(n));
    size = include(stencil, size, mesh.corner(previous(mesh.starEdge(n))));
  }
  return size;
}

/** Lists two vertices, which may be the same, and their neighbours at STENCIL, and returns their number. */
export function gatherStencil(mesh: HermiteMesh, a: i32, b: i32, scratch: usize): i32 {
  const size = include(scratch + STENCIL, include(scratch + STENCIL, 0, a), b);
  return widenStencil(mesh, widenStencil(mesh, size, a, scratch), b, scratch);
}

/** Adds the equations for one vertex's value and its two derivatives to the upper triangle of the Gram matrix. */
function addVertex(offset: v128, value: f64, gradient: v128, scratch: usize): void {
  const powers = scratch + POWERS + 16,
    ofValue = scratch + ROWS;
  const byX = ofValue + ROW_BYTES,
    byY = byX + ROW_BYTES;
  put(powers, -1, f64x2.splat(0));
  put(powers, 0, f64x2.splat(1));
  for (let p = 1; p <= 4; p++) put(powers, p, mul(get(powers, p - 1), offset));
  // The weights fall as a quartic's error grows.
  const softened = normSquared(offset) + SOFTENING;
  // A gradient at the centre itself is what the fit is to find.
  const slopeWeight = softened > SOFTENING ? SLOPE_WEIGHT / (softened * softened) : 0;
  const weight = 1 / (softened * softened * sqrt(softened));
  for (let degree = 0, n = 0; degree <= 4; degree++) {
    for (let j = 0, i = degree; j <= degree; j++, i--, n++) {
      putReal(ofValue, n, weight * re(get(powers, i)) * im(get(powers, j)));
      putReal(byX, n, slopeWeight * f64(i) * re(get(powers, i - 1)) * im(get(powers, j)));
      putReal(byY, n, slopeWeight * f64(j) * re(get(powers, i)) * im(get(powers, j - 1)));
    }
  }
  putReal(ofValue, UNKNOWNS, weight * value);
  putReal(byX, UNKNOWNS, slopeWeight * re(gradient));
  putReal(byY, UNKNOWNS, slopeWeight * im(gradient));
  for (let i = 0; i < UNKNOWNS; i++) {
    const row = scratch + GRAM + usize(i) * ROW_BYTES;
    const a = getReal(ofValue, i),
      b = getReal(byX, i),
      c = getReal(byY, i);
    for (let k = i >> 1; k < 8; k++)
      put(
        row,
        k,
        add(add(get(row, k), scale(get(ofValue, k), a)), add(scale(get(byX, k), b), scale(get(byY, k), c))),
      );
  }
}

/** Fits ω − `base` on the stencil, about `center`, and leaves the COEFFICIENTS. They are for the `isotropic` coordinates. */
export function fitQuartic(
  mesh: HermiteMesh,
  size: i32,
  center: v128,
  metric: v128,
  unit: f64,
  base: f64,
  scratch: usize,
): void {
  const gram = scratch + GRAM;
  const factor = 1 / sqrt(areaFactorOf(metric));
  clear(gram, 8 * (UNKNOWNS + 1));
  for (let n = 0; n < size; n++) {
    const vertex = getIndex(scratch + STENCIL, n);
    addVertex(
      scale(sheared(mesh.offset(center, vertex), metric), factor / unit),
      mesh.value(vertex) - base,
      scale(sheared(mesh.gradient(vertex), f64x2.neg(metric)), factor * unit),
      scratch,
    );
  }
  solveNormalEquations(gram, UNKNOWNS + 1, RIDGES, scratch + COEFFICIENTS);
}

/** The gradient that the vertex's value and its neighbours' values and gradients imply. */
export function impliedGradient(mesh: HermiteMesh, vertex: i32, scratch: usize): v128 {
  const size = gatherStencil(mesh, vertex, vertex, scratch);
  // Fewer neighbours than four do not determine a quartic.
  if (size < 5) return mesh.gradient(vertex);
  const metric = mesh.metric(vertex);
  let distances = 0.0;
  for (let n = 1; n < size; n++)
    distances += norm(isotropic(mesh.side(vertex, getIndex(scratch + STENCIL, n)), metric));
  const unit = distances / f64(2 * (size - 1));
  fitQuartic(mesh, size, mesh.point(vertex), metric, unit, mesh.value(vertex), scratch);
  return scale(isotropic(v128.load(scratch + COEFFICIENTS, 8), metric), 1 / unit);
}
