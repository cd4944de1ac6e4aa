// The kernels of the reconstructions. A task that covers a range has the signature (task, scratch, job, count, size).
import { get, put } from '../../../wasm/assembly/complex';
import { impliedGradient } from './quartic-fit';
import { Fit, fitCubic } from './cubic-fit';
import { changeWithOutliers } from './outliers';
import { limitGradient, setEdgeBubbles } from './edge-bubbles';
import { measureStar } from './metric';
import { changeMiddle, fitMiddles, OwnFit, pooledChange, poolEquations } from './middle-bubble';
import { findTwin, HermiteMesh } from './hermite-mesh';

export { listStars } from './hermite-mesh';
export { setOutlierThreshold } from './outliers';

export const fitBytes = offsetof<Fit>();
export const ownFitBytes = offsetof<OwnFit>();
export const hermiteMeshBytes = offsetof<HermiteMesh>();

export function setFit(
  fit: Fit,
  points: usize,
  values: usize,
  starts: usize,
  neighbors: usize,
  gradients: usize,
  misfits: usize,
  periods: usize,
): void {
  fit.period = get(periods, 0);
  fit.overPeriod = get(periods, 1);
  fit.points = points;
  fit.values = values;
  fit.starts = starts;
  fit.neighbors = neighbors;
  fit.gradients = gradients;
  fit.misfits = misfits;
}

export function fitVertices(task: i32, scratch: usize, fit: Fit, count: i32, size: i32): void {
  for (let i = task * size, end = min(i + size, count); i < end; i++) fitCubic(fit, i, scratch);
}

export function setNodalData(
  mesh: HermiteMesh,
  points: usize,
  values: usize,
  gradientX: usize,
  gradientY: usize,
  ranges: usize,
  starMetrics: usize,
  periods: usize,
): void {
  mesh.starMetrics = starMetrics;
  mesh.period = get(periods, 0);
  mesh.overPeriod = get(periods, 1);
  mesh.points = points;
  mesh.values = values;
  mesh.gradientX = gradientX;
  mesh.gradientY = gradientY;
  mesh.ranges = ranges;
}

export function setTriangles(
  mesh: HermiteMesh,
  triangles: usize,
  starts: usize,
  stars: usize,
  twins: usize,
  bubbles: usize,
  errors: usize,
): void {
  mesh.triangles = triangles;
  mesh.starts = starts;
  mesh.stars = stars;
  mesh.twins = twins;
  mesh.bubbles = bubbles;
  mesh.errors = errors;
}

export function limitGradients(task: i32, _scratch: usize, mesh: HermiteMesh, count: i32, size: i32): void {
  for (let i = task * size, end = min(i + size, count); i < end; i++) limitGradient(mesh, i);
}

export function measureStars(task: i32, _scratch: usize, mesh: HermiteMesh, count: i32, size: i32): void {
  for (let i = task * size, end = min(i + size, count); i < end; i++) measureStar(mesh, i);
}

export function findTwins(task: i32, _scratch: usize, mesh: HermiteMesh, count: i32, size: i32): void {
  for (let e = 3 * task * size, end = 3 * min((task + 1) * size, count); e < end; e += 3) {
    findTwin(mesh, e, mesh.corner(e), mesh.corner(e + 1));
    findTwin(mesh, e + 1, mesh.corner(e + 1), mesh.corner(e + 2));
    findTwin(mesh, e + 2, mesh.corner(e + 2), mesh.corner(e));
  }
}

export function shapeEdges(task: i32, _scratch: usize, mesh: HermiteMesh, count: i32, size: i32): void {
  for (let i = task * size, end = min(i + size, count); i < end; i++) setEdgeBubbles(mesh, i, false);
}

export function reshapeEdges(task: i32, _scratch: usize, mesh: HermiteMesh, count: i32, size: i32): void {
  for (let i = task * size, end = min(i + size, count); i < end; i++) setEdgeBubbles(mesh, i, true);
}

export function fitTriangles(task: i32, scratch: usize, mesh: HermiteMesh, count: i32, size: i32): void {
  for (let i = task * size, end = min(i + size, count); i < end; i += 2)
    fitMiddles(mesh, i, min(i + 1, end - 1), scratch);
}

export function setWork(mesh: HermiteMesh, ends: usize, ownFits: usize, pooled: usize): void {
  mesh.ends = ends;
  mesh.ownFits = ownFits;
  mesh.pooled = pooled;
}

export function poolAtVertices(task: i32, _scratch: usize, mesh: HermiteMesh, count: i32, size: i32): void {
  for (let i = task * size, end = min(i + size, count); i < end; i++) poolEquations(mesh, i);
}

export function finishTriangles(task: i32, scratch: usize, mesh: HermiteMesh, count: i32, size: i32): void {
  for (let i = task * size, end = min(i + size, count); i < end; i++)
    changeMiddle(mesh, i, changeWithOutliers(mesh, i, pooledChange(mesh, i), scratch));
}

/** Writes two numbers a vertex to the `pooled` array, which is free once the bubbles are set. */
export function implyGradients(task: i32, scratch: usize, mesh: HermiteMesh, count: i32, size: i32): void {
  for (let i = task * size, end = min(i + size, count); i < end; i++)
    put(mesh.pooled, i, impliedGradient(mesh, i, scratch));
}
