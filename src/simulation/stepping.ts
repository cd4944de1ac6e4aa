import type { Domain } from '../domain/domain.js';
import type { Scheme } from '../numerics/integrators.js';
import type { SumSettings } from '../wasm/sum-options.js';
import { stepFor } from './accuracy.js';
import type { WallResolution } from './no-slip/wall-resolution.js';
import { operatorsOf } from './operators/index.js';
import type { Operator, Step } from './operators/operator.js';
import type { Automatic, Settings } from './settings.js';
import type { State } from './state.js';
import { StepControl } from './step-control.js';
import { StepLimits } from './step-limits.js';

/** How a Simulation takes its steps. */
export class Stepping {
  readonly operators: Operator[];
  /** With it, the step follows the flow. */
  readonly control?: StepControl;
  readonly limits: StepLimits;

  constructor(
    private readonly settings: Settings,
    readonly automatic: Automatic,
    domain: Domain,
    scheme: Scheme,
    summation: SumSettings,
    resolution?: WallResolution,
  ) {
    const { accuracy } = settings;
    this.operators = operatorsOf(settings, automatic, domain, summation, resolution);
    if (automatic.step && accuracy) this.control = new StepControl(accuracy, domain, this.operators);
    this.limits = new StepLimits(scheme, domain, this.operators, automatic.step);
  }

  /** The state with the first value of whatever the operators store and it lacks. */
  withInitialStores(start: State): State {
    return this.operators.reduce(
      (state, { stores }) => state.with({ stored: { ...stores, ...state.stored } }),
      start,
    );
  }

  /** The state as the operators prepare it for a first step of `dt`. */
  started(first: State, dt: number, now: Pick<Step, 'time' | 'warn'>): State {
    return this.operators.reduce((state, operator) => operator.start?.(state, dt, now) ?? state, first);
  }

  /** The state after a step, with nothing pending. */
  completed(pending: State): State {
    return this.operators.reduce((state, operator) => operator.complete?.(state) ?? state, pending);
  }

  /** A completed state, with what the operators measure for the pressure. */
  forPressure(pending: State, completed = this.completed(pending)): State {
    return this.operators.reduce(
      (state, operator) => state.with({ onWalls: operator.forPressure?.(pending) }),
      completed,
    );
  }

  /** The step from a state, if the user has given none. */
  defaultStep(state: State): number {
    const {
      settings: { accuracy },
      control,
      limits,
    } = this;
    if (control) return control.nextStep(state);
    const { scheme } = limits;
    return (accuracy ? stepFor(accuracy, scheme) : scheme.safeStep) / (limits.fastestRate(state) || 1);
  }
}
