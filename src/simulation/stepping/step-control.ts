// The step under `accuracy`. Each step's error estimate tells how fast the vortical fluid turns, and from that rate
// follow the next step and the scheme that takes it with the fewest velocity sums.
import type { Domain } from '../../domain/domain.js';
import { vertexAreas } from '../../mesh/mesh.js';
import { largestMagnitude } from '../../numerics/arrays.js';
import { cashKarp, midpointRule, rungeKutta4 } from '../../numerics/butcher-tables.js';
import { Integrator, type Interval, type Rate } from '../../numerics/integrators.js';
import { turningPeakOf } from '../geophysical/scales.js';
import type { Operator } from '../operators/operator.js';
import { TWO_TURNS } from '../setup/accuracy.js';
import type { State } from '../state.js';
import type { Unknowns } from './unknowns.js';

/** The velocity error that each radian of turning adds is `error`·θ^order, as measured on mergers. */
const METHODS = [
  { scheme: midpointRule, error: 1 / 6 },
  { scheme: rungeKutta4, error: 1 / 60 },
  { scheme: cashKarp, error: 1 / 2000 },
];
type Method = (typeof METHODS)[number];

/** Rates in radians per unit of time. */
interface Rates {
  /** The fastest core turns at this. */
  core: number;
  /** The vortical fluid as a whole turns at this. */
  turning: number;
  /** A field that turned or decayed at this rate would have the error that the terms give. It falls by at most half in a step. */
  supply: number;
}

/** The part of the accuracy that time stepping may use. */
const TIME_FRACTION = 0.45;
/** A core turns at half its vorticity, and no step may turn one by more than this, however little it weighs in the estimate. */
const WIDEST_ANGLE = 1.25;
/**
 * The estimate is believed between these multiples of the fastest core's rate. A Gaussian vortex alone gives 0.77. Much
 * less, and a wide halo hides the core. More is the noise of flips or of the sum.
 */
const [SLOWEST, FASTEST] = [0.65, 4];
/** Diffusion changes the rates a little after a step is chosen, which should not change its scheme. */
const SLACK = 1.05;
/** A step that was this many times too long is taken again. */
const TOO_LONG = 1.5;
/** A step that turns the fluid by less has an estimate of little but noise. */
const SMALLEST_ANGLE = 0.01;

/**
 * A term that starts with a jump, on an empty field, has the same relative error in a step of any length. So its rate is believed
 * only up to SUDDEN/(accuracy × time). The step that crosses the jump then errs by a small part of the accuracy.
 */
const SUDDEN = 10;

/** The steps of fluid at rest come to about twice this fraction of the time. */
const IDLE_GROWTH = 0.05;

export class StepControl {
  private readonly integrator = new Integrator();

  private readonly methods: Method[];

  /**
   * @param leastOrder That of the simplest scheme that may be used.
   * @param boundOfTerms The fastest rate at which the terms can change fluid at rest, if that is known. A faster one is measured only on noise.
   */
  constructor(
    private readonly accuracy: number,
    private readonly domain: Domain,
    private readonly operators: readonly Operator[],
    leastOrder: number,
    private readonly boundOfTerms?: (state: State) => number,
  ) {
    this.methods = METHODS.filter(({ scheme }) => scheme.order >= leastOrder);
  }

  /** The step that goes farthest for each velocity sum. */
  nextStep(state: State): number {
    const limits = this.operators.map((operator) => operator.longestStep?.(state, this.accuracy) ?? Infinity);
    const rates = this.ratesOf(state);
    const steps = this.methods.map((method) => Math.min(this.stepOf(method, rates), ...limits));
    const gains = steps.map((step, i) => step / this.methods[i].scheme.weights.length);
    return steps[gains.indexOf(Math.max(...gains))];
  }

