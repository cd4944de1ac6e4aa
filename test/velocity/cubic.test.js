// The FMM on cubic triangles, against quadrature along rays from the target.
import fc from 'fast-check';
import { adaptiveMesh, gaussian, meshFromPoints } from 'trivortex';
import { expect, test } from 'vitest';
import { distance } from '../../build/geometry/polygon.js';
import { signedArea } from '../../build/mesh/mesh.js';
import { gaussRule } from '../../build/numerics/legendre.js';
import { fastStream, fastVelocity } from '../../build/summation/fmm/evaluate.js';
import { triangleSources } from '../../build/summation/fmm/sources.js';
import { clusteredPoints, randomValues, rowsOf, uniformPoints } from '../support/inputs.js';
import { largestDistance, largestSpeed, relativeError } from '../support/measures.js';

/** Random values, and random bubbles that agree on both sides of each edge. */
function randomCubic({ points, triangles }, seed) {
  const count = points.length / 2;
  const [vorticity, noise] = [count, 997].map((length, k) => randomValues(length, seed + k));
  const bubbles = new Float64Array((7 * triangles.length) / 3).map((_, i) => {
    const [e, k] = [3 * Math.floor(i / 7), i % 7];
    if (k === 6) return noise[e % 997];
    const ends = [triangles[e + (k >> 1)], triangles[e + (((k >> 1) + 1) % 3)]];
    return noise[(31 * ends[k & 1] + ends[1 - (k & 1)]) % 997];
  });
  return { points, triangles, vorticity, bubbles };
}
/** Leaves out the triangles that are thinner than this, over their longest side. */
function cubicOn(points, seed, thinnest = 0.02) {
  const { triangles } = meshFromPoints(points, new Float64Array(points.length / 2));
  const isStout = (corners) => {
    const sides = corners.map((a, k) => distance(points, a, corners[(k + 1) % 3]));
    return 2 * signedArea(points, ...corners) > thinnest * Math.max(...sides) ** 2;
  };
  return randomCubic(
    { points, triangles: Uint32Array.from(rowsOf(triangles, 3).filter(isStout).flat()) },
    seed,
  );
}

function valueAt({ points, triangles, vorticity, bubbles }, t, x, y) {
  const corners = [...triangles.subarray(3 * t, 3 * t + 3)];
  const areas = [1, 2, 3].map((k) => {
    const [a, b] = [corners[k % 3], corners[(k + 1) % 3]];
    return (points[2 * a] - x) * (points[2 * b + 1] - y) - (points[2 * a + 1] - y) * (points[2 * b] - x);
  });
  const weights = areas.map((area) => area / (areas[0] + areas[1] + areas[2]));
  return weights.reduce(
    (sum, a, k) => {
      const b = weights[(k + 1) % 3];
      return (
        sum +
        a * vorticity[corners[k]] +
        3 * a * b * (a * bubbles[7 * t + 2 * k] + b * bubbles[7 * t + 2 * k + 1])
      );
    },
    6 * weights[0] * weights[1] * weights[2] * bubbles[7 * t + 6],
  );
}

const [short, long] = [2, 80].map((count) => {
  const { nodes, weights } = gaussRule(count);
  return Array.from(nodes, (node, i) => [(node + 1) / 2, weights[i] / 2]);
});

/** Along a ray the kernel's 1/r cancels, and two Gauss points are exact. */
function velocityByRays(mesh, x, y) {
  const { points, triangles } = mesh;
  const velocity = [0, 0];
  triangles.forEach((a, e) => {
    const b = triangles[e % 3 === 2 ? e - 2 : e + 1];
    const [ax, ay, bx, by] = [
      points[2 * a] - x,
      points[2 * a + 1] - y,
      points[2 * b] - x,
      points[2 * b + 1] - y,
    ];
    const area = ax * by - ay * bx;
    if (area === 0) return;
    // The substitution s = foot + height·sinh p takes out the peak at the foot of the perpendicular.
    const squared = (bx - ax) ** 2 + (by - ay) ** 2;
    const [foot, height] = [-(ax * (bx - ax) + ay * (by - ay)) / squared, Math.abs(area) / squared];
    const [from, to] = [0, 1].map((s) => Math.asinh((s - foot) / height));
    for (const [p, weight] of long) {
      const s = foot + height * Math.sinh(from + p * (to - from));
      const [dx, dy] = [ax + s * (bx - ax), ay + s * (by - ay)];
      const mean = short.reduce(
        (sum, [r, w]) => sum + w * valueAt(mesh, Math.floor(e / 3), x + r * dx, y + r * dy),
        0,
      );
      const length = weight * (to - from) * height * Math.cosh(from + p * (to - from));
      const factor = (area * mean * length) / (2 * Math.PI * (dx * dx + dy * dy));
      velocity[0] += factor * dy;
      velocity[1] -= factor * dx;
    }
  });
  return velocity;
}

