// Panels as the FMM's sources.
import { boundsOf, centerOf } from '../../geometry/bounds.js';
import type { Loops } from '../../geometry/loops.js';
import { Periodicity } from '../../geometry/periodicity.js';
import { shortestImage } from '../../geometry/polygon.js';
import type { FmmSources } from '../../summation/fmm/sources.js';
import { Boundary } from '../geometry/boundary.js';

/** The points of the panels, and which two of them are the ends of each. */
export type Segments = Pick<FmmSources, 'points' | 'periodicity' | 'isImagesAlone'> & {
  elements: Uint32Array;
};

export function segmentsOfLoops({ points, next }: Loops): Segments {
  return {
    points,
    elements: new Uint32Array(2 * next.length).map((_, i) => (i & 1 ? next[i >> 1] : i >> 1)),
  };
}

const known = new WeakMap<Boundary, Segments>();

/** With a period, each panel is brought into one cell, since walls may reach or move far out of it. */
export function panelSegmentsOf(boundary: Boundary): Segments {
  if (!known.has(boundary))
    known.set(boundary, boundary.period ? gathered(boundary) : segmentsOfLoops(boundary.loops));
  return known.get(boundary) as Segments;
}

function gathered({ sides: { ends }, period, polygons }: Boundary): Segments {
  const middle = shortestImage(centerOf(boundsOf(polygons[0]))[0], period);
  return {
    points: ends.map((value, i) =>
      i & 1 ? value : value - period * Math.round((ends[i & ~3] - middle) / period),
    ),
    elements: new Uint32Array(ends.length / 2).map((_, i) => i),
    periodicity: new Periodicity([period], [middle - period / 2, 0]),
  };
}

/** The segments of the images of closed walls, for targets on the walls themselves. */
export function imageSegmentsOf(boundary: Boundary): Segments {
  return {
    ...segmentsOfLoops(boundary.loops),
    periodicity: panelSegmentsOf(boundary).periodicity,
    isImagesAlone: true,
  };
}
