// No slip, by Lighthill's flux (Russo & Strain 1994, §8.3): the wall gives the fluid the vorticity that cancels its slip.
//
// The motion makes slip at a rate g, and diffusion at a rate e. To cancel all slip before each motion would be of first
// order. In Strang splitting the flux belongs to the diffusion, which is half a step ahead, so it leaves −g·dt/2, and
// the slip passes through zero in the middle of the motion. Each step measures both rates for the next.
import type { Boundary } from '../../bodies/geometry/boundary.js';
import { rigidPartsOf } from '../../bodies/geometry/rigid-parts.js';
import { firstRowBeside } from '../../bodies/meshing/inflation.js';
import type { WalledPlane } from '../../domain/walled-plane.js';
import { NO_MESH } from '../../mesh/mesh.js';
import { largestMagnitude } from '../../numerics/arrays.js';
import { rounded } from '../../numerics/checks.js';
import type { FreeNoSlipWalls } from '../moving/free-no-slip-walls.js';
import { withWorkBooked } from '../moving/wall-work.js';
import { unbookedCirculationOf, withThroughFlow } from '../operators/fixed-flux.js';
import { changeOf, type ViscousStep } from '../operators/viscous-step.js';
import type { State } from '../state.js';
import { FluxGain } from './flux-gain.js';
import { speedFractionOf } from './speed-watch.js';
import type { WallResolution } from './wall-resolution.js';

/** One or two are the rule. What more would leave, the next steps take up through the rates. */
const MOST_ITERATIONS = 4;

/** The slip that may be left, in tolerances. The loads hang on that at edges and in gaps, which a wall's mean hardly shows. */
const USUAL_SLIP = { mean: 1, atOneNode: 15 };

/** The friction of the slip that is left is only estimated, and it sets the velocity of a very light wall. So there less is left. */
const SLIP_OF_LIGHT_WALLS = { mean: 0.15, atOneNode: 0.45 };

/** The limiter makes the response a little nonlinear, so an extrapolation is trusted only this many times past its data. */
const MAX_EXTRAPOLATION = 2;

/**
 * A node's slip is cancelled over at least this many times (first row)²/ν, with the row at its greatest height. Vorticity that is released faster lies in a spike within
 * the first row, whose reconstruction has up to four times its circulation, and the iteration would diverge.
 */
const RESPONSE_TIME = 0.1;

/**
 * However short the steps, the rates are averaged over this many times ν/U², or over the longest response time if that is less.
 * Over less, the sums' own errors would rule them, and the pressure at edges. The steps that edges ask for are seldom shorter.
 */
const SHORTEST_SPAN = 0.05;

/** Slip that is left at this many times the flow's speed has come from an iteration that diverges. The steps would shrink without end. One node may have the second factor more. */
const [DIVERGED, DIVERGED_AT_ONE_NODE] = [30, 3];

/** By how much a flux has missed the target, and the flux that should make that good. */
interface Iterate {
  residual: Float64Array;
  corrected: Float64Array;
}

interface Solution {
  after: State;
  /** What each unit of length has released, and what has gone into each node. */
  flux: Float64Array;
  wallFlux: Float64Array;
}

/**
 * By how much the rate of a flux grows while it is released, times that time, on the line through its mean and the last one's.
 * With a rate that is constant in each step, the wall's vorticity would err as dt^(3/2).
 */
function riseOf(flux: Float64Array, time: number, { stored, onWalls }: State): Float64Array | undefined {
  const { lastFluxTime: last } = stored;
  if (!last || !onWalls.lastFlux) return undefined;
  return flux.map(
    (value, i) => ((value / time - onWalls.lastFlux[i] / last) * 2 * time * time) / (time + last),
  );
}

export class WallFlux {
  /** The values at the wall nodes: the sheet that was last measured, and the rates g and e. */
  readonly onWalls: State['onWalls'];
  /** The longest recent step. What a much shorter one measures is mostly noise. */
  readonly stores: Record<string, number>;

  /** The corners of no-slip walls that jut into the fluid. */
  readonly edges: number[];
  private readonly boundary: Boundary;
  /** There is none if walls move past each other, since their gaps then change. */
  private readonly fixedGain?: FluxGain;
  private readonly responseTimes: Float64Array;
  private readonly shortestSpan: number;
  private readonly speed: number;

