import { vertexAreas, type Invariants } from '../diagnostics/invariants.js';
import type { Domain } from '../domain/domain.js';
import { largestMagnitude } from '../numerics/arrays.js';
import type { Scheme } from '../numerics/integrators.js';
import { balancesOf, driftOf, type Balances, type Baseline, type Drift } from './balances.js';
import type { Warn } from './operators/operator.js';
import type { Settings } from './options.js';
import type { State } from './state.js';

/** The instant that is watched, and the step that leads to it or from it. */
export interface Clock {
  time: number;
  steps: number;
  dt: number;
}

/** What is wrong, and how large a drift that is. */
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

/** A look at the other laws costs a tenth of a velocity sum, and at the energy up to ten. These keep each near 1% of a run. */
const SUMS_BETWEEN_LOOKS = 8;
const SUMS_BETWEEN_ENERGIES = 800;
/** The scheme's own diffusion rivals viscosity when it is this fraction of it. */
const RIVAL = 0.5;
/** One turn of a core, times its ω. Before that, the first remeshing outweighs any steady rate of diffusion. */
const ONE_TURN = 4 * Math.PI;

const percent = (fraction: number): string => `${Number((100 * Math.abs(fraction)).toPrecision(2))}%`;
const rounded = (value: number): number => Number(value.toPrecision(3));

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

  constructor(
    readonly baseline: Baseline,
    private readonly settings: Settings,
    private readonly domain: Domain,
    private readonly scheme: Scheme,
  ) {
    this.limit = limitOf(settings);
  }

  balances(state: State, time: number, invariants: Invariants): Balances {
    return balancesOf(state, time, invariants, this.baseline, this.settings);
  }

  /** Whether the state after so many steps is to be watched. */
  isDue(steps: number): boolean {
    return steps > 0 && (steps * this.scheme.cost) % SUMS_BETWEEN_LOOKS === 0;
  }

  /** Whether one step could do so much harm that it must be judged at once. */
  isRisky(state: State, dt: number): boolean {
    return this.scheme.areaError((this.fastestRate(state) * dt) / 2) > this.limit / 10;
  }

  watch(state: State, clock: Clock, warn: Warn): void {
    const { time, steps } = clock;
    const drift = driftOf(state, time, this.baseline, this.settings);
    const isEnergyDue = (steps * this.scheme.cost) % SUMS_BETWEEN_ENERGIES === 0;
    const fractions: Partial<Record<Law, number>> = {
      ...drift,
      absoluteCirculation: Math.max(0, drift.absoluteCirculation),
      energy: isEnergyDue ? this.balances(state, time, this.domain.invariants(state.sources)).energy : 0,
    };
    const broken = (Object.keys(LAWS) as Law[]).find(
      (law) => Math.abs(fractions[law] ?? 0) > LAWS[law].allowance * this.limit,
    );
    const report = (kind: string, { symptom, size }: Finding, ofMesh: string): void => {
      if (this.stepError(state, clock) < size / 2)
        return warn(kind, `${symptom}: ${ofMesh}. ${this.meshRemedy(state)}`);
      const advice = Math.min(this.scheme.safeStep / this.fastestRate(state), clock.dt / 2);
      warn(
        kind,
        `${symptom}: the time step of ${rounded(clock.dt)} is too long for this flow. Use a dt of at most ${rounded(advice)}.`,
      );
    };
    if (broken) {
      const symptom = `${LAWS[broken].name} has drifted by ${percent(fractions[broken] ?? 0)} at time ${rounded(time)}`;
      const cause =
        state.mesh.count > 0
          ? 'the mesh no longer resolves the flow'
          : 'the contours no longer resolve the flow';
      report('drift', { symptom, size: this.limit }, cause);
    }
    const diffusion = this.numericalDiffusion(state, time, drift);
    if (diffusion)
      report(
        'numericalDiffusion',
        diffusion,
        `numerical diffusion rivals the viscosity of ${this.settings.viscosity}`,
      );
  }

  /** Finds vorticity that does not spread or decay at nearly the viscous rate. */
  private numericalDiffusion({ mesh }: State, time: number, drift: Drift): Finding | undefined {
    const { time: start, integrals } = this.baseline;
    if (this.settings.viscosity === 0 || (time - start) * largestMagnitude(mesh.vorticity) < ONE_TURN)
      return undefined;
    // Vorticity of both signs spreads with little change in the second moment.
    const isOfOneSign = Math.abs(integrals.circulation) > integrals.absolute.circulation / 2;
    const law = isOfOneSign && drift.secondMoment !== undefined ? 'secondMoment' : 'enstrophy';
    const [error, viscous] = [drift[law] ?? 0, drift.viscous[law] ?? 0];
    if (viscous === 0 || Math.abs(error) <= RIVAL * Math.abs(viscous)) return undefined;
    const symptom = `${LAWS[law].name} is off by ${percent(error / viscous)} of what viscosity has done to it by time ${rounded(time)}`;
    return { symptom, size: Math.abs(error) };
  }

  /** The drift that the integrator alone explains: its error in area, for fluid that turns at ω/2, weighted by |ω|. */
  private stepError({ mesh, patches }: State, { time, steps, dt }: Clock): number {
    let [sum, total] = [0, 0];
    const add = (area: number, vorticity: number): void => {
      const errorOver = (step: number): number =>
        this.scheme.areaError(((vorticity + this.domain.fastestRate) * step) / 2);
      sum += area * vorticity * Math.max(steps * errorOver(time / steps), errorOver(dt));
      total += area * vorticity;
    };
    vertexAreas(mesh).forEach((area, v) => add(area, Math.abs(mesh.vorticity[v])));
    for (const { area, jump } of patches.contours) add(Math.abs(area), jump);
    return sum / total;
  }

  private fastestRate({ mesh, patches }: State): number {
    const jumps = patches.contours.map(({ jump }) => jump);
    return largestMagnitude(mesh.vorticity) + largestMagnitude(jumps) + this.domain.fastestRate;
  }

  private meshRemedy({ mesh }: State): string {
    const { accuracy, remesh, regrid } = this.settings;
    if (regrid !== 'always') return "Use regrid: 'always' with remesh, or a finer mesh.";
    // Each step removes some vertices, so a mesh at its limit may be a little short of it.
    if (remesh && mesh.count > 0.9 * remesh.maxVertices) return 'Use a larger remesh.maxVertices.';
    const option = mesh.count > 0 ? 'remesh.tolerance' : 'contours.tolerance';
    if (mesh.count > 0 && !remesh) return 'Use remesh, or a finer mesh.';
    if (accuracy) return `Use a smaller accuracy, or a smaller ${option} if you have set one.`;
    return mesh.count > 0 ? `Use a smaller ${option}, and a finer mesh.` : `Use a smaller ${option}.`;
  }
}
