// The exact moments of tetrahedra with linear weights, as taylor.ts scales them. For a corner's hat function λᵢ,
//   ∫ λᵢ·yᵏ/k! dV = 6V/(|k| + 4)! × the coefficient of tᵏ in 1/((1 − t·vᵢ)·Πⱼ(1 − t·vⱼ)).
import {
  add,
  addTo,
  clear,
  complex,
  get,
  getReal,
  im,
  mul,
  put,
  putReal,
  re,
  scale,
  sub,
} from '../../../wasm/assembly/complex';
import { addReal, Cluster, clusterAt, COEFFICIENTS, COMPANIONS, Job, SMALL, SUMS } from './job';
import { countTo, once, termAt, widthOf } from './taylor';

/** The radius that counts for a cluster's moments is at least this fraction of its own. */
const LEAST_REACH = 0.3;

/** Writes a series divided by 1 − t·v, for the corners v of two tetrahedra. */
function divide(job: Job, series: usize, out: usize, corner: usize, count: i32): void {
  const x = get(corner, 0),
    y = get(corner, 1),
    z = get(corner, 2),
    terms = usize(job.terms);
  for (let k = 0; k < count; k++) put(out, k, add(get(series, k), once(out, termAt(terms, k), x, y, z)));
}

/** A leaf's moments, from two tetrahedra at a time. */
export function gatherTetrahedra(job: Job, leaf: Cluster, scratch: usize): void {
  const count = countTo(job, i32(job.order));
  const common = scratch + COEFFICIENTS + 16,
    own = scratch + COMPANIONS + 16,
    sums = scratch + SUMS,
    corners = scratch + SMALL;
  clear(sums, 3 * count);
  clear(own - 16, 1);
  for (let a = leaf.first, end = a + leaf.count; a < end; a += 2) {
    const b = min(a + 1, end - 1);
    clear(common - 16, count + 1);
    put(common, 0, complex(job.volumeOf(a), b > a ? job.volumeOf(b) : 0));
    for (let i = 0; i < 4; i++) {
      for (let k = 0; k < 3; k++) {
        const place = complex(getReal(job.cornerOf(a, i), k), getReal(job.cornerOf(b, i), k));
        put(
          corners,
          3 * i + k,
          scale(sub(place, f64x2.splat(getReal(changetype<usize>(leaf), k))), 1 / leaf.radius),
        );
      }
      divide(job, common, common, corners + 48 * i, count);
    }
    for (let i = 0; i < 4; i++) {
      divide(job, common, own, corners + 48 * i, count);
      for (let c = 0; c < 3; c++) {
        const weights = complex(getReal(job.cornerOf(a, i), 3 + c), getReal(job.cornerOf(b, i), 3 + c));
        for (let k = 0; k < count; k++) addTo(sums, c * count + k, mul(weights, get(own, k)));
      }
    }
  }
  for (let c = 0; c < 3; c++) {
    for (let n = 0, k = 0, factor = 0.25; n <= i32(job.order); factor /= n++ + 5) {
      for (; k < countTo(job, n); k++) {
        const parts = get(sums, c * count + k);
        putReal(leaf.series, c * widthOf(job) + k, factor * (re(parts) + im(parts)));
      }
    }
  }
}

/** A cluster's moments from its children's. A shift by d multiplies their series by exp(t·d), one axis after another. */
export function gatherChildren(job: Job, parent: Cluster, scratch: usize): void {
  const count = countTo(job, i32(job.order)),
    width = widthOf(job),
    terms = usize(job.terms);
  const series = scratch + COEFFICIENTS,
    third = scratch + COMPANIONS,
    powers = scratch + SMALL;
  memory.fill(parent.series, 0, 24 * width);
  for (let index = parent.child; index < parent.child + parent.childCount; index++) {
    const child = clusterAt(job.sourceClusters, index);
    for (let n = 0, k = 0, factor = 1.0; n <= i32(job.order); n++, factor *= child.radius / parent.radius) {
      for (; k < countTo(job, n); k++) {
        put(series, k, scale(complex(getReal(child.series, k), getReal(child.series, width + k)), factor));
        putReal(third, 2 * k, factor * getReal(child.series, 2 * width + k));
      }
    }
    for (let axis = 0; axis < 3; axis++) {
      const shift =
        (getReal(changetype<usize>(child), axis) - getReal(changetype<usize>(parent), axis)) / parent.radius;
      for (let n = 1, power = shift; n <= i32(job.order); power *= shift / ++n) putReal(powers, n, power);
      for (let k = count - 1; k > 0; k--) {
        for (
          let n = 1, lower = termAt(terms, k).lowered(axis);
          lower >= 0;
          n++, lower = termAt(terms, lower >> 4).lowered(axis)
        ) {
          addTo(series, k, scale(v128.load(series + lower), getReal(powers, n)));
          addReal(third, 2 * k, load<f64>(third + lower) * getReal(powers, n));
        }
      }
    }
    for (let k = 0; k < count; k++) {
      addReal(parent.series, k, re(get(series, k)));
      addReal(parent.series, width + k, im(get(series, k)));
      addReal(parent.series, 2 * width + k, getReal(third, 2 * k));
    }
  }
}

/** A point at r has moments of the size √(n!·Σ k!·mₖ²) = q·rⁿ at each degree n. The two highest tell the r that counts. */
export function slackOf(job: Job, cluster: Cluster): f64 {
  let fraction = LEAST_REACH;
  for (let n = max(1, i32(job.order) - 1); n <= i32(job.order); n++) {
    let squares = 0.0;
    for (let k = countTo(job, n - 1); k < countTo(job, n); k++)
      for (let c = 0; c < 3; c++)
        squares += termAt(usize(job.terms), k).factorial * getReal(cluster.series, c * widthOf(job) + k) ** 2;
    for (let factor = 2; factor <= n; factor++) squares *= factor;
    fraction = max(fraction, Math.pow(sqrt(squares) / cluster.strength, 1 / f64(n)));
  }
  return fraction < 1 ? (1 - fraction) * cluster.radius : 0;
}
