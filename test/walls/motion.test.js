// Walls that are driven.
import fc from 'fast-check';
import {
  circleWall,
  ellipseWall,
  gaussian,
  gridPoints,
  plateWall,
  rectangleWall,
  Simulation,
} from 'trivortex';
import { readCheckpoint, writeCheckpoint } from 'trivortex/io';
import { vorticitySvg } from 'trivortex/render';
import { describe, expect, test } from 'vitest';
import { readWalls } from '../../build/bodies/geometry/read-walls.js';
import { polygonArea } from '../../build/geometry/polygon.js';
import { FarWake } from '../../build/simulation/no-slip/far-wake.js';
import { readSettings } from '../../build/simulation/setup/settings.js';
import { scratchFolder } from '../support/files.js';
import { largestDifference } from '../support/measures.js';
import {
  addedMassRatios,
  cylinderErrors,
  loadsInFrame,
  movingCylinder,
  twoWings,
} from '../support/moving.js';

const { abs, cos, max, PI, sin } = Math;
const file = scratchFolder();
const long = { tags: 'long' };
const between = (low, high) => fc.double({ min: low, max: high, noNaN: true });
const circle = (options) => circleWall({ nodes: 128, ...options });
const pathOf = (motion, radius = 1) => readWalls([circleWall({ radius, nodes: 8, motion })])[0].mobility.path;

describe('a path', () => {
  test('has its velocity and acceleration in any units, and at any size and time', () => {
    fc.assert(
      fc.property(
        between(-4, 4),
        between(-4, 4),
        between(-5, 1),
        between(0, 300),
        (ofLength, ofTime, ofSize, phase) => {
          const [radius, omega] = [10 ** ofLength, 10 ** ofTime];
          const amplitude = radius * 10 ** ofSize;
          const path = pathOf((t) => ({ y: amplitude * sin(omega * t + 1) }), radius);
          const { velocity, acceleration } = path.at(phase / omega);
          expect(velocity[1] / (amplitude * omega)).toBeCloseTo(cos(phase + 1), 7);
          expect(acceleration[1] / (amplitude * omega ** 2)).toBeCloseTo(-sin(phase + 1), 4);
        },
      ),
      { seed: 1, numRuns: 40 },
    );
  });

  test('has the velocity of the right side, however near a kink, and at the kink that before it', () => {
    const path = pathOf((t) => ({ x: abs(t - 1), angle: max(0, t - 1) ** 2 }));
    for (const offset of [-1e-3, -1e-9, 0, 1e-8, 3e-4, 1e-3, 1.5e-3]) {
      const { velocity, acceleration } = path.at(1 + offset);
      expect(velocity[0]).toBeCloseTo(offset > 0 ? 1 : -1, 6);
      expect(acceleration[2]).toBeCloseTo(offset > 0 ? 2 : 0, 4);
    }
  });

  test('has the acceleration from before a kink, even if it is at rest after it', () => {
    const path = pathOf((t) => ({ y: Math.min(2, t) ** 3 * (8 - 3 * Math.min(2, t)) }), 0.01);
    expect(path.at(2).acceleration[1]).toBeCloseTo(-48, 3);
  });

  test('that starts late has the scales of its motion', () => {
    const { speed, frequency } = pathOf((t) => ({ x: t < 500 ? 0 : 0.1 * (1 - cos(20 * (t - 500))) })).scales;
    expect(speed).toBeCloseTo(2, 2);
    expect(frequency / 20).toBeCloseTo(1, 0);
  });

  test('that runs away, as a polynomial does, is judged by its start', () => {
    expect(pathOf((t) => ({ y: (t ** 3 * (8 - 3 * t)) / 16 }), 0.32).scales.speed).toBeLessThan(2);
  });
});

