import { largestMagnitude } from '../../numerics/arrays.js';
import { checkOptions, checkPositive } from '../../numerics/checks.js';
import { flowOptionNames, type FlowOptions } from '../../simulation/flow.js';
import { krasny, type BlobKernel } from '../blobs/kernels.js';
import type { Particles } from '../particle-flow.js';
import { PlaneParticleFlow, type Blobs } from '../plane-flow.js';
import {
  circulationsOf,
  readSheets,
  refinedSheets,
  splitSheets,
  type SheetData,
  type VortexSheet,
} from './sheet.js';

/** Options of a {@link SheetSimulation}. */
export interface SheetOptions extends FlowOptions {
  /** The sheets at time 0, such as `[ellipticWing()]`. */
  sheets: readonly VortexSheet[];
  /** The smoothing length of Krasny's kernel. */
  delta: number;
  /** A point is inserted where neighbours are farther apart than this. Default 0.4·δ. */
  gap?: number;
}

const optionNames = ['sheets', 'delta', 'gap', ...flowOptionNames] as const;

interface Data {
  kernel: BlobKernel;
  gap: number;
  sheets: SheetData[];
}

/** A sheet rolls up into cores several times as strong as its smoothed vorticity at the start. */
const ROLL_UP = 3;

/** Vortex sheets in the plane, with Krasny's kernel and cubic point insertion (Draghicescu & Draghicescu 1995). */
export class SheetSimulation extends PlaneParticleFlow<Data> {
  /** @internal */
  static readonly fixedOptions = { owner: 'SheetSimulation', names: optionNames };

  /** Starts at time 0. */
  constructor(options: SheetOptions) {
    checkOptions('SheetSimulation', options, optionNames);
    super(options);
    const kernel = krasny(options.delta);
    const { points, sheets } = readSheets(options.sheets, 2);
    this.begin(
      { points, data: { kernel, sheets, gap: checkPositive('gap', options.gap ?? 0.4 * kernel.delta) } },
      options,
      2,
    );
    this.chooseStep(ROLL_UP * largestMagnitude(this.vorticity(points)));
  }

  /** A copy of the sheets as they are now. Pictures draw them. */
  get sheets(): Required<VortexSheet>[] {
    return splitSheets({ points: this.own(), sheets: this.data.sheets }, 2);
  }

  /** @internal */
  protected get kind(): string {
    return 'SheetSimulation';
  }

  /** @internal */
  protected blobsAt(points: Float64Array): Blobs {
    const circulations = circulationsOf(this.data.sheets);
    return { kernel: this.data.kernel, points, circulations, weights: circulations };
  }

  /** @internal */
  protected afterStep(own: Float64Array): Particles<Data> | undefined {
    const finer = refinedSheets({ points: own, sheets: this.data.sheets }, 2, this.data.gap);
    return finer && { points: finer.points, data: { ...this.data, sheets: finer.sheets } };
  }
}
