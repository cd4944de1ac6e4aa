// A metric in which stretched triangles are round, as its Beltrami coefficient μ: a vector e has the length of e + μ·conj(e), scaled
// so that areas stay. Lengths across a layer then count (1 + |μ|)/(1 − |μ|) times as much as those along it.
import {
  add,
  conjugate,
  im,
  larger,
  mul,
  normSquared,
  put,
  re,
  scale,
  smaller,
  times,
} from '../../../wasm/assembly/complex';
import { HermiteMesh } from './hermite-mesh';

/** e + μ·conj(e) */
export function sheared(vector: v128, metric: v128): v128 {
  return add(vector, times(metric, conjugate(vector)));
}

/** The factor by which that map changes areas. */
export function areaFactorOf(metric: v128): f64 {
  return 1 - normSquared(metric);
}

/** The vector in coordinates in which the metric is Euclid's. With −μ, it takes a gradient there, and with μ back. */
export function isotropic(vector: v128, metric: v128): v128 {
  return scale(sheared(vector, metric), 1 / sqrt(areaFactorOf(metric)));
}

/** A star that is stretched more than this, as those on the hull are, counts as that much. It is an aspect ratio of 9. */
const LONGEST = 0.8;

/** Sets the metric in which the sides of a vertex's triangles have the same mean square in all directions. */
export function measureStar(mesh: HermiteMesh, vertex: i32): void {
  const here = mesh.point(vertex);
  let skew = f64x2.splat(0),
    squares = skew;
  for (let n = mesh.starStart(vertex), end = mesh.starStart(vertex + 1); n < end; n++) {
    const side = mesh.offset(here, mesh.end(n));
    skew = add(skew, times(side, side));
    squares = add(squares, mul(side, side));
  }
  const ratio = scale(skew, 1 / (re(squares) + im(squares) + 1e-300));
  const size = normSquared(ratio);
  const factor = 1 / (1 + sqrt(larger(0, 1 - size)));
  put(mesh.starMetrics, vertex, scale(ratio, -smaller(factor, LONGEST / sqrt(size + 1e-300))));
}
