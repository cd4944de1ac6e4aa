import { hasNoSlipContainer } from '../../bodies/geometry/checked-wall.js';
import type { Invariants } from '../../diagnostics/invariants.js';
import type { Domain } from '../../domain/domain.js';
import { largestMagnitude } from '../../numerics/arrays.js';
import { rounded } from '../../numerics/checks.js';
import { isBuoyant } from '../forcing/terms.js';
import type { WallResolution } from '../no-slip/wall-resolution.js';
import type { Warn } from '../operators/operator.js';
import type { Settings } from '../setup/settings.js';
import type { State } from '../state.js';
import type { StepLimits } from '../stepping/step-limits.js';
import {
  balancesOf,
  driftOf,
  energyDriftOf,
  keepsEnergy,
  type Balances,
  type Baseline,
  type Drift,
} from './balances.js';
import { causeOfDrift, remedyFor } from './causes.js';
import { ForceBalance } from './force-balance.js';

/** A state to be judged. */
export interface Observation {
  state: State;
  steps: number;
  /** The step that has led to it or leads from it, and the state at that step's start. */
  dt: number;
  previous: State;
  /** If the invariants are given, the energy is judged too, unless the flow has no-slip walls. */
  invariants?: Invariants;
}

/** What is wrong, and the size of drift that it is judged by. */
interface Finding {
  symptom: string;
  size: number;
}

/**
 * How each law is named, and how many times the limit it may drift. In ∫|ω| errors of both signs add, and energy goes
 * as the velocity's square. Enstrophy is lost first in filaments too thin to move the flow, and what the correction
 * restores is for the most part mended.
 */
const LAWS = {
  circulation: { name: 'The circulation', allowance: 1 },
  impulse: { name: 'The impulse', allowance: 1 },
  secondMoment: { name: 'The second moment', allowance: 1 },
  absoluteCirculation: { name: '∫|ω| dA', allowance: 2 },
  energy: { name: 'The energy', allowance: 2 },
  enstrophy: { name: 'The enstrophy', allowance: 5 },
  restored: { name: 'Before its correction, the circulation', allowance: 5 },
};
type Law = keyof typeof LAWS;

/** A look at the other laws costs a tenth of a velocity sum, and at the energy up to ten. These keep each within about 1% of a run. */
const SUMS_BETWEEN_LOOKS = 16;
const SUMS_BETWEEN_ENERGIES = 800;
/** The scheme's own diffusion rivals viscosity when it is this fraction of it. */
const RIVAL = 0.5;
/** The second moment weighs far tails by r², where an error hardly moves the flow. It counts once another law has drifted by this fraction of the limit. */
const CORROBORATION = 0.1;
/** The noise of a single force weighs too much in the integral of fewer samples. */
const FEWEST_FORCES = 4;
/** One turn of a core, times its ω. Before that, the first remeshing outweighs any steady rate of diffusion. */
const ONE_TURN = 4 * Math.PI;

const percent = (fraction: number): string => `${Number((100 * Math.abs(fraction)).toPrecision(2))}%`;

/**
 * The drift that earns a warning: 1%, or what the user has asked for if that is more. The laws drift by up to twice
 * `accuracy` in its two turns, and by 1–2% in the published runs of the method without remeshing.
 */
function limitOf({ accuracy, remesh }: Settings): number {
  const expected = accuracy ? 4 * accuracy : remesh ? Math.min(remesh.tolerance, 0.05) : 0.02;
  return Math.max(0.01, expected);
}

/** Measures the balance laws, and warns of the cause when they fail. */
export class Monitor {
  private readonly limit: number;
  private readonly forceBalance?: ForceBalance;

  constructor(
    readonly baseline: Baseline,
    private readonly settings: Settings,
    private readonly limits: StepLimits,
    domain: Domain,
    private readonly noSlip?: WallResolution,
  ) {
    this.limit = limitOf(settings);
    if (ForceBalance.appliesTo(domain))
      this.forceBalance = new ForceBalance(domain, settings, baseline, this.limit, noSlip);
  }

  /** @param stressed Gives the state as the loads see it. */
  balances(state: State, invariants: Invariants, stressed: () => State): Balances {
    const balances = balancesOf(state, invariants, this.baseline, this.settings, this.noSlip);
    return this.forceBalance
      ? { ...balances, force: this.forceBalance.mismatchOf(state, stressed) }
      : balances;
  }

  /** The state at the end of a step, with a sample of its force if one is due. That is judged at once. */
  withForce(observation: Observation, stressedOf: (state: State) => State, warn: Warn): State {
    if (!this.forceBalance) return observation.state;
    const { previous, steps, dt } = observation;
    const state = this.forceBalance.withSpin(observation.state, previous);
    if (!this.forceBalance.isDue(state, steps, dt)) return state;
    const forceHistory = this.forceBalance.sampled(stressedOf(state), steps);
    const { forces, mismatch } = forceHistory;
    if (mismatch > this.limit && forces.samples.length >= FEWEST_FORCES) {
      const symptom = `The force on the bodies has missed the change of impulse by ${percent(mismatch)} at time ${rounded(state.time)}, so the loads may be that far off`;
      this.warnOfDrift(observation, { symptom, size: this.limit }, warn);
    }
    return state.with({ budget: { forceHistory } });
  }

