// Seeded inputs that the tests, validations and benchmarks share.
import { readFileSync } from 'node:fs';
import { gaussian, meshFromPoints, perlman, superpose, uniformMesh } from 'trivortex';
import { seededRandom } from '../../build/numerics/random.js';

export { seededRandom };

export function fixture(name) {
  return JSON.parse(readFileSync(new URL(`../fixtures/${name}`, import.meta.url), 'utf8'));
}

/** Numbers in [−1, 1). */
export function randomValues(count, seed = 1) {
  const random = seededRandom(seed);
  return Float64Array.from({ length: count }, () => 2 * random() - 1);
}

/** Russo & Strain's Table II: uniform in [−1, 1]². */
export function uniformPoints(count, seed = 1) {
  return randomValues(2 * count, seed);
}

/** Russo & Strain's §4.6: four normal clusters, each 7 times narrower, the last inside the third. */
export function clusteredPoints(count, seed = 1) {
  const random = seededRandom(seed);
  const centers = [
    [0.35, 0.4],
    [0.75, 0.7],
    [0.3, 0.8],
    [0.301, 0.801],
  ];
  const points = new Float64Array(2 * count);
  for (let i = 0; i < count; i++) {
    const radius = (0.15 / 7 ** (i % 4)) * Math.sqrt(-2 * Math.log(1 - random()));
    const angle = 2 * Math.PI * random();
    points.set(
      [centers[i % 4][0] + radius * Math.cos(angle), centers[i % 4][1] + radius * Math.sin(angle)],
      2 * i,
    );
  }
  return points;
}

export function gridOf(side, angle = 0) {
  const points = Array.from({ length: side * side }, (_, i) => [i % side, Math.floor(i / side)]).flat();
  return mapPoints(points, (x, y) => [
    x * Math.cos(angle) - y * Math.sin(angle),
    x * Math.sin(angle) + y * Math.cos(angle),
  ]);
}

export function circleOf(count, radius = 1, [x, y] = [0, 0]) {
  return Float64Array.from({ length: 2 * count }, (_, i) =>
    i % 2 ? y + radius * Math.sin(((i - 1) * Math.PI) / count) : x + radius * Math.cos((i * Math.PI) / count),
  );
}

export function mapPoints(points, map) {
  const mapped = new Float64Array(points.length);
  for (let i = 0; i < points.length; i += 2) mapped.set(map(points[i], points[i + 1], i / 2), i);
  return mapped;
}

/** The Delaunay mesh of the points, with random vorticity in [−1, 1). */
export function noisyMesh(points, seed = 2) {
  return meshFromPoints(points, randomValues(points.length / 2, seed));
}

/** Perlman's vortex on the paper's grid in r ≤ 1.2. */
export function perlmanGrid(spacing) {
  return uniformMesh(perlman(), { spacing, where: (x, y) => Math.hypot(x, y) <= 1.2 + 1e-9 });
}

/** Gaussian vortices from rows of x, y, radius and peak. */
export const gaussiansOf = (vortices) =>
  superpose(...vortices.map(([x, y, radius, peak]) => gaussian({ center: [x, y], radius, peak })));

/** The README's two Gaussian vortices, which merge. */
export const pair = superpose(...[-0.6, 0.6].map((x) => gaussian({ center: [x, 0], radius: 0.45 })));

/** Interleaved values as an array of rows. */
export const rowsOf = (values, size = 2) =>
  Array.from({ length: values.length / size }, (_, i) => Array.from(values.slice(size * i, size * (i + 1))));
