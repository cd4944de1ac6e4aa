// A wall's `motion`: the user's pose at each time, and the velocity, acceleration and scales that follow from it.
import { checkFinite, checkOptions, rounded, show } from '../../numerics/checks.js';
import { oneSidedDerivatives } from '../../numerics/one-sided-derivatives.js';
import { euclidean, less, sampleTimes, scalesInTime, type SignalScales } from '../../numerics/signal.js';
import { failureOf, unlessFailing } from '../../numerics/user-function.js';
import type { Wall } from '../geometry/wall.js';
import { DEGREES, plus, rigidOf, type Rigid, type RigidState } from './rigid.js';

/** A speed that still grows by this factor in the second half of the look ahead has no bound, as a polynomial's has none. */
const UNBOUNDED_GROWTH = 1.2;
/** Such a path is judged by this fraction of the look ahead, which is three radii of its way, with this factor to spare. */
const [EARLY_PART, TO_SPARE] = [0.1, 1.5];
/** A pose jumps if its velocity fails to explain this fraction of the path's size, however short the time. Single precision would. */
const LEAST_JUMP = 1e-8;
/** An instant is this fraction of the path's time scale. A velocity that changes in it by the second fraction of the speed has jumped. */
const [INSTANT, NOTABLE_JUMP] = [1e-6, 1e-4];
/** These halve any interval down to rounding. */
const BISECTIONS = 60;

export interface PathPoint extends RigidState {
  acceleration: Rigid;
}

/** The scales of the velocity, in which turning counts as the speed of the wall's farthest point. */
export interface PathScales extends SignalScales {
  mean: number[];
}

export class Path {
  /** The last time before it first moves. */
  readonly start: number;
  /** How far it soon goes, up to the wall's radius, and in what time. */
  private readonly firstScales: { amplitude: number; time: number };
  private knownScales?: PathScales;
  private last?: { time: number; point: PathPoint };

  /**
   * @param name The wall's, for messages.
   * @param size The wall's radius, and the distance of its farthest point from the pivot.
   */
  constructor(
    private readonly name: string,
    private readonly motion: NonNullable<Wall['motion']>,
    private readonly isFree: readonly boolean[],
    private readonly size: { radius: number; reach: number },
  ) {
    this.start = this.startOfMotion();
    this.firstScales = this.scalesOfChords();
  }

  /** The degrees that it leaves out are 0. */
  positionAt(time: number): Rigid {
    const subject = (): string => `${this.name}.motion at time ${time}`;
    let pose: ReturnType<NonNullable<Wall['motion']>>;
    try {
      pose = this.motion(time);
    } catch (cause) {
      throw failureOf(subject(), cause);
    }
    const isPlain = typeof pose === 'object' && pose !== null && !('length' in pose) && !('then' in pose);
    if (!isPlain)
      throw new TypeError(
        `${subject()} must return an object such as { x, y, angle }, but gave ${pose instanceof Promise ? 'a promise' : show(pose)}.`,
      );
    if (Object.keys(pose).some((key) => key !== 'x' && key !== 'y' && key !== 'angle'))
      checkOptions(`The result of ${subject()}`, pose, DEGREES);
    return rigidOf((degree) => {
      const value = pose[DEGREES[degree]];
      if (value === undefined) return 0;
      if (this.isFree[degree])
        throw new RangeError(
          `${this.name} has its ${DEGREES[degree]} both driven by motion, at time ${time}, and free. Remove it from one of them.`,
        );
      return Number.isFinite(value) ? value : checkFinite(`The ${DEGREES[degree]} of ${subject()}`, value);
    });
  }

  /** The pose and its rates at a time. At a kink, the velocity and the acceleration are those before it. */
  at(time: number): PathPoint {
    if (this.last?.time === time) return this.last.point;
    const found = oneSidedDerivatives(this.lengthsAt, time, this.firstScales);
    if (!found) {
      // The pose may be missing just after this time, which is the better message.
      this.positionAt(time + Number.EPSILON * (time + this.firstScales.time));
      throw new RangeError(
        `${this.name}.motion jumps at time ${time}, or has no finite velocity there. The pose must be continuous, and smooth between its kinks. Rounded or single-precision values are not.`,
      );
    }
    const [velocity, acceleration] = [found.first, found.second].map(([x, y, arc]): Rigid => [
      x,
      y,
      arc / this.size.reach,
    ]);
    this.last = { time, point: { position: this.positionAt(time), velocity, acceleration } };
    return this.last.point;
  }

