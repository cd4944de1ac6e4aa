// For 1/r, Laplace's equation turns ∂²/∂x² into −∂²/∂y² − ∂²/∂z². So of degree n only the 2n + 1 terms with at most one x
// are needed, which come last, and a translation costs p⁴ where it would cost p⁶.
import { getReal, putReal } from '../../wasm/assembly/complex';
import { addReal, Cluster, Job } from './job';
import { countTo, widthOf } from './taylor';

/** The place in a series of the term of degree n with the powers `j` − z of y, and z of z. */
function indexOf(job: Job, n: i32, j: i32, z: i32): i32 {
  return countTo(job, n - 1) + (j * (j + 1)) / 2 + z;
}

/** Moves the moments with x² in them onto the others, which keeps their field. */
export function foldMoments(job: Job, cluster: Cluster): void {
  for (let c = 0, series = cluster.series; c < i32(job.channels); c++, series += widthOf(job) << 3) {
    for (let n = 2; n <= i32(job.order); n++) {
      for (let j = 0; j <= n - 2; j++) {
        for (let z = 0; z <= j; z++) {
          const moment = getReal(series, indexOf(job, n, j, z));
          putReal(series, indexOf(job, n, j, z), 0);
          addReal(series, indexOf(job, n, j + 2, z), -moment);
          addReal(series, indexOf(job, n, j + 2, z + 2), -moment);
        }
      }
    }
  }
}

/** Fills in the derivatives with x² in them. */
export function completeLocal(job: Job, cluster: Cluster): void {
  for (let c = 0, series = cluster.series; c < i32(job.channels); c++, series += widthOf(job) << 3)
    for (let n = 2; n <= cluster.localOrder; n++)
      for (let j = n - 2; j >= 0; j--)
        for (let z = 0; z <= j; z++)
          putReal(
            series,
            indexOf(job, n, j, z),
            -getReal(series, indexOf(job, n, j + 2, z)) - getReal(series, indexOf(job, n, j + 2, z + 2)),
          );
}
