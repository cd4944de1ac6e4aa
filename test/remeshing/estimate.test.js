import {
  convergenceStudy,
  gaussian,
  lambDipole,
  perlman,
  Simulation,
  uniformMesh,
  velocityError,
} from 'trivortex';
import { expect, test } from 'vitest';
import { planRound } from '../../build/adapt/round.js';
import { withGradients } from '../../build/fem/reconstruction/first-gradients.js';
import { NO_OUTLINES } from '../../build/mesh/triangulation/constrain.js';
import { Triangulation } from '../../build/mesh/triangulation/triangulation.js';
import { pair, rowsOf } from '../support/inputs.js';

test('new vertices get values of at least fourth order', () => {
  const field = gaussian();
  const { order } = convergenceStudy([0.3, 0.15], (spacing) => {
    const rules = { regrid: 'always', firstWallId: 0, outlines: NO_OUTLINES };
    const plain = Triangulation.of(uniformMesh(field, { spacing }), rules);
    const mesh = withGradients(plain, { field: field.vorticity });
    const { added } = planRound(mesh, {
      order: 4,
      tolerance: 1e-9,
      scales: { vorticity: 1, length: 1 },
      maxVertices: Infinity,
    });
    return Math.max(
      ...added.map(({ x, y, values }) => Math.abs(values.vorticity[0] - field.vorticity(x, y))),
    );
  });
  expect(order).toBeGreaterThan(3.9);
});

test('each order meets the same accuracy, on fewer vertices than the one below', () => {
  const counts = [2, 3, 4].map((order) => {
    const flow = new Simulation({ field: perlman(), accuracy: 3e-3, order });
    flow.advanceTo(4);
    expect(velocityError(flow, perlman()).linf).toBeLessThan(3e-3);
    return flow.vertexIds.length;
  });
  expect(counts[0] / counts[1]).toBeGreaterThan(1.5);
  expect(counts[1] / counts[2]).toBeGreaterThan(1.5);
});

test('few vertices are spent where the vorticity is far below the accuracy', () => {
  const flow = new Simulation({ field: pair, accuracy: 3e-3 });
  flow.advanceTo(15);
  const { vorticity, points } = flow.mesh;
  const isFar = rowsOf(points).map(([x, y]) => Math.hypot(x, y) > 2);
  expect(vorticity.filter((value) => value < 3e-6).length).toBeLessThan(0.2 * vorticity.length);
  expect(Math.max(...vorticity.filter((_, v) => isFar[v]).map(Math.abs))).toBeLessThan(3e-4);
});

test('a travelling dipole keeps vertices ahead of it', () => {
  const flow = new Simulation({ field: lambDipole(), accuracy: 0.02 });
  flow.advanceTo(3, () => expect(flow.bounds[2]).toBeGreaterThan(flow.time + 1.1));
  expect(flow.time).toBe(3);
});

test('at maxVertices it warns, keeps to the limit, and holds the energy without the correction', () => {
  const remesh = { maxVertices: 1200 };
  const flow = new Simulation({ field: pair, accuracy: 3e-3, remesh, conserve: false, onWarning() {} });
  flow.advanceTo(20, () => expect(flow.vertexIds.length).toBeLessThanOrEqual(1200));
  expect(flow.warnings).toEqual([expect.stringMatching(/^(?!.*\d{8}).*maxVertices = 1200/)]);
  expect(flow.balances().energy).toBeLessThan(3e-3);
});

test.each([4, 5, 6])('a field rounded to %d decimals takes no more vertices for that', (decimals) => {
  const [rounded, exact] = [decimals, 15].map((digits) => {
    const vorticity = (x, y) => Number(Math.exp(-x * x - y * y).toFixed(digits));
    return new Simulation({ field: { vorticity, bounds: [-4, -4, 4, 4] }, accuracy: 10 ** (2 - decimals) })
      .vertexIds.length;
  });
  expect(rounded).toBeLessThan(1.3 * exact);
});

test('the gap that opens at the saddle between two vortices is filled in time', () => {
  for (const accuracy of [2e-3, 1.5e-3, 1.2e-3]) {
    const flow = new Simulation({ field: pair, accuracy, conserve: false });
    flow.advanceTo(7);
    expect(flow.balances().circulation).toBeLessThan(accuracy / 8);
  }
});