function flowOf(mesh, targets, tolerance = 1e-12) {
  const strain = new Float64Array(targets.length);
  const velocity = fastVelocity(triangleSources(mesh, true), targets, { tolerance }, undefined, strain);
  return { velocity, strain };
}

test('the velocity of cubic triangles is exact, at vertices and between them', () => {
  fc.assert(
    fc.property(fc.integer({ min: 6, max: 40 }), fc.nat(1000), (count, seed) => {
      const mesh = cubicOn(uniformPoints(count, seed), seed);
      const targets = [...mesh.points.subarray(0, 4), ...uniformPoints(2, seed + 1)];
      const exact = [0, 2, 4, 6].flatMap((i) => velocityByRays(mesh, targets[i], targets[i + 1]));
      expect(relativeError(flowOf(mesh, targets).velocity, exact)).toBeLessThan(1e-7);
    }),
    { numRuns: 12 },
  );
});

test.each([1e-2, 1e-3, 3e-4, 1e-4, 1e-6, 1e-9, 1e-14])('a sliver of height %s does little harm', (height) => {
  const points = Float64Array.of(0, 0, 1, 0, 0.4, height, 0.5, 0.8, 0.5, -0.7);
  const mesh = randomCubic({ points, triangles: Uint32Array.of(0, 1, 2, 0, 2, 3, 2, 1, 3, 1, 0, 4) }, 5);
  // The rays would lose all digits on the sliver, so they leave it out. It induces less than its height.
  const rest = { ...mesh, triangles: mesh.triangles.subarray(3), bubbles: mesh.bubbles.subarray(7) };
  const exact = rowsOf(points).flatMap(([x, y]) => velocityByRays(rest, x, y));
  const { velocity, strain } = flowOf(mesh, points);
  expect(largestDistance(velocity, exact)).toBeLessThan(height + 1e-12);
  expect(Math.hypot(strain[4], strain[5])).toBeLessThan(2);
});

const meshes = {
  'uniform points': cubicOn(uniformPoints(1500, 3), 1),
  clusters: cubicOn(clusteredPoints(1500), 2),
  'a bisected grid': randomCubic(adaptiveMesh(gaussian(), { tolerance: 0.004 }), 3),
};

test.each(Object.keys(meshes))('on %s the sum meets its tolerance, and the strain nearly', (name) => {
  const mesh = meshes[name];
  const exact = flowOf(mesh, mesh.points);
  for (const tolerance of [1e-3, 1e-5, 1e-7]) {
    const { velocity, strain } = flowOf(mesh, mesh.points, tolerance);
    expect(relativeError(velocity, exact.velocity)).toBeLessThan(tolerance);
    expect(largestDistance(strain, exact.strain)).toBeLessThan(100 * tolerance);
  }
});

test.each(['uniform points', 'a bisected grid'])('on %s the strain and ψ go with the velocity', (name) => {
  const mesh = meshes[name];
  const { points, triangles } = mesh;
  const sides = new Set(Array.from(triangles, (a, e) => `${a} ${triangles[e % 3 === 2 ? e - 2 : e + 1]}`));
  const onHull = new Set(
    [...sides]
      .filter((side) => !sides.has(side.split(' ').reverse().join(' ')))
      .map((side) => parseInt(side)),
  );
  const targets = [
    ...points.filter((_, i) => !onHull.has(i >> 1)).subarray(0, 600),
    ...uniformPoints(100, 9),
  ];
  const step = 1e-5;
  const derivatives = (field) =>
    [0, 1].map((axis) => {
      const [before, after] = [-step, step].map((by) =>
        field(targets.map((x, i) => x + (i % 2 === axis ? by : 0))),
      );
      return after.map((value, i) => (value - before[i]) / (2 * step));
    });
  const { velocity, strain } = flowOf(mesh, targets);
  const [byX, byY] = derivatives((at) => flowOf(mesh, at).velocity);
  const differenced = strain.map((_, i) => (i & 1 ? byX[i] + byY[i - 1] : byX[i] - byY[i + 1]) / 2);
  expect(largestDistance(strain, differenced)).toBeLessThan(1e-3 * largestSpeed(strain));
  const [psiX, psiY] = derivatives((at) => fastStream(triangleSources(mesh, true), at, { tolerance: 1e-12 }));
  expect(
    relativeError(
      velocity.map((_, i) => (i & 1 ? -psiX[i >> 1] : psiY[i >> 1])),
      velocity,
    ),
  ).toBeLessThan(1e-3);
});

