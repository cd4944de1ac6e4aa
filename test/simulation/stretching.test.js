import Delaunator from 'delaunator';
import fc from 'fast-check';
import { adaptiveMesh, gaussian, meshFromPoints, Simulation } from 'trivortex';
import { readCheckpoint, readMesh, writeCheckpoint, writeVtu } from 'trivortex/io';
import { beforeAll, describe, expect, test } from 'vitest';
import { signedArea, triangleArea } from '../../build/mesh/mesh.js';
import { NO_OUTLINES } from '../../build/mesh/triangulation/constrain.js';
import { Triangulation } from '../../build/mesh/triangulation/triangulation.js';
import { assertDelaunay } from '../support/delaunay.js';
import { scratchFolder } from '../support/files.js';
import {
  fixture,
  gaussiansOf,
  mapPoints,
  pair,
  randomValues,
  rowsOf,
  uniformPoints,
} from '../support/inputs.js';
import { relativeError } from '../support/measures.js';
import { doubleShearLayer } from '../support/periodic.js';

const scratch = scratchFolder();
const areasOf = ({ points, triangles }) =>
  Array.from({ length: triangles.length / 3 }, (_, t) => triangleArea(points, triangles, t));
const sumOf = (values) => values.reduce((sum, value) => sum + value, 0);
const namesOf = (triangles) =>
  rowsOf(triangles, 3)
    .map((corners) => String([...corners].sort((a, b) => a - b)))
    .sort();

describe('flips in a metric', () => {
  const [count, seed] = [fc.integer({ min: 4, max: 200 }), fc.integer({ min: 0, max: 1e6 })];
  const part = fc.double({ min: -0.47, max: 0.47, noNaN: true });
  const triangulationOf = (points) =>
    Triangulation.of(meshFromPoints(points, new Float64Array(points.length / 2)), {
      regrid: 'always',
      firstWallId: 0,
      outlines: NO_OUTLINES,
    });

  test("give Delaunay's triangles of the plane that a uniform metric maps to", () => {
    fc.assert(
      fc.property(count, seed, part, part, (count, seed, p, q) => {
        const points = uniformPoints(count, seed);
        const { triangles } = triangulationOf(points).inMetrics(mapPoints(points, () => [p, q]));
        const mapped = mapPoints(points, (x, y) => [x + p * x + q * y, y + q * x - p * y]);
        expect(namesOf(triangles)).toEqual(namesOf(new Delaunator(mapped).triangles));
      }),
    );
  });

  test('end, and tile the hull with upright triangles, however the metric varies', () => {
    fc.assert(
      fc.property(count, seed, (count, seed) => {
        const round = triangulationOf(uniformPoints(count, seed));
        const stretched = round.inMetrics(randomValues(2 * count, seed + 1).map((value) => 0.47 * value));
        const { points, triangles } = stretched;
        for (const [a, b, c] of rowsOf(triangles, 3)) expect(signedArea(points, a, b, c)).toBeGreaterThan(0);
        expect(sumOf(areasOf(stretched))).toBeNear(sumOf(areasOf(round)), { relative: 1e-12 });
        expect(namesOf(stretched.forLinearElements.triangles)).toEqual(namesOf(round.triangles));
      }),
    );
  });
});

