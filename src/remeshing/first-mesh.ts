// A first mesh by remeshing's own estimate, with the new vertices' values and gradients taken from the field.
import { NO_OUTLINES } from '../mesh/constrain.js';
import type { Mesh } from '../mesh/mesh.js';
import { Triangulation, type NewVertex } from '../mesh/triangulation.js';
import { TooManyPoints } from '../numerics/checks.js';
import { withGradients } from '../reconstruction/first-gradients.js';
import { hermiteOf, mostVertices } from '../reconstruction/reconstruction.js';
import { gradientAt } from '../reconstruction/sampled-gradients.js';
import { planRound, type RoundOptions } from './round.js';

/** Two rounds halve the sides at a jump, so this allows a ratio of 10⁹. */
const MOST_ROUNDS = 60;
/** The first few rounds thin out what the rough mesh has too much of. Later ones only add, so that they come to an end. */
const THINNING_ROUNDS = 4;

/** Fewer splits than this may be those of a few huge triangles in a tail, which tell nothing of the final size. */
const FORECAST_FROM = 10_000;

/** @param rough A mesh that has found the field's vortices. */
export function refinedForField(
  rough: Mesh,
  field: (x: number, y: number) => number,
  options: Omit<RoundOptions, 'maxVertices' | 'mayRemove'>,
): Mesh {
  const plain = Triangulation.of(rough, { regrid: 'always', firstWallId: 0, outlines: NO_OUTLINES });
  let mesh = withGradients(plain, { field });
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const { added, removed, medianError } = planRound(mesh, hermiteOf(mesh), {
      ...options,
      isSampled: true,
      maxVertices: Infinity,
      mayRemove: round < THINNING_ROUNDS,
    });
    if (added.length + removed.length === 0) break;
    // Along a jump, the vertices go as one over the error. So a hopeless request fails early.
    const forecast =
      mesh.count + added.length * (added.length > FORECAST_FROM ? Math.max(1, medianError / 2) : 1);
    if (forecast > mostVertices(options.order))
      throw new TooManyPoints(`The refined mesh would have about ${forecast.toPrecision(2)} vertices.`);
    const { points } = mesh;
    const sampled = ({ x, y, near }: NewVertex): NewVertex => {
      const [gradientX, gradientY] = gradientAt(
        field,
        x,
        y,
        Math.hypot(x - points[2 * near], y - points[2 * near + 1]),
      );
      return { x, y, near, values: { vorticity: field(x, y), gradientX, gradientY } };
    };
    mesh = mesh.edited(added.map(sampled), removed);
  }
  return mesh;
}
