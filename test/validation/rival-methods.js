import {
  convergenceStudy,
  gaussian,
  perlman,
  polynomialVortex,
  signChangingVortex,
  uniformMesh,
  velocityError,
} from 'trivortex';
import {
  adaptiveRandomGrid,
  bealeMajda,
  BlobSimulation,
  blobVelocity,
  fuselageFlap,
  hald,
  krasny,
  nordmark,
  QuadratureSimulation,
  SheetSimulation,
  smoothRule,
} from 'trivortex/particles';
import { mapPoints, uniformPoints } from '../support/inputs.js';
import { relativeError } from '../support/measures.js';
import { atLeast, atMost, near, note, within, withinFactor } from './check.js';

const exactAt = (field, points) => mapPoints(points, (x, y) => field.velocity(x, y));
const squaredMisses = (field, points, velocity) =>
  exactAt(field, points).map((part, i) => (part - velocity[i]) ** 2);
const total = (values) => values.reduce((sum, value) => sum + value, 0);

export function nordmarkTables() {
  const tables = [
    ['6.1a', 3, hald, 0.3, [0.1665e-4, 0.9e-5, 0.3142e-5, 0.1886e-5]],
    ['6.1b', 3, nordmark, 1.7, [0.1751e-4, 0.9473e-5, 0.3329e-5, 0.1998e-5]],
    ['6.2a', 7, hald, 0.3, [0.3242e-5, 0.1293e-5, 0.1587e-6, 0.6384e-7]],
    ['6.2b', 7, nordmark, 1.7, [0.1352e-4, 0.4651e-5, 0.846e-6, 0.3576e-6]],
    ['6.2c', 7, hald, 0.355, [0.174e-4, 0.5371e-5, 0.7276e-6, 0.2645e-6]],
    ['6.3a', 14, hald, 0.3, [0.4859e-4, 0.1782e-4, 0.1304e-5, 0.2337e-6]],
    // The second entry is printed ten times too large.
    ['6.3b', 14, nordmark, 1.7, [0.5584e-4, 0.2759e-4, 0.5139e-5, 0.2264e-5]],
  ];
  const latticeOf = (h) => {
    const n = Math.round(1 / h);
    return Array.from({ length: (2 * n + 1) ** 2 }, (_, k) => [
      (k % (2 * n + 1)) - n,
      Math.floor(k / (2 * n + 1)) - n,
    ])
      .filter(([i, j]) => i * i + j * j <= n * n)
      .flat()
      .map((i) => i * h);
  };
  for (const [name, power, kernel, factor, published] of tables) {
    [0.125, 0.1, 0.0625, 0.05].forEach((h, k) => {
      const [field, points] = [polynomialVortex({ power }), latticeOf(h)];
      const flow = new BlobSimulation({
        field,
        spacing: h,
        kernel: kernel(factor * Math.sqrt(h)),
        tolerance: 1e-11,
      });
      near(
        `Table ${name}, h = ${h}, t = 0`,
        h * Math.sqrt(total(squaredMisses(field, points, flow.velocity(points)))),
        published[k],
        1e-3,
      );
    });
  }
  // The error is measured on the paths of the first lattice.
  const h = 0.125;
  const flow = new BlobSimulation({
    field: perlman(),
    spacing: h,
    kernel: hald(0.3 * Math.sqrt(h)),
    rezone: { growth: 1.25, version: 2 },
    dt: 4 * h,
    tracers: latticeOf(h),
    tolerance: 1e-8,
  });
  flow.advanceTo(50);
  const exact = mapPoints(latticeOf(h), (x, y) => {
    const angle = x || y ? (50 * Math.hypot(...perlman().velocity(x, y))) / Math.hypot(x, y) : 0;
    return perlman().velocity(
      x * Math.cos(angle) - y * Math.sin(angle),
      x * Math.sin(angle) + y * Math.cos(angle),
    );
  });
  withinFactor(
    `Table 6.2a, h = 0.125, t = 50, after ${flow.rezonings} rezonings`,
    h * Math.sqrt(total(flow.velocity(flow.tracers).map((part, i) => (part - exact[i]) ** 2))),
    0.1027e-3,
    3,
  );
}

