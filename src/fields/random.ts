// Random vorticity as a Fourier series. The modes nearest to each k = Δk, 2Δk, … share the energy E(k)·Δk equally, so
// `energySpectrum` gives E back. Their phases are random.
import { checkPeriod } from '../geometry/periodicity.js';
import {
  checkBetween,
  checkFunction,
  checkInteger,
  checkOptions,
  checkPositive,
  MAX_MAGNITUDE,
} from '../numerics/checks.js';
import { seededRandom } from '../numerics/random.js';
import type { PeriodicField } from './field.js';

/** Options of {@link randomVorticity}. */
export interface RandomVorticityOptions {
  /**
   * The energy spectrum E(k), whose integral over k is the mean of |u|²/2. It is read at the multiples of 2π/L, where
   * L is the longer period.
   */
  spectrum: (wavenumber: number) => number;
  /** The sides of the periodic cell, which starts at the origin. Default 2π × 2π. */
  period?: readonly [x: number, y: number];
  /** The highest wavenumber of the modes. By default, those left out hold a ten-millionth of the enstrophy. */
  maxWavenumber?: number;
  /** The mean of |u|²/2 to which the field is scaled. */
  energy?: number;
  /** The seed of the random numbers. The same seed gives the same phases. Default 1. */
  seed?: number;
}

/** Each sample of the field sums them all. */
const MOST_MODES = 20_000;
const NEGLIGIBLE = 1e-7;

interface Mode {
  column: number;
  row: number;
  wavenumber: number;
  /** Its mean of |u|²/2, with that of its mirror image. */
  energy: number;
}

/** One of each pair ±k, from the longest up. */
function modesUpTo(
  limit: number,
  [stepX, stepY]: number[],
  spectrum: RandomVorticityOptions['spectrum'],
): Mode[] {
  const step = Math.min(stepX, stepY);
  const shells = Array.from({ length: Math.floor(limit / step + 1e-9) }, (): Omit<Mode, 'energy'>[] => []);
  const reach = limit + step;
  for (let row = 0; row * stepY <= reach; row++) {
    for (let column = row ? -Math.floor(reach / stepX) : 1; column * stepX <= reach; column++) {
      const wavenumber = Math.hypot(column * stepX, row * stepY);
      shells[Math.round(wavenumber / step) - 1]?.push({ column, row, wavenumber });
    }
  }
  return shells.flatMap((shell, i) => {
    const k = (i + 1) * step;
    const energy = (checkBetween(`spectrum(${k})`, spectrum(k), 0, MAX_MAGNITUDE) * step) / shell.length;
    return shell.map((mode) => ({ ...mode, energy }));
  });
}

function modesOf({ spectrum, maxWavenumber }: RandomVorticityOptions, steps: number[]): Mode[] {
  const limit = Math.sqrt((2 * MOST_MODES * steps[0] * steps[1]) / Math.PI);
  const refuse = (): never => {
    throw new RangeError(
      `The spectrum takes more than the limit of ${MOST_MODES} modes. Give a maxWavenumber of at most ${Math.floor(limit * 100) / 100}.`,
    );
  };
  if (maxWavenumber !== undefined)
    return checkPositive('maxWavenumber', maxWavenumber) > limit
      ? refuse()
      : modesUpTo(maxWavenumber, steps, spectrum);
  const modes = modesUpTo(limit, steps, spectrum);
  const enstrophyOf = ({ energy, wavenumber }: Mode): number => energy * wavenumber ** 2;
  let allowance = NEGLIGIBLE * modes.reduce((sum, mode) => sum + enstrophyOf(mode), 0);
  const last = modes.findLastIndex((mode) => (allowance -= enstrophyOf(mode)) < 0);
  return last > 0.9 * modes.length ? refuse() : modes.slice(0, last + 1);
}

/** Doubly periodic vorticity with a given energy spectrum, random phases and no circulation. */
export function randomVorticity(options: RandomVorticityOptions): PeriodicField {
  checkOptions('randomVorticity', options, ['spectrum', 'period', 'maxWavenumber', 'energy', 'seed']);
  checkFunction('spectrum', options.spectrum);
  const [width, height] = checkPeriod(options.period ?? [2 * Math.PI, 2 * Math.PI]);
  if (height === undefined) throw new RangeError('randomVorticity needs a period in both x and y.');
  const steps = [width, height].map((length) => (2 * Math.PI) / length);
  const modes = modesOf(options, steps);
  const total = modes.reduce((sum, { energy }) => sum + energy, 0);
  if (modes.length === 0 && options.maxWavenumber !== undefined)
    throw new RangeError(`maxWavenumber is below the cell's lowest wavenumber, ${Math.min(...steps)}.`);
  if (total === 0)
    throw new RangeError(
      `The spectrum is zero at every wavenumber of the cell: at ${Math.min(...steps)} and its multiples.`,
    );
  const gain = checkPositive('energy', options.energy ?? total) / total;

  const [columns, rows] = [
    Math.max(...modes.map(({ column }) => Math.abs(column))),
    Math.max(...modes.map(({ row }) => row)),
  ];
  const stride = 2 * (2 * columns + 1);
  const coefficients = new Float64Array(stride * (rows + 1));
  const random = seededRandom(checkInteger('seed', options.seed ?? 1, 0, 2 ** 32 - 1));
  for (const { column, row, wavenumber, energy } of modes) {
    // ω = a·cos(k·x + φ) has a mean |u|²/2 of a²/4k².
    const [amplitude, phase] = [2 * wavenumber * Math.sqrt(gain * energy), 2 * Math.PI * random()];
    coefficients.set(
      [amplitude * Math.cos(phase), amplitude * Math.sin(phase)],
      row * stride + 2 * (column + columns),
    );
  }
  const waves = new Float64Array(stride);
  const vorticity = (x: number, y: number): number => {
    for (let i = 0; i <= columns; i++) {
      waves[2 * (columns - i)] = waves[2 * (columns + i)] = Math.cos(i * steps[0] * x);
      const sine = Math.sin(i * steps[0] * x);
      waves[2 * (columns + i) + 1] = sine;
      waves[2 * (columns - i) + 1] = -sine;
    }
    let sum = 0;
    for (let row = 0, n = 0; row <= rows; row++) {
      let real = 0,
        imaginary = 0;
      for (let i = 0; i < stride; i += 2, n += 2) {
        real += coefficients[n] * waves[i] - coefficients[n + 1] * waves[i + 1];
        imaginary += coefficients[n] * waves[i + 1] + coefficients[n + 1] * waves[i];
      }
      sum += real * Math.cos(row * steps[1] * y) - imaginary * Math.sin(row * steps[1] * y);
    }
    return sum;
  };
  return { vorticity, bounds: [0, 0, width, height], period: [width, height] };
}
