import fc from 'fast-check';
import { adaptiveMesh, convergenceStudy, gridPoints, perlman, Simulation, vorticityError } from 'trivortex';
import { expect, test } from 'vitest';
import { perlmanGrid } from '../support/inputs.js';
import { largestDistance, largestSpeed } from '../support/measures.js';

const flow = new Simulation({
  mesh: adaptiveMesh(perlman(), { tolerance: 0.01 }),
  order: 3,
  tolerance: 1e-10,
});
flow.advanceTo(5);
const { points, vorticity } = flow.mesh;
const speed = largestSpeed(flow.velocity());

test("a target's velocity and vorticity do not depend on the other targets", () => {
  const targets = [...points, ...points.map((coordinate) => coordinate + 0.004)];
  const [velocities, values] = [flow.velocity(targets), flow.vorticity(targets)];
  const pick = (array, indices) => indices.flatMap((i) => [array[2 * i], array[2 * i + 1]]);
  fc.assert(
    fc.property(fc.array(fc.nat(targets.length / 2 - 1), { minLength: 1, maxLength: 40 }), (indices) => {
      const some = pick(targets, indices);
      expect(largestDistance(flow.velocity(some), pick(velocities, indices))).toBeLessThan(1e-9 * speed);
      flow
        .vorticity(some)
        .forEach((value, k) => expect(Math.abs(value - values[indices[k]])).toBeLessThan(1e-14));
    }),
    { numRuns: 30 },
  );
  expect(largestDistance(flow.velocity(points.slice(2)), flow.velocity().slice(2))).toBeLessThan(
    1e-9 * speed,
  );
});

test('the velocity is continuous at the vertices, and the vorticity has their values', () => {
  const nudged = points.map((coordinate, i) => coordinate + (i % 3 ? 1e-9 : -1e-9));
  expect(largestDistance(flow.velocity(nudged), flow.velocity())).toBeLessThan(1e-7 * speed);
  expect(flow.vorticity(points)).toEqual(vorticity);
});

test.each([
  [2, 1.8],
  [3, 2.8],
])('between the vertices, the vorticity has order %d', (order, least) => {
  const targets = gridPoints({ bounds: [-1, -1, 1, 1], columns: 61, rows: 61 });
  const study = convergenceStudy([0.1, 0.05], (spacing) => {
    const run = new Simulation({ mesh: perlmanGrid(spacing), order });
    run.advanceTo(2);
    return vorticityError(run, perlman(), targets).l2;
  });
  expect(study.order).toBeGreaterThan(least);
});
