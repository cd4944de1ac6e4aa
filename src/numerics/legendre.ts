/** Writes P₀(x) … into the whole of `out`. */
export function legendre(x: number, out: Float64Array): Float64Array {
  for (let n = 0; n < out.length; n++)
    out[n] = n === 0 ? 1 : n === 1 ? x : ((2 * n - 1) * x * out[n - 1] - (n - 1) * out[n - 2]) / n;
  return out;
}

/** The two Gauss points of the interval from 0 to 1. Each has the weight ½. */
export const GAUSS_PARAMETERS = [0.5 - Math.sqrt(1 / 12), 0.5 + Math.sqrt(1 / 12)];

export interface Rule {
  nodes: number[];
  weights: number[];
}

const rules = new Map<number, Rule>();

/** The Gauss–Legendre rule on [−1, 1], by Newton's method. */
export function gaussRule(count: number): Rule {
  const known = rules.get(count);
  if (known) return known;
  const rule: Rule = { nodes: [], weights: [] };
  const values = new Float64Array(count + 1);
  for (let i = 0; i < count; i++) {
    let x = -Math.cos((Math.PI * (i + 0.75)) / (count + 0.5));
    let slope = 0;
    for (let round = 0; round < 8; round++) {
      legendre(x, values);
      slope = (count * (values[count - 1] - x * values[count])) / (1 - x * x);
      x -= values[count] / slope;
    }
    rule.nodes.push(x);
    rule.weights.push(2 / ((1 - x * x) * slope * slope));
  }
  rules.set(count, rule);
  return rule;
}
