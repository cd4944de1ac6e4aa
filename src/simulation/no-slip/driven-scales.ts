// The flows that buoyancy and a pressure gradient will drive, for which the walls must be ready from the start.
import { isSpanning, lengthOf, radiusOf, type CheckedWall } from '../../bodies/geometry/checked-wall.js';
import { fixesValueOf } from '../../bodies/geometry/fixed-values.js';
import { channelHeightOf } from '../../bodies/geometry/spanning-walls.js';
import { boundsOf } from '../../geometry/bounds.js';
import { buoyantAmong, drivingForceOf } from '../../terms/body-force.js';
import type { ScalarSettings } from '../scalars/scalars.js';
import { DEFAULTS } from '../setup/defaults.js';
import type { Settings } from '../setup/settings.js';

/** Convection reaches about this fraction of the free-fall speed √(B·Δc·ℓ), over √Pr if that is more: 0.25 in a cavity, 0.3 in rolls. */
const OF_FREE_FALL = 0.3;
/** A creeping convection has at most this fraction of the speed B·Δc·ℓ²/ν. */
const OF_STOKES = 0.01;
/** The speed along a smooth channel is taken to stay under this many friction velocities. Poiseuille's flow has 30 at Re = 1,800. */
const FRICTION_VELOCITIES = 30;
/** A slip wall's panels are at most this many thermal layers √(κℓ/U) long, since plumes as thin as the layer leave it. */
const PANEL_IN_LAYERS = 0.5;
/** The slip walls get at most this many nodes for that. */
const MOST_NODES = 1500;

/** B·Δc, and the length over which it acts, for the scalar that drives the fastest flow. */
export interface Convection {
  scalar: ScalarSettings;
  acceleration: number;
  height: number;
  speed: number;
}

export function convectionOf({ scalars, walls, viscosity }: Settings): Convection | undefined {
  const all = buoyantAmong(scalars).map((scalar) => {
    const heated = walls.filter((wall) => fixesValueOf(wall, scalar.name));
    const height = 2 * Math.max(...(heated.length > 0 ? heated : walls).map(radiusOf));
    const acceleration = Math.hypot(...scalar.buoyancy) * scalar.range;
    const prandtl = heated.length > 0 ? Math.max(1, viscosity / scalar.diffusivity) : 1;
    const speed = Math.min(
      OF_FREE_FALL * Math.sqrt((acceleration * height) / prandtl),
      (OF_STOKES * acceleration * height ** 2) / viscosity,
    );
    return { scalar, acceleration, height, speed: speed || 0 };
  });
  return all.sort((a, b) => b.speed - a.speed)[0];
}

/** The speed at which friction and the bodies' drag balance a channel's pressure gradient. */
export function channelSpeedOf(settings: Settings): number {
  const { walls, viscosity, drag, pressureGradient, period = [0] } = settings;
  const force = pressureGradient === undefined ? 0 : Math.abs(drivingForceOf(settings));
  if (force === 0) return 0;
  const height = channelHeightOf(walls);
  const sticking = walls.filter((wall) => isSpanning(wall) && wall.noSlip).length;
  const linear = drag + ([0, 2, 8][sticking] * viscosity) / height ** 2;
  // Bodies and crests are taken to have a drag coefficient of 1 on their height.
  const blocked = walls.reduce((sum, { points }) => sum + boundsOf(points)[3] - boundsOf(points)[1], 0);
  const quadratic = blocked / (2 * height * period[0]);
  const balanced = (2 * force) / (linear + Math.sqrt(linear ** 2 + 4 * quadratic * force));
  return Math.min(balanced, FRICTION_VELOCITIES * Math.sqrt((force * height) / 2));
}

/** The least diffusivity of the scalars that a wall fixes; infinite if it fixes none. */
export function leastDiffusivityOn(wall: CheckedWall, { scalars }: Settings): number {
  return Math.min(
    ...scalars.map(({ name, diffusivity }) => (fixesValueOf(wall, name) ? diffusivity : Infinity)),
  );
}

/** For each wall, the longest panel that its thermal layer allows if the fluid slips along it. */
export function thermalPanelsOf(settings: Settings): number[] {
  const { walls, freestream, accuracy = DEFAULTS.accuracy } = settings;
  if (!walls.some(({ scalars }) => scalars)) return [];
  const speed = Math.max(freestream.speed, convectionOf(settings)?.speed ?? 0);
  const coarseness = (accuracy / DEFAULTS.accuracy) ** (1 / 4);
  const wanted = walls.map(
    (wall) =>
      coarseness * PANEL_IN_LAYERS * Math.sqrt((leastDiffusivityOn(wall, settings) * radiusOf(wall)) / speed),
  );
  const nodes = walls.reduce((sum, wall, i) => sum + (wall.noSlip ? 0 : lengthOf(wall) / wanted[i]), 0);
  return wanted.map((length) => length * Math.max(1, nodes / MOST_NODES));
}
