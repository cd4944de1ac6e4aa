import { gridPoints } from '../geometry/grid.js';
import type { Field } from './field.js';

const SAMPLES = 64;
/** Of a side: how far beyond the bounds the field is looked at. */
const OUTSET = 1e-9;
/** The mean |ω| along the bounds over the mean inside. A Gaussian that has this loses 0.4% of its circulation. */
const NOTABLE = 0.02;

/** A warning if a field goes on past its bounds, where it is taken as zero. Only places in the fluid count. */
export function cutOffWarning(field: Field, isFluid: (x: number, y: number) => boolean): string | undefined {
  const { bounds } = field;
  const [minX, minY, maxX, maxY] = bounds;
  const sizeAt = (x: number, y: number): number => {
    const size = isFluid(x, y) ? Math.abs(field.vorticity(x, y)) : 0;
    return Number.isFinite(size) ? size : 0;
  };
  const along = Array.from({ length: SAMPLES }, (_, k) => (k + 0.5) / SAMPLES).flatMap((t) =>
    [
      [t, -OUTSET],
      [t, 1 + OUTSET],
      [-OUTSET, t],
      [1 + OUTSET, t],
    ].map(([s, r]) => sizeAt(minX + s * (maxX - minX), minY + r * (maxY - minY))),
  );
  if (!along.some(Boolean)) return undefined;
  const grid = gridPoints({ bounds, columns: SAMPLES, rows: SAMPLES });
  const inside = Array.from({ length: grid.length / 2 }, (_, i) => sizeAt(grid[2 * i], grid[2 * i + 1]));
  const meanOf = (sizes: number[]): number => sizes.reduce((sum, size) => sum + size) / sizes.length;
  if (meanOf(along) <= NOTABLE * meanOf(inside)) return undefined;
  const percent = Number(((100 * Math.max(...along)) / Math.max(...along, ...inside)).toPrecision(2));
  return `The bounds [${bounds.join(', ')}] cut the field off where it still reaches ${percent}% of its peak, so the circulation beyond them is lost. Widen the bounds, or let the field fall to zero inside them.`;
}
