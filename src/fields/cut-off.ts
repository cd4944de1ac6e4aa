import { gridPoints } from '../geometry/grid.js';
import type { Field } from './field.js';
import { peakNear } from './peak-near.js';

const SAMPLES = 64;
/** How far beyond the bounds the field is looked at, as a fraction of their side. */
const OUTSET = 1e-9;
/** The mean |ω| along the bounds over the mean inside. A Gaussian that has this loses 0.4% of its circulation. */
const NOTABLE = 0.02;
/** A value under this fraction of the peak beside it is a tail. A Gaussian that is cut there loses far less than 0.4%. */
const TAIL = 1e-4;

/** A warning if a field goes on past its bounds, where it is taken as zero. Only places in the fluid count. */
export function cutOffWarning(field: Field, isFluid: (x: number, y: number) => boolean): string | undefined {
  const { bounds } = field;
  const [minX, minY, maxX, maxY] = bounds;
  const sizeAt = (x: number, y: number): number => {
    const size = isFluid(x, y) ? Math.abs(field.vorticity(x, y)) : 0;
    return Number.isFinite(size) ? size : 0;
  };
  /** The size at fractions of the sides, or 0 if it is the tail of what lies inward. */
  const cutAt = (s: number, r: number, ds: number, dr: number): number => {
    const inward = (depth: number): number =>
      sizeAt(minX + (s + depth * ds) * (maxX - minX), minY + (r + depth * dr) * (maxY - minY));
    const size = inward(0);
    return size > 0 && size < TAIL * peakNear(inward, 1) ? 0 : size;
  };
  const along = Array.from({ length: SAMPLES }, (_, k) => (k + 0.5) / SAMPLES).flatMap((t) => [
    cutAt(t, -OUTSET, 0, 1),
    cutAt(t, 1 + OUTSET, 0, -1),
    cutAt(-OUTSET, t, 1, 0),
    cutAt(1 + OUTSET, t, -1, 0),
  ]);
  if (!along.some(Boolean)) return undefined;
  const grid = gridPoints({ bounds, columns: SAMPLES, rows: SAMPLES });
  const inside = Array.from({ length: grid.length / 2 }, (_, i) => sizeAt(grid[2 * i], grid[2 * i + 1]));
  const meanOf = (sizes: number[]): number => sizes.reduce((sum, size) => sum + size) / sizes.length;
  if (meanOf(along) <= NOTABLE * meanOf(inside)) return undefined;
  const percent = Number(((100 * Math.max(...along)) / Math.max(...along, ...inside)).toPrecision(2));
  return `The bounds [${bounds.join(', ')}] cut the field off where it still reaches ${percent}% of its peak, so the circulation beyond them is lost. Widen the bounds, or let the field fall to zero inside them.`;
}
