import { VORTICITY } from '../../mesh/nodal-field.js';
import { Beta } from '../../terms/beta.js';
import { buoyantAmong } from '../../terms/body-force.js';
import { Buoyancy } from '../../terms/buoyancy.js';
import { Drag } from '../../terms/drag.js';
import { PointwiseTerm } from '../../terms/pointwise-term.js';
import { PressureGradient } from '../../terms/pressure-gradient.js';
import type { SourceTerm, Term } from '../../terms/term.js';
import type { Settings } from '../setup/settings.js';

export const isBuoyant = ({ scalars }: Pick<Settings, 'scalars'>): boolean =>
  buoyantAmong(scalars).length > 0;

/** The terms that the settings ask for. Their rates add, so their order does not matter. */
export function termsOf({
  drag,
  forcing,
  freestream,
  period,
  scalars,
  order,
  pressureGradient,
  beta,
  deformationRadius,
}: Settings): Term[] {
  const ambient = { streamAt: freestream.at, period, scalars, deformationRadius };
  return [
    drag > 0 && new Drag(drag),
    beta && new Beta(beta, ambient),
    Boolean(pressureGradient) && new PressureGradient(),
    isBuoyant({ scalars }) && new Buoyancy(scalars, order),
    ...Object.entries(forcing).map(
      ([field, own]) => new PointwiseTerm(`forcing.${field}.rate`, field, own, ambient),
    ),
  ].filter((term) => !!term);
}

/** Whether a term or a user's operator acts on a field. */
export const isForced = (settings: Settings, name = VORTICITY): boolean =>
  Object.hasOwn(settings.operators, name) || termsOf(settings).some(({ field }) => field === name);

/** The sources that act on one field, or else on any. */
export const sourcesOn = (settings: Settings, name?: string): SourceTerm[] =>
  termsOf(settings).flatMap(({ field, source }) => (source && (name ?? field) === field ? source : []));

/** Whether a term makes vorticity where there is none, and so may set fluid at rest in motion. */
export const makesVorticity = (settings: Settings): boolean =>
  termsOf(settings).some(({ field, source, isBodyForce }) => field === VORTICITY && (source ?? isBodyForce));