  /** @param tolerance For the mean slip along each wall. */
  constructor(
    readonly viscous: ViscousStep,
    private readonly domain: WalledPlane,
    private readonly tolerance: number,
    { firstRows, speed }: Pick<WallResolution, 'firstRows' | 'speed'>,
    private readonly free?: FreeNoSlipWalls,
  ) {
    const { boundary } = domain.region;
    [this.boundary, this.speed] = [boundary, speed];
    this.stores = { recentStep: 0, ...free?.stores };
    this.responseTimes = boundary.weights.map(
      (panel, node) =>
        (RESPONSE_TIME * firstRowBeside(panel, firstRows[boundary.loops.owner[node]]) ** 2) /
        viscous.viscosity,
    );
    this.shortestSpan = Math.min(
      (SHORTEST_SPAN * viscous.viscosity) / speed ** 2,
      largestMagnitude(this.responseTimes),
    );
    this.edges = boundary.noSlipEdges;
    if (rigidPartsOf(boundary).length === 1) this.fixedGain = new FluxGain(boundary);
    const zeros = new Float64Array(boundary.count);
    this.onWalls = { sheet: zeros, advectiveRate: zeros, diffusiveRate: zeros };
  }

  /** Measures the sheet that a motion of this length has left. */
  measured(moved: State, dt: number): State {
    const whole = this.domain.sheetOf(moved.sources);
    const state = withWorkBooked(moved, whole);
    const { sheet: before, advectiveRate } = state.onWalls;
    const sheet = this.boundary.spuriousPartOf(state.time, whole.strengths);
    if (dt === 0) return state.with({ onWalls: { sheet } });
    const recentStep = Math.max(dt, state.stored.recentStep / 2, this.shortestSpan);
    return state.with({
      stored: { recentStep },
      onWalls: {
        sheet,
        advectiveRate: advectiveRate.map((rate, i) => rate + (sheet[i] - before[i] - rate * dt) / recentStep),
      },
    });
  }

  slipsOn({ onWalls }: State, wall: number): boolean {
    return this.boundary.means(onWalls.sheet.map(Math.abs))[wall] > this.tolerance;
  }

  /**
   * Releases the sheet of an impulsive start, which tells nothing of the rates. Its dissipation is singular, and is booked as measured.
   * @param isDue Which walls release theirs. Default: all.
   */
  released(state: State, time: number, isDue?: readonly boolean[]): State {
    const noTrend = { lastFluxTime: 0 };
    const after = this.diffused(state.with({ stored: noTrend }), time, 0, isDue);
    const [first, second] = [state, after].map(({ sources }) => this.domain.invariants(sources).energy);
    return after.with({
      stored: noTrend,
      onWalls: { diffusiveRate: this.onWalls.diffusiveRate },
      budget: {
        energy: state.budget.energy + second - first,
        wallFlux: this.circulationsAfterRelease(state, after),
      },
    });
  }

  /** At a fixed flux the measured energy has the work of the pressure gradient too, so the flow that this has added counts as booked. */
  private circulationsAfterRelease(before: State, after: State): readonly number[] {
    const { domain, boundary } = this;
    const { wallFlux } = after.budget;
    if (domain.fixedFluxArea === 0) return wallFlux;
    return withThroughFlow(
      wallFlux,
      boundary,
      unbookedCirculationOf(after, domain) - unbookedCirculationOf(before, domain),
    );
  }

  /** @param lead By how much the diffusion is then ahead of the motion. */
  diffused(state: State, time: number, lead: number, isDue?: readonly boolean[]): State {
    return this.solved(state, time, lead, isDue).after;
  }

  /** The mean rate at which such a diffusion would make a sheet on each wall, if the walls released none. */
  sheetRateOver(state: State, time: number, lead: number): Float64Array {
    const { boundary } = this;
    const { after, flux, wallFlux } = this.solved(state, time, lead);
    const intoWalls = boundary.integrals(wallFlux.map((value, node) => value / boundary.weights[node]));
    const [without, given] = [
      { ...state.sources, mesh: NO_MESH },
      {
        ...state.sources,
        mesh: changeOf(state, after),
        wallFlux: state.budget.wallFlux.map((sum, wall) => sum + intoWalls[wall]),
      },
    ].map((sources) => this.domain.wallSheet(sources));
    // At a fixed flux the sheet has also gained a flow through the channel, which is the mean pressure gradient's.
    const solver = this.domain.solverAt(state.poses);
    const upper = boundary.spanningWall('below');
    const through = solver.isFluxFixed
      ? boundary.integrals(given)[upper] - boundary.integrals(without)[upper] - intoWalls[upper]
      : 0;
    const withChange = through
      ? given.map((strength, node) => strength - through * solver.channelSheet[node])
      : given;
    return withChange.map((strength, node) => {
      const released = boundary.isNoSlipAt(node) ? flux[node] : -wallFlux[node] / boundary.weights[node];
      return (strength - without[node] + released) / time;
    });
  }

