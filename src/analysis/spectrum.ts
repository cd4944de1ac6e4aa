import FFT from 'fft.js';
import type { FlowState } from '../diagnostics/errors.js';
import { boundsOf } from '../geometry/bounds.js';
import { gridPoints } from '../geometry/grid.js';
import { checkInteger, checkOptions, checkPointCount } from '../numerics/checks.js';
import { checkFlow, type AnyFlow } from './any-flow.js';

/** Energy by wavenumber. */
export interface Spectrum {
  /** k = Δk, 2Δk, …, where Δk is 2π over the longer period. */
  wavenumbers: Float64Array;
  /** E(k). Its sum times Δk is the mean of |u|²/2, without the mean flow. In a strip that is per unit of length, not of area. */
  energy: Float64Array;
}

/** Options of {@link energySpectrum}. */
export interface SpectrumOptions {
  /** The number of wavenumbers, up to 512. Default 128. */
  count?: number;
}

/** At least these are computed, or finer vorticity would alias into the few that are wanted. */
const SHELLS = 128;
/** The grid resolves twice the last wavenumber, which keeps aliases small. */
const SAMPLES_PER_WAVE = 4;
/** A strip is sampled on this many lines along x, out to this many periods beyond its vertices. */
const [LINES, BEYOND] = [1024, 0.5];

const powerOfTwo = (least: number): number => 2 ** Math.max(1, Math.ceil(Math.log2(least) - 1e-9));

/** Replaces each row of complex values by its Fourier coefficients, and returns them transposed. */
function transformRows(values: Float64Array, columns: number): Float64Array {
  const fft = new FFT(columns);
  const rows = values.length / (2 * columns);
  const [transposed, row] = [new Float64Array(values.length), new Float64Array(2 * columns)];
  for (let j = 0; j < rows; j++) {
    fft.transform(row, values.subarray(2 * j * columns, 2 * (j + 1) * columns));
    for (let i = 0; i < 2 * columns; i++) transposed[2 * ((i >> 1) * rows + j) + (i & 1)] = row[i] / columns;
  }
  return transposed;
}

const signedIndex = (index: number, count: number): number => (2 * index < count ? index : index - count);

/** Each mode has the energy |ω̂|²/2k², and counts in the nearest shell. */
function inCell(flow: FlowState, [width, height]: readonly number[], shells: Float64Array): void {
  const longer = Math.max(width, height);
  const [columns, rows] = [width, height].map((side) =>
    powerOfTwo((SAMPLES_PER_WAVE * shells.length * side) / longer),
  );
  const vorticity = flow.vorticity(gridPoints({ bounds: flow.bounds, columns, rows }));
  const complex = new Float64Array(2 * vorticity.length).map((_, i) => (i & 1 ? 0 : vorticity[i >> 1]));
  const modes = transformRows(transformRows(complex, columns), rows);
  for (let i = 1; i < vorticity.length; i++) {
    const waves = Math.hypot(
      signedIndex(i % columns, columns) / width,
      signedIndex(Math.floor(i / columns), rows) / height,
    );
    const shell = Math.round(waves * longer) - 1;
    if (shell < shells.length)
      shells[shell] += (modes[2 * i] ** 2 + modes[2 * i + 1] ** 2) / (2 * (2 * Math.PI * waves) ** 2);
  }
}

/** The modes along x of u + iv, integrated over y. */
function inStrip(flow: FlowState, [width]: readonly number[], shells: Float64Array): void {
  const columns = powerOfTwo(SAMPLES_PER_WAVE * shells.length);
  const [, minY, , maxY] = boundsOf(flow.nodes().points);
  if (!(minY <= maxY)) return;
  const [low, high] = [minY - BEYOND * width, maxY + BEYOND * width];
  checkPointCount('The grid of the spectrum', columns * LINES);
  const modes = transformRows(
    flow.velocity(gridPoints({ bounds: [0, low, width, high], columns, rows: LINES })),
    columns,
  );
  for (let i = LINES; i < columns * LINES; i++) {
    const shell = Math.abs(signedIndex(Math.floor(i / LINES), columns)) - 1;
    if (shell < shells.length)
      shells[shell] += ((modes[2 * i] ** 2 + modes[2 * i + 1] ** 2) * (high - low)) / (2 * LINES);
  }
}

/** The energy spectrum of a periodic flow: by |k| in a cell, and by the wavenumber along x in a strip. */
export function energySpectrum(flow: FlowState, options: SpectrumOptions = {}): Spectrum {
  checkFlow(flow);
  checkOptions('energySpectrum', options, ['count']);
  const { period } = flow as AnyFlow;
  if (!period) throw new RangeError('An energy spectrum needs a flow with a period.');
  const count = checkInteger('count', options.count ?? SHELLS, 1, 512);
  const all = new Float64Array(Math.max(count, SHELLS));
  if (period.length === 2) inCell(flow, period, all);
  else inStrip(flow, period, all);
  const shells = all.subarray(0, count);
  const step = (2 * Math.PI) / Math.max(...period);
  return { wavenumbers: shells.map((_, i) => (i + 1) * step), energy: shells.map((energy) => energy / step) };
}
