import {
  Blob3dSimulation,
  discSheet,
  latitudeSheet,
  SphereSimulation,
  SurfaceSimulation,
  vortexRing,
} from 'trivortex/particles';
import {
  bealeMajda3d,
  coulomb,
  powerLaw,
  rosenheadMoore,
  rotlet,
  sphereVortex,
  stokeslet,
  stokesletAndRotlet,
  sum,
  yukawa,
} from 'trivortex/treecode';
import { clouds, thinned } from '../support/clouds.js';
import { randomValues } from '../support/inputs.js';
import { relativeL2 } from '../support/measures.js';
import { atMost, near, withinFactor } from './check.js';

function errorOf(kernel, points, weights, options, samples = 400) {
  const direct = sum(kernel, points, weights, { method: 'direct', targets: thinned(points, 3, samples) });
  return relativeL2(thinned(sum(kernel, points, weights, options), kernel.resultSize ?? 1, samples), direct);
}

export function treecodeTolerances() {
  const taylor = {
    coulomb: coulomb(),
    'r⁻⁶': powerLaw(6),
    yukawa: yukawa(3),
    'Rosenhead–Moore': rosenheadMoore(0.05),
    'Beale–Majda': bealeMajda3d(4, 0.03),
    sphere: sphereVortex(0.05),
  };
  const others = {
    stokeslet: stokeslet(0.02),
    rotlet: rotlet(0.02),
    both: stokesletAndRotlet(0.02),
    'a function': (dx, dy, dz) => dx / (dx * dx + dy * dy + dz * dz),
  };
  for (const [name, kernel] of Object.entries({ ...taylor, ...others })) {
    const ways =
      name in taylor
        ? [{}, { traversal: 'leaf-cluster' }, { traversal: 'particle-cluster' }, { expansion: 'barycentric' }]
        : [{}];
    const fractions = Object.values(clouds).flatMap((cloud) =>
      ways.flatMap((way) =>
        [1e-3, 1e-7].map(
          (tolerance) =>
            errorOf(
              kernel,
              cloud(5000),
              randomValues(5000 * (kernel.weightSize ?? 1), 2),
              { ...way, tolerance },
              200,
            ) / tolerance,
        ),
      ),
    );
    atMost(`${name}: worst error over tolerance, in ${fractions.length} runs`, Math.max(...fractions), 1);
  }
}

export function treecodePapers() {
  const charges = randomValues(16_000, 2).map((x) => x / 2);
  const fixed = { order: 6, theta: 0.5, leafSize: 500 };
  withinFactor(
    'screened Coulomb, Table 2, cube, N = 16k',
    errorOf(yukawa(1), clouds.cube(16_000), charges, { fixed }, 4000),
    7.4e-5,
    2.5,
  );
  withinFactor(
    'the same on the sphere',
    errorOf(
      yukawa(1),
      clouds.surface(16_000).map((x) => x / 2),
      charges,
      { fixed },
      4000,
    ),
    2.4e-5,
    2.5,
  );

  for (const [count, published] of [
    [10_000, 2.25e-6],
    [80_000, 1.44e-5],
  ]) {
    // Swimmers: pairs 0.02 apart that push in opposite directions.
    const [centers, axes] = [clouds.cube(count / 2), clouds.surface(count / 2, 2)];
    const ofPairs = (entry) =>
      new Float64Array(3 * count).map((_, i) => entry(3 * Math.floor(i / 6) + (i % 3), i % 6 < 3 ? 1 : -1));
    const [points, forces] = [
      ofPairs((k, sign) => 10 * centers[k] + 0.01 * sign * axes[k]),
      ofPairs((k, sign) => sign * axes[k]),
    ];
    withinFactor(
      `barycentric treecode, Table 1, N = ${count}`,
      errorOf(stokeslet(0.02), points, forces, { fixed: { order: 7, theta: 0.7, leafSize: 2000 } }, 1501),
      published,
      2.5,
    );
  }

  // The paper gives neither the number of rings nor a comparable θ, so only the fall with the order can be compared.
  const rings = Array.from({ length: 64 }, (_, i) => [
    ...latitudeSheet({ colatitude: Math.acos((2 * i + 1) / 64 - 1), count: 256, radius: 0.5 }).points,
  ]).flat();
  const errors = [4, 6, 8, 10].map((order) =>
    errorOf(
      sphereVortex(0.05, 0.5),
      rings,
      new Float64Array(16_384).fill(1),
      { fixed: { order: order - 1, theta: 0.3, leafSize: 64 } },
      401,
    ),
  );
  [3.25e-4 / 1.84e-5, 1.84e-5 / 1.18e-6, 1.18e-6 / 8.5e-8].forEach((published, k) => {
    withinFactor(
      `Sakajo, Table 1: fall of the error from λ = ${4 + 2 * k} (${errors[k].toExponential(1)}) to ${6 + 2 * k}`,
      errors[k] / errors[k + 1],
      published,
      3,
    );
  });
}

export function flowsInSpace() {
  const disc = new SurfaceSimulation({
    surfaces: [discSheet()],
    delta: 0.15,
    gap: 0.12,
    dt: 0.125,
    tolerance: 1e-3,
  });
  const [, , impulse] = disc.impulse();
  near("the disc's impulse, and 2π/3", impulse, (2 * Math.PI) / 3, 0.01);
  disc.advanceTo(4);
  near(`the same at t = 4, on ${disc.geometry.points.length / 3} points`, disc.impulse()[2], impulse, 0.01);

  const core = 0.15;
  const ring = new Blob3dSimulation({
    ...vortexRing({ core, spacing: 0.075 }),
    delta: 0.105,
    dt: 0.07,
    tolerance: 1e-3,
  });
  ring.advanceTo(0.7);
  const { points, arrays } = ring.geometry;
  const sizes = Array.from({ length: points.length / 3 }, (_, i) =>
    Math.hypot(...arrays.strength.subarray(3 * i, 3 * i + 3)),
  );
  const height =
    sizes.reduce((all, size, i) => all + size * points[3 * i + 2], 0) /
    sizes.reduce((all, size) => all + size);
  near(
    "a thin ring's speed, and Saffman's",
    height / ring.time,
    (Math.log(8 / core) - 0.558) / (4 * Math.PI),
    0.05,
  );

  const sphere = new SphereSimulation({
    sheets: [0.3, 0.5].map((fraction) =>
      latitudeSheet({ colatitude: fraction * Math.PI, amplitude: 0.02, waves: 3 }),
    ),
    sigma: 0.1,
    gap: 0.03,
    dt: 0.25,
  });
  const moment = sphere.moment();
  sphere.advanceTo(30);
  const places = sphere.geometry.points;
  atMost(
    'distance of points from the sphere at t = 30',
    Math.max(
      ...Array.from({ length: places.length / 3 }, (_, i) =>
        Math.abs(Math.hypot(...places.subarray(3 * i, 3 * i + 3)) - 1),
      ),
    ),
    1e-14,
  );
  atMost('change of their moment', relativeL2(sphere.moment(), moment), 1e-3);
}
