import fc from 'fast-check';
import {
  adaptiveMesh,
  circleWall,
  convergenceStudy,
  ellipsePatch,
  fenceMesh,
  gaussian,
  gridPoints,
  kirchhoff,
  meshFromPoints,
  perlman,
  rankine,
  Simulation,
  velocityError,
  vorticityError,
} from 'trivortex';
import { expect, test } from 'vitest';
import { CubicReconstruction } from '../../build/fem/reconstruction/cubic.js';
import { enstrophyOf, meshMoments } from '../../build/mesh/cubics/moments.js';
import { quartered } from '../../build/mesh/cubics/quartering.js';
import {
  gridOf,
  noisyMesh,
  pair,
  perlmanGrid,
  randomValues,
  rowsOf,
  uniformPoints,
} from '../support/inputs.js';
import { largestDistance, largestSpeed } from '../support/measures.js';

const quiet = { order: 4, onWarning() {} };

test('velocity and vorticity have order 4 after a turn, from values alone', { tags: 'long' }, () => {
  const targets = gridPoints({ bounds: [-1, -1, 1, 1], columns: 61, rows: 61 });
  const flows = new Map(
    [0.1, 0.05].map((h) => [h, new Simulation({ mesh: perlmanGrid(h), order: 4, dt: 0.4 })]),
  );
  for (const flow of flows.values()) flow.advanceTo(4 * Math.PI);
  const orderOf = (errorOf) => convergenceStudy([...flows.keys()], (h) => errorOf(flows.get(h))).order;
  expect(orderOf((flow) => velocityError(flow, perlman()).linf)).toBeGreaterThan(3.7);
  expect(orderOf((flow) => vorticityError(flow, perlman(), targets).l2)).toBeGreaterThan(3.7);
});

test('a quadratic is reproduced on any points', () => {
  const targets = randomValues(60, 5).map((coordinate) => coordinate / 2);
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 1e6 }), (seed) => {
      const [a, b, c, d] = randomValues(4, seed);
      const exact = ([x, y]) => 10 * x + a * y + b * x * x + c * x * y + d * y * y;
      const points = rowsOf(uniformPoints(200, seed));
      const cubic = new CubicReconstruction({
        ...meshFromPoints(points.flat(), points.map(exact)),
        gradient: [
          Float64Array.from(points, ([x, y]) => 10 + 2 * b * x + c * y),
          Float64Array.from(points, ([x, y]) => a + c * x + 2 * d * y),
        ],
      });
      const found = cubic.valuesAt(targets);
      rowsOf(targets).forEach((target, i) => expect(found[i]).toBeNear(exact(target), { absolute: 1e-9 }));
    }),
    { numRuns: 20 },
  );
});

test('the integrals of cubics are the limit of those of their linear interpolants', () => {
  const gradient = [3, 4].map((seed) => randomValues(8, seed));
  const cubic = new CubicReconstruction({ ...noisyMesh(uniformPoints(8)), gradient }).sources;
  const listOf = (each) => [...Object.values(meshMoments(each, [0.3, -2])).flat(), enstrophyOf(each)];
  const levels = [cubic];
  while (levels.length < 7) levels.push(quartered(levels.at(-1)));
  const [coarse, fine] = levels.slice(-2).map((level) => listOf({ ...level, bubbles: undefined }));
  listOf(cubic).forEach((value, i) => {
    expect(listOf(levels[1])[i]).toBeNear(value, { absolute: 1e-12 });
    expect((4 * fine[i] - coarse[i]) / 3).toBeNear(value, { absolute: 2e-6 });
  });
});

test('the strain of a mesh, a patch and a body together is the derivative of their velocity', () => {
  const flow = new Simulation({
    field: perlman(),
    accuracy: 0.02,
    tolerance: 1e-11,
    patches: [ellipsePatch({ a: 0.4, b: 0.2, center: [0, 1], vorticity: -1, nodes: 60 })],
    walls: [circleWall({ center: [2, 0], radius: 0.5, nodes: 64, circulation: 1 })],
    freestream: [1, 0.5],
  });
  const targets = [0.31, 0.17, 0.05, 1.03, 1.37, 0.2, -3, 4];
  const strain = new Float64Array(targets.length);
  flow.domain.velocityInFluid(flow.state.sources, targets, new Float64Array(targets.length), strain);
  const h = 1e-5;
  rowsOf(targets).forEach(([x, y], i) => {
    const [ue, ve, uw, vw, un, , us] = flow.velocity([x + h, y, x - h, y, x, y + h, x, y - h]);
    expect(strain[2 * i]).toBeNear((ue - uw) / (2 * h), { absolute: 1e-5 });
    expect(strain[2 * i + 1]).toBeNear((ve - vw + un - us) / (4 * h), { absolute: 1e-5 });
  });
});

test('a smooth vortex inside a patch turns with both, and stays steady', () => {
  const patches = [ellipsePatch({ a: 2, b: 2, vorticity: 1.5, nodes: 128 })];
  const flow = new Simulation({ mesh: perlmanGrid(0.1), patches, order: 4 });
  const targets = randomValues(200);
  const start = flow.vorticity(targets);
  flow.advanceTo(2);
  flow.vorticity(targets).forEach((value, i) => expect(value).toBeNear(start[i], { absolute: 2e-3 }));
});

