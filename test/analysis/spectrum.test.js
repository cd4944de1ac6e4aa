import fc from 'fast-check';
import { energySpectrum, gaussian, polygonPatch, shearLayer, Simulation, superpose } from 'trivortex';
import { expect, test } from 'vitest';
import { cellSpectrum, cornersOf, ofGaussian, ofRectangle, stripSpectrum } from '../support/spectra.js';

const L = 2 * Math.PI;
const quiet = { threads: 1, onWarning() {} };
const pairOf = (radius) => [
  { center: [2, 3], radius, circulation: 1 },
  { center: [3, 3], radius, circulation: -1 },
];
const flowOf = (vortices, options) =>
  new Simulation({ ...quiet, field: superpose(...vortices.map(gaussian)), accuracy: 0.01, ...options });
const largestRatio = (found, exact) => Math.max(...exact.map((value, i) => Math.abs(found[i] / value - 1)));
const sumOf = (values) => values.reduce((a, b) => a + b);

test.each([
  [0.005, 4, [L, L]],
  [0.0025, 4, [L, L]],
  [1e-4, 3, [7, 1.3]],
  [0.01, 2, [5, 7]],
])(
  'vortices of radius %d at order %d in the cell %j have their spectrum in every shell',
  { tags: 'long' },
  (radius, order, period) => {
    const { energy } = energySpectrum(flowOf(pairOf(radius), { period, order }));
    expect(largestRatio(energy, cellSpectrum(pairOf(radius).map(ofGaussian), period, 128))).toBeLessThan(
      5e-3,
    );
  },
);

test('small vortices in a strip have their spectrum', () => {
  const { energy } = energySpectrum(flowOf(pairOf(0.005), { period: [L] }));
  for (const waves of [1, 2, 21, 128])
    expect(energy[waves - 1]).toBeNear(stripSpectrum(pairOf(0.005).map(ofGaussian), L, waves, 2000), {
      relative: 2e-3,
    });
});

test('a rectangular patch of any size, place and angle has its spectrum', () => {
  const between = (min, max) => fc.integer({ min: 0, max: 1000 }).map((i) => min + ((max - min) * i) / 1000);
  const side = between(-3, 0).map((power) => 10 ** power);
  const rectangles = fc.record({
    center: fc.tuple(between(-9, 9), between(-9, 9)),
    sides: fc.tuple(side, side),
    angle: fc.oneof(fc.constant(0), between(0, 0.02), between(0, 3)),
    vorticity: fc.constant(-2),
  });
  fc.assert(
    fc.property(rectangles, fc.constantFrom([5, 1.1], [1.3, 6]), (rectangle, period) => {
      const flow = new Simulation({ ...quiet, patches: [polygonPatch(cornersOf(rectangle), -2)], period });
      expect(
        largestRatio(energySpectrum(flow).energy, cellSpectrum([ofRectangle(rectangle)], period, 128)),
      ).toBeLessThan(1e-4);
    }),
    { numRuns: 5 },
  );
});

test('a patch across the seam of a strip has its spectrum', () => {
  const rectangle = { center: [0.1, -4], sides: [1.3, 0.7], angle: 0.02, vorticity: 1 };
  const flow = new Simulation({ ...quiet, patches: [polygonPatch(cornersOf(rectangle))], period: [L] });
  const { energy } = energySpectrum(flow);
  for (const waves of [1, 7, 128])
    expect(energy[waves - 1]).toBeNear(stripSpectrum([ofRectangle(rectangle)], L, waves, 3000), {
      relative: 1e-3,
    });
});

test('the energy beyond the last wavenumber is told, in a cell and in a strip', () => {
  // Their circulations do not cancel, so the strip has a mean flow.
  const vortices = [
    { center: [2, 1], radius: 0.012, circulation: 1 },
    { center: [3, 1.5], radius: 0.016, circulation: -0.4 },
  ];
  const transforms = vortices.map(ofGaussian);
  const inCell = cellSpectrum(transforms, [L, 2], 400);
  const inStrip = inCell.map((_, i) => stripSpectrum(transforms, L, i + 1, 500, i < 20 ? 0.2 : 1.7));
  for (const [period, exact, count] of [
    [[L, 2], inCell, 128],
    [[L], inStrip, 40],
  ])
    expect(energySpectrum(flowOf(vortices, { period }), { count }).energyBeyond).toBeNear(
      sumOf(exact.slice(count)),
      { relative: 0.02 },
    );
});

test('a smooth layer leaves nothing out', () => {
  const layer = shearLayer({ amplitudes: [0.1] });
  const { energy, energyBeyond } = energySpectrum(flowOf([{}], { field: layer, period: layer.period }));
  expect(energyBeyond).toBeLessThan(1e-6 * energy[0]);
});

test('a flow of your own, with no mesh, is sampled evenly', () => {
  const flow = {
    period: [L, 0.2],
    bounds: [0, 0, L, 0.2],
    nodes() {},
    velocity() {},
    vorticity: (targets) => new Float64Array(targets.length / 2).map((_, i) => Math.cos(50 * targets[2 * i])),
  };
  expect(energySpectrum(flow).energy[49]).toBeNear(1 / (4 * 50 ** 2), { relative: 1e-5 });
});
