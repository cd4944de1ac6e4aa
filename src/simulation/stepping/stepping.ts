import type { Domain } from '../../domain/domain.js';
import { VORTICITY } from '../../mesh/nodal-field.js';
import { largestMagnitude } from '../../numerics/arrays.js';
import { checkedRate, Integrator, type History, type Scheme } from '../../numerics/integrators.js';
import { buoyancyFrequencyOf } from '../../terms/buoyancy.js';
import type { Term } from '../../terms/term.js';
import type { SumSettings } from '../../wasm/sum-options.js';
import { sheetRateOf } from '../balances/budget-rates.js';
import { termsOf } from '../forcing/terms.js';
import { movingPartsOf } from '../moving/parts.js';
import type { WallResolution } from '../no-slip/wall-resolution.js';
import { operatorsOf } from '../operators/index.js';
import type { MovedStep, Operator, Step, Warn } from '../operators/operator.js';
import { isStretched } from '../operators/stretching.js';
import { stepFor } from '../setup/accuracy.js';
import { isUnsteady, type LeftToAccuracy, type Settings } from '../setup/settings.js';
import type { State } from '../state.js';
import { FixedStepCheck } from './fixed-step-check.js';
import { Motion, type MotionRules } from './motion.js';
import { StepControl } from './step-control.js';
import { StepLimits } from './step-limits.js';

/** A step up to the end of its motion. */
interface Moved {
  step: MovedStep;
  /** What a multistep scheme may extrapolate from. */
  history?: History;
}

/** Passes on the unknowns of a step of `dt` if they are within range. The first so many are positions. */
type Check = (dt: number, positionCount: number) => (unknowns: Float64Array) => Float64Array;

/** How a Simulation takes its steps. */
export class Stepping {
  readonly terms: Term[];
  readonly operators: Operator[];
  /** With a control, the step follows the flow. */
  readonly control?: StepControl;
  readonly limits: StepLimits;
  private readonly rules: MotionRules;
  private readonly integrator = new Integrator();

  constructor(
    private readonly settings: Settings,
    readonly automatic: LeftToAccuracy,
    private readonly domain: Domain,
    scheme: Scheme,
    summation: SumSettings,
    resolution?: WallResolution,
  ) {
    const { accuracy } = settings;
    this.terms = termsOf(settings);
    const moving = movingPartsOf(settings, domain, resolution);
    this.operators = operatorsOf(settings, automatic, domain, summation, resolution, moving);
    const keepsFit = Boolean(automatic.methods);
    this.rules = {
      moving: moving?.unknowns,
      fluid: settings,
      // Inflation layers shear too far for the first fit, but their rezoning uses none.
      keepsFit: { inStages: keepsFit && !resolution, atEnd: keepsFit },
      isRepairedLater: Boolean(resolution) || isStretched(settings, automatic),
    };
    // The midpoint rule may err far in a stream's travel, and its estimate tells nothing of a source that starts from zero.
    // It also amplifies waves. No-slip walls are of second order anyway.
    const leastOrder =
      (isUnsteady(settings) ||
        moving ||
        this.terms.some(
          ({ source, isBodyForce, isConservative }) => source || isBodyForce || isConservative,
        )) &&
      !resolution
        ? 4
        : 2;
    if (automatic.step && accuracy)
      this.control = new StepControl(
        accuracy,
        domain,
        this.operators,
        leastOrder,
        this.terms.every(({ isBodyForce }) => isBodyForce)
          ? ({ mesh }) => buoyancyFrequencyOf(settings.scalars, mesh)
          : undefined,
      );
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

  /** Lets the operators act before the motion, and carries the fields with the flow. A step that proves too long is taken again. */
  move(last: State, longest: number, known: History | undefined, checkFor: Check, warn: Warn): Moved {
    const { operators, control, limits } = this;
    const dt = control
      ? operators.reduce((step, operator) => operator.shortenedStep?.(last, step) ?? step, longest)
      : longest;
    const ahead: Step = { time: last.time, dt, isChosen: Boolean(control), previous: last, warn };
    const previous = operators.reduce((state, operator) => operator.refine?.(state, ahead) ?? state, last);
    const step = { ...ahead, previous };
    const start = operators.reduce(
      (state, operator) => operator.beforeMotion?.(state, step) ?? state,
      previous,
    );
    const motion = new Motion(start, this.domain, this.terms, this.rules);
    const check = checkFor(dt, start.positionCount);
    const rate = checkedRate(motion.rate, check);
    const stateAt = (end: Float64Array): State => motion.stateAt(check(end), last.time + dt);
    if (!control) {
      const usable = start.revision === last.revision ? known : undefined;
      const watch = new FixedStepCheck(motion.unknowns, step);
      const { end, history } = this.integrator.step(
        limits.scheme,
        motion.unknowns.first,
        step,
        watch.watching(rate),
        usable,
      );
      watch.judge(end);
      return { step: { ...step, start, moved: stateAt(end) }, history };
    }
    const { end, stored, isAccepted } = control.integrate(start, motion.unknowns, step, rate);
    if (isAccepted) return { step: { ...step, start, moved: stateAt(end).with({ stored }) } };
    const informed = last.with({ stored });
    return this.move(informed, Math.min(control.nextStep(informed), dt / 2), known, checkFor, warn);
  }

  /** Lets the operators act after the motion. */
  finished({ step }: Moved): State {
    const end = this.operators.reduce(
      (state, operator) => operator.afterMotion?.(state, step) ?? state,
      step.moved,
    );
    if (Number.isNaN(largestMagnitude(end.mesh.vorticity)))
      throw new RangeError(
        `The step from time ${step.time} would make the vorticity NaN. The flow is left as it was.`,
      );
    return end;
  }

  /** The state after a step, with nothing pending. */
  completed(pending: State): State {
    return this.operators.reduce((state, operator) => operator.complete?.(state) ?? state, pending);
  }

  /** A completed state, with what the operators measure for the pressure, and the sheet that body forces would make on the walls. */
  forPressure(pending: State, completed = this.completed(pending)): State {
    const measured = this.operators.reduce(
      (state, operator) => state.with({ onWalls: operator.forPressure?.(pending) }),
      completed,
    );
    const { domain } = this;
    const forces = domain.region.boundary
      ? this.terms.filter(
          ({ field, source, isConservative }) => (source || isConservative) && field === VORTICITY,
        )
      : [];
    const supply =
      forces.length > 0 && new Motion(measured, domain, forces, { fluid: this.settings }).firstSupply();
    return supply
      ? measured.with({ onWalls: { forcedSheetRate: sheetRateOf(supply, measured, domain) } })
      : measured;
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
