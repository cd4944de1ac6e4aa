// Flows with heat and in channels, whose answers are known.
import { circleWall, flatWall, gridPoints, rectangleWall, Simulation } from 'trivortex';
import { fixture } from './inputs.js';
import { largestDifference, relativeError } from './measures.js';

const { cos, exp, PI, sin, sqrt } = Math;

/** The walls of a channel from y = 0 to 1. */
export const channel = (lower = {}, upper = lower) => [
  flatWall({ y: 0, fluid: 'above', noSlip: true, ...lower }),
  flatWall({ y: 1, fluid: 'below', noSlip: true, ...upper }),
];

export const wavyWall = (period, amplitude, y, options) => ({
  points: Array.from({ length: 129 }, (_, i) => [
    (i * period) / 128,
    y + amplitude * cos((PI * i) / 64),
  ]).flat(),
  ...options,
});

export const thermal = fixture('thermal.json');

export function risingThermal(options, buoyancy = [0, 1]) {
  const { viscosity, diffusivity } = thermal;
  const initial = (x, y) => exp(-4 * (x * x + (y + 1) ** 2));
  return new Simulation({ viscosity, scalars: { heat: { initial, diffusivity, buoyancy } }, ...options });
}

export function thermalError(options) {
  const flow = risingThermal(options);
  flow.advanceTo(thermal.time);
  return { flow, error: relativeError(flow.velocity(thermal.probes), thermal.velocity) };
}

/** In units of the height, the difference of temperature and the free-fall speed. */
function convection(rayleigh, prandtl, initial, options) {
  const viscosity = sqrt(prandtl / rayleigh);
  const diffusivity = viscosity / prandtl;
  const flow = new Simulation({
    viscosity,
    scalars: { heat: { initial, diffusivity, buoyancy: [0, 1] } },
    ...options,
  });
  return { flow, diffusivity };
}

export function heatedCavity(rayleigh, options) {
  const heat = (x) => (x < 1e-9 ? 1 : x > 1 - 1e-9 ? 0 : undefined);
  const walls = [rectangleWall({ bounds: [0, 0, 1, 1], fluid: 'inside', noSlip: true, scalars: { heat } })];
  const { flow, diffusivity } = convection(rayleigh, 0.71, () => 0.5, { walls, ...options });
  return { flow, nusselt: () => flow.wallLoads()[0].scalars.heat.entering / diffusivity };
}

/** One pair of rolls at the critical wavenumber. */
export function rolls(rayleigh, { amplitude = 0.1, noSlip = true, prandtl = 0.71, ...options } = {}) {
  const wavenumber = noSlip ? 3.117 : PI / Math.SQRT2;
  const period = (2 * PI) / wavenumber;
  const initial = (x, y) => 1 - y + amplitude * sin(PI * y) * cos(wavenumber * x);
  const walls = channel({ noSlip, scalars: { heat: 1 } }, { noSlip, scalars: { heat: 0 } });
  const { flow, diffusivity } = convection(rayleigh, prandtl, initial, {
    period: [period],
    walls,
    ...options,
  });
  return {
    flow,
    nusselt: (wall = 0) => Math.abs(flow.wallLoads()[wall].scalars.heat.total) / (diffusivity * period),
    /** The rate of growth between two times, in units of the time of diffusion. */
    growth(...times) {
      const [first, last] = times.map((time) => {
        flow.advanceTo(time);
        const [, up, , down] = flow.velocity([0, 0.5, period / 2, 0.5]);
        return up - down;
      });
      return Math.log(last / first) / (times[1] - times[0]) / diffusivity;
    },
  };
}

export function heatedCylinder(reynolds, options) {
  const diffusivity = 1 / (0.7 * reynolds);
  const flow = new Simulation({
    freestream: [1, 0],
    viscosity: 1 / reynolds,
    scalars: { heat: { initial: () => 0, diffusivity } },
    walls: [circleWall({ radius: 0.5, noSlip: true, scalars: { heat: 1 } })],
    ...options,
  });
  return { flow, nusselt: () => flow.wallLoads()[0].scalars.heat.total / (PI * diffusivity) };
}

