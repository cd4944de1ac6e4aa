// The balance of momentum for bodies in the open plane. With I the impulse of all vorticity, the walls' sheets included,
// Γ its circulation and (U, V) the stream, the force on the bodies is
//   F = −dI/dt + Γ·(V, −U) + the rate at which terms supply impulse.
// Where walls move, I is about a point that goes with them, the stream is relative to that, and I lacks the momentum of the fluid that they displace.
// The left side is what `forces()` gives, from the stresses on the walls, so the two sides are independent. The loads cost
// nearly a step, so they are sampled only as often as their integral needs.
import type { Boundary } from '../../bodies/geometry/boundary.js';
import { haveFreeDegrees, radiusOf } from '../../bodies/geometry/checked-wall.js';
import { isFixedOnWalls } from '../../bodies/geometry/fixed-values.js';
import { motionScalesOf } from '../../bodies/motion/motion-scales.js';
import type { Domain, Sources } from '../../domain/domain.js';
import type { Vector } from '../../geometry/placement.js';
import { areaMomentsOf } from '../../geometry/polygon.js';
import { meshMoments } from '../../mesh/cubics/moments.js';
import {
  interpolatedAt,
  startedAt,
  totalOf,
  withSample,
  type Sample,
  type SampledIntegral,
} from '../../numerics/sampled-integral.js';
import { SignalSteps } from '../../numerics/signal-steps.js';
import { euclidean } from '../../numerics/signal.js';
import { unlessFailing } from '../../numerics/user-function.js';
import type { Term } from '../../terms/term.js';
import { termsOf } from '../forcing/terms.js';
import { convectionOf } from '../no-slip/driven-scales.js';
import { FarWake } from '../no-slip/far-wake.js';
import { farWakeImpulse } from '../no-slip/wake-impulse.js';
import type { WallResolution } from '../no-slip/wall-resolution.js';
import { convectiveTimeOf } from '../setup/flow-scales.js';
import type { Settings } from '../setup/settings.js';
import type { State } from '../state.js';
import { Motion } from '../stepping/motion.js';
import { AddedMass } from './added-mass.js';
import type { Baseline } from './balances.js';
import { sheetRateOf, type Supply } from './budget-rates.js';
import type { ForceHistory } from './budget.js';
import { totalForceOf } from './force-supply.js';
import {
  centroidOf,
  impulseWithSheets,
  lessDisplaced,
  middleOfWalls,
  momentsWithWallFlux,
  potentialImpulseOf,
} from './integrals.js';

/** The force of an impulsive start goes as 1/√t. The balance counts from this many times ℓ/U after it. */
const SINGULAR_START = 0.5;
/** The first interval after such a start is this fraction of its age, which integrates 1/√t within a thousandth. */
const FIRST_INTERVAL = 0.4;
/** An interval is at most this many times as long as the last, and at least the inverse. */
const GROWTH = 1.5;
/**
 * A passing vortex must not fall between two samples. It takes some ten steps to pass a slip wall. Boundary layers make the
 * steps much shorter, so with no-slip walls the time ℓ/U is the other limit.
 */
const [MOST_STEPS, MOST_NO_SLIP_STEPS, LONGEST_INTERVAL] = [5, 24, 2];
/** If a sample is this many limits off the parabola through the last three, the cubics err by about a tenth of the limit. */
const SURPRISE = 10;
/** A sine leaves its chord by this fraction over two of twelve intervals in its period. So many probes test that. */
const [PATH_BEND, PATH_PROBES] = [0.14, 8];
/** A force that is below this many times U²·radius, as in a potential flow, is measured against that. */
const LEAST_FORCE = 0.1;
/** A free no-slip body may give way and feel little, while the errors of its layers stay. Held in place it would feel about this many times U²·radius. */
const HELD_FORCE = 1;

export class ForceBalance {
  private readonly wake?: FarWake;
  private readonly terms: Term[];
  private readonly addedMass: AddedMass;
  /** The time that a singular start takes. */
  private readonly settling: number;
  private readonly longest: ForceHistory['due'];
  private readonly leastForce: number;
  /** The impulse of the first vortices drifts whatever the force is. So the balance has at least the scale of their law. */
  private readonly ofFirstVortices: number;

  /** Whether the law holds in a domain. */
  static appliesTo({ region: { boundary } }: Domain): boolean {
    return boundary !== undefined && !boundary.hasContainer && boundary.period === 0;
  }

