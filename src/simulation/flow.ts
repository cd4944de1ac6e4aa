import { largestMagnitude } from '../numerics/arrays.js';
import {
  checkChoice,
  checkFinite,
  checkFunction,
  checkPositive,
  MAX_MAGNITUDE,
  rounded,
} from '../numerics/checks.js';
import {
  checkedRate,
  Integrator,
  schemes,
  type History,
  type IntegratorName,
  type Rate,
  type Scheme,
} from '../numerics/integrators.js';
import { readSumSettings, type SumSettings, type AccuracyOptions } from '../wasm/sum-options.js';
import type { FlowRecord } from './checkpoint/flow-record.js';
import { guardOptions } from './fixed-options.js';
import { DEFAULTS } from './setup/defaults.js';

/** Options that every kind of flow takes. */
export interface FlowOptions extends AccuracyOptions {
  /**
   * The time step. By default it is a fraction of 1/max|ω| at the start: 0.5 for `'rk4'`, 0.15 for `'rk2'`,
   * 0.1 for `'ab2'` and 0.02 for `'euler'`. Sharp patches, viscosity and bodies shorten it further,
   * and under a `Simulation`'s `accuracy` it follows the flow, unless `dt` or `integrator` is given.
   */
  dt?: number;
  /** The time integrator. Default `'rk4'`. */
  integrator?: IntegratorName;
  /**
   * Points that the flow carries along and that do not act on it, as interleaved coordinates. If they form a whole
   * grid, some may be in a solid, where they stay at rest.
   */
  tracers?: ArrayLike<number>;
  /** A function that is told of each kind of warning once, when it first arises. Default: `console.warn`. */
  onWarning?: (message: string) => void;
}

export const flowOptionNames = ['dt', 'integrator', 'tracers', 'tolerance', 'threads', 'onWarning'] as const;

/** The outcome of the motion in one step. @internal */
export interface Integrated {
  positions: Float64Array;
  history?: History;
}

/** What a flow that chooses its own steps has done: it may have taken a shorter one than it was given. @internal */
export interface ChosenStep {
  taken: number;
  next: number;
}

/** A run of more steps is a mistake in `dt`: it would take weeks. */
export const MAX_STEPS = 1e9;
/** A run's pace is judged over this many steps. A jump or a sharp ramp is crossed in far fewer. */
const PACE_STEPS = 500;

/** The time loop, which every method shares. It is not meant to be extended outside the library. */
export abstract class Flow {
  /** @internal */
  protected readonly summation: SumSettings;
  private readonly schemeName: IntegratorName;
  private readonly timeStepper = new Integrator();
  /** What a multistep method may extrapolate from. @internal */
  protected history: History | undefined;
  private readonly onWarning: (message: string) => void;
  private warned = new Map<string, string>();
  private clock = { time: 0, steps: 0, dt: 0 };

  /** @internal */
  protected constructor(options: FlowOptions) {
    guardOptions(new.target.prototype, (flow, message) => (flow as Flow).warn('assignedOption', message));
    const {
      integrator = DEFAULTS.integrator,
      dt,
      onWarning = (message) => console.warn(`trivortex: ${message}`),
    } = options;
    checkFunction('onWarning', onWarning);
    this.onWarning = onWarning;
    this.schemeName = checkChoice('integrator', integrator, Object.keys(schemes) as IntegratorName[]);
    this.summation = readSumSettings(options);
    if (dt !== undefined) this.clock.dt = checkPositive('dt', dt);
  }

  /** The time reached, from 0. */
  get time(): number {
    return this.clock.time;
  }

  /** The number of steps taken. */
  get steps(): number {
    return this.clock.steps;
  }

  /** The length of a full step. Under `accuracy`, it is the length of the next step. */
  get dt(): number {
    return this.clock.dt;
  }

  /** The warnings so far, such as that a tolerance is no longer met. */
  get warnings(): string[] {
    return [...this.warned.values()];
  }

  /** A copy of the tracers' coordinates. */
  get tracers(): Float64Array {
    return this.tracerPositions.slice();
  }

  /**
   * Takes one step of `dt`, or under `accuracy` a shorter one if its error estimate demands that. If it fails, it throws and leaves the flow as it was.
   *
   * @param until - A later time that the step must not pass: it is shortened to land there exactly.
   */
  step(until?: number): void {
    const { time, dt } = this.clock;
    if (until !== undefined && checkFinite('until', until) <= time) {
      throw new RangeError(`until must be later than the present time ${time}, but is ${until}.`);
    }
    // The slack absorbs rounding in the sum of the steps, which would leave a sliver of a last step.
    const lands = until !== undefined && until - time <= dt * (1 + 1e-7);
    const length = lands ? until - time : dt;
    const { taken, next } = this.takeStep(length, lands) ?? { taken: length, next: dt };
    this.clock = { dt: next, time: lands && taken === length ? until : time + taken, steps: this.steps + 1 };
  }

