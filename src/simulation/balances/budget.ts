// What a state carries for the balance laws.
import type { Rigid } from '../../bodies/motion/rigid.js';
import type { Vector } from '../../geometry/placement.js';
import type { SampledIntegral } from '../../numerics/sampled-integral.js';

/** What a run has gathered for the balance of the bodies' force. */
export interface ForceHistory {
  /** The two components of F − Γ·(V, −U) with the rate of a far wake's impulse, and the sum of the bodies' |force|. */
  forces: SampledIntegral;
  /** The time of the first sample, and the impulse outside any far wake then, as if it had had this circulation. */
  first: { time: number; impulse: Vector; circulation: number };
  /** The next sample is taken at this time, or after this many steps in all. */
  due: { time: number; steps: number };
  /** The balance at the last sample. */
  mismatch: number;
}

/** What terms have added to the integrals. The moments are about a point that starts at the origin and goes with the stream. */
export interface Supplied {
  /** The circulation added, including that of the bodies. */
  circulation: number;
  impulse: Vector;
  secondMoment: number;
  energy: number;
  enstrophy: number;
  /** The integral of |d(enstrophy)/dt|, which tells how often the terms have renewed the flow. */
  grossEnstrophy: number;
}

/** What the work of moving walls is reckoned from. Each wall's impulse and velocity are in its own frame. */
export interface WorkSample {
  time: number;
  impulses: Rigid[];
  velocities: Rigid[];
  suctionPower: number;
}

/** What the physical effects have added to the integrals of the flow since the balances began to count. */
export interface Budget {
  /** The circulation that the mesh should have. */
  meshCirculation: number;
  /** The circulation that has diffused into each wall, or that the Kutta condition has given it. */
  wallFlux: readonly number[];
  secondMoment: number;
  energy: number;
  enstrophy: number;
  /** The circulation that has left at the far end of a wake. */
  outflow: number;
  /** How far the stream has gone, if the motion has had to follow that. */
  travel?: Vector;
  supplied?: Supplied;
  /** The state up to which the energy includes the work of moving walls. */
  work?: WorkSample;
  /** The history of the force on bodies in the open plane, once its balance counts. */
  forceHistory?: ForceHistory;
  /** The largest product so far of a no-slip body's radius and the circulation with which it slides and turns. */
  spin?: number;
  /** What the circulation correction has added. Unlike the rest, it stands for no physics. */
  restored: number;
}

/** The entries of a budget that count from the start of the balances. */
export const FRESH_BUDGET: Omit<Budget, 'meshCirculation' | 'wallFlux'> = {
  secondMoment: 0,
  energy: 0,
  enstrophy: 0,
  outflow: 0,
  travel: undefined,
  supplied: undefined,
  work: undefined,
  forceHistory: undefined,
  spin: undefined,
  restored: 0,
};