  /**
   * Takes a step, which may have been cut short, by the scheme of fewest stages that is accurate enough for it.
   * Returns the unknowns at its end, what the next state is to store, and whether the step stands.
   */
  integrate(
    start: State,
    unknowns: Unknowns,
    interval: Interval,
    rate: Rate,
  ): { end: Float64Array; stored: State['stored']; isAccepted: boolean } {
    const { dt } = interval;
    const rates = this.ratesOf(start);
    const method =
      this.methods.find((each) => dt <= SLACK * this.stepOf(each, rates)) ?? METHODS[METHODS.length - 1];
    const { end, error } = this.integrator.stepWithError(method.scheme, unknowns.first, interval, rate);
    const { core } = rates;
    const { size, power } = method.scheme.estimate;
    const rateFrom = (relative: number): number => (relative / size) ** (1 / power) / dt;
    const stored: Record<string, number> = {};
    const relative = relativeError(start, error);
    if (core * dt >= SMALLEST_ANGLE && relative !== undefined)
      stored.turningRate = Math.max(
        SLOWEST * core,
        this.domain.fastestRateAt(start) / 2,
        Math.min(FASTEST * core, rateFrom(relative)),
      );
    if (unknowns.forced.size > 0) {
      const endCore =
        turningPeakOf(start.mesh.withFields(unknowns.fieldsIn(end)), this.domain.green.deformationRadius) / 2;
      const measured = Math.max(
        rateFrom(relativeValueError(unknowns, end, error)),
        endCore > TOO_LONG * core ? endCore : 0,
        rates.supply / 2,
      );
      stored.supplyRate = Math.min(
        measured,
        SUDDEN / this.accuracy / (start.time || 1 / core),
        (this.boundOfTerms?.(start) ?? Infinity) + FASTEST * endCore,
      );
    }
    const found = { core, turning: stored.turningRate ?? rates.turning, supply: stored.supplyRate ?? 0 };
    return {
      end,
      stored,
      isAccepted: Object.keys(stored).length === 0 || dt <= TOO_LONG * this.stepOf(method, found),
    };
  }

  /** The state without the estimate of the steps so far. */
  withoutEstimate(state: State): State {
    return state.with({ stored: { turningRate: this.ratesOf(state).core } });
  }

  /** Before any estimate, all the fluid is taken to turn as its fastest core does. */
  private ratesOf({ mesh, patches, stored, time, poses }: State): Rates {
    const jumps = patches.contours.map(({ jump }) => jump);
    const core =
      (turningPeakOf(mesh, this.domain.green.deformationRadius) +
        largestMagnitude(jumps) +
        this.domain.fastestRateAt({ time, poses }) || this.idleRateAt(time)) / 2;
    // A rate that steps too short to measure have left behind must fall with the core's.
    return {
      core,
      turning: Math.min(stored.turningRate ?? core, FASTEST * core),
      supply: stored.supplyRate ?? 0,
    };
  }

  /** Fluid at rest has no rate. If it waits to be driven, its steps grow with the time, so that they suit any unit of that. */
  private idleRateAt(time: number): number {
    return this.methods.length < METHODS.length ? 1 / (1 + IDLE_GROWTH * time) : 1;
  }

  private stepOf({ scheme, error }: Method, { core, turning, supply }: Rates): number {
    const angleFor = (radians: number): number =>
      ((TIME_FRACTION * this.accuracy) / (error * radians)) ** (1 / scheme.order);
    return Math.min(
      angleFor((turning * TWO_TURNS) / (2 * core)) / turning,
      Math.min(angleFor(TWO_TURNS / 2), WIDEST_ANGLE) / supply,
      WIDEST_ANGLE / core,
    );
  }
}

/** The root mean square of the positions' errors, weighted by circulation, over the radius of a vortex that holds it all. */
function relativeError(state: State, error: Float64Array): number | undefined {
  const { mesh, patches } = state;
  const [ofVertices, ofNodes] = state.split(error);
  let [squares, total, peak] = [0, 0, largestMagnitude(mesh.vorticity)];
  const areas = vertexAreas(mesh);
  for (let v = 0; v < areas.length; v++) {
    const circulation = areas[v] * Math.abs(mesh.vorticity[v]);
    squares += circulation * (ofVertices[2 * v] ** 2 + ofVertices[2 * v + 1] ** 2);
    total += circulation;
  }
  patches.loops.owner.forEach((contour, node) => {
    const { jump, area, points } = patches.contours[contour];
    const circulation = Math.abs(jump * area) / (points.length / 2);
    squares += circulation * (ofNodes[2 * node] ** 2 + ofNodes[2 * node + 1] ** 2);
    total += circulation;
    peak = Math.max(peak, Math.abs(jump));
  });
  return total > 0 ? Math.sqrt(squares / total / (total / (Math.PI * peak))) : undefined;
}

/** The root mean square of a forced field's errors over that of its values, for the field in which that is largest. */
function relativeValueError(unknowns: Unknowns, end: Float64Array, error: Float64Array): number {
  const [before, after, errors] = [unknowns.first, end, error].map((array) => unknowns.normsIn(array));
  return Math.max(...errors.map((norm, i) => norm / Math.max(before[i], after[i]) || 0));
}
