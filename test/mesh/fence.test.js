import { fenceMesh, meshFromPoints, Simulation } from 'trivortex';
import { expect, test } from 'vitest';
import { circleOf } from '../support/inputs.js';

const sides = 48;
const rings = [0.5, 0.625, 0.75, 0.875, 1].flatMap((radius) => [...circleOf(sides, radius)]);
const cells = Array.from({ length: 4 * sides }, (_, a) => [a, a - (a % sides) + ((a + 1) % sides)]).flatMap(
  ([a, b]) => [a, b, b + sides, a, b + sides, a + sides],
);
const annulus = meshFromPoints(rings, new Array(5 * sides).fill(1), cells);

test('a mesh with a hole gains no vorticity, and says what was done', () => {
  const flow = new Simulation({ mesh: annulus, onWarning() {} });
  expect(flow.warnings).toEqual([expect.stringMatching(/holes.*fence of 1156/)]);
  flow.advanceTo(3);
  expect(flow.invariants().circulation / (0.75 * Math.PI)).toBeNear(1, { relative: 5e-3 });
  expect([...flow.vorticity([0, 0])]).toEqual([0]);
});

test('vorticity at a convex edge gets a warning, which a fence ends', () => {
  const disc = meshFromPoints(rings, annulus.vorticity);
  expect(new Simulation({ mesh: disc, onWarning() {} }).warnings).toEqual([
    expect.stringMatching(/does not fall to zero/),
  ]);
  const fenced = fenceMesh(disc);
  expect(new Simulation({ mesh: fenced }).warnings).toEqual([]);
  expect(fenceMesh(fenced)).toEqual(fenced);
});
