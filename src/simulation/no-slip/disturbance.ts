// A study of stability starts from a parallel flow along the walls with a small disturbance, which an accuracy relative to the
// whole flow would not resolve. So the tolerance is then on the disturbance, for as long as that is small.
import { samplerOf, type Field } from '../../fields/field.js';
import { gridPoints } from '../../geometry/grid.js';
import { Periodicity } from '../../geometry/periodicity.js';
import { VORTICITY } from '../../mesh/nodal-field.js';
import { Triangulation } from '../../mesh/triangulation/triangulation.js';
import { largestMagnitude } from '../../numerics/arrays.js';
import { vortexOf } from '../setup/flow-scales.js';
import type { WallResolution } from './wall-resolution.js';

/** The field is sampled on so many columns and rows. */
const SAMPLES = 61;
/** A disturbance of this fraction of the flow is resolved with it. */
const LARGE = 0.3;
/** A small one is resolved to this fraction of its peak. That lies on the wall, and is some ten times its value in the critical layer. */
const OF_PEAK = 0.1;
/** A smaller variation along x than this fraction of the peak is rounding. */
const FAINTEST = 1e-9;
/** The tolerance falls to no less than this fraction, where the sums' errors are as large. */
const LEAST = 1e-4;
/** A curved profile is resolved to at most this fraction of its departure from a linear one, which cubics hold exactly. */
const OF_CURVED = 0.03;

const fractionFor = (amplitude: number): number => OF_PEAK * amplitude + (amplitude / LARGE) ** 4;

/** The fraction of the accuracy that a first field's disturbance asks for; nothing if it has none, or a large one. */
export function disturbanceOf(field: Field, periodicity: Periodicity): number | undefined {
  const sample = samplerOf(field);
  const grid = gridPoints({ bounds: periodicity.fluidCell(field.bounds), columns: SAMPLES, rows: SAMPLES });
  const rows = Array.from({ length: SAMPLES }, (_, row) =>
    Array.from({ length: SAMPLES }, (_, column) =>
      sample(grid[2 * (row * SAMPLES + column)], grid[2 * (row * SAMPLES + column) + 1]),
    ),
  );
  const means = rows.map((row) => row.reduce((sum, value) => sum + value) / SAMPLES);
  const peak = largestMagnitude(rows.flat());
  const varying = largestMagnitude(rows.flatMap((row, k) => row.map((value) => value - means[k])));
  const curved = largestMagnitude(
    means.map((mean, k) => mean - means[0] - ((means[SAMPLES - 1] - means[0]) * k) / (SAMPLES - 1)),
  );
  const fraction = Math.max(LEAST, fractionFor(varying / peak), (OF_CURVED * curved) / peak);
  return varying > FAINTEST * peak && fraction < 1 ? fraction : undefined;
}

/** The same fraction now. The disturbance has grown as far as ∂ω/∂x has, times the length of the flow. */
export function presentDisturbanceOf(
  mesh: Triangulation,
  { disturbance, speed, length }: WallResolution,
): number {
  const slopes = mesh.field(VORTICITY).gradient?.[0];
  if (disturbance === undefined) return 1;
  const [first, end] = mesh.fixedNodes;
  const steepest = slopes
    ? Math.max(largestMagnitude(slopes.subarray(0, first)), largestMagnitude(slopes.subarray(end)))
    : 0;
  return Math.min(
    1,
    Math.max(disturbance, fractionFor((steepest * length) / vortexOf({ speed, length }).vorticity)),
  );
}
