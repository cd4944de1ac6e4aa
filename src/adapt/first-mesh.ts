// A first mesh by remeshing's own estimate, with the new vertices' values and gradients taken from the field.
import { withGradients } from '../fem/reconstruction/first-gradients.js';
import { mostVertices } from '../fem/reconstruction/reconstruction.js';
import { gradientAt } from '../fem/reconstruction/sampled-gradients.js';
import type { Sampler } from '../fields/field.js';
import type { Mesh } from '../mesh/mesh.js';
import { VORTICITY } from '../mesh/nodal-field.js';
import { NO_OUTLINES } from '../mesh/triangulation/constrain.js';
import { Triangulation } from '../mesh/triangulation/triangulation.js';
import { TooManyPoints } from '../numerics/checks.js';
import { planRound, type RoundOptions } from './round.js';

/** Two rounds halve the sides at a jump, so this allows a ratio of 10⁹. */
const MOST_ROUNDS = 60;
/** The first few rounds thin out what the rough mesh has too much of. Later ones only add, so that they come to an end. */
const THINNING_ROUNDS = 4;

/** Fewer splits than this may be those of a few huge triangles in a tail, which tell nothing of the final size. */
const FORECAST_FROM = 10_000;

type Options = Omit<RoundOptions, 'maxVertices' | 'mayRemove'>;

/** @param rough A mesh that has found the field's vortices. */
export function refinedForField(rough: Mesh, field: Sampler, options: Options): Mesh {
  const rules = {
    regrid: 'always',
    firstWallId: 0,
    outlines: NO_OUTLINES,
    periodicity: rough.periodicity,
  } as const;
  const mesh = withGradients(Triangulation.of(rough, rules), { field });
  const { maxEdge, ...ofError } = { ...options, isSampled: true };
  const resolved = refined(mesh, [[VORTICITY, field]], ofError, { thins: true });
  return maxEdge ? refined(resolved, [[VORTICITY, field]], { ...ofError, maxEdge }, {}) : resolved;
}

/**
 * @param sampled The fields whose new values come from functions. The others are interpolated.
 * @param limits Whether vertices may go, how many there may be before the refinement stops, and where.
 */
export function refined(
  start: Triangulation,
  sampled: readonly [name: string, sample: Sampler][],
  options: Options,
  {
    thins = false,
    maxVertices = Infinity,
    isClear,
  }: { thins?: boolean; maxVertices?: number; isClear?: (x: number, y: number) => boolean },
): Triangulation {
  let mesh = start;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const plan = planRound(mesh, { ...options, maxVertices, mayRemove: thins && round < THINNING_ROUNDS });
    const { removed, medianError } = plan;
    const added = isClear ? plan.added.filter(({ x, y }) => isClear(x, y)) : plan.added;
    if (added.length + removed.length === 0) break;
    // Along a jump, the vertex count goes as 1/error, so a hopeless request can fail early. Long edges tell nothing of that.
    const forecast =
      mesh.count +
      added.length * (added.length > FORECAST_FROM && !options.maxEdge ? Math.max(1, medianError / 2) : 1);
    if (Math.min(forecast, maxVertices) > mostVertices(options.order))
      throw new TooManyPoints(`The refined mesh would have about ${forecast.toPrecision(2)} vertices.`);
    const { points } = mesh;
    for (const { x, y, near, values } of added) {
      const spacing = Math.hypot(x - points[2 * near], y - points[2 * near + 1]);
      for (const [name, sample] of sampled)
        values[name] = [sample(x, y), ...gradientAt(sample, x, y, spacing)];
    }
    mesh = mesh.edited(added, removed);
  }
  return mesh;
}
