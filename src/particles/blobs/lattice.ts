import type { Bounds } from '../../geometry/bounds.js';
import { checkPointCount } from '../../numerics/checks.js';

/** The points origin + spacing·(i, j) in a rectangle, its boundary included, and whether both indices are even. */
export function latticeIn(
  bounds: Bounds,
  spacing: number,
  origin: readonly number[],
): { x: number; y: number; isEven: boolean }[] {
  const [firstI, firstJ] = [0, 1].map((k) => Math.ceil((bounds[k] - origin[k]) / spacing - 1e-9));
  const [lastI, lastJ] = [0, 1].map((k) => Math.floor((bounds[k + 2] - origin[k]) / spacing + 1e-9));
  checkPointCount(`A lattice of spacing ${spacing}`, (lastI - firstI + 1) * (lastJ - firstJ + 1));
  const nodes = [];
  for (let j = firstJ; j <= lastJ; j++) {
    for (let i = firstI; i <= lastI; i++)
      nodes.push({
        x: origin[0] + i * spacing,
        y: origin[1] + j * spacing,
        isEven: i % 2 === 0 && j % 2 === 0,
      });
  }
  return nodes;
}
