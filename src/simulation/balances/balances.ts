// The balance laws of plane flow. In the frame of the free stream, and with the flux into any walls counted,
//   dΓ/dt = 0,   d(impulse)/dt = 0,   d(second moment)/dt = 4νΓ,   dE/dt = −ν∫ω² dA,   dZ/dt = −ν∫|∇ω|² dA.
// Under a deformation radius, ω is the potential vorticity, and dE/dt = −ν∫ω·(ω − ψ/R²) dA. Terms add to each what the budget has as `supplied`.
// Walls exert forces, so with them the laws of impulse and second moment do not apply, and force-balance.ts has what
// takes their place. Nor do they apply with a period.
import { radiusOf } from '../../bodies/geometry/checked-wall.js';
import { motionScalesOf } from '../../bodies/motion/motion-scales.js';
import type { Invariants } from '../../diagnostics/invariants.js';
import type { Domain, Sources } from '../../domain/domain.js';
import type { Vector } from '../../geometry/placement.js';
import { isBuoyant } from '../forcing/terms.js';
import { buoyantAreaOf, buoyantScalesOf } from '../scalars/buoyant-scales.js';
import { TWO_TURNS } from '../setup/accuracy.js';
import { vortexOf, type FlowScales } from '../setup/flow-scales.js';
import type { Settings } from '../setup/settings.js';
import type { State } from '../state.js';
import type { Supplied } from './budget.js';
import { centroidOf, integralsOf, type Integrals } from './integrals.js';

/**
 * By how much each balance law has been missed since time 0, or since vorticity was last added, as a fraction.
 * What `drag`, `beta` and `forcing` have added is counted. None is negative, and a law that does not apply is left out.
 * Moments are about the first centroid of |ω|, which moves with the free stream. No-slip
 * walls and terms make vorticity, so with them each scale is that of the present flow, and grows with the length of the run.
 */
export interface Balances {
  /**
   * The change of Γ and of what has diffused into walls, divided by the first ∫|ω| dA. With `conserve`, read
   * `restored` instead.
   */
  circulation: number;
  /**
   * The change of the impulse, divided by the product of ∫|ω| dA and the root-mean-square radius of |ω|. It is left
   * out with walls or a period.
   */
  impulse?: number;
  /**
   * The change of the second moment beyond the growth of 4νΓt, divided by ∫ r²·|ω| dA. It is left out with walls or a
   * period.
   */
  secondMoment?: number;
  /**
   * The change of the energy beyond the dissipation ν∫∫ω² dA dt, divided by Γ²/4π. The divisor is the energy itself
   * where vorticity of both signs makes that larger, and under a deformation radius. It is left out where a stream
   * takes vorticity across a cascade, which has no such law.
   */
  energy: number;
  /** The change of the enstrophy beyond the dissipation ν∫∫|∇ω|² dA dt, divided by the first enstrophy. */
  enstrophy: number;
  /**
   * The mismatch between the time integral of the bodies' force and the change of impulse, divided by ∫|force| dt. It counts from
   * after the singular start of no-slip walls, and is 0 until then. It is given only if there are bodies and no container.
   */
  force?: number;
  /** The net circulation that `conserve` has put back, divided by the first ∫|ω| dA. */
  restored: number;
}

/** The integrals that take a sum of the stream function. */
export interface Energetics {
  energy: number;
  energyScale: number;
  enstrophy: number;
}

/** What the laws are measured from. */
export interface Baseline {
  time: number;
  center: Vector;
  integrals: Integrals;
  energetics(): Energetics;
}

/** The balances that need no sum, with their signs. */
export interface Drift extends Omit<Balances, 'energy' | 'force'> {
  /** The change of the mesh's ∫|ω| dA, which no flow increases. */
  absoluteCirculation: number;
  /** What viscosity alone should have done, on the same scales. */
  viscous: { secondMoment?: number; enstrophy: number };
}

