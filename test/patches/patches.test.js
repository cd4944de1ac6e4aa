import fc from 'fast-check';
import {
  adaptiveMesh,
  ellipsePatch,
  gaussian,
  kirchhoff,
  meshFromPoints,
  polygonPatch,
  Simulation,
  velocity,
  velocityError,
} from 'trivortex';
import { expect, test } from 'vitest';
import { polygonArea } from '../../build/geometry/polygon.js';
import { circleOf, mapPoints, randomValues, uniformPoints } from '../support/inputs.js';
import { largestDistance, largestSpeed, relativeError } from '../support/measures.js';

const disc = (radius, more) => ellipsePatch({ a: radius, b: radius, ...more });
const square = (x, y, side = 1) => [x, y, x + side, y, x + side, y + side, x, y + side];
const flowOf = (...patches) => new Simulation({ patches });

test("a polygon's field is that of its triangles, on its nodes and sides too", () => {
  fc.assert(
    fc.property(
      fc.integer({ min: 3, max: 150 }),
      fc.nat(),
      fc.constantFrom(1e-3, 1e-6, 1e-11),
      fc.constantFrom(1e-9, 1, 1e9),
      (count, seed, tolerance, scale) => {
        const noise = randomValues(count, seed);
        const rim = mapPoints(circleOf(count), (x, y, i) =>
          [x, y].map((c) => scale * (3 + c * (1 + 0.3 * noise[i]))),
        );
        const fan = meshFromPoints(
          [...rim, 3 * scale, 3 * scale],
          new Array(count + 1).fill(-2),
          Array.from(noise).flatMap((_, i) => [i, (i + 1) % count, count]),
        );
        const targets = [
          ...rim,
          (rim[0] + rim[2]) / 2,
          (rim[1] + rim[3]) / 2,
          ...uniformPoints(40, seed).map((x) => scale * (3 + 4 * x)),
        ];
        const flow = new Simulation({ patches: [polygonPatch(rim, -2)], tolerance });
        expect(
          relativeError(flow.velocity(targets), velocity(fan, { targets, method: 'direct' })),
        ).toBeLessThan(tolerance);
        const psi = new Simulation({ mesh: fan, regrid: 'never', tolerance: 1e-12 }).streamFunction(targets);
        flow
          .streamFunction(targets)
          .forEach((value, i) => expect(Math.abs(value - psi[i]) / scale ** 2).toBeLessThan(100 * tolerance));
      },
    ),
    { numRuns: 40 },
  );
});

test('small patches far apart, and far targets, keep the tolerance', () => {
  const flow = flowOf(disc(1), disc(1, { center: [1e5, 0], vorticity: -1 }));
  expect(largestDistance(flow.velocity([0.5, 0]), [0, 0.25 + 0.5e-5])).toBeLessThan(5e-7);
  expect(relativeError(flowOf(disc(1)).velocity([1e9, 0]), [0, 0.5e-9])).toBeLessThan(1e-6);
});

test("Kirchhoff's ellipse keeps its shape and has its exact energy", () => {
  const shape = { a: 1, b: 0.5, vorticity: -2, angle: 0.4, center: [3, 1] };
  const flow = flowOf(ellipsePatch(shape));
  expect(flow.invariants().energy).toBeNear((Math.PI / 4) * (0.25 - Math.log(0.75)), { relative: 1.1e-6 });
  flow.advanceTo(2);
  expect(velocityError(flow, kirchhoff(shape)).linf).toBeLessThan(1e-4);
  expect(flow.patches[0].vorticity).toBe(-2);
  expect(polygonArea(flow.patches[0].points)).toBeNear(Math.PI / 2, { relative: 3e-6 });
});

