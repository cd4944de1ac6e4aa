import {
  adaptiveMesh,
  convergenceStudy,
  difference,
  gaussian,
  lambDipole,
  meshFromPoints,
  perlman,
  Simulation,
  velocityError,
  vorticityError,
} from 'trivortex';
import { expect, test } from 'vitest';
import { gridOf, mapPoints, noisyMesh, perlmanGrid, uniformPoints } from '../support/inputs.js';
import { relativeError } from '../support/measures.js';

test('a uniform square has its exact invariants', () => {
  const flow = new Simulation({
    mesh: meshFromPoints([0, 1, 1, 1, 1, 2, 0, 2], [2, 2, 2, 2]),
    regrid: 'never',
  });
  const { circulation, impulse, secondMoment, enstrophy, energy } = flow.invariants();
  // Maxwell's mean of ln r over a unit square is ln 2/3 + π/3 − 25/12.
  const exact = [2, 3, -1, 16 / 3, 2, -(Math.LN2 / 3 + Math.PI / 3 - 25 / 12) / Math.PI];
  [circulation, ...impulse, secondMoment, enstrophy, energy].forEach((value, i) =>
    expect(value).toBeNear(exact[i], { absolute: 5e-7 }),
  );
});

test("the energies of a Gaussian and of Lamb's dipole", () => {
  const energyOf = (field) =>
    new Simulation({ mesh: adaptiveMesh(field, { tolerance: 3e-4 }) }).invariants().energy;
  expect(
    energyOf(gaussian({ radius: 0.5 })) /
      (((Math.PI / 4) ** 2 / (8 * Math.PI)) * (0.5772156649 - Math.log(0.5))),
  ).toBeNear(1, { relative: 5e-3 });
  expect(energyOf(lambDipole()) / (2 * Math.PI)).toBeNear(1, { relative: 5e-3 });
});

test('the stream function has the velocity as its curl, slivers included', () => {
  const flow = new Simulation({ mesh: noisyMesh(gridOf(15, 0.3)), onWarning() {}, tolerance: 1e-12 });
  const targets = uniformPoints(400).map((x) => 20 * x);
  const h = 1e-4;
  const [right, left, up, down] = [
    [h, 0],
    [-h, 0],
    [0, h],
    [0, -h],
  ].map(([dx, dy]) => flow.streamFunction(mapPoints(targets, (x, y) => [x + dx, y + dy])));
  const curl = mapPoints(targets, (x, y, i) => [(up[i] - down[i]) / (2 * h), (left[i] - right[i]) / (2 * h)]);
  expect(relativeError(curl, flow.velocity(targets))).toBeLessThan(1e-6);
});

test('errors are relative, in all three norms', () => {
  const flow = new Simulation({ mesh: perlmanGrid(0.04) });
  for (const norms of [
    velocityError(flow, perlman({ peak: 2 })),
    vorticityError(flow, perlman({ peak: 2 })),
  ]) {
    for (const value of Object.values(norms)) expect(value).toBeNear(0.5, { relative: 0.01 });
  }
});

test('differencing two runs estimates the true error', () => {
  const [coarse, fine] = [0.1, 0.025].map((spacing) => new Simulation({ mesh: perlmanGrid(spacing) }));
  expect(difference(coarse, fine).velocity.linf / velocityError(coarse, perlman()).linf).toBeNear(1, {
    relative: 0.12,
  });
  coarse.step();
  expect(() => difference(coarse, fine)).toThrow(/different times/);
});

test('a convergence study finds the order', () => {
  const study = convergenceStudy([0.4, 0.2, 0.05], (h) => 3 * h ** 2.5);
  for (const order of [study.order, ...study.orders]) expect(order).toBeNear(2.5, { relative: 2e-13 });
  expect(() => convergenceStudy([1], () => 1)).toThrow(/at least two/);
  expect(() => convergenceStudy([1, 2], () => NaN)).toThrow(/error at resolution 1/);
});
