import { decode } from 'fast-png';
import { adaptiveMesh, lambDipole, Simulation } from 'trivortex';
import { plotSvg, svgToPng, vorticityPng, vorticitySvg } from 'trivortex/render';
import { expect, test } from 'vitest';

const mesh = adaptiveMesh(lambDipole(), { tolerance: 0.02 });

test('positive vorticity is red, negative is blue, and y points up', () => {
  const { width, data, channels } = decode(vorticityPng(mesh, { bounds: [-1, -1, 1, 1] }));
  const redness = (row) => data[channels * (row * width + 342)] - data[channels * (row * width + 342) + 2];
  expect(width).toBe(720);
  expect(redness(175)).toBeGreaterThan(50);
  expect(redness(445)).toBeLessThan(-50);
});

test('a picture shows the time, and the mesh on request', () => {
  const flow = new Simulation({ mesh });
  flow.advanceTo(0.125);
  expect(vorticitySvg(flow)).toContain('t = 0.125');
  expect(vorticitySvg(flow, { mesh: true }).split('L').length).toBeGreaterThan(mesh.triangles.length / 2);
});

test("users' text stays text", () => {
  const text = '<script>"a" & \u0000</script>';
  for (const svg of [
    plotSvg([{ label: text, x: [1, 2], y: [1, 2] }], { title: text }),
    vorticitySvg(mesh, { title: text, width: 100 }),
  ]) {
    expect(svg).not.toContain('<script');
    expect(decode(svgToPng(svg)).width).toBeGreaterThan(0);
  }
});

test('plots cope with zeros on a logarithmic axis and with constant curves', () => {
  expect(plotSvg([{ x: [0, 1, 2], y: [0, 1e-3, 1e-3] }], { logY: true })).not.toMatch(/NaN|Infinity/);
  expect(plotSvg([{ x: [1], y: [0] }])).not.toMatch(/NaN|Infinity/);
  expect(() => plotSvg([{ x: [1], y: [NaN] }])).toThrow(/series\[0\].y\[0\] must be finite/);
  expect(() => vorticityPng(mesh, { width: 1e6 })).toThrow(/width must be from/);
});
