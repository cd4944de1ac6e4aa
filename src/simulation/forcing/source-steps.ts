// The steps that follow a source's own changes in time, so that the integrator's error estimate sees them.
import type { Domain } from '../../domain/domain.js';
import { boundsOf } from '../../geometry/bounds.js';
import { gridPoints } from '../../geometry/grid.js';
import { pointsAt } from '../../mesh/mesh.js';
import { concatenate } from '../../numerics/arrays.js';
import { rounded } from '../../numerics/checks.js';
import { SignalSteps } from '../../numerics/signal-steps.js';
import type { SourceTerm } from '../../terms/term.js';
import type { Operator, Step } from '../operators/operator.js';
import type { State } from '../state.js';

/** A source is watched at about this many vertices, and on a lattice of this side, at this many times in a step. */
const [VERTICES, SIDE, PROBES] = [100, 12, 12];
/** A sine leaves its chord by this fraction in 1.6 radians. The error estimate asks for shorter steps than that, once it can see. */
const LARGEST_BEND = 0.3;
/** The first step is this fraction of what all else allows. An error of first order in it is then negligible. */
const FIRST_STEP = 0.02;

/** The mean magnitude of some values. In the mean, the sharp edge of a moving source is no jump when it passes one point. */
const meanMagnitude = (values: number[]): number =>
  values.reduce((sum, value) => sum + Math.abs(value), 0) / values.length;

const peakKeyOf = ({ name }: SourceTerm): string => `peak:${name}`;

export class SourceSteps implements Operator {
  constructor(
    private readonly sources: readonly SourceTerm[],
    private readonly domain: Domain,
  ) {}

  /** Until a source has made something, no other effect can tell what step it needs. So the steps start short, and at most double the time. */
  shortenedStep(state: State, longest: number): number {
    const { time, stored } = state;
    return this.sources.reduce(
      (dt, source) =>
        this.stepsOf(source, state).partOf({ time, dt }, stored[peakKeyOf(source)] ?? 0, LARGEST_BEND),
      time > 0 ? Math.min(longest, time) : FIRST_STEP * longest,
    );
  }

  /** Each source's peak so far is the scale of its changes, so that its fading tail asks for no steps. */
  refine(state: State, step: Step): State {
    const peaks = this.sources.map((source) => {
      const last = state.stored[peakKeyOf(source)] ?? 0;
      if (!step.isChosen && last > 0 && this.stepsOf(source, state).bendOver(step, last) > 2 * LARGEST_BEND)
        step.warn(
          'termStep',
          `${source.name} changes too fast for the step of ${rounded(step.dt)} from time ${rounded(step.time)}. Use a shorter dt, or leave it to the accuracy.`,
        );
      return [
        peakKeyOf(source),
        Math.max(last, meanMagnitude(this.signalOf(source, state)(step.time + step.dt / 2))),
      ];
    });
    return state.with({ stored: Object.fromEntries(peaks) });
  }

  private stepsOf(source: SourceTerm, state: State): SignalSteps {
    return new SignalSteps(source.name, this.signalOf(source, state), meanMagnitude, PROBES);
  }

  private signalOf(source: SourceTerm, { mesh }: State): (time: number) => number[] {
    const { periodicity } = this.domain;
    const bounds = source.bounds ?? periodicity?.cell(boundsOf(mesh.points)) ?? boundsOf(mesh.points);
    const stride = Math.ceil(mesh.count / VERTICES);
    const some = pointsAt(
      mesh.points,
      [...mesh.vorticity.keys()].filter((v) => v % stride === 0),
    );
    const points = concatenate([some, gridPoints({ bounds, columns: SIDE, rows: SIDE })]);
    return (time) => {
      const sample = source.at(time);
      return Array.from({ length: points.length / 2 }, (_, i) => sample(points[2 * i], points[2 * i + 1]));
    };
  }
}
