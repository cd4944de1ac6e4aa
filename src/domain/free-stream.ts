import { withoutRounding, type Vector } from '../geometry/placement.js';
import { checkVector } from '../numerics/checks.js';
import { derivativeOf, euclidean, scalesInTime, type SignalScales } from '../numerics/signal.js';
import { failureOf } from '../numerics/user-function.js';

/** The velocity far away, steady or as a function of the time. */
export type StreamOption = ArrayLike<number> | ((time: number) => ArrayLike<number>);

/** The uniform stream far away; in a periodic flow, the mean velocity. */
export interface FreeStream extends SignalScales {
  /** The `freestream` option, as the user gave it. */
  readonly option: Vector | ((time: number) => ArrayLike<number>);
  readonly isSteady: boolean;
  /** The velocity that carries a wake away. It is zero for a stream that goes to and fro. */
  readonly mean: Vector;
  at(time: number): Vector;
  accelerationAt(time: number): Vector;
}

/** A stream whose mean is below this fraction of its largest speed may bring its wake back. A ramp's mean is a half. */
const CLEAR_MEAN = 0.3;

/** @param length The size of what the stream passes. */
export function freeStreamOf(option: StreamOption, length: number): FreeStream {
  if (typeof option !== 'function') {
    const mean = checkVector('freestream', option);
    const speed = Math.hypot(...mean);
    return {
      option: mean,
      isSteady: true,
      mean,
      speed,
      frequency: 0,
      at: () => mean,
      accelerationAt: () => [0, 0],
    };
  }
  const at = (time: number): Vector => {
    const subject = `freestream at time ${time}`;
    let velocity: ArrayLike<number>;
    try {
      velocity = option(time);
    } catch (cause) {
      throw failureOf(subject, cause);
    }
    return checkVector(subject, velocity);
  };
  const { speed, frequency, mean } = scalesInTime(at, euclidean, length);
  const timeScale = 1 / (Math.max(speed / length, frequency) || 1);
  return {
    option,
    isSteady: false,
    mean: euclidean(mean) > CLEAR_MEAN * speed ? (mean as Vector) : [0, 0],
    speed,
    frequency,
    at,
    accelerationAt: (time) => derivativeOf(at, time, timeScale) as Vector,
  };
}

/** The same stream, times a factor. */
export function scaledStream(stream: FreeStream, factor: number): FreeStream {
  const scaled = ([u, v]: Vector): Vector => [factor * u, factor * v];
  return {
    ...stream,
    at: (time) => scaled(stream.at(time)),
    accelerationAt: (time) => scaled(stream.accelerationAt(time)),
  };
}

/**
 * The stream past walls with a period, which treat its two components differently.
 * @param isSpanned Whether a wall spans the period, which the stream must not cross.
 */
export function pastPeriodicWalls(stream: FreeStream, isSpanned: boolean): FreeStream {
  const at = (time: number): Vector => {
    const velocity = withoutRounding(stream.at(time));
    if (isSpanned && velocity[1] !== 0)
      throw new RangeError(
        `freestream is [${velocity.join(', ')}] at time ${time}, but cannot cross a wall that spans the period. Make its y component 0.`,
      );
    return velocity;
  };
  at(0);
  return { ...stream, at, mean: withoutRounding(stream.mean) };
}
