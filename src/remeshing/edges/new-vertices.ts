import { pointAlong } from '../../geometry/polygon.js';
import type { NewVertex, Triangulation } from '../../mesh/triangulation.js';
import type { GradientFit } from '../../reconstruction/gradient-fit.js';
import type { Split } from './plan.js';

/**
 * A vertex in the middle of each edge. Its vorticity has the edge's bubble, but is kept between the values of the
 * four vertices round it. Other fields are interpolated linearly.
 */
export function midpointsOf(splits: Split[], mesh: Triangulation, fit: GradientFit): NewVertex[] {
  const { points, vorticity } = mesh;
  const fields = Object.entries(mesh.parts.fields);
  return splits.map((split) => {
    const [a, b] = split;
    const values: Record<string, number> = {};
    for (const [name, field] of fields) values[name] = (field[a] + field[b]) / 2;
    const around = split.filter((vertex) => vertex >= 0).map((vertex) => vorticity[vertex]);
    values.vorticity = Math.max(
      Math.min(...around),
      Math.min(Math.max(...around), values.vorticity + fit.bubble(a, b)),
    );
    const [x, y] = pointAlong(points, a, b, 0.5);
    return { x, y, values, near: a };
  });
}