  /**
   * Takes steps of `dt`, and a shorter last one that lands exactly on `time`.
   *
   * @param time - Not earlier than the present time.
   * @param onStep - Called after each step.
   */
  advanceTo(time: number, onStep?: (flow: this) => void): void {
    checkFinite('time', time);
    if (onStep !== undefined) checkFunction('onStep', onStep);
    if (time < this.time - 1e-7 * this.dt) {
      throw new RangeError(`Cannot go back to time ${time}: the flow is already at ${this.time}.`);
    }
    if ((time - this.time) / this.dt > MAX_STEPS) {
      throw new RangeError(
        `Time ${time} is more than ${MAX_STEPS} steps of dt = ${this.dt} away. Use a longer step, or if it was chosen for you, look for a singular peak in the vorticity.`,
      );
    }
    if (time - this.time <= 1e-12 * this.time) this.clock.time = time;
    for (let [steps, since] = [1, this.time]; this.time < time; steps++) {
      this.step(time);
      onStep?.(this);
      if (steps % PACE_STEPS > 0) continue;
      const pace = (this.time - since) / PACE_STEPS;
      if (time - this.time > MAX_STEPS * pace) {
        throw new RangeError(
          `The steps have shrunk to ${rounded(pace)} at time ${this.time}, so time ${time} is more than ${MAX_STEPS} of them away. Look for a function that changes that fast, or for a field that grows without bound.`,
        );
      }
      since = this.time;
    }
  }

  /** Shares its arrays with the flow, so it is to be stored at once. @internal */
  abstract record(): FlowRecord;

  /** @internal */
  protected abstract get tracerPositions(): Float64Array;

  /** Moves the flow on by `dt`, or throws and leaves it as it was. `isLast` if the caller has asked for this time. @internal */
  protected abstract takeStep(dt: number, isLast: boolean): ChosenStep | undefined;

  /** @internal */
  protected recordWith<Own>(kind: string, positions: Float64Array, own: Own): FlowRecord<Own> {
    const { time, steps, dt, history } = this;
    return {
      kind,
      options: { integrator: this.schemeName, tolerance: this.summation.tolerance },
      clock: { time, steps, dt },
      state: positions,
      tracerLength: this.tracerPositions.length,
      history: history && { rate: history.rate, dt: history.dt },
      warnings: [...this.warned],
      own,
    };
  }

  /** @internal */
  protected load({ clock: { time, steps, dt }, history, warnings }: FlowRecord): void {
    this.clock = { time, steps, dt };
    this.history = history && { rate: history.rate, dt: history.dt };
    this.warned = new Map(warnings);
  }

  /** @internal */
  protected get scheme(): Scheme {
    return schemes[this.schemeName];
  }

  /** Sets the default step from the fastest rate of turning. @internal */
  protected chooseStep(fastestRate: number, safeStep = this.scheme.safeStep): void {
    this.clock.dt ||= safeStep / (fastestRate || 1);
  }

  /** @internal */
  protected shortenStep(longest = Infinity): void {
    this.clock.dt = Math.min(this.clock.dt, longest);
  }

  /** @internal */
  protected warn(kind: string, message: string): void {
    if (this.warned.has(kind)) return;
    this.warned.set(kind, message);
    this.onWarning(message);
  }

  /** Integrates the motion from `start` over `dt`. It does not change the flow. @internal */
  protected integrate(start: Float64Array, dt: number, rate: Rate, history?: History): Integrated {
    const check = this.checkFor(dt);
    const { scheme, time } = this;
    const next = this.timeStepper.step(scheme, start, { time, dt }, checkedRate(rate, check), history);
    return { positions: check(next.end), history: next.history };
  }

  /** Passes on unknowns that are within range. Any after the positions need only be finite. @internal */
  protected checkFor(dt: number, positionCount = Infinity): (unknowns: Float64Array) => Float64Array {
    return (unknowns) => {
      const [positions, rest] = [unknowns.subarray(0, positionCount), unknowns.subarray(positionCount)];
      if (largestMagnitude(positions) <= MAX_MAGNITUDE && largestMagnitude(rest) < Infinity) return unknowns;
      throw new RangeError(
        `The step of ${dt} from time ${this.time} would make positions non-finite or larger than ${MAX_MAGNITUDE}. The flow is left as it was; use a shorter dt.`,
      );
    };
  }
}
