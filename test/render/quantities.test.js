import { decode } from 'fast-png';
import { ellipsePatch, gaussian, Simulation } from 'trivortex';
import { vorticityPng, vorticitySvg } from 'trivortex/render';
import { expect, test } from 'vitest';

/** The colours of a picture's image along its middle row. */
function middleRowOf(svg) {
  const { data, width, height } = decode(Buffer.from(/base64,([^"]+)/.exec(svg)[1], 'base64'));
  return (fraction) => [
    ...data.subarray(3 * ((height >> 1) * width + Math.floor(fraction * width))).subarray(0, 3),
  ];
}
const isRed = ([red, , blue]) => red > blue + 40;
const isBlue = ([red, , blue]) => blue > red + 40;

test('a picture shows the pressure, a dye away from the vortex, or values of your own', () => {
  const initial = (x, y) => Math.exp(-((x - 12) ** 2) - y * y);
  const flow = new Simulation({ field: gaussian(), accuracy: 0.1, scalars: { 'a<b': { initial } } });
  expect(isBlue(middleRowOf(vorticitySvg(flow, { quantity: 'pressure', width: 100 }))(0.5))).toBe(true);
  const dyed = vorticitySvg(flow, { quantity: 'a<b', width: 100 });
  expect([0.2, 0.79].map(middleRowOf(dyed)).map(isRed)).toEqual([false, true]);
  expect(dyed).toMatch(/>a&(lt|#60);b</);
  const quantity = { grid: { bounds: [0, 0, 2, 1], columns: 2, rows: 1 }, values: [-1, 1] };
  const own = middleRowOf(vorticitySvg(flow, { quantity, width: 100 }));
  expect([isBlue(own(0.1)), isRed(own(0.9))]).toEqual([true, true]);
  expect(() => vorticityPng(flow, { quantity: 'dye' })).toThrow(/quantity must be one of.*"a<b"/);
  expect(() => vorticityPng(flow, { range: [1, 0] })).toThrow(/range must rise/);
});

test('a patch on the seam shows on both sides, with its outline', () => {
  const flow = new Simulation({
    patches: [ellipsePatch({ a: 0.2, b: 0.2, center: [5, 0], nodes: 40 })],
    period: [1],
  });
  const svg = vorticitySvg(flow, { width: 100 });
  expect([0.05, 0.5, 0.95].map(middleRowOf(svg)).map(isRed)).toEqual([true, false, true]);
  expect(svg.match(/Z"[^>]*evenodd|evenodd[^>]*Z"/g).length).toBeGreaterThanOrEqual(2);
});
