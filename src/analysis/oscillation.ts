// The statistics of a record that oscillates, such as a force. The frequency is that of the sine which fits the record best under a
// Hann window. That is exact for a pure sine of any length, and little disturbed by harmonics.
import FFT from 'fft.js';
import { dot, largestMagnitude } from '../numerics/arrays.js';
import {
  checkArray,
  checkFinite,
  checkOptions,
  checkPointCount,
  checkPositive,
  checkValues,
} from '../numerics/checks.js';
import { interpolatedAt } from '../numerics/sampled-integral.js';

/** Options of {@link measureOscillation}. */
export interface OscillationOptions {
  /** The time before which samples are left out, as those of the start-up should be. Default: the first time. */
  from?: number;
  /** The time after which samples are left out. Default: the last time. */
  to?: number;
  /** The frequency whose periods are counted, such as that of a wing's stroke. Default: the record's dominant one. */
  frequency?: number;
}

/** A record's statistics over its last whole periods. */
export interface Oscillation {
  /** The mean over time. */
  mean: number;
  /** The root mean square of the difference from the mean. */
  rms: number;
  /** Half the difference between the highest and the lowest value, as a mean over the periods. */
  amplitude: number;
  /** The frequency, in cycles per unit of time. It is 0 if the record holds no whole period. */
  frequency: number;
  /** How many whole periods the statistics cover. If that is 0, they cover all the record. */
  periods: number;
}

interface Samples {
  times: number[];
  values: number[];
}

/** The spectrum that is searched first has this many lines for each cycle over the record. */
const OVERSAMPLING = 4;
/** Each halves the bracket round the best frequency, down to where rounding hides the peak. */
const BISECTIONS = 24;
/** A record that falls short of a whole number of periods by this fraction of one counts as having them. */
const SLACK = 1e-3;
/** Differences below this fraction of the values are rounding. */
const ROUNDING = 1e-12;
/** A period is interpolated at this many points or more, which finds its extrema within 1e-4. */
const POINTS_IN_PERIOD = 256;

/**
 * The mean, the root mean square and the dominant frequency of a record, over whole periods. The samples need not be evenly
 * spaced. With twenty in a period, the figures of a smooth record are good to about 0.1%.
 *
 * @param times - The times of the samples, in ascending order.
 *
 * @example
 * ```ts
 * import { measureOscillation } from 'trivortex';
 *
 * const times = Array.from({ length: 200 }, (_, i) => i / 10);
 * const lift = times.map((t) => 0.5 + Math.sin(t));
 * console.log(measureOscillation(times, lift, { from: 5 })); // The mean 0.5, and the frequency 1/2π.
 * ```
 */
export function measureOscillation(
  times: ArrayLike<number>,
  values: ArrayLike<number>,
  options: OscillationOptions = {},
): Oscillation {
  const record = readRecord(times, values, options);
  const end = record.times[record.times.length - 1];
  const span = end - record.times[0];
  const frequency = options.frequency ?? frequencyOf(record);
  const periods = Math.floor(frequency * span + SLACK);
  if (periods === 0) return { ...statisticsOf([record]), frequency: 0, periods };
  if (2 * periods >= record.times.length && options.frequency !== undefined)
    throw new RangeError(
      `A frequency of ${frequency} leaves under two samples in a period. Sample more often.`,
    );
  const cycles = Array.from({ length: periods }, (_, k) =>
    partOf(record, end - (k + 1) / frequency, end - k / frequency),
  );
  return { ...statisticsOf(cycles), frequency, periods };
}

function readRecord(
  times: ArrayLike<number>,
  values: ArrayLike<number>,
  options: OscillationOptions,
): Samples {
  checkOptions('measureOscillation', options, ['from', 'to', 'frequency']);
  checkArray('times', times);
  checkPointCount('times', times.length);
  checkValues('times', times, times.length, '');
  checkValues('values', values, times.length, 'one for each time');
  if (options.frequency !== undefined) checkPositive('frequency', options.frequency);
  const [from, to] = (['from', 'to'] as const).map((name) =>
    options[name] === undefined ? undefined : checkFinite(name, options[name]),
  );
  const record: Samples = { times: [], values: [] };
  for (let i = 0; i < times.length; i++) {
    if (i > 0 && times[i] <= times[i - 1])
      throw new RangeError(`times must ascend, but times[${i}] is ${times[i]}, after ${times[i - 1]}.`);
    if (times[i] < (from ?? -Infinity) || times[i] > (to ?? Infinity)) continue;
    record.times.push(times[i]);
    record.values.push(values[i]);
  }
  if (record.times.length < 2)
    throw new RangeError(
      `The record needs at least 2 samples${from === undefined && to === undefined ? '' : ' between from and to'}, but has ${record.times.length}.`,
    );
  return record;
}

/** The index of the last sample that is not after a time, but at most the last but one. */
function indexAt(times: number[], time: number): number {
  let [low, high] = [0, times.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (times[middle] <= time) low = middle;
    else high = middle;
  }
  return low;
}

/** The value at a time, from the cubic through the four nearest samples. */
function valueAt({ times, values }: Samples, time: number): number {
  const first = Math.max(0, Math.min(times.length - 4, indexAt(times, time) - 1));
  const near = times.slice(first, first + 4).map((at, k) => ({ time: at, values: [values[first + k]] }));
  return interpolatedAt(near, time)[0];
}

