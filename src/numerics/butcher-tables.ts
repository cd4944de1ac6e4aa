// Explicit Runge–Kutta methods, as Butcher tables.

export interface ButcherTable {
  /** For each stage after the first, the weights of the rates before it. Their sum is the stage's fraction of the step. */
  stages: number[][];
  weights: number[];
  order: number;
}

/** A method that also estimates its error, by a solution of lower order from the same stages. */
export interface EmbeddedTable extends ButcherTable {
  lowerWeights: number[];
  /** On a circle of unit radius, a step through the small angle θ has the estimate `size`·θ^`power`. */
  estimate: { size: number; power: number };
}

export const forwardEuler: ButcherTable = { stages: [], weights: [1], order: 1 };

export const midpointRule: EmbeddedTable = {
  stages: [[1 / 2]],
  weights: [0, 1],
  lowerWeights: [1, 0],
  order: 2,
  estimate: { size: 1 / 2, power: 2 },
};

export const rungeKutta4: EmbeddedTable = {
  stages: [[1 / 2], [0, 1 / 2], [0, 0, 1]],
  weights: [1 / 6, 1 / 3, 1 / 3, 1 / 6],
  lowerWeights: [0, 1, 0, 0],
  order: 4,
  estimate: { size: 1 / 6, power: 3 },
};

/** Cash & Karp 1990. It changes the radius of a circle far less than Dormand & Prince's pair does, and so the circulation. */
export const cashKarp: EmbeddedTable = {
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
