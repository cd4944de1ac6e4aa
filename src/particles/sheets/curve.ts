// Material curves, refined by cubic interpolation in their label.
import { checkPointCount } from '../../numerics/checks.js';

export interface Curve {
  /** Increasing. A closed curve's lie in [0, 1), which repeats. */
  labels: Float64Array;
  /** `width` numbers for each label, of which the first `dimension` are coordinates. */
  values: Float64Array;
  width: number;
  dimension: number;
  closed: boolean;
  /** What each value gains in one round of a closed curve. */
  gains?: number[];
}

/** The Lagrange polynomials of some nodes at x. */
export function lagrangeWeights(nodes: number[], x: number): number[] {
  return nodes.map((node, i) =>
    nodes.reduce((product, other, j) => (i === j ? product : (product * (x - other)) / (node - other)), 1),
  );
}

/** The indices of up to four of `count` nodes round the interval that follows node i. */
export function stencilAt(i: number, count: number): number[] {
  const first = Math.max(0, Math.min(i - 1, count - 4));
  return Array.from({ length: Math.min(4, count) }, (_, k) => first + k);
}

/** The values at a label that lies in the interval after node i. */
function interpolateAfter(
  { labels, values, width, closed, gains }: Curve,
  i: number,
  label: number,
): number[] {
  const { length } = labels;
  const stencil = closed ? [i - 1, i, i + 1, i + 2] : stencilAt(i, length);
  const rounds = stencil.map((k) => Math.floor(k / length));
  const weights = lagrangeWeights(
    stencil.map((k, n) => labels[k - rounds[n] * length] + rounds[n]),
    label,
  );
  return Array.from({ length: width }, (_, c) =>
    weights.reduce(
      (sum, weight, n) =>
        sum +
        weight * (values[(stencil[n] - rounds[n] * length) * width + c] + rounds[n] * (gains?.[c] ?? 0)),
      0,
    ),
  );
}

export function valuesAt(curve: Curve, label: number): number[] {
  let [low, high] = [0, curve.labels.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (curve.labels[middle] <= label) low = middle;
    else high = middle;
  }
  return interpolateAfter(curve, low, label);
}

/** The curve with a point in the middle of each gap wider than `gap`, or the same object if there is none. */
export function refined(curve: Curve, gap: number): Curve {
  const { labels, values, width, dimension, closed } = curve;
  const [newLabels, newValues]: number[][] = [[], []];
  labels.forEach((label, i) => {
    newLabels.push(label);
    for (let c = 0; c < width; c++) newValues.push(values[i * width + c]);
    const next = (i + 1) % labels.length;
    let squared = 0;
    for (let c = 0; c < dimension; c++) squared += (values[next * width + c] - values[i * width + c]) ** 2;
    const middle = (label + (next ? labels[next] : labels[0] + 1)) / 2;
    if (squared <= gap * gap || (next === 0 && !closed) || middle - label < 1e-14) return;
    newLabels.push(middle);
    newValues.push(...interpolateAfter(curve, i, middle));
  });
  checkPointCount('The refined sheet', newLabels.length);
  return newLabels.length === labels.length
    ? curve
    : { ...curve, labels: new Float64Array(newLabels), values: new Float64Array(newValues) };
}
