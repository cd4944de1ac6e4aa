import { circleWall, gaussian, gridPoints, lambDipole, Simulation } from 'trivortex';
import { readCheckpoint, writeCheckpoint } from 'trivortex/io';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/files.js';
import { largestDifference } from '../support/measures.js';
import { largestMiss } from '../support/periodic.js';

const path = scratchFolder();

/** The potential flow round the unit circle. */
const roundCylinder =
  ([u, v], circulation = 0) =>
  (x, y) => {
    const squared = x * x + y * y;
    const [a, b, swirl] = [
      (x * x - y * y) / squared ** 2,
      (2 * x * y) / squared ** 2,
      circulation / (2 * Math.PI * squared),
    ];
    return [u - u * a - v * b - swirl * y, v - u * b + v * a + swirl * x];
  };

/** The scalar that a known velocity has carried for a time, by short midpoint steps back. */
const carried = (initial, velocity, time) => (x, y) => {
  const dt = time / 400;
  for (let k = 400; k > 0; k--) {
    const [u, v] = velocity(x, y, k * dt);
    const [midU, midV] = velocity(x - (u * dt) / 2, y - (v * dt) / 2, (k - 0.5) * dt);
    [x, y] = [x - midU * dt, y - midV * dt];
  }
  return initial(x, y);
};

const pastCylinder = (freestream, scalar, { circulation = 0, ...options } = {}) =>
  new Simulation({
    walls: [circleWall({ nodes: 100, circulation })],
    freestream,
    accuracy: 0.03,
    scalars: { c: scalar },
    onWarning() {},
    ...options,
  });

test.each([
  ['along the stream', [1, 0], 0, (x, y) => Math.tanh(2 * y), 4],
  ['at an angle, with lift', [0.6, 0.8], 2, (x, y) => Math.tanh(x - 0.2 * y + 3), 6],
  ['across the stream, from beyond the mesh', [1, 0], 0, (x) => Math.tanh(x + 14), 10],
  [
    'with a spot far upstream',
    [1, 0],
    0,
    (x, y) => Math.tanh(y) + Math.exp(-4 * ((x + 13) ** 2 + (y - 2) ** 2)),
    9,
  ],
])('layers %s flow in and past a cylinder', { tags: 'long' }, (_, [u, v], circulation, initial, time) => {
  const flow = pastCylinder([u, v], { initial }, { circulation });
  flow.advanceTo(time);
  const inFrame = [-3, 1, 0, 1.5, -4, 2, -4, -1, -6, 0.3, -5, 3, -30, 0.2, 2, -2, 0, 15];
  const points = inFrame.map((value, i) =>
    i & 1 ? u * value + v * inFrame[i - 1] : u * value - v * inFrame[i + 1],
  );
  const exact = carried(initial, roundCylinder([u, v], circulation), time);
  expect(largestMiss(flow.scalar('c', points), points, exact)).toBeLessThan(0.05);
  expect(flow.vertexIds.length).toBeLessThan(2500);
  expect(flow.warnings).toEqual([]);
});

test('a thin band is known to be endless, and keeps its height as it flows in', { tags: 'long' }, () => {
  const flow = pastCylinder([1, 0], { initial: (x, y) => Math.exp(-100 * (y - 3) ** 2) }, { accuracy: 0.1 });
  flow.advanceTo(4);
  const across = gridPoints({ bounds: [-6.1, 2.5, -5.9, 3.5], columns: 1, rows: 100 });
  expect(Math.max(...flow.scalar('c', across))).toBeNear(1, { relative: 0.05 });
});

test('the mesh of an added vortex takes the gradient that is there', () => {
  const flow = new Simulation({ field: gaussian(), accuracy: 0.03, scalars: { c: { initial: (x) => x } } });
  flow.advanceTo(1);
  flow.add({ field: gaussian({ center: [20, 0] }) });
  // The first vortex has moved the fluid there by 0.025, and nearly along y.
  expect(largestDifference(flow.scalar('c', [15, 1, 20, 0, 21, 1]), [15, 20, 21])).toBeLessThan(0.02);
});

test('a step has diffused by the time that it flows in', { tags: 'long' }, () => {
  const flow = pastCylinder(
    [1, 0],
    { initial: (x) => Math.sign(x + 14), diffusivity: 1 / 32 },
    { accuracy: 0.05 },
  );
  flow.advanceTo(8);
  // Well beside the body the front is erf(x + 6), but for a shift of ∫(u − 1) dt = 6/61 − 14/221.
  const values = flow.scalar('c', [-6.53, 5, -6.03, 5, -5.03, 5]);
  expect(largestDifference(values, [-0.5205, 0, 0.8427])).toBeLessThan(0.05);
});

test.each([
  ['a vortex in a stream', gaussian({ circulation: 3 }), [1, 0], 4],
  ['a dipole', lambDipole(), [0, 0], 2],
])('%s moves through layers, which are right on the mesh and beyond it', (_, field, freestream, time) => {
  const initial = (x, y) => Math.tanh(x + y - 4 + 4 * freestream[0]);
  const flow = new Simulation({ field, freestream, accuracy: 0.03, scalars: { c: { initial } } });
  flow.advanceTo(time);
  const velocity = (x, y, t) =>
    field.velocity(x - freestream[0] * t, y, t).map((value, k) => value + freestream[k]);
  const points = gridPoints({ bounds: [-6, -9, 12, 9], columns: 14, rows: 14 });
  expect(largestMiss(flow.scalar('c', points), points, carried(initial, velocity, time))).toBeLessThan(0.05);
});

test(
  'layers flow in after a checkpoint as they would have, and any other pattern warns',
  { tags: 'long' },
  () => {
    const resumed = (initial) => {
      const flow = pastCylinder([1, 0], { initial }, { accuracy: 0.1 });
      flow.advanceTo(1);
      writeCheckpoint(path('inflow.bin'), flow);
      const { flow: copy } = readCheckpoint(path('inflow.bin'), { onWarning() {} });
      for (const each of [flow, copy]) each.advanceTo(7);
      return [copy.warnings, ...[flow, copy].map((each) => each.scalar('c', [-6.5, 0.5, -6, -2, -3, 3]))];
    };
    const [none, straight, layers] = resumed((x, y) => Math.tanh(x + 2 * y + 12));
    expect([none, layers]).toEqual([[], straight]);
    const [warnings, right, stripes] = resumed((x, y) => Math.sin(y));
    expect(warnings).toEqual([expect.stringMatching(/checkpoint could not hold its function/)]);
    expect(largestDifference(stripes, right)).toBeLessThan(0.1);
  },
);

test('layers warn where they are not followed', () => {
  const scalar = { initial: (x, y) => Math.tanh(y) };
  const flow = pastCylinder([1, 0], scalar, { accuracy: 0.1 });
  flow.add({ field: gaussian({ center: [0, 20], circulation: 0.1 }) });
  flow.advanceTo(3);
  expect(flow.warnings).toEqual([expect.stringMatching(/a vortex or a wall is upstream of or beside/)]);
  const record = flow.record();
  record.clock.time = 50;
  const later = Simulation.revive(record, { onWarning() {} });
  later.scalar('c', [30, 0, 45, 30]);
  expect(later.warnings).toHaveLength(1);
  later.scalar('c', [45, 0]);
  expect(later.warnings[1]).toMatch(/followed only 40 behind/);
});