describe('potential flow', () => {
  test('gives an ellipse its added masses', () => {
    expect(largestDifference(addedMassRatios([1, 0.2]), [1, 1, 1])).toBeLessThan(5e-4);
  });

  test("gives a turning ellipse Kirchhoff's loads and energy", () => {
    const [u, v, spin] = [1, 0.5, 0.7];
    const [alongX, alongY, ofAngle] = [PI / 4, PI, (PI * 0.75 ** 2) / 8];
    const wall = ellipseWall({
      semiAxes: [1, 0.5],
      motion: (t) => ({ x: u * t, y: v * t, angle: spin * t }),
    });
    const flow = new Simulation({ walls: [wall] });
    const [{ force, moment, power }] = flow.wallLoads([3, 0]);
    const exact = [(alongY - alongX) * spin * v, (alongY - alongX) * spin * u, (alongX - alongY) * u * v];
    expect(largestDifference([...force, moment + 3 * force[1]], exact)).toBeLessThan(1e-3);
    expect(power).toBeCloseTo(exact[0] * u + exact[1] * v + exact[2] * spin, 3);
    expect(flow.invariants().energy).toBeCloseTo(
      (alongX * u * u + alongY * v * v + ofAngle * spin ** 2) / 2,
      3,
    );
  });

  test('round a cylinder is a dipole, whatever its spin, and the solid moves rigidly', () => {
    const flow = new Simulation({
      walls: [circleWall({ motion: (t) => ({ x: t + t * t, angle: 3 * t * t }) })],
    });
    flow.advanceTo(0.5);
    // It is at 0.75, with a speed and an acceleration of 2. The last two points are nodes.
    const offsets = [
      [2, 0],
      [1, 1],
      [cos(0.75), sin(0.75)],
      [-sin(0.75), cos(0.75)],
    ];
    const points = offsets.flatMap(([x, y]) => [x + 0.75, y]);
    const exact = offsets.map(
      ([x, y]) => (2 * x) / (x * x + y * y) + (4 * (x * x - y * y) - 2) / (x * x + y * y) ** 2,
    );
    expect(largestDifference(flow.pressure(points), exact)).toBeLessThan(0.01);
    expect(largestDifference(flow.velocity([2.75, 0, 0.75, 0.5]), [0.5, 0, 0.5, 0])).toBeLessThan(1e-3);
    expect(flow.streamFunction([0.75, 2])[0]).toBeCloseTo(1, 3);
  });

  test('between a cylinder and a container that accelerates has the exact forces', () => {
    const container = circle({
      radius: 2,
      fluid: 'inside',
      motion: (t) => ({ x: t + (t * t) / 2, angle: t }),
    });
    const flow = new Simulation({ walls: [container, circle({ motion: (t) => ({ x: t }) })] });
    expect(largestDifference(flow.forces(), [(-20 * PI) / 3, 0, (8 * PI) / 3, 0])).toBeLessThan(0.02);
  });

  test('in a turning container has a pressure whose mean is zero', () => {
    const motion = (t) => ({ x: t + t * t, angle: t - t * t });
    const flow = new Simulation({
      walls: [rectangleWall({ bounds: [1, 0, 3, 1], fluid: 'inside', pivot: [0, 1], motion })],
    });
    const pressure = flow.pressure(gridPoints({ bounds: [1, 0, 3, 1], columns: 60, rows: 30 }));
    expect(abs(pressure.reduce((sum, value) => sum + value) / pressure.length)).toBeLessThan(
      1e-3 * max(...pressure),
    );
  });

  test.each([
    ['a smoothed ramp', (t) => Math.log(Math.cosh(11 * (t - 1)) / Math.cosh(11 * (t - 2))) / 22],
    ['a start as t^1.5', (t) => t ** 1.5],
    ['a flat start', (t) => Math.exp(-1 / t)],
  ])('keeps the balance of its force through %s', (_, x) => {
    const flow = new Simulation({
      walls: [ellipseWall({ semiAxes: [1, 0.5], nodes: 100, motion: (t) => ({ x: x(t), angle: x(t) }) })],
    });
    flow.advanceTo(2.5);
    expect([flow.balances().force < 1e-3, flow.warnings]).toEqual([true, []]);
  });

  test('goes through a narrow gap beside a body that turns', long, () => {
    const flow = new Simulation({
      walls: [circle({ motion: (t) => ({ angle: t }) }), circle({ center: [2.02, 0] })],
      freestream: [0, 1],
    });
    const [first] = flow.forces();
    flow.advanceTo(0.2);
    expect(flow.forces()[0] / first).toBeCloseTo(1, 1);
  });

  test('is the same round towed wings as round fixed ones in a stream', () => {
    const [towed, atRest] = [true, false].map((isTowed) =>
      loadsInFrame(twoWings(isTowed, { kutta: true, nodes: 100 })),
    );
    expect(largestDifference(towed, atRest)).toBeLessThan(1e-4);
  });
});

