// The gradients that the vertices start with at order 4.
import { distance } from '../geometry/polygon.js';
import { next } from '../mesh/halfedges.js';
import type { Mesh } from '../mesh/mesh.js';
import type { Neighbors } from '../mesh/neighbors.js';
import { GradientFit } from './gradient-fit.js';
import { relaxedGradients, type Gradients } from './hermite.js';

/** Of the distance to the nearest neighbour. Truncation and rounding then both leave about eight digits. */
const DIFFERENCE_STEP = 1e-4;

/** The central difference, unless the one-sided ones disagree, as at a jump or a kink: van Leer's monotonized slope. */
function monotonizedSlope(before: number, here: number, after: number, step: number): number {
  const [back, forth] = [here - before, after - here];
  if (Math.sign(back) !== Math.sign(forth)) return 0;
  return (
    (Math.sign(back) * Math.min(2 * Math.abs(back), 2 * Math.abs(forth), Math.abs(back + forth) / 2)) / step
  );
}

/** A field's gradient at a point, where the mesh has this spacing. */
export function gradientAt(
  field: (x: number, y: number) => number,
  x: number,
  y: number,
  spacing: number,
): [number, number] {
  // Far from the origin, the step must still change the coordinates.
  const step = Math.max(DIFFERENCE_STEP * spacing, 1e-12 * (Math.abs(x) + Math.abs(y)));
  const here = field(x, y);
  return [
    monotonizedSlope(field(x - step, y), here, field(x + step, y), step),
    monotonizedSlope(field(x, y - step), here, field(x, y + step), step),
  ];
}

export function sampledGradients(
  { points, triangles }: Mesh,
  field: (x: number, y: number) => number,
): Gradients {
  const spacings = new Float64Array(points.length / 2).fill(Infinity);
  triangles.forEach((a, e) => (spacings[a] = Math.min(spacings[a], distance(points, a, triangles[next(e)]))));
  const [gradientX, gradientY] = [new Float64Array(spacings.length), new Float64Array(spacings.length)];
  spacings.forEach((spacing, v) => {
    if (spacing < Infinity)
      [gradientX[v], gradientY[v]] = gradientAt(field, points[2 * v], points[2 * v + 1], spacing);
  });
  return { gradientX, gradientY };
}

/** Resolved data has a smoothness indicator above this. A local extremum below it is the plateau beside a jump, and no peak. */
const SMOOTH = 0.99;

/** In a tail, ω falls by more than this factor toward some neighbour. */
const TAIL_RATIO = 4;

/** Polynomials fail in a tail, so a plane is fitted to log|ω| instead, most closely at near neighbours. Nothing if this is no tail. */
function tailGradient(
  { points, vorticity }: Mesh,
  { starts, list }: Neighbors,
  vertex: number,
): [number, number] | undefined {
  let [xx, xy, yy, xl, yl, least] = [0, 0, 0, 0, 0, 1];
  for (const other of list.subarray(starts[vertex], starts[vertex + 1])) {
    const ratio = vorticity[other] / vorticity[vertex];
    if (!(ratio >= 0 && ratio < Infinity)) return undefined;
    least = Math.min(least, ratio);
    if (ratio === 0) continue;
    const [x, y] = [points[2 * other] - points[2 * vertex], points[2 * other + 1] - points[2 * vertex + 1]];
    const weight = 1 / (x * x + y * y) ** 2;
    xx += weight * x * x;
    xy += weight * x * y;
    yy += weight * y * y;
    xl += weight * x * Math.log(ratio);
    yl += weight * y * Math.log(ratio);
  }
  const determinant = xx * yy - xy * xy;
  if (least * TAIL_RATIO > 1 || !(determinant > 1e-3 * (xx + yy) ** 2)) return undefined;
  const factor = vorticity[vertex] / determinant;
  return [factor * (yy * xl - xy * yl), factor * (xx * yl - xy * xl)];
}

/** From the values alone. Where they are rough the gradients fade to zero, with which a cubic cannot overshoot. */
export function roughGradients(
  mesh: Mesh,
  threads?: number,
  fit = new GradientFit(mesh, threads),
): Gradients {
  const { gradients, smoothness, extreme } = fit;
  const [gradientX, gradientY] = [new Float64Array(extreme.length), new Float64Array(extreme.length)];
  for (let v = 0; v < extreme.length; v++) {
    if (extreme[v] && smoothness[v] < SMOOTH) continue;
    gradientX[v] = smoothness[v] * gradients[2 * v];
    gradientY[v] = smoothness[v] * gradients[2 * v + 1];
    const inTail = smoothness[v] < SMOOTH && tailGradient(mesh, fit.neighbors, v);
    if (inTail) [gradientX[v], gradientY[v]] = inTail;
  }
  return { gradientX, gradientY };
}

/** Relaxation by this fraction removes a smooth error of the gradients in one sweep, and a second mends the rest. */
const RELAXATION = 0.6;
const SWEEPS = 2;

/** The same, made compact where the values are smooth. Shear magnifies the first gradients' error for as long as a run lasts. */
export function fittedGradients({ points, vorticity, triangles }: Mesh, threads?: number): Gradients {
  const mesh = { points, vorticity, triangles };
  const fit = new GradientFit(mesh, threads);
  const fractionAt = (vertex: number): number => (fit.smoothness[vertex] < SMOOTH ? 0 : RELAXATION);
  let gradients = roughGradients(mesh, threads, fit);
  for (let sweep = 0; sweep < SWEEPS; sweep++)
    gradients = relaxedGradients({ ...mesh, ...gradients }, fractionAt, threads);
  return gradients;
}
