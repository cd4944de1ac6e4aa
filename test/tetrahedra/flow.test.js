import { execFileSync } from 'node:child_process';
import { decode } from 'fast-png';
import { writeVtu } from 'trivortex/io';
import { spacePng } from 'trivortex/render';
import { TetrahedralSimulation } from 'trivortex/tetrahedra';
import { expect, test } from 'vitest';
import { isosurfaceOf } from '../../build/render/isosurface.js';
import { scratchFolder } from '../support/files.js';
import { relativeL2 } from '../support/measures.js';
import { cross, hill, lattice, mapTriples, minus } from '../support/tetrahedra.js';

const file = scratchFolder();
const flowOf = (points, field, options) =>
  new TetrahedralSimulation({ points, vorticity: mapTriples(points, field), ...options });

test("Hill's vortex has its integrals, travels, and is stretched in proportion to the distance from its axis", () => {
  const points = hill.points(0.34, 3);
  const flow = flowOf(points, hill.vorticity, { dt: 0.25, tracers: [0, 0, 1] });
  expect(flow.impulse()[2]).toBeNear(2 * Math.PI, { relative: 0.04 });
  expect(flow.energy()).toBeNear((10 * Math.PI) / 7, { relative: 0.06 });
  flow.step();
  const { points: moved, vorticity } = flow.geometry;
  expect(relativeL2(vorticity, mapTriples(moved, hill.vorticity))).toBeLessThan(0.005);
  expect(flow.tracers[2] - 1).toBeNear(0.25, { relative: 0.05 });
  expect(flow.divergence()).toBeLessThan(0.005);
  expect(flow.warnings).toEqual([]);
});

test('vorticity with a divergence, or that ends at the hull, earns a warning', () => {
  for (const field of [(x, y, z) => [x, y, z], () => [0, 0, 1]])
    expect(flowOf(lattice(0.5, [1, 1, 1]), field, { onWarning() {} }).warnings).toEqual([
      expect.stringMatching(/has a divergence/),
    ]);
});

test('a repeated point stays with its twin', () => {
  const points = hill.points(0.6, 1);
  const flow = flowOf([...points, ...points.slice(3, 6)], hill.vorticity, { integrator: 'rk2' });
  flow.step();
  for (const values of [flow.geometry.points, flow.geometry.vorticity])
    expect(values.slice(-3)).toEqual(values.slice(3, 6));
});

test('a step that is far too long earns a warning of the impulse', () => {
  const flow = flowOf(hill.points(0.6, 1), hill.vorticity, { integrator: 'euler', dt: 0.5, onWarning() {} });
  flow.step();
  expect(flow.warnings).toContainEqual(expect.stringMatching(/impulse has drifted/));
});

test('meshio reads the tetrahedra', () => {
  const { geometry } = flowOf(hill.points(0.6, 1), hill.vorticity);
  writeVtu(file('hill.vtu'), geometry);
  const script = `import meshio, sys, json; m = meshio.read(sys.argv[1]); print(json.dumps([m.cells_dict["tetra"].ravel().tolist(), m.point_data["vorticity"].ravel().tolist()]))`;
  const read = JSON.parse(
    execFileSync('/usr/bin/python3', ['-c', script, file('hill.vtu')], { encoding: 'utf8' }),
  );
  expect(read).toEqual([[...geometry.tetrahedra], [...geometry.vorticity]]);
});

test('a picture shows the closed surface of a level', () => {
  const flow = flowOf(lattice(0.5, [1, 1, 1]), (x) => [0, 0, 1 + x], { onWarning() {} });
  const areaOf = ([first, ...rest]) =>
    rest
      .slice(1)
      .reduce(
        (sum, corner, i) => sum + Math.hypot(...cross(minus(rest[i], first), minus(corner, first))) / 2,
        0,
      );
  // The box from x = 0.2 to 1.
  expect(isosurfaceOf(flow.geometry, 0.6).reduce((sum, polygon) => sum + areaOf(polygon), 0)).toBeNear(
    8 + 8 * 0.8,
    { relative: 1e-12 },
  );
  const inkAt = (level) =>
    decode(spacePng(flow, { level, width: 100 })).data.filter((byte) => byte < 200).length;
  expect(inkAt(0.1)).toBeGreaterThan(1.3 * inkAt(0.9));
});
