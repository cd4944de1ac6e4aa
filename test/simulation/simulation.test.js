import {
  adaptiveMesh,
  convergenceStudy,
  gaussian,
  meshFromPoints,
  meshQuality,
  perlman,
  Simulation,
  superpose,
  velocityError,
} from 'trivortex';
import { expect, test } from 'vitest';
import { assertDelaunay } from '../support/delaunay.js';
import { perlmanGrid } from '../support/inputs.js';
import { largestDistance } from '../support/measures.js';

const coarse = perlmanGrid(0.2);

test.each([
  ['euler', 1],
  ['rk2', 2],
  ['ab2', 2],
  ['rk4', 4],
])('%s has order %d, with a shortened last step', (integrator, order) => {
  const run = (options) => {
    const flow = new Simulation({ mesh: coarse, regrid: 'never', tolerance: 1e-12, ...options });
    flow.advanceTo(1.93);
    return flow.mesh.points;
  };
  const reference = run({ dt: 0.02 });
  const study = convergenceStudy([0.32, 0.16, 0.08], (dt) =>
    largestDistance(run({ integrator, dt }), reference),
  );
  expect(Math.abs(study.order - order)).toBeLessThan(0.15);
});

test('the velocity error falls at second order in space', () => {
  const { order } = convergenceStudy([0.2, 0.1, 0.05], (spacing) => {
    const flow = new Simulation({ mesh: perlmanGrid(spacing) });
    flow.advanceTo(2);
    return velocityError(flow, perlman()).linf;
  });
  expect(order).toBeGreaterThan(1.8);
});

test('advanceTo lands exactly, and reports each step', () => {
  const flow = new Simulation({ mesh: coarse, dt: 0.1 });
  const times = [];
  flow.advanceTo(0.25, ({ time }) => times.push(time));
  expect(times).toEqual([0.1, 0.2, 0.25]);
  flow.advanceTo(1.25);
  flow.advanceTo(1.25);
  expect([flow.time, flow.steps]).toEqual([1.25, 13]);
  expect(() => flow.advanceTo(1)).toThrow(/Cannot go back/);
  expect(() => flow.advanceTo(1e12)).toThrow(/steps/);
});

test('the default step follows the largest vorticity', () => {
  expect(new Simulation({ mesh: adaptiveMesh(perlman({ peak: -50 }), { tolerance: 0.1 }) }).dt).toBeNear(
    0.01,
    { relative: 5e-11 },
  );
});

test('tracers follow the exact orbits, and the mesh stays Delaunay without a rebuild', () => {
  const flow = new Simulation({ mesh: perlmanGrid(0.06), tracers: [0.3, 0, 2, 0] });
  flow.advanceTo(6);
  const orbit = (r) => [Math.cos, Math.sin].map((f) => r * f((6 * perlman().velocity(r, 0)[1]) / r));
  expect(largestDistance(flow.tracers, [...orbit(0.3), ...orbit(2)])).toBeLessThan(6e-3);
  expect(flow.regrids).toEqual({ repairs: 48, rebuilds: 0 });
  assertDelaunay(flow.mesh);
});

test('regridding by angle comes rarely, and never regridding lets triangles invert', () => {
  const [byAngle, fixed] = [{ minAngle: 0.1 }, 'never'].map(
    (regrid) => new Simulation({ mesh: coarse, regrid }),
  );
  for (const flow of [byAngle, fixed]) flow.advanceTo(25);
  expect(meshQuality(byAngle.mesh).inverted).toBe(0);
  expect(byAngle.regrids.repairs).toBeLessThan(2 * byAngle.steps);
  expect(fixed.mesh.triangles).toEqual(coarse.triangles);
  expect(meshQuality(fixed.mesh).inverted).toBeGreaterThan(0);
});

test('coincident vertices travel together', () => {
  const flow = new Simulation({
    mesh: meshFromPoints([...coarse.points, ...coarse.points], [...coarse.vorticity, ...coarse.vorticity]),
  });
  flow.advanceTo(5);
  expect(flow.mesh.points.slice(coarse.points.length)).toEqual(
    flow.mesh.points.slice(0, coarse.points.length),
  );
});

test('inputs, outputs and queries do not touch the state', () => {
  const mesh = adaptiveMesh(superpose(gaussian(), gaussian({ center: [2, 0] })), { tolerance: 0.03 });
  const before = structuredClone(mesh);
  const [left, probed] = [0, 1].map(() => new Simulation({ mesh, integrator: 'ab2', tracers: [1, 1] }));
  left.advanceTo(1);
  probed.advanceTo(1, (flow) => {
    for (const array of [...Object.values(flow.mesh), flow.tracers, flow.velocity(), flow.nodes().points])
      array.fill(0);
    flow.invariants();
  });
  expect(probed.mesh).toEqual(left.mesh);
  expect(mesh).toEqual(before);
});

test('a step that would blow up throws and leaves the last good state', () => {
  const [failed, untouched] = [0, 1].map(() => new Simulation({ mesh: coarse, dt: 1e40 }));
  expect(() => failed.step()).toThrow(/non-finite/);
  expect(failed.time).toBe(0);
  for (const flow of [failed, untouched]) flow.step(0.5);
  expect(failed.mesh).toEqual(untouched.mesh);
});

test.each([
  [{ dt: 0 }, /dt must be positive/],
  [{ integrator: 'rk3' }, /integrator must be one of/],
  [{ regrid: 'often' }, /regrid.*must be one of/],
  [{ tracers: [1] }, /tracers must be flat/],
  [{ timestep: 1 }, /unknown option "timestep"/],
  [{ mesh: perlman() }, /adaptiveMesh/],
])('refuses bad option %#', (options, message) => {
  expect(() => new Simulation({ mesh: coarse, ...options })).toThrow(message);
});
