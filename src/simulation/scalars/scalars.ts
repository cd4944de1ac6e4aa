// Scalars as a user gives them.
import { QUANTITIES } from '../../analysis/quantities.js';
import type { Field, Sampler } from '../../fields/field.js';
import { checkBounds, type Bounds } from '../../geometry/bounds.js';
import type { Vector } from '../../geometry/placement.js';
import {
  checkBetween,
  checkFunction,
  checkOptions,
  checkVector,
  MAX_MAGNITUDE,
  show,
} from '../../numerics/checks.js';
import { numberFrom } from '../../numerics/user-function.js';
import type { Channel } from './channel.js';
import type { Profile } from './profile.js';

/** A quantity that the fluid carries, such as a dye or a temperature: ∂c/∂t + u·∇c = κ∇²c. */
export interface Scalar {
  /** Its value at time 0. It is evaluated inside solids too, and must be finite there. */
  initial(x: number, y: number): number;
  /** The diffusivity κ. Default 0. Nothing diffuses through a wall, except where its `scalars` fix the value. */
  diffusivity?: number;
  /** The force on the fluid per unit of mass and of the scalar (Boussinesq). For a temperature it is `[0, g·α]`. By default the scalar is passive. */
  buoyancy?: ArrayLike<number>;
  /**
   * The rectangle in which the scalar varies. By default it is found by a search, out to a thousand times the size of
   * the flow.
   */
  bounds?: Bounds;
}

/** What holds for a scalar throughout a run. */
export interface ScalarSettings {
  name: string;
  diffusivity: number;
  /** Only a scalar that acts on the flow has it. */
  buoyancy?: Vector;
  /** The mesh holds the difference from this: its value far away if it has one, or else its least. */
  level: number;
  /** Its largest value less its least at the start, with those on the walls. */
  range: number;
  /** The size of its pattern, or of the vortices if that is less. */
  length: number;
  /** Whether it is uniform far away; in a strip, on each side. */
  isLocal: boolean;
  /** An endless scalar's first values, less the level: a table if it is in layers, or else the function, which a checkpoint loses. */
  profile?: Profile;
  pattern?: Field;
  /** Where an endless scalar is followed, in a stream past bodies. */
  channel?: Channel;
}

/** A scalar's first values, checked. */
export const initialSamplerOf =
  (name: string, scalar: Pick<Scalar, 'initial'>): Sampler =>
  (x, y) =>
    numberFrom(
      () => scalar.initial(x, y),
      () => `scalars.${name}.initial at (${x}, ${y})`,
    );

/** Each costs about a third of what the flow does. */
const MOST_SCALARS = 32;
/** These name other quantities in pictures and files. */
const RESERVED_NAMES: readonly string[] = [...QUANTITIES, 'velocity', 'x', 'y', 'time', 'id', 'probe'];

export function checkScalars(scalars: Readonly<Record<string, Scalar>>): [name: string, scalar: Scalar][] {
  if (
    typeof scalars !== 'object' ||
    scalars === null ||
    Array.isArray(scalars) ||
    typeof scalars.initial === 'function'
  )
    throw new TypeError(
      `scalars must hold scalars by name, as { dye: { initial } } does, but is ${show(scalars)}.`,
    );
  const entries = Object.entries(scalars);
  if (entries.length > MOST_SCALARS)
    throw new RangeError(`${entries.length} scalars are past the limit of ${MOST_SCALARS}.`);
  for (const [name, scalar] of entries) {
    if (name === '' || /[/\\\0]|^__proto__$/.test(name) || RESERVED_NAMES.includes(name))
      throw new RangeError(
        `A scalar cannot be named ${show(name)}. A name has no slash, and these are taken: ${RESERVED_NAMES.join(', ')}.`,
      );
    checkOptions(`scalars.${name}`, scalar, ['initial', 'diffusivity', 'buoyancy', 'bounds']);
    checkFunction(`scalars.${name}.initial`, scalar.initial);
    checkBetween(`scalars.${name}.diffusivity`, scalar.diffusivity ?? 0, 0, MAX_MAGNITUDE);
    if (scalar.buoyancy !== undefined) checkVector(`scalars.${name}.buoyancy`, scalar.buoyancy);
    if (scalar.bounds !== undefined) checkBounds(`scalars.${name}.bounds`, scalar.bounds);
  }
  return entries;
}
