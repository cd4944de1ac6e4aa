// Flows with walls whose answers are known, and measures of their forces. Circles have radius 1 about the origin.
import { circleWall, Simulation } from 'trivortex';
import { fixture, mapPoints } from './inputs.js';

/** The velocity of point vortices [x, y, circulation]. */
export function pointVortices(targets, ...vortices) {
  return mapPoints(targets, (x, y) =>
    vortices.reduce(
      ([u, v], [cx, cy, circulation]) => {
        const rate = circulation / (2 * Math.PI * ((x - cx) ** 2 + (y - cy) ** 2));
        return [u - rate * (y - cy), v + rate * (x - cx)];
      },
      [0, 0],
    ),
  );
}

/** A stream of speed 1 along x, past a cylinder with circulation. */
export function pastCylinder(targets, circulation) {
  const swirl = pointVortices(targets, [0, 0, circulation]);
  return mapPoints(targets, (x, y, i) => [
    1 - (x * x - y * y) / (x * x + y * y) ** 2 + swirl[2 * i],
    (-2 * x * y) / (x * x + y * y) ** 2 + swirl[2 * i + 1],
  ]);
}

export function radiiOf(points, [x, y] = [0, 0]) {
  return Array.from({ length: points.length / 2 }, (_, i) =>
    Math.hypot(points[2 * i] - x, points[2 * i + 1] - y),
  );
}

/** The image under z + 1/z of the circle through 1 with this centre, and its circulation in a unit stream at an angle. */
export function joukowski(nodes, [x, y]) {
  const [radius, edge] = [Math.hypot(1 - x, y), Math.atan2(-y, 1 - x)];
  const points = Array.from({ length: nodes }, (_, i) => edge + (2 * Math.PI * i) / nodes).flatMap(
    (angle) => {
      const [a, b] = [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
      return [a + a / (a * a + b * b), b - b / (a * a + b * b)];
    },
  );
  return { points, circulationAt: (incidence) => -4 * Math.PI * radius * Math.sin(incidence - edge) };
}

export const cylinderReferences = fixture('started-cylinder.json');

export function startedCylinder(reynolds, options = {}, wall = {}) {
  return new Simulation({
    walls: [circleWall({ noSlip: true, ...wall })],
    freestream: [1, 0],
    viscosity: 2 / reynolds,
    ...options,
  });
}

/** Advances a started cylinder, and returns its drag's largest relative error at the reference's times. */
export function worstDragError(flow, { times, drag }, onStep) {
  return Math.max(
    ...times.map((time, i) => {
      flow.advanceTo(time, onStep);
      return Math.abs(flow.forces()[0] / drag[i] - 1);
    }),
  );
}

/** J_n by the trapezoidal rule on Bessel's integral. */
function bessel(order, x) {
  const count = 40 + Math.ceil(x);
  let sum = 0;
  for (let k = 0; k < count; k++) {
    const angle = (Math.PI * (k + 0.5)) / count;
    sum += Math.cos(order * angle - x * Math.sin(angle));
  }
  return sum / count;
}

const zerosOfJ1 = Array.from({ length: 80 }, (_, k) => {
  let x = (k + 1.25) * Math.PI;
  for (let i = 0; i < 5; i++) x -= bessel(1, x) / (bessel(0, x) - bessel(1, x) / x);
  return x;
});

/** The fluid in a unit disc whose wall has slid at unit speed for a time: its velocity, and its torque over ν. */
export function spunUpDisc(nuT) {
  const sumOver = (term) =>
    zerosOfJ1.reduce((sum, zero) => sum + term(zero) * Math.exp(-nuT * zero * zero), 0);
  const velocity = (x, y) => {
    const r = Math.hypot(x, y);
    const turning = 1 + (2 / r) * sumOver((zero) => bessel(1, zero * r) / (zero * bessel(0, zero)));
    return [-y * turning, x * turning];
  };
  return { velocity, torque: -4 * Math.PI * sumOver(() => 1) };
}

/** Advances a flow, and returns the total force on its walls at the start and after each step. */
export function forceHistory(flow, time) {
  const entry = () => ({
    time: flow.time,
    force: flow.wallLoads().reduce((sum, { force }) => [sum[0] + force[0], sum[1] + force[1]], [0, 0]),
  });
  const history = [entry()];
  flow.advanceTo(time, () => history.push(entry()));
  return history;
}

/** The largest distance of a force from the line through its two neighbours, over its size. */
export function scatterOf(history) {
  const distances = history.slice(1, -1).map(({ time, force }, i) => {
    const [before, after] = [history[i], history[i + 2]];
    const fraction = (time - before.time) / (after.time - before.time);
    const off = force.map(
      (value, k) => value - before.force[k] - fraction * (after.force[k] - before.force[k]),
    );
    return Math.hypot(...off) / Math.hypot(...force);
  });
  return Math.max(...distances);
}

/** Advances a flow past bodies at rest, and returns by what fraction ∫force dt misses the loss of impulse. */
export function impulseMismatch(flow, time) {
  const before = flow.invariants().impulse;
  const history = forceHistory(flow, time);
  const loss = flow.invariants().impulse.map((value, k) => before[k] - value);
  const integral = [0, 1].map((k) =>
    history
      .slice(1)
      .reduce(
        (sum, { time, force }, i) => sum + ((force[k] + history[i].force[k]) * (time - history[i].time)) / 2,
        0,
      ),
  );
  return {
    mismatch: Math.hypot(integral[0] - loss[0], integral[1] - loss[1]) / Math.hypot(...loss),
    scatter: scatterOf(history),
  };
}

/**
 * Advances a flow over a span of time. Returns the mean force on each wall by Simpson's rule, and the mean force that the
 * loss of impulse implies if the walls are no-slip and at rest.
 */
export function meanForces(flow, start, end, parts = 4) {
  const forces = flow.walls.flatMap(() => [0, 0]);
  let first;
  for (let i = 0; i <= parts; i++) {
    flow.advanceTo(i < parts ? start + ((end - start) * i) / parts : end);
    first ??= flow.invariants().impulse;
    const weight = (i % parts === 0 ? 1 : i % 2 ? 4 : 2) / (3 * parts);
    flow.forces().forEach((value, k) => (forces[k] += weight * value));
  }
  const ofImpulse = flow.invariants().impulse.map((value, k) => (first[k] - value) / (end - start));
  return { forces, ofImpulse };
}

/** A unit shaft that spins at unit speed in a sleeve, and its load across the line of centres in Stokes flow (Wannier 1950). */
export function journalBearing(eccentricity, clearance, options) {
  const [viscosity, radius, offset] = [0.05, 1 + clearance, eccentricity * clearance];
  const walls = [
    circleWall({ center: [offset, 0], noSlip: true, speed: 1 }),
    circleWall({ radius, fluid: 'inside', noSlip: true }),
  ];
  // The two circles' centres are at these distances from the line midway between their bipolar foci.
  const inner = (radius ** 2 - 1) / (2 * offset) - offset / 2;
  const focus = Math.sqrt(inner ** 2 - 1);
  const logAt = (center) => Math.log((center + focus) / (center - focus));
  const divisor = (radius ** 2 + 1) * (logAt(inner) - logAt(inner + offset)) - 4 * focus * offset;
  return {
    flow: new Simulation({ walls, viscosity, ...options }),
    load: (8 * Math.PI * viscosity * offset) / divisor,
  };
}
