// Sorts the charges for assembly/cell-lists.ts, and runs it.
import { erfc } from '../../../numerics/erfc.js';
import type { Constant, Exports, Pointer } from '../../../wasm/module.js';
import type { Workspace } from '../../../wasm/workspace.js';
import type { Cell, Ewald } from './cell.js';

export interface ListKernels extends Exports<'sumLayer'> {
  CellLists_bytes: Constant;
  CellLists_layerBytes: Constant;
  setCellLists(
    lists: Pointer,
    cutoff: number,
    pieces: number,
    table: Pointer,
    arrays: Pointer,
    stride: number,
    starts: Pointer,
    totals: Pointer,
    rows: number,
    bins: number,
  ): void;
}

/** Narrower rows fit the cutoff's ball more closely, but each run of neighbours has a cost of its own. */
const CHARGES_PER_RUN = 24;
const MOST_ROWS = 128;
/** The table is then good to rounding. */
const DENSEST = 8192;

const tables = new Map<number, number[]>();

/** Cubics for erf(√s)/√s, on intervals of s that are 1/`density` long. Differences of values would cancel, so each is set by three slopes. */
function smoothTable(density: number, count: number): number[] {
  const at = (s: number): [value: number, slope: number] => {
    const gaussian = (2 / Math.sqrt(Math.PI)) * Math.exp(-s);
    if (s > 1) {
      const value = (1 - erfc(Math.sqrt(s))) / Math.sqrt(s);
      return [value, (gaussian - value) / (2 * s * density)];
    }
    let series = 0;
    for (let k = 2, term = 2 / 3; term > 1e-18; term *= (2 * s) / (2 * k++ + 1)) series += term;
    return [gaussian * (1 + s * series), (-gaussian * series) / (2 * density)];
  };
  const table = tables.get(density) ?? [];
  tables.set(density, table);
  for (let i = table.length / 4; i < count; i++) {
    const [[value, slope], [, nextSlope]] = [at(i / density), at((i + 1) / density)];
    const middle = at((i + 0.5) / density)[1];
    table.push(
      value,
      slope,
      2 * middle - 1.5 * slope - 0.5 * nextSlope,
      (2 / 3) * (slope - 2 * middle + nextSlope),
    );
  }
  return table.slice(0, 4 * count);
}

/** The charges in a workspace, in the order of their bins, with their forces. */
export class CellLists {
  readonly pointer: Pointer;
  private readonly rows: number;
  /** The user's index of each. */
  private readonly order: Uint32Array;
  private readonly arrays: Pointer;
  private readonly totals: Pointer;

  constructor(
    private readonly space: Pick<
      Workspace<'sumLayer', ListKernels>,
      'kernels' | 'allocate' | 'reals' | 'copyReals' | 'copyIndices' | 'run'
    >,
    private readonly cell: Cell,
    private readonly alpha: number,
    private readonly cutoff: number,
    error: number,
  ) {
    const { points, charges, count } = cell;
    const perArea = 1.5 * cutoff * count * cell.relativeDensityAt(cutoff).ofPairs;
    const rows = (this.rows = Math.max(
      1,
      Math.floor(Math.min(MOST_ROWS, 4 / cutoff, Math.sqrt(perArea / CHARGES_PER_RUN))),
    ));
    const bins = Math.min(4 * MOST_ROWS, Math.ceil(12 / cutoff));
    const binOf = (i: number): number => cell.boxOf(i, rows, bins);
    const starts = new Uint32Array(rows * rows * bins + 1);
    for (let i = 0; i < count; i++) starts[binOf(i)]++;
    for (let bin = 1; bin < starts.length; bin++) starts[bin] += starts[bin - 1];
    this.order = new Uint32Array(count);
    for (let i = count - 1; i >= 0; i--) this.order[--starts[binOf(i)]] = i;

    // The cubics' slopes err by about a thousandth of the cube of their length.
    const density = Math.min(DENSEST, 2 ** Math.ceil(Math.log2(0.3 / Math.cbrt(error))));
    const table = smoothTable(density, Math.floor(density * (alpha * cutoff) ** 2) + 2).map(
      (term) => alpha * term,
    );
    [this.pointer, this.arrays, this.totals] = [
      space.kernels.CellLists_bytes.value,
      56 * (count + 1),
      space.kernels.CellLists_layerBytes.value * rows,
    ].map((bytes) => space.allocate(bytes));
    space.kernels.setCellLists(
      this.pointer,
      cutoff,
      density * alpha * alpha,
      space.copyReals(table),
      this.arrays,
      8 * (count + 1),
      space.copyIndices(starts),
      this.totals,
      rows,
      bins,
    );
    const arrays = space.reals(this.arrays, 7 * (count + 1)).fill(0);
    this.order.forEach((index, i) => {
      for (let k = 0; k < 4; k++)
        arrays[k * (count + 1) + i] = k < 3 ? points[3 * index + k] : charges[index];
    });
  }

  /** The real-space sum with the self energy. The forces stay in the workspace. */
  addPairs(result: Ewald): void {
    const {
      space,
      rows,
      cell: { count, squares },
    } = this;
    const perLayer = space.kernels.CellLists_layerBytes.value / 8;
    const totals = space.reals(this.totals, perLayer * rows).fill(0);
    // Layers that are farther apart than the cutoff act on no charge in common, and run side by side.
    const step = Math.ceil(this.cutoff * rows) + 1;
    const together = Math.floor(rows / step);
    for (let first = 0; first < step; first++) space.run('sumLayer', together, this.pointer, first, step);
    for (let layer = together * step; layer < rows; layer++) space.run('sumLayer', 1, this.pointer, layer, 0);

    const arrays = space.reals(this.arrays, 7 * (count + 1));
    const totalOf = (entry: number): number =>
      totals.reduce((sum, value, i) => (i % perLayer === entry ? sum + value : sum), 0);
    result.energy += totalOf(0) - (this.alpha / Math.sqrt(Math.PI)) * squares;
    for (let entry = 0; entry < 9; entry++) {
      const [axis, k] = [Math.floor(entry / 3), entry % 3];
      let sum = totalOf(1 + entry);
      for (let i = 0; i < count; i++)
        sum += arrays[(4 + axis) * (count + 1) + i] * arrays[k * (count + 1) + i];
      result.virial[3 * axis + k] += sum / 2;
      result.virial[3 * k + axis] += sum / 2;
    }
  }

  copyForces(forces: Float64Array): void {
    const { count } = this.cell;
    const arrays = this.space.reals(this.arrays, 7 * (count + 1));
    this.order.forEach((index, i) => {
      for (let k = 0; k < 3; k++) forces[3 * index + k] = arrays[(4 + k) * (count + 1) + i];
    });
  }
}