  /**
   * The displacements from a time on. At a kink they keep the velocity from before it for an instant, so that a flow which starts
   * then still feels the jump.
   */
  continuedFrom(time: number): (later: number) => Rigid {
    const { position, velocity } = this.at(time);
    const instant = INSTANT * this.firstScales.time;
    const jump =
      unlessFailing(() => euclidean(this.asLengths(plus(this.at(time + instant).velocity, velocity, -1)))) ??
      0;
    const delay = jump > NOTABLE_JUMP * this.scales.speed ? instant : 0;
    return (later) =>
      plus(
        plus(this.positionAt(time + Math.max(0, later - delay)), position, -1),
        velocity,
        Math.min(later, delay),
      );
  }

  /** The three degrees as lengths: the angle becomes the arc of the wall's farthest point. */
  asLengths([x, y, angle]: Rigid): number[] {
    return [x, y, angle * this.size.reach];
  }

  get scales(): PathScales {
    if (this.knownScales) return this.knownScales;
    const over = (part: number): PathScales =>
      scalesInTime(
        (time) => this.asLengths(this.at(this.start + time).velocity),
        euclidean,
        part * this.size.radius,
      );
    const whole = over(1);
    if (whole.speed <= UNBOUNDED_GROWTH * over(1 / 2).speed) return (this.knownScales = whole);
    const early = over(EARLY_PART);
    return (this.knownScales = { ...early, speed: Math.min(whole.speed, TO_SPARE * early.speed) });
  }

  /** Refuses a jump between two times. What the trapezoidal rule misses of a change falls with the interval, unless it has one. */
  checkContinuous(from: number, to: number): void {
    const sampleAt = (time: number): { time: number; position: number[]; velocity: number[] } => {
      const { position, velocity } = this.at(time);
      return { time, position: this.asLengths(position), velocity: this.asLengths(velocity) };
    };
    let [low, high] = [from, to].map(sampleAt);
    const missed = (a: typeof low, b: typeof low): number =>
      euclidean(
        less(b.position, a.position).map(
          (change, k) => change - ((b.time - a.time) * (a.velocity[k] + b.velocity[k])) / 2,
        ),
      );
    const least = LEAST_JUMP * (this.firstScales.amplitude + 1e-4 * euclidean(high.position));
    for (let bisection = 0; bisection < BISECTIONS; bisection++) {
      if (missed(low, high) <= least) return;
      const middle = sampleAt((low.time + high.time) / 2);
      if (missed(low, middle) >= missed(middle, high)) high = middle;
      else low = middle;
    }
    const sizes = less(high.position, low.position).map(Math.abs);
    const degree = sizes.indexOf(Math.max(...sizes));
    const jump = this.positionAt(high.time)[degree] - this.positionAt(low.time)[degree];
    throw new RangeError(
      `${this.name}.motion jumps by ${rounded(jump)} in ${DEGREES[degree]} at time ${Number(high.time.toPrecision(9))}. A wall cannot jump: make the pose continuous, and not rounded. Its velocity may jump.`,
    );
  }

  private readonly lengthsAt = (time: number): number[] => this.asLengths(this.positionAt(time));

  private startOfMotion(): number {
    const first = this.lengthsAt(0);
    const hasMoved = (time: number): boolean =>
      unlessFailing(() => less(this.lengthsAt(time), first).some(Boolean)) ?? true;
    let [low, high] = [0, 0];
    for (high of sampleTimes()) {
      if (hasMoved(high)) break;
      low = high;
    }
    if (low === high) return 0;
    for (let bisection = 0; bisection < BISECTIONS && low > 0; bisection++) {
      const middle = (low + high) / 2;
      if (hasMoved(middle)) high = middle;
      else low = middle;
    }
    return low;
  }

  /** The time is that from a tenth of the amplitude to a half, which neither a slow start nor a long drift distorts. */
  private scalesOfChords(): Path['firstScales'] {
    const first = this.lengthsAt(this.start);
    const samples: { time: number; distance: number }[] = [];
    for (const time of sampleTimes()) {
      const distance = unlessFailing(() => euclidean(less(this.lengthsAt(this.start + time), first)));
      if (distance === undefined) break;
      samples.push({ time, distance });
      if (distance >= this.size.radius) break;
    }
    const amplitude = Math.min(this.size.radius, Math.max(0, ...samples.map(({ distance }) => distance)));
    const [early, late] = [0.1, 0.5].map(
      (part) => samples.find(({ distance }) => distance >= part * amplitude)?.time ?? 0,
    );
    return { amplitude: amplitude || this.size.radius, time: 2 * (late - early) || 1 };
  }
}
