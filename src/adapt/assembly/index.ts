// The kernels of remeshing. A task that covers a range has the signature (task, scratch, job, count, size).
import { getIndex } from '../../wasm/assembly/complex';
import { HermiteMesh } from '../../fem/reconstruction/assembly/hermite-mesh';
import { Estimate, estimateTriangle, estimateVertex } from './estimate';
import { Midpoint, setMidpoint } from './midpoint';
import { addCurvature, setMetric, smoothTensor, Stretching } from './stretching';

export const estimateBytes = offsetof<Estimate>();
export const stretchingBytes = offsetof<Stretching>();
export const Midpoint_bytes = offsetof<Midpoint>();
export const Midpoint_gradientX = offsetof<Midpoint>('gradientX');
export const Midpoint_gradientY = offsetof<Midpoint>('gradientY');
export const Midpoint_value = offsetof<Midpoint>('value');
export const Midpoint_lowest = offsetof<Midpoint>('lowest');
export const Midpoint_highest = offsetof<Midpoint>('highest');
export const Midpoint_area = offsetof<Midpoint>('area');

export function setEstimate(
  estimate: Estimate,
  mesh: HermiteMesh,
  order: i32,
  firstFixed: i32,
  endFixed: i32,
  length: f64,
  tolerance: f64,
  keepsJumps: bool,
  plateauEnd: f64,
  longestSide: f64,
): void {
  estimate.plateauEnd = plateauEnd / length;
  estimate.largestSize = longestSide / length;
  estimate.mesh = mesh;
  estimate.order = order;
  estimate.firstFixed = firstFixed;
  estimate.endFixed = endFixed;
  estimate.overLength = 1 / length;
  estimate.overTolerance = 1 / tolerance;
  estimate.keepsJumps = keepsJumps;
}

export function setIndicators(
  estimate: Estimate,
  triangleErrors: usize,
  sizes: usize,
  longest: usize,
  removalErrors: usize,
  metrics: usize,
): void {
  estimate.metrics = metrics;
  estimate.triangleErrors = triangleErrors;
  estimate.sizes = sizes;
  estimate.longest = longest;
  estimate.removalErrors = removalErrors;
}

export function estimateTriangles(
  task: i32,
  _scratch: usize,
  estimate: Estimate,
  count: i32,
  size: i32,
): void {
  for (let i = task * size, end = min(i + size, count); i < end; i++) estimateTriangle(estimate, i);
}

export function estimateVertices(
  task: i32,
  _scratch: usize,
  estimate: Estimate,
  count: i32,
  size: i32,
): void {
  for (let i = task * size, end = min(i + size, count); i < end; i++) estimateVertex(estimate, i);
}

function midpointAt(midpoints: usize, index: i32): Midpoint {
  return changetype<Midpoint>(midpoints + usize(index) * offsetof<Midpoint>());
}

/** Each task is one edge. */
export function setMidpoints(
  task: i32,
  scratch: usize,
  mesh: HermiteMesh,
  edges: usize,
  midpoints: usize,
): void {
  setMidpoint(midpointAt(midpoints, task), mesh, getIndex(edges, task), scratch);
}

export function setCurvedField(
  job: Stretching,
  estimate: Estimate,
  gradientX: usize,
  gradientY: usize,
): void {
  job.estimate = estimate;
  job.gradientX = gradientX;
  job.gradientY = gradientY;
}

export function setTensors(job: Stretching, tensors: usize, output: usize): void {
  job.tensors = tensors;
  job.output = output;
}

export function addCurvatures(task: i32, _scratch: usize, job: Stretching, count: i32, size: i32): void {
  for (let i = task * size, end = min(i + size, count); i < end; i++) addCurvature(job, i);
}

export function smoothTensors(task: i32, _scratch: usize, job: Stretching, count: i32, size: i32): void {
  for (let i = task * size, end = min(i + size, count); i < end; i++) smoothTensor(job, i);
}

export function setMetrics(task: i32, _scratch: usize, job: Stretching, count: i32, size: i32): void {
  for (let i = task * size, end = min(i + size, count); i < end; i++) setMetric(job, i);
}
