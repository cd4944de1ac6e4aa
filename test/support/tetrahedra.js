// Vorticity in space with known answers, and a cubature that knows nothing of the closed form.
import { randomValues } from './inputs.js';

export const minus = (a, b) => a.map((x, k) => x - b[k]);
export const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const cross = (a, b) => [1, 2, 0].map((k) => a[k] * b[(k + 1) % 3] - a[(k + 1) % 3] * b[k]);
export const triplesOf = (values) =>
  Array.from({ length: values.length / 3 }, (_, i) => [...values.slice(3 * i, 3 * i + 3)]);
export const volumeOf = ([a, b, c, d]) => dot(minus(b, a), cross(minus(c, a), minus(d, a))) / 6;
export const mapTriples = (points, at) =>
  Float64Array.from(triplesOf(points).flatMap((point) => at(...point)));

/** Gauss–Legendre nodes and weights on [0, 1]. */
function gauss(count) {
  return Array.from({ length: count }, (_, i) => {
    let [x, slope] = [Math.cos((Math.PI * (i + 0.75)) / (count + 0.5)), 1];
    for (let round = 0; round < 8; round++) {
      let [value, previous] = [1, 0];
      for (let n = 1; n <= count; n++)
        [value, previous] = [((2 * n - 1) * x * value - (n - 1) * previous) / n, value];
      slope = (count * (x * value - previous)) / (x * x - 1);
      x -= value / slope;
    }
    return [(1 + x) / 2, 1 / ((1 - x * x) * slope * slope)];
  });
}
const RULE = gauss(12);

/** ∫ f dS/(2·area), by halving the longest side until each triangle is small beside its distance from the target. */
function overTriangle(corners, target, f, depth = 0) {
  const sides = corners.map((corner, k) => Math.hypot(...minus(corner, corners[(k + 1) % 3])));
  const k = sides.indexOf(Math.max(...sides));
  const [a, b, c] = [0, 1, 2].map((step) => corners[(k + step) % 3]);
  const middle = a.map((x, axis) => (x + b[axis]) / 2);
  if (depth < 70 && 1.5 * sides[k] > Math.hypot(...minus(middle, target))) {
    const [first, second] = [
      [a, middle, c],
      [middle, b, c],
    ].map((half) => overTriangle(half, target, f, depth + 1));
    return first.map((value, axis) => (value + second[axis]) / 2);
  }
  const sum = [0, 0, 0];
  for (const [s, outer] of RULE)
    for (const [t, inner] of RULE)
      f(a.map((x, axis) => x + s * (b[axis] - x) + s * t * (c[axis] - b[axis]))).forEach(
        (value, axis) => (sum[axis] += outer * inner * s * value),
      );
  return sum;
}

/**
 * One tetrahedron's velocity, as signed cones over its faces. Their apex is the target if that is within `near` sizes, where the cone's
 * Jacobian cancels the singularity, and otherwise a corner.
 */
export function cubatureVelocity(points, vorticity, target, near = 4) {
  const [corners, values] = [points, vorticity].map(triplesOf);
  const whole = volumeOf(corners);
  const vorticityAt = (y) => {
    const weights = corners.map((_, i) => volumeOf(corners.with(i, y)) / whole);
    return [0, 1, 2].map((k) => weights.reduce((sum, weight, i) => sum + weight * values[i][k], 0));
  };
  const size = Math.max(...corners.map((corner) => Math.hypot(...minus(corner, corners[0]))));
  const isNear = Math.hypot(...minus(target, corners[0])) < near * size;
  const apex = isNear ? target : corners[0];
  const [atApex, radial] = [vorticityAt(apex), isNear ? gauss(1) : RULE];
  const alongRay = (end) => {
    const [sum, atEnd] = [[0, 0, 0], vorticityAt(end)];
    for (const [s, weight] of radial) {
      const d = target.map((x, k) => x - apex[k] - s * (end[k] - apex[k]));
      const factor = (weight * s * s) / (4 * Math.PI * Math.hypot(...d) ** 3);
      cross(
        atApex.map((value, k) => value + s * (atEnd[k] - value)),
        d,
      ).forEach((value, k) => (sum[k] += factor * value));
    }
    return sum;
  };
  return corners.reduce(
    (sum, _, i) => {
      const cone = volumeOf(corners.with(i, apex)) * Math.sign(whole);
      if (Math.abs(cone) < 1e-14 * Math.abs(whole)) return sum;
      return overTriangle(corners.toSpliced(i, 1), target, alongRay).map(
        (value, k) => sum[k] + 6 * cone * value,
      );
    },
    [0, 0, 0],
  );
}

