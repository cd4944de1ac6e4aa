import {
  circleWall,
  gaussian,
  lambDipole,
  meshFromPoints,
  rectangleWall,
  Simulation,
  superpose,
} from 'trivortex';
import { expect, test } from 'vitest';
import { largestDistance } from '../support/measures.js';

const pair = superpose(
  gaussian({ center: [-2, 1], radius: 0.4, circulation: 1 }),
  gaussian({ center: [-2, -0.3], radius: 0.3, circulation: -0.7 }),
);
const dipole = lambDipole({ radius: 0.3, center: [0.3, 0.1] });
const stream = { freestream: [1, 0], viscosity: 0.05, accuracy: 0.05 };
const cylinder = circleWall({ radius: 0.5, noSlip: true });
const rebuilt = (flow, options) => new Simulation({ ...options, mesh: flow.mesh, walls: flow.walls });

test.each([
  ['no walls', { field: pair }, { viscosity: 0.01, accuracy: 0.03 }],
  [
    'a slip body',
    { field: pair, walls: [circleWall({ nodes: 100 })] },
    { freestream: [1, 0], accuracy: 0.03 },
  ],
  ['a no-slip body', { walls: [cylinder] }, stream],
  ['corners', { walls: [rectangleWall({ bounds: [-0.5, -0.5, 0.5, 0.5], noSlip: true })] }, stream],
  [
    'a no-slip container',
    { field: dipole, walls: [circleWall({ fluid: 'inside', noSlip: true })] },
    { viscosity: 0.02, accuracy: 0.05 },
  ],
  ['a strip', { field: pair }, { period: [4], accuracy: 0.03 }],
  ['a periodic cell', { field: dipole }, { period: [2, 2], accuracy: 0.03 }],
])(
  'a flow with %s that is rebuilt again and again keeps its bounds, impulse and size',
  (_, first, options) => {
    const original = new Simulation({ ...first, ...options });
    original.advanceTo(0.1);
    let flow = original;
    for (let count = 0; count < 3; count++) {
      flow = rebuilt(flow, options);
      expect(flow.warnings).toEqual([]);
    }
    expect(largestDistance(flow.bounds, original.bounds)).toBeLessThan(1e-9);
    expect(largestDistance(flow.invariants().impulse, original.invariants().impulse)).toBeLessThan(0.005);
    expect(flow.vertexIds.length).toBeLessThan(1.15 * original.vertexIds.length);
  },
);

test('a run in many restarts is the run in one', { tags: 'long' }, () => {
  const straight = new Simulation({ ...stream, walls: [cylinder] });
  straight.advanceTo(0.2);
  let flow = straight;
  for (let count = 0; count < 5; count++) (flow = rebuilt(flow, stream)).advanceTo(0.1);
  straight.advanceTo(0.7);
  expect(flow.invariants().impulse[0]).toBeNear(straight.invariants().impulse[0], { relative: 0.01 });
  expect(flow.bounds[3]).toBeLessThan(1.5 * straight.bounds[3]);
});

test('a restart keeps a vortex that is far downstream', { tags: 'long' }, () => {
  const first = new Simulation({
    ...stream,
    walls: [cylinder],
    field: gaussian({ center: [30, 0], peak: 1 }),
  });
  first.advanceTo(0.1);
  const flow = rebuilt(first, stream);
  flow.advanceTo(0.4);
  expect(flow.vorticity([30.5, 0])[0]).toBeNear(1 / (1 + 4 * 0.05 * 0.5), { relative: 0.02 });
});

test('only a flow without remeshing is told that it will tear its fence', () => {
  const mesh = meshFromPoints([0, 0, 1, 0, 1, 1, 0, 1], [1, 1, 1, 1]);
  const warningOf = (options) =>
    new Simulation({ mesh, viscosity: 0.01, order: 2, onWarning() {}, ...options }).warnings[0];
  expect(warningOf({})).toMatch(/A fence .* Without remesh/);
  expect(warningOf({ accuracy: 0.1 })).toMatch(/after its own\.$/);
});
