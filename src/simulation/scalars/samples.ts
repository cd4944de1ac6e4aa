// A scalar's values on a grid, and what they tell of its pattern.
import type { Feature, Sampler } from '../../fields/field.js';
import { extentOf, padded, type Bounds } from '../../geometry/bounds.js';
import { gridPoints } from '../../geometry/grid.js';

/** A spike's curvature is this many times any at this many cells from it. A Gaussian is one if its radius is under 1.3 cells. */
const [ISOLATION, SURROUNDINGS] = [30, 3];
/** A closer look spans a spike's surroundings, with cells a quarter as wide. */
const ZOOM_SIDE = 8 * SURROUNDINGS;
/** A cusp is a spike at every scale, so the zooms end at a millionth of a cell. Noise is spikes everywhere, so their number ends too. */
const [DEEPEST_ZOOM, MOST_ZOOMS] = [10, 2000];
/** A change below this fraction of a value is rounding. */
export const ROUNDING = 1e-13;

export class Samples {
  readonly points: Float64Array;
  /** NaN where the scalar is not finite. */
  readonly values: Float64Array;
  readonly least: number = Infinity;
  readonly largest: number = -Infinity;

  constructor(
    private readonly sample: Sampler,
    readonly bounds: Bounds,
    private readonly side: number,
  ) {
    const points = (this.points = gridPoints({ bounds, columns: side, rows: side }));
    this.values = new Float64Array(side * side);
    for (let i = 0; i < this.values.length; i++) {
      const value = sample(points[2 * i], points[2 * i + 1]);
      this.values[i] = Number.isFinite(value) ? value : NaN;
      if (this.values[i] < this.least) this.least = value;
      if (this.values[i] > this.largest) this.largest = value;
    }
  }

  get spacing(): number {
    return extentOf(this.bounds) / this.side;
  }

  /** The larger change from a sample to the next in its row or its column. */
  changeAt(i: number): number {
    const { values, side } = this;
    const along = (i + 1) % side > 0 ? Math.abs(values[i + 1] - values[i]) : 0;
    return Math.max(along || 0, i + side < values.length ? Math.abs(values[i + side] - values[i]) || 0 : 0);
  }

  /** The bounds of the samples that differ from a neighbour; not finite if there are none. */
  variation(threshold: number): Bounds {
    const { bounds, points, side } = this;
    const found: Bounds = [Infinity, Infinity, -Infinity, -Infinity];
    for (let i = 0; i < side * side; i++) {
      for (let k = 0; k < 2 && this.changeAt(i) > threshold; k++) {
        const spacing = (bounds[k + 2] - bounds[k]) / side;
        found[k] = Math.min(found[k], points[2 * i + k] - spacing);
        found[k + 2] = Math.max(found[k + 2], points[2 * i + k] + 2 * spacing);
      }
    }
    return found;
  }

  /** The least radius of a Gaussian of this height that would fall away, to both sides, as fast as a spot or a band does here. */
  narrowestRadius(height: number): number {
    const { values, side } = this;
    let steepest = 0;
    const tryAcross = (i: number, across: number, along: number): void => {
      const sign = Math.sign(values[i] - values[i + 2 * across]);
      // The fall must hold along the sides too, which it does not at the rim of a wide plateau.
      let least = Infinity;
      for (let k = -2; k <= 2 && least > steepest; k++)
        for (let to = -2; to <= 2; to += 4)
          least = Math.min(least, sign * (values[i] - values[i + to * across + k * along]));
      if (least > steepest) steepest = least;
    };
    for (let row = 2; row < side - 2; row++) {
      for (let i = row * side + 2; i < (row + 1) * side - 2; i++) {
        tryAcross(i, 1, side);
        tryAcross(i, side, 1);
      }
    }
    return 2 * this.spacing * Math.sqrt(height / steepest);
  }

  /** Closer looks at the spikes, each of which may be the faint tail of a spot between the samples. */
  zooms(): Samples[] {
    const { values, side, points } = this;
    const curvatures = values.map((value, i) => {
      if (i % side === 0 || (i + 1) % side === 0) return 0;
      const curvature = Math.abs(
        4 * value - values[i - 1] - values[i + 1] - values[i - side] - values[i + side],
      );
      return curvature > ROUNDING * Math.abs(value) ? curvature : 0;
    });
    const isSpike = (curvature: number, i: number): boolean =>
      curvature > ISOLATION * curvatures[i + SURROUNDINGS] &&
      this.ringRound(i, SURROUNDINGS).every((j) => curvature > ISOLATION * curvatures[j]) &&
      [1, 2].every((reach) =>
        this.ringRound(i, reach).every(
          (j) => curvatures[j] < curvature || (curvatures[j] === curvature && j > i),
        ),
      );
    const zooms: Samples[] = [];
    curvatures.forEach((curvature, i) => {
      if (zooms.length === MOST_ZOOMS || !isSpike(curvature, i)) return;
      const [x, y] = points.subarray(2 * i, 2 * i + 2);
      zooms.push(new Samples(this.sample, padded([x, y, x, y], SURROUNDINGS * this.spacing), ZOOM_SIDE));
    });
    return zooms;
  }

  /** The samples on the square that is this many cells from one. */
  private ringRound(i: number, reach: number): number[] {
    const { side } = this;
    const [column, row] = [i % side, Math.floor(i / side)];
    const ring: number[] = [];
    for (let r = Math.max(0, row - reach); r <= Math.min(side - 1, row + reach); r++)
      for (let c = Math.max(0, column - reach); c <= Math.min(side - 1, column + reach); c++)
        if (Math.max(Math.abs(r - row), Math.abs(c - column)) === reach) ring.push(r * side + c);
    return ring;
  }
}

/** Ever closer looks at the spots that these grids do not resolve. */
export function closerLooks(grids: readonly Samples[]): Samples[] {
  const looks: Samples[] = [];
  let level = grids;
  for (let depth = 0; depth < DEEPEST_ZOOM; depth++) {
    level = level.flatMap((samples) => samples.zooms()).slice(0, MOST_ZOOMS);
    looks.push(...level);
  }
  return looks;
}

export const featureOver = ([minX, minY, maxX, maxY]: Bounds): Feature => ({
  center: [(minX + maxX) / 2, (minY + maxY) / 2],
  radius: Math.max(maxX - minX, maxY - minY) / 2,
});

export function extremesOf(all: readonly Samples[]): [least: number, largest: number] {
  return [Math.min(...all.map(({ least }) => least)), Math.max(...all.map(({ largest }) => largest))];
}

export function rangeOf(all: readonly Samples[]): number {
  const [least, largest] = extremesOf(all);
  return largest - least;
}