const over = (amount: number, scale: number): number => (scale === 0 ? 0 : amount / scale);

/**
 * What a drift is measured against: the first value. No-slip walls and terms go on making vorticity, and its errors add up.
 * So with them it is the larger of the first and the present value, once for each time that the flow has been renewed.
 */
const scaleOf = (first: number, present: number, renewals?: number): number =>
  renewals === undefined ? first : Math.max(first, present) * Math.max(1, renewals);

/** Walls renew a flow in two turns of a vortex of their scales, and terms when they have supplied or taken its enstrophy. */
function renewalsOf(
  { time, budget: { supplied } }: State,
  enstrophy: number,
  baseline: Baseline,
  noSlip?: FlowScales,
): number | undefined {
  if (!noSlip && !supplied) return undefined;
  return Math.max(
    noSlip ? ((time - baseline.time) * vortexOf(noSlip).vorticity) / TWO_TURNS : 0,
    over(supplied?.grossEnstrophy ?? 0, Math.max(baseline.integrals.enstrophy, enstrophy)),
  );
}

/** A buoyant fluid at rest has no vorticity but its errors. So drifts are measured against at least a vortex of this fraction of the buoyancy's scale. */
const OF_BUOYANCY = 0.1;

function leastScalesOf(
  { mesh }: State,
  settings: Settings,
): Record<'circulation' | 'secondMoment' | 'enstrophy' | 'energy', number> {
  const { vorticity = 0, length = 0 } = (isBuoyant(settings) && buoyantScalesOf(settings, mesh)) || {};
  const circulation = OF_BUOYANCY * Math.PI * vorticity * length ** 2;
  return {
    circulation,
    secondMoment: circulation * length ** 2,
    enstrophy: (OF_BUOYANCY * circulation * vorticity) / 4,
    // The hydrostatic force works on the velocity's error wherever the scalar is.
    energy: vorticity && ((vorticity * length) ** 2 * buoyantAreaOf(settings, mesh)) / 4,
  };
}

/** The supplied moments, about the centre of the laws. */
function suppliedAbout([x, y]: Vector, supplied?: Supplied): Pick<Supplied, 'impulse' | 'secondMoment'> {
  if (!supplied) return { impulse: [0, 0], secondMoment: 0 };
  const { circulation, impulse, secondMoment } = supplied;
  return {
    impulse: [impulse[0] - circulation * y, impulse[1] + circulation * x],
    secondMoment: secondMoment + 2 * (x * impulse[1] - y * impulse[0]) + (x * x + y * y) * circulation,
  };
}

/**
 * The energy changes by Γ²/4π when the unit of length does by a factor e, and so would show any drift of Γ the more,
 * the farther that unit is from the flow's size. Here the unit is the first root-mean-square radius of |ω|.
 */
function inOwnUnit(energy: number, circulation: number, { absolute }: Integrals): number {
  return energy + (circulation ** 2 / (4 * Math.PI)) * Math.log(rmsRadiusOf(absolute));
}

const rmsRadiusOf = ({ circulation, secondMoment }: Integrals['absolute']): number =>
  Math.sqrt(over(secondMoment, circulation)) || 1;

/**
 * The total circulation, with the bodies' first circulations. It is 0 in a container, whose sheet cancels all that is
 * inside, and with a period or screening, since a periodic or screened energy has no unit of length.
 */
function totalCirculation(withWallFlux: number, { walls, period, deformationRadius }: Settings): number {
  if (period || deformationRadius || walls.some(({ fluid }) => fluid === 'inside')) return 0;
  return walls.reduce((sum, wall) => sum + wall.circulation, withWallFlux);
}

/** Under a deformation radius a periodic cell's mean vorticity has a potential energy, which moves nothing and may dwarf the rest. */
function movingEnergyOf(
  { energy, circulation }: Invariants,
  { period, deformationRadius = 0 }: Settings,
): number {
  return period?.length === 2
    ? energy - (circulation * deformationRadius) ** 2 / (2 * period[0] * period[1])
    : energy;
}