describe('a flow on stretched triangles', () => {
  const four = fixture('four-gaussians.json');

  test('meets its accuracy with far fewer vertices than on round ones', () => {
    const [stretched, round] = [undefined, { maxEdge: 100 }].map((remesh) => {
      const flow = new Simulation({ field: gaussiansOf(four.vortices), accuracy: 3e-3, remesh });
      flow.advanceTo(four.time);
      expect(relativeError(flow.velocity(four.probes), four.velocity)).toBeLessThan(3e-3);
      return flow;
    });
    assertDelaunay(round.mesh);
    expect(stretched.vertexIds.length).toBeLessThan(0.75 * round.vertexIds.length);
  });

  test.each([
    ['in the plane', { field: pair }, 8],
    [
      'with viscosity and a dye',
      { field: pair, viscosity: 1e-3, scalars: { dye: { initial: pair.vorticity, bounds: pair.bounds } } },
      6,
    ],
    ['in a periodic cell', doubleShearLayer.options, 0.3],
  ])('%s goes on from a checkpoint bit for bit, and from its mesh closely', (name, options, time) => {
    const flow = new Simulation({ ...options, accuracy: 0.02 });
    flow.advanceTo(time);
    const { mesh } = flow;
    if (!options.period) expect(() => assertDelaunay(mesh)).toThrow();
    const probes = mesh.points.slice(0, 400);
    const path = scratch(`${name}.ckpt`);
    writeCheckpoint(path, flow);
    const { viscosity, period } = options;
    const [resumed, rebuilt] = [
      readCheckpoint(path).flow,
      new Simulation({ mesh, viscosity, period, accuracy: 0.02, order: 4 }),
    ];
    expect(relativeError(rebuilt.velocity(probes), flow.velocity(probes))).toBeLessThan(2e-3);
    for (const each of [flow, resumed]) each.advanceTo(1.3 * time);
    rebuilt.advanceTo(0.3 * time);
    expect(resumed.mesh).toEqual(flow.mesh);
    expect(relativeError(rebuilt.velocity(probes), flow.velocity(probes))).toBeLessThan(0.02);
  });

  test("is not the paper's method, which stays Delaunay", () => {
    const flow = new Simulation({ mesh: adaptiveMesh(pair, { tolerance: 0.02 }), onWarning() {} });
    flow.advanceTo(8);
    assertDelaunay(flow.mesh);
  });
});

describe('a flow that starts from stretched triangles', () => {
  const accuracy = 2e-3;
  const probes = uniformPoints(400).map((x) => 1.5 * x);
  let first;
  beforeAll(() => {
    first = new Simulation({ field: pair, accuracy });
    first.advanceTo(15);
    writeVtu(scratch('cubics.vtu'), { space: first.space(), vorticity: first.coefficients() });
  });
  const errorOf = (flow) => relativeError(flow.velocity(probes), first.velocity(probes)) / accuracy;
  const starts = {
    mesh: () => ({ mesh: first.mesh }),
    space: () => ({ space: first.space(), coefficients: first.coefficients() }),
    file: () => ({ mesh: readMesh(scratch('cubics.vtu')) }),
  };

  describe.each(Object.keys(starts))('of a %s', (kind) => {
    const startedWith = (options) => new Simulation({ ...starts[kind](), accuracy, ...options });

    test.each([
      ['as it is', {}],
      ['with viscosity', { viscosity: 1e-3 }],
      ['on round triangles', { remesh: { maxEdge: 1e3 } }],
    ])('keeps the flow through its first step, %s', (_, options) => {
      const flow = startedWith(options);
      flow.advanceTo(1e-6);
      expect(errorOf(flow)).toBeLessThan(0.2);
      if (options.remesh) assertDelaunay(flow.mesh);
    });

    test('takes a scalar and more vorticity', () => {
      const flow = startedWith({ scalars: { dye: { initial: pair.vorticity, bounds: pair.bounds } } });
      flow.add({ field: gaussian({ center: [1, 1], radius: 0.3, peak: 1e-9 }) });
      flow.advanceTo(1e-6);
      expect(errorOf(flow)).toBeLessThan(1);
    });
  });

  test("takes a mesh's values if they have been changed, and is Delaunay without an accuracy", () => {
    const { mesh } = first;
    assertDelaunay(new Simulation({ mesh, onWarning() {} }).mesh);
    mesh.vorticity.forEach((value, v) => (mesh.vorticity[v] = -value));
    const flow = new Simulation({ mesh, accuracy, onWarning() {} });
    expect(
      relativeError(
        flow.velocity(probes).map((u) => -u),
        first.velocity(probes),
      ),
    ).toBeLessThan(0.02);
  });
});