/** A standing wave of small amplitude on the stratification N = 1, in a unit square. Its error is over the wave's own speed. */
export function internalWave(options) {
  const [amplitude, frequency] = [1e-3, Math.SQRT1_2];
  const initial = (x, y) => y + amplitude * cos(PI * x) * sin(PI * y);
  const flow = new Simulation({ scalars: { heat: { initial, buoyancy: [0, 1] } }, ...options });
  const probes = gridPoints({ bounds: [0, 0, 1, 1], columns: 7, rows: 7 });
  const errorAfter = (periods) => {
    flow.advanceTo((2 * PI * periods) / frequency);
    const speed = amplitude * frequency;
    const exact = probes.map((_, i) => {
      const [x, y] = [PI * probes[i & ~1], PI * probes[i | 1]];
      return speed * sin(frequency * flow.time) * (i & 1 ? cos(x) * sin(y) : -sin(x) * cos(y));
    });
    return largestDifference(flow.velocity(probes), exact) / speed;
  };
  return { flow, errorAfter };
}

const sumOf = (term) =>
  Array.from({ length: 400 }, (_, k) => term((k + 1) * PI, k + 1)).reduce((sum, part) => sum + part);

/** The flows that start from rest in a unit channel and end with a unit speed, as series in y and νt. */
const STARTS = {
  couette: {
    optionsOf: () => ({ walls: channel({}, { speed: 1 }) }),
    exact: (y, nuT) => y + sumOf((k, n) => ((2 * (-1) ** n) / k) * sin(k * y) * exp(-k * k * nuT)),
  },
  poiseuille: {
    optionsOf: (viscosity) => ({ walls: channel(), pressureGradient: -8 * viscosity }),
    exact: (y, nuT) =>
      4 * y * (1 - y) - sumOf((k, n) => (n % 2) * (32 / k ** 3) * sin(k * y) * exp(-k * k * nuT)),
  },
};
const HEIGHTS = [0.02, 0.05, 0.2, 0.35, 0.5, 0.7, 0.8, 0.9, 0.95, 0.98];

/** The largest error at these values of νt, over the largest speed at each. */
export function startError(kind, viscosity, ages, options) {
  const { optionsOf, exact } = STARTS[kind];
  const flow = new Simulation({ period: [2], viscosity, ...optionsOf(viscosity), ...options });
  const errors = ages.map((age) => {
    flow.advanceTo(age / viscosity);
    return relativeError(
      flow.velocity(HEIGHTS.flatMap((y) => [0.3, y])),
      HEIGHTS.flatMap((y) => [exact(y, age), 0]),
    );
  });
  return { flow, error: Math.max(...errors) };
}

/** By how much −∇p misses Du/Dt − ν∇²u − f at some points, over the largest of that. All are central differences. The flow advances a little. */
export function momentumMiss(flow, points, viscosity = 0, buoyancy = [0, 0]) {
  const [dt, h] = [2e-3, 4e-3];
  const slopesOf = (query) =>
    [0, 1].map((axis) => {
      const [ahead, behind] = [h, -h].map((way) =>
        query(points.map((value, i) => value + ((i & 1) === axis ? way : 0))),
      );
      return ahead.map((value, i) => (value - behind[i]) / (2 * h));
    });
  const before = flow.velocity(points);
  flow.advanceTo(flow.time + dt);
  const [velocity, gradient] = [flow.velocity(points), flow.velocityGradient(points)];
  const [ofPressure, ofVorticity] = ['pressure', 'vorticity'].map((name) => slopesOf((at) => flow[name](at)));
  const heat = buoyancy.some(Boolean) ? flow.scalar('heat', points) : [];
  flow.advanceTo(flow.time + dt);
  const rest = flow.velocity(points).map((after, i) => {
    const [point, axis] = [i >> 1, i & 1];
    const advection = velocity[2 * point] * gradient[2 * i] + velocity[2 * point + 1] * gradient[2 * i + 1];
    const friction = viscosity * (axis ? ofVorticity[0][point] : -ofVorticity[1][point]);
    return (after - before[i]) / (2 * dt) + advection - friction - buoyancy[axis] * (heat[point] ?? 0);
  });
  return relativeError(
    rest.map((_, i) => -ofPressure[i & 1][i >> 1]),
    rest,
  );
}