/** The interpolated record between two times, on finer samples. */
function partOf(record: Samples, from: number, to: number): Samples {
  const start = Math.max(from, record.times[0]);
  const inner = record.times
    .slice(indexAt(record.times, start) + 1, indexAt(record.times, to) + 1)
    .filter((time) => time < to);
  const ends = [start, ...inner, to];
  const parts = Math.ceil(POINTS_IN_PERIOD / ends.length);
  const times = ends.flatMap((time, i) =>
    i === 0
      ? time
      : Array.from({ length: parts }, (_, k) => ends[i - 1] + ((k + 1) * (time - ends[i - 1])) / parts),
  );
  return { times, values: times.map((time) => valueAt(record, time)) };
}

/** The weights of the trapezoidal rule. */
const weightsOf = (times: number[]): number[] =>
  times.map((time, i) => ((times[i + 1] ?? time) - (times[i - 1] ?? time)) / 2);

function statisticsOf(cycles: Samples[]): Pick<Oscillation, 'mean' | 'rms' | 'amplitude'> {
  const [weights, values] = [
    cycles.flatMap(({ times }) => weightsOf(times)),
    cycles.flatMap((cycle) => cycle.values),
  ];
  const span = weights.reduce((sum, weight) => sum + weight);
  const mean =
    values[0] +
    dot(
      weights,
      values.map((value) => value - values[0]),
    ) /
      span;
  const ranges = cycles.map(
    (cycle) => cycle.values.reduce((a, b) => Math.max(a, b)) - cycle.values.reduce((a, b) => Math.min(a, b)),
  );
  return {
    mean,
    rms: Math.sqrt(
      dot(
        weights,
        values.map((value) => (value - mean) ** 2),
      ) / span,
    ),
    amplitude: ranges.reduce((sum, range) => sum + range) / (2 * cycles.length),
  };
}

const hann = (phase: number): number => Math.sin(Math.PI * phase) ** 2;

/** An oscillation may ride on a drift that hides it, as the height of a falling plate does. It then needs two periods to tell it from a bend. */
function frequencyOf(record: Samples): number {
  const { times, values } = record;
  const span = times[times.length - 1] - times[0];
  const frequency = dominantFrequencyOf(record, 0);
  if (frequency * span + SLACK >= 1) return frequency;
  const slope = (values[values.length - 1] - values[0]) / span;
  const level = values.map((value, i) => value - slope * (times[i] - times[0]));
  const onDrift = dominantFrequencyOf({ times, values: level }, largestMagnitude(values));
  return onDrift * span >= 2 ? onDrift : 0;
}

/** It is 0 for a record that does not vary, beside its own level and this size, or is too short to tell. */
function dominantFrequencyOf(record: Samples, size: number): number {
  const { times } = record;
  const span = times[times.length - 1] - times[0];
  const phases = times.map((time) => (time - times[0]) / span);
  const weights = weightsOf(phases).map((weight, i) => weight * hann(phases[i]));
  const level = dot(weights, record.values) / weights.reduce((sum, weight) => sum + weight);
  const values = record.values.map((value) => value - level);
  if (times.length < 6 || !(largestMagnitude(values) > ROUNDING * (Math.abs(level) + size))) return 0;

  const count = 2 ** Math.ceil(Math.log2(times.length));
  const fft = new FFT(OVERSAMPLING * count);
  const even = new Float64Array(OVERSAMPLING * count);
  for (let i = 0; i < count; i++) even[i] = hann(i / count) * valueAt({ times: phases, values }, i / count);
  const modes = new Float64Array(2 * even.length);
  fft.realTransform(modes, even);
  const powerAt = (line: number): number => modes[2 * line] ** 2 + modes[2 * line + 1] ** 2;
  let peak = 1;
  for (let line = 2; 2 * line < OVERSAMPLING * (times.length - 1); line++)
    if (powerAt(line) > powerAt(peak)) peak = line;

  // Near one cycle the window moves the peak by up to a cycle, so the search starts that wide.
  let cycles = peak / OVERSAMPLING;
  const fitAt = (trial: number): number =>
    trial < 1 / OVERSAMPLING || 2 * trial >= times.length - 1
      ? -1
      : explainedBy(trial, phases, values, weights);
  for (
    let [bisection, step, best] = [0, 1 / 2, fitAt(cycles)];
    bisection < BISECTIONS;
    bisection++, step /= 2
  )
    for (const trial of [cycles - step, cycles + step]) {
      const fit = fitAt(trial);
      if (fit > best) [cycles, best] = [trial, fit];
    }
  return cycles / span;
}

/** The weighted sum of squares that a constant and a sine of so many cycles explain of values whose weighted mean is 0. */
function explainedBy(cycles: number, phases: number[], values: number[], weights: number[]): number {
  let [total, c, s, cc, cs, ss, cv, sv] = [0, 0, 0, 0, 0, 0, 0, 0];
  weights.forEach((weight, i) => {
    const [cos, sin] = [
      Math.cos(2 * Math.PI * cycles * phases[i]),
      Math.sin(2 * Math.PI * cycles * phases[i]),
    ];
    total += weight;
    c += weight * cos;
    s += weight * sin;
    cc += weight * cos * cos;
    cs += weight * cos * sin;
    ss += weight * sin * sin;
    cv += weight * cos * values[i];
    sv += weight * sin * values[i];
  });
  [cc, cs, ss] = [cc - (c * c) / total, cs - (c * s) / total, ss - (s * s) / total];
  return (ss * cv * cv - 2 * cs * cv * sv + cc * sv * sv) / (cc * ss - cs * cs);
}