/** The energy is summed when it is first asked for, so that a run which never asks does not pay. */
export function baselineOf(sources: Sources, domain: Domain, settings: Settings): Baseline {
  const center = centroidOf(sources);
  const integrals = integralsOf(sources, center);
  let known: Energetics | undefined;
  const measure = (): Energetics => {
    const { walls, freestream, period, deformationRadius } = settings;
    const invariants = domain.invariants(sources);
    const { enstrophy, circulation } = invariants;
    const energy = movingEnergyOf(invariants, settings);
    const { absolute } = integrals;
    const radius = rmsRadiusOf(absolute);
    const induced = walls.length > 0 ? domain.green.bind(sources).invariants().energy : energy;
    const own = deformationRadius
      ? Math.abs(energy)
      : Math.max(
          period?.length === 2 ? 0 : circulation ** 2 / (4 * Math.PI),
          Math.abs(inOwnUnit(induced, period ? 0 : circulation, integrals)),
        );
    // With walls, the energy also holds the work of the stream and of the bodies' circulations on the vorticity.
    const ambient = walls.reduce(
      (sum, wall) => sum + Math.abs(wall.circulation) / (2 * Math.PI),
      freestream.speed * radius,
    );
    const ofMotion = walls.map(
      (wall) => (motionScalesOf(wall, settings, freestream).speed * radiusOf(wall)) ** 2,
    );
    return {
      energy: inOwnUnit(energy, totalCirculation(integrals.circulation, settings), integrals),
      enstrophy,
      energyScale: own + (walls.length > 0 ? ambient * absolute.circulation : 0) + Math.max(0, ...ofMotion),
    };
  };
  return { time: sources.time, center, integrals, energetics: () => (known ??= measure()) };
}

export function driftOf(state: State, baseline: Baseline, settings: Settings, noSlip?: FlowScales): Drift {
  const { walls, freestream, period } = settings;
  const least = leastScalesOf(state, settings);
  const { sources, budget, time } = state;
  const { supplied } = budget;
  const first = baseline.integrals;
  const elapsed = time - baseline.time;
  const [x, y] = baseline.center.map(
    (coordinate, k) => coordinate + (budget.travel?.[k] ?? elapsed * freestream.mean[k]),
  );
  const now = integralsOf(sources, [x, y]);
  const renewals = renewalsOf(state, now.enstrophy, baseline, noSlip);
  // Round a spinning body the vorticity dies away, and the circulation stays.
  const roundWalls = noSlip ? 2 * Math.PI * noSlip.speed * noSlip.length : 0;
  const strength = scaleOf(
    first.absolute.circulation,
    Math.max(now.absolute.circulation, roundWalls, least.circulation),
    renewals,
  );
  const enstrophy = scaleOf(first.enstrophy, Math.max(now.enstrophy, least.enstrophy), renewals);
  const drift = {
    circulation: over(
      now.circulation + budget.outflow - first.circulation - (supplied?.circulation ?? 0),
      strength,
    ),
    // On the beta plane the mesh trades enstrophy with the patches, whose share takes a longer sum.
    enstrophy:
      settings.beta && !state.patches.isEmpty
        ? 0
        : over(now.enstrophy - first.enstrophy - budget.enstrophy - (supplied?.enstrophy ?? 0), enstrophy),
    restored: over(budget.restored, strength),
    absoluteCirculation: renewals === undefined ? over(now.meshAbsolute - first.meshAbsolute, strength) : 0,
    viscous: { enstrophy: over(budget.enstrophy, enstrophy) },
  };
  if (walls.length > 0 || period) return drift;
  // The scale grows as the vorticity spreads or travels, since so does the effect of any error.
  const scale = scaleOf(
    first.absolute.secondMoment,
    Math.max(now.absolute.secondMoment, least.secondMoment),
    renewals ?? 1,
  );
  const gained = suppliedAbout(baseline.center, supplied);
  return {
    ...drift,
    impulse: over(
      Math.hypot(...now.impulse.map((component, k) => component - first.impulse[k] - gained.impulse[k])),
      Math.sqrt(strength) * Math.sqrt(scale),
    ),
    secondMoment: over(
      now.secondMoment - first.secondMoment - budget.secondMoment - gained.secondMoment,
      scale,
    ),
    viscous: { ...drift.viscous, secondMoment: over(budget.secondMoment, scale) },
  };
}