test('nested, overlapping and identical patches add', () => {
  const flow = flowOf(
    polygonPatch(square(0, 0), 1),
    polygonPatch(square(0.53, 0.29), 2),
    polygonPatch(square(0.1, 0.1, 0.2), -1),
    polygonPatch(square(0, 0), 1),
  );
  expect([...flow.vorticity([0.05, 0.5, 0.7, 0.7, 1.2, 1, 0.2, 0.2, 5, 0.5])]).toEqual([2, 4, 2, 1, 0]);
  const overlap = 0.47 * 0.71;
  expect(flow.invariants().circulation).toBeNear(3.96, { relative: 1.2e-13 });
  expect(flow.invariants().enstrophy).toBeNear((4 + 4 + 8 * overlap - 3 * 0.04) / 2, { relative: 9e-11 });
});

test('a patch and a mesh move in one flow, and their invariants include both', () => {
  const mesh = adaptiveMesh(gaussian(), { tolerance: 3e-3 });
  const centred = new Simulation({ mesh, patches: [disc(1)], order: 3 }).invariants();
  expect(centred.circulation / (2 * Math.PI)).toBeNear(1, { relative: 1.5e-3 });
  expect(centred.enstrophy / (Math.PI * (0.25 + 0.5 + 1 - Math.exp(-1)))).toBeNear(1, { relative: 5e-3 });

  const flow = new Simulation({
    mesh,
    patches: [disc(0.5, { center: [4, 0], vorticity: 4, nodes: 128 })],
    tracers: [0, 0, 4, 0],
    order: 3,
  });
  const start = flow.invariants();
  flow.advanceTo(2);
  const [x, y] = [2 * Math.cos(1 / 8), 2 * Math.sin(1 / 8)];
  expect(largestDistance(flow.tracers, [2 - x, -y, 2 + x, y])).toBeLessThan(5e-3);
  expect(Math.abs(flow.invariants().energy - start.energy)).toBeLessThan(2e-3);
});

test('a square winds up its corners and keeps its area', () => {
  const flow = flowOf(polygonPatch(square(0, 0).reverse()));
  const start = flow.invariants();
  flow.advanceTo(8);
  expect(flow.nodes().weights.length).toBeGreaterThan(200);
  for (const name of ['circulation', 'secondMoment'])
    expect(flow.invariants()[name] / start[name]).toBeNear(1, { relative: 5e-4 });
  expect(largestSpeed(flow.velocity())).toBeLessThan(0.4);
});

test('surgery joins patches that touch, cuts a thin neck, and can be turned off', () => {
  const countAfterStep = (patches, contours) => {
    const flow = new Simulation({ patches, contours, dt: 1e-6 });
    const { circulation } = flow.invariants();
    flow.step();
    expect(flow.invariants().circulation / circulation).toBeNear(1, { relative: 5e-4 });
    return flow.patches.length;
  };
  const pair = (vorticity) => [polygonPatch(square(0, 0)), polygonPatch(square(1.0001, 0.03), vorticity)];
  expect(countAfterStep(pair(1))).toBe(1);
  expect(countAfterStep(pair(1), { surgery: 0 })).toBe(2);
  expect(countAfterStep(pair(2))).toBe(2);
  expect(
    countAfterStep([
      polygonPatch([0, 0, 1, 0, 1, 0.5, 2, 0.5, 2, 0, 3, 0, 3, 1, 2, 1, 2, 0.5001, 1, 0.5001, 1, 1, 0, 1]),
    ]),
  ).toBe(2);
});

test('past maxNodes a step fails and changes nothing', () => {
  const flow = new Simulation({ patches: [polygonPatch(square(0, 0))], contours: { maxNodes: 70 } });
  let last;
  expect(() => flow.advanceTo(10, () => (last = flow.patches))).toThrow(/maxNodes = 70/);
  expect(flow.patches).toEqual(last);
});

test('bad contours are refused, with the place', () => {
  expect(() => flowOf({ points: [0, 0, 2, 2, 2, 0, 0, 2], vorticity: 1 })).toThrow(
    /patches\[0\].points crosses itself at \(1, 1\)/,
  );
  expect(() => polygonPatch([0, 0, 1, 1, 2, 2])).toThrow(/no area/);
  expect(() => polygonPatch([0, 0, 1, 1, 0, 0])).toThrow(/at least 3/);
  expect(polygonPatch([...square(0, 0), 0, 1e-17]).points).toHaveLength(8);
});
