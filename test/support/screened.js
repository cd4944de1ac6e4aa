// The field of triangles under a deformation radius, by plain quadrature.
import { meshFromPoints } from 'trivortex';
import { gaussRule } from '../../build/numerics/legendre.js';
import { besselK } from '../../build/numerics/modified-bessel.js';
import { bubblesAt } from '../../build/mesh/cubics/cubic-mesh.js';

import { gridOf, randomValues, rowsOf } from './inputs.js';

const { nodes, weights } = gaussRule(8);

/** Calls `visit` with the Gauss points of [0, length], on pieces that grow from `first` to `longest`. */
function graded(length, first, longest, visit) {
  for (let from = 0, step; from < length; from += step) {
    step = Math.min(length - from, longest, Math.max(first, 0.7 * from));
    nodes.forEach((node, k) => visit(from + (step * (1 + node)) / 2, (step * weights[k]) / 2));
  }
}

/** ψ, u and v at a point. Each triangle is the signed sum of three with their apex there, in whose polar coordinates nothing is singular. */
export function polarField({ points, vorticity, triangles, bubbles }, radius, x, y) {
  const field = [0, 0, 0];
  for (let t = 0; t < triangles.length / 3; t++) {
    const corners = [...triangles.subarray(3 * t, 3 * t + 3)];
    const [a, b, c] = corners.map((v) => [points[2 * v] - x, points[2 * v + 1] - y]);
    const cross = (p, q) => p[0] * q[1] - p[1] * q[0];
    const doubleArea = cross(a, b) + cross(b, c) + cross(c, a);
    const add = (px, py, weight) => {
      const [first, second] = [
        [b, c],
        [c, a],
      ].map(([p, q]) => ((p[0] - px) * (q[1] - py) - (p[1] - py) * (q[0] - px)) / doubleArea);
      const shares = [first, second, 1 - first - second];
      const value = corners.reduce(
        (sum, v, k) => sum + shares[k] * vorticity[v],
        bubbles ? bubblesAt(bubbles, t, ...shares) : 0,
      );
      const [r, strength] = [Math.hypot(px, py), (weight * value) / (2 * Math.PI)];
      const swirl = (strength * besselK(1, r / radius)) / (radius * r);
      field[0] += strength * besselK(0, r / radius);
      field[1] += swirl * py;
      field[2] -= swirl * px;
    };
    const size = Math.max(
      ...[
        [a, b],
        [b, c],
        [c, a],
      ].map(([p, q]) => Math.hypot(p[0] - q[0], p[1] - q[1])),
    );
    const gap = Math.min(...[a, b, c].map((p) => Math.hypot(...p))) - size / Math.sqrt(3);
    if (gap > 36 * radius) continue;
    if (gap > size && size < 4 * radius) {
      graded(1, 1, 1, (s, ds) =>
        graded(1 - s, 1, 1, (u, du) =>
          add(...a.map((p, k) => p + s * (b[k] - p) + u * (c[k] - p)), ds * du * doubleArea),
        ),
      );
      continue;
    }
    for (const [p, q] of [
      [a, b],
      [b, c],
      [c, a],
    ]) {
      const length = Math.hypot(q[0] - p[0], q[1] - p[1]);
      const [ex, ey, height] = [(q[0] - p[0]) / length, (q[1] - p[1]) / length, cross(p, q) / length];
      const foot = Math.max(0, Math.min(length, -(p[0] * ex + p[1] * ey)));
      if (Math.abs(height) < 1e-14 * size) continue;
      const first = Math.hypot(p[0] + foot * ex, p[1] + foot * ey) / 2;
      for (const [sign, reach] of [
        [1, length - foot],
        [-1, foot],
      ])
        graded(reach, first, Infinity, (s, ds) => {
          const [endX, endY] = [p[0] + (foot + sign * s) * ex, p[1] + (foot + sign * s) * ey];
          const scale = radius / Math.hypot(endX, endY);
          graded(Math.min(1, 36 * scale), 3e-3 * Math.min(1, scale), 3 * scale, (r, dr) =>
            add(r * endX, r * endY, ds * dr * r * height),
          );
        });
    }
  }
  return field;
}

/** A lattice on [−1, 1]² whose inner points are jittered, so that it has no slivers. */
export function jitteredMesh(side, vorticity, seed = 1) {
  const jitter = randomValues(2 * side * side, seed);
  const points = gridOf(side).map(
    (k, i) => (2 * (k + (k % (side - 1) ? 0.3 * jitter[i] : 0))) / (side - 1) - 1,
  );
  return meshFromPoints(points, vorticity ?? randomValues(side * side, seed + 1));
}

/** The velocity at some points by that quadrature. */
export const polarVelocity = (mesh, radius, points) =>
  rowsOf(points).flatMap(([x, y]) => polarField(mesh, radius, x, y).slice(1));
