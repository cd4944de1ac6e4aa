import { decode } from 'fast-png';
import {
  Blob3dSimulation,
  discSheet,
  ellipticWing,
  fuselageFlap,
  latitudeSheet,
  SheetSimulation,
  SphereSimulation,
  SurfaceSimulation,
  vortexRing,
} from 'trivortex/particles';
import { spacePng } from 'trivortex/render';
import { expect, test } from 'vitest';
import { circleOf } from '../support/inputs.js';
import { largestDistance, relativeL2 } from '../support/measures.js';
import { radiiOf } from '../support/walls.js';

test("an elliptic wing's wake starts down at ½, and rolls up with its invariants kept", () => {
  expect(
    new SheetSimulation({ sheets: [ellipticWing({ count: 2001 })], delta: 0.004 }).velocity([0.3, 0])[1],
  ).toBeNear(-0.5, { relative: 0.01 });
  const flow = new SheetSimulation({ sheets: [ellipticWing({ count: 81 })], delta: 0.2 });
  const start = flow.invariants();
  flow.advanceTo(3);
  expect(flow.sheets[0].points.length).toBeGreaterThan(200);
  expect(flow.invariants().energy / start.energy).toBeNear(1, { relative: 1.5e-3 });
  expect(flow.invariants().impulse[1]).toBeNear(-Math.PI / 2, { relative: 1e-3 });
});

test('the fuselage-flap loading has its values', () => {
  // The last is on the elliptic part, where Γ = sin(π/8).
  const { circulation } = fuselageFlap({ count: 2001 });
  expect(
    [circulation[0], circulation[1000], Math.min(...circulation), circulation[250]].map(
      (value) => Number((-value).toFixed(4)) + 0,
    ),
  ).toEqual([0, 1.4, 2, 0.3827]);
});

test('points inserted in a closed sheet lie on its circle, and share its circulation evenly', () => {
  const sheet = {
    points: circleOf(32),
    circulation: Array.from({ length: 33 }, (_, i) => i / 32),
    closed: true,
  };
  const flow = new SheetSimulation({ sheets: [sheet], delta: 0.3, gap: 0.1 });
  flow.step();
  expect(Math.max(...radiiOf(flow.points).map((r) => Math.abs(r - 1)))).toBeLessThan(1e-4);
  expect(relativeL2(flow.circulations, new Array(64).fill(1 / 64))).toBeLessThan(1e-12);
});

test('a disc rises, gains points and lines, and keeps its impulse', () => {
  const flow = new SurfaceSimulation({
    surfaces: [discSheet({ spacing: 0.2, tilt: Math.PI / 2 })],
    delta: 0.3,
    gap: 0.2,
    tolerance: 1e-4,
    tracers: [0, 0, 0],
  });
  const [start, count] = [flow.impulse(), flow.geometry.points.length];
  flow.advanceTo(3);
  expect(relativeL2(start, [(2 * Math.PI) / 3, 0, 0])).toBeLessThan(0.02);
  expect(relativeL2(flow.impulse(), start)).toBeLessThan(0.02);
  expect(flow.geometry.points.length).toBeGreaterThan(1.2 * count);
  expect(flow.tracers[0]).toBeGreaterThan(1);
  expect(decode(spacePng(flow, { width: 120 })).width).toBe(120);
});

test('two blobs on a sphere turn about their moment at the exact rate', () => {
  const flow = new SphereSimulation({
    points: [0.6, 0, 0.8, -0.6, 0, 0.8],
    circulations: [1, 1],
    sigma: 0.1,
    dt: 0.1,
  });
  flow.advanceTo(5);
  const angle = (5 * 1.6) / (4 * Math.PI * (1.01 - 0.28));
  expect(
    largestDistance(flow.geometry.points.slice(0, 2), [0.6 * Math.cos(angle), 0.6 * Math.sin(angle)]),
  ).toBeLessThan(1e-8);
  expect(
    () => new SphereSimulation({ sheets: [latitudeSheet({ colatitude: 1, radius: 2 })], sigma: 0.1 }),
  ).toThrow(/not on the sphere/);
});

test("a ring's vorticity is stretched as it widens round another", () => {
  const rings = [0, 0.5].map((z) => vortexRing({ core: 0.02, spacing: 0.1, center: [0, 0, z] }));
  const [points, strengths] = ['points', 'strengths'].map((name) => rings.flatMap((ring) => [...ring[name]]));
  const flow = new Blob3dSimulation({ points, strengths, delta: 0.25 });
  const start = flow.impulse();
  flow.advanceTo(1);
  const now = flow.geometry;
  const radius = Math.hypot(now.points.at(-3), now.points.at(-2));
  expect(radius).toBeGreaterThan(1.1);
  expect(Math.hypot(...now.arrays.strength.slice(-3)) / Math.hypot(...strengths.slice(-3))).toBeNear(radius, {
    relative: 4e-5,
  });
  expect(relativeL2(flow.impulse(), start)).toBeLessThan(1e-4);
});
