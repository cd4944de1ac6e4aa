// Runge–Kutta methods that also estimate their error, by a solution of lower order from the same stages.
import { addScaled, withRoom } from './arrays.js';
import type { Rate } from './integrators.js';

export interface EmbeddedScheme {
  /** For each stage after the first, the weights of the rates before it. */
  stages: number[][];
  weights: number[];
  lowerWeights: number[];
  order: number;
  /** On a circle of unit radius, a step through the small angle θ has the estimate `size`·θ^`power`. */
  estimate: { size: number; power: number };
}

export const midpointRule: EmbeddedScheme = {
  stages: [[1 / 2]],
  weights: [0, 1],
  lowerWeights: [1, 0],
  order: 2,
  estimate: { size: 1 / 2, power: 2 },
};

export const rungeKutta4: EmbeddedScheme = {
  stages: [[1 / 2], [0, 1 / 2], [0, 0, 1]],
  weights: [1 / 6, 1 / 3, 1 / 3, 1 / 6],
  lowerWeights: [0, 1, 0, 0],
  order: 4,
  estimate: { size: 1 / 6, power: 3 },
};

/** Cash & Karp 1990. It changes the radius of a circle far less than Dormand & Prince's pair does, and so the circulation. */
export const cashKarp: EmbeddedScheme = {
  stages: [
    [1 / 5],
    [3 / 40, 9 / 40],
    [3 / 10, -9 / 10, 6 / 5],
    [-11 / 54, 5 / 2, -70 / 27, 35 / 27],
    [1631 / 55296, 175 / 512, 575 / 13824, 44275 / 110592, 253 / 4096],
  ],
  weights: [37 / 378, 0, 250 / 621, 125 / 594, 0, 512 / 1771],
  lowerWeights: [2825 / 27648, 0, 18575 / 48384, 13525 / 55296, 277 / 14336, 1 / 4],
  order: 5,
  estimate: { size: 277 / 1228800, power: 5 },
};

/** Takes steps of an autonomous system, in buffers that it reuses. */
export class EmbeddedIntegrator {
  private buffer: Float64Array = new Float64Array(0);

  /** Returns the state after `dt`, and the estimate of its error. */
  step(
    { stages, weights, lowerWeights }: EmbeddedScheme,
    y: Float64Array,
    dt: number,
    rate: Rate,
  ): { end: Float64Array; error: Float64Array } {
    const buffer = (this.buffer = withRoom(this.buffer, (weights.length + 1) * y.length));
    const [stage, ...slopes] = [0, ...weights].map((_, i) =>
      buffer.subarray(i * y.length, (i + 1) * y.length),
    );
    const combine = (out: Float64Array, base: Float64Array, factors: number[]): Float64Array =>
      factors.reduce((sum: Float64Array, factor, i) => {
        if (factor === 0) return sum;
        addScaled(out, sum, dt * factor, slopes[i]);
        return out;
      }, base);
    rate(y, slopes[0], 0);
    stages.forEach((factors, i) => rate(combine(stage, y, factors), slopes[i + 1], i + 1));
    const error = new Float64Array(y.length);
    combine(
      error,
      error,
      weights.map((weight, i) => weight - lowerWeights[i]),
    );
    return { end: combine(new Float64Array(y.length), y, weights), error };
  }
}
