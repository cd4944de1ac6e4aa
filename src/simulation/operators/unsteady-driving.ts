// What a stream, a wall's speed or a wall's motion that changes with time asks of the steps, and the work that such a stream does.
import { Boundary } from '../../bodies/geometry/boundary.js';
import { isSpanning } from '../../bodies/geometry/checked-wall.js';
import type { Domain, Sources } from '../../domain/domain.js';
import type { Vector } from '../../geometry/placement.js';
import { rounded } from '../../numerics/checks.js';
import { SignalSteps } from '../../numerics/signal-steps.js';
import { euclidean, largest, type SignalScales } from '../../numerics/signal.js';
import { impulseWithSheets } from '../balances/integrals.js';
import { speedFractionOf } from '../no-slip/speed-watch.js';
import type { WallResolution } from '../no-slip/wall-resolution.js';
import type { State } from '../state.js';
import type { MovedStep, Operator, Step } from './operator.js';

/** These many probes find a gust of a hundredth of a step. A wall's cost a call for each node, and its steps are short anyway. */
const [STREAM_PROBES, WALL_PROBES] = [64, 4];
/** A path's velocity takes some ten calls, and a gust that they miss still shows in its pose. */
const PATH_PROBES = 16;
/** A sine leaves its chord by this fraction in a step of 0.9 radians, where the midpoint rule errs by 3%. */
const LARGEST_BEND = 0.1;

/** ∂E/∂U. One wall that spans a period takes the circulation ∓U·period, and a channel's work is that of its fixed flux. */
function energySlopeOf(sources: Sources, domain: Domain): Vector {
  const boundary = domain.region.boundary as Boundary;
  if (boundary.isChannel) return [0, 0];
  const impulse = impulseWithSheets(sources, domain, [0, 0]);
  const wall = boundary.walls.findIndex(isSpanning);
  if (wall < 0) return impulse;
  const [psi] = domain.streamFunction(sources, boundary.sides.pointAt(boundary.nodesOf(wall)[0], 0.5));
  return [impulse[0] / 2 + boundary.signOf(wall) * boundary.period * psi, 0];
}

export class UnsteadyDriving implements Operator {
  private readonly signals: SignalSteps[];
  private readonly scales: SignalScales[];

  constructor(
    private readonly domain: Domain,
    private readonly accuracy = 0,
    private readonly resolution?: WallResolution,
  ) {
    const { boundary } = domain.region;
    this.signals = [new SignalSteps('freestream', domain.stream.at, euclidean, STREAM_PROBES)];
    if (boundary?.walls.some(({ speedInTime }) => speedInTime))
      this.signals.push(
        new SignalSteps("A wall's speedInTime", (time) => boundary.speedsAt(time), largest, WALL_PROBES),
      );
    this.scales = [domain.stream];
    boundary?.walls.forEach(({ mobility }, wall) => {
      const path = mobility?.path;
      if (!path) return;
      const velocityAt = (time: number): number[] => path.asLengths(path.at(time).velocity);
      this.signals.push(
        new SignalSteps(`The velocity of walls[${wall}].motion`, velocityAt, euclidean, PATH_PROBES),
      );
      this.scales.push(path.scales);
    });
  }

  /** A core turns at half its vorticity. */
  fastestRate(): number {
    return 2 * Math.max(...this.scales.map(({ frequency }) => frequency));
  }

  /** Strang splitting and the midpoint rule err by about the distance of a signal from its chord. */
  shortenedStep(state: State, longest: number): number {
    const [{ time }, speed] = [state, this.speedIn(state)];
    return this.signals.reduce((dt, signal) => signal.partOf({ time, dt }, speed, this.accuracy), longest);
  }

  refine(state: State, step: Step): State {
    const tooFast =
      !step.isChosen &&
      this.signals.find((signal) => signal.bendOver(step, this.speedIn(state)) > LARGEST_BEND);
    if (tooFast)
      step.warn(
        'unsteadyStep',
        `${tooFast.name} changes too fast for the step of ${rounded(step.dt)} from time ${rounded(step.time)}. Use a shorter dt, or leave it to the accuracy.`,
      );
    return state;
  }

  /** The energy changes with the stream U by I·dU, where I is the impulse, if no wall spans a period. */
  afterMotion(end: State, { start }: MovedStep): State {
    const { domain } = this;
    const [before, after] = [start, end].map(({ time }) => domain.stream.at(time));
    if (!domain.region.boundary || before.every((component, k) => component === after[k])) return end;
    const [first, last] = [start, end].map(({ sources }) => energySlopeOf(sources, domain));
    const work = [0, 1].reduce((sum, k) => sum + ((after[k] - before[k]) * (first[k] + last[k])) / 2, 0);
    return end.with({ budget: { energy: end.budget.energy + work } });
  }

  private speedIn(state: State): number {
    return this.resolution
      ? speedFractionOf(state) * this.resolution.speed
      : Math.max(...this.scales.map(({ speed }) => speed));
  }
}