/** A cubic lattice over a box about the origin, each point moved by up to `jitter` spacings. */
export function lattice(spacing, halves, isKept = () => true, jitter = 0) {
  const [xs, ys, zs] = halves.map((half) =>
    Array.from(
      { length: 2 * Math.round(half / spacing) + 1 },
      (_, i) => spacing * (i - Math.round(half / spacing)),
    ),
  );
  const points = Float64Array.from(
    xs.flatMap((x) => ys.flatMap((y) => zs.flatMap((z) => (isKept(x, y, z) ? [x, y, z] : [])))),
  );
  const noise = randomValues(points.length, 3);
  return points.map((x, i) => x + jitter * spacing * noise[i]);
}

/** Turned about z and then x. Rounding then leaves a lattice's planes and lines all but flat. */
export const turned = (vectors, first, second) =>
  mapTriples(vectors, (x, y, z) => {
    const across = x * Math.sin(first) + y * Math.cos(first);
    return [
      x * Math.cos(first) - y * Math.sin(first),
      across * Math.cos(second) - z * Math.sin(second),
      across * Math.sin(second) + z * Math.cos(second),
    ];
  });

/** Spiral points on a sphere. */
export function spherePoints(count, radius = 1) {
  return Array.from({ length: count }, (_, i) => {
    const [z, angle] = [1 - (2 * i + 1) / count, i * Math.PI * (3 - Math.sqrt(5))];
    return [Math.sqrt(1 - z * z) * Math.cos(angle), Math.sqrt(1 - z * z) * Math.sin(angle), z].map(
      (x) => radius * x,
    );
  }).flat();
}

/** Hill's vortex of radius 1, which travels along z at the speed 1, with the impulse 2π. */
export const hill = {
  vorticity: (x, y) => [-7.5 * y, 7.5 * x, 0],
  velocity(x, y, z) {
    const squared = x * x + y * y + z * z;
    if (squared <= 1) return [1.5 * x * z, 1.5 * y * z, 2.5 - 3 * squared + 1.5 * z * z];
    return [x * z, y * z, z * z - squared / 3].map((value) => (1.5 * value) / squared ** 2.5);
  },
  points: (spacing, onSurface = 4) =>
    Float64Array.from([
      ...lattice(spacing, [1, 1, 1], (...point) => Math.hypot(...point) < 1 - spacing / 3),
      ...spherePoints(Math.round((onSurface * 4 * Math.PI) / spacing ** 2)),
    ]),
};

/**
 * A smooth ring whose flow is known: u = curl(g·(−y, x, 0)), with g = (1 − s)⁶ for s = ((ρ² − 1)² + 4z²)/0.81 < 1, and
 * 0 beyond. Its vorticity is −∇² of that potential.
 */
export const smoothRing = (() => {
  const partsAt = (x, y, z) => {
    const [q, rest] = [x * x + y * y, Math.max(0, 1 - ((x * x + y * y - 1) ** 2 + 4 * z * z) / 0.81)];
    return {
      q,
      g: rest ** 6,
      slope: -6 * rest ** 5,
      bend: 30 * rest ** 4,
      byQ: (2 * (q - 1)) / 0.81,
      byZ: (8 * z) / 0.81,
    };
  };
  return {
    velocity(x, y, z) {
      const { q, g, slope, byQ, byZ } = partsAt(x, y, z);
      return [-x * slope * byZ, -y * slope * byZ, 2 * g + 2 * q * slope * byQ];
    },
    vorticity(x, y, z) {
      const { q, slope, bend, byQ, byZ } = partsAt(x, y, z);
      const laplacian = bend * (4 * q * byQ ** 2 + byZ ** 2) + slope * (8 * byQ + (8 * q + 8) / 0.81);
      return [y * laplacian, -x * laplacian, 0];
    },
    points: (spacing, jitter) =>
      lattice(
        spacing,
        [1.4, 1.4, 0.5],
        (x, y, z) => Math.hypot(Math.hypot(x, y) - 0.88, z) < 0.6 + spacing,
        jitter,
      ),
  };
})();

/** Places by their barycentric coordinates. */
export const PLACES = {
  inside: [0.1, 0.2, 0.3, 0.4],
  'on a face': [0, 0.2, 0.3, 0.5],
  'on an edge': [0, 0, 0.5, 0.5],
  'beside an edge': [1e-8, 1e-8, 0.5, 0.5 - 2e-8],
  'on a vertex': [0, 0, 0, 1],
  "on an edge's line": [0, 0, -1, 2],
  nearby: [-2, 1, 1, 1],
  farther: [-20, 7, 7, 7],
  'far away': [-1e5, 1e5, 1, 0],
};

export const placeIn = (corners, weights) =>
  [0, 1, 2].map((k) => weights.reduce((sum, weight, i) => sum + weight * corners[3 * i + k], 0));
