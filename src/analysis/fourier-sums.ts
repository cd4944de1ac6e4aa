// Fourier sums over unevenly spaced points, by Gaussian gridding (Greengard & Lee 2004): each weight is spread over a few
// cells of a grid, the grid is transformed, and the Gaussian's own transform is divided out.
import FFT from 'fft.js';

/** The grid has at least this many cells to the shortest wave. */
const CELLS_PER_WAVE = 8;
/** A weight is spread this many cells each way, as exp(−SHARPNESS·d²). What is cut off and what aliases are then both under 1e-8. */
const [REACH, SHARPNESS] = [7, 0.39];
const BELL = Float64Array.from({ length: 2 * REACH }, (_, j) => Math.exp(-SHARPNESS * (j + 1 - REACH) ** 2));

/** Sums Σ weight·exp(−2πi·m·place) for m = 0 … `highest`. */
export class FourierSums {
  private readonly size: number;
  private readonly fft: FFT;
  /** The grid, with the cells that spreading reaches beyond each end. */
  private readonly padded: Float64Array;
  private readonly transform: Float64Array;
  private readonly gains: Float64Array;

  constructor(highest: number) {
    const size = (this.size = 2 ** Math.ceil(Math.log2(Math.max(4 * REACH, CELLS_PER_WAVE * highest))));
    this.fft = new FFT(size);
    this.padded = new Float64Array(size + 2 * REACH + 1);
    this.transform = new Float64Array(2 * size);
    this.gains = new Float64Array(2 * highest + 2).map(
      (_, i) => Math.sqrt(SHARPNESS / Math.PI) * Math.exp(((Math.PI * (i >> 1)) / size) ** 2 / SHARPNESS),
    );
  }

  /** @param place From 0 to 1. */
  add(place: number, weight: number): void {
    const { padded, size } = this;
    const cell = Math.floor(place * size),
      offset = place * size - cell;
    // exp(−s·(j − offset)²) is a geometric series in j times exp(−s·j²), which saves an exponential for each cell.
    const ratio = Math.exp(2 * SHARPNESS * offset);
    let factor = weight * Math.exp(-SHARPNESS * offset * (offset + 2 * (REACH - 1)));
    for (let j = 0; j < 2 * REACH; j++, factor *= ratio) padded[cell + j + 1] += factor * BELL[j];
  }

  /** Returns the real and the imaginary part of each sum, and starts afresh. */
  take(): Float64Array {
    const { padded, size, transform } = this;
    for (let j = 0; j < REACH; j++) padded[size + j] += padded[j];
    for (let j = REACH; j <= 2 * REACH; j++) padded[j] += padded[size + j];
    this.fft.realTransform(transform, padded.subarray(REACH, REACH + size));
    padded.fill(0);
    return this.gains.map((gain, i) => gain * transform[i]);
  }
}