export function bealeMajdaTables() {
  const ray = Array.from({ length: 20 }, (_, i) => (i % 2 ? 0 : (i + 2) / 20));
  const radii = Array.from({ length: 2000 }, (_, i) => (i + 0.5) / 2000);
  /** e_part and e_ray at t = 0, 3, 6, 9 and 12. */
  const errorsOf = (field, order, spacing, delta) => {
    const mean = Math.sqrt(total(radii.map((r) => (r * field.velocity(r, 0)[1] ** 2) / 1000)));
    const flow = new BlobSimulation({
      field,
      spacing,
      staggered: true,
      kernel: bealeMajda(order, delta),
      dt: 1,
    });
    return [0, 3, 6, 9, 12].map((time) => {
      flow.advanceTo(time);
      const onRay = squaredMisses(field, ray, flow.velocity(ray)).map(
        (miss, i) => (2 * miss * ((i >> 1) + 1) * (i >= 18 ? 0.5 : 1)) / 100,
      );
      return [
        total(squaredMisses(field, flow.points, flow.velocity())) / flow.circulations.length,
        total(onRay),
      ].map((squares) => Math.sqrt(squares) / mean);
    });
  };
  const published = {
    2: [
      1,
      [0.027, 0.027, 0.028, 0.03, 0.034],
      [0.028, 0.028, 0.028, 0.029, 0.033],
      [1.4, 1.43, 1.63],
      [0.073, 0.073, 0.073, 0.075, 0.074],
    ],
    4: [
      2,
      [0.012, 0.012, 0.012, 0.013, 0.014],
      [0.012, 0.012, 0.012, 0.012, 0.014],
      [2.59, 2.57, 2.4],
      [0.059, 0.059, 0.059, 0.06, 0.056],
    ],
    6: [
      2.5,
      [0.0054, 0.0054, 0.0054, 0.006, 0.0077],
      [0.0053, 0.0053, 0.0053, 0.0053, 0.0086],
      [3.38, 3.35, 2.22],
      [0.036, 0.036, 0.036, 0.038, 0.032],
    ],
    8: [
      2.5,
      [0.0015, 0.0016, 0.0017, 0.0046, 0.0086],
      [0.0015, 0.0015, 0.0016, 0.004, 0.0111],
      [3.57, 3.64, 1.21],
      [0.012, 0.012, 0.012, 0.015, 0.019],
    ],
  };
  for (const [key, [ratio, atParticles, onRay, orders, signChanging]] of Object.entries(published)) {
    const [m, delta, cubic] = [Number(key), ratio * 0.125, polynomialVortex({ power: 3 })];
    const coarse = errorsOf(cubic, m, 0.125, delta);
    coarse.forEach(([part, along], k) => {
      near(`Table I, m = ${m}, T = ${3 * k}: at the particles`, part, atParticles[k], 0.1);
      near(`Table I, m = ${m}, T = ${3 * k}: on the ray`, along, onRay[k], 0.1);
    });
    const fine = errorsOf(cubic, m, 0.1, delta * 0.8 ** 0.75);
    orders.forEach((order, k) =>
      within(
        `Table II, m = ${m}, T = ${6 * k}`,
        Math.log(coarse[2 * k][0] / fine[2 * k][0]) / Math.log(1.25),
        order,
        0.2,
      ),
    );
    errorsOf(signChangingVortex(), m, 0.125, delta).forEach(([, along], k) =>
      near(`Table III, m = ${m}, T = ${3 * k}`, along, signChanging[k], 0.1),
    );
  }
}

export function strainRules() {
  const bounds = [-1, -1, 1, 1];
  const seeds = [1, 2, 3, 4, 5, 6, 7, 8];
  for (const [order, condition, pointsPerCell] of [
    [2, 2.04, 8],
    [4, 3.34, 16],
    [8, 6.69, 64],
  ]) {
    const ruleOn = (points) => smoothRule(points, { order, bounds, pointsPerCell });
    near(
      `order ${order}: condition number at N = 1024`,
      total(seeds.map((seed) => ruleOn(uniformPoints(1024, seed)).condition)) / seeds.length,
      condition,
      0.25,
    );
    const errorAt = (h) =>
      total(
        seeds.map((seed) => {
          const points = uniformPoints(Math.round(h ** -2), seed);
          const integral = total(
            ruleOn(points).weights.map(
              (weight, i) => weight * Math.exp(2 * points[2 * i] + points[2 * i + 1]),
            ),
          );
          return Math.abs(integral - 2 * Math.sinh(2) * Math.sinh(1));
        }),
      );
    atLeast(
      `order ${order}: observed order`,
      convergenceStudy([1 / 32, 1 / 64, 1 / 128], errorAt).order,
      order - 0.1,
    );
  }
}

