import fc from 'fast-check';
import { nacaWall, Simulation } from 'trivortex';
import { expect, test } from 'vitest';
import { Boundary } from '../../build/bodies/geometry/boundary.js';
import { edgeDistancesOf, edgeScaleAt } from '../../build/bodies/geometry/edge-scale.js';
import { gapWarning } from '../../build/bodies/geometry/gaps.js';
import { panelingOf } from '../../build/bodies/geometry/paneling.js';
import { readWalls } from '../../build/bodies/geometry/read-walls.js';
import { withoutRinging } from '../../build/bodies/loads/ringing.js';
import { crossings, loopsOf } from '../../build/geometry/loops.js';
import { perimeterOf, polygonArea, sideLengths, subdividedPolygon } from '../../build/geometry/polygon.js';
import { wallResolutionOf } from '../../build/simulation/no-slip/wall-resolution.js';
import { readSettings } from '../../build/simulation/setup/settings.js';
import { circleOf } from '../support/inputs.js';
import { relativeError } from '../support/measures.js';
import { randomBody } from '../support/outlines.js';
import { joukowski, meanForces } from '../support/walls.js';

/** The largest change between two neighbouring extrema, along one face from an edge at node 0. */
function largestSwing(values) {
  const rises = values.slice(1).map((value, i) => value - values[i]);
  return Math.max(
    0,
    ...rises.map((rise, i) => (rise * rises[i - 1] < 0 && rise * rises[i + 1] < 0 ? Math.abs(rise) : 0)),
  );
}

const wing = (digits, options) =>
  new Simulation({
    walls: [nacaWall({ digits, angle: -0.2, noSlip: true })],
    freestream: [1, 0],
    viscosity: 0.01,
    ...options,
  });

test(
  "a thin wing's force is its loss of impulse, and its pressure does not swing at the trailing edge",
  { tags: 'long' },
  () => {
    const flow = wing('0004', { accuracy: 0.03 });
    const { forces, ofImpulse } = meanForces(flow, 0.12, 0.24, 2);
    expect(relativeError(forces, ofImpulse)).toBeLessThan(0.03);
    const [{ points, pressure }] = flow.wallLoads();
    const xs = points.filter((_, i) => i % 2 === 0);
    const edge = xs.indexOf(Math.max(...xs));
    for (const way of [1, -1]) {
      const face = Array.from({ length: 20 }, (_, i) => pressure.at((edge + way * i) % pressure.length));
      expect(largestSwing(face)).toBeLessThan(0.005);
    }
  },
);

// The 0.322 is the change of impulse in a run of this library, which takes nothing from the stresses on the wall.
test('a NACA 0012 at Re = 100 has the lift of its impulse at the default accuracy', { tags: 'long' }, () => {
  const flow = wing('0012');
  const { forces, ofImpulse } = meanForces(flow, 0.3, 0.7, 4);
  expect(forces[1]).toBeNear(0.322, { relative: 0.01 });
  expect(relativeError(forces, ofImpulse)).toBeLessThan(0.01);
  expect(flow.balances().force).toBeLessThan(0.01);
  expect(flow.warnings).toEqual([]);
});

test('it has that lift without the circulation correction too', { tags: 'long' }, () => {
  const { forces } = meanForces(wing('0012', { accuracy: 0.01, conserve: false }), 0.3, 0.7, 4);
  expect(forces[1]).toBeNear(0.322, { relative: 0.03 });
});

test.each([[[-0.1, 0.1]], [[-0.015, 0]], [[-0.004, 0.05]]])(
  'a Joukowski section about %j has its lift, with other nodes above than below',
  (center) => {
    const [upper, lower] = [260, 194].map((nodes) => joukowski(nodes, center));
    const points = [...upper.points.slice(0, 260), ...lower.points.slice(194)];
    const freestream = [Math.cos(0.1), Math.sin(0.1)];
    const flow = new Simulation({ walls: [{ points, fluid: 'outside', kutta: true }], freestream });
    expect(Math.hypot(...flow.forces())).toBeNear(-upper.circulationAt(0.1), { relative: 1e-3 });
  },
);

const panelsOf = (...given) => panelingOf(...given).polygons;
const sizes = { longest: 0.03, shortest: 0.001, atCorners: [0.002, 0.012], deviation: 5e-4, tilt: 0.04 };

test('panels keep any outline, with no side much shorter than those at an edge', () => {
  fc.assert(
    fc.property(fc.nat(1e6), (seed) => {
      const walls = readWalls(randomBody(seed).options.walls);
      const [{ points }] = walls;
      const [panels] = panelsOf(walls, [sizes]);
      expect([...crossings(loopsOf([panels]))]).toEqual([]);
      expect(polygonArea(panels)).toBeNear(polygonArea(points), { relative: 5e-3, absolute: 1e-5 });
      expect(perimeterOf(panels)).toBeNear(perimeterOf(points), { relative: 5e-3 });
      expect(Math.min(...sideLengths(panels))).toBeGreaterThan(sizes.shortest / 2);
    }),
    { numRuns: 40 },
  );
});

