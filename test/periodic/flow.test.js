import {
  adaptiveMesh,
  circleWall,
  ellipsePatch,
  gaussian,
  lambDipole,
  meshFromPoints,
  polygonPatch,
  randomVorticity,
  shearLayer,
  Simulation,
  stuartVortices,
  superpose,
} from 'trivortex';
import { expect, test } from 'vitest';
import { gridOf, mapPoints, rowsOf, uniformPoints } from '../support/inputs.js';
import { largestDistance, relativeError } from '../support/measures.js';
import { largestMiss, taylorGreen } from '../support/periodic.js';

const TWO_PI = 2 * Math.PI;
const CELL = [TWO_PI, TWO_PI];
const probes = uniformPoints(60).map((value) => 9 * value);
const quiet = { onWarning() {} };
const errorOf = (flow, field) =>
  relativeError(
    flow.velocity(probes),
    mapPoints(probes, (x, y) => field.velocity(x, y, flow.time)),
  );

test.each([2, 3, 4])('Taylor–Green vortices decay at order %i, in a cell that starts anywhere', (order) => {
  const field = taylorGreen(0.05, [-100.3, 0.7]);
  const flow = new Simulation({
    field,
    period: CELL,
    viscosity: 0.05,
    accuracy: 0.03,
    order,
    conserve: false,
  });
  flow.advanceTo(2);
  expect(errorOf(flow, field)).toBeLessThan(order === 4 ? 2e-3 : 0.02);
  expect(flow.invariants().energy).toBeNear(Math.PI ** 2 * Math.exp(-0.4), { relative: 0.03 });
  expect(Object.keys(flow.balances())).toEqual(['circulation', 'energy', 'enstrophy', 'restored']);
  expect(flow.warnings).toEqual([]);
});

test('no vertex beside a line of changing sign is taken for a tail', () => {
  const field = taylorGreen(0.001);
  const flow = new Simulation({ field, period: CELL, viscosity: 0.001, accuracy: 1e-4, dt: 0.1 });
  flow.step();
  const { points, vorticity } = flow.mesh;
  expect(largestMiss(vorticity, points, (x, y) => field.vorticity(x, y, 0.1))).toBeLessThan(1e-3);
});

test("Stuart's vortices are steady, and have their stream function and pressure", () => {
  const field = stuartVortices({ concentration: 0.5 });
  const flow = new Simulation({ field, period: field.period, accuracy: 0.01, conserve: false });
  flow.advanceTo(5);
  expect(errorOf(flow, field)).toBeLessThan(3e-3);
  const size = (x, y) => Math.cosh(y) + 0.5 * Math.cos(x);
  const far = [...probes, 1, 70];
  expect(largestMiss(flow.streamFunction(far), far, (x, y) => Math.log(2 * size(x, y)))).toBeLessThan(0.03);
  // The head is a function of ψ, with dH/dψ = −ω.
  const pressure = (x, y) => (1 - 0.75 / size(x, y) ** 2 - Math.hypot(...field.velocity(x, y)) ** 2) / 2;
  expect(largestMiss(flow.pressure(far), far, pressure)).toBeLessThan(0.01);
});

test('a cell has a stream function and a pressure of zero mean, also with a net circulation', () => {
  const waves = taylorGreen();
  const field = { ...waves, vorticity: (x, y) => waves.vorticity(x, y) + 1 };
  const flow = new Simulation({ field, period: CELL, accuracy: 3e-3, ...quiet });
  expect(flow.warnings).toEqual([expect.stringMatching(/net circulation of 39.5.*less its mean of 1\./)]);
  flow.advanceTo(1);
  expect(errorOf(flow, waves)).toBeLessThan(3e-3);
  expect(largestMiss(flow.streamFunction(probes), probes, (x, y) => Math.sin(x) * Math.sin(y))).toBeLessThan(
    3e-3,
  );
  expect(largestMiss(flow.pressure(probes), probes, waves.pressure)).toBeLessThan(5e-3);
  expect(flow.velocityGradient([1, 2])[1]).toBeNear(-Math.sin(1) * Math.sin(2), { absolute: 5e-3 });
});

test('a mesh with both edges is joined, and the flow gives it back covering the cell once', () => {
  const field = taylorGreen();
  const points = gridOf(25).map((value) => Math.fround((value * TWO_PI) / 24));
  const mesh = meshFromPoints(
    points,
    rowsOf(points).map(([x, y]) => field.vorticity(x, y)),
  );
  const flow = new Simulation({
    mesh,
    period: CELL,
    order: 4,
    freestream: [40, -3],
    tracers: [Math.PI / 2, Math.PI / 2],
  });
  expect(flow.nodes().weights.length).toBe(24 * 24);
  flow.advanceTo(1);
  expect(largestDistance(flow.unwrappedTracers, [Math.PI / 2 + 40, Math.PI / 2 - 3])).toBeLessThan(1e-3);
  expect(
    largestDistance(flow.tracers, [Math.PI / 2 + 40 - 6 * TWO_PI, Math.PI / 2 - 3 + TWO_PI]),
  ).toBeLessThan(1e-3);
  expect([flow.vertexIds.length, flow.velocity().length / 2]).toEqual(
    new Array(2).fill(flow.mesh.vorticity.length),
  );
  const again = new Simulation({ mesh: flow.mesh, period: CELL, order: 4, freestream: [40, -3] });
  expect(again.nodes().weights.length).toBe(flow.nodes().weights.length);
  expect(largestDistance(again.velocity(probes), flow.velocity(probes))).toBeLessThan(3e-3);
  expect([...flow.warnings, ...again.warnings]).toEqual([]);
});

