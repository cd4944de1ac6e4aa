import { addScaled, withLength } from './arrays.js';

/**
 * A time integrator: forward Euler, the midpoint rule, classical Runge–Kutta, or second-order
 * Adams–Bashforth. They take 1, 2, 4 and 1 velocity evaluations a step.
 */
export type IntegratorName = 'euler' | 'rk2' | 'rk4' | 'ab2';

/** Writes dy/dt at y into `out`. Both arrays are lent for the call. Stage 0 is at the start of the step. */
export type Rate = (y: Float64Array, out: Float64Array, stage: number) => void;

/** What a multistep method remembers: the rate at the start of the last step, and that step's length. */
export interface History {
  rate: Float64Array;
  dt: number;
}

export interface Scheme {
  /** Stage i + 1 stands at this fraction of the step, along the rate of stage i. */
  nodes: number[];
  weights: number[];
  /** The default step, times the largest |ω|. It keeps `areaError` under 1e-4 a step, and for RK4 under 4e-6. */
  safeStep: number;
  /** The fraction by which a step that turns the fluid through the angle θ changes areas: ||R(iθ)|² − 1| at most. */
  areaError(theta: number): number;
  /** Evaluations of the rate in a step. */
  cost: number;
  order: number;
}

export const schemes: Record<IntegratorName, Scheme> = {
  euler: { nodes: [], weights: [1], safeStep: 0.02, areaError: (theta) => theta ** 2, cost: 1, order: 1 },
  rk2: {
    nodes: [0.5],
    weights: [0, 1],
    safeStep: 0.15,
    areaError: (theta) => theta ** 4 / 4,
    cost: 2,
    order: 2,
  },
  rk4: {
    nodes: [0.5, 0.5, 1],
    weights: [1 / 6, 1 / 3, 1 / 3, 1 / 6],
    safeStep: 0.5,
    areaError: (theta) => theta ** 6 / 72 + theta ** 8 / 576,
    cost: 4,
    order: 4,
  },
  // The midpoint rule starts Adams–Bashforth.
  ab2: {
    nodes: [0.5],
    weights: [0, 1],
    safeStep: 0.1,
    areaError: (theta) => theta ** 4 / 2,
    cost: 1,
    order: 2,
  },
};

/** Adams–Bashforth starts afresh when the step grows more than this: extrapolation would amplify noise. */
const LARGEST_GROWTH = 4;

/** Takes steps of an autonomous system, in buffers that it reuses. */
export class Integrator {
  private stage: Float64Array = new Float64Array(0);
  private slope: Float64Array = new Float64Array(0);

  constructor(readonly name: IntegratorName) {}

  /** Writes the state after `dt` into `out`, and returns the history for the next step. Changes no argument but `out`. */
  step(y: Float64Array, dt: number, rate: Rate, out: Float64Array, history?: History): History | undefined {
    const slope = (this.slope = withLength(this.slope, y.length));
    rate(y, slope, 0);
    const next = this.name === 'ab2' ? { rate: slope.slice(), dt } : undefined;
    if (history && dt <= LARGEST_GROWTH * history.dt) {
      const lead = (0.5 * dt) / history.dt;
      addScaled(out, y, dt * (1 + lead), slope);
      addScaled(out, out, -dt * lead, history.rate);
      return next;
    }
    const { nodes, weights } = schemes[this.name];
    addScaled(out, y, dt * weights[0], slope);
    nodes.forEach((node, i) => {
      this.stage = withLength(this.stage, y.length);
      addScaled(this.stage, y, dt * node, slope);
      rate(this.stage, slope, i + 1);
      addScaled(out, out, dt * weights[i + 1], slope);
    });
    return next;
  }
}
