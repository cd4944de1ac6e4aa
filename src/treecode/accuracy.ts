// Meets a tolerance. A few targets are summed directly: they give the size of the results, from which each
// interaction gets its budget, and afterwards they check the error. If that is too large, the sum is done again.
import { directSum, outputsOf, type Problem } from './direct.js';
import { runTreecode, type Settings } from './engine.js';

/** Each is a direct sum, so they are kept to the few that estimate a root mean square within about a tenth. */
const SAMPLES = 48;
/** The sampled error must be below this fraction of the tolerance, since the samples are few. */
const MARGIN = 0.4;
/** Each attempt tightens the budget by the error that it found, so a further one is rarely needed. */
const ATTEMPTS = 4;
/** The budget of one interaction, in tolerances of the results' root mean square. The error model is pessimistic. */
const BUDGET = 10;

export type Request = Pick<Settings, 'traversal' | 'barycentric' | 'tolerance' | 'threads' | 'mutual'>;

function sampleOf({ targets, dimension }: Problem): number[] {
  const count = targets.length / dimension;
  if (count <= SAMPLES) return Array.from({ length: count }, (_, i) => i);
  return Array.from({ length: SAMPLES }, (_, i) => Math.floor((((i + 0.5) * Math.SQRT2) % 1) * count));
}

/** The root mean square over the targets of the values, and of the gradients. */
function normsOf(results: Float64Array, outputs: number, valueSize: number): [number, number] {
  const squares = [0, 0];
  results.forEach((entry, i) => (squares[Number(i % outputs >= valueSize)] += entry * entry));
  return [
    Math.sqrt((squares[0] * outputs) / results.length),
    Math.sqrt((squares[1] * outputs) / results.length),
  ];
}

function settingsFor({ dimension }: Problem, request: Request, tolerance: number): Omit<Settings, 'budgets'> {
  const digits = -Math.log10(tolerance);
  if (request.barycentric) {
    const order = Math.min(24, Math.ceil(1.15 * digits + 0.5));
    return { ...request, tolerance, order, theta: 0.6, leafSize: Math.max(32, (order + 1) ** dimension) };
  }
  const order = Math.round(
    dimension === 2 ? Math.min(40, 4 + 2.5 * digits) : Math.min(20, 4.2 + 1.4 * digits),
  );
  return {
    ...request,
    tolerance,
    order,
    theta: 0.85,
    leafSize: dimension === 2 ? 48 : Math.round(0.42 * order ** 2),
  };
}

export function sumToTolerance(problem: Problem, request: Request): Float64Array {
  const { dimension, targets, weights, pass } = problem;
  const [outputs, valueSize] = [outputsOf(problem), pass.form === 'scalar' ? 1 : 3];
  const picked = sampleOf(problem);
  const pick = (values: ArrayLike<number>, size: number): Float64Array =>
    Float64Array.from(picked.flatMap((i) => Array.from({ length: size }, (_, k) => values[size * i + k])));
  const exact = directSum({ ...problem, targets: pick(targets, dimension) });
  if (picked.length * dimension === targets.length && !request.mutual) return exact;
  const norms = normsOf(exact, outputs, valueSize);
  const run = (tolerance: number): Float64Array => {
    const [value, gradient] = norms.map((norm) => Math.max(BUDGET * tolerance * norm, Number.MIN_VALUE));
    return runTreecode(problem, {
      ...settingsFor(problem, request, tolerance),
      budgets: [value, problem.gradient ? gradient : Infinity],
    });
  };

  if (request.mutual) {
    // The energy may be a small difference of its terms, and is then summed again more tightly.
    const typical =
      norms[0] * Math.sqrt(Array.from(weights).reduce((sum, weight) => sum + weight * weight, 0));
    const rough = run(request.tolerance / 10);
    const fraction = Math.abs(rough[0]) / typical;
    return fraction < 0.3 ? run(Math.max(1e-15, (request.tolerance * fraction) / 10)) : rough;
  }
  for (let attempt = 0, tolerance = request.tolerance; attempt < ATTEMPTS; attempt++) {
    const results = run(tolerance);
    const errors = normsOf(
      pick(results, outputs).map((entry, i) => entry - exact[i]),
      outputs,
      valueSize,
    );
    // Where the samples cancel, as on a lattice, the size of all results is the better measure.
    const sizes = normsOf(results, outputs, valueSize).map((size, k) =>
      Math.min(size, Math.max(norms[k], size / 10)),
    );
    const excess = Math.max(
      ...errors.map((error, k) => error && error / (MARGIN * request.tolerance * sizes[k])),
    );
    if (excess <= 1 || tolerance <= 1e-15) return results;
    tolerance = Math.max(1e-15, tolerance / (3 * excess));
  }
  return directSum(problem);
}
