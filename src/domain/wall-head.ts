// The Bernoulli head on the walls. Taken as zero in the solids, it is Φ plus a double layer of its own wall values.
// That layer's gradient is the field of a vortex sheet of strength ±dH/ds, so the sheet's equation solves for it.
import { addScaled } from '../numerics/arrays.js';
import type { Boundary } from '../walls/boundary.js';
import type { WallFlow } from '../walls/loads.js';
import type { SheetEquation } from '../walls/sheet-equation.js';
import type { SumSettings } from '../wasm/sum-options.js';
import { linePotential } from './head-potential.js';

/** Of a panel's length: how far inside the solid the double layer is taken, to be on that side of its jump. */
const DEPTH = 1e-6;

/** What the head on the walls adds to it at points off them. */
export function doubleLayer(
  boundary: Boundary,
  head: Float64Array,
  targets: ArrayLike<number>,
  summation: SumSettings,
): Float64Array {
  const densities = head.map((value, node) => boundary.signAt(node) * value);
  return linePotential(boundary.loops, densities, (x, y) => [y, -x], targets, summation);
}

/**
 * @param potential Φ at the probes.
 * @param farHead H far away. In a container, any number will do.
 */
export function wallHead(
  boundary: Boundary,
  equation: SheetEquation,
  potential: Float64Array,
  farHead: number,
  summation: SumSettings,
): Pick<WallFlow, 'head' | 'headSlope'> {
  const { lengths, previous, loops, walls } = boundary;
  const onPanels = (values: Float64Array): Float64Array =>
    lengths.map((_, a) => (values[2 * a] + values[2 * a + 1]) / 2);
  // −∮ hat·∂Φ/∂s ds, by parts
  const load = onPanels(potential).map((mean, node, means) => means[previous[node]] - mean);
  const strengths = equation.solveFor(
    load,
    walls.map(() => 0),
  );
  const slopes = strengths.map((strength, node) => boundary.signAt(node) * strength);
  const gaps = boundary.means(slopes);
  const headSlope = slopes.map((slope, node) => slope - gaps[loops.owner[node]]);
  const head = new Float64Array(boundary.count);
  loops.next.forEach((b, a) => {
    if (b > a) head[b] = head[a] + (lengths[a] * (headSlope[a] + headSlope[b])) / 2;
  });

  // Each wall's constant makes the head zero in its solid. A body's own layer of a constant is minus that constant there.
  const inSolid = equation.probes.map(
    (coordinate, i) => coordinate - DEPTH * lengths[i >> 2] * boundary.normal(i >> 2)[i & 1],
  );
  const total = doubleLayer(boundary, head, inSolid, summation);
  addScaled(total, total, 1, potential);
  const atNodes = onPanels(total).map((mean, node, means) => (mean + means[previous[node]]) / 2);
  const levels = boundary
    .means(atNodes)
    .map((mean, wall) => farHead + (boundary.signOf(wall) > 0 ? mean : 0));
  return { head: head.map((value, node) => value + levels[loops.owner[node]]), headSlope };
}
