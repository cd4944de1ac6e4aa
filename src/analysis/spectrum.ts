import type { FlowState } from '../diagnostics/errors.js';
import { checkInteger, checkOptions } from '../numerics/checks.js';
import { checkFlow, screeningOf, type AnyFlow } from './any-flow.js';
import { FourierSums } from './fourier-sums.js';
import { slabsOf } from './slices.js';
import { StripWaves } from './strip-waves.js';

/** Energy by wavenumber. */
export interface Spectrum {
  /** The wavenumbers k = Δk, 2Δk, …, where Δk is 2π divided by the longer period. */
  wavenumbers: Float64Array;
  /**
   * The spectrum E(k) at each wavenumber. Its sum times Δk, plus `energyBeyond`, is the mean of |u|²/2 without the
   * mean flow. In a strip that is per unit of length, not of area. Under a deformation radius R it holds the potential
   * energy ψ²/2R² too.
   */
  energy: Float64Array;
  /** The energy at all higher wavenumbers, which `energy` leaves out. Small vortices hold much of theirs there. */
  energyBeyond: number;
}

/** Options of {@link energySpectrum}. */
export interface SpectrumOptions {
  /** The number of wavenumbers, up to 512. Default 128. */
  count?: number;
}

/** At least this many shells are computed, so that a smaller `count` changes no value. */
const SHELLS = 128;

interface Shells {
  /** The energy in each. */
  energies: Float64Array;
  /** The enstrophy, ½ω², of the modes past the last. */
  enstrophyBeyond: number;
  /** The energy of all modes, or Infinity if the flow does not know it. */
  total: number;
}

const energyOf = (flow: AnyFlow): number => flow.invariants?.().energy ?? Infinity;

/** Each mode has the energy |ω̂|²/2(k² + 1/R²), and counts in the nearest shell. */
function inCell(flow: AnyFlow, [width, height]: readonly number[], count: number): Shells {
  const longer = Math.max(width, height);
  const wavenumber = (2 * Math.PI * (count + 0.5)) / longer;
  const lines = [...slabsOf(flow, wavenumber)].flatMap((slab) => slab.lines);
  const screening = screeningOf(flow);
  const rows = Math.round((wavenumber * height) / (2 * Math.PI));
  const sums = new FourierSums(rows);
  const energies = new Float64Array(count);
  let ofMean = 0;
  let enstrophyBeyond = lines.reduce((sum, line) => sum + (line.weight * line.meanSquare) / (2 * height), 0);
  // If a line's coefficient is a + ib, the modes ±l along y together have the power 2·(|â|² + |b̂|²).
  for (let part = 0; part < lines[0].modes.length; part++) {
    for (const { y, weight, modes } of lines) sums.add(y / height, (weight * modes[part]) / height);
    const [column, modes] = [part >> 1, sums.take()];
    for (let row = 0; row <= rows; row++) {
      const waves = Math.hypot(column / width, row / height);
      const shell = Math.round(waves * longer) - 1;
      if (shell >= count) break;
      const enstrophy =
        ((column ? 2 : 1) * (row ? 2 : 1) * (modes[2 * row] ** 2 + modes[2 * row + 1] ** 2)) / 2;
      enstrophyBeyond -= enstrophy;
      if (shell >= 0) energies[shell] += enstrophy / ((2 * Math.PI * waves) ** 2 + screening);
      else if (waves === 0 && screening > 0) ofMean += enstrophy / screening;
    }
  }
  return { energies, enstrophyBeyond, total: energyOf(flow) / (width * height) - ofMean };
}

/** Each pair of modes along x has its energy integrated over all y. */
function inStrip(flow: AnyFlow, [width]: readonly number[], count: number): Shells {
  const step = (2 * Math.PI) / width;
  const waves = new StripWaves(step, count, Math.sqrt(screeningOf(flow)));
  let enstrophyBeyond = 0;
  for (const slab of slabsOf(flow, count * step)) {
    waves.add(slab);
    for (const { weight, modes, meanSquare } of slab.lines)
      enstrophyBeyond +=
        weight * modes.reduce((rest, part) => rest - part ** 2, (meanSquare + modes[0] ** 2) / 2);
  }
  return {
    energies: new Float64Array(count).map((_, i) => waves.energyOf(i + 1)),
    enstrophyBeyond,
    total: energyOf(flow) / width - waves.meanEnergy,
  };
}

const sumOf = (values: Float64Array): number => values.reduce((sum, value) => sum + value, 0);

/**
 * The energy spectrum of a periodic flow: by |k| in a cell, and by the wavenumber along x in a strip. The modes are
 * integrals over the flow's own triangles and patches, so no vortex is too small for them.
 */
export function energySpectrum(flow: FlowState, options: SpectrumOptions = {}): Spectrum {
  checkFlow(flow);
  checkOptions('energySpectrum', options, ['count']);
  const { period } = flow as AnyFlow;
  if (!period) throw new RangeError('An energy spectrum needs a flow with a period.');
  const count = checkInteger('count', options.count ?? SHELLS, 1, 512);
  const shellsOf = period.length === 2 ? inCell : inStrip;
  const { energies, enstrophyBeyond, total } = shellsOf(flow, period, Math.max(count, SHELLS));
  const step = (2 * Math.PI) / Math.max(...period);
  // In a smooth flow the difference is only the error of the total. The enstrophy divided by k² is then a closer bound.
  const rest = Math.min(
    total - sumOf(energies),
    enstrophyBeyond / ((energies.length * step) ** 2 + screeningOf(flow)),
  );
  const shells = energies.subarray(0, count);
  return {
    wavenumbers: shells.map((_, i) => (i + 1) * step),
    energy: shells.map((energy) => energy / step),
    energyBeyond: Math.max(0, rest) + sumOf(energies.subarray(count)),
  };
}