test('a row of vortices is the same from a field whose tails overlap, and from its fenced mesh', () => {
  const vortex = gaussian({ radius: 0.2, circulation: 1 });
  for (const source of [
    { field: vortex, accuracy: 0.01 },
    { mesh: adaptiveMesh(vortex, { tolerance: 0.01 }), order: 4 },
  ]) {
    const flow = new Simulation({ ...source, period: [1.5] });
    expect(flow.velocity([0, 0.8])[0]).toBeNear(-1 / 3 / Math.tanh((Math.PI * 0.8) / 1.5), {
      relative: 5e-3,
    });
    expect(flow.warnings).toEqual([]);
  }
});

test("a strip's rims make way for a dipole", { tags: 'long' }, () => {
  const flow = new Simulation({
    field: lambDipole({ radius: 0.3, angle: Math.PI / 2 }),
    period: [3],
    accuracy: 0.03,
  });
  const top = flow.bounds[3];
  flow.advanceTo(3);
  expect(flow.bounds[3]).toBeGreaterThan(top + 2);
  expect(flow.invariants().enstrophy).toBeNear(
    new Simulation({ field: lambDipole({ radius: 0.3 }) }).invariants().enstrophy,
    { relative: 0.03 },
  );
  expect(flow.warnings).toEqual([]);
});

test("a street of patches travels at Kármán's speed, and a band of one makes a plain shear", () => {
  const patches = [1, -1].map((sign) =>
    ellipsePatch({ a: 0.05, b: 0.05, center: [sign / 4, 0.14 * sign], vorticity: sign, nodes: 40 }),
  );
  const street = new Simulation({ patches, period: [1], tracers: [0.25, 0.14], dt: 1 });
  street.advanceTo(4);
  const circulation = 20 * 0.05 ** 2 * Math.sin(TWO_PI / 40);
  expect(street.unwrappedTracers[0] - 0.25).toBeNear(2 * circulation * Math.tanh(0.28 * Math.PI), {
    relative: 0.02,
  });
  expect(street.vorticity([5.25, 0.14, -3.25, -0.14, 2, 0])).toEqual(Float64Array.of(1, -1, 0));

  const band = new Simulation({ patches: [polygonPatch([0, -0.5, 2, -0.5, 2, 0.5, 0, 0.5])], period: [2] });
  expect(largestDistance(band.velocity([0.3, 0.2, 7, 3]), [-0.2, 0, -0.5, 0])).toBeLessThan(1e-6);
  // −(1/4)∫∫|y − η| dy dη for each unit of length
  expect(band.invariants().energy).toBeNear(-1 / 6, { relative: 1e-3 });
});

test('a shear layer has its profile, also beneath a vortex that widens its bounds', () => {
  const layer = shearLayer({ thickness: 0.5, speed: 2, centerY: 1, wavelength: 5 });
  const field = superpose(layer, gaussian({ center: [0, 1], radius: 0.3, peak: 1e-6 }));
  const flow = new Simulation({ field, period: layer.period, accuracy: 0.01 });
  expect(errorOf(flow, { velocity: (x, y) => [2 * Math.tanh(2 * (y - 1)), 0] })).toBeLessThan(2e-3);
  expect(flow.warnings).toEqual([]);
});

test.each([
  [
    {
      field: { vorticity: (x, y) => Math.sin(x) * Math.sin(y), bounds: [0, 0, 5, TWO_PI] },
      period: [5, TWO_PI],
    },
    /field does not match across the period: between x = 0 and 5/,
  ],
  [
    { mesh: meshFromPoints([0, 0, 1, 0, 0, 1, 1, 1], [1, 2, 1, 2]), period: [1] },
    /mesh does not match across the period/,
  ],
  [{ period: [1, 1], scalars: { dye: { initial: (x, y) => y } } }, /scalars.dye does not match.*y = 0 and 1/],
])('warns of a jump at the seam %#', (options, message) => {
  expect(new Simulation({ ...options, accuracy: 0.1, ...quiet }).warnings).toContainEqual(
    expect.stringMatching(message),
  );
});

test.each([
  [() => new Simulation({ period: [9, 9], walls: [circleWall()] }), /can repeat along x alone/],
  [() => new Simulation({ field: gaussian(), period: [9], regrid: 'never' }), /regrid: 'always'/],
  [
    () => new Simulation({ mesh: adaptiveMesh(gaussian(), { tolerance: 0.1 }), period: [1] }),
    /overlaps that of its image/,
  ],
  [() => randomVorticity({ spectrum: (k) => k ** -3 }), /Give a maxWavenumber/],
  [() => randomVorticity({ spectrum: () => -1 }), /spectrum\(1\) must be from 0/],
  [() => gaussian({ peak: 1, circulation: 1 }), /Both peak and circulation/],
])('refuses %#', (action, message) => {
  expect(action).toThrow(message);
});

test('a field that has a period fills a cell of two, and says so when the flow has none or another', () => {
  const field = stuartVortices();
  const flowOf = (period) => new Simulation({ field, period, accuracy: 0.03, onWarning() {} });
  const twice = flowOf([4 * Math.PI]);
  expect(relativeError(twice.velocity([8, 0.5]), field.velocity(8, 0.5))).toBeLessThan(0.01);
  expect(twice.warnings).toEqual([]);
  expect(flowOf([9]).warnings).toEqual([expect.stringMatching(/own period is \[6.28/)]);
  expect(flowOf().warnings).toContainEqual(expect.stringMatching(/period: field.period/));
});

test('in a cell with a net circulation, one query leaves the answer to another as it was', () => {
  const flow = new Simulation({ field: gaussian({ radius: 0.5 }), period: [6, 6], onWarning() {} });
  const before = flow.velocity();
  flow.velocity([3, 3]);
  expect(flow.velocity()).toEqual(before);
});
