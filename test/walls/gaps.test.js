import { circleWall, rectangleWall, Simulation } from 'trivortex';
import { readCheckpoint, writeCheckpoint } from 'trivortex/io';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/files.js';
import { forceHistory, journalBearing, scatterOf } from '../support/walls.js';

const file = scratchFolder();

const pair = (gap, wall) => [-1, 1].map((side) => circleWall({ center: [0, side * (1 + gap / 2)], ...wall }));

/** The flow between two unit cylinders that stand abreast in a unit stream, from the images of their dipoles. */
function fluxBetween(gap) {
  const center = 1 + gap / 2;
  let [psi, strength, place] = [gap / 2, 1, center];
  for (let image = 0; image < 1e5; image++) {
    psi += strength * (1 / (place - gap / 2) - 1 / (place + gap / 2));
    strength /= (center + place) ** 2;
    place = center - 1 / (center + place);
  }
  return 2 * psi;
}

test.each([0.1, 0.01])(
  'a stream goes through a gap of %f between slip cylinders as their images say',
  (gap) => {
    const flow = new Simulation({ walls: pair(gap, { nodes: 400 }), freestream: [1, 0] });
    const [below, above] = flow.streamFunction([0, -1, 0, 1]);
    expect(above - below).toBeNear(fluxBetween(gap), { relative: 0.005 });
    expect(flow.warnings).toEqual([]);
  },
);

test('a slit between long panels carries the flow of one between short ones', { tags: 'long' }, () => {
  const fluxOf = (nodes) => {
    const walls = [
      rectangleWall({ bounds: [-1, 0.002, 1, 1], nodes }),
      circleWall({ center: [0.013, -1], nodes: 200 }),
    ];
    const [below, above] = new Simulation({ walls, freestream: [1, 0] }).streamFunction([0, -1, 0, 0.5]);
    return above - below;
  };
  expect(fluxOf(8)).toBeNear(fluxOf(900), { relative: 0.01 });
});

test('a hopeless slot in a slip body costs no nodes, and does not stop a gap from being refined', () => {
  const points = [0, 0, 1, 0, 1, 0.5, 0.2, 0.5, 0.2, 0.5001, 1, 0.5001, 1, 1, 0, 1];
  const walls = [{ points, fluid: 'outside' }, circleWall({ center: [0.5, 2.004], nodes: 100 })];
  const flow = new Simulation({ walls, freestream: [1, 0] });
  const [slotted, circle] = flow.wallLoads().map(({ pressure }) => pressure.length);
  expect(slotted).toBeLessThan(200);
  expect(circle).toBeGreaterThan(110);
  expect(flow.warnings).toEqual([]);
});

test('the panels in a gap come back from a checkpoint', () => {
  const flow = new Simulation({ walls: pair(0.004, { nodes: 100 }), freestream: [1, 0] });
  writeCheckpoint(file('gap.bin'), flow);
  expect(flow.wallLoads()[0].pressure.length).toBeGreaterThan(120);
  expect(readCheckpoint(file('gap.bin')).flow.wallLoads()).toEqual(flow.wallLoads());
});

test('a gap that would take too many nodes warns, with its place and width', () => {
  const walls = [rectangleWall({ bounds: [0, 0, 1, 1] }), rectangleWall({ bounds: [0.4, 1.00001, 0.6, 2] })];
  expect(new Simulation({ walls, freestream: [1, 0], onWarning() {} }).warnings).toEqual([
    expect.stringMatching(
      /gap between walls\[0\] and walls\[1\] at \(0\.[456]\d*, 1\) is only 0\.00001 wide/,
    ),
  ]);
});

test(
  "a journal bearing at eccentricity 0.9 carries Wannier's load, and nearly Sommerfeld's",
  { tags: 'long' },
  () => {
    const { flow, load } = journalBearing(0.9, 0.05, { accuracy: 0.01 });
    for (const time of [0.2, 0.5]) {
      flow.advanceTo(time);
      const [x, y] = flow.forces();
      expect(Math.hypot(x, y - load)).toBeLessThan(0.01 * load);
      expect(y).toBeNear(554, { relative: 0.03 });
    }
    expect(flow.warnings).toEqual([]);
  },
);

test('two cylinders a thousandth of a diameter apart have a smoothly falling drag', { tags: 'long' }, () => {
  const walls = pair(0.002, { noSlip: true });
  const flow = new Simulation({ walls, freestream: [1, 0], viscosity: 0.04, accuracy: 0.03 });
  flow.advanceTo(0.3);
  const history = forceHistory(flow, 0.9);
  expect(history.every(({ force }, i) => i === 0 || force[0] < history[i - 1].force[0])).toBe(true);
  expect(scatterOf(history)).toBeLessThan(0.02);
  expect(flow.balances().force).toBeLessThan(0.03);
});