  constructor(
    private readonly domain: Domain,
    private readonly settings: Settings,
    private readonly baseline: Baseline,
    private readonly limit: number,
    noSlip?: WallResolution,
  ) {
    const { walls, freestream, viscosity } = settings;
    this.terms = termsOf(settings);
    this.addedMass = new AddedMass(domain, settings);
    this.wake = noSlip && FarWake.of(settings, noSlip);
    const convectiveTime = noSlip ? convectiveTimeOf(noSlip, viscosity) : 0;
    const convection = convectionOf(settings);
    // A heated slip wall starts a layer too.
    const ofHeating =
      !noSlip && convection?.speed && isFixedOnWalls(walls, convection.scalar.name)
        ? convection.height / 2 / convection.speed
        : 0;
    this.settling = SINGULAR_START * (convectiveTime + ofHeating);
    this.longest = noSlip
      ? { time: LONGEST_INTERVAL * convectiveTime, steps: MOST_NO_SLIP_STEPS }
      : { time: Infinity, steps: MOST_STEPS };
    const scales = walls.map((wall) => {
      const radius = radiusOf(wall);
      const swirl = Math.abs(wall.circulation) / (2 * Math.PI * radius);
      return (
        Math.max(
          freestream.speed,
          motionScalesOf(wall, settings, freestream).speed,
          swirl,
          noSlip?.speed ?? 0,
        ) **
          2 *
        radius
      );
    });
    this.leastForce = (noSlip && haveFreeDegrees(walls) ? HELD_FORCE : LEAST_FORCE) * Math.max(...scales);
    const { circulation, secondMoment } = baseline.integrals.absolute;
    this.ofFirstVortices = Math.sqrt(circulation) * Math.sqrt(secondMoment);
  }

  /** The state at the end of a step, with the largest spin so far. The vorticity that a spin has shed outlasts it, and its impulse drifts. */
  withSpin(state: State, previous: State): State {
    const spin = Math.max(state.budget.spin ?? this.spinOf(previous), this.spinOf(state));
    return spin > (state.budget.spin ?? 0) ? state.with({ budget: { spin } }) : state;
  }

  /** Whether a step of `dt`, which has led to this state and count, is to end with a sample. */
  isDue(state: State, steps: number, dt: number): boolean {
    const { time } = state;
    const { forceHistory } = state.budget;
    if (!forceHistory) return time >= this.startOf(state) + this.settling;
    return time + dt / 2 >= forceHistory.due.time || steps >= forceHistory.due.steps;
  }

  /**
   * The fraction by which the law is missed up to a state; 0 until the balance counts.
   * @param stressed Gives the state as the loads see it, which may cost a diffusion.
   */
  mismatchOf(state: State, stressed: () => State): number {
    const { forceHistory } = state.budget;
    if (!forceHistory) return 0;
    return forceHistory.forces.samples.at(-1)?.time === state.time
      ? forceHistory.mismatch
      : this.sampled(stressed(), 0).mismatch;
  }

  /** The history with the force of a state as the loads see it. */
  sampled(state: State, steps: number): ForceHistory {
    const { time } = state;
    const { forceHistory: old, spin = 0 } = state.budget;
    const { impulse, circulation, values } = this.measured(state);
    const sample = { time, values };
    const dueAfter = (interval: number): ForceHistory['due'] => ({
      time: time + this.partWithSmoothPaths(time, Math.min(interval, this.longest.time), values[2]),
      steps: steps + this.longest.steps,
    });
    if (!old) {
      const first = { time, impulse, circulation };
      const due = dueAfter(FIRST_INTERVAL * (time - this.startOf(state)));
      return { forces: startedAt(sample), first, due, mismatch: 0 };
    }

    const forces = withSample(old.forces, sample);
    const [alongX, alongY, size] = totalOf(forces);
    const first = this.rebased(old.first, circulation, state);
    const missed = Math.hypot(alongX + impulse[0] - first.impulse[0], alongY + impulse[1] - first.impulse[1]);
    // In less time than the start took, the impulse's change is mostly the noise of single steps.
    const shortfall = Math.max(0, this.settling - (time - first.time));
    const scale = Math.max(
      size + shortfall * sample.values[2],
      this.leastForce * (time - first.time + shortfall),
      this.ofFirstVortices,
      spin,
    );
    const due = dueAfter(this.nextInterval(old.forces, sample, scale));
    return { forces, first, due, mismatch: scale > 0 ? missed / scale : 0 };
  }

  /**
   * The first impulse, with that of any circulation that the mesh has lost or gained since the last sample. Such an error
   * is no force, however far from the bodies it was made, and it is taken to lie at the centroid of |ω|. A wake's circulation comes and goes.
   */
  private rebased(
    first: ForceHistory['first'],
    circulation: number,
    { sources }: State,
  ): ForceHistory['first'] {
    if (this.wake) return first;
    const { origin } = middleOfWalls(this.domain, sources.poses);
    const [x, y] = centroidOf(sources).map((coordinate, k) => coordinate - origin[k]);
    const gained = circulation - first.circulation;
    return { ...first, circulation, impulse: [first.impulse[0] + gained * y, first.impulse[1] - gained * x] };
  }

  /** The largest product of a no-slip body's radius and the circulation with which it slides and turns. A turning body has 2Ω × its area. */
  private spinOf({ time, poses }: State): number {
    const boundary = this.domain.region.boundary as Boundary;
    const sliding = boundary.integrals(boundary.speedsAt(time).map(Math.abs));
    return Math.max(
      ...this.settings.walls.map((wall, i) => {
        if (!wall.noSlip) return 0;
        const turning = 2 * areaMomentsOf(wall.points, [0, 0]).area * (poses[i]?.velocity[2] ?? 0);
        return (sliding[i] + Math.abs(turning)) * radiusOf(wall);
      }),
    );
  }

