// The metric in which triangles should be round. A filament or a shear layer curves across itself far more than along itself. So the
// metric follows S = Σ HᵀH, summed over the fields with each Hessian H in units of what its field tolerates. S is smoothed over the
// neighbours, which makes it round where a layer bends within a few triangles.
import { HermiteMesh, previous } from '../../fem/reconstruction/assembly/hermite-mesh';
import {
  add,
  complex,
  conjugate,
  cross,
  get,
  getReal,
  larger,
  norm,
  normSquared,
  put,
  re,
  scale,
  smaller,
  sub,
  times,
} from '../../wasm/assembly/complex';
import { Estimate } from './estimate';

/** A step turns the fluid by about a radian, which would fold longer triangles. On shear layers they also gain no more. */
const LARGEST_ASPECT = 5.0;
/** The aspect ratio is this power of the ratio of S's eigenvalues. It is ½ for a single wave, and less where a faint one runs along a strong one. */
const ASPECT_POWER = 0.4;
/** A field whose curvature changes it by under this many tolerated errors across a triangle leaves the triangle round. */
const FLAT = 3.0;

/** A tensor at each vertex: (Sxx − Syy, 2·Sxy), then its trace, in two vectors. */
@unmanaged
export class Stretching {
  estimate: Estimate;
  gradientX: usize;
  gradientY: usize;
  tensors: usize;
  /** Takes the smoothed tensors, or at last the metrics. */
  output: usize;
}

/** Adds a field's HᵀH. H is fitted to the changes of the gradient along the vertex's edges, each over its length. */
export function addCurvature(job: Stretching, vertex: i32): void {
  const estimate = job.estimate,
    mesh = estimate.mesh;
  const first = mesh.starStart(vertex),
    end = mesh.starStart(vertex + 1);
  const here = mesh.point(vertex);
  const atX = getReal(job.gradientX, vertex),
    atY = getReal(job.gradientY, vertex);
  let skew = f64x2.splat(0),
    ofX = skew,
    ofY = skew;
  let areas = 0.0;
  for (let n = first; n < end; n++) {
    const other = mesh.end(n);
    const side = mesh.offset(here, other);
    const direction = scale(side, 1 / normSquared(side));
    skew = add(skew, times(side, direction));
    ofX = add(ofX, scale(direction, getReal(job.gradientX, other) - atX));
    ofY = add(ofY, scale(direction, getReal(job.gradientY, other) - atY));
    areas += abs(cross(side, mesh.offset(here, mesh.corner(previous(mesh.starEdge(n))))));
  }
  // The normal equations' matrix takes g to (count·g + skew·conj(g))/2.
  const count = f64(end - first);
  const determinant = count * count - normSquared(skew);
  if (!(determinant > 1e-6)) return;
  const squaredSide = areas / count;
  const factor = (2 / determinant) * squaredSide * estimate.weight(sqrt(squaredSide) * estimate.overLength);
  const rowX = scale(sub(scale(ofX, count), times(skew, conjugate(ofX))), factor),
    rowY = scale(sub(scale(ofY, count), times(skew, conjugate(ofY))), factor);
  const trace = normSquared(rowX) + normSquared(rowY);
  if (!(trace < Infinity)) return;
  put(job.tensors, 2 * vertex, add(get(job.tensors, 2 * vertex), add(times(rowX, rowX), times(rowY, rowY))));
  put(job.tensors, 2 * vertex + 1, add(get(job.tensors, 2 * vertex + 1), complex(trace, 0)));
}

function meanRound(mesh: HermiteMesh, tensors: usize, vertex: i32, part: i32): v128 {
  const first = mesh.starStart(vertex),
    end = mesh.starStart(vertex + 1);
  let sum = get(tensors, 2 * vertex + part);
  for (let n = first; n < end; n++) sum = add(sum, get(tensors, 2 * mesh.end(n) + part));
  return scale(sum, 1 / f64(end - first + 1));
}

export function smoothTensor(job: Stretching, vertex: i32): void {
  for (let part = 0; part < 2; part++)
    put(job.output, 2 * vertex + part, meanRound(job.estimate.mesh, job.tensors, vertex, part));
}

/** Smooths once more, and writes the Beltrami coefficient. */
export function setMetric(job: Stretching, vertex: i32): void {
  const mesh = job.estimate.mesh;
  const deviator = meanRound(mesh, job.tensors, vertex, 0);
  const trace = re(meanRound(mesh, job.tensors, vertex, 1)) + 2 * FLAT * FLAT;
  const skew = norm(scale(deviator, 1 / trace));
  const aspect = smaller(LARGEST_ASPECT, Math.pow((1 + skew) / larger(1 - skew, 1e-9), ASPECT_POWER));
  put(
    job.output,
    vertex,
    skew > 1e-9 ? scale(deviator, (aspect - 1) / ((aspect + 1) * skew * trace)) : f64x2.splat(0),
  );
}