test.each(Object.keys(meshes))(
  'on %s single precision holds on sides, and a rounding away from vertices',
  (name) => {
    const mesh = meshes[name];
    const { points, triangles } = mesh;
    const sides = new Set(Array.from(triangles, (a, e) => `${a} ${triangles[e % 3 === 2 ? e - 2 : e + 1]}`));
    const inner = [...sides]
      .map((side) => side.split(' ').map(Number))
      .filter(([a, b]) => sides.has(`${b} ${a}`));
    const targets = inner
      .slice(0, 1000)
      .flatMap(([a, b]) =>
        [0.5, 1e-9].flatMap((s) =>
          [0, 1].map((k) => points[2 * a + k] + s * (points[2 * b + k] - points[2 * a + k])),
        ),
      );
    const [loose, exact] = [1e-4, 1e-12].map((tolerance) => flowOf(mesh, targets, tolerance));
    expect(relativeError(loose.velocity, exact.velocity)).toBeLessThan(1e-4);
    expect(largestDistance(loose.strain, exact.strain)).toBeLessThan(1e-2);
  },
);

test('cubics of any size, strength and stretching meet a loose tolerance', () => {
  fc.assert(
    fc.property(
      fc.integer({ min: -40, max: 40 }),
      fc.integer({ min: -60, max: 60 }),
      fc.constantFrom(1, 0.1, 0.01),
      (size, strength, aspect) => {
        const { points, triangles, vorticity, bubbles } = meshes['a bisected grid'];
        const mesh = {
          points: points.map((x, i) => (x + 3) * 10 ** size * (i & 1 ? aspect : 1)),
          triangles,
          vorticity: vorticity.map((value) => value * 10 ** strength),
          bubbles: bubbles.map((value) => value * 10 ** strength),
        };
        const [loose, exact] = [1e-4, 1e-10].map((tolerance) => flowOf(mesh, mesh.points, tolerance));
        expect(relativeError(loose.velocity, exact.velocity)).toBeLessThan(1e-4);
      },
    ),
    { numRuns: 12 },
  );
});

test('cubics that are summed again give the bits of a first sum, whatever came between', () => {
  const [first, second] = [1, 2].map((seed) => cubicOn(uniformPoints(300, seed), seed));
  const meshes = [
    first,
    second,
    { ...first, points: second.points.map((x, i) => first.points[i] + x / 1e3) },
  ];
  const sums = fc.record({
    mesh: fc.constantFrom(...meshes, first, first),
    sum: fc.constantFrom(fastVelocity, fastStream),
    count: fc.integer({ min: 1, max: 200 }),
    settings: fc.record({ tolerance: fc.constantFrom(1e-3, 1e-3, 1e-7), threads: fc.constantFrom(1, 2, 3) }),
  });
  fc.assert(
    fc.property(fc.array(sums, { minLength: 6 }), (list) => {
      const resultsOn = (copy) =>
        list.map(({ mesh, sum, count, settings }) =>
          sum(triangleSources(copy(mesh), true), uniformPoints(count), settings),
        );
      expect(resultsOn((mesh) => mesh)).toEqual(resultsOn(structuredClone));
    }),
    { numRuns: 8 },
  );
});

test.each([1e-4, 1e-11])(
  'a target within rounding of a vertex has the strain of that vertex, at the tolerance %s',
  (tolerance) => {
    const mesh = cubicOn(Float64Array.of(0, 0, ...uniformPoints(60, 3)), 3);
    const targets = [-1e-20, 0, 1e-20].flatMap((x) => [-1e-20, 0, 1e-20].flatMap((y) => [x, y]));
    const nearby = flowOf(mesh, [1e-9, 2e-9]).strain;
    for (const strain of rowsOf(flowOf(mesh, targets, tolerance).strain))
      expect(largestDistance(strain, nearby)).toBeLessThan(1e-3);
  },
);

test('a long triangle that is flat in single precision adds nothing to the flow', () => {
  const grid = meshes['a bisected grid'];
  const count = grid.vorticity.length;
  const exact = flowOf(grid, grid.points).velocity;
  fc.assert(
    fc.property(
      fc.integer({ min: -16, max: -9 }),
      fc.constantFrom(0.25, 0.5),
      fc.constantFrom(1e-3, 1e-4, 1e-5),
      (height, apex, tolerance) => {
        const mesh = {
          points: Float64Array.of(
            ...grid.points,
            -32,
            -24,
            32,
            40,
            64 * apex - 32,
            64 * apex - 24 + 4 * 10 ** height,
          ),
          vorticity: Float64Array.of(...grid.vorticity, 1, 1, 1),
          triangles: Uint32Array.of(...grid.triangles, count, count + 1, count + 2),
          bubbles: Float64Array.of(...grid.bubbles, 0, 0, 0, 0, 0, 0, 0),
        };
        expect(relativeError(flowOf(mesh, grid.points, tolerance).velocity, exact)).toBeLessThan(tolerance);
      },
    ),
    { numRuns: 12 },
  );
});
