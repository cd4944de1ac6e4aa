// A strip's mesh ends at two straight rows of vertices, its boundaries, which lie well clear of the vorticity. A wall may take the place of either.
import { boundsOf } from '../../geometry/bounds.js';
import type { Periodicity } from '../../geometry/periodicity.js';

/** Another vertex may come within this fraction of the period of a boundary. */
const CLEARANCE = 1e-3;

/** Puts each boundary's vertices at their mean height, and keeps the others between the boundaries. */
export function straightenBoundaries(
  before: Float64Array,
  points: Float64Array,
  periodicity: Periodicity,
): void {
  const [below, above] = periodicity.isClosed;
  if (below && above) return;
  const [, minY, , maxY] = boundsOf(before);
  const [bottom, top] = [below ? -Infinity : minY, above ? Infinity : maxY];
  const [low, high] = [bottom, top].map((boundary) => {
    let [rise, count] = [0, 0];
    for (let i = 1; i < points.length; i += 2) {
      if (before[i] !== boundary) continue;
      rise += points[i] - boundary;
      count++;
    }
    return count > 0 ? boundary + rise / count : boundary;
  });
  const gap = CLEARANCE * periodicity.lengths[0];
  for (let i = 1; i < points.length; i += 2) {
    if (before[i] === bottom || before[i] === top) points[i] = before[i] === top ? high : low;
    else points[i] = Math.max(low + gap, Math.min(high - gap, points[i]));
  }
}