const squareAt = (y) => ({ points: [0, y, 1, y, 1, y + 1, 0, y + 1], fluid: 'outside', noSlip: true });
const resolutionOf = (walls, viscosity, accuracy) => {
  const settings = readSettings({ walls, freestream: [1, 0], viscosity, accuracy });
  return { ...wallResolutionOf(settings), walls: settings.walls };
};

test('the panels beside an edge shrink with the accuracy, where it sheds small vortices', () => {
  const panelBesideEdge = (viscosity, accuracy) => {
    const [points] = resolutionOf([squareAt(0)], viscosity, accuracy).polygons;
    return sideLengths(points).find((_, node) => points[2 * node] > 0.15);
  };
  const [coarse, fine] = [1e-2, 1e-3].map((accuracy) => panelBesideEdge(5e-4, accuracy));
  expect(fine / coarse).toBeNear(0.1 ** (1 / 4), { relative: 0.1 });
  expect(coarse).toBeLessThan(0.4 * panelBesideEdge(0.05, 1e-2));
});

test('where nodes run short, edges get those that are left, and tell their shortfall', () => {
  const { polygons, shortfall } = resolutionOf([squareAt(0)], 1e-4, 3e-4);
  expect(polygons[0].length / 2).toBeGreaterThan(2000);
  expect(polygons[0].length / 2).toBeLessThanOrEqual(2400);
  expect(shortfall).toBeGreaterThan(1.3);
});

test('edges leave a gap the nodes that it needs', () => {
  const { walls, polygons } = resolutionOf([squareAt(0), squareAt(1.002)], 1 / 1900, 1e-3);
  expect(gapWarning(walls, polygons)).toBeUndefined();
});

test('a run of very short steps leaves the lift at an edge as it is', { tags: 'long' }, () => {
  const walls = [{ points: [-0.5, 0.15, 0.5, -0.2, 0.2, 0.2], fluid: 'outside', noSlip: true }];
  const flow = new Simulation({ walls, freestream: [1, 0], viscosity: 0.02, accuracy: 0.04 });
  flow.advanceTo(0.1);
  const force = flow.forces();
  // The limit is that of forces at this accuracy.
  for (let i = 1; i <= 20; i++) {
    flow.step(flow.time + 1e-6);
    if (i % 4 === 0) expect(relativeError(flow.forces(), force)).toBeLessThan(0.06);
  }
});

test('a rounded nose counts as an edge behind it, however its sides are divided, and a hollow corner as none', () => {
  for (const circle of [circleOf(64, 2), subdividedPolygon(circleOf(64, 2), 0.05)])
    for (const distance of edgeDistancesOf(Float64Array.from(circle), 'outside'))
      expect(edgeScaleAt(distance, 2)).toBe(1);
  const square = subdividedPolygon([0, 0, 1, 0, 1, 1, 0, 1], 0.25);
  expect([...edgeDistancesOf(square, 'outside').slice(0, 5)]).toEqual([0, 0.25, 0.5, 0.25, 0]);
  expect(Math.min(...edgeDistancesOf(square, 'inside'))).toBe(Infinity);
  const ellipse = circleOf(2000).map((value, i) => (i & 1 ? value / 10 : value));
  // The nose's radius is b²/a.
  expect(edgeDistancesOf(Float64Array.from(ellipse), 'outside')[0]).toBeNear(3.25 * 0.01, { relative: 0.01 });
});

test('nodes that nearly coincide, or are rounded, leave no trace in the panels', () => {
  const { points } = nacaWall({ digits: '2412', nodes: 120 });
  const doubled = [...points].flatMap((x, i) => (i % 10 === 4 ? [x + 1e-7, points[i + 1] + 1e-7, x] : [x]));
  const rounded = nacaWall({ digits: '2412', nodes: 300 }).points.map((x) => Number(x.toFixed(5)));
  const countOf = (outline) =>
    panelsOf([{ points: Float64Array.from(outline), fluid: 'outside' }], [sizes])[0].length;
  for (const outline of [doubled, rounded])
    expect(countOf(outline)).toBeNear(countOf(points), { relative: 0.2 });
});

test('a rough wall is not refined past the limit on nodes', () => {
  const points = circleOf(1000).map((value, i) => value * (i & 2 ? 1 : 1.0015));
  const [panels] = panelsOf([{ points, fluid: 'outside' }], [{ ...sizes, atCorners: [3e-4, 3e-4] }]);
  expect(panels.length / 2).toBe(1000);
});

test('ringing is pooled without changing the load, and smooth stresses stay', () => {
  const walls = [{ points: Float64Array.of(0, 0, 1, 0, 1, 1, 0, 1), fluid: 'outside' }];
  const boundary = new Boundary(walls, panelsOf(walls));
  const smooth = boundary.lengths.map((_, node) => Math.sin(node / 3));
  expect(withoutRinging(boundary, smooth)).toEqual(smooth);
  const ringing = boundary.lengths.map((_, node) => (-0.4) ** node);
  const calm = withoutRinging(boundary, ringing);
  expect(largestSwing([...calm.slice(0, 11)])).toBe(0);
  expect(boundary.integrals(calm)[0]).toBeNear(boundary.integrals(ringing)[0], { relative: 1e-12 });
});