  /** What is to be watched after so many steps: nothing, the laws that take one pass, or the energy too. */
  dueAfter(steps: number): 'moments' | 'energy' | undefined {
    const sums = steps * this.limits.scheme.cost;
    if (sums === 0 || sums % SUMS_BETWEEN_LOOKS !== 0) return undefined;
    return sums % SUMS_BETWEEN_ENERGIES === 0 && !this.noSlip ? 'energy' : 'moments';
  }

  /** Whether one step from this state could do so much harm that it must be judged at once. */
  isRisky(state: State, dt: number): boolean {
    return this.limits.largestError(state, dt) > this.limit / 10;
  }

  watch(observation: Observation, warn: Warn): void {
    const { state, invariants } = observation;
    const { settings, noSlip } = this;
    const drift = driftOf(state, this.baseline, settings, noSlip);
    const broken = this.brokenLaw(
      drift,
      invariants && !noSlip && keepsEnergy(state, settings)
        ? energyDriftOf(state, invariants, this.baseline, settings)
        : undefined,
      state.time,
    );
    if (broken) this.warnOfDrift(observation, broken, warn);
    // A steady boundary layer gains as much enstrophy as viscosity takes.
    const diffusion = !noSlip && this.numericalDiffusion(state, drift);
    if (!diffusion) return;
    const ofMesh = `numerical diffusion rivals the viscosity of ${settings.viscosity}. ${remedyFor(state.mesh, settings)}`;
    warn('numericalDiffusion', `${diffusion.symptom}: ${this.stepCause(observation, diffusion) ?? ofMesh}`);
  }

  private warnOfDrift(observation: Observation, finding: Finding, warn: Warn): void {
    const cause = this.stepCause(observation, finding) ?? causeOfDrift(observation.state, this.settings);
    warn('drift', `${finding.symptom}: ${cause}`);
  }

  private brokenLaw(drift: Drift, energy: number | undefined, time: number): Finding | undefined {
    const others = largestMagnitude([drift.circulation, drift.restored, drift.enstrophy, energy ?? 0]);
    const fractions: Partial<Record<Law, number>> = {
      ...drift,
      circulation: hasNoSlipContainer(this.settings.walls) ? 0 : drift.circulation,
      secondMoment: others > CORROBORATION * this.limit ? drift.secondMoment : 0,
      absoluteCirculation: Math.max(0, drift.absoluteCirculation),
      // Wall vorticity is singular at corners and at an impulsive start, and its square says little of the flow.
      enstrophy: this.noSlip ? 0 : drift.enstrophy,
      energy,
    };
    const law = (Object.keys(LAWS) as Law[]).find(
      (law) => Math.abs(fractions[law] ?? 0) > LAWS[law].allowance * this.limit,
    );
    return (
      law && {
        symptom: `${LAWS[law].name} has drifted by ${percent(fractions[law] ?? 0)} at time ${rounded(time)}`,
        size: this.limit,
      }
    );
  }

  /** Names the step if it explains half of the finding. */
  private stepCause(
    { state: { time }, previous, steps, dt }: Observation,
    { size }: Finding,
  ): string | undefined {
    const { limits } = this;
    if (limits.likelyError(previous, dt, steps, time / steps) < size / 2) return undefined;
    const advice = Math.min(limits.scheme.safeStep / limits.fastestRate(previous), dt / 2);
    return `the time step of ${rounded(dt)} is too long for this flow. Use a dt of at most ${rounded(advice)}.`;
  }

  /** Finds vorticity that does not spread or decay at nearly the viscous rate. */
  private numericalDiffusion({ mesh, time }: State, drift: Drift): Finding | undefined {
    const { time: start, integrals } = this.baseline;
    if (this.settings.viscosity === 0 || (time - start) * largestMagnitude(mesh.vorticity) < ONE_TURN)
      return undefined;
    // Vorticity of both signs, as a buoyancy makes it, spreads with little change in the second moment.
    const isOfOneSign =
      !isBuoyant(this.settings) && Math.abs(integrals.circulation) > integrals.absolute.circulation / 2;
    const law = isOfOneSign && drift.secondMoment !== undefined ? 'secondMoment' : 'enstrophy';
    const [error, viscous] = [drift[law] ?? 0, drift.viscous[law] ?? 0];
    if (viscous === 0 || Math.abs(error) <= RIVAL * Math.abs(viscous)) return undefined;
    const symptom = `${LAWS[law].name} is off by ${percent(error / viscous)} of what viscosity has done to it by time ${rounded(time)}`;
    return { symptom, size: Math.abs(error) };
  }
}
