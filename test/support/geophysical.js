// Flows with a deformation radius or on the beta plane, and their errors.
import {
  ellipsePatch,
  findVortices,
  gaussian,
  gridPoints,
  modon,
  rectangleWall,
  Simulation,
} from 'trivortex';
import { fixture, gaussiansOf } from './inputs.js';
import { relativeError } from './measures.js';

const { atan2, cos, PI, sin, SQRT2 } = Math;

export const drift = fixture('beta-drift.json');
export const spectralRuns = fixture('quasi-geostrophic.json');

const valuesAt = (points, of) =>
  Array.from({ length: points.length / 2 }, (_, i) => of(points[2 * i], points[2 * i + 1])).flat();

function errorOf({ time, probes, velocity }, options) {
  const flow = new Simulation(options);
  flow.advanceTo(time);
  return { flow, error: relativeError(flow.velocity(probes), velocity) };
}

export function driftError(options) {
  const { beta, deformationRadius } = drift;
  return errorOf(drift, { field: gaussian({ peak: 2 }), beta, deformationRadius, ...options });
}

export function spectralRunError(name, options) {
  const { vortices, beta, deformationRadius, viscosity, drag, period } = spectralRuns[name];
  const field = gaussiansOf(vortices);
  return errorOf(spectralRuns[name], { field, beta, deformationRadius, viscosity, drag, period, ...options });
}

/** The wave cos(x + 2y − σt) is exact at any amplitude. Gives σ as measured after some periods, and as it should be. */
export function rossbyWave({ amplitude = 1, periods = 0.9, beta = 1, ...options }) {
  const side = 2 * PI;
  const bounds = [0, 0, side, side];
  const exact = -beta / (5 + (options.deformationRadius ?? Infinity) ** -2);
  const field = { bounds, vorticity: (x, y) => amplitude * cos(x + 2 * y) };
  const flow = new Simulation({ field, period: [side, side], beta, ...options });
  flow.advanceTo((periods * side) / Math.abs(exact));
  const points = gridPoints({ bounds, columns: 16, rows: 16 });
  const values = flow.vorticity(points);
  const [even, odd] = [cos, sin].map((shape) =>
    valuesAt(points, (x, y) => shape(x + 2 * y - exact * flow.time)).reduce(
      (sum, part, i) => sum + part * values[i],
      0,
    ),
  );
  return { flow, exact, frequency: exact + atan2(odd, even) / flow.time };
}

/** The rate at which the wave of m crests turns on a round patch of unit radius and jump. It may turn by less than π/m. */
export function patchWaveRate(crests, time, options) {
  const { points } = ellipsePatch({ a: 1, b: 1, nodes: 384 });
  const wavy = valuesAt(points, (x, y) =>
    [x, y].map((part) => part * (1 + 0.004 * cos(crests * atan2(y, x)))),
  );
  const flow = new Simulation({ patches: [{ points: wavy, vorticity: 1 }], accuracy: 1e-3, ...options });
  flow.advanceTo(time);
  const last = flow.patches[0].points;
  const angles = valuesAt(last, (x, y) => atan2(y, x));
  const bulges = valuesAt(last, (x, y) => Math.hypot(x, y) - 1);
  const [even, odd] = [cos, sin].map((shape) =>
    angles.reduce(
      (sum, angle, i) =>
        sum + bulges[i] * shape(crests * angle) * sin(angles[(i + 1) % angles.length] - angles.at(i - 1)),
      0,
    ),
  );
  return atan2(odd, even) / crests / time;
}

/** A modon after it has gone so many radii: its mean speed, and its velocity error. */
export function modonRun({ speed = 1, radii, beta, deformationRadius, ...options }) {
  const field = modon({ speed, beta, deformationRadius });
  const flow = new Simulation({ field, beta, deformationRadius, ...options });
  flow.advanceTo(radii / Math.abs(speed));
  const way = speed * flow.time;
  const bounds = [way - 2, -2, way + 2, 2];
  const [upper, lower] = findVortices(flow, { grid: { bounds, columns: 400, rows: 400 } });
  const probes = gridPoints({ bounds, columns: 15, rows: 15 });
  return {
    flow,
    speed: (upper.center[0] + lower.center[0]) / 2 / flow.time,
    error: relativeError(
      flow.velocity(probes),
      valuesAt(probes, (x, y) => field.velocity(x, y, flow.time)),
    ),
  };
}

/** The gravest linear mode of the unit basin at β = 1: ψ = cos(kx + t/2k)·sin πx·sin πy with k = √2·π. */
export function basinMode(options) {
  const [bounds, k, size] = [[0, 0, 1, 1], SQRT2 * PI, 1e-5];
  const vorticity = (x, y) =>
    2 * size * k * sin(PI * y) * (k * cos(k * x) * sin(PI * x) + PI * sin(k * x) * cos(PI * x));
  const flow = new Simulation({
    beta: 1,
    walls: [rectangleWall({ bounds, fluid: 'inside' })],
    field: { bounds, vorticity },
    ...options,
  });
  const psi = (x, y) => size * cos(k * x + flow.time / (2 * k)) * sin(PI * x) * sin(PI * y);
  const probes = gridPoints({ bounds, columns: 40, rows: 40 });
  return {
    flow,
    period: 4 * PI * k,
    error: () => relativeError(flow.streamFunction(probes), valuesAt(probes, psi)),
    /** The Coriolis force on all the fluid, β∫ψ dA along y, is what the walls feel. */
    force: () => valuesAt(probes, psi).reduce((sum, value) => sum + value) / 40 ** 2,
  };
}