  private solved(state: State, time: number, lead: number, isDue?: readonly boolean[]): Solution {
    const { boundary, responseTimes } = this;
    const gain = this.fixedGain ?? new FluxGain(this.domain.region.at(state.poses).boundary);
    const sensitive = [...this.edges, ...gain.nodesInGaps];
    const { owner } = boundary.loops;
    const due = (values: Float64Array): Float64Array =>
      isDue ? values.map((value, i) => (isDue[owner[i]] ? value : 0)) : values;
    const { sheet: before, advectiveRate: measured, drivenRate, diffusiveRate } = state.onWalls;
    const advectiveRate = drivenRate ? measured.map((rate, i) => rate + drivenRate[i]) : measured;
    const span = Math.max(time, state.stored.recentStep / 2);
    const spans = responseTimes.map((least) => Math.max(span, least));
    // The rates account for most of the sheet. A very short time is to cancel only its fraction of the rest.
    const rest = before.map(
      (strength, i) => (time / spans[i]) * (strength + advectiveRate[i] * (lead - time)),
    );
    const target = before.map((strength, i) => strength - advectiveRate[i] * time - rest[i]);
    const nuT = this.viscous.viscosity * time;
    const nuTOfRest = this.viscous.viscosity * Math.max(span, this.shortestSpan);
    let flux: Float64Array = gain
      .fluxFor(due(rest), nuT)
      .map((value, i) => value + (advectiveRate[i] + diffusiveRate[i]) * time);
    for (let iteration = 1, last: Iterate | undefined; ; iteration++) {
      const { state: diffused, wallFlux } = this.viscous.taken(
        state,
        time,
        lead,
        flux,
        riseOf(flux, time, state),
      );
      const whole = this.domain.sheetOf(diffused.sources);
      const trial = {
        after: diffused,
        sheet: whole,
        target,
        due,
        growth: advectiveRate,
        lead,
        nuT: nuTOfRest,
      };
      const { after, strengths, isLight } = this.free?.balanced(trial) ?? {
        after: diffused,
        strengths: whole.strengths,
      };
      const sheet = boundary.spuriousPartOf(after.time, strengths);
      const residual = due(
        sheet.map((strength, i) => (strength - target[i]) * Math.min(1, time / responseTimes[i])),
      );
      const mean = Math.max(...boundary.means(residual.map(Math.abs)));
      const atOneNode = Math.max(0, ...sensitive.map((node) => Math.abs(residual[node])));
      const stiff = gain.stiffFluxFor(residual, nuT);

      const allowed = isLight ? SLIP_OF_LIGHT_WALLS : USUAL_SLIP;
      const tolerances = Math.max(mean / allowed.mean, atOneNode / allowed.atOneNode);
      if (tolerances <= speedFractionOf(state) * this.tolerance || iteration === MOST_ITERATIONS) {
        const size = Math.max(mean, atOneNode / DIVERGED_AT_ONE_NODE);
        if (size > DIVERGED * this.speed)
          throw new RangeError(
            `The no-slip condition diverges at time ${rounded(state.time)}: the fluid slips at ${rounded(size)}, and the walls were meshed for a speed of ${rounded(this.speed)}. The flow is left as it was. Use a smaller value of accuracy or dt.`,
          );
        // The next step cancels the residual itself, so the rate takes only its stiff part.
        const rate = diffusiveRate.map(
          (old, i) => old + (flux[i] + stiff[i] - (before[i] - sheet[i]) - old * time) / spans[i],
        );
        const booked = withWorkBooked(after, whole, strengths);
        const onWalls = { sheet, diffusiveRate: rate, lastFlux: flux };
        return { after: booked.with({ onWalls, stored: { lastFluxTime: time } }), flux, wallFlux };
      }
      const corrected = gain.fluxFor(residual, nuT).map((value, i) => value + stiff[i] + flux[i]);
      flux = last ? this.accelerated({ residual, corrected }, last) : corrected;
      last = { residual, corrected };
    }
  }

  /** The blend of two iterates with the least residual (Anderson acceleration). At corners the plain ones converge slowly. */
  private accelerated(now: Iterate, last: Iterate): Float64Array {
    let [along, squares] = [0, 0];
    this.boundary.weights.forEach((weight, i) => {
      const change = now.residual[i] - last.residual[i];
      along += weight * now.residual[i] * change;
      squares += weight * change * change;
    });
    const blend = Math.max(-MAX_EXTRAPOLATION, Math.min(1, along / squares || 0));
    return now.corrected.map((value, i) => value + blend * (last.corrected[i] - value));
  }
}