test('on a graded mesh with coarse tails, the first integrals are far better than at order 2', () => {
  const mesh = adaptiveMesh(pair, { tolerance: 0.01 });
  const { circulation, secondMoment } = new Simulation({ mesh, order: 4 }).invariants();
  const exact = 2 * Math.PI * 0.45 ** 2;
  expect(circulation).toBeNear(exact, { relative: 3e-4 });
  expect(secondMoment).toBeNear(exact * (0.6 ** 2 + 0.45 ** 2), { relative: 1e-3 });
});

test.each([
  ['a field', { field: kirchhoff({ a: 1, b: 0.5 }), accuracy: 0.05 }],
  ['a mesh', { mesh: adaptiveMesh(kirchhoff({ a: 1, b: 0.5 }), { tolerance: 0.02 }) }],
])('the jump of %s does not overshoot', (_, options) => {
  const flow = new Simulation({ ...options, ...quiet });
  flow.advanceTo(5);
  const values = flow.vorticity(gridPoints({ bounds: [-1.2, -1.2, 1.2, 1.2], columns: 200, rows: 200 }));
  expect(values.reduce((a, b) => Math.max(a, b))).toBeLessThan(1.01);
  expect(values.reduce((a, b) => Math.min(a, b))).toBeGreaterThan(-0.01);
});

test.each([0, 1e-3])(
  'a fenced square of constant vorticity starts as it is, with viscosity %d',
  (viscosity) => {
    const mesh = fenceMesh(
      meshFromPoints(
        gridOf(21).map((value) => value / 20),
        new Float64Array(441).fill(1),
      ),
    );
    const flow = new Simulation({ mesh, viscosity, accuracy: 0.01 });
    const values = flow.vorticity(gridPoints({ bounds: [-1, -1, 2, 2], columns: 300, rows: 300 }));
    expect(flow.invariants().circulation).toBeNear(1, { relative: 2e-3 });
    expect(values.every((value) => value > -0.01 && value < 1.01)).toBe(true);
  },
);

test('a jump that faint viscosity has barely touched overshoots by under a fifth', () => {
  const flow = new Simulation({ field: rankine(), viscosity: 1e-6, accuracy: 0.03, ...quiet });
  flow.advanceTo(3);
  const values = flow.vorticity(gridPoints({ bounds: [-1.2, -1.2, 1.2, 1.2], columns: 300, rows: 300 }));
  expect(values.every((value) => value > -0.2 && value < 1.2)).toBe(true);
});

test('a triangle whose corners are zero still shows its bubbles', () => {
  const gradient = [Float64Array.of(0, 0, 0, 0), Float64Array.of(0, 0.2, 0, 0)];
  const mesh = meshFromPoints([0, 0, 1, 0, 0, 1, 1.2, 1.2], [0, 0, 0, 1]);
  const cubic = new CubicReconstruction({ ...mesh, gradient });
  // Halfway along an edge, a cubic stands an eighth of its tangent's rise above the chord.
  const [inside] = cubic.valuesAt([0.5 - 1e-9, 0.5 - 1e-9]);
  expect(inside).toBeNear(0.2 / 8, { relative: 1e-6 });
});

test('noise on slivers, rows and nearly coincident points stays bounded, with any effects', () => {
  const clouds = [
    (seed) => uniformPoints(60, seed),
    (seed) => uniformPoints(60, seed).map((value, i) => (i % 2 && i > 12 ? value * 1e-9 : value)),
    (seed) => uniformPoints(60, seed).map((value, i) => Math.round(3 * value) / 3 + 1e-13 * i),
    (seed) => gridOf(7, seed).map((value) => value / 5),
  ];
  const effects = [{}, { remesh: { tolerance: 0.05, maxVertices: 400 } }, { regrid: 'never' }];
  fc.assert(
    fc.property(
      fc.constantFrom(...clouds),
      fc.constantFrom(...effects),
      fc.integer({ min: 1, max: 1e6 }),
      (cloud, effect, seed) => {
        const flow = new Simulation({ mesh: noisyMesh(cloud(seed), seed), ...effect, ...quiet });
        flow.advanceTo(1);
        // |ω| ≤ 1 on a disc of radius 1.5 would give a speed of 0.75 at most.
        expect(largestSpeed(flow.velocity())).toBeLessThan(1);
        expect(Math.max(...flow.vorticity(randomValues(400)).map(Math.abs))).toBeLessThan(5);
      },
    ),
    { numRuns: 25 },
  );
});

test.each([
  [1e-55, 1e55],
  [1e55, 1e-3],
])('a vortex of radius %d and peak %d turns as one of 1 does', (radius, peak) => {
  const [scaled, plain] = [{ radius, peak }, {}].map(
    (size) => new Simulation({ field: gaussian(size), accuracy: 0.01, tracers: [size.radius ?? 1, 0] }),
  );
  scaled.advanceTo(10 / peak);
  plain.advanceTo(10);
  expect(
    largestDistance(
      scaled.tracers.map((value) => value / radius),
      plain.tracers,
    ),
  ).toBeLessThan(0.02);
});
