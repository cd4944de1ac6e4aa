import { decode } from 'fast-png';
import { adaptiveMesh, ellipsePatch, lambDipole, Simulation } from 'trivortex';
import { plotSvg, svgToPng, vorticityPng, vorticitySvg } from 'trivortex/render';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/files.js';

const file = scratchFolder();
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

const svgOf = (side, content = '') =>
  `<svg xmlns="http://www.w3.org/2000/svg" width="${side}" height="${side}">${content}</svg>`;

test('a document that is too large, or that the rasteriser fails on, is an error and no more', () => {
  expect(() => svgToPng(svgOf(20_000))).toThrow(/20000 × 20000 pixels, past the limit/);
  const offThePage =
    '<clipPath id="c"><rect width="9" height="9"/></clipPath><g clip-path="url(#c)"><path d="M500 0l9 9" stroke="red"/></g>';
  expect(() => svgToPng(svgOf(10, offThePage))).toThrow(/rasteriser failed/);
  expect(() => svgToPng('<svg')).toThrow(/SVG/);
  expect([...decode(svgToPng(svgOf(1, '<rect width="1" height="1" fill="red"/>'))).data]).toEqual([
    255, 0, 0, 255,
  ]);
});

test('a linked picture is drawn', () => {
  const path = file('blue.png', svgToPng(svgOf(1, '<rect width="1" height="1" fill="blue"/>')));
  expect([...decode(svgToPng(svgOf(1, `<image href="${path}" width="1" height="1"/>`))).data]).toEqual([
    0, 0, 255, 255,
  ]);
});

test.each([1e-9, 1e9])('a view of size %f can be drawn', (size) => {
  const scene = { mesh, patches: [ellipsePatch({ a: 1, b: 1, center: [3, 0] })], tracers: [5, 5] };
  expect(decode(vorticityPng(scene, { bounds: [0, 0, size, size], mesh: true, width: 100 })).width).toBe(100);
});
