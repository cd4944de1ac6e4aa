import type { Warn } from '../operators/operator.js';
import type { Settings } from '../setup/settings.js';
import { convectionOf } from './driven-scales.js';
import { REFERENCE_ACCURACY, type WallResolution } from './wall-resolution.js';

/** Panels that are this many times too long about triple the error. */
const NOTABLE_SHORTFALL = 1.3;
/** At the reference accuracy, a cylinder that has gone one and a half diameters needs VERTICES·Re^(3/4) vertices. */
const VERTICES = 50;

/** Refuses boundary layers that the vertices cannot hold, and warns of those that the walls' nodes or the vertices will not resolve. */
export function checkReynolds(
  { speed, length, shortfall = 1 }: WallResolution,
  settings: Settings,
  vertices: { first: number; most: number },
  warn: Warn,
): void {
  const { viscosity, accuracy = REFERENCE_ACCURACY } = settings;
  const reynolds = (speed * length) / viscosity;
  const rough = (value: number): string =>
    Number(value.toPrecision(2)).toLocaleString('en-US', { maximumSignificantDigits: 2 });
  const convection = convectionOf(settings);
  let number = `a Reynolds number of ${rough(2 * reynolds)} (speed ${rough(speed)}, diameter ${rough(2 * length)})`;
  if (convection?.speed === speed) {
    const { acceleration, height, scalar } = convection;
    const rayleigh = (acceleration * height ** 3) / (viscosity * (scalar.diffusivity || viscosity));
    number = `a Rayleigh number of ${Number(rayleigh.toPrecision(2)).toExponential()} (on a height of ${rough(height)})`;
  }
  const subject = `At ${number} and an accuracy of ${accuracy}`;
  const remedy = 'a larger viscosity or a larger value of accuracy';
  if (vertices.first > vertices.most) {
    throw new RangeError(
      `${subject}, the first mesh and its boundary layers take ${vertices.first} vertices, past remesh.maxVertices = ${vertices.most}. Use a larger limit, ${remedy}.`,
    );
  }
  const needed = VERTICES * reynolds ** (3 / 4) * (REFERENCE_ACCURACY / accuracy) ** (1 / 3);
  if (needed > vertices.most) {
    warn(
      'reynolds',
      `${subject}, separation takes about ${rough(needed)} vertices, which remesh.maxVertices = ${vertices.most} cannot resolve. Use a larger limit, ${remedy}.`,
    );
  }
  if (shortfall > NOTABLE_SHORTFALL) {
    warn(
      'wallNodes',
      `${subject}, the no-slip walls need ${rough(shortfall)} times as many nodes as they can get, so their boundary layers are not resolved to that accuracy. Use ${remedy}.`,
    );
  }
}
