// A tracer in a solid is a mistake, unless it is part of a grid that covers a body. Then it rests, and keeps the grid's numbering.
import type { Poses } from '../bodies/motion/rigid.js';
import type { Region } from '../domain/domain.js';
import { gridRunsIn } from '../geometry/grid-runs.js';
import { concatenate } from '../numerics/arrays.js';

/** The indices of the points that are in a solid, and not just on its wall. */
export function restingAmong(points: ArrayLike<number>, region: Region): number[] {
  const resting: number[] = [];
  for (let i = 0; region.boundary && 2 * i < points.length; i++)
    if (!region.admits(points[2 * i], points[2 * i + 1])) resting.push(i);
  return resting;
}

/** A copy of new tracers, moved off the walls where they touch. */
export function placedTracers(tracers: ArrayLike<number>, region: Region): Float64Array {
  const placed = region.cleared(tracers);
  const resting = restingAmong(tracers, region);
  const strays = new Set(resting);
  for (const [first, end] of resting.length > 0 ? gridRunsIn(tracers) : []) {
    const indices = Array.from({ length: end - first }, (_, i) => first + i);
    if (indices.some((i) => !strays.has(i))) for (const i of indices) strays.delete(i);
  }
  for (const i of resting) {
    const [x, y] = [tracers[2 * i], tracers[2 * i + 1]];
    if (strays.has(i))
      throw new RangeError(
        `tracers: point ${i}, (${x}, ${y}), is inside a body or outside the container. Only a whole grid from gridPoints, with some of its points in the fluid, may cover a solid.`,
      );
    placed.set([x, y], 2 * i);
  }
  return placed;
}

/** Where a flow's tracers were given, and where the walls were when the last of them were. */
export interface TracerStarts {
  /** An older checkpoint has lost them. */
  points?: Float64Array;
  poses: Poses;
}

export function withStarts(starts: TracerStarts, added: ArrayLike<number>, poses: Poses): TracerStarts {
  return added.length > 0 ? { points: starts.points && concatenate([starts.points, added]), poses } : starts;
}