export function strainVelocity() {
  const published = [
    [
      [2, 1],
      [0.87e-2, 0.49e-2, 0.31e-2],
      [0.1e-1, 0.55e-2, 0.34e-2],
    ],
    [
      [5, 3],
      [0.33e-2, 0.9e-3, 0.66e-3],
      [0.3e-1, 0.27e-2, 0.96e-3],
    ],
  ];
  const size = (velocity) => total(mapPoints(velocity, (u, v) => [Math.hypot(u, v), 0]));
  for (const [orders, ...columns] of published) {
    Object.entries({ Gaussian: gaussian({ radius: 0.5 }), Perlman: perlman() }).forEach(
      ([name, field], column) => {
        [3200, 6400, 12800].forEach((count, row) => {
          const points = adaptiveRandomGrid(field, { count, bounds: [-2, -2, 2, 2] });
          const exact = exactAt(field, points);
          const error =
            size(
              new QuadratureSimulation({ field, points, orders })
                .velocity()
                .map((part, i) => part - exact[i]),
            ) / size(exact);
          atMost(
            `Table 2, orders (${orders}), ${name}, N = ${count}: 3 × ${columns[column][row]}`,
            error,
            3 * columns[column][row],
          );
        });
      },
    );
  }
}

/** Strain 2000, §4.2: Perlman's vortex to t = 100, with his points and steps. His Figure 5 shows second order. */
export function strainLongRun() {
  const field = perlman();
  const runs = [
    [800, 140],
    [1600, 200],
    [3200, 280],
  ];
  const errors = runs.map(([count, steps]) => {
    const flow = new QuadratureSimulation({ field, count, dt: 100 / steps });
    let mean = 0;
    flow.advanceTo(100, () => {
      if (flow.steps % 10 === 0) mean += velocityError(flow, field).l1 / (steps / 10);
    });
    note(`mean L1 error on ${count} random points`, mean);
    return mean;
  });
  atLeast('its order in the spacing', Math.log2(errors[0] / errors[2]), 2);

  const { points } = uniformMesh(field, { spacing: 0.05, where: (x, y) => Math.hypot(x, y) <= 1 });
  const worst = { l1: 0, linf: 0 };
  new QuadratureSimulation({ field, points }).advanceTo(8 * Math.PI, (flow) => {
    const error = velocityError(flow, field);
    for (const norm in worst) worst[norm] = Math.max(worst[norm], error[norm]);
  });
  atMost("on a lattice of 1,257 to t = 8π: L1 error, against Table 2's at 3,200", worst.l1, 0.01);
  note('its largest error at any point', worst.linf);
}

export function fuselageFlapSheet() {
  const run = (tolerance) => {
    const flow = new SheetSimulation({ sheets: [fuselageFlap()], delta: 0.1, dt: 0.0125, tolerance });
    const { energy } = flow.invariants();
    flow.advanceTo(4);
    return [flow, Math.abs(flow.invariants().energy / energy - 1)];
  };
  const [[fast, drift], [exact]] = [1e-6, 1e-12].map(run);
  note('points at T = 4', fast.circulations.length, 'the paper has 931, from 40 at the start');
  atMost('change of the Hamiltonian', drift, 1e-3);
  atMost(
    'fast against direct velocity at T = 4',
    relativeError(
      fast.velocity(),
      blobVelocity(fast.points, fast.circulations, krasny(0.1), { method: 'direct' }),
    ),
    1e-6,
  );
  const probes = uniformPoints(200).map((x, i) => (i % 2 ? x - 1 : 2 * x));
  atMost(
    'the run against one that sums to rounding',
    relativeError(fast.velocity(probes), exact.velocity(probes)),
    1e-4,
  );
}
