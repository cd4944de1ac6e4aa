import { pointAlong } from '../geometry/polygon.js';
import type { Mesh } from '../mesh/mesh.js';
import type { NewVertex } from '../mesh/triangulation.js';
import type { GradientFit } from '../reconstruction/gradient-fit.js';
import type { Split } from './plan.js';

/** A vertex in the middle of each edge. Its vorticity is kept between those of the four vertices round it. */
export function midpointsOf(splits: Split[], { points, vorticity }: Mesh, fit: GradientFit): NewVertex[] {
  return splits.map((split) => {
    const [a, b] = split;
    const around = split.filter((vertex) => vertex >= 0).map((vertex) => vorticity[vertex]);
    const interpolated = (vorticity[a] + vorticity[b]) / 2 + fit.bubble(a, b);
    const value = Math.max(Math.min(...around), Math.min(Math.max(...around), interpolated));
    const [x, y] = pointAlong(points, a, b, 0.5);
    return { x, y, values: { vorticity: value }, near: a };
  });
}
