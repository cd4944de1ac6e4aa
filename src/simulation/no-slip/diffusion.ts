import { rounded } from '../../numerics/checks.js';
import type { MovedStep, Operator, Step, Warn } from '../operators/operator.js';
import { convectiveTimeOf } from '../setup/flow-scales.js';
import type { State } from '../state.js';
import type { WallFlux } from './wall-flux.js';
import type { WallResolution } from './wall-resolution.js';

/** Release time = RELEASE_TIME·(first row)²/ν. A layer that has diffused for less is too thin for the mesh. */
const RELEASE_TIME = 0.7;
/** Walls whose release times are within this factor of the shortest are released together. */
const ALIKE = 3;
/** Step = √accuracy·min(LONGEST_STEP·ℓ/U, FIRST_STEP·ℓ/U + STEP_GROWTH·age). A young layer changes fastest, and so gets the shortest. */
const [FIRST_STEP, LONGEST_STEP, STEP_GROWTH] = [0.4, 2.5, 0.5];

/** The fastest rate is this many times U/ℓ, which makes a fixed step about the mean of the steps that follow the flow. */
const SAFETY_FACTOR = 12;
/** A looser accuracy gives no longer steps: the flux would lag too far behind the flow. */
const LOOSEST = 0.01;
/** A step of more than this many times ℓ/U earns a warning, since the wall's flux lags a step behind. */
const TOO_LONG = 0.35;

/**
 * Diffusion with the flux from no-slip walls, by the same Strang splitting as without them.
 *
 * The sheet of an impulsive start is released at once, over the shortest time that the mesh resolves. If the first steps
 * are shorter than that, the diffusion waits for the motion to catch up.
 */
export class NoSlipDiffusion implements Operator {
  /** How far the motion is ahead of the diffusion, the length of the last step, and the time since the start. */
  readonly stores: Record<string, number>;
  /** The release time of each wall, and then that of the walls that are released together. */
  private readonly releaseTimes: number[];
  private readonly releaseTime: number;
  private readonly convectiveTime: number;

  constructor(
    private readonly flux: WallFlux,
    { firstRows, length, speed }: WallResolution,
    viscosity: number,
  ) {
    this.stores = { pendingHalfStep: 0, lastStep: 0, layerAge: 0, ...flux.stores };
    this.releaseTimes = firstRows.map((height) => (RELEASE_TIME * height ** 2) / viscosity);
    const shortest = Math.min(...this.releaseTimes.filter(Boolean));
    this.releaseTime = Math.max(...this.releaseTimes.filter((time) => time <= ALIKE * shortest));
    this.convectiveTime = convectiveTimeOf({ length, speed }, viscosity);
  }

  start(state: State): State {
    return state.with({ onWalls: this.flux.onWalls });
  }

  fastestRate(): number {
    return SAFETY_FACTOR / this.convectiveTime;
  }

  /** The splitting errs as the square of the step, and most while a new boundary layer is still thin. */
  longestStep({ stored }: State, accuracy: number): number {
    const { convectiveTime } = this;
    return (
      Math.sqrt(Math.min(accuracy, LOOSEST)) *
      Math.min(LONGEST_STEP * convectiveTime, FIRST_STEP * convectiveTime + STEP_GROWTH * stored.layerAge)
    );
  }

  beforeMotion(start: State, { dt, warn }: Step): State {
    this.checkStep(dt, warn);
    const { flux, releaseTime } = this;
    const { pendingHalfStep, lastStep, layerAge } = start.stored;
    let [state, left] = [flux.measured(start, lastStep), pendingHalfStep + dt / 2];
    if (lastStep === 0) {
      // What is released evenly over a time is then half as old. Layers from before a restart age by all of it.
      state = flux.released(this.withCoarseWallsReleased(state), releaseTime);
      left -= start.stored.hasOldLayers ? releaseTime : releaseTime / 2;
      for (let substep = releaseTime; 2 * substep < left; left -= substep, substep *= 2)
        state = flux.diffused(state, substep, 0);
    }
    if (left > 0) state = flux.diffused(state, left, dt / 2);
    return state.with({
      stored: {
        pendingHalfStep: dt / 2 + Math.min(0, left),
        lastStep: dt,
        layerAge: layerAge + dt,
        hasWaited: Number(lastStep > 0 && left <= 0),
      },
    });
  }

  afterMotion(state: State, step: MovedStep): State {
    return this.flux.viscous.withSourceRate(state, step);
  }

  complete(state: State): State {
    const { pendingHalfStep, lastStep } = state.stored;
    if (pendingHalfStep <= 0) return state;
    return this.flux.diffused(this.flux.measured(state, lastStep), pendingHalfStep, 0);
  }

  /**
   * At an edge ω is singular, and its last panel can carry most of the viscous force, so the pressure cannot be had from
   * the nodal values. It is measured instead, over the diffusion that the next step would take, whose middle is now.
   */
  forPressure(state: State): State['onWalls'] {
    const { pendingHalfStep, lastStep } = state.stored;
    if (this.flux.edges.length === 0 || pendingHalfStep <= 0) return {};
    const measured = this.flux.measured(state, lastStep);
    const lead = measured.stored.recentStep / 2;
    return { viscousSheetRate: this.flux.sheetRateOver(measured, pendingHalfStep + lead, lead) };
  }

  /** A much larger wall needs longer, which the smaller ones cannot wait for. So its layer gets a head start. */
  private withCoarseWallsReleased(start: State): State {
    const { flux, releaseTimes, releaseTime } = this;
    const times = [...new Set(releaseTimes)].filter((time) => time > releaseTime).sort((a, b) => b - a);
    return times.reduce((state, time) => {
      const isDue = releaseTimes.map((own, wall) => own === time && flux.slipsOn(start, wall));
      return isDue.includes(true) ? flux.released(state, time, isDue) : state;
    }, start);
  }

  private checkStep(dt: number, warn: Warn): void {
    if (dt <= TOO_LONG * this.convectiveTime) return;
    warn(
      'noSlipStep',
      `The time step of ${rounded(dt)} is too long for the boundary layers to follow. Use a dt of at most ${Number((this.convectiveTime / 10).toPrecision(2))}, or leave it to the accuracy.`,
    );
  }
}