  /** The time of the last singular start: the balances' own, or an abrupt change of the stream or of a wall's speed. */
  private startOf({ stored }: State): number {
    return Math.max(this.baseline.time, stored.lastAbruptChange ?? 0);
  }

  /** The part of an interval over which, and over the next, each driven wall's acceleration stays near its chord. The other loads follow that. */
  private partWithSmoothPaths(time: number, interval: number, force: number): number {
    return this.settings.walls.reduce((dt, wall) => {
      const path = wall.mobility?.path;
      if (!path) return dt;
      const accelerationAt = (at: number): number[] => path.asLengths(path.at(at).acceleration);
      const scale = Math.max(force, this.leastForce) / (Math.PI * radiusOf(wall) ** 2);
      const steps = new SignalSteps('', accelerationAt, euclidean, PATH_PROBES);
      return unlessFailing(() => steps.partOf({ time, dt: 2 * dt }, scale, PATH_BEND) / 2) ?? dt;
    }, interval);
  }

  private nextInterval(
    { samples }: SampledIntegral,
    { time, values: [x, y, size] }: Sample,
    total: number,
  ): number {
    const interval = time - samples[samples.length - 1].time;
    if (samples.length < 3) return GROWTH * interval;
    const [expectedX, expectedY] = interpolatedAt(samples.slice(-3), time);
    // The errors of an oscillating force cancel within some ten intervals, so those may share the whole balance's scale.
    const scale = Math.max(size, this.leastForce, total / (10 * interval));
    const factor = Math.cbrt((SURPRISE * this.limit * scale) / Math.hypot(x - expectedX, y - expectedY));
    return interval * Math.max(1 / GROWTH, Math.min(GROWTH, factor || GROWTH));
  }

  private measured(state: State): { impulse: Vector; circulation: number; values: number[] } {
    const { domain, settings, wake } = this;
    const { poses } = state;
    const boundary = domain.region.at(poses).boundary as Boundary;
    const { origin, drift } = middleOfWalls(domain, poses);
    const { viscosity, freestream, drag } = settings;
    const stream = freestream.at(state.time);
    const { impulse, circulation } = this.momentsOf(state.sources, origin);
    const values = [-circulation * (stream[1] - drift[1]), circulation * (stream[0] - drift[0]), 0];
    const add = (sum: number[], factor: number, part: number[]): void =>
      part.forEach((value, k) => (sum[k] += factor * value));
    const ofAddedMass = this.addedMass.at(state.time, poses);
    add(impulse, -1, ofAddedMass.impulse.slice(0, 2));
    add(values, 1, ofAddedMass.rate.slice(0, 2));
    // A drag acts on the potential flow too, which is no part of a supply.
    if (drag > 0) add(values, drag, potentialImpulseOf(domain, poses, stream));
    const farOf = (sources: Sources): ReturnType<typeof farWakeImpulse> | undefined =>
      wake && farWakeImpulse(wake, sources, { domain, viscosity });
    const far = farOf(state.sources);
    add(impulse, -1, far?.impulse ?? []);
    add(values, 1, far?.rate ?? []);
    const [forces, others] = [true, false].map((isForce) =>
      this.terms.filter(({ isBodyForce = false }) => isBodyForce === isForce),
    );
    const supplyOf = (terms: Term[]): Supply | undefined =>
      new Motion(state, domain, terms, { fluid: settings }).firstSupply();
    const ofForces = wake && supplyOf(forces);
    if (ofForces) add(values, 1, farOf({ ...state.sources, mesh: ofForces.mesh })?.impulse ?? []);
    const supplied = totalForceOf(state, boundary, settings);
    const supply = supplyOf(others);
    if (supply) {
      add(supplied, 1, meshMoments(supply.mesh, origin).impulse);
      add(supplied, 1, boundary.impulseOf(sheetRateOf(supply, state, domain), origin));
      add(values, 1, farOf({ ...state.sources, mesh: supply.mesh })?.impulse ?? []);
      // The part of that sheet which a body force makes is in the loads.
      const { forcedSheetRate } = state.onWalls;
      if (forcedSheetRate) add(values, 1, boundary.impulseOf(forcedSheetRate, origin));
    }
    for (const { force } of domain.loads(state, settings, origin))
      [...force, Math.hypot(...force)].forEach((part, k) => (values[k] += part));
    add(values, -1, supplied);
    // The impulse that terms supply errs whatever the force is, as that of the first vortices does.
    values[2] = Math.max(values[2], Math.hypot(...supplied));
    return { impulse, circulation: circulation - (state.budget.supplied?.circulation ?? 0), values };
  }

  /** The impulse and the circulation of the vorticity and the walls' sheets together. */
  private momentsOf(sources: Sources, origin: Vector): { impulse: Vector; circulation: number } {
    const { circulation } = momentsWithWallFlux(sources, origin);
    const ofBodies = this.settings.walls.reduce((sum, wall) => sum + wall.circulation, 0);
    const impulse = lessDisplaced(
      impulseWithSheets(sources, this.domain, origin),
      this.domain,
      sources.poses,
    );
    return { impulse, circulation: circulation + ofBodies };
  }
}
