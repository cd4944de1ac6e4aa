// Periodic flows that are known without the library's lattice sums.
import { velocity } from 'trivortex';
import { fixture, rowsOf } from './inputs.js';

const TWO_PI = 2 * Math.PI;

/** Bell, Colella & Glaz's two shear layers, with their velocity at t = 1.2. */
export const doubleShearLayer = {
  ...fixture('double-shear-layer.json'),
  options: {
    field: {
      vorticity: (x, y) =>
        0.05 * TWO_PI * Math.cos(TWO_PI * x) +
        (30 * Math.sign(y - 0.5)) / Math.cosh(30 * (0.25 - Math.abs(y - 0.5))) ** 2,
      bounds: [0, 0, 1, 1],
    },
    period: [1, 1],
    viscosity: 1e-4,
  },
};

/** Taylor and Green's vortices, in a cell of side 2π that starts at this corner. */
export function taylorGreen(viscosity = 0, [left, bottom] = [0, 0]) {
  const decay = (time) => Math.exp(-2 * viscosity * time);
  return {
    bounds: [left, bottom, left + TWO_PI, bottom + TWO_PI],
    vorticity: (x, y, time = 0) => 2 * Math.sin(x) * Math.sin(y) * decay(time),
    velocity: (x, y, time = 0) => [
      Math.sin(x) * Math.cos(y) * decay(time),
      -Math.cos(x) * Math.sin(y) * decay(time),
    ],
    pressure: (x, y, time = 0) => ((Math.cos(2 * x) + Math.cos(2 * y)) / 4) * decay(time) ** 2,
  };
}

/** cot(a + ib) */
function cotangent(a, b) {
  if (Math.abs(b) > 30) return [0, -Math.sign(b)];
  const denominator = 2 * (Math.sin(a) ** 2 + Math.sinh(b) ** 2);
  return [Math.sin(2 * a) / denominator, -Math.sinh(2 * b) / denominator];
}

/** Gauss's points and weights on [0, 1]. */
const GAUSS = [
  [0.9602898564975363, 0.1012285362903763],
  [0.7966664774136267, 0.2223810344533745],
  [0.525532409916329, 0.3137066458778873],
  [0.1834346424956498, 0.362683783378362],
].flatMap(([x, weight]) => [-x, x].map((node) => [(1 + node) / 2, weight / 2]));

function pointVorticesOf({ points, vorticity, triangles }) {
  return rowsOf(triangles, 3).flatMap((corners) => {
    const [[ax, ay], [bx, by], [cx, cy]] = [...corners].map((v) => points.subarray(2 * v, 2 * v + 2));
    const twiceArea = Math.abs((bx - ax) * (cy - ay) - (by - ay) * (cx - ax));
    return GAUSS.flatMap(([s, first]) =>
      GAUSS.map(([t, second]) => {
        const blend = (a, b, c) => (1 - s) * a + s * ((1 - t) * b + t * c);
        return [
          blend(ax, bx, cx),
          blend(ay, by, cy),
          twiceArea * s * first * second * blend(...[...corners].map((v) => vorticity[v])),
        ];
      }),
    );
  });
}

/**
 * The velocity at targets in the cell of a mesh that lies in it. The nine nearest images go by the direct sum, and the
 * rest by quadrature of rows of cotangents.
 */
export function periodicVelocity(mesh, [width, height], targets) {
  const total = new Float64Array(targets.length);
  const reach = height ? Math.ceil(width / height) + 1 : 0;
  const columnReach = Math.ceil((height ?? 0) / width) + 1;
  for (let row = -reach; row <= reach; row++) {
    for (let column = -columnReach; column <= columnReach; column++) {
      const moved = Float64Array.from(
        targets,
        (value, i) => value - (i & 1 ? row * (height ?? 0) : column * width),
      );
      velocity(mesh, { targets: moved, method: 'direct' }).forEach((value, i) => (total[i] += value));
    }
  }
  const rows = height ? reach + Math.ceil((6 * width) / height) : 0;
  const vortices = pointVorticesOf(mesh);
  rowsOf(targets).forEach(([x, y], i) => {
    for (const [xi, eta, circulation] of vortices) {
      let [real, imaginary] = [0, 0];
      for (let row = -rows; row <= rows; row++) {
        const dy = y - eta - row * (height ?? 0);
        const [a, b] = cotangent((Math.PI * (x - xi)) / width, (Math.PI * dy) / width);
        real += (Math.PI / width) * a;
        imaginary += (Math.PI / width) * b;
        for (let column = -columnReach; Math.abs(row) <= reach && column <= columnReach; column++) {
          const dx = x - xi - column * width;
          real -= dx / (dx * dx + dy * dy);
          imaginary += dy / (dx * dx + dy * dy);
        }
      }
      total[2 * i] += circulation * (imaginary / TWO_PI + (height ? (y - eta) / (width * height) : 0));
      total[2 * i + 1] += (circulation * real) / TWO_PI;
    }
  });
  return total;
}

/** A dye that a steady round vortex at the origin has turned, by an angle that depends on the radius. */
export const woundDye = (initial, vortex, time) => (x, y) => {
  const r = Math.max(Math.hypot(x, y), 1e-9);
  const angle = (-time * vortex.velocity(r, 0)[1]) / r;
  return initial(x * Math.cos(angle) - y * Math.sin(angle), x * Math.sin(angle) + y * Math.cos(angle));
};

/** The largest difference between values at points and a function. */
export const largestMiss = (values, points, exact) =>
  values.reduce(
    (most, value, i) => Math.max(most, Math.abs(value - exact(points[2 * i], points[2 * i + 1]))),
    0,
  );

/** The options of decaying turbulence, for today's library or an earlier one. */
export function turbulence({ randomVorticity }) {
  const field = randomVorticity({
    spectrum: (k) => k ** 4 * Math.exp(-2 * (k / 4) ** 2),
    energy: 0.5,
    seed: 3,
  });
  return { field, period: field.period, viscosity: 1e-3 };
}