/** A stream across a cascade has the stream function −V·x, which has no value on the vorticity of a periodic cell. */
export function keepsEnergy(
  { mesh, patches, time }: State,
  { walls, period, freestream }: Settings,
): boolean {
  const isCrossed = freestream.mean[1] !== 0 || freestream.at(time)[1] !== 0;
  return !(period && walls.length > 0 && isCrossed && (!patches.isEmpty || mesh.vorticity.some(Boolean)));
}

export function energyDriftOf(
  state: State,
  invariants: Invariants,
  baseline: Baseline,
  settings: Settings,
  noSlip?: FlowScales,
): number {
  const { sources, budget } = state;
  const { supplied } = budget;
  const { energy, energyScale } = baseline.energetics();
  const { integrals } = baseline;
  const totalOf = (circulation: number): number => totalCirculation(circulation, settings);
  const total = totalOf(sources.wallFlux.reduce((sum, flux) => sum + flux, invariants.circulation));
  const ofWalls = noSlip ? Math.max(Math.abs(budget.energy), (noSlip.speed * noSlip.length) ** 2) : 0;
  if (!supplied) {
    const now = inOwnUnit(movingEnergyOf(invariants, settings), total, integrals);
    return over(
      now - energy - budget.energy,
      noSlip ? Math.max(energyScale, Math.abs(now), ofWalls) : energyScale,
    );
  }
  // A forced flow may have had no size at first, so its unit of length is the present one.
  const present = integralsOf(sources, centroidOf(sources));
  const now = inOwnUnit(movingEnergyOf(invariants, settings), total, present);
  const first = energy - inOwnUnit(0, totalOf(integrals.circulation), integrals);
  const expected = inOwnUnit(
    first + budget.energy + supplied.energy,
    totalOf(integrals.circulation + supplied.circulation),
    present,
  );
  const renewals = renewalsOf(state, invariants.enstrophy, baseline);
  return over(
    now - expected,
    scaleOf(
      energyScale,
      Math.max(Math.abs(now), total ** 2 / (4 * Math.PI), ofWalls, leastScalesOf(state, settings).energy),
      renewals,
    ),
  );
}

export function balancesOf(
  state: State,
  invariants: Invariants,
  baseline: Baseline,
  settings: Settings,
  noSlip?: FlowScales,
): Balances {
  const { circulation, impulse, secondMoment, restored } = driftOf(state, baseline, settings, noSlip);
  const { enstrophy } = baseline.energetics();
  const signed = {
    circulation,
    ...(impulse !== undefined && { impulse, secondMoment }),
    ...(keepsEnergy(state, settings) && {
      energy: energyDriftOf(state, invariants, baseline, settings, noSlip),
    }),
    enstrophy: over(
      invariants.enstrophy - enstrophy - state.budget.enstrophy - (state.budget.supplied?.enstrophy ?? 0),
      scaleOf(
        enstrophy,
        Math.max(invariants.enstrophy, leastScalesOf(state, settings).enstrophy),
        renewalsOf(state, invariants.enstrophy, baseline, noSlip),
      ),
    ),
    restored,
  };
  return Object.fromEntries(
    Object.entries(signed).map(([law, fraction]) => [law, Math.abs(fraction ?? 0)]),
  ) as unknown as Balances;
}