describe('all else follows', () => {
  const motion = (t) => ({ x: 1 + t, angle: PI / 2 + t });

  test('the pose counts from where the wall was given, also at time 0', () => {
    const flow = new Simulation({
      walls: [
        rectangleWall({ bounds: [0, 0, 2, 1], nodes: 60, pivot: [0, 0], motion }),
        circle({ center: [9, 0] }),
      ],
    });
    expect(largestDifference(flow.bounds, [0, -1, 10, 2])).toBeLessThan(1e-12);
    expect(flow.poses()).toEqual([
      { x: 1, y: 0, angle: PI / 2, velocity: { x: expect.closeTo(1, 9), y: 0, angle: expect.closeTo(1, 9) } },
      { x: 0, y: 0, angle: 0, velocity: { x: 0, y: 0, angle: 0 } },
    ]);
  });

  test('a flow goes on from its own walls', () => {
    const first = new Simulation({
      walls: [
        ellipseWall({
          semiAxes: [1, 0.5],
          nodes: 100,
          motion: (t) => ({ angle: t * t }),
          free: { x: { stiffness: 3, rest: 1 } },
        }),
      ],
    });
    first.advanceTo(0.3);
    const second = new Simulation({ walls: first.walls });
    first.advanceTo(0.6);
    second.advanceTo(0.3);
    expect(largestDifference(second.walls[0].points, first.walls[0].points)).toBeLessThan(1e-5);
  });

  test('a flow that goes on from a kink feels its kick', () => {
    const first = new Simulation({
      walls: [
        ellipseWall({
          semiAxes: [1, 0.3],
          nodes: 100,
          angle: 0.7,
          motion: (t) => ({ x: Math.min(t, 0.2) }),
          free: { y: {} },
        }),
      ],
    });
    first.advanceTo(0.2);
    const second = new Simulation({ walls: first.walls });
    first.advanceTo(0.4);
    second.advanceTo(0.2);
    expect(abs(first.poses()[0].y)).toBeGreaterThan(0.05);
    expect(second.poses()[0].y).toBeCloseTo(first.poses()[0].y, 5);
  });

  test("the walls' sliding goes on from where it has moved to", () => {
    const wall = circle({
      noSlip: true,
      motion: (t) => ({ x: 100 + 2 * t }),
      speedInTime: (t, x) => t + x - 100,
    });
    const flow = new Simulation({ walls: [wall], viscosity: 1, accuracy: 0.1 });
    flow.step(0.01);
    expect(flow.walls[0].speedInTime(1, 101 + 2 * flow.time, 0)).toBeCloseTo(2 + flow.time, 9);
  });

  test('tracers go round a body, and those of a grid that are in it ride along', () => {
    const tracers = gridPoints({ bounds: [-2, -2, 4, 2], columns: 9, rows: 7 });
    const flow = new Simulation({ walls: [circle({ motion: (t) => ({ x: t, angle: t }) })], tracers });
    flow.advanceTo(1);
    const radii = (points, x) =>
      Array.from({ length: 63 }, (_, i) => Math.hypot(points[2 * i] - x, points[2 * i + 1]));
    const after = radii(flow.tracers, 1);
    radii(tracers, 0).forEach((before, i) =>
      before < 0.99 ? expect(after[i]).toBeCloseTo(before, 10) : expect(after[i]).toBeGreaterThan(0.99),
    );
  });

  test('a picture can follow a body', () => {
    const flow = new Simulation({ walls: [circle({ motion })] });
    expect(vorticitySvg(flow, { follow: 0, bounds: [-2, -2, 2, 2], width: 100 })).toBe(
      vorticitySvg(flow, { bounds: [-1, -2, 3, 2], width: 100 }),
    );
    expect(() => vorticitySvg(flow, { follow: 1 })).toThrow(/follow must be from 0 to 0/);
  });

  test('a checkpoint goes on to the bit, and takes only the same motion back', long, () => {
    const walls = [
      circleWall({
        noSlip: true,
        motion: (t) => ({ x: sin(t) }),
        free: { y: { stiffness: 2 }, angle: {} },
        density: 0.5,
      }),
      ellipseWall({ semiAxes: [0.5, 0.3], center: [0, 3], nodes: 100, free: { x: {}, angle: {} } }),
    ];
    const flow = new Simulation({ walls, viscosity: 0.1, gravity: [0.3, -1], accuracy: 0.05 });
    flow.advanceTo(0.7);
    const path = file('moving.bin', '');
    writeCheckpoint(path, flow);
    expect(() => readCheckpoint(path)).toThrow(/walls\[0\].motion, which a file cannot hold/);
    expect(() => readCheckpoint(path, { walls: flow.walls })).toThrow(/does not give the checkpoint's pose/);
    const resumed = readCheckpoint(path, { walls }).flow;
    for (const each of [flow, resumed]) each.advanceTo(1);
    expect([resumed.poses(), resumed.mesh, resumed.balances()]).toEqual([
      flow.poses(),
      flow.mesh,
      flow.balances(),
    ]);
  });

  test('a scalar in layers is displaced as the fluid is', long, () => {
    const tracers = [3, 0.5, 4, -1, 5, 1.5, 2, 2];
    const initial = (x, y) => Math.tanh(y);
    const flow = new Simulation({
      walls: [circle({ motion: (t) => ({ x: t }) })],
      scalars: { dye: { initial } },
      tracers,
      accuracy: 3e-3,
    });
    flow.advanceTo(4);
    expect(
      largestDifference(flow.scalar('dye', flow.tracers), [0.5, -1, 1.5, 2].map(Math.tanh)),
    ).toBeLessThan(0.02);
    expect(flow.warnings).toEqual([]);
  });

  test(
    'a vortex beside a towed body goes as beside a fixed one in a stream, and the work is booked',
    long,
    () => {
      const [towed, fixed] = [{ motion: (t) => ({ x: -t }) }, {}].map((options, i) => {
        const walls = [ellipseWall({ semiAxes: [1, 0.6], nodes: 128, ...options })];
        const field = gaussian({ center: [-2, 0.9], radius: 0.25, peak: 10 });
        const flow = new Simulation({ walls, field, freestream: [i, 0], accuracy: 3e-3 });
        flow.advanceTo(2);
        return flow;
      });
      expect(largestDifference(loadsInFrame(towed), loadsInFrame(fixed))).toBeLessThan(3e-3);
      expect(max(towed.balances().energy, towed.balances().force)).toBeLessThan(3e-3);
    },
  );
});

describe('no slip', () => {
  test('a cylinder that loops and turns has the loads of the spectral solution', long, () => {
    const { flow, loads } = cylinderErrors('looping', { accuracy: 0.01 }, 2);
    expect(loads).toBeLessThan(5e-3);
    expect(flow.balances().energy).toBeLessThan(0.02);
    expect(flow.warnings).toEqual([]);
  });

  test('layers give way where two bodies pass', long, () => {
    const passing = circleWall({ center: [-1, 2.25], noSlip: true, motion: (t) => ({ x: t }) });
    const flow = new Simulation({
      walls: [circleWall({ noSlip: true }), passing],
      viscosity: 0.05,
      accuracy: 0.01,
    });
    flow.advanceTo(2);
    expect(flow.balances().force).toBeLessThan(0.02);
    expect(flow.warnings).toEqual([]);
  });

  test('a shaft that turns in a narrow sleeve feels what one whose wall slides does', long, () => {
    const [turning, sliding] = [{ motion: (t) => ({ angle: t }) }, { speed: 1 }].map((options) => {
      const walls = [
        circleWall({ center: [0.15, 0], noSlip: true, ...options }),
        circleWall({ radius: 1.2, fluid: 'inside', noSlip: true }),
      ];
      const flow = new Simulation({ walls, viscosity: 0.1, accuracy: 0.01 });
      flow.advanceTo(0.5);
      return flow.wallLoads([0.15, 0])[0];
    });
    expect(turning.force[1] / sliding.force[1]).toBeCloseTo(1, 1);
    expect(turning.moment / sliding.moment).toBeCloseTo(1, 1);
  });

  const wakeOf = (options) => {
    const settings = readSettings({ viscosity: 0.01, walls: [circleWall({ noSlip: true, ...options })] });
    const at = (x, y) => [{ position: [x, y, 0], velocity: [0, 0, 0] }];
    return (pose, point) =>
      FarWake.of(settings, { speed: 1 })
        .at(at(...pose))
        .toleranceFactorAt(...point);
  };

  test('the wake is coarsened by its distance behind a towed body, and not ahead of it', () => {
    const factor = wakeOf({ motion: (t) => ({ y: t }) });
    expect([factor([0, 50], [0, 41]), factor([0, 50], [0, 90])]).toEqual([expect.closeTo(2, 2), 1]);
  });

  test('a hovering body keeps the wake all along its stroke', () => {
    const factor = wakeOf({ motion: (t) => ({ x: 30 * sin(t) }) });
    expect(factor([30, 0], [-31, 0])).toBe(1);
    expect(factor([30, 0], [0, -200])).toBeGreaterThan(100);
  });
});

describe('bad input', () => {
  test.each([undefined, 5])('walls that meet stop the run, which keeps its last state (dt = %s)', (dt) => {
    const flow = new Simulation({
      walls: [
        circle({ center: [0, 9] }),
        circle({ radius: 0.2, center: [3, 0] }),
        circle({ motion: (t) => ({ x: t }) }),
      ],
      dt,
    });
    expect(() => flow.advanceTo(5)).toThrow(/walls\[1\] and walls\[2\] are about to touch at time \d/);
    expect(flow.time).toBeLessThan(1.8);
    expect(flow.time).toBeGreaterThanOrEqual(dt ? 0 : 1.7);
    expect([flow.poses()[2].x, flow.forces().every(Number.isFinite)]).toEqual([
      expect.closeTo(flow.time, 12),
      true,
    ]);
  });

  test.each([
    [
      { motion: (t) => ({ x: t, y: t > 0.3 ? 1e-4 : 0 }) },
      /walls\[0\].motion jumps by 0.0001 in y at time 0.3\b/,
    ],
    [{ motion: (t) => ({ angle: t > 0 ? 1 : 0 }) }, /walls\[0\].motion jumps at time 0/],
    [
      { motion: (t) => ({ x: t < 0.3 ? t : NaN }) },
      /The x of walls\[0\].motion at time 0.\d+ must be finite/,
    ],
    [{ motion: (t) => [t, 0] }, /walls\[0\].motion at time 0 must return an object/],
    [{ motion: async (t) => ({ x: t }) }, /but gave a promise/],
    [{ motion: (t) => ({ x: Math.fround(sin(t)) }) }, /[Rr]ounded/],
    [{ motion: (t) => ({ x: Number(sin(t).toFixed(9)) }) }, /[Rr]ounded/],
    [{ motion: (t) => ({ x: Math.sqrt(t) }) }, /has no finite velocity/],
    [{ motion: (t) => ({ theta: t }) }, /unknown option "theta"/],
    [
      { motion: (t) => ({ y: t }), free: { y: {} } },
      /walls\[0\] has its y both driven by motion, at time 0, and free/,
    ],
    [{ density: 0, free: { angle: {} } }, /walls\[0\] has a free angle that nothing determines/],
    [{ density: 0, pivot: [0.5, 0], free: { y: {}, angle: {} } }, /free angle that nothing determines/],
    [
      { mass: 2, inertia: 1, pivot: [2, 0], free: { y: {}, angle: {} } },
      /inertia is about the pivot, and so must be at least 8/,
    ],
    [{ fluid: 'inside', free: { x: {} } }, /free container.*Give its mass/],
    [{ density: -1, free: { x: {} } }, /density must be from 0/],
    [{ free: { x: { stifness: 1 } } }, /free.x has an unknown option "stifness"/],
    [{ free: { x: true } }, /free.x takes an object/],
  ])('case %# is refused by name', (options, message) => {
    expect(() => new Simulation({ walls: [circle(options)] }).advanceTo(0.5)).toThrow(message);
  });

  test.each([
    [
      {
        walls: [
          circle({
            motion: (t) => ({
              x: Math.floor(20 * t) ** 2 / 400 + (t % 0.05) * (Math.floor(20 * t) / 10 + 0.05),
            }),
          }),
        ],
      },
      /many small kinks/,
    ],
    [
      { walls: [circle({ free: { y: { stiffness: 6000, velocity: 1 } } })], dt: 0.1 },
      /too long for the springs/,
    ],
    [{ walls: [circle({ density: 2 })], gravity: [0, -1] }, /gravity acts only on walls with a free degree/],
  ])('case %# earns a warning', (options, message) => {
    const flow = new Simulation({ ...options, onWarning() {} });
    flow.advanceTo(0.4);
    expect(flow.warnings[0]).toMatch(message);
  });

  test('walls that overlap at their first poses are refused', () => {
    expect(
      () => new Simulation({ walls: [circle({ motion: () => ({ x: 4 }) }), circle({ center: [5, 0] })] }),
    ).toThrow(/cross at/);
  });
});

test('the helpers make their shapes, at any angle', () => {
  const plate = plateWall({ chord: 2, thickness: 0.2, center: [1, 1], angle: PI / 2 });
  expect(polygonArea(plate.points)).toBeCloseTo(1.8 * 0.2 + PI / 100, 4);
  expect(polygonArea(ellipseWall({ semiAxes: [2, 0.5] }).points)).toBeCloseTo(PI, 3);
  const turned = rectangleWall({ bounds: [0, 0.9, 2, 1.1], angle: PI / 2 });
  for (const wall of [plate, turned, ellipseWall({ semiAxes: [1, 0.1], center: [1, 1], angle: PI / 2 })])
    expect(largestDifference(new Simulation({ walls: [wall] }).bounds, [0.9, 0, 1.1, 2])).toBeLessThan(1e-12);
  expect(() => plateWall({ thickness: 1 })).toThrow(/less than the chord/);
});

test(
  'the moment on a cylinder that turns to and fro is of second order in the step',
  { tags: 'long' },
  () => {
    const [coarse, middle, fine] = [0.2, 0.1, 0.05].map((dt) => {
      const flow = new Simulation({
        walls: [circleWall({ noSlip: true, motion: (t) => ({ angle: 0.1 * (1 - Math.cos(t)) }) })],
        viscosity: 0.1,
        accuracy: 0.01,
        dt,
        threads: 1,
        // Steps this long earn a warning, but only they show the error in time above the mesh's.
        onWarning() {},
      });
      flow.advanceTo(1.6);
      return flow.wallLoads()[0].moment;
    });
    expect(Math.log2((coarse - middle) / (middle - fine))).toBeGreaterThan(1.7);
    expect(coarse).toBeNear(fine, { relative: 1e-3 });
  },
);

test('the steps of a driven no-slip wall outgrow those of the midpoint rule', () => {
  const flow = movingCylinder('looping', { accuracy: 0.01 });
  flow.advanceTo(0.5);
  // Steps that stay with the midpoint rule would number over 50.
  expect(flow.steps).toBeLessThan(30);
});
