// Flows that are driven in time or by terms, with their exact or reference solutions.
import { readFileSync } from 'node:fs';
import { circleWall, Simulation } from 'trivortex';
import { relativeError } from './measures.js';

const { cos, exp, PI, sin } = Math;
const fixture = (name) => JSON.parse(readFileSync(new URL(`../fixtures/${name}.json`, import.meta.url)));

export const bump = (x, y) => exp(-x * x - y * y);
export const AROUND_BUMP = [-4, -4, 4, 4];
export const PROBES = [0.3, 0.1, 1, 0.5, -1.5, 0.2, 0, 2.5, 3, 1];

/** The velocity of a flow round the origin, from its angular velocity as a function of r². */
export const swirlAt = (points, spinAt) =>
  points.map((_, i) => {
    const [x, y] = [points[i & ~1], points[i | 1]];
    return spinAt(x * x + y * y) * (i & 1 ? x : -y);
  });

/** The velocity error of a flow whose vorticity should be `peak` times the bump. */
export const bumpError = (flow, peak) =>
  relativeError(
    flow.velocity(PROBES),
    swirlAt(PROBES, (squared) => (peak * (1 - exp(-squared))) / (2 * squared)),
  );

/** The forced periodic flow of forced.json, with its beta term as a part of the forcing. */
export function forcedCellError(accuracy, isBetaBuiltIn = false) {
  const { period, viscosity, drag, beta, time, probes, velocity } = fixture('forced');
  const flow = new Simulation({
    field: { vorticity: (x, y) => cos(x + 0.4) * sin(y), bounds: [0, 0, period, period] },
    forcing: {
      vorticity: {
        rate: ({ x, y, t, v }) =>
          0.8 * cos(3 * y) + 0.3 * sin(t) * cos(2 * x + y) - (isBetaBuiltIn ? 0 : beta * v),
      },
    },
    beta: isBetaBuiltIn ? beta : 0,
    period: [period, period],
    viscosity,
    drag,
    accuracy,
  });
  flow.advanceTo(time);
  return { flow, error: relativeError(flow.velocity(probes), velocity) };
}

/**
 * The cylinder of cylinder-inline.json, seen from itself: the stream is −dx/dt, and its pressure gradient adds the area
 * times its acceleration to the force. Returns the largest error up to a time, over the file's largest load.
 */
export function inlineCylinderError(accuracy, end = Infinity) {
  const { viscosity, times, loads } = fixture('cylinder-inline');
  const frequency = PI / 5;
  const flow = new Simulation({
    walls: [circleWall({ noSlip: true })],
    freestream: (t) => [-sin(frequency * t), 0],
    viscosity,
    accuracy,
  });
  const errors = times
    .filter((time) => time <= end)
    .map((time, i) => {
      flow.advanceTo(time);
      const [{ force, moment }] = flow.wallLoads();
      const ofGradient = -PI * frequency * cos(frequency * time);
      return Math.hypot(
        force[0] - loads[3 * i] - ofGradient,
        force[1] - loads[3 * i + 1],
        moment - loads[3 * i + 2],
      );
    });
  return { flow, error: Math.max(...errors) / Math.max(...loads.map(Math.abs)) };
}

/**
 * A manufactured solution on the cell of side 2π: ψ = cos t·sin x·sin y + ½·(1 + t)·cos 2x. The forcing also has parts in the flow's
 * own velocity and vorticity, which vanish only if those are exact.
 */
export const manufactured = {
  vorticity: (x, y, t) => 2 * cos(t) * sin(x) * sin(y) + 2 * (1 + t) * cos(2 * x),
  velocity: (x, y, t) => [cos(t) * sin(x) * cos(y), -cos(t) * cos(x) * sin(y) + (1 + t) * sin(2 * x)],
  rate({ x, y, t, u, vorticity }) {
    const [exactU, exactV] = manufactured.velocity(x, y, t);
    const inTime = -2 * sin(t) * sin(x) * sin(y) + 2 * cos(2 * x);
    const [byX, byY] = [
      2 * cos(t) * cos(x) * sin(y) - 4 * (1 + t) * sin(2 * x),
      2 * cos(t) * sin(x) * cos(y),
    ];
    return (
      inTime +
      exactU * byX +
      exactV * byY +
      (u - exactU) +
      0.1 * (manufactured.vorticity(x, y, t) ** 2 - vorticity ** 2)
    );
  },
};
