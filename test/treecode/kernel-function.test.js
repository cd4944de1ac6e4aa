import { sum, yukawa } from 'trivortex/treecode';
import { expect, test, vi } from 'vitest';

const inPlane = (kernel, method) =>
  sum(kernel, [0, 0], [1], { dimension: 2, targets: [3, 4], threads: 1, method })[0];

test.each(['fast', 'direct'])('by the %s method, further parameters keep their defaults', (method) => {
  expect(inPlane((r, k = 1) => Math.exp(-k * r), method)).toBeNear(Math.exp(-5), { relative: 1e-12 });
  expect(inPlane((dx, dy, k = 2) => k * dx + dy, method)).toBe(10);
  expect(
    sum((dx, dy, dz = 0) => dx + dy + dz, [0, 0, 0], [1], { targets: [1, 2, 4], threads: 1, method })[0],
  ).toBe(7);
});

test('a function with no named parameter takes the difference, and warns once', () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  const wrapped = (...values) => Math.exp(-values[0]);
  const results = [inPlane(wrapped), inPlane(wrapped), inPlane((dx, dy) => dx * dy)];
  const { calls } = warn.mock;
  warn.mockRestore();
  expect(results).toEqual([Math.exp(-3), Math.exp(-3), 12]);
  expect(calls).toEqual([[expect.stringMatching(/given dx, dy and dz, and not the distance/)]]);
});

test('a built-in kernel tells how to sum over points in a plane', () => {
  expect(() => inPlane(yukawa(1))).toThrow(/dimension is 2, but .* 3 coordinates.* z of 0/);
});
